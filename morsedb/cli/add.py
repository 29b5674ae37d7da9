"""``add`` and ``families``: get ideals into the catalog."""

import sys
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from morsedb.cli import options as o
from morsedb.cli.desk import catalog_at, named_entries
from morsedb.cli.files import STANDARD_STREAM, read_bytes
from morsedb.cli.output import Format, notice, print_rows
from morsedb.cli.progress import progress
from morsedb.errors import InputError
from morsedb.families.registry import FAMILIES
from morsedb.formats.reading import Reading, read_entries
from morsedb.formats.reading.files import BadLine, FileForm, read_file
from morsedb.formats.writing.words import counted, first_few
from morsedb.store.entries import add_entries
from morsedb.store.records import add_to_collection
from morsedb.store.runs import Run, run_id

_MOST_MESSAGES = 20

Ideals = Annotated[
    list[str] | None, Argument(metavar="IDEAL...", help="Ideals, or ranges such as cycle:3..12.")
]
File = Annotated[
    Path | None, Option("--file", metavar="FILE", help="A file of ideals; - is standard input.")
]
Form = Annotated[FileForm | None, Option("--as", help="The file's form, if it is in doubt.")]
Encoding = Annotated[str | None, Option(metavar="NAME", help="The file's encoding, if in doubt.")]
SkipBad = Annotated[bool, Option("--skip-bad", help="Add the good lines of a file with bad ones.")]


def add_command(
    ideals: Ideals = None,
    file: File = None,
    collection: Annotated[str | None, Option(metavar="NAME", help="Put them in this.")] = None,
    name: Annotated[str | None, Option("--name", metavar="NAME", help="Name the ideal.")] = None,
    skip_bad: SkipBad = False,
    form: Form = None,
    encoding: Encoding = None,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Store ideals: all of them, or if one is at fault, none."""
    if ideals and file is None and "-" in ideals:
        ideals, file = [text for text in ideals if text != "-"], STANDARD_STREAM
    if not ideals and file is None:
        raise InputError("name some ideals, or give --file")
    with progress("adding"):
        entries = [
            entry
            for text, stored in zip(ideals or (), named_entries(ideals or (), db), strict=True)
            for entry in ([stored] if stored else read_entries(text, variables))
        ]
        if file:
            items = read_file(read_bytes(file), variables=variables, form=form, encoding=encoding)
            entries += _good_lines(items, skip_bad)
        if name is not None:
            if len(entries) != 1:
                raise InputError(f"--name names one ideal, and these are {len(entries):,}")
            entries = [replace(entries[0], name=name)]
        with catalog_at(db) as catalog, catalog.writing() as connection:
            added = add_entries(connection, entries, run_id(connection, Run.start("add")))
            if collection is not None:
                add_to_collection(connection, collection, (each.id for each in added))
    notices = dict.fromkeys(message for entry in entries for message in entry.notices)
    for message in first_few(list(notices), _MOST_MESSAGES):
        notice(message)
    rows = (
        (each.label, each.is_new, entry.ideal.variables, entry.ideal.generator_texts)
        for each, entry in zip(added, entries, strict=True)
    )
    print_rows(format, ["label", "new", "variables", "generators"], rows)
    new = sum(each.is_new for each in added)
    sys.stdout.flush()
    notice(f"added {counted(new, 'ideal')}; {len(added) - new:,} already there")


def _good_lines(items: Iterable[Reading | BadLine], skip_bad: bool) -> list[Reading]:
    listed = list(items)
    faults = [f"line {bad.number}: {bad.message}" for bad in listed if isinstance(bad, BadLine)]
    if faults and not skip_bad:
        advice = "nothing was added; mend the file, or give --skip-bad"
        raise InputError("\n".join([*first_few(faults, _MOST_MESSAGES), advice]))
    for fault in faults:
        notice(f"skipped {fault}")
    return [item for item in listed if isinstance(item, Reading)]


def families_command(format: o.FormatOption = Format.TABLE, db: o.Db = None) -> None:
    """List the families of ideals. Any number may be a range, as in cycle:3..12."""
    rows = [(each.name, each.syntax, each.example, each.description) for each in FAMILIES]
    print_rows(format, ["name", "syntax", "example", "description"], rows)
