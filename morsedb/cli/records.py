"""``note``, ``tag`` and ``remove``: the research record."""

import sys
from typing import Annotated

from typer import Argument, Option

from morsedb.cli import options as o
from morsedb.cli.files import STANDARD_STREAM, contents
from morsedb.cli.opening import catalog_for
from morsedb.cli.output import Format, print_record
from morsedb.formats.reading.decoding import decode
from morsedb.formats.writing.tables import inert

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
    with catalog_for("note", db) as catalog:
        subject = catalog.ideal(ideal, variables=variables)
        if text == "-":
            text = decode(contents(STANDARD_STREAM)).strip()
        note = subject.note(text, author=author, citation=citation)
    line = f"noted on {subject.label} ({subject.ideal})"
    print_record(format, {"label": subject.label, **note._asdict()}, [line])


def tag_command(
    ideal: o.IdealText,
    tags: Annotated[list[str], Argument(metavar="TAG...", help="Words to find it by.")],
    remove: Annotated[bool, Option("--remove", help="Take the tags off instead.")] = False,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Tag an ideal, adding it if it is new."""
    with catalog_for("tag", db) as catalog:
        subject = catalog.ideal(ideal, variables=variables)
        present = subject.tag(*tags, remove=remove)
    line = f"tags of {subject.label} ({subject.ideal}): {', '.join(present) or 'none'}"
    print_record(format, {"label": subject.label, "tags": present}, [line])


def remove_command(
    ideals: Annotated[list[str], Argument(metavar="IDEAL...", help="The ideals to remove.")],
    yes: Annotated[bool, Option("--yes", help="Do not ask.")] = False,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Remove ideals, asking first if a person has written on them. Their results are kept."""
    with catalog_for("remove", db) as catalog:
        chosen = [catalog.ideal(text, variables=variables) for text in ideals]
        removed = catalog.remove(*chosen, force=yes or _confirmed)
    print_record(format, {"removed": removed}, [f"removed {label}" for label in removed])


def _confirmed(losses: str) -> bool:
    print(inert(losses), end=". Remove it all the same? [y/N] ", file=sys.stderr, flush=True)
    return sys.stdin.readline().strip().lower() in ("y", "yes")
