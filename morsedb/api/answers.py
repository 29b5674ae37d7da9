"""Results in the user's monomials. Cells and orders list them from smallest to largest."""

import random
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from typing import TypeAlias

from morsedb.algebra.bits import Cell, Order, inverse, members
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.lattice import Lattice
from morsedb.morse.kinds import BARILE_MACCHIA
from morsedb.morse.listing import Listing
from morsedb.morse.lyubeznik import v_and_m
from morsedb.morse.question import Verdict
from morsedb.morse.search.diagram import OrderDiagram

Monomials: TypeAlias = tuple[str, ...]
Pair: TypeAlias = tuple[Monomials, Monomials]


def named(ideal: Ideal, generators: Iterable[int]) -> Monomials:
    texts = ideal.generator_texts
    return tuple(texts[g] for g in generators)


def named_cell(ideal: Ideal, order: Order, cell: Cell) -> Monomials:
    return named(ideal, (g for g in order if cell >> g & 1))


@dataclass(frozen=True)
class CellResult:
    """One Taylor cell under an order. ``v_l`` is None where the paper has minus infinity."""

    cell: Monomials
    lcm: str
    bridges: Monomials
    smallest_bridge: str | None
    v_l: int | None
    m_l: str | None


def cell_result(ideal: Ideal, order: Order, cell: Cell) -> CellResult:
    lattice = Lattice.of(ideal)
    bridges = named_cell(ideal, order, lattice.bridges(cell))
    found = v_and_m(lattice, order, cell)
    return CellResult(
        cell=named_cell(ideal, order, cell),
        lcm=ideal.text(ideal.lcm(cell)),
        bridges=bridges,
        smallest_bridge=bridges[0] if bridges else None,
        v_l=found[0] if found else None,
        m_l=ideal.generator_texts[found[1]] if found else None,
    )


@dataclass(frozen=True)
class MatchingResult:
    """One matching. Edges are (upper, lower); a list that would be too long is None."""

    kind: str
    order: Monomials
    second_order: Monomials | None
    ranks: tuple[int, ...]
    bridge_friendly: bool | None
    """None for the kinds other than Barile-Macchia."""
    edges: list[Pair] | None
    possible_edges: list[Pair] | None
    bridge_positions: list[int] | None
    """For each possible edge, the position from 0 of the generator that it removes."""
    critical_cells: list[Monomials] | None


def matching_result(ideal: Ideal, listing: Listing) -> MatchingResult:
    first, last = listing.orders[0], listing.orders[-1]
    first_position, last_position = inverse(first), inverse(last)

    def key(cell: Cell) -> tuple[int, list[int]]:
        return cell.bit_count(), sorted(first_position[g] for g in members(cell))

    edges = possible = positions = critical = None
    if listing.edges is not None:
        ordered = sorted(listing.edges, key=lambda edge: key(edge.upper))
        possible = [(named_cell(ideal, first, u), named_cell(ideal, first, v)) for u, v in ordered]
        edges = [pair for pair, edge in zip(possible, ordered, strict=True) if listing.edges[edge]]
        positions = [last_position[edge.bridge] for edge in ordered]
    if listing.critical is not None:
        critical = [named_cell(ideal, first, cell) for cell in sorted(listing.critical, key=key)]
    return MatchingResult(
        kind=listing.kind,
        order=named(ideal, first),
        second_order=named(ideal, last) if len(listing.orders) > 1 else None,
        ranks=listing.ranks,
        bridge_friendly=listing.keeps_every_edge if listing.kind == BARILE_MACCHIA.name else None,
        edges=edges,
        possible_edges=possible,
        bridge_positions=positions,
        critical_cells=critical,
    )


@dataclass(frozen=True)
class Answer:
    """Whether an ideal has a property. ``holds`` is None when that is not known."""

    holds: bool | None
    witness: Monomials | None = None
    lcm_orders: tuple[Monomials, ...] = ()
    """For generalized-minimal: an order for each lcm that the witness does not serve."""
    failing_sub_ideal: Monomials | None = None
    """A proper sub-ideal without the property; a smallest one, unless time ran out."""

    def __bool__(self) -> bool:
        raise TypeError("an answer may be unknown; test answer.holds, which is True, False or None")


def answer(ideal: Ideal, verdict: Verdict | None) -> Answer:
    if verdict is None:
        return Answer(None)
    failing: Sequence[int] = members(verdict.failing or 0)
    return Answer(
        holds=verdict.holds,
        witness=named(ideal, verdict.witness) if verdict.witness else None,
        lcm_orders=tuple(named(ideal, order) for order in verdict.lcm_orders),
        failing_sub_ideal=named(ideal, failing) if 0 < len(failing) < len(ideal) else None,
    )


class Orders:
    """A set of orders that may be far too large to list; iterating over it streams."""

    def __init__(self, ideal: Ideal, diagram: OrderDiagram) -> None:
        self._ideal = ideal
        self._diagram = diagram

    @property
    def count(self) -> int:
        return self._diagram.count

    def __bool__(self) -> bool:
        return self.count > 0

    def __iter__(self) -> Iterator[Monomials]:
        return (named(self._ideal, order) for order in self._diagram)

    def sample(self, size: int, *, seed: int | None = None) -> list[Monomials]:
        """That many different orders drawn uniformly, or all of them if there are fewer."""
        drawn = islice(self._diagram.sample(random.Random(seed)), size)
        return [named(self._ideal, order) for order in drawn]
