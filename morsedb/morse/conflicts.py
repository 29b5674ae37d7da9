"""The reason for a no: a few lcms that cannot be served together.

A matching never leaves the cells of one lcm, so each lcm makes its own demand on the orders.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from morsedb.algebra.bits import Cell, Order
from morsedb.morse.kinds import Kind
from morsedb.morse.question import Question
from morsedb.morse.search.bounds import Demand


class Conflict(NamedTuple):
    """How a property names the lcms that make an ideal fail it."""

    find: Callable[[Question], Iterator[list[Cell]]]
    """Yields ever smaller sets of lcms that are enough to fail. The last has none to spare."""
    meaning: str
    """What is true of those lcms, as a sentence that introduces them."""


def together(kind: Kind, demand: Demand, meaning: str) -> Conflict:
    """Describe the conflict of a property whose orders must serve every lcm at once."""

    def find(question: Question) -> Iterator[list[Cell]]:
        lcms = _enough(kind, demand, question)
        yield lcms
        # The largest go first, so that those that stay are the easiest to argue about.
        for lcm in sorted(lcms, key=_by_size, reverse=True):
            others = [other for other in lcms if other != lcm]
            if others and _serving(kind, demand, question, others) is None:
                yield (lcms := others)

    return Conflict(find, meaning)


def alone(kind: Kind, demand: Demand, meaning: str) -> Conflict:
    """Describe the conflict of a property that gives each lcm an order of its own."""

    def find(question: Question) -> Iterator[list[Cell]]:
        listed = [tuple(range(question.lattice.size))] * kind.orders
        for lcm in sorted(_unserved(kind, demand, question, listed), key=_by_size, reverse=True):
            if _serving(kind, demand, question, [lcm]) is None:
                yield [lcm]
                return

    return Conflict(find, meaning)


def _enough(kind: Kind, demand: Demand, question: Question) -> list[Cell]:
    """While some orders serve all the lcms chosen, choose the smallest lcm that they fail."""
    lcms: list[Cell] = []
    orders: Sequence[Order] | None = [tuple(range(question.lattice.size))] * kind.orders
    while orders is not None:
        lcms.append(min(_unserved(kind, demand, question, orders), key=_by_size))
        orders = _serving(kind, demand, question, lcms)
    return lcms


def _unserved(
    kind: Kind, demand: Demand, question: Question, orders: Sequence[Order]
) -> Iterator[Cell]:
    space = question.space
    for lcm, critical in space.by_lcm(kind.build(space, *orders).critical):
        if not demand(question, critical).admit(space, critical):
            yield lcm


def _serving(
    kind: Kind, demand: Demand, question: Question, lcms: Sequence[Cell]
) -> Sequence[Order] | None:
    space, lattice = question.space, question.lattice
    fibres = (
        space.minus(
            space.covering(support for support in lattice.supports if support & lcm),
            space.meeting(lattice.top ^ lcm),
        )
        for lcm in lcms
    )
    return kind.orders_within(space, demand(question, space.union(fibres)))


def _by_size(lcm: Cell) -> tuple[int, Cell]:
    return lcm.bit_count(), lcm
