"""Find a pair of orders whose trimmed matching keeps within bounds, or prove that there is none."""

import random
from collections.abc import Iterator
from itertools import chain, repeat
from typing import Any, TypeAlias

from morsedb.algebra.bits import Order
from morsedb.algebra.cells.space import CellSpace, S
from morsedb.morse.lyubeznik import lyubeznik
from morsedb.morse.search.bounds import Bounds, symmetry_of
from morsedb.morse.search.bridge_rules import FewCriticalCells
from morsedb.morse.search.descent import likely_orders
from morsedb.morse.search.lyubeznik_complexes import lyubeznik_complexes
from morsedb.morse.search.rule import Stabilizer
from morsedb.morse.search.witness import WitnessSearch

Steps: TypeAlias = Iterator[tuple[Order, Order] | None]

_FIRST_GUESSES = 6


def trimming_orders(space: CellSpace[S], bounds: Bounds[S]) -> Steps:
    """Exhaust the Lyubeznik complexes, and take turns with guesses, which find most witnesses."""
    if bounds.is_hopeless:
        return
    guesses = _guesses(space, bounds)
    for step in chain(repeat(None, _FIRST_GUESSES), _every_complex(space, bounds)):
        found = step or next(guesses)
        yield found
        if found:
            return


def _guesses(space: CellSpace[S], bounds: Bounds[S]) -> Steps:
    """Give each likely first order one short search for a second."""
    for first in likely_orders(space.lattice, random.Random(0)):
        search = _second_order(space, lyubeznik(space, first).critical & bounds.cells, bounds)
        next(search.runs(), None)
        yield search.witness and (first, search.witness)


def _every_complex(space: CellSpace[S], bounds: Bounds[S]) -> Steps:
    for first, cells in lyubeznik_complexes(space, bounds.cells, symmetry_of(space, bounds)):
        search = _second_order(space, cells, bounds)
        yield from search.runs()
        yield search.witness and (first, search.witness)


def _second_order(space: CellSpace[S], cells: S, bounds: Bounds[S]) -> WitnessSearch[Any]:
    rule = FewCriticalCells(space, cells, bounds.forbidden, bounds.allowed)
    # The symmetries of the ideal move the complex, so they are of no use here.
    return WitnessSearch(space.lattice, rule, Stabilizer())
