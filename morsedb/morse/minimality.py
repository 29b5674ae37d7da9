"""Choose the rule that decides soonest whether some order makes the matching minimal."""

from collections.abc import Sequence
from typing import Any

from morsedb.algebra.betti import Betti
from morsedb.algebra.bits import Cell, Order
from morsedb.algebra.homology import cover_homology
from morsedb.morse.question import Question
from morsedb.morse.search.bridge_rules import minimal_rule
from morsedb.morse.search.pieces import PiecesRule
from morsedb.morse.search.rule import Rule, Stabilizer
from morsedb.morse.search.witness import WitnessSearch


def every_lcm_rule(question: Question) -> Rule[Any]:
    """The rule for one order that serves every lcm."""
    betti, p = question.betti, question.characteristic
    if lcms := question.few_lcms:
        return PiecesRule(question.lattice, lcms, betti, p, question.budget)
    return minimal_rule(question.space, question.space.full, betti, p)


def order_for_top_lcm(question: Question) -> Order | None:
    """Find an order under which the cells of the top lcm are minimal; None if there is none.

    >>> from morsedb.algebra.lattice import Lattice
    >>> order_for_top_lcm(Question(Lattice(4, (0b0011, 0b0110, 0b1001, 0b1100))))
    (0, 1, 2, 3)
    """
    lattice, p, budget = question.lattice, question.characteristic, question.budget
    betti = Betti({lattice.top: cover_homology(lattice.top, lattice.supports, budget)})
    rule: Rule[Any]
    if question.few_lcms:
        rule = PiecesRule(lattice, [lattice.top], betti, p, budget)
    else:
        rule = minimal_rule(question.space, question.space.covering(lattice.supports), betti, p)
    return WitnessSearch(lattice, rule).finish()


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
    return WitnessSearch(lattice, rule, Stabilizer()).finish()
