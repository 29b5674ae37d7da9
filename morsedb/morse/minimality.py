"""Choose the rule that decides soonest whether some order makes the matching minimal."""

from collections.abc import Iterator, Sequence
from typing import Any

from morsedb.algebra.betti import Betti
from morsedb.algebra.bits import Cell, Order
from morsedb.algebra.homology import cover_homology
from morsedb.morse.question import Question, Verdict
from morsedb.morse.search.bridge_rules import minimal_rule
from morsedb.morse.search.pieces import PiecesRule
from morsedb.morse.search.rule import Rule, Stabilizer
from morsedb.morse.search.witness import WitnessSearch

_RUNS_BEFORE_TOP_LCM = 24


def minimal_search(question: Question) -> Iterator[Verdict | None]:
    """Seek one order that serves every lcm, as `Property.attempts` does.

    If that takes long, the top lcm is searched alone too, since a no for it is found far sooner.
    """
    lattice, betti, p = question.lattice, question.betti, question.characteristic
    rule: Rule[Any]
    if lcms := question.few_lcms:
        rule = PiecesRule(lattice, lcms, betti, p, question.budget)
    else:
        rule = minimal_rule(question.space, question.space.full, betti, p)
    search: WitnessSearch[Any] = WitnessSearch(lattice, rule)
    refutation = _top_lcm_refutation(question)
    for run, _ in enumerate(search.runs()):
        if lcms and run >= _RUNS_BEFORE_TOP_LCM and next(refutation, False):
            break
        yield None
    yield Verdict(search.witness is not None, search.witness)


def _top_lcm_refutation(question: Question) -> Iterator[bool]:
    """Yield False at each pause, and at last whether no order serves the top lcm."""
    search = _top_lcm_search(question)
    yield from (False for _ in search.runs())
    yield search.witness is None


def order_for_top_lcm(question: Question) -> Order | None:
    """Find an order under which the cells of the top lcm are minimal; None if there is none.

    >>> from morsedb.algebra.lattice import Lattice
    >>> order_for_top_lcm(Question(Lattice(4, (0b0011, 0b0110, 0b1001, 0b1100))))
    (0, 1, 2, 3)
    """
    return _top_lcm_search(question).finish()


def _top_lcm_search(question: Question) -> WitnessSearch[Any]:
    lattice, p, budget = question.lattice, question.characteristic, question.budget
    betti = Betti({lattice.top: cover_homology(lattice.top, lattice.supports, budget)})
    rule: Rule[Any]
    if question.few_lcms:
        rule = PiecesRule(lattice, [lattice.top], betti, p, budget)
    else:
        rule = minimal_rule(question.space, question.space.covering(lattice.supports), betti, p)
    return WitnessSearch(lattice, rule)


def order_for_lcms(question: Question, lcms: Sequence[Cell]) -> Order | None:
    """Find one order under which the cells of each of these lcms are minimal, if there is one."""
    lattice, space, p = question.lattice, question.space, question.characteristic
    if list(lcms) == [lattice.top]:
        return order_for_top_lcm(question)
    rule: Rule[Any]
    if question.few_lcms:
        rule = PiecesRule(lattice, lcms, question.betti, p, question.budget)
    else:
        rule = minimal_rule(space, space.union(map(space.fibre, lcms)), question.betti, p)
    return WitnessSearch[Any](lattice, rule, Stabilizer()).finish()
