"""``note``, ``tag`` and ``remove``: the research record."""

import getpass
import sys
from collections.abc import Sized
from contextlib import suppress
from typing import Annotated

from typer import Argument, Option

from morsedb.cli import options as o
from morsedb.cli.desk import already_stored, catalog_at, entry_for
from morsedb.cli.files import STANDARD_STREAM, read_bytes
from morsedb.cli.output import Format, print_record
from morsedb.errors import MorsedbError
from morsedb.formats.reading.decoding import decode
from morsedb.formats.writing.tables import inert
from morsedb.formats.writing.words import counted
from morsedb.store import records
from morsedb.store.entries import add_entries
from morsedb.store.records import Note, Records
from morsedb.store.runs import Run, now, run_id

Author = Annotated[
    str | None, Option(envvar="MORSEDB_AUTHOR", metavar="NAME", help="Default: your login name.")
]
Citation = Annotated[
    str | None, Option("--citation", metavar="TEXT", help="A paper or an address.")
]


def note_command(
    ideal: o.IdealText,
    text: Annotated[str, Argument(metavar="TEXT", help="What to record; - is standard input.")],
    author: Author = None,
    citation: Citation = None,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Write a dated note on an ideal, adding the ideal if it is new."""
    entry = entry_for(ideal, db, variables)
    if text == "-":
        text = decode(read_bytes(STANDARD_STREAM)).strip()
    note = Note(now(), author or _login_name(), text, citation)
    with catalog_at(db) as catalog, catalog.writing() as connection:
        (added,) = add_entries(connection, [entry], run_id(connection, Run.start("note")))
        records.add_note(connection, added.id, note)
    line = f"noted on {added.label} ({entry.ideal})"
    print_record(format, {"label": added.label, **note._asdict()}, [line])


def _login_name() -> str:
    with suppress(KeyError, OSError):
        return getpass.getuser()
    return "unknown"


def tag_command(
    ideal: o.IdealText,
    tags: Annotated[list[str], Argument(metavar="TAG...", help="Words to find it by.")],
    remove: Annotated[bool, Option("--remove", help="Take the tags off instead.")] = False,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Tag an ideal, adding it if it is new."""
    entry = entry_for(ideal, db, variables)
    with catalog_at(db) as catalog, catalog.writing() as connection:
        (added,) = add_entries(connection, [entry], run_id(connection, Run.start("tag")))
        (records.remove_tags if remove else records.add_tags)(connection, added.id, tags)
        present = records.records(connection, added.id).tags
    line = f"tags of {added.label} ({entry.ideal}): {', '.join(present) or 'none'}"
    print_record(format, {"label": added.label, "tags": present}, [line])


def remove_command(
    ideals: Annotated[list[str], Argument(metavar="IDEAL...", help="The ideals to remove.")],
    yes: Annotated[bool, Option("--yes", help="Do not ask.")] = False,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Remove ideals, asking first if a person has written on them. Their results are kept."""
    entries = [entry_for(text, db, variables) for text in ideals]
    with catalog_at(db) as catalog:
        catalog.check_writable()
        labels = {each.id: each.label for each in (already_stored(catalog, e) for e in entries)}
        with catalog.reading() as connection:
            written = {ideal_id: records.records(connection, ideal_id) for ideal_id in labels}
        for ideal_id, label in labels.items():
            if not yes and (losses := _losses(written[ideal_id])):
                _confirm(f"{label} has {losses}. Remove it all the same?")
        with catalog.writing() as connection:
            for ideal_id, label in labels.items():
                if not yes and records.records(connection, ideal_id) != written[ideal_id]:
                    raise MorsedbError(f"{label} has just been written on; nothing was removed")
                records.remove_ideal(connection, ideal_id)
    removed = list(labels.values())
    print_record(format, {"removed": removed}, [f"removed {label}" for label in removed])


def _losses(written: Records) -> str:
    kinds: dict[str, Sized] = {
        "name": written.names,
        "tag": written.tags,
        "note": written.notes,
        "collection": written.collections,
    }
    return ", ".join(counted(len(items), noun) for noun, items in kinds.items() if items)


def _confirm(question: str) -> None:
    print(inert(question), "[y/N] ", end="", file=sys.stderr, flush=True)
    if sys.stdin.readline().strip().lower() not in ("y", "yes"):
        raise MorsedbError("nothing was removed; --yes removes without asking")
