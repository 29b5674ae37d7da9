"""Write ideals, with their results and records, as text that another catalog can import."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TextIO

from morsedb.errors import InputError
from morsedb.exchange import text
from morsedb.exchange.facts import facts
from morsedb.exchange.result_facts import Fact
from morsedb.formats.writing.files import is_database, read_bytes, write_whole
from morsedb.formats.writing.words import counted
from morsedb.store import queries
from morsedb.store.database import Database
from morsedb.store.filters import Query
from morsedb.store.records import Note


@dataclass(frozen=True)
class Exported:
    """What an export holds."""

    ideals: int
    left_out: int
    """Ideals that fail no filter, but for which a filter's answer is unknown."""


def export(
    database: Database,
    target: Path | TextIO,
    filters: Mapping[str, Sequence[str]],
    characteristic: int,
    force: bool,
) -> Exported:
    """Export the ideals that pass the filters. Without ``force``, no file loses anything."""
    with database.reading() as connection:
        search = Query(connection, filters, characteristic)
        labels = set(queries.labels(connection, search)) if any(filters.values()) else None
        found = facts(connection, labels)
        unknown = queries.tally(connection, search).unknown
    if isinstance(target, Path):
        if not force:
            _refuse_loss(target, found)
        write_whole(target, text.lines(found))
    else:
        target.writelines(text.lines(found))
    return Exported(sum(fact["fact"] == "ideal" for fact in found), unknown)


def _refuse_loss(file: Path, found: list[Fact]) -> None:
    """The file may be a coauthor's, with 'export' typed for 'import'."""
    if not file.is_file() or is_database(file):
        return
    notes = text.notes_in(read_bytes(file))
    if notes is None:
        raise InputError(f"{file} exists, and is not an export; --force replaces it")
    kept = {_identity(fact) for fact in found if fact["fact"] == "note"}
    if lost := set(map(_identity, notes)) - kept:
        raise InputError(
            f"{file} holds {counted(len(lost), 'note')} that this export lacks;"
            " import it first, or replace it with --force"
        )


def _identity(note: Fact) -> str:
    return repr([note.get(field) for field in ("ideal", *Note._fields)])
