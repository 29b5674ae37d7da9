"""The referee's own answers about a lattice."""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache, cached_property
from itertools import permutations
from math import factorial

import numpy as np

from morsedb.algebra.bits import Cell, Order
from morsedb.algebra.lattice import Lattice
from morsedb.budget import Budget
from morsedb.errors import TooLargeError
from morsedb.referee import homology
from morsedb.referee.facts import MatchingFacts
from morsedb.referee.matchings import Matchings, barile_macchia, lyubeznik, pruned
from morsedb.referee.search import BridgeGame, Game, LyubeznikGame, PlainSearch
from morsedb.referee.taylor import MOST_GENERATORS, Array, Taylor, sub_ideal

MOST_FOR_EVERY_ORDER = 6
"""Up to this many generators, each order is tried, and no search is needed."""

_MOST_FOR_DISTRIBUTION = 9
_CELLS_AT_ONCE = 2**20
_KIND_OF = {
    "bridge-friendly": "barile-macchia",
    "bridge-minimal": "barile-macchia",
    "lyubeznik-minimal": "lyubeznik",
}


@cache
def every_order(size: int) -> Array:
    return np.array(list(permutations(range(size))), dtype=np.int32)


def _unknown(name: str) -> TooLargeError:
    """A new property or kind of matching is beyond the referee until it is defined here."""
    return TooLargeError(f"the referee has no definition of {name}")


