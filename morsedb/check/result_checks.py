"""Check the results stored about one lattice against the facts, whoever supplies those."""

import random
from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import factorial
from typing import Any

from morsedb.algebra.betti_table import check_characteristic
from morsedb.algebra.bits import Cell, Order, cell_of, members
from morsedb.algebra.isomorphism import LatticeMap
from morsedb.algebra.lattice import Lattice
from morsedb.check.rows import Fault, Rows, differences, fault
from morsedb.errors import InputError
from morsedb.morse.kinds import BARILE_MACCHIA, KINDS
from morsedb.morse.properties import (
    BRIDGE_MINIMAL,
    GENERALIZED_MINIMAL,
    ORDER_PROPERTIES,
    PROPERTIES,
    SCARF,
)
from morsedb.referee.answers import MOST_FOR_EVERY_ORDER, every_order
from morsedb.referee.diagrams import Diagram
from morsedb.referee.facts import Facts
from morsedb.referee.taylor import divisors
from morsedb.store.findings import MOST_STORED_CRITICAL_CELLS, MOST_STORED_EDGES

# A "no" that rests on a sub-ideal this small is searched again even without --deep.
_MOST_FOR_QUICK_SEARCH = 8
_SAMPLE = 16

# Many ideals fail on the same sub-ideal. Keyed by who answered, property and characteristic.
_searched: defaultdict[tuple[type, str, int], LatticeMap[bool]] = defaultdict(LatticeMap)


class NeedsDeepError(Exception):
    """Only a search that was not asked for could confirm this."""


def is_topic(property: str, characteristic: int) -> bool:
    """Whether a result can be filed under this property and characteristic."""
    try:
        check_characteristic(characteristic)
    except InputError:
        return False
    return property in PROPERTIES and (not characteristic or PROPERTIES[property].depends_on_field)


def is_order(atoms: Order, size: int) -> bool:
    return sorted(atoms) == list(range(size))


def _text(atoms: Sequence[int]) -> str:
    return f"[{','.join(map(str, atoms))}]"


