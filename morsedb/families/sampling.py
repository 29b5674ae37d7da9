"""Random ideals and graphs that depend on their seed alone.

Only ``Random.random`` is used: it is the one method whose sequence Python promises to keep.
"""

from itertools import pairwise
from math import comb
from random import Random

from morsedb.algebra.bits import cell_of
from morsedb.algebra.ideal import Ideal, already_minimal
from morsedb.errors import InputError
from morsedb.families.graphs import Graph, numbered_variables, squarefree_ideal


def random_ideal(generators: int, variables: int, degree: int, seed: int) -> Ideal:
    """Distinct monomials of one degree, chosen uniformly. A monomial is a choice of bars."""
    places = degree + variables - 1
    choices = _distinct_subsets(generators, places, variables - 1, Random(seed))
    monomials = [tuple([b - a - 1 for a, b in pairwise((-1, *bars, places))]) for bars in choices]
    return already_minimal(numbered_variables(variables), tuple(monomials))


def random_squarefree_ideal(generators: int, variables: int, degree: int, seed: int) -> Ideal:
    """Distinct squarefree monomials of one degree, chosen uniformly."""
    supports = _distinct_subsets(generators, variables, degree, Random(seed))
    return squarefree_ideal(variables, map(cell_of, supports))


def random_connected_graph(size: int, edges: int, seed: int) -> Graph:
    """A uniform spanning tree (the first visits of a random walk), then uniform further edges."""
    if not size - 1 <= edges <= comb(size, 2):
        raise InputError(
            f"a connected graph on {size} vertices has {size - 1} to {comb(size, 2)} edges"
        )
    source = Random(seed)
    chosen: set[tuple[int, int]] = set()
    here, visited = 0, {0}
    while len(visited) < size:
        there = _below(size, source)
        if there not in visited:
            visited.add(there)
            chosen.add((min(here, there), max(here, there)))
        here = there
    while len(chosen) < edges:
        u, v = _subset(size, 2, source)
        chosen.add((u, v))
    return Graph(size, tuple(sorted(chosen)))


def _distinct_subsets(count: int, points: int, size: int, source: Random) -> list[tuple[int, ...]]:
    if count > comb(points, size):
        raise InputError(f"there are only {comb(points, size)} such monomials, not {count}")
    subsets: dict[tuple[int, ...], None] = {}
    while len(subsets) < count:
        subsets[_subset(points, size, source)] = None
    return list(subsets)


def _subset(points: int, size: int, source: Random) -> tuple[int, ...]:
    """Floyd's uniform sample, of the complement when that is smaller."""
    if 2 * size > points:
        return tuple(sorted(set(range(points)).difference(_subset(points, points - size, source))))
    chosen: set[int] = set()
    for last in range(points - size, points):
        point = int(source.random() * (last + 1))
        chosen.add(last if point in chosen else point)
    return tuple(sorted(chosen))


def _below(bound: int, source: Random) -> int:
    return int(source.random() * bound)
