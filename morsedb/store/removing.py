"""Remove ideals, but nothing that a person wrote without their consent."""

from collections.abc import Callable, Sequence, Sized

from sqlalchemy import Connection

from morsedb.errors import MorsedbError, NotInCatalogError
from morsedb.formats.writing.words import counted
from morsedb.store import lookup, records
from morsedb.store.database import Database
from morsedb.store.records import Records


def remove(database: Database, labels: Sequence[str], consents: Callable[[str], bool]) -> None:
    """Remove all these ideals or none. ``consents`` is asked about each that has records."""
    with database.reading() as connection:
        seen = _records(connection, labels)
    for label, (_, written) in seen.items():
        if (losses := _in_words(written)) and not consents(f"{label} has {losses}"):
            raise MorsedbError(f"nothing was removed, as {label} has {losses}; see --yes or force")
    with database.writing() as connection:
        # No lock is held while a person thinks, so another may have written meanwhile.
        for label, (ideal_id, written) in _records(connection, labels).items():
            if written != seen[label][1]:
                raise MorsedbError(f"{label} has just been written on; nothing was removed")
            records.remove_ideal(connection, ideal_id)


def _records(connection: Connection, labels: Sequence[str]) -> dict[str, tuple[int, Records]]:
    found = {}
    for label in labels:
        if (stored := lookup.by_label(connection, label)) is None:
            raise NotInCatalogError(f"no ideal in this catalog has the label {label}")
        found[label] = stored.id, records.records(connection, stored.id)
    return found


def _in_words(written: Records) -> str:
    kinds: dict[str, Sized] = {
        "name": written.names,
        "tag": written.tags,
        "note": written.notes,
        "collection": written.collections,
    }
    return ", ".join(counted(len(items), noun) for noun, items in kinds.items() if items)
