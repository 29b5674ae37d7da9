"""Pruned-minimality, one turn of the pruning algorithm at a time."""

from collections.abc import Hashable
from typing import Generic

from morsedb.algebra.bits import cell_of
from morsedb.algebra.cells.space import CellSpace, S
from morsedb.morse.search.bridge_rules import Progress, turns
from morsedb.morse.search.rule import Choices


class PrunedRule(Generic[S]):
    """Good orders leave no ``forbidden`` cell critical, and at most ``allowed`` of ``cells``.

    Partners are only ever lost, so a cell is critical as soon as it has no live partner.
    """

    def __init__(self, space: CellSpace[S], cells: S, forbidden: S, allowed: int) -> None:
        self.space = space
        self.forbidden = forbidden
        self.start = Progress(cells, allowed, space.lattice.top)

    def key(self, state: Progress[S]) -> Hashable:
        return self.space.key(state.live), state.spare

    def choices(self, state: Progress[S]) -> Choices[Progress[S]] | None:
        space, empty = self.space, self.space.empty
        options = turns(space, state.live, state.left)
        pairs = {g: paired for g, (paired, _) in options.items() if paired != empty}
        live = space.union(pairs.values())
        critical = state.live ^ live
        spare = (state.spare or 0) - space.count(critical)
        if spare < 0 or critical & self.forbidden != empty:
            return None
        relevant = cell_of(pairs)
        moves = {g: Progress(live ^ cells, spare, relevant ^ 1 << g) for g, cells in pairs.items()}
        return Choices(relevant, moves)
