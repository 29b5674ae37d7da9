"""The one checker of results, for import and verify alike.

It works from what each property and kind declares, and asks `Facts` for the truth.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from math import factorial
from typing import Any, NamedTuple, TypeAlias

from morsedb.algebra.betti import Betti
from morsedb.algebra.betti_table import check_characteristic
from morsedb.algebra.bits import Cell, Order, cell_of, members
from morsedb.algebra.isomorphism import LatticeMap
from morsedb.algebra.lattice import Lattice
from morsedb.budget import Budget
from morsedb.check.report import Claim, Status
from morsedb.check.second_run import SecondRun
from morsedb.errors import EXHAUSTION, InputError
from morsedb.formats.writing.words import chain, spaced
from morsedb.morse.kinds import BARILE_MACCHIA
from morsedb.morse.listing import Listing
from morsedb.morse.properties import ORDER_PROPERTIES, PROPERTIES
from morsedb.morse.property import Property
from morsedb.morse.question import Verdict
from morsedb.morse.search.diagram import OrderDiagram
from morsedb.referee.answers import Referee, every_order
from morsedb.referee.diagrams import Diagram
from morsedb.referee.facts import NO_PROOF, Facts
from morsedb.referee.taylor import divisors
from morsedb.store.findings import (
    MOST_STORED_CRITICAL_CELLS,
    MOST_STORED_EDGES,
    Distribution,
    Finding,
    OnTopic,
    Topic,
)
from morsedb.watchdog import watched

# The rest of the time left is kept for the search's own code, and for the claims after this one.
_REFEREE_SHARE = 2 / 3
_MOST_FOR_WHOLE_DIAGRAM = 7
_SAMPLE = 16

# Many ideals fail on the same sub-ideal. Keyed by who answered, property and characteristic.
_searched: defaultdict[tuple[type, Property, int], LatticeMap[bool]] = defaultdict(LatticeMap)


class Effort(NamedTuple):
    """How far the results on one lattice are checked."""

    asks_referee: bool
    """Otherwise only the code that made a result is run again."""
    most_searched: float
    """The most generators on which the search behind a "no" is repeated."""
    most_counted: float
    """The most generators on which good orders are counted again."""
    seconds: float
    gigabytes: float


class Flaw(NamedTuple):
    """What is wrong with a finding, or with the part of it that has this table and key."""

    problem: str
    table: str | None = None
    key: Any = None


class Judgement(NamedTuple):
    claim: Claim
    status: Status
    flaws: list[Flaw]


Check: TypeAlias = Callable[[Facts], Iterator[Flaw]]


class _NeedsDeepError(Exception):
    """Only a search that was not asked for could confirm this."""


def is_topic(property: str, characteristic: int) -> bool:
    """Tell whether a result can be filed under this property and characteristic."""
    try:
        check_characteristic(characteristic)
    except InputError:
        return False
    return property in PROPERTIES and (not characteristic or PROPERTIES[property].depends_on_field)


def differences(table: str, said: Mapping[Any, Any], true: Mapping[Any, Any]) -> Iterator[Flaw]:
    """Compare the parts of a finding with the true ones; each maps a key to a value."""
    for key in sorted(said.keys() | true.keys()) if said != true else ():
        if key not in said:
            yield Flaw("is missing", table, key)
        elif key not in true:
            yield Flaw("should not be there", table, key)
        elif said[key] != true[key]:
            yield Flaw(f"has {said[key]}, but should have {true[key]}", table, key)


def urgency(finding: Finding) -> tuple[int, int]:
    """Sort findings so that those that may need a long search starve no others of time."""
    match finding:
        case OnTopic(_, Verdict(holds=holds, failing=failing)):
            return (1, 0) if holds else (2, failing.bit_count() if failing else 2**32)
        case OnTopic() | Distribution():
            return 3, 0
    return 0, not isinstance(finding, Betti)


def _holds(topic: Topic, facts: Facts) -> bool:
    table = _searched[type(facts), PROPERTIES[topic.property], topic.characteristic]
    if found := table.find(facts.lattice):
        return found[0]
    table.add(facts.lattice, holds := facts.holds(*topic))
    return holds


def _gather(flaws: list[Flaw], check: Check, facts: Facts) -> None:
    flaws.extend(check(facts))


class Checker:
    """Checks findings on one lattice within one budget.

    ``known`` is all that is said about the lattice, and ``atoms`` names its generators.
    """

    def __init__(
        self, lattice: Lattice, known: Iterable[Finding], atoms: Sequence[str], effort: Effort
    ) -> None:
        self._lattice = lattice
        self._atoms = atoms
        self._effort = effort
        self._budget = Budget(effort.seconds, effort.gigabytes)
        self._referee = Referee(lattice, self._budget)
        self.second_run = SecondRun(lattice, self._budget)
        self._verdicts: dict[Topic, Verdict] = {}
        self._orders: set[Order] = set()
        for finding in known:
            match finding:
                case OnTopic(topic, Verdict() as verdict):
                    self._verdicts[topic] = verdict
                    self._orders.update(verdict.witnesses)
                case Listing():
                    self._orders.update(finding.orders)

    def judgements(self, finding: Finding) -> Iterator[Judgement]:
        """Judge each claim that a finding makes. An unfinished attempt makes none."""
        match finding:
            case Betti():
                yield self.judge(Claim.BETTI, partial(self._betti, finding))
            case Listing():
                yield self.judge(Claim.MATCHING, partial(self._matching, finding))
            case OnTopic(topic, Verdict() as verdict):
                claim = Claim.YES if verdict.holds else Claim.NO
                found = self.judge(claim, partial(self._verdict, topic, verdict))
                if claim == Claim.NO and found.status in (Status.NEEDS_DEEP, Status.OUT_OF_BUDGET):
                    flaws = self.good_known_order(topic)
                    found = Judgement(claim, Status.WRONG, flaws) if flaws else found
                yield found
            case OnTopic(topic, OrderDiagram() as diagram):
                yield (found := self.judge(Claim.DIAGRAM, partial(self._diagram, topic, diagram)))
                if not found.flaws:
                    yield self.judge(Claim.COUNT, partial(self._count, topic, diagram))
            case Distribution():
                yield self.judge(Claim.DISTRIBUTION, partial(self._distribution, finding))

    def judge(self, claim: Claim, check: Check) -> Judgement:
        """Ask the referee, and only if it cannot answer, the code that made the result."""
        judges: list[tuple[Facts, Budget, Status]] = [
            (self.second_run, self._budget, Status.SAME_CODE)
        ]
        if self._effort.asks_referee:
            self._referee.budget = self._budget.part(self._budget.left * _REFEREE_SHARE)
            judges.insert(0, (self._referee, self._referee.budget, Status.INDEPENDENT))
        flaws: list[Flaw] = []
        for facts, budget, confirmed in judges:
            try:
                # Flaws that come before an exception are kept.
                watched(partial(_gather, flaws, check, facts), budget, self._lattice.size)
                status = confirmed
            except _NeedsDeepError:
                status = Status.NEEDS_DEEP
            except EXHAUSTION:
                status = Status.OUT_OF_BUDGET
            if flaws or status != Status.OUT_OF_BUDGET:
                break
        return Judgement(claim, Status.WRONG if flaws else status, flaws)

    def good_known_order(self, topic: Topic) -> list[Flaw]:
        """Try each known order against a "no". A stronger property's witness is among them."""
        name, p = topic

        def check(facts: Facts) -> Iterator[Flaw]:
            for order in sorted(self._orders) if (count := PROPERTIES[name].witness_orders) else ():
                if facts.objection(name, p, [order] * count, ()) is None:
                    yield Flaw(f"the stored order {self._chain(order)} shows that it holds")
                    return

        return self.judge(Claim.NO, check).flaws

    def _chain(self, order: Order) -> str:
        return chain(self._atoms[g] for g in order)

    def _is_lcm(self, cell: Cell) -> bool:
        return bool(cell) and divisors(self._lattice, cell) == cell

    def _betti(self, betti: Betti, facts: Facts) -> Iterator[Flaw]:
        said, true = betti.homology.items(), facts.homology().items()
        return differences(
            "betti_number",
            {(lcm, s.degree, s.torsion): s.copies for lcm, group in said for s in group},
            {(lcm, *kind): copies for lcm, group in true for kind, copies in group.items()},
        )

    def _matching(self, listing: Listing, facts: Facts) -> Iterator[Flaw]:
        edges, cells = listing.edges, listing.critical
        true = facts.matching(
            listing.kind,
            listing.orders,
            -1 if edges is None else max(MOST_STORED_EDGES, len(edges)),
            -1 if cells is None else max(MOST_STORED_CRITICAL_CELLS, len(cells)),
        )
        if listing.keeps_every_edge != true.keeps_every_edge:
            yield Flaw(f"keeps_every_edge should be {true.keeps_every_edge:d}")
        if (edges is None, cells is None) != (true.edges is None, true.critical is None):
            yield Flaw("it has more edges or critical cells than are stored")
        fates = {edge.upper: (edge.bridge, kept) for edge, kept in (edges or {}).items()}
        yield from differences("rank", dict(enumerate(listing.ranks)), dict(enumerate(true.ranks)))
        yield from differences(
            "critical_cell", dict.fromkeys(cells or ()), dict.fromkeys(true.critical or ())
        )
        yield from differences("edge", fates, true.edges or {})

    def _verdict(self, topic: Topic, verdict: Verdict, facts: Facts) -> Iterator[Flaw]:
        check = self._yes if verdict.holds else self._no
        if problem := self._malformed(topic, verdict) or check(topic, verdict, facts):
            yield Flaw(problem)

    def _malformed(self, topic: Topic, verdict: Verdict) -> str | None:
        if not is_topic(*topic):
            return f"there is no such property in characteristic {topic.characteristic}"
        property = PROPERTIES[topic.property]
        if verdict.second_witness and not verdict.witness:
            return "it has a second witness, but no first"
        for order in verdict.lcm_orders:
            lcm = cell_of(g for g in order if g < self._lattice.size)
            if not self._is_lcm(lcm) or members(lcm) != sorted(order):
                return f"{list(order)} is not an order on the divisors of an lcm"
        if verdict.failing not in (None, self._lattice.top):
            if not self._is_lcm(verdict.failing or 0):
                return "its failing sub-ideal is not the set of divisors of an lcm"
            if not property.passes_to_sub_ideals:
                return "a failing sub-ideal proves nothing for this property"
        return property.flaw(verdict)

    def _yes(self, topic: Topic, verdict: Verdict, facts: Facts) -> str | None:
        objection = facts.objection(*topic, verdict.witnesses, verdict.lcm_orders)
        if objection == NO_PROOF and verdict.witnesses:
            witness = " and ".join(map(self._chain, verdict.witnesses))
            return f"its witness {witness} does not have the property"
        return objection

    def _no(self, topic: Topic, verdict: Verdict, facts: Facts) -> str | None:
        property, failing = PROPERTIES[topic.property], verdict.failing or self._lattice.top
        if property.needs_search and failing.bit_count() > self._effort.most_searched:
            raise _NeedsDeepError
        if _holds(topic, facts.about(failing)):
            whole = failing == self._lattice.top
            return "it holds" if whole else f"it holds for the sub-ideal {self._ideal(failing)}"
        if verdict.failing == self._lattice.top:
            # This makes it an obstruction. Each proper sub-ideal misses some support.
            for rest in filter(None, (failing ^ support for support in self._lattice.supports)):
                if not _holds(topic, facts.about(rest)):
                    return f"it is said to be minimal, but fails already on {self._ideal(rest)}"
        return None

    def _ideal(self, cell: Cell) -> str:
        return f"({', '.join(self._atoms[g] for g in members(cell))})"

    def _diagram(self, topic: Topic, stored: OrderDiagram, facts: Facts) -> Iterator[Flaw]:
        nodes = enumerate(stored.nodes)
        arcs = {i: {g: node.arcs.get(g) for g in members(node.relevant)} for i, node in nodes if i}
        diagram = Diagram(stored.size, stored.root, arcs)
        if topic.property not in ORDER_PROPERTIES or not is_topic(*topic):
            yield Flaw(f"no such property of orders in characteristic {topic.characteristic}")
        elif topic not in self._verdicts or not self._verdicts[topic].holds:
            yield Flaw('it has good orders, but no verdict "yes"')
        elif problem := next(diagram.flaws(), None):
            yield Flaw(problem)
        elif diagram.count() != stored.count:
            yield Flaw(f"the count is {stored.count}, but its diagram has {diagram.count()}")
        else:
            yield from self._misjudged_order(topic, diagram, facts)

    def _misjudged_order(self, topic: Topic, diagram: Diagram, facts: Facts) -> Iterator[Flaw]:
        orders: Any
        if diagram.size <= min(self._effort.most_counted, _MOST_FOR_WHOLE_DIAGRAM):
            orders = every_order(diagram.size)
            claimed = diagram.accepts(orders)
        else:
            source = random.Random(0)
            orders, claimed = [diagram.walk(source) for _ in range(_SAMPLE)], [True] * _SAMPLE
        if (good := facts.are_good(*topic, orders)) != claimed:
            place = next(i for i, each in enumerate(good) if each != claimed[i])
            what = "leaves out the good" if good[place] else "holds the bad"
            yield Flaw(f"it {what} order {self._chain(orders[place])}")

    def _count(self, topic: Topic, diagram: OrderDiagram, facts: Facts) -> Iterator[Flaw]:
        if self._lattice.size > self._effort.most_counted:
            raise _NeedsDeepError
        if (true := facts.count(*topic)) != diagram.count:
            yield Flaw(f"the count is {diagram.count}, but {true} orders have the property")

    def _distribution(self, distribution: Distribution, facts: Facts) -> Iterator[Flaw]:
        shares, n = distribution.shares, self._lattice.size
        if (total := sum(share.orders for share in shares.values())) != factorial(n):
            yield Flaw(f"the shares sum to {total}, not to {n}!")
        for ranks, (_, example) in shares.items():
            if (true := facts.matching(BARILE_MACCHIA.name, [example], -1, -1).ranks) != ranks:
                yield Flaw(f"has an example with the ranks {spaced(true)}", "rank_share", ranks)
        if n > self._effort.most_counted:
            raise _NeedsDeepError
        counts = {ranks: share.orders for ranks, share in shares.items()}
        yield from differences("rank_share", counts, facts.distribution())
