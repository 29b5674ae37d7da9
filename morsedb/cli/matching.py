"""``matching``: what one order does to the Taylor cells."""

from collections.abc import Iterator, Sequence
from dataclasses import fields
from typing import Annotated, Any

from typer import Option

from morsedb.algebra.bits import Order, reorder
from morsedb.algebra.cells import cell_space
from morsedb.api.answers import MatchingResult, matching_result, named
from morsedb.api.functions import orders_for
from morsedb.budget import DEFAULT_GIGABYTES, DEFAULT_SECONDS, Budget
from morsedb.cli import options as o
from morsedb.cli.desk import Desk, desk_for, entry_for
from morsedb.cli.output import Format, notice, print_record, print_rows
from morsedb.cli.progress import progress
from morsedb.compute.plan import Request
from morsedb.compute.tasks import store
from morsedb.errors import EXHAUSTION, cause_of
from morsedb.formats.writing.words import braced, chain, spaced, verdict_word
from morsedb.morse.kinds import BARILE_MACCHIA, KINDS, Kind, kind_named
from morsedb.morse.listing import MOST_LISTED, Listing
from morsedb.store import loading
from morsedb.store.findings import MOST_STORED_CRITICAL_CELLS, MOST_STORED_EDGES

_LISTS = ("edges", "possible_edges", "bridge_positions", "critical_cells")


def matching_command(
    ideal: o.IdealText,
    kind: o.KindName = BARILE_MACCHIA.name,
    order: o.OrderText = None,
    second_order: o.SecondOrderText = None,
    ranks_only: Annotated[bool, Option("--ranks-only", help="List no edges or cells.")] = False,
    limit: Annotated[
        int, Option(metavar="N", min=0, help="List edges and cells only if there are at most N.")
    ] = MOST_LISTED,
    char: o.Char = 0,
    budget: o.Seconds = DEFAULT_SECONDS,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    no_save: o.NoSave = False,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Compute and store one matching, with its critical cells and ranks."""
    chosen = kind_named(kind)
    entry = entry_for(ideal, db, variables, save=not no_save)
    orders = orders_for(chosen, entry.ideal, order, second_order)
    record: dict[str, Any] = dict.fromkeys([*(f.name for f in fields(MatchingResult)), "minimal"])
    record |= {"kind": kind, "order": named(entry.ideal, orders[0])}
    with desk_for(entry, db, "matching", save=not no_save) as desk:
        try:
            listing = _listing(
                desk, chosen, orders, 0 if ranks_only else limit, Budget(budget, memory)
            )
        except EXHAUSTION as error:
            notice(f"unknown: {cause_of(error)}; see --budget and --memory")
        else:
            request = Request(properties=(), seconds=budget, gigabytes=memory)
            record |= vars(matching_result(desk.stored.by_atom, listing))
            record["minimal"] = record["bridge_friendly"] or _is_minimal(
                desk, listing, request, char
            )
    if ranks_only:
        record = {key: value for key, value in record.items() if key not in _LISTS}
    elif record["ranks"] and None in (record["edges"], record["critical_cells"]):
        notice(f"lists longer than {limit:,} are left out; see --limit")
    if format == Format.CSV:
        print_rows(format, ["item", "cell", "lower", "position", "value"], _csv_rows(record))
    else:
        print_record(format, record, matching_lines(record))


def _listing(
    desk: Desk, kind: Kind, orders: Sequence[Order], limit: int, budget: Budget
) -> Listing:
    """The stored matching if it holds the lists that are wanted, and otherwise a new one."""
    stored = desk.stored
    atoms = [reorder(order, stored.atoms) for order in orders]
    with desk.catalog.reading() as connection:
        listing = loading.matching(connection, stored.lattice_id, kind.name, atoms)
    if listing is None or (limit and None in (listing.edges, listing.critical)):
        most = max(limit, MOST_STORED_EDGES), max(limit, MOST_STORED_CRITICAL_CELLS)
        with progress("matching"):
            listing = Listing.of(kind, cell_space(stored.lattice, budget), atoms, *most)
        store(desk.catalog, desk.run, [(stored.lattice_id, [listing])])
    return listing.within(limit, limit)


def _is_minimal(desk: Desk, listing: Listing, request: Request, characteristic: int) -> bool | None:
    desk.compute(request)
    table = desk.profile(characteristic).betti_table
    return None if table is None else sum(table.totals) == sum(listing.ranks)


def matching_lines(record: dict[str, Any]) -> Iterator[str]:
    yield f"{KINDS[record['kind']].title} matching for {chain(record['order'])}"
    if record["second_order"]:
        yield f"trimmed by {chain(record['second_order'])}"
    yield f"ranks: {spaced(record['ranks']) if record['ranks'] else 'unknown'}"
    yield f"minimal: {verdict_word(record['minimal'])}"
    if record["kind"] == BARILE_MACCHIA.name:
        yield f"bridge-friendly: {verdict_word(record['bridge_friendly'])}"
    if record.get("edges") is not None:
        yield f"\nedges ({len(record['edges']):,}), each with the position of the generator removed"
        for item, upper, lower, position in _edges(record):
            remark = "  (possible, but discarded)" if item != "edge" else ""
            yield f"  {position}  {braced(upper)} -> {braced(lower)}{remark}"
    if record.get("critical_cells") is not None:
        yield f"\ncritical cells ({len(record['critical_cells']):,})"
        yield from (f"  {braced(cell)}" for cell in record["critical_cells"])


def _edges(record: dict[str, Any]) -> Iterator[tuple[Any, ...]]:
    kept = set(record.get("edges") or ())
    positions = record.get("bridge_positions") or ()
    for edge, position in zip(record.get("possible_edges") or (), positions, strict=True):
        yield "edge" if edge in kept else "discarded edge", *edge, position


def _csv_rows(record: dict[str, Any]) -> Iterator[tuple[object, ...]]:
    summary = {
        "order": chain(record["order"]),
        "second_order": chain(record["second_order"] or ()),
        "ranks": spaced(record["ranks"] or ()),
        "minimal": record["minimal"],
        "bridge_friendly": record["bridge_friendly"],
    }
    yield from ((item, None, None, None, value) for item, value in summary.items())
    yield from ((*edge, None) for edge in _edges(record))
    yield from (("critical cell", c, None, None, None) for c in record.get("critical_cells") or ())
