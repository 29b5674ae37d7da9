"""Decide a property, by a witness, by a sub-ideal that fails, or by exhaustion."""

from collections.abc import Iterator
from contextlib import suppress
from heapq import heappop, heappush
from itertools import islice

from morsedb.algebra.bits import Cell, members
from morsedb.algebra.cells import MAX_BIT_SET_GENERATORS
from morsedb.algebra.lattice import Lattice
from morsedb.errors import EXHAUSTION, TooLargeError
from morsedb.morse.properties import BRIDGE_FRIENDLY, Property
from morsedb.morse.question import Question, Verdict

_SUB_IDEALS_PER_PAUSE = 8


def decide(property: Property, question: Question) -> Verdict:
    """The verdict, with its witness or reason. Raises one of `EXHAUSTION` when it is unknown.

    The search for a witness and the search for a failing sub-ideal take turns, since either can
    be hopeless where the other is quick.
    """
    lattice = question.lattice
    failures = _failures(property, question)

    def refutation(sub_ideals: int | None) -> Verdict | None:
        failing = next(filter(None, islice(failures, sub_ideals)), None)
        return Verdict(False, failing=failing) if failing else None

    # A large ideal mostly fails on a small piece, which is found sooner than its cells are built.
    is_local = lattice.size > MAX_BIT_SET_GENERATORS and not _follows_from_friendly(property)
    if is_local and (refuted := refutation(_SUB_IDEALS_PER_PAUSE * lattice.size)):
        return refuted
    attempts = property.attempts(question)
    try:
        while (verdict := next(attempts)) is None:
            if refuted := refutation(_SUB_IDEALS_PER_PAUSE):
                return refuted
    except TooLargeError:
        if _follows_from_friendly(property) and (easy := decide(BRIDGE_FRIENDLY, question)).holds:
            return easy
        if refuted := refutation(None):
            return refuted
        raise
    if not verdict.holds:
        with suppress(*EXHAUSTION):
            return refutation(None) or Verdict(False, failing=lattice.top)
    return verdict


def _follows_from_friendly(property: Property) -> bool:
    return BRIDGE_FRIENDLY in property.implied_by


def _holds(property: Property, question: Question) -> bool:
    """Whether a sub-ideal has the property; no lattice is searched twice."""
    characteristic = question.characteristic if property.depends_on_field else 0
    table = question.memo.table(property.name, characteristic)
    if found := table.find(question.lattice):
        return bool(found[0])
    holds = _follows_from_friendly(property) and _holds(BRIDGE_FRIENDLY, question)
    holds = holds or next(filter(None, property.attempts(question))).holds
    table.add(question.lattice, holds)
    return holds


def _failures(property: Property, question: Question) -> Iterator[Cell | None]:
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
        if _follows_from_friendly(property) and not _holds(BRIDGE_FRIENDLY, part):
            for other in unfriendly:
                if not other & near and lattice.lcm(cell | other) == cell | other:
                    enqueue(cell | other, connected=False)
            unfriendly.append(cell)


def _near(lattice: Lattice, cell: Cell) -> Cell:
    """The generators that share a variable with a member of the cell."""
    near = 0
    for g in members(cell):
        near |= lattice.neighbours[g]
    return near
