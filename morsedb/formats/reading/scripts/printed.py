"""Ideals as the algebra systems print them, found among the lines of a transcript."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import takewhile
from typing import NamedTuple, TypeAlias

from morsedb.errors import InputError
from morsedb.formats.reading.fields import characteristic_of
from morsedb.formats.reading.generators import read_typed
from morsedb.formats.reading.result import Reading
from morsedb.formats.reading.rings import Ring, read_variables
from morsedb.formats.reading.scripts.scope import Scope
from morsedb.formats.reading.scripts.statements import depth_of
from morsedb.formats.reading.scripts.two_lines import extent, folded, is_scripts

_MACAULAY2 = re.compile(r" *+(o++[0-9]++ = )?+(?:(monomialIdeal|ideal)\b|[|{] ?[^\W\d])")
_GAP = re.compile(r" *+(?:monomialIdeal|ideal) ?\(\w(?:.*\w \)|(?=.*\w ,).*\w,.*\))\s*+$")
_SINGULAR = re.compile(r"(?:==>|↦)?+\s*+([\w()]++)\[([0-9]{1,9})\]=([^;]++)")
_SAGE = re.compile(r" *+(?:Out\[\d++\]: )?+Ideal \(.*(?:,|\) of(?: .*)?)\s*+$")
_SAGE_RING = re.compile(
    r"\) of\s++Multivariate\s++Polynomial\s++Ring\s++in\s(.*?)\sover\s(.*)", re.S
)
_LIST = re.compile(r"(?:==>|↦)?+ *+\[[0-9]++\]:\s*+$| *+[0-9]++-element Vector\{(?!\w*Elem\})")
_MONOMIAL_LINE = re.compile(r" *+[-\w][-\w\[\], +*^/]*+")
_MAGMA_VARIABLES = re.compile(r"Variables: (.*)")
_ORDER = re.compile(r"(?:size|modulo|GF\() ?([0-9]++)")


class Printed(NamedTuple):
    lines: range
    """Counted from 0."""
    read: Callable[[Scope], Reading]
    name: str | None = None
    is_ideal: bool = True
    """A list or a matrix counts as an ideal only where nothing else is pasted."""


Finder: TypeAlias = Callable[[Sequence[str], int], Printed | None]


def printed_ideals(lines: Sequence[str]) -> Iterator[Printed]:
    r"""Each printed ideal, in turn.

    >>> [each.lines for each in printed_ideals(["I;", "I[1]=x2", "I[2]=y", "quit;"])]
    [range(1, 3)]
    """
    place = 0
    while place < len(lines):
        found = next(filter(None, (find(lines, place) for find in _FINDERS)), None)
        if found:
            yield found
        place = found.lines.stop if found else place + 1


def _while(lines: Sequence[str], start: int, goes_on: Callable[[str], object]) -> list[str]:
    return list(takewhile(goes_on, (lines[place] for place in range(start, len(lines)))))


def _refusal(cause: str) -> Callable[[Scope], Reading]:
    def refuse(scope: Scope) -> Reading:
        raise InputError(cause)

    return refuse


def _macaulay2(lines: Sequence[str], place: int) -> Printed | None:
    found = _MACAULAY2.match(lines[place])
    if not found:
        return None
    has_scripts = is_scripts(lines, place - 1) or is_scripts(lines, place + 1)
    if not (found[1] or (found[2] and (has_scripts or _GAP.match(lines[place])))):
        return None
    span, rows = extent(lines, place)

    def read(scope: Scope) -> Reading:
        text = re.sub(r"^o++[0-9]++ = ", "", folded(rows))
        if not text.startswith("|"):
            listed = re.sub(r"^\w*deal ?(?:(?:map\(.*|matrix *+)(?=\{\{))?", "", text)
            return scope.read([listed.removesuffix(")") if "map(" in text else listed])
        if "|" in "".join(lines[span.stop : span.stop + 1]):
            raise InputError("this matrix has several rows; paste the ideal or its generators")
        # The entry y2 is y^2, unless there is a variable of that name.
        stems = set(re.findall(r"([^\W\d_])[0-9]", text))
        is_mixed = stems and re.search(r"[_^]|[^\W\d_]1(?![0-9])", text) and not scope.ring
        if "…" in text or (is_mixed and (len(stems) > 1 or "_" in text)):
            raise InputError("a matrix's print does not tell its entries; paste the ideal itself")
        return scope.read(text.strip("| ").split(), short=True)

    return Printed(span, read, is_ideal=bool(found[2]))


def _singular(lines: Sequence[str], place: int) -> Printed | None:
    first = _SINGULAR.fullmatch(lines[place])
    if not first:
        return None

    def goes_on(line: str) -> bool:
        found = _SINGULAR.fullmatch(line)
        return bool(found and found[1] == first[1] and found[2] != "1")

    rows = [first, *filter(None, map(_SINGULAR.fullmatch, _while(lines, place + 1, goes_on)))]
    span = range(place, place + len(rows))
    if [int(row[2]) for row in rows] != list(range(1, len(rows) + 1)):
        return Printed(span, _refusal("some of this ideal's numbered lines are missing"))
    texts = [row[3].strip() for row in rows if row[3].strip() != "0"]
    return Printed(span, lambda scope: scope.read(texts, short=True), first[1].strip("_") or None)


def _list_of_ideals(lines: Sequence[str], place: int) -> Printed | None:
    if not _LIST.match(lines[place]):
        return None
    rest = _while(lines, place + 1, lambda line: _LIST.match(line) or re.match(r"(==>|↦)? ", line))
    cause = "this is a list, such as the components of one ideal; paste the ideal itself"
    return Printed(range(place, place + 1 + len(rest)), _refusal(cause), is_ideal=False)


def _oscar(lines: Sequence[str], place: int) -> Printed | None:
    heading = lines[place].strip()
    if re.fullmatch(r"Ideal with [0-9]++ generators", heading):
        return Printed(range(place, place + 1), _refusal("Oscar left the generators out; use gens"))
    if not re.fullmatch(r"Ideal generated by|[0-9]++-element Vector\{.*\}:", heading):
        return None
    texts = _while(lines, place + 1, lambda line: "⋮" in line or _MONOMIAL_LINE.fullmatch(line))
    span = range(place, place + 1 + len(texts))
    if any("⋮" in text for text in texts):
        return Printed(span, _refusal("Oscar left some generators out; print them all"))
    return Printed(span, lambda scope: scope.read(texts), is_ideal=heading.startswith("Ideal"))


def _sage(lines: Sequence[str], place: int) -> Printed | None:
    """A long line may have been wrapped."""
    if not _SAGE.match(lines[place]):
        return None
    text, stop = lines[place], place + 1
    while stop < min(len(lines), place + 2000) and not re.search(r"\sover\s++\S", text[-200:]):
        if not lines[stop].strip() or (depth_of(text) <= 0 and ") of" not in text + " "):
            break
        text, stop = f"{text} {lines[stop]}", stop + 1
    if ") of" not in text:
        return None
    span = range(place, stop)
    if not (ring := _SAGE_RING.search(text)):
        return Printed(span, _refusal("this ideal is not in a polynomial ring"))
    generators = text[text.index("(") : ring.start() + 1]
    return Printed(span, lambda _: read_typed(generators, None, _ring(ring[1], ring[2])))


def _magma(lines: Sequence[str], place: int) -> Printed | None:
    if not re.match(r" *+Ideal of (?:Graded )?Polynomial ring", lines[place]):
        return None
    rows = _while(lines, place, lambda line: line.strip() != "]")
    text = "\n".join(rows)
    names, listed = _MAGMA_VARIABLES.search(text), re.search(r"[Bb]asis:\s*+\[(.*)", text, re.S)
    span = range(place, min(len(lines), place + len(rows) + 1))
    if not (names and listed) or len(span) == len(rows):
        return Printed(span, _refusal("this output of Magma is cut short"))
    return Printed(span, lambda _: read_typed(listed[1], None, _ring(names[1], rows[0])))


def _frobby(lines: Sequence[str], place: int) -> Printed | None:
    if not lines[place].strip().startswith("(monomial-ideal"):
        return None
    rows = _while(lines, place + 1, lambda line: "(monomial-ideal" not in line)
    span = range(place, place + 1 + len(rows))
    found = re.search(r"\([a-z]*+-order([^()]*+)\)([^()]*+)\)", " ".join([lines[place], *rows]))
    if not found:
        return Printed(span, _refusal("this ideal in Frobby's format is cut short"))
    listed = ",".join(found[2].split())
    return Printed(span, lambda _: read_typed(listed, found[1]))


def _ring(variables: str, field: str) -> Ring:
    order = _ORDER.search(field)
    written = f"GF({order[1]})" if order else "QQ" * bool(re.search("Rational|Integer Ring", field))
    return Ring(read_variables(variables), characteristic_of(written))


_FINDERS: tuple[Finder, ...] = (
    _macaulay2,
    _singular,
    _list_of_ideals,
    _oscar,
    _sage,
    _magma,
    _frobby,
)
