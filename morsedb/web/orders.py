"""All the orders of an ideal: the good ones by the page, and the ranks that they give."""

from contextlib import suppress
from typing import NamedTuple

from sqlalchemy import Connection

from morsedb.algebra.cells import cell_space
from morsedb.api.answers import Monomials, named
from morsedb.errors import EXHAUSTION
from morsedb.morse.properties import ORDER_PROPERTIES, order_property_named
from morsedb.morse.search.distribution import Ranks, rank_distribution
from morsedb.store import loading
from morsedb.store.lookup import StoredIdeal
from morsedb.store.profile import Profile, Standing, good_orders
from morsedb.web.address import Address, Paging
from morsedb.web.site import Site

_ORDERS_A_PAGE = 10
# Past this, tallying all orders takes long enough to be felt on every visit.
_MOST_GENERATORS_TO_TALLY = 8


class GoodOrdersPage(NamedTuple):
    standing: Standing
    paging: Paging | None
    """None if the good orders are not known."""
    orders: list[Monomials]


class RankShare(NamedTuple):
    ranks: Ranks
    orders: int
    example: Monomials


def good_orders_page(connection: Connection, profile: Profile, address: Address) -> GoodOrdersPage:
    """The orders with the property asked for, or else with the first that has some to list."""
    standings = {each.property.name: each for each in profile.standings}
    default = max(
        ORDER_PROPERTIES,
        key=lambda name: (bool(standings[name].orders), standings[name].orders is None),
    )
    property = order_property_named(address.text("orders") or default)
    standing, stored = standings[property.name], profile.stored
    diagram = good_orders(connection, stored, property, profile.characteristic)
    if diagram is None:
        return GoodOrdersPage(standing, None, [])
    paging = Paging.of(address, diagram.count, _ORDERS_A_PAGE)
    orders = [named(stored.ideal, diagram.at(place)) for place in paging.places]
    return GoodOrdersPage(standing, paging, orders)


def rank_shares(site: Site, stored: StoredIdeal) -> list[RankShare]:
    """The stored distribution of ranks, or a new one if that is quick; empty if it is unknown."""
    with site.catalog.reading() as connection:
        found = loading.distribution(connection, stored.lattice_id)
    shares = found.shares if found else {}
    if not shares and len(stored.ideal) <= _MOST_GENERATORS_TO_TALLY:
        with suppress(*EXHAUSTION), site.budget() as budget:
            shares = rank_distribution(cell_space(stored.lattice, budget))
    return [RankShare(ranks, n, named(stored.by_atom, o)) for ranks, (n, o) in shares.items()]
