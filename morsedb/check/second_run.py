"""The search's own answers, made afresh, for what is beyond the referee."""

from collections.abc import Sequence

from morsedb.algebra.bits import Cell, Order
from morsedb.algebra.lattice import Lattice
from morsedb.budget import Budget
from morsedb.morse.decide import decide
from morsedb.morse.kinds import BARILE_MACCHIA, KINDS
from morsedb.morse.listing import Listing
from morsedb.morse.properties import ORDER_PROPERTIES, PROPERTIES
from morsedb.morse.question import Question
from morsedb.morse.search.distribution import rank_distribution
from morsedb.referee.facts import MatchingFacts
from morsedb.referee.homology import Group


class SecondRun:
    """These `Facts` expose a damaged row, but not a mistake in the search itself."""

    def __init__(self, lattice: Lattice, budget: Budget) -> None:
        self.lattice = lattice
        self._question = Question(lattice, budget=budget)

    def about(self, generators: Cell) -> "SecondRun":
        if generators == self.lattice.top:
            return self
        return SecondRun(self.lattice.restrict(generators), self._question.budget)

    def homology(self) -> dict[Cell, Group]:
        groups = self._question.betti.homology.items()
        return {lcm: {(s.degree, s.torsion): s.copies for s in group} for lcm, group in groups}

    def matching(
        self, kind: str, orders: Sequence[Order], most_edges: int, most_critical: int
    ) -> MatchingFacts:
        found = Listing.of(KINDS[kind], self._question.space, orders, most_edges, most_critical)
        edges = {edge.upper: (edge.bridge, kept) for edge, kept in (found.edges or {}).items()}
        return MatchingFacts(
            found.ranks,
            found.keeps_every_edge,
            None if found.edges is None else edges,
            None if found.critical is None else set(found.critical),
        )

    def excess(self, order: Order, p: int) -> set[Cell]:
        question = self._question
        matching = BARILE_MACCHIA.build(question.space, order)
        # This needs no Betti numbers, which a large ideal may lack.
        if matching.keeps_every_edge:
            return set()
        return {lcm for lcm, _ in matching.excess(question.betti, p)}

    def are_good(self, property: str, p: int, orders: Sequence[Order]) -> list[bool]:
        question = self._question.over(p)
        return [ORDER_PROPERTIES[property].is_witness(order, question) for order in orders]

    def holds(self, property: str, p: int) -> bool:
        return decide(PROPERTIES[property], self._question.over(p)).holds

    def count(self, property: str, p: int) -> int:
        return ORDER_PROPERTIES[property].diagram(self._question.over(p)).count

    def distribution(self) -> dict[tuple[int, ...], int]:
        shares = rank_distribution(self._question.space)
        return {ranks: share.orders for ranks, share in shares.items()}
