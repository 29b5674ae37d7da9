"""The Scarf complex (Bayer, Peeva and Sturmfels, *Monomial resolutions*), and facets."""

from collections.abc import Collection

from morsedb.algebra.bits import Cell, members
from morsedb.algebra.cells.space import CellSpace, S
from morsedb.morse.matching import by_size


def scarf_cells(space: CellSpace[S]) -> S:
    """Find the cells whose lcm no other cell shares: no generator can join or leave and keep it."""
    top = space.lattice.top
    shared = (space.divisible(g, among=top ^ 1 << g) for g in range(space.lattice.size))
    return space.full ^ space.union(shared)


def facets(faces: Collection[Cell]) -> list[Cell]:
    """Find the maximal faces of a simplicial complex, smallest first.

    >>> [members(facet) for facet in facets([0b000, 0b001, 0b010, 0b100, 0b011])]
    [[2], [0, 1]]
    """
    covered = {face ^ 1 << g for face in faces for g in members(face)}
    return sorted(set(faces) - covered, key=by_size)
