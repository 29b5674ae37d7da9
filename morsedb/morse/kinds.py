"""The kinds of matching. One entry in `KINDS` gives a new kind to every command."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from morsedb.algebra.bits import Order
from morsedb.algebra.cells.space import CellSpace, S
from morsedb.errors import InputError
from morsedb.morse.barile_macchia import barile_macchia
from morsedb.morse.lyubeznik import lyubeznik
from morsedb.morse.matching import Matching


@dataclass(frozen=True)
class Kind:
    """``build`` takes a cell space and as many orders as ``orders`` says."""

    name: str
    title: str
    orders: int
    build: Callable[..., Matching[Any]]


def on_taylor_complex(space: CellSpace[S], order: Order) -> Matching[S]:
    return barile_macchia(space, order, space.full)


def trimmed(space: CellSpace[S], first: Order, second: Order) -> Matching[S]:
    """The Barile-Macchia algorithm, run on the critical cells of a Lyubeznik matching."""
    return barile_macchia(space, second, lyubeznik(space, first).critical)


BARILE_MACCHIA = Kind("barile-macchia", "Barile-Macchia", 1, on_taylor_complex)
LYUBEZNIK = Kind("lyubeznik", "Lyubeznik", 1, lyubeznik)
TRIMMED = Kind("trimmed", "trimmed Lyubeznik", 2, trimmed)

KINDS = {kind.name: kind for kind in (BARILE_MACCHIA, LYUBEZNIK, TRIMMED)}


def kind_named(name: str) -> Kind:
    if name not in KINDS:
        raise InputError(f"{name!r} is not a kind of matching; choose from {', '.join(KINDS)}")
    return KINDS[name]