class Referee:
    """The `Facts`, from the definitions.

    >>> square = Referee(Lattice(4, (0b0011, 0b0110, 0b1001, 0b1100)), Budget())
    >>> square.holds("bridge-friendly", 0), square.count("bridge-minimal", 0)
    (False, 24)
    """

    def __init__(self, lattice: Lattice, budget: Budget) -> None:
        self.lattice = lattice
        self.budget = budget
        self._built: dict[tuple[str, bytes], Matchings] = {}
        self._totals: dict[int, int] = {}
        self._tops: dict[int, bool] = {}

    def about(self, generators: Cell) -> "Referee":
        if generators.bit_count() == self.lattice.size:
            return self
        return Referee(sub_ideal(self.lattice, generators), self.budget)

    @cached_property
    def _taylor(self) -> Taylor:
        return Taylor(self.lattice)

    @cached_property
    def _homology(self) -> dict[Cell, homology.Group]:
        if self.lattice.size > MOST_GENERATORS:
            return homology.from_lcms(self.lattice, self.budget)
        return homology.from_taylor(self.lattice, self._taylor, self.budget)

    def homology(self) -> dict[Cell, homology.Group]:
        return self._homology

    def _betti_at(self, lcm: Cell, p: int) -> dict[int, int]:
        return homology.betti_at(self._homology.get(lcm, {}), p)

    def _betti_sum(self, lcm: Cell, p: int) -> int:
        return sum(self._betti_at(lcm, p).values())

    def _betti_total(self, p: int) -> int:
        if p not in self._totals:
            self._totals[p] = sum(self._betti_sum(lcm, p) for lcm in self._homology)
        return self._totals[p]

    def _build(self, kind: str, orders: Array) -> Matchings:
        self.budget.check()
        match kind:
            case "barile-macchia":
                return barile_macchia(self._taylor, orders)
            case "lyubeznik":
                return lyubeznik(self._taylor, orders)
            case "pruned":
                return pruned(self._taylor, orders)
            case "trimmed":
                within = lyubeznik(self._taylor, orders[:1]).critical
                return barile_macchia(self._taylor, orders[1:], within)
        raise _unknown(kind)

    def _matchings(self, kind: str, orders: Array) -> Matchings:
        """Several checks ask about the same orders."""
        key = kind, orders.tobytes()
        if key not in self._built:
            if len(self._built) * len(self._taylor.cells) > 8 * _CELLS_AT_ONCE:
                self._built.clear()
            self._built[key] = self._build(kind, orders)
        return self._built[key]

    def _batches(self, orders: Array) -> Iterator[Array]:
        step = max(1, _CELLS_AT_ONCE >> self.lattice.size)
        return (orders[start : start + step] for start in range(0, len(orders), step))

    def matching(
        self, kind: str, orders: Sequence[Order], most_edges: int, most_critical: int
    ) -> MatchingFacts:
        found = self._matchings(kind, np.array(orders, dtype=np.int32))
        uppers, critical = np.flatnonzero(found.possible), np.flatnonzero(found.critical)
        kept = found.kept[0, uppers]
        ranks = np.bincount(self._taylor.sizes[critical], minlength=self.lattice.size + 1)
        edges = None
        if len(uppers) <= most_edges:
            bridges = [orders[-1][place] for place in found.place[0, uppers].tolist()]
            fates = zip(bridges, kept.tolist(), strict=True)
            edges = dict(zip(uppers.tolist(), fates, strict=True))
        cells = set(critical.tolist()) if len(critical) <= most_critical else None
        return MatchingFacts(tuple(ranks.tolist()), bool(kept.all()), edges, cells)

    def excess(self, order: Order, p: int) -> set[Cell]:
        critical = self._matchings("barile-macchia", np.array([order], dtype=np.int32)).critical[0]
        if critical.sum() == self._betti_total(p):
            return set()
        counts = Counter(self._taylor.lcm[critical].tolist())
        return {lcm for lcm, count in counts.items() if count > self._betti_sum(lcm, p)}

    def are_good(self, property: str, p: int, orders: Sequence[Order] | Array) -> list[bool]:
        if property not in _KIND_OF:
            raise _unknown(property)
        good = []
        for batch in self._batches(np.asarray(orders, dtype=np.int32)):
            found = self._matchings(_KIND_OF[property], batch)
            if property == "bridge-friendly":
                good += (found.possible == found.kept).all(axis=1).tolist()
            else:
                good += (found.critical.sum(axis=1) == self._betti_total(p)).tolist()
        return good

    def holds(self, property: str, p: int) -> bool:
        if property == "scarf":
            return int((np.bincount(self._taylor.lcm) == 1).sum()) == self._betti_total(p)
        if property == "generalized-minimal":
            lcms = self.excess(tuple(range(self.lattice.size)), p)
            return all(self.about(lcm)._top_can_be_minimal(p) for lcm in sorted(lcms, reverse=True))
        if self.lattice.size <= MOST_FOR_EVERY_ORDER:
            return self.count(property, p) > 0
        # One lcm is quicker to search than all at once, and may be enough to refute.
        if property == "bridge-minimal" and not self._top_can_be_minimal(p):
            return False
        return PlainSearch(self.lattice, self._game(property, p), self.budget).any_good()

    def count(self, property: str, p: int) -> int:
        n = self.lattice.size
        if n <= MOST_FOR_EVERY_ORDER:
            return sum(self.are_good(property, p, every_order(n)))
        search = PlainSearch(self.lattice, self._game(property, p), self.budget)
        return int(search.share_good() * factorial(n))

    def distribution(self) -> dict[tuple[int, ...], int]:
        if self.lattice.size > _MOST_FOR_DISTRIBUTION:
            raise TooLargeError("there are too many orders to try each")
        found: Counter[tuple[int, ...]] = Counter()
        for batch in self._batches(every_order(self.lattice.size)):
            critical = self._build("barile-macchia", batch).critical
            ranks = (critical[:, layer].sum(axis=1).tolist() for layer in self._taylor.layers)
            found.update(zip(*ranks, strict=True))
        return found

    def _top_can_be_minimal(self, p: int) -> bool:
        if p not in self._tops:
            cells, lcm = self._taylor.cells, self._taylor.lcm
            game = self._minimality(cells[lcm == cells[-1]], p)
            self._tops[p] = PlainSearch(self.lattice, game, self.budget).any_good()
        return self._tops[p]

    def _game(self, property: str, p: int) -> Game:
        taylor = self._taylor
        match property:
            case "bridge-friendly":
                # A critical cell with a bridge is the upper end of a discarded edge.
                has_bridge = (taylor.bridges != 0).astype(np.int8)
                return BridgeGame(taylor, taylor.cells, has_bridge, np.array([1 << taylor.n, 0]))
            case "bridge-minimal":
                return self._minimality(taylor.cells, p)
            case "lyubeznik-minimal":
                return LyubeznikGame(taylor)
        raise _unknown(property)

    def _minimality(self, cells: Array, p: int) -> Game:
        """Each lcm and degree may have as many critical cells as its Betti number."""
        taylor = self._taylor
        places = taylor.lcm[cells] * (taylor.n + 1) + taylor.sizes[cells]
        distinct, numbers = np.unique(places, return_inverse=True)
        pairs = (divmod(place, taylor.n + 1) for place in distinct.tolist())
        room = np.array([self._betti_at(lcm, p).get(size, 0) for lcm, size in pairs])
        classes = np.zeros_like(taylor.cells)
        classes[cells] = numbers
        return BridgeGame(taylor, cells, classes, room)
