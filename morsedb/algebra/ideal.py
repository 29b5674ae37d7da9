"""Monomial ideals in the user's own variables."""

from dataclasses import dataclass
from functools import cached_property
from typing import TypeAlias

from morsedb.algebra.bits import Cell, Order, members

Monomial: TypeAlias = tuple[int, ...]
"""One exponent per variable."""


@dataclass(frozen=True)
class Ideal:
    """A monomial ideal, by its minimal generators in the order they were given.

    >>> ideal = Ideal(("x", "y", "z"), ((2, 1, 0), (0, 1, 1)))
    >>> print(ideal)
    x^2*y, y*z
    >>> ideal.text(ideal.lcm(0b11))
    'x^2*y*z'
    """

    variables: tuple[str, ...]
    generators: tuple[Monomial, ...]

    def __len__(self) -> int:
        return len(self.generators)

    def __str__(self) -> str:
        return ", ".join(self.generator_texts)

    @cached_property
    def generator_texts(self) -> tuple[str, ...]:
        return tuple(map(self.text, self.generators))

    @property
    def is_squarefree(self) -> bool:
        return all(max(generator) <= 1 for generator in self.generators)

    def reordered(self, order: Order) -> "Ideal":
        """The same ideal with its generators listed in this order."""
        return Ideal(self.variables, tuple(self.generators[g] for g in order))

    def lcm(self, cell: Cell) -> Monomial:
        """The least common multiple of a cell's generators; 1 for the empty cell."""
        one = (0,) * len(self.variables)
        return tuple(map(max, zip(one, *(self.generators[g] for g in members(cell)), strict=True)))

    def text(self, monomial: Monomial) -> str:
        """A monomial as it is written everywhere: ``x1^2*x2``, or ``1``."""
        factors = [
            variable if exponent == 1 else f"{variable}^{exponent}"
            for variable, exponent in zip(self.variables, monomial, strict=True)
            if exponent
        ]
        return "*".join(factors) or "1"
