"""Find one good order, or prove that there is none."""

import random
from collections.abc import Hashable, Iterator
from itertools import count
from typing import Generic

from morsedb.algebra.bits import Order, completed
from morsedb.algebra.lattice import Lattice
from morsedb.morse.search.rule import Rule, Stabilizer, State
from morsedb.morse.search.switching import KernelsRepayError, fastest

_SHORTEST_RUN = 32


class _RunOverError(Exception):
    """A run of the search has visited as many states as it may."""


class WitnessSearch(Generic[State]):
    """A depth-first search that keeps starting again, in a new random direction.

    A poor early choice then costs little, which finds witnesses fast. Dead states are remembered
    from run to run, so the runs also add up to one exhaustive search.
    """

    def __init__(
        self, lattice: Lattice, rule: Rule[State], symmetry: Stabilizer | None = None
    ) -> None:
        """Give a ``symmetry`` if the rule does not have all those of the lattice."""
        self.witness: Order | None = None
        self._size = lattice.size
        self._given = rule
        self._stabilizer = Stabilizer.of(lattice) if symmetry is None else symmetry
        self._begin()

    def _begin(self) -> None:
        self._rule = fastest(self._given)
        self._dead: set[Hashable] = set()
        self._random = random.Random(0)
        self._shuffled = False
        self._allowance = 0

    def runs(self) -> Iterator[None]:
        """Search, pausing between runs. At the end, `witness` is None only if no order is good."""
        try:
            yield from self._runs()
        except KernelsRepayError:
            self._begin()
            yield from self._runs()

    def _runs(self) -> Iterator[None]:
        for run in count(1):
            # Runs of lengths 1, 2, 1, 4, 1, 2, 1, 8, ... spend equal effort on each length.
            self._allowance = self._size + _SHORTEST_RUN * (run & -run)
            try:
                prefix = self._complete(self._rule.start, self._stabilizer)
            except _RunOverError:
                self._shuffled = True
                yield
                continue
            if prefix is not None:
                self.witness = completed(prefix, self._size)
            return

    def finish(self) -> Order | None:
        for _ in self.runs():
            pass
        return self.witness

    def _complete(self, state: State, stabilizer: Stabilizer) -> Order | None:
        self._allowance -= 1
        if self._allowance < 0:
            raise _RunOverError
        choices = self._rule.choices(state)
        if choices is None:
            return None
        if not choices.relevant:
            return ()
        candidates = [g for g, _ in stabilizer.orbits(list(choices.moves))]
        if self._shuffled:
            candidates.sort(key=lambda _: self._random.random())
        for g in candidates:
            key = self._rule.key(choices.moves[g])
            if key in self._dead:
                continue
            rest = self._complete(choices.moves[g], stabilizer.fixing(g))
            if rest is not None:
                return g, *rest
            self._dead.add(key)
        return None
