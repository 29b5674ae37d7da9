"""The referee's searches for a pruned, and for a trimmed, matching with few critical cells."""

from collections.abc import Callable

import numpy as np

from morsedb.algebra.bits import members
from morsedb.referee.search import Position
from morsedb.referee.taylor import Array, Taylor


class PrunedGame:
    """A pruned matching with at most ``room[c]`` critical cells of class c."""

    def __init__(self, taylor: Taylor, classes: Array, room: Array) -> None:
        self._taylor = taylor
        self._classes = classes
        self.start = self._settle(taylor.cells, room)

    def play(self, position: Position, g: int) -> Position | None:
        cells = position.cells
        return self._settle(cells[self._partners(cells) >> g & 1 == 0], position.room)

    def _settle(self, cells: Array, room: Array) -> Position | None:
        """Charge for the cells that have no partner left."""
        partners = self._partners(cells)
        room = room - np.bincount(self._classes[cells[partners == 0]], minlength=len(room))
        if room.min() < 0:
            return None
        return Position(cells[partners != 0], int(np.bitwise_or.reduce(partners)), room)

    def _partners(self, cells: Array) -> Array:
        """For each free cell, the generators that lead to a free cell with the same lcm."""
        lcm = np.full_like(self._taylor.lcm, -1)
        lcm[cells] = self._taylor.lcm[cells]
        bits = 1 << np.arange(self._taylor.n, dtype=np.int32)
        partners: Array = (lcm[cells[:, None] ^ bits] == lcm[cells, None]) @ bits
        return partners


class FirstOrderGame:
    """An order whose Lyubeznik complex passes a test. Each complex is tested once."""

    def __init__(self, taylor: Taylor, test: Callable[[Array], bool]) -> None:
        self._lcm = taylor.lcm
        self._test = test
        self._passes: dict[bytes, bool] = {}
        self.start = Position(taylor.cells, (1 << taylor.n) - 1, taylor.cells[:0])

    def play(self, position: Position, g: int) -> Position | None:
        left = position.generators ^ 1 << g
        cells = position.cells[~self._is_paired(position.cells, g, left)]
        if any(self._is_paired(cells, h, left ^ 1 << h).any() for h in members(left)):
            return Position(cells, left, position.room)
        if (key := cells.tobytes()) not in self._passes:
            self._passes[key] = self._test(cells)
        return Position(cells, 0, position.room) if self._passes[key] else None

    def _is_paired(self, cells: Array, g: int, above: int) -> Array:
        """Whether g divides the lcm of each cell's members above it."""
        divides: Array = self._lcm[cells & above] >> g & 1 == 1
        return divides
