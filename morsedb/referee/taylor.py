"""The Taylor complex as plain tables, with one entry for each of its 2^n cells."""

from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from morsedb.algebra.bits import Cell, cell_of, members
from morsedb.algebra.lattice import Lattice
from morsedb.errors import TooLargeError

Array: TypeAlias = NDArray[Any]

MOST_GENERATORS = 22


def divisors(lattice: Lattice, cell: Cell) -> Cell:
    """The generators that divide a cell's lcm: those with no variable that the cell lacks."""
    found = (1 << lattice.size) - 1
    for support in lattice.supports:
        if not support & cell:
            found &= ~support
    return found


def sub_ideal(lattice: Lattice, generators: Cell) -> Lattice:
    """The ideal with just these generators, renumbered in order."""
    kept = members(generators)
    supports = {cell_of(i for i, g in enumerate(kept) if s >> g & 1) for s in lattice.supports}
    return Lattice(len(kept), tuple(sorted(supports - {0})))


def all_cells(size: int) -> Array:
    if size > MOST_GENERATORS:
        raise TooLargeError(f"2^{size} cells are too many to list")
    return np.arange(1 << size, dtype=np.int32)


class Taylor:
    """Each cell's size, lcm and bridges. An lcm is named by the generators that divide it.

    >>> triangle = Taylor(Lattice(3, (0b011, 0b101, 0b110)))
    >>> triangle.lcm.tolist(), triangle.bridges.tolist()
    ([0, 1, 2, 7, 4, 7, 7, 7], [0, 0, 0, 0, 0, 0, 0, 7])
    """

    def __init__(self, lattice: Lattice) -> None:
        self.n = lattice.size
        self.cells = cells = all_cells(self.n)
        self.sizes = np.bitwise_count(cells)
        self.layers = [np.flatnonzero(self.sizes == k) for k in range(self.n + 1)]
        self.lcm = np.full_like(cells, cells[-1])
        for support in lattice.supports:
            self.lcm[cells & support == 0] &= ~support
        self.bridges = np.zeros_like(cells)
        for g in range(self.n):
            self.bridges |= (self.lcm[cells ^ 1 << g] == self.lcm) * (cells & 1 << g)
