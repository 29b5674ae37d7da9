"""The lattices on 6 atoms, which are too many to list and so are reached from landmarks.

A lattice is a family of sets of atoms, closed under intersection, that holds the empty set, the
atoms and the whole. ``data/landmarks.py`` walks them all, and notes every so many in
``landmarks.txt``; any other is a short walk from one of those.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from functools import cache, lru_cache
from importlib.resources import files
from itertools import islice
from typing import NamedTuple

from morsedb.families.orderly import Word, orderly, sets_by_size

ATOMS = 6


class Landmark(NamedTuple):
    place: int
    """Its number, less one."""
    lattice: Word


def least_lattice(atoms: int) -> Word:
    return sum(1 << s for s in {0, *sets_by_size(atoms, range(1, 2)), (1 << atoms) - 1})


def optional_sets(atoms: int) -> tuple[int, ...]:
    return sets_by_size(atoms, range(2, atoms))


def lattices_from(atoms: int, start: Word) -> Iterator[Word]:
    """One lattice from each isomorphism class, from ``start`` on.

    >>> [len(list(lattices_from(atoms, least_lattice(atoms)))) for atoms in range(1, 5)]
    [1, 1, 4, 50]
    """
    return orderly(atoms, optional_sets(atoms), _meeting_inside, least_lattice(atoms), start)


def _meeting_inside(family: Word, last: int, later: Sequence[int]) -> list[int]:
    return [s for s in later if family >> (s & last) & 1]


@cache
def landmarks() -> list[Landmark]:
    """From the first lattice on 6 atoms to the last."""
    lines = files(__package__).joinpath("landmarks.txt").read_text("ascii").splitlines()
    pairs = (line.split() for line in lines if not line.startswith("#"))
    return [Landmark(int(number) - 1, int(word, 16)) for number, word in pairs]


def landmark_before(place: int) -> int:
    """The index of the last landmark that is not past a place."""
    return bisect_right(landmarks(), place, key=lambda landmark: landmark.place) - 1


def lattice_at(place: int) -> Word:
    landmark = landmarks()[landmark_before(place)]
    passed, walk = _walk_from(landmark)
    steps = place - landmark.place
    try:
        passed.extend(islice(walk, max(0, steps + 1 - len(passed))))
    except BaseException:
        _walk_from.cache_clear()  # Ctrl-C ends a generator for good.
        raise
    return passed[steps]


@lru_cache(maxsize=1)
def _walk_from(landmark: Landmark) -> tuple[list[Word], Iterator[Word]]:
    """The lattices passed so far, and the walk, so that a range need not start over."""
    return [], lattices_from(ATOMS, landmark.lattice)
