"""A homogeneous acyclic matching of Taylor cells, held as sets rather than edge by edge."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice
from typing import Generic, NamedTuple

from morsedb.algebra.betti import Betti
from morsedb.algebra.bits import Cell, members
from morsedb.algebra.cells.space import CellSpace, S


class Edge(NamedTuple):
    upper: Cell
    lower: Cell

    @property
    def bridge(self) -> int:
        return (self.upper ^ self.lower).bit_length() - 1


@dataclass(frozen=True)
class Step(Generic[S]):
    """The edges along one generator, by their upper cells.

    A *stuck* cell is the upper end of a possible edge that was discarded, and is critical.
    """

    generator: int
    matched: S
    stuck: S


@dataclass(frozen=True)
class Matching(Generic[S]):
    """A matching on the subcomplex ``cells`` of the Taylor complex, one step per generator."""

    space: CellSpace[S]
    cells: S
    steps: list[Step[S]]
    critical: S

    @cached_property
    def ranks(self) -> tuple[int, ...]:
        """The ranks of the Morse resolution, in degrees 0 to n."""
        return self.space.count_by_size(self.critical)

    @property
    def keeps_every_edge(self) -> bool:
        """For the Barile-Macchia matching, this is bridge-friendliness."""
        return all(step.stuck == self.space.empty for step in self.steps)

    @property
    def possible_edge_count(self) -> int:
        return sum(self.space.count(step.matched | step.stuck) for step in self.steps)

    def critical_cells(self) -> list[Cell]:
        """The critical cells, the empty one included, smallest first."""
        return sorted(self.space.each(self.critical), key=by_size)

    def edges(self) -> list[Edge]:
        return self._edges((step.generator, step.matched) for step in self.steps)

    def discarded_edges(self) -> list[Edge]:
        """The possible edges that are not in the matching."""
        return self._edges((step.generator, step.stuck) for step in self.steps)

    def _edges(self, uppers: Iterable[tuple[int, S]]) -> list[Edge]:
        edges = (
            Edge(cell, cell ^ 1 << g) for g, cells in uppers for cell in self.space.each(cells)
        )
        return sorted(edges, key=lambda edge: by_size(edge.upper))

    def partner(self, cell: Cell) -> Cell | None:
        """The cell matched with this one; itself if critical; None if outside the subcomplex."""
        is_critical, steps = self._memberships
        if is_critical(cell):
            return cell
        return next((cell ^ bit for bit, is_upper in steps if is_upper(cell | bit)), None)

    @cached_property
    def _memberships(
        self,
    ) -> tuple[Callable[[Cell], bool], list[tuple[int, Callable[[Cell], bool]]]]:
        steps = [(1 << step.generator, self.space.membership(step.matched)) for step in self.steps]
        return self.space.membership(self.critical), steps

    def excess(self, betti: Betti, characteristic: int) -> Iterator[tuple[Cell, S]]:
        """Each lcm with more critical cells than its Betti numbers sum to, and those cells."""
        for lcm, cells in self.space.by_lcm(self.critical):
            if self.space.count(cells) > sum(betti.at(lcm, characteristic).values()):
                yield lcm, cells

    def ranks_in_excess(
        self, betti: Betti, characteristic: int, limit: int | None = None
    ) -> dict[Cell, dict[int, int]]:
        """Count by degree the critical cells of the lcms in excess, or of some; smallest first."""
        found = islice(self.excess(betti, characteristic), limit)
        return {
            lcm: {degree: n for degree, n in enumerate(self.space.count_by_size(cells)) if n}
            for lcm, cells in sorted(found, key=lambda each: by_size(each[0]))
        }


def by_size(cell: Cell) -> tuple[int, list[int]]:
    """The sort key for cells: by size, then lexicographically."""
    return cell.bit_count(), members(cell)
