"""The order that the reader has chosen on an ideal's page, and its matching."""

from dataclasses import dataclass
from typing import NamedTuple

from morsedb.algebra.bits import Order, cell_of
from morsedb.algebra.cells import cell_space
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.lattice import Lattice
from morsedb.api.answers import MatchingResult, Monomials, matching_result, named
from morsedb.api.functions import orders_for
from morsedb.errors import EXHAUSTION, cause_of
from morsedb.morse.kinds import BARILE_MACCHIA, Kind, kind_named
from morsedb.morse.listing import Listing
from morsedb.web.address import Address
from morsedb.web.site import Site

MOST_SHOWN = 200
"""Longer lists of edges or of critical cells are left to the command line."""


def order_text(ideal: Ideal, order: Order) -> str:
    """An order as it stands in an address."""
    return ",".join(named(ideal, order))


@dataclass(frozen=True)
class Choice:
    ideal: Ideal
    kind: Kind
    orders: tuple[Order, ...]

    @classmethod
    def at(cls, address: Address, ideal: Ideal) -> "Choice":
        kind = kind_named(address.text("kind") or BARILE_MACCHIA.name)
        orders = orders_for(kind, ideal, address.text("order"), address.text("second"))
        return cls(ideal, kind, orders)

    @property
    def chains(self) -> list[Monomials]:
        return [named(self.ideal, order) for order in self.orders]

    def swapped(self, which: int, place: int) -> str:
        """One of the orders, with the generators at this place and the next exchanged."""
        order = list(self.orders[which])
        order[place : place + 2] = order[place + 1], order[place]
        return order_text(self.ideal, tuple(order))

    def lcm(self, cell: Monomials) -> str:
        ideal = self.ideal
        return ideal.text(ideal.lcm(cell_of(map(ideal.generator_texts.index, cell))))


class Outcome(NamedTuple):
    result: MatchingResult | None
    cause: str | None = None
    """Why there is no result."""


def matching_for(site: Site, choice: Choice) -> Outcome:
    try:
        with site.budget() as budget:
            space = cell_space(Lattice.of(choice.ideal), budget)
            listing = Listing.of(choice.kind, space, choice.orders, MOST_SHOWN, MOST_SHOWN)
    except EXHAUSTION as error:
        return Outcome(None, cause_of(error))
    return Outcome(matching_result(choice.ideal, listing))
