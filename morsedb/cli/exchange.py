"""``export`` and ``import``: exchange ideals, results and notes with a colleague."""

import sys
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from morsedb.budget import DEFAULT_GIGABYTES, DEFAULT_SECONDS
from morsedb.cli import options as o
from morsedb.cli.desk import catalog_at
from morsedb.cli.files import DATABASE_MARK, STANDARD_STREAM, is_database, read_bytes, write_text
from morsedb.cli.output import Format, notice, print_record, print_rows
from morsedb.cli.progress import progress
from morsedb.errors import InputError, MorsedbError
from morsedb.exchange import text
from morsedb.exchange.dossiers import Placed
from morsedb.exchange.facts import facts
from morsedb.exchange.merging import NOUNS, Merge, catalog_facts, delivery_for
from morsedb.exchange.result_facts import Fact
from morsedb.formats.writing.words import counted, first_few
from morsedb.store import queries
from morsedb.store.filters import Query
from morsedb.store.opening import open_read_only
from morsedb.store.records import Note

_MOST_CONTRADICTIONS = 50

Target = Annotated[Path, Argument(metavar="FILE", help="Where to write; - is standard output.")]
Source = Annotated[
    Path, Argument(metavar="FILE", help="An export or a catalog; - is standard input.")
]


@o.with_filters
def export_command(
    filters: o.FilterValues,
    file: Target,
    force: Annotated[bool, Option("--force", help="Replace any file but a database.")] = False,
    char: o.Char = 0,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Write ideals, with their results and notes, as text that another catalog can import."""
    with progress("exporting"), catalog_at(db) as catalog, catalog.reading() as connection:
        search = Query(connection, filters, char)
        labels = set(queries.labels(connection, search)) if any(filters.values()) else None
        found = facts(connection, labels)
        unknown = queries.tally(connection, search).unknown
    if not force:
        _refuse_loss(file, found)
    write_text(file, text.lines(found))
    if unknown:
        notice(f"left out {counted(unknown, 'ideal')} for which a filter's answer is unknown")
    if file != STANDARD_STREAM:
        ideals = sum(fact["fact"] == "ideal" for fact in found)
        line = f"exported {counted(ideals, 'ideal')} to {file}"
        print_record(format, {"path": str(file), "ideals": ideals}, [line])


def _refuse_loss(file: Path, found: list[Fact]) -> None:
    """The file may be a coauthor's, with 'export' typed for 'import'."""
    if file == STANDARD_STREAM or not file.is_file() or is_database(file):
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


def import_command(
    file: Source,
    budget: o.Seconds = DEFAULT_SECONDS,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Merge an export or another catalog into this one: all of it, or if it is at fault, none."""
    with progress("reading"):
        incoming = _read(file)
    with catalog_at(db) as catalog:
        catalog.check_writable()
        with progress("comparing"):
            merge = Merge(delivery_for(catalog, incoming))
        with progress("checking", len(merge.delivery.dossiers)) as advance:
            merge.recheck(budget, memory, advance)
        with progress("storing"), catalog.writing() as connection:
            merge.store(connection)
            if merge.contradictions:
                raise MorsedbError(_refusal(merge.contradictions))
    rows = [(noun, merge.added[noun], merge.trusted[noun]) for noun in NOUNS]
    print_rows(format, ["what", "added", "on_trust"], rows)
    sys.stdout.flush()
    for message in merge.notices:
        notice(message)
    if trusted := [counted(count, noun) for noun, _, count in rows if count]:
        notice(
            f"taken on trust, being too costly to recompute here: {', '.join(trusted)};"
            " 'morsedb verify --deep' checks further"
        )


def _read(file: Path) -> list[Placed]:
    if file != STANDARD_STREAM and file.is_file() and is_database(file):
        with open_read_only(file) as other:
            return catalog_facts(other)
    data = read_bytes(file)
    if data.startswith(DATABASE_MARK):
        raise InputError("a catalog cannot be read from a pipe; give its path")
    return text.read(data)


def _refusal(contradictions: list[str]) -> str:
    lines = [
        f"nothing was imported, because of {counted(len(contradictions), 'contradiction')}",
        *first_few(contradictions, _MOST_CONTRADICTIONS),
        "run 'morsedb verify --deep' on both catalogs; to import the rest, delete the lines with"
        " these ideals' results from the export",
    ]
    return "\n".join(lines)
