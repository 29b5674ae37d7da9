"""Decide a property, by a witness, by a sub-ideal that fails, or by exhaustion."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import islice

from morsedb.algebra.bits import Cell
from morsedb.errors import EXHAUSTION, TooLargeError
from morsedb.morse.properties import BRIDGE_FRIENDLY
from morsedb.morse.property import Property
from morsedb.morse.question import Question, Verdict
from morsedb.morse.sub_ideals import failures, follows_from_friendly, probe

_SUB_IDEALS_PER_PAUSE = 8
# From here on, a failing piece is found sooner than the cells of the whole are built.
_FEWEST_GENERATORS_TO_PROBE = 17


def decide(property: Property, question: Question) -> Verdict:
    """The verdict, with its witness or reason. Raises one of `EXHAUSTION` when it is unknown.

    The search for a witness and the search for a failing sub-ideal take turns, since either can
    be hopeless where the other is quick.
    """
    if not property.passes_to_sub_ideals:
        return next(filter(None, property.attempts(question)))
    scan = failures(property, question)
    # Minimality fails only on pieces too large to try at random.
    is_local = not follows_from_friendly(property)
    is_large = question.lattice.size >= _FEWEST_GENERATORS_TO_PROBE
    if is_local and is_large and (piece := probe(property, question)):
        return _explained(Verdict(False, failing=piece), scan, question)
    attempts = property.attempts(question)
    try:
        while (verdict := next(attempts)) is None:
            if failing := _first(islice(scan, _SUB_IDEALS_PER_PAUSE)):
                return Verdict(False, failing=failing)
    except TooLargeError:
        if not is_local and (friendly := decide(BRIDGE_FRIENDLY, question)).holds:
            return property.inferred(friendly)
        if failing := _first(scan):
            return Verdict(False, failing=failing)
        raise
    return verdict if verdict.holds else _explained(verdict, scan, question)


def _first(scan: Iterator[Cell | None]) -> Cell | None:
    return next(filter(None, scan), None)


def _explained(no: Verdict, scan: Iterator[Cell | None], question: Question) -> Verdict:
    """A no with its smallest failing sub-ideal, if there is time to find that."""
    with suppress(*EXHAUSTION):
        return Verdict(False, failing=_first(scan) or question.lattice.top)
    return no
