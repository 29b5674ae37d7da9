"""Recompute as much of each incoming finding as is cheap."""

import random
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import islice

from morsedb.algebra.betti import Betti, betti_numbers
from morsedb.algebra.bits import Order, members
from morsedb.algebra.lattice import Lattice
from morsedb.budget import Budget
from morsedb.errors import EXHAUSTION, TooLargeError
from morsedb.exchange.claims import betti_words
from morsedb.exchange.dossiers import Dossier
from morsedb.formats.writing.words import chain, spaced
from morsedb.morse.kinds import BARILE_MACCHIA, KINDS
from morsedb.morse.listing import Listing
from morsedb.morse.properties import ORDER_PROPERTIES, PROPERTIES, SCARF
from morsedb.morse.question import Memo, Question
from morsedb.morse.search.diagram import OrderDiagram
from morsedb.morse.search.distribution import rank_distribution
from morsedb.store.findings import Decision, Distribution, Finding, GoodOrders, as_stored

MOST_SEARCHED = 10
"""The most generators on which a "no" is searched for again."""
MOST_COUNTED = 7
"""The most generators on which all orders are gone through again."""
_SAMPLED_ORDERS = 3


class RefutedError(Exception):
    """A finding that its recomputation contradicts."""


@dataclass
class Recheck:
    """The checks on one dossier, which share a budget."""

    dossier: Dossier
    budget: Budget
    memo: Memo

    def __call__(self, finding: Finding) -> tuple[Finding, bool]:
        """The finding to store, and whether it was confirmed in full."""
        try:
            match finding:
                case Betti():
                    return finding, self._betti(finding)
                case Decision():
                    return finding, self._verdict(finding)
                case GoodOrders():
                    return finding, self._good_orders(finding)
                case Listing():
                    return self._matching(finding), True
                case Distribution():
                    return finding, self._distribution(finding)
        except EXHAUSTION:
            return finding, False
        return finding, True

    @cached_property
    def _base(self) -> Question:
        return Question(Lattice.of(self.dossier.ideal), 0, self.budget, self.memo, self._any_betti)

    @cached_property
    def _recomputed_betti(self) -> Betti | None:
        try:
            # Half of the time, so that the witnesses have the rest.
            return betti_numbers(self._base.lattice, self.budget.part(self.budget.seconds / 2))
        except EXHAUSTION:
            return None

    def _any_betti(self, lattice: Lattice, budget: Budget) -> Betti:
        if betti := self._recomputed_betti or self.dossier.betti:
            return betti
        raise TooLargeError("the Betti numbers are not known")

    def _chain(self, order: Order) -> str:
        return chain(self.dossier.ideal.generator_texts[g] for g in order)

    def _betti(self, betti: Betti) -> bool:
        if (found := self._recomputed_betti) and found != betti:
            raise RefutedError(
                f"the Betti numbers come in as {betti_words(betti)}, but are {betti_words(found)}"
            )
        return found is not None

    def _verdict(self, decision: Decision) -> bool:
        topic, verdict = decision.topic, decision.verdict
        property, question = PROPERTIES[topic.property], self._base.over(topic.characteristic)
        if verdict.witness:
            if not property.is_proved_by(verdict, question):
                raise RefutedError(
                    f"{topic} comes in as yes, but its witness {self._chain(verdict.witness)} fails"
                )
            return True
        if verdict.failing and verdict.failing != question.lattice.top:
            question = question.about(verdict.failing)
        if question.lattice.size > MOST_SEARCHED and property is not SCARF:
            return False
        if next(filter(None, property.attempts(question))).holds != verdict.holds:
            said, found = ("yes", "no") if verdict.holds else ("no", "yes")
            on = "" if question.lattice == self._base.lattice else " on its failing sub-ideal"
            raise RefutedError(f"{topic} comes in as {said}, but is {found}{on}")
        return True

    def _good_orders(self, found: GoodOrders) -> bool:
        topic, diagram = found.topic, found.diagram
        property, question = ORDER_PROPERTIES[topic.property], self._base.over(topic.characteristic)
        said = f"{topic} comes in with {diagram.count} orders"
        if diagram.size <= MOST_COUNTED:
            if not _same_orders(diagram, true := property.diagram(question)):
                raise RefutedError(f"{said}, which are not the {true.count} that it has")
            return True
        for order in islice(diagram.sample(random.Random(0)), _SAMPLED_ORDERS):
            if not property.is_witness(order, question):
                raise RefutedError(f"{said}, but {self._chain(order)} among them fails")
        return False

    def _matching(self, listing: Listing) -> Listing:
        found = as_stored(KINDS[listing.kind], self._base.space, listing.orders)
        if replace(found, edges=None, critical=None) != listing:
            said, true = (
                f"ranks {spaced(each.ranks)} and {'no' if each.keeps_every_edge else 'a'} lost edge"
                for each in (listing, found)
            )
            raise RefutedError(
                f"the {listing.kind} matching of {self._chain(listing.orders[0])} comes in with"
                f" {said}, but has {true}"
            )
        return found

    def _distribution(self, distribution: Distribution) -> bool:
        space, shares = self._base.space, distribution.shares
        for ranks, (_, example) in shares.items():
            if (found := BARILE_MACCHIA.build(space, example).ranks) != ranks:
                raise RefutedError(
                    f"{self._chain(example)} comes in with ranks {spaced(ranks)},"
                    f" but has {spaced(found)}"
                )
        if space.lattice.size > MOST_COUNTED:
            return False
        for ranks, (count, _) in rank_distribution(space).items():
            if (said := shares[ranks].orders if ranks in shares else 0) != count:
                raise RefutedError(
                    f"the ranks {spaced(ranks)} come in with {said} orders, but have {count}"
                )
        return True


def _same_orders(first: OrderDiagram, second: OrderDiagram) -> bool:
    """Walk both at once. Neither has a dead end, so they must bar the same steps."""
    if first.count != second.count:
        return False
    states = {(first.root, second.root, (1 << first.size) - 1)}
    while states:
        following = set()
        for here, there, left in states:
            for g in members(left):
                a, b = first.follow(here, g), second.follow(there, g)
                if (a is None) != (b is None):
                    return False
                if a is not None and b is not None:
                    following.add((a, b, left ^ 1 << g))
        states = following
    return True
