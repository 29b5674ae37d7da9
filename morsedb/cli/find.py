"""``find`` and ``sql``: search the catalog."""

import math
import sys
from collections import Counter
from typing import Annotated, Any

from typer import Argument

from morsedb.budget import DEFAULT_GIGABYTES, Budget
from morsedb.cli import options as o
from morsedb.cli.desk import catalog_at
from morsedb.cli.output import Format, RichFormat, notice, print_json, print_record, print_rows
from morsedb.formats.reading import read_ideal
from morsedb.formats.writing.latex import table_latex
from morsedb.formats.writing.macaulay2 import list_script
from morsedb.formats.writing.words import counted, verdict_word
from morsedb.morse.properties import PROPERTIES
from morsedb.store import queries
from morsedb.store.coverage import completeness
from morsedb.store.filters import Query
from morsedb.store.queries import MATCH_COLUMNS, Match
from morsedb.store.sql import run_query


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
    with catalog_at(db) as catalog, catalog.reading() as connection:
        search = Query(connection, filters, char)
        passing, unknown = queries.tally(connection, search)
        complete = list(completeness(connection, search))
        found = [] if count else queries.matches(connection, search, limit)
    if count:
        record = {"count": passing, "unknown": unknown, "complete": complete}
        print_record(format, record, [str(passing)])
    else:
        _print_matches(found, format, char)
    sys.stdout.flush()
    if not count and len(found) < passing:
        notice(f"these are the first {len(found):,} of {passing:,}")
    else:
        for statement in complete:
            notice(f"complete: {statement}")
    if unknown:
        notice(f"{counted(unknown, 'ideal')} left out as unknown; see 'morsedb compute'")


def _print_matches(found: list[Match], format: RichFormat, characteristic: int) -> None:
    match format:
        case RichFormat.JSON:
            print_json([each.record() for each in found])
        case RichFormat.CSV:
            print_rows(format, MATCH_COLUMNS, (each.row() for each in found))
        case RichFormat.MACAULAY2:
            ideals = (
                (read_ideal(m.generators, m.variables).ideal, f"{m.label} {m.title or ''}".strip())
                for m in found
            )
            print(list_script(ideals, characteristic), end="")
        case RichFormat.LATEX:
            rows = [
                (m.title or m.label, m.generators.split(", "), *map(verdict_word, m.verdicts))
                for m in found
            ]
            print(table_latex(["ideal", "generators", *PROPERTIES], rows), end="")
        case RichFormat.TABLE:
            lines = (
                (
                    m.label,
                    m.title,
                    *map(verdict_word, m.verdicts),
                    m.betti or "unknown",
                    m.generators,
                )
                for m in found
            )
            print_rows(format, ["label", "name", *PROPERTIES, "betti", "generators"], lines)


def sql_command(
    query: Annotated[str, Argument(metavar="QUERY", help="One SELECT statement.")],
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Run read-only SQL on the catalog's views."""
    with catalog_at(db) as catalog:
        columns, rows = run_query(catalog, query, Budget(gigabytes=memory))
    seen: Counter[str] = Counter()
    for index, name in enumerate(columns):
        # As keys of a JSON object, equal names would overwrite each other.
        columns[index] = f"{name}:{seen[name]}" if seen[name] else name
        seen[name] += 1
    print_rows(format, columns, ([_plain(value) for value in row] for row in rows))


def _plain(value: Any) -> Any:
    """JSON has neither bytes nor infinity."""
    if isinstance(value, bytes):
        return value.hex()
    return str(value) if isinstance(value, float) and math.isinf(value) else value
