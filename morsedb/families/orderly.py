"""Families of sets, one from each class under relabelling, by Read's orderly method.

List the sets by size, and then as numbers. Of two families, the *greater* holds the first set on
which they differ. The greatest of a class stays the greatest of its own when its last set is
removed, so these grow from one another a set at a time, and none need be remembered (Read, *Every
one a winner*, 1978). Members are numbered in the order of this walk, which must never change.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import permutations
from typing import NamedTuple, TypeAlias

from morsedb.algebra.bits import members

Word: TypeAlias = int
"""A family of sets: bit s says whether the set s belongs."""

Fit: TypeAlias = Callable[[Word, int, Sequence[int]], list[int]]
"""Which of some later sets may still join a family, now that a set has joined it."""


def sets_by_size(points: int, sizes: range) -> tuple[int, ...]:
    return tuple(s for size in sizes for s in range(1 << points) if s.bit_count() == size)


@cache
def relabelled_weights(points: int, sets: tuple[int, ...]) -> list[list[int]]:
    """For each relabelling, the identity first, the weight of each set's image.

    A set weighs more than all later ones together, so the greater family is the heavier.
    """
    weight = {s: 1 << place for place, s in enumerate(reversed(sets))}
    tables = []
    for image in permutations(range(points)):
        moved = [0]
        for point in image:
            moved += [s | 1 << point for s in moved]
        tables.append([weight.get(s, 0) for s in moved])
    return tables


class _Node(NamedTuple):
    family: Word
    size: int
    """Of the last set added."""
    rivals: list[tuple[list[int], int]]
    """The relabellings that keep the smaller sets, each with the weight of the family's image."""
    later: list[int]
    """The sets yet to be tried, the next one last."""


def orderly(
    points: int, sets: tuple[int, ...], fit: Fit, base: Word = 0, start: Word = 0
) -> Iterator[Word]:
    """Each family made of ``base`` and some of ``sets``, from ``start`` on.

    >>> pairs = sets_by_size(4, range(2, 3))
    >>> len(list(orderly(4, pairs, lambda family, last, later: list(later))))  # graphs
    11
    """
    everyone = [(weights, 0) for weights in relabelled_weights(points, sets)]
    path = [_Node(base, 0, everyone, list(reversed(sets)))]
    for s in sorted(members(start & ~base), key=sets.index):
        del path[-1].later[path[-1].later.index(s) :]
        path += _grown(path[-1], s, fit)
    yield path[-1].family
    while path:
        node = path[-1]
        if not node.later:
            path.pop()
        elif grown := _grown(node, node.later.pop(), fit):
            path += grown
            yield grown[0].family


def _grown(node: _Node, s: int, fit: Fit) -> list[_Node]:
    """The family with one more set, unless a relabelling makes that greater."""
    rivals, size = node.rivals, s.bit_count()
    if len(rivals) > 1:
        identity, weight = rivals[0]
        if size > node.size:
            rivals = [rival for rival in rivals if rival[1] == weight]
        weight |= identity[s]
        for weights, image in rivals:
            if image | weights[s] > weight:
                return []
        rivals = [(weights, image | weights[s]) for weights, image in rivals]
    family = node.family | 1 << s
    return [_Node(family, size, rivals, fit(family, s, node.later))]
