"""Sets of generators as integers: bit g says whether generator g belongs."""

from collections.abc import Iterable, Sequence
from itertools import compress, count
from typing import TypeAlias

Cell: TypeAlias = int
"""A set of generators, that is, a cell of the Taylor complex."""

Order: TypeAlias = tuple[int, ...]
"""A total order: the generators' indices, from smallest to largest."""

_ONE_WORD = 2**64
_AS_FLAGS = bytes.maketrans(b"01", b"\0\1")


def members(cell: Cell) -> list[int]:
    """The generators in a cell, by increasing index.

    >>> members(0b1101)
    [0, 2, 3]
    """
    if cell > _ONE_WORD and cell.bit_count() > cell.bit_length() // 8:
        return list(compress(count(), flags(cell)))
    found = []
    while cell:
        lowest = cell & -cell
        found.append(lowest.bit_length() - 1)
        cell ^= lowest
    return found


def flags(cell: Cell) -> bytes:
    """A byte for each generator up to the cell's last: 1 if it belongs, and 0 if not."""
    return f"{cell:b}"[::-1].encode().translate(_AS_FLAGS)


def cell_of(generators: Iterable[int]) -> Cell:
    """The cell that holds these generators."""
    cell = 0
    for g in generators:
        cell |= 1 << g
    return cell


def relabel(cell: Cell, image: Sequence[int]) -> Cell:
    """The cell with each generator g replaced by ``image[g]``."""
    return cell_of(image[g] for g in members(cell))


def reorder(order: Sequence[int], image: Sequence[int]) -> Order:
    """The order with each generator g replaced by ``image[g]``."""
    return tuple(image[g] for g in order)


def inverse(permutation: Sequence[int]) -> tuple[int, ...]:
    """The inverse permutation; for an order, each generator's position in it."""
    return tuple(sorted(range(len(permutation)), key=permutation.__getitem__))


def completed(prefix: Sequence[int], size: int) -> Order:
    """The order that starts with these generators and takes the rest by index."""
    return (*prefix, *sorted(set(range(size)).difference(prefix)))


def transpose(sets: Sequence[int], size: int) -> list[int]:
    """For each of ``size`` points, the indices of the sets that hold it."""
    holders = [0] * size
    for index, points in enumerate(sets):
        for point in members(points):
            holders[point] |= 1 << index
    return holders
