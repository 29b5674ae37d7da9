"""``history``: what was learned, when, and by which version."""

from typing import Annotated

from typer import Argument

from morsedb.cli import options as o
from morsedb.cli.opening import catalog_for
from morsedb.cli.output import Format, print_table


def history_command(
    ideal: Annotated[
        str | None, Argument(metavar="[IDEAL]", help="Without one, each run is listed.")
    ] = None,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """List what was learned about an ideal, when (in UTC), and by which version."""
    with catalog_for("history", db) as catalog:
        subject = catalog if ideal is None else catalog.ideal(ideal, variables=variables)
        print_table(format, subject.history())
