"""Where a matching leaves more critical cells than the Betti numbers call for."""

from collections.abc import Mapping
from typing import NamedTuple

from morsedb.algebra.betti import Betti
from morsedb.algebra.bits import Cell
from morsedb.algebra.ideal import Ideal
from morsedb.families.names import ideal_name


class Excess(NamedTuple):
    """An lcm with more critical cells than its Betti numbers sum to. Pairs are (degree, count)."""

    lcm: str
    name: str | None
    ranks: list[tuple[int, int]]
    betti: list[tuple[int, int]]


def excess_in(
    ideal: Ideal, ranks: Mapping[Cell, Mapping[int, int]], betti: Betti, characteristic: int
) -> list[Excess]:
    """Put the lcms in excess, each with its critical cells by degree, into an ideal's monomials."""
    return [
        Excess(
            ideal.text(ideal.lcm(lcm)),
            ideal_name(ideal, lcm),
            sorted(counts.items()),
            sorted(betti.at(lcm, characteristic).items()),
        )
        for lcm, counts in ranks.items()
    ]
