"""Between a user's monomials and the indices by which the mathematics knows the generators."""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from morsedb.algebra.bits import Cell, Order
from morsedb.algebra.ideal import Ideal
from morsedb.errors import InputError
from morsedb.formats.reading.orders import read_generators, read_order
from morsedb.morse.kinds import KINDS, Kind

Monomials: TypeAlias = tuple[str, ...]
Listed: TypeAlias = str | Sequence[object]
"""A cell or an order: a text, or a list of monomials."""


def named(ideal: Ideal, generators: Iterable[int]) -> Monomials:
    texts = ideal.generator_texts
    return tuple(texts[g] for g in generators)


def named_cell(ideal: Ideal, order: Order, cell: Cell) -> Monomials:
    return named(ideal, (g for g in order if cell >> g & 1))


def generators_in(ideal: Ideal, listed: Listed) -> Sequence[int]:
    return read_generators(text, ideal) if (text := _text(listed)) else ()


def order_in(ideal: Ideal, order: Listed | None) -> Order:
    """Read an order; with none, take the generators as the ideal lists them."""
    return tuple(range(len(ideal))) if order is None else read_order(_text(order), ideal)


def orders_for(
    kind: Kind, ideal: Ideal, order: Listed | None, second_order: Listed | None
) -> tuple[Order, ...]:
    """Read as many orders as a kind of matching takes. The second defaults to the first."""
    first = order_in(ideal, order)
    if second_order is None:
        return (first,) * kind.orders
    if kind.orders == 1:
        others = " or ".join(name for name, each in KINDS.items() if each.orders > 1)
        raise InputError(f"a {kind.title} matching takes one order; a {others} one takes a second")
    return first, order_in(ideal, second_order)


def constraints(
    ideal: Ideal, starts_with: Listed, before: Iterable[Listed]
) -> tuple[Sequence[int], list[tuple[int, int]]]:
    """Read the start of an order, and the pairs (a, b) that must have a < b."""
    pairs = []
    for pair in before:
        match generators_in(ideal, pair):
            case (a, b):
                pairs.append((a, b))
            case _:
                raise InputError(f"'before' takes two generators, as in xy,yz, not {pair!r}")
    return generators_in(ideal, starts_with), pairs


def _text(listed: Listed) -> str:
    if not isinstance(listed, Iterable):
        raise InputError(f"an order or a cell is a text or a list of monomials, not {listed!r:.60}")
    return listed if isinstance(listed, str) else ", ".join(map(str, listed))
