"""``find`` and ``sql``: search the catalog."""

import math
import sys
from typing import Annotated, Any

from typer import Argument

from morsedb.api.finding import Found
from morsedb.budget import DEFAULT_GIGABYTES
from morsedb.cli import options as o
from morsedb.cli.opening import catalog_for
from morsedb.cli.output import (
    Format,
    RichFormat,
    notice,
    print_json,
    print_lines,
    print_record,
    print_rows,
)
from morsedb.formats.reading import read_ideal
from morsedb.formats.writing.latex import table_latex
from morsedb.formats.writing.macaulay2 import list_script
from morsedb.formats.writing.words import counted, verdict_word
from morsedb.morse.properties import PROPERTIES


@o.with_filters
def find_command(
    filters: o.FilterValues,
    char: o.Char = 0,
    count: o.CountOnly = False,
    limit: o.Limit = None,
    format: o.RichFormatOption = RichFormat.TABLE,
    db: o.Db = None,
) -> None:
    """List the ideals that pass every filter. An unknown verdict passes neither --is nor --not."""
    with catalog_for("find", db) as catalog:
        found = catalog.find(characteristic=char, limit=0 if count else limit, **filters)
    if count:
        record = {"count": found.total, "unknown": found.unknown, "complete": found.complete}
        record |= {"beyond": found.beyond} if found.beyond else {}
        print_record(format, record, [str(found.total)])
    else:
        _print_found(found, format, char)
    sys.stdout.flush()
    print_scope(found, cut_short=not count and len(found) < found.total)


def print_scope(found: Found, cut_short: bool = False) -> None:
    """Say how far the answer can be relied on."""
    if cut_short:
        notice(f"these are the first {len(found):,} of {found.total:,}")
    else:
        for statement in found.complete:
            notice(f"complete: {statement}")
    for statement in found.beyond:
        notice(f"beyond the census: {statement}")
    if found.unknown:
        notice(f"{counted(found.unknown, 'ideal')} left out as unknown; see 'morsedb compute'")


def _print_found(found: Found, format: RichFormat, characteristic: int) -> None:
    match format:
        case RichFormat.JSON:
            print_json(found.records())
        case RichFormat.CSV:
            print_lines(found.csv_lines())
        case RichFormat.MACAULAY2:
            ideals = (
                (read_ideal(m.generators, m.variables).ideal, f"{m.label} {m.title or ''}".strip())
                for m in found.summaries
            )
            print(list_script(ideals, characteristic), end="")
        case RichFormat.LATEX:
            rows = [
                (
                    m.name or m.graph or m.member or m.label,
                    m.generators.split(", "),
                    *map(verdict_word, m.holds.values()),
                )
                for m in found.summaries
            ]
            print(table_latex(["ideal", "generators", *PROPERTIES], rows), end="")
        case RichFormat.TABLE:
            lines = (
                (
                    m.label,
                    m.title,
                    m.graph,
                    *map(verdict_word, m.holds.values()),
                    m.betti or "unknown",
                    m.generators,
                )
                for m in found.summaries
            )
            print_rows(
                format, ["label", "name", "graph", *PROPERTIES, "betti", "generators"], lines
            )


def sql_command(
    query: Annotated[str, Argument(metavar="QUERY", help="One SELECT statement.")],
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Run read-only SQL on the catalog's views."""
    with catalog_for("sql", db) as catalog:
        rows = catalog.sql(query, gigabytes=memory)
    print_rows(format, rows.columns, (list(map(_plain, row.values())) for row in rows))


def _plain(value: Any) -> Any:
    """JSON has neither bytes nor infinity."""
    if isinstance(value, bytes):
        return value.hex()
    return str(value) if isinstance(value, float) and math.isinf(value) else value
