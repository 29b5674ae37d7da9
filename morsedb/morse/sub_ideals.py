"""Look for a sub-ideal that fails a property, since the ideal then fails it too."""

import random
from collections.abc import Iterator
from heapq import heappop, heappush

from morsedb.algebra.bits import Cell, members
from morsedb.algebra.lattice import Lattice
from morsedb.morse.properties import BRIDGE_FRIENDLY, stronger
from morsedb.morse.property import Property
from morsedb.morse.question import Question

_PROBES = 24
_PROBE_SIZE = 10


def follows_from_friendly(property: Property) -> bool:
    return BRIDGE_FRIENDLY in stronger(property)


def _holds(property: Property, question: Question) -> bool:
    """Whether a sub-ideal has the property; no lattice is searched twice."""
    characteristic = question.characteristic if property.depends_on_field else 0
    table = question.memo.table(property.name, characteristic)
    if found := table.find(question.lattice):
        return bool(found[0])
    holds = follows_from_friendly(property) and _holds(BRIDGE_FRIENDLY, question)
    holds = holds or next(filter(None, property.attempts(question))).holds
    table.add(question.lattice, holds)
    return holds


def failures(property: Property, question: Question) -> Iterator[Cell | None]:
    """Try the proper sub-ideals from the smallest up: yield each that fails, and None otherwise.

    A sum of ideals in disjoint variables is bridge-friendly, Lyubeznik-minimal or Scarf when its
    parts are, so only connected sub-ideals need trying. For minimality, bridge-friendly parts can
    be ordered first and do no harm, so sums of parts that are not bridge-friendly are tried too.
    """
    lattice = question.lattice
    queue = [(1, 1 << g, True) for g in range(lattice.size)]
    seen = {lattice.top, *(cell for _, cell, _ in queue)}
    unfriendly: list[Cell] = []

    def enqueue(cell: Cell, connected: bool) -> None:
        if cell not in seen:
            seen.add(cell)
            heappush(queue, (cell.bit_count(), cell, connected))

    while queue and lattice.size > 1:
        question.budget.check()
        _, cell, connected = heappop(queue)
        part = question.about(cell)
        yield None if _holds(property, part) else cell
        near = _near(lattice, cell)
        if connected:
            for g in members(near & ~cell):
                enqueue(lattice.lcm(cell | 1 << g), connected=True)
        if follows_from_friendly(property) and not _holds(BRIDGE_FRIENDLY, part):
            for other in unfriendly:
                if not other & near and lattice.lcm(cell | other) == cell | other:
                    enqueue(cell | other, connected=False)
            unfriendly.append(cell)


def probe(property: Property, question: Question) -> Cell | None:
    """Try a few small sub-ideals at random: a large ideal that fails mostly fails all over."""
    lattice, source = question.lattice, random.Random(0)
    for _ in range(_PROBES):
        question.budget.check()
        cell = 1 << source.randrange(lattice.size)
        for _ in range(2 * _PROBE_SIZE):
            grown = lattice.lcm(cell | 1 << source.choice(members(_near(lattice, cell))))
            cell = grown if grown.bit_count() <= _PROBE_SIZE else cell
        if not _holds(property, question.about(cell)):
            return cell
    return None


def _near(lattice: Lattice, cell: Cell) -> Cell:
    """The generators that share a variable with a member of the cell."""
    near = 0
    for g in members(cell):
        near |= lattice.neighbours[g]
    return near