class Results:
    """Each public method checks one claim, and yields what is wrong with it."""

    def __init__(self, rows: Rows, lattice: Lattice, deep: bool) -> None:
        self._rows = rows
        self._lattice = lattice
        self._deep = deep
        self._orders: dict[int, Order] = {
            row.id: row.atoms for row in rows["total_order"] if is_order(row.atoms, lattice.size)
        }

    def betti_numbers(self, row: Any, facts: Facts) -> Iterator[Fault]:
        homology = {} if row.betti_run_id is None else facts.homology()
        yield from differences(
            "betti_number",
            row.id,
            {(r.lcm, r.degree, r.torsion): r.copies for r in self._rows["betti_number"]},
            {(lcm, *kind): n for lcm, group in homology.items() for kind, n in group.items()},
        )

    def matching(self, row: Any, facts: Facts) -> Iterator[Fault]:
        ids = row.order_id, row.second_order_id
        if row.kind not in KINDS or len(set(ids)) > KINDS[row.kind].orders:
            yield fault("matching", row, f"no matching of the kind {row.kind!r} has these orders")
            return
        if not self._orders.keys() >= set(ids):
            yield fault("matching", row, "its order is not an order of this lattice")
            return
        parts = self._rows.parts
        edges = {edge.upper: (edge.bridge, edge.kept) for edge in parts("edge", row.id)}
        cells = dict.fromkeys(each.cell for each in parts("critical_cell", row.id))
        true = facts.matching(
            row.kind,
            [self._orders[each] for each in ids[: KINDS[row.kind].orders]],
            max(MOST_STORED_EDGES, len(edges)) if row.edges_stored else -1,
            max(MOST_STORED_CRITICAL_CELLS, len(cells)) if row.critical_cells_stored else -1,
        )
        if row.keeps_every_edge != true.keeps_every_edge:
            yield fault("matching", row, f"keeps_every_edge should be {true.keeps_every_edge:d}")
        listed = true.edges is not None, true.critical is not None
        if (row.edges_stored, row.critical_cells_stored) != listed:
            yield fault("matching", row, "it has more edges or critical cells than are stored")
        ranks = {each.degree: each.rank for each in parts("rank", row.id)}
        yield from differences("rank", row.id, ranks, dict(enumerate(true.ranks)))
        yield from differences("critical_cell", row.id, cells, dict.fromkeys(true.critical or ()))
        yield from differences("edge", row.id, edges, true.edges or {})

    def verdict(self, row: Any, facts: Facts) -> Iterator[Fault]:
        check = self._yes if row.holds else self._no
        if problem := self._inconsistency(row) or check(row, facts):
            yield fault("verdict", row, f"{row.property}: {problem}")

    def _inconsistency(self, row: Any) -> str | None:
        if not is_topic(row.property, row.characteristic):
            return f"there is no such property in characteristic {row.characteristic}"
        has_witness = row.witness_id is not None
        if has_witness != (row.holds and row.property != SCARF.name):
            return "it should have no witness" if has_witness else 'a "yes" without a witness'
        if self._rows.parts("lcm_order", row.id) and not (
            row.holds and row.property == GENERALIZED_MINIMAL.name
        ):
            return "it should have no lcm orders"
        if row.failing is not None:
            if row.holds:
                return 'a "yes" with a failing sub-ideal'
            if not row.failing or divisors(self._lattice, row.failing) != row.failing:
                return "its failing sub-ideal is not the set of divisors of an lcm"
        is_local = row.failing not in (None, self._lattice.top)
        method = "witness" if has_witness else "sub-ideal" if is_local else "exhaustive"
        if row.method != method:
            return f"its method is {row.method!r}, but should be {method!r}"
        if not row.holds and _same_topic(row, self._rows["diagram"]):
            return 'a "no" with a diagram of good orders'
        return None

    def _yes(self, row: Any, facts: Facts) -> str | None:
        if row.property == SCARF.name:
            return None if facts.holds(row.property, row.characteristic) else "it does not hold"
        if (witness := self._orders.get(row.witness_id)) is None:
            return "its witness is not an order of this lattice"
        if row.property == GENERALIZED_MINIMAL.name:
            return self._unserved_lcm(row, witness, facts)
        (good,) = facts.are_good(row.property, row.characteristic, [witness])
        return None if good else f"its witness {_text(witness)} does not have the property"

    def _unserved_lcm(self, row: Any, witness: Order, facts: Facts) -> str | None:
        unserved = facts.excess(witness, row.characteristic)
        for order in (each.atoms for each in self._rows.parts("lcm_order", row.id)):
            lcm = cell_of(g for g in order if g < self._lattice.size)
            if not order or members(divisors(self._lattice, lcm)) != sorted(order):
                return f"{_text(order)} is not an order on the divisors of an lcm"
            renumbered = tuple(map(sorted(order).index, order))
            if cell_of(renumbered) in facts.about(lcm).excess(renumbered, row.characteristic):
                return f"the order {_text(order)} is not minimal at its lcm"
            unserved.discard(lcm)
        return f"no order serves the lcm of {_text(members(min(unserved)))}" if unserved else None

    def _no(self, row: Any, facts: Facts) -> str | None:
        failing: Cell = row.failing or self._lattice.top
        if row.property != SCARF.name and failing.bit_count() > _MOST_FOR_QUICK_SEARCH:
            if order := self._good_stored_order(row, facts):
                return f"the stored order {_text(order)} shows that it holds"
            if not self._deep:
                raise NeedsDeepError
        part = facts.about(failing)
        table = _searched[type(facts), row.property, row.characteristic]
        if (found := table.find(part.lattice)) is None:
            table.add(part.lattice, holds := part.holds(row.property, row.characteristic))
        else:
            holds = found[0]
        if not holds:
            return None
        whole = failing == self._lattice.top
        return "it holds" if whole else f"it holds for the sub-ideal {_text(members(failing))}"

    def _good_stored_order(self, row: Any, facts: Facts) -> Order | None:
        """This covers the implications, since a stronger property's witness is a stored order."""
        name = BRIDGE_MINIMAL.name if row.property == GENERALIZED_MINIMAL.name else row.property
        orders = list(self._orders.values())
        good = facts.are_good(name, row.characteristic, orders)
        return orders[good.index(True)] if any(good) else None

    def diagram(self, row: Any, facts: Facts) -> Iterator[Fault]:
        if problem := self._diagram_problem(row, facts):
            yield fault("diagram", row, f"{row.property}: {problem}")

    def _diagram_problem(self, row: Any, facts: Facts) -> str | None:
        if row.property not in ORDER_PROPERTIES or not is_topic(row.property, row.characteristic):
            return f"there is no such property of orders in characteristic {row.characteristic}"
        if not _same_topic(row, self._rows["verdict"]):
            return "it has no verdict"
        arcs: defaultdict[int, dict[int, int | None]] = defaultdict(dict)
        for arc in self._rows.parts("arc", row.id):
            arcs[arc.node][arc.atom] = arc.target
        diagram = Diagram(self._lattice.size, row.root, dict(arcs))
        if flaw := next(diagram.flaws(), None):
            return flaw
        if (count := diagram.count()) != row.orders:
            return f"the count is {row.orders}, but its diagram has {count} orders"
        orders: Any
        if diagram.size <= MOST_FOR_EVERY_ORDER:
            orders = every_order(diagram.size)
            claimed = diagram.accepts(orders)
        else:
            source = random.Random(0)
            orders, claimed = [diagram.walk(source) for _ in range(_SAMPLE)], [True] * _SAMPLE
        good = facts.are_good(row.property, row.characteristic, orders)
        if good == claimed:
            return None
        place = next(i for i, each in enumerate(good) if each != claimed[i])
        what = "leaves out the good" if good[place] else "holds the bad"
        return f"it {what} order {_text(orders[place])}"

    def count(self, row: Any, facts: Facts) -> Iterator[Fault]:
        self._may_count()
        if (true := facts.count(row.property, row.characteristic)) != row.orders:
            problem = f"the count is {row.orders}, but {true} orders have the property"
            yield fault("diagram", row, f"{row.property}: {problem}")

    def distribution(self, lattice_id: int, facts: Facts) -> Iterator[Fault]:
        rows = self._rows["rank_share"]
        for row in rows:
            order = self._orders.get(row.example_id)
            if not order or facts.matching(BARILE_MACCHIA.name, [order], -1, -1).ranks != row.ranks:
                yield fault("rank_share", row, "its example does not have these ranks")
        total, n = sum(row.orders for row in rows), self._lattice.size
        if total != factorial(n):
            problem = f"the shares sum to {total}, not to {n}!"
            yield Fault("rank_share", f"lattice_id={lattice_id}", problem)
        self._may_count()
        shares = {row.ranks: row.orders for row in rows}
        yield from differences("rank_share", lattice_id, shares, facts.distribution())

    def _may_count(self) -> None:
        if not self._deep and self._lattice.size > MOST_FOR_EVERY_ORDER:
            raise NeedsDeepError


def _same_topic(row: Any, others: Sequence[Any]) -> bool:
    topic = row.property, row.characteristic
    return any((other.property, other.characteristic) == topic for other in others)
