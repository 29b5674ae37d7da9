"""``cell``: one Taylor cell under an order."""

from collections.abc import Iterator
from typing import Annotated, Any

from typer import Argument

from morsedb.algebra.bits import Cell, cell_of
from morsedb.algebra.cells import cell_space
from morsedb.algebra.lattice import Lattice
from morsedb.api.answers import cell_result, named, named_cell
from morsedb.api.functions import orders_for
from morsedb.budget import DEFAULT_GIGABYTES, DEFAULT_SECONDS, Budget
from morsedb.cli import options as o
from morsedb.cli.desk import entry_for
from morsedb.cli.output import Format, print_record
from morsedb.errors import EXHAUSTION
from morsedb.formats.reading.orders import read_generators
from morsedb.formats.writing.words import braced, chain
from morsedb.morse.kinds import KINDS, TRIMMED
from morsedb.morse.matching import Matching


def cell_command(
    ideal: o.IdealText,
    cell: Annotated[str, Argument(metavar="CELL", help="Some of the generators, as in xy,yz.")],
    order: o.OrderText = None,
    second_order: o.SecondOrderText = None,
    budget: o.Seconds = DEFAULT_SECONDS,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Report one cell's lcm, bridges, v_L and m_L, and its fate in each matching."""
    parsed = entry_for(ideal, db, variables).ideal
    orders = orders_for(TRIMMED, parsed, order, second_order)
    sigma = cell_of(read_generators(cell, parsed))
    record: dict[str, Any] = {"order": named(parsed, orders[0])}
    record |= vars(cell_result(parsed, orders[0], sigma))
    fates: dict[str, dict[str, Any]] = {}
    for name, kind in KINDS.items():
        try:
            space = cell_space(Lattice.of(parsed), Budget(budget / len(KINDS), memory))
            fate, partner = _fate(kind.build(space, *orders[: kind.orders]), sigma)
        except EXHAUSTION:
            fate, partner = None, None
        fates[name] = {"fate": fate, "partner": partner and named_cell(parsed, orders[0], partner)}
    if format == Format.CSV:
        record |= {name: _in_words(**fate) for name, fate in fates.items()}
    else:
        record["matchings"] = fates
    print_record(format, record, _lines(record))


def _fate(matching: Matching[Any], cell: Cell) -> tuple[str, Cell | None]:
    partner = matching.partner(cell)
    if partner is None:
        return "outside", None
    if partner == cell:
        return "critical", None
    return "upper" if partner < cell else "lower", partner


def _in_words(fate: str | None, partner: tuple[str, ...] | None) -> str:
    if partner:
        return f"matched {'down' if fate == 'upper' else 'up'} with {braced(partner)}"
    return {"outside": "already removed by the Lyubeznik matching", None: "unknown"}.get(
        fate, "critical"
    )


def _lines(record: dict[str, Any]) -> Iterator[str]:
    yield f"cell {braced(record['cell'])} under {chain(record['order'])}"
    yield f"lcm: {record['lcm']}"
    yield f"bridges: {', '.join(record['bridges']) or 'none'}"
    yield f"smallest bridge: {record['smallest_bridge'] or 'none'}"
    yield f"v_L: {record['v_l'] or '-infinity'}"
    yield f"m_L: {record['m_l'] or 'none'}"
    for name, fate in record["matchings"].items():
        yield f"{KINDS[name].title}: {_in_words(**fate)}"
