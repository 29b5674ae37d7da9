"""What a text means in a catalog, where it may also be a label or a name."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace

from morsedb.api.given import IdealLike, Variables, declaration, in_usual_spelling, reading_of
from morsedb.api.session import Session
from morsedb.errors import InputError
from morsedb.formats.reading import Reading, read_entries, read_ideal
from morsedb.formats.reading.result import BadLine
from morsedb.formats.reading.source import quoted
from morsedb.formats.writing.words import first_few
from morsedb.store import naming

_MAY_END_IN_A_SHIPPED_NAME = re.compile(r"(?:\s*+power *+:[ .0-9]++:)*+\s*+\w++[-.][-.\w]++\s*+")
_MOST_FAULTS = 20


def read_one(session: Session, given: IdealLike, variables: Variables) -> Reading:
    """Read a label, a family member, a name, typed generators, or an ideal in any other form."""
    if not isinstance(given, str):
        reading = reading_of(given, variables)
        return replace(reading, ideal=in_usual_spelling(reading.ideal))
    if named := _named(session, given):
        return named
    if variables is not None or not naming.BARE_WORD.fullmatch(given):
        return reading_of(given, variables)
    no_name = f"no ideal is named {quoted(given)}"
    try:
        reading = read_ideal(given)
    except InputError as error:
        raise InputError(f"{no_name}; as generators, {error}") from None
    if reading.origin:
        return reading
    return reading.noting(f"{no_name}, so it is read as the monomial {reading.ideal}")


def read_each(session: Session, given: IdealLike, variables: Variables) -> Iterable[Reading]:
    """Read one ideal, or each member of a range such as ``cycle:3..12``."""
    if not isinstance(given, str):
        return [read_one(session, given, variables)]
    named = _named(session, given)
    return [named] if named else read_entries(given, declaration(variables))


def _named(session: Session, text: str) -> Reading | None:
    # A mistyped ideal must not create a catalog.
    if not (session.path.exists() or _MAY_END_IN_A_SHIPPED_NAME.fullmatch(text)):
        return None
    with session.reading() as connection:
        return naming.named(connection, text)


def good_lines(items: Iterable[Reading | BadLine], skip_bad: bool) -> Iterator[Reading | str]:
    """Give a file's ideals, and with ``skip_bad`` a notice in place of each line that has none."""
    listed = list(items)
    faults = [f"line {bad.number}: {bad.message}" for bad in listed if isinstance(bad, BadLine)]
    if faults and not skip_bad:
        advice = "nothing was added; mend the file, or give --skip-bad"
        raise InputError("\n".join([*first_few(faults, _MOST_FAULTS), advice]))
    yield from (f"skipped {fault}" for fault in faults)
    yield from (item for item in listed if isinstance(item, Reading))
