"""One task: reach the open goals of one lattice within a budget. It never opens the catalog."""

from collections.abc import Iterator
from dataclasses import dataclass

from morsedb.algebra.betti import Betti, betti_numbers
from morsedb.algebra.bits import Order
from morsedb.algebra.lattice import Lattice
from morsedb.budget import Budget
from morsedb.compute.plan import Action, Goal, Request
from morsedb.errors import EXHAUSTION, OutOfBudgetError, TooLargeError, cause_of
from morsedb.morse.decide import decide
from morsedb.morse.listing import Listing
from morsedb.morse.properties import (
    PROPERTIES,
    OrderProperty,
    Property,
    order_property_named,
    property_named,
)
from morsedb.morse.question import Memo, Question, Verdict
from morsedb.morse.search.distribution import rank_distribution
from morsedb.store.findings import (
    Attempt,
    Decision,
    Distribution,
    Finding,
    GoodOrders,
    Known,
    as_stored,
)

# Each goal first gets this share of the budget, so that a hard one cannot starve the easy ones.
_FIRST_SHARE = 1 / 10
_BETTI_SHARE = 1 / 2


@dataclass
class Task:
    lattice_id: int
    lattice: Lattice
    known: Known
    betti: Betti | None
    request: Request


def work(task: Task, memo: Memo) -> Iterator[list[Finding]]:
    """Yield findings as they are made, in groups that must be stored together."""
    request, known = task.request, task.known
    budget = Budget(request.seconds, request.gigabytes)
    goals = request.goals(task.lattice, known)
    unfinished: dict[Goal, BaseException] = {}

    def pursue(goal: Goal, seconds: float) -> Iterator[list[Finding]]:
        try:
            findings = _Pursuit(task, budget.part(seconds), memo).reach(goal)
        except EXHAUSTION as error:
            # Its traceback would keep the search's memory alive.
            unfinished[goal] = error.with_traceback(None)
            return
        unfinished.pop(goal, None)
        for finding in findings:
            known.learn(finding)
        yield findings

    for goal in goals:
        share = _BETTI_SHARE if goal.action == Action.BETTI else _FIRST_SHARE
        yield from pursue(goal, request.seconds * (share if len(goals) > 1 else 1))
    for action in (Action.DECIDE, Action.COUNT, Action.DISTRIBUTE):
        again = [
            goal
            for goal, error in unfinished.items()
            if goal.action == action and not isinstance(error, TooLargeError)
        ]
        for turn, goal in enumerate(again):
            yield from pursue(goal, budget.left / (len(again) - turn))
    for goal in [goal for goal in unfinished if goal.action == Action.DECIDE]:
        if no := _refutation(property_named(goal.property), known, request.characteristic):
            known.learn(no)
            yield [no]
    yield [
        Attempt(*request.topic(goal, known), request.seconds, request.gigabytes, cause_of(error))
        for goal, error in unfinished.items()
        if request.is_open(goal, known)
    ]


def _refutation(property: Property, known: Known, characteristic: int) -> Decision | None:
    """Failing a weaker property. It is a last resort, as its reason may not be the smallest."""
    for weaker in PROPERTIES.values():
        verdict = known.verdict(weaker, characteristic)
        if property in weaker.implied_by and verdict and not verdict.holds:
            return Decision(known.topic(property, characteristic), verdict)
    return None


class _Pursuit:
    """One try at one goal."""

    def __init__(self, task: Task, budget: Budget, memo: Memo) -> None:
        self._task = task
        self._known = task.known
        self._characteristic = task.request.characteristic
        self._question = Question(task.lattice, self._characteristic, budget, memo, self._betti)

    def _betti(self, lattice: Lattice, budget: Budget) -> Betti:
        if self._task.betti is None:
            raise TooLargeError("the Betti numbers are not known")
        return self._task.betti

    def _verdict(self, property: Property) -> Verdict | None:
        return self._known.verdict(property, self._characteristic)

    def reach(self, goal: Goal) -> list[Finding]:
        if not self._task.request.is_open(goal, self._known):
            return []
        match goal.action:
            case Action.BETTI:
                self._task.betti = betti_numbers(self._task.lattice, self._question.budget)
                return [self._task.betti]
            case Action.DECIDE:
                return self._decide(property_named(goal.property))
            case Action.COUNT:
                return self._count(order_property_named(goal.property))
            case Action.DISTRIBUTE:
                return [Distribution(rank_distribution(self._question.space))]

    def _decide(self, property: Property) -> list[Finding]:
        topic = self._known.topic(property, self._characteristic)
        for stronger in property.implied_by:
            if (verdict := self._verdict(stronger)) and verdict.holds:
                return [Decision(topic, Verdict(True, verdict.witness))]
        verdict = decide(property, self._question)
        if isinstance(property, OrderProperty) and verdict.witness:
            return [Decision(topic, verdict), self._matching(property, verdict.witness)]
        return [Decision(topic, verdict)]

    def _matching(self, property: OrderProperty, witness: Order) -> Listing:
        # It costs less than finding the witness did, and must not lose it to the clock.
        space = self._question.space
        space.budget = Budget(gigabytes=space.budget.gigabytes)
        return as_stored(property.kind, space, [witness])

    def _count(self, property: OrderProperty) -> list[Finding]:
        if self._verdict(property) is None:
            raise OutOfBudgetError("the property itself is not decided")
        topic = self._known.topic(property, self._characteristic)
        return [GoodOrders(topic, property.diagram(self._question))]
