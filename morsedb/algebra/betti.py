"""Multigraded Betti numbers of R/I, in every characteristic at once."""

from collections import Counter
from dataclasses import dataclass
from functools import cached_property

from morsedb.algebra.bits import Cell
from morsedb.algebra.homology import Homology, Summand, cover_homology, dimensions, tensor
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.lattice import Lattice
from morsedb.budget import Budget


@dataclass(frozen=True)
class Betti:
    """The integer homology at each lcm where it is not zero.

    >>> triangle = Ideal(("x", "y", "z"), ((1, 1, 0), (0, 1, 1), (1, 0, 1)))
    >>> betti = betti_numbers(Lattice.of(triangle), Budget())
    >>> betti.totals(0), betti.graded(triangle, 0)
    ((1, 3, 2), {(0, 0): 1, (1, 2): 3, (2, 3): 2})
    """

    homology: dict[Cell, Homology]

    @cached_property
    def torsion(self) -> set[int]:
        return {summand.torsion for group in self.homology.values() for summand in group} - {0}

    @property
    def characteristics(self) -> list[int]:
        """Zero, and each prime in which the Betti numbers differ from those in characteristic 0."""
        primes = {next(p for p in range(2, order + 1) if order % p == 0) for order in self.torsion}
        return [0, *sorted(primes)]

    def at(self, lcm: Cell, characteristic: int) -> dict[int, int]:
        """The nonzero Betti numbers at one lcm, by homological degree."""
        return dimensions(self.homology.get(lcm, ()), characteristic)

    def totals(self, characteristic: int) -> tuple[int, ...]:
        summands = (summand for group in self.homology.values() for summand in group)
        found = dimensions(summands, characteristic)
        return tuple(found[i] for i in range(len(found)))

    def graded(self, ideal: Ideal, characteristic: int) -> dict[tuple[int, int], int]:
        """The Betti numbers by homological degree and total degree."""
        found: Counter[tuple[int, int]] = Counter()
        for lcm in self.homology:
            degree = sum(ideal.lcm(lcm))
            for i, count in self.at(lcm, characteristic).items():
                found[i, degree] += count
        return dict(sorted(found.items()))


def betti_numbers(lattice: Lattice, budget: Budget) -> Betti:
    """The homology of each lcm; a product of coprime parts takes it from those parts."""
    homology: dict[Cell, Homology] = {0: (Summand(0, 0, 1),)}
    for lcm in lattice.lcms(budget)[1:]:
        budget.check()
        part = _component(lattice, lcm)
        if part == lcm:
            supports = (support & lcm for support in lattice.supports if support & lcm)
            group = cover_homology(lcm, supports, budget)
        else:
            group = tensor(homology.get(part, ()), homology.get(lcm ^ part, ()))
        if group:
            homology[lcm] = group
    return Betti(homology)


def _component(lattice: Lattice, generators: Cell) -> Cell:
    """The generators that shared variables link to the last one."""
    part = frontier = 1 << (generators.bit_length() - 1)
    while frontier:
        g = frontier.bit_length() - 1
        found = lattice.neighbours[g] & generators & ~part
        part |= found
        frontier ^= found | 1 << g
    return part
