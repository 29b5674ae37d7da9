"""``orders``: the good orders, streamed from the stored diagram; or the ranks of all orders."""

import json
import random
import sys
from collections.abc import Callable, Iterable, Iterator
from itertools import islice
from typing import Annotated, Any

from typer import Option

from morsedb.algebra.bits import Order
from morsedb.algebra.cells import cell_space
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.lattice import Lattice
from morsedb.api.answers import MatchingResult, matching_result, named
from morsedb.api.functions import constraints
from morsedb.budget import DEFAULT_GIGABYTES, DEFAULT_SECONDS, Budget
from morsedb.causes import how_to_go_on
from morsedb.cli import options as o
from morsedb.cli.desk import Desk, desk_for, entry_for
from morsedb.cli.output import Format, notice, print_lines, print_record, print_rows
from morsedb.compute.plan import Request
from morsedb.errors import InputError
from morsedb.formats.writing.words import all_orders, braced, chain, spaced
from morsedb.morse.kinds import Kind
from morsedb.morse.listing import MOST_LISTED, Listing
from morsedb.morse.properties import ORDER_PROPERTIES, order_property_named
from morsedb.morse.search.constraints import constrained
from morsedb.store import loading
from morsedb.store.findings import RANK_DISTRIBUTION
from morsedb.store.profile import good_orders

Wanted = Annotated[
    str | None, Option("--is", metavar="PROPERTY", help=f"One of {', '.join(ORDER_PROPERTIES)}.")
]
Ranks = Annotated[bool, Option("--ranks", help="Count the orders that give each rank vector.")]
Sample = Annotated[
    int | None, Option(metavar="N", min=0, max=o.MOST_ROWS, help="Draw N different ones uniformly.")
]
Seed = Annotated[int | None, Option(metavar="N", help="Make --sample repeatable.")]
StartsWith = Annotated[str, Option(metavar="ORDER", help="Only orders that begin so.")]
Before = Annotated[list[str] | None, Option(metavar="A,B", help="Only orders with A < B.")]
WithMatchings = Annotated[bool, Option("--with-matchings", help="Give each order's edges too.")]


def orders_command(
    ideal: o.IdealText,
    wanted: Wanted = None,
    ranks: Ranks = False,
    count: o.CountOnly = False,
    limit: o.Limit = None,
    sample: Sample = None,
    seed: Seed = None,
    starts_with: StartsWith = "",
    before: Before = None,
    with_matchings: WithMatchings = False,
    char: o.Char = 0,
    budget: o.Seconds = DEFAULT_SECONDS,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    no_save: o.NoSave = False,
    variables: o.Vars = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """List, count or sample the orders with a property, or tally the ranks of all orders."""
    if ranks == (wanted is not None):
        raise InputError("give either --is PROPERTY or --ranks")
    if ranks and (count or starts_with or before or with_matchings or sample is not None):
        raise InputError("--ranks is about all orders, and takes no option that chooses among them")
    property = None if wanted is None else order_property_named(wanted)
    entry = entry_for(ideal, db, variables, save=not no_save)
    prefix, pairs = constraints(entry.ideal, starts_with, before or ())
    names = (property.name,) if property else ()
    with desk_for(entry, db, "orders", save=not no_save) as desk:
        desk.compute(Request(names, char, budget, memory, betti=False, distribution=ranks))
        if property is None:
            _print_distribution(desk, limit, format)
            return
        standing = next(s for s in desk.profile(char).standings if s.property is property)
        with desk.catalog.reading() as connection:
            diagram = good_orders(connection, desk.stored, property, char)
    if diagram is None:
        witness = standing.answer.witness
        notice(f"the {property.name} orders are unknown: {how_to_go_on(standing.attempt)}")
        record = {"count": None, "orders": None, "witness": witness}
        print_record(
            format, record, ["unknown" + (f"; one is {chain(witness)}" if witness else "")]
        )
        return
    diagram = constrained(diagram, prefix, pairs, Budget(budget, memory))
    if count:
        print_record(format, {"count": diagram.count}, [str(diagram.count)])
        return
    seed = random.getrandbits(64) if seed is None else seed

    def chosen() -> Iterator[Order]:
        drawn = diagram if sample is None else islice(diagram.sample(random.Random(seed)), sample)
        return islice(drawn, limit)

    kind = property.kind if with_matchings else None
    _print_orders(entry.ideal, diagram.count, chosen, kind, format)
    if format == Format.TABLE:
        total, also = all_orders(diagram.size), " and fit the constraints" * bool(prefix or pairs)
        sys.stdout.flush()
        notice(f"{diagram.count:,} of {total} orders are {property.name}{also}")


def _print_orders(
    ideal: Ideal,
    count: int,
    chosen: Callable[[], Iterator[Order]],
    kind: Kind | None,
    format: Format,
) -> None:
    orders = (named(ideal, order) for order in chosen())
    matchings = kind and _matchings(ideal, kind, chosen())
    if format == Format.JSON:
        print(f'{{"count": {count}, "orders": ', end="")
        _stream_json(orders)
        if matchings:
            print(', "matchings": ', end="")
            _stream_json(map(vars, matchings))
        print("}")
    elif format == Format.CSV and matchings:
        rows = ((chain(m.order), spaced(m.ranks), "; ".join(_edges(m))) for m in matchings)
        print_rows(format, ["order", "ranks", "edges"], rows)
    elif format == Format.CSV:
        print_rows(format, ["order"], ([chain(order)] for order in orders))
    elif matchings:
        print_lines("\n  ".join([chain(m.order), *_edges(m)]) for m in matchings)
    else:
        print_lines(map(chain, orders))


def _matchings(ideal: Ideal, kind: Kind, orders: Iterable[Order]) -> Iterator[MatchingResult]:
    space = cell_space(Lattice.of(ideal), Budget())
    for order in orders:
        yield matching_result(ideal, Listing.of(kind, space, [order], MOST_LISTED, MOST_LISTED))


def _edges(matching: MatchingResult) -> list[str]:
    if matching.edges is None:
        return [f"more than {MOST_LISTED:,} edges"]
    return [f"{braced(upper)} -> {braced(lower)}" for upper, lower in matching.edges]


def _stream_json(items: Iterable[Any]) -> None:
    print("[", end="")
    sys.stdout.writelines(f"{',' * (i > 0)}\n{json.dumps(item)}" for i, item in enumerate(items))
    print("]", end="")


def _print_distribution(desk: Desk, limit: int | None, format: Format) -> None:
    stored = desk.stored
    with desk.catalog.reading() as connection:
        found = loading.distribution(connection, stored.lattice_id)
        known = loading.known(connection, [stored.lattice_id])[stored.lattice_id]
    if found is None:
        notice(f"the ranks are unknown: {how_to_go_on(known.largest_attempt(RANK_DISTRIBUTION))}")
        print("null" if format == Format.JSON else "unknown")
        return
    shares = islice(found.shares.items(), limit)
    rows = [(ranks, count, named(stored.by_atom, order)) for ranks, (count, order) in shares]
    as_text = [(spaced(ranks), count, chain(order)) for ranks, count, order in rows]
    print_rows(format, ["ranks", "count", "order"], rows if format == Format.JSON else as_text)
