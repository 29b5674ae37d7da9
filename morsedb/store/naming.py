"""Labels and names in place of generators, and what to do where a text could be either."""

import re
from contextlib import suppress
from difflib import get_close_matches

from sqlalchemy import Connection, select

from morsedb.errors import InputError, NotInCatalogError
from morsedb.formats.reading import Reading, is_family, read_ideal
from morsedb.formats.reading.source import quoted
from morsedb.store import lookup
from morsedb.store import models as m
from morsedb.store.labels import LABEL, label_of
from morsedb.store.lookup import StoredIdeal
from morsedb.store.records import checked

BARE_WORD = re.compile(r"[^\W\d][-\w^]++")
"""A text that is as likely to be meant as a name as it is to be one monomial."""

_POWER = re.compile(r"((?:power *+:[ .0-9]++: *+)++)(.+)", re.DOTALL)
_CLOSE_ENOUGH = 0.7


def named(connection: Connection, text: str) -> Reading | None:
    """The ideal with this label or name, or a power of one; None for any other text."""
    text = checked(text, "ideal").strip()
    if not (power := _POWER.fullmatch(text)):
        return _named_itself(connection, text)
    base = _named_itself(connection, power[2])
    if base is None or base.origin:
        return None
    if ".." in power[1]:
        raise InputError("a power of a label or a name takes one exponent, not a range")
    ring = f"k[{','.join(base.ideal.variables)}]"
    return read_ideal(f"{power[1]}{ring}; {base.ideal}").noting(*base.notices)


def _named_itself(connection: Connection, text: str) -> Reading | None:
    if stored := _called(connection, text):
        return _or_as_typed(stored, text)
    if BARE_WORD.fullmatch(text):
        _refuse_near_name(connection, text)
    return None


def _called(connection: Connection, text: str) -> StoredIdeal | None:
    if LABEL.fullmatch(text):
        if (stored := lookup.by_label(connection, text)) is None:
            raise NotInCatalogError(f"no ideal in this catalog has the label {text}")
        return stored
    query = select(m.IdealRow.label).join(m.NameRow).where(m.NameRow.name == text)
    labels = connection.scalars(query).all()
    if len(labels) > 1:
        raise InputError(f"{quoted(text)} names several ideals; give one of {', '.join(labels)}")
    return lookup.by_label(connection, labels[0]) if labels else None


def _or_as_typed(stored: StoredIdeal, name: str) -> Reading:
    """Names come in from other catalogs too, so none may change what ``cycle:5`` means."""
    entry = Reading(stored.ideal)
    with suppress(InputError):
        typed = read_ideal(name)
        if label_of(typed.ideal) == stored.label:
            return entry
        if is_family(name):
            return typed.noting(
                f"read {quoted(name)} as a family member; the ideal of that name is {stored.label}"
            )
        if len(typed.ideal) > 1 and not typed.notices:
            return entry.noting(
                f"read {quoted(name)} as the name of {stored.label}; bracket it for the generators"
            )
    return entry


def _refuse_near_name(connection: Connection, word: str) -> None:
    names = {name.casefold(): name for name in connection.scalars(select(m.NameRow.name))}
    if near := get_close_matches(word.casefold()[:100], names, 1, _CLOSE_ENOUGH):
        raise NotInCatalogError(
            f"no ideal is named {quoted(word)}; did you mean {quoted(names[near[0]])}?"
            " For a monomial, put it in brackets"
        )
