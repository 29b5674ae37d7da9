"""A digest that isomorphic lcm lattices share, and other lattices rarely do."""

from collections.abc import Iterator, Sequence
from functools import lru_cache, reduce
from hashlib import blake2b
from operator import or_

from morsedb.algebra.bits import members
from morsedb.algebra.lattice import Lattice

# Catalogs store fingerprints: to change anything in this file, raise this and migrate them.
VERSION = 2

_MOST_INCIDENCES = 50_000
_FEWEST_GENERATORS_TO_WALK = 10
_RADII = 3


@lru_cache(maxsize=4096)
def fingerprint(lattice: Lattice) -> str:
    """Record two rounds of colour refinement between generators and supports.

    Refinement cannot tell regular graphs apart. Where it leaves many generators alike, it starts
    again from the sizes of the balls around each support, which short cycles make smaller.
    """
    sizes = [support.bit_count() for support in lattice.supports]
    if sum(sizes) > _MOST_INCIDENCES:
        return _digest(sorted(sizes))
    incidence = _Incidence(lattice)
    history = incidence.refine(sizes)
    generator_colours = len(set(history[-2]))
    if lattice.size >= max(_FEWEST_GENERATORS_TO_WALK, 2 * generator_colours):
        colours, growth = _recolour(list(zip(sizes, *incidence.ball_sizes(), strict=True)))
        history += [growth, *incidence.refine(colours)]
    return _digest(history)


class _Incidence:
    """Which generators lie in which supports."""

    def __init__(self, lattice: Lattice) -> None:
        self._supports = lattice.supports
        self._generators_in = [members(support) for support in lattice.supports]
        self._supports_at: list[list[int]] = [[] for _ in range(lattice.size)]
        for index, generators in enumerate(self._generators_in):
            for g in generators:
                self._supports_at[g].append(index)

    def refine(self, colours: list[int]) -> list[list[tuple[int, ...]]]:
        """From colours on the supports, colour each side by the other in turn."""
        history = []
        for side in (self._supports_at, self._generators_in) * 2:
            colours, signatures = _recolour([[colours[i] for i in around] for around in side])
            history.append(signatures)
        return history

    def ball_sizes(self) -> Iterator[list[int]]:
        """For each radius, how many generators are within it of each support."""
        balls: Sequence[int] = self._supports
        for _ in range(_RADII):
            for side in (self._supports_at, self._generators_in):
                balls = [reduce(or_, [balls[i] for i in around], 0) for around in side]
            yield [ball.bit_count() for ball in balls]


def _recolour(seen: Sequence[Sequence[int]]) -> tuple[list[int], list[tuple[int, ...]]]:
    signatures = [tuple(sorted(colours)) for colours in seen]
    ranked = sorted(signatures)
    colour = {signature: rank for rank, signature in enumerate(ranked)}
    return [colour[signature] for signature in signatures], ranked


def _digest(invariant: object) -> str:
    return f"{VERSION}:{blake2b(repr(invariant).encode(), digest_size=8).hexdigest()}"
