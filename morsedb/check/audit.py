"""Verify one lattice after another, and record how each claim was checked."""

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import partial
from typing import Any, NamedTuple, TypeAlias

from morsedb.algebra.ideal import Ideal
from morsedb.algebra.lattice import Lattice
from morsedb.budget import Budget
from morsedb.check import ideals
from morsedb.check.report import Claim, Status, Unconfirmed
from morsedb.check.result_checks import NeedsDeepError, Results, is_order
from morsedb.check.rows import TABLES, Fault, Item, RawRows, Rows, fault
from morsedb.check.second_run import SecondRun
from morsedb.errors import EXHAUSTION
from morsedb.referee.answers import Referee
from morsedb.referee.facts import Facts

Check: TypeAlias = Callable[[Facts], Iterator[Fault]]

# The rest of the time left is kept for the search's own code, and for the claims after this one.
_REFEREE_SHARE = 2 / 3
_MOST_FAULTS_IN_A_CLAIM = 20


class Depth(NamedTuple):
    deep: bool
    seconds: float
    gigabytes: float


@dataclass
class Report:
    faults: list[Fault] = field(default_factory=list)
    tally: Counter[tuple[Claim, Status]] = field(default_factory=Counter)
    doubts: list[Unconfirmed] = field(default_factory=list)

    def add(self, other: "Report") -> None:
        self.faults += other.faults
        self.tally.update(other.tally)
        self.doubts += other.doubts

    def total(self, status: Status) -> int:
        return sum(self.tally[claim, status] for claim in Claim)

    def by_claim(self) -> dict[Claim, dict[Status, int]]:
        """The tally, without the sorts of claim that did not occur."""
        table = {claim: {each: self.tally[claim, each] for each in Status} for claim in Claim}
        return {claim: counts for claim, counts in table.items() if any(counts.values())}


def verify_lattices(lattices: dict[int, RawRows], depth: Depth) -> dict[int, Report]:
    """A worker's task. It never opens the catalog."""
    reports = {lattice_id: Report() for lattice_id in lattices}
    for lattice_id, raw in lattices.items():
        if raw["lattice"]:
            _Audit(lattice_id, raw, depth, reports[lattice_id]).run()
    return reports


class _Audit:
    def __init__(self, lattice_id: int, raw: RawRows, depth: Depth, report: Report) -> None:
        self._id = lattice_id
        self._rows = Rows(raw)
        self._deep = depth.deep
        self._budget = Budget(depth.seconds, depth.gigabytes)
        self._report = report
        self._wrong: set[Item | None] = set()
        label = TABLES["ideal"].c.keys().index("label")
        self._labels = {row[0]: str(row[label]) for row in raw["ideal"]}

    def run(self) -> None:
        for each in self._rows.unreadable:
            self._file(each.item, [each])
        if not (self._rows["lattice"] and self._lattice_is_sound()):
            key = f"id={self._id}"
            problem = "its results are not checked, since it may not be the lattice they are about"
            self._file(Item("lattice", self._id), [Fault("lattice", key, problem)])
            return
        (row,) = self._rows["lattice"]
        lattice = Lattice(row.size, row.supports)
        self._referee = Referee(lattice, self._budget)
        self._second_run = SecondRun(lattice, self._budget)
        for order in self._rows["total_order"]:
            if not is_order(order.atoms, row.size):
                problem = f"it is not an order of {row.size} atoms"
                self._file(Item("total_order", order.id), [fault("total_order", order, problem)])
        self._check_betti_tables(row)
        self._check_results(row, Results(self._rows, lattice, self._deep))

    def _lattice_is_sound(self) -> bool:
        """It is well formed, and at least one of its ideals, if it has any, really has it."""
        (row,) = self._rows["lattice"]
        faults = list(ideals.lattice_faults(row))
        self._record(Claim.LATTICE, Item("lattice", self._id), faults, Status.INDEPENDENT)
        if faults:
            return False
        lattice = Lattice(row.size, row.supports)
        self._by_atom: dict[int, Ideal] = {}
        for each in self._rows["ideal"]:
            generators = self._rows.parts("generator", each.id)
            faults = list(ideals.ideal_faults(each, generators, lattice))
            self._record(Claim.IDEAL, Item("ideal", each.id), faults, Status.INDEPENDENT)
            by_atom = ideals.spelled(each, generators, "atom")
            if by_atom and (not faults or ideals.has_lattice(by_atom, lattice)):
                self._by_atom[each.id] = by_atom
        return bool(self._by_atom or not self._labels)

    def _check_betti_tables(self, lattice_row: Any) -> None:
        def check(ideal_id: int, facts: Facts) -> Iterator[Fault]:
            homology = {} if lattice_row.betti_run_id is None else facts.homology()
            stored = self._rows.parts("betti_table", ideal_id)
            return ideals.betti_table_faults(ideal_id, self._by_atom[ideal_id], stored, homology)

        for each in self._by_atom:
            if lattice_row.betti_run_id is not None or self._rows.parts("betti_table", each):
                self._judge(Claim.BETTI_TABLE, Item("betti_table", each), partial(check, each))

    def _check_results(self, lattice_row: Any, results: Results) -> None:
        """Those that may need a long search come last, so that they starve no others."""
        rows = self._rows

        def judge(claim: Claim, table: str, row: Any, method: Any) -> None:
            property = getattr(row, "property", None)
            self._judge(claim, Item(table, row.id), partial(method, row), property)

        if lattice_row.betti_run_id is not None or rows["betti_number"]:
            judge(Claim.BETTI, "betti_number", lattice_row, results.betti_numbers)
        for row in rows["matching"]:
            judge(Claim.MATCHING, "matching", row, results.matching)
        for row in rows["diagram"]:
            judge(Claim.DIAGRAM, "diagram", row, results.diagram)
        for row in sorted(rows["verdict"], key=lambda row: (not row.holds, row.failing or 0)):
            judge(Claim.YES if row.holds else Claim.NO, "verdict", row, results.verdict)
        for row in rows["diagram"]:
            if Item("diagram", row.id) not in self._wrong:
                judge(Claim.COUNT, "diagram", row, results.count)
        if rows["rank_share"]:
            check = partial(results.distribution, self._id)
            self._judge(Claim.DISTRIBUTION, Item("rank_share", self._id), check)

    def _judge(self, claim: Claim, item: Item, check: Check, property: str | None = None) -> None:
        """Ask the referee, and only if it cannot answer, the search's own code."""
        self._referee.budget = self._budget.part(self._budget.left * _REFEREE_SHARE)
        judges: list[tuple[Facts, Status]] = [
            (self._referee, Status.INDEPENDENT),
            (self._second_run, Status.SAME_CODE),
        ]
        faults: list[Fault] = []
        for facts, verified in judges:
            try:
                # Faults that come before an exception are kept.
                faults += check(facts)
                status = verified
            except NeedsDeepError:
                status = Status.NEEDS_DEEP
            except EXHAUSTION:
                status = Status.OUT_OF_BUDGET
            if faults or status != Status.OUT_OF_BUDGET:
                break
        self._record(claim, item, faults, status, property)

    def _record(
        self,
        claim: Claim,
        item: Item,
        faults: list[Fault],
        status: Status,
        property: str | None = None,
    ) -> None:
        self._file(item, faults)
        if item in self._wrong:
            status = Status.WRONG
        elif status != Status.INDEPENDENT:
            self._report.doubts.append(Unconfirmed(self._label(item), claim, property, status))
        self._report.tally[claim, status] += 1

    def _file(self, item: Item | None, faults: list[Fault]) -> None:
        if more := faults[_MOST_FAULTS_IN_A_CLAIM + 1 :]:
            last = faults[_MOST_FAULTS_IN_A_CLAIM]
            last = last._replace(problem=f"{last.problem}; {len(more):,} more rows are wrong")
            faults = [*faults[:_MOST_FAULTS_IN_A_CLAIM], last]
        for each in faults:
            self._wrong.add(item)
            named = each._replace(item=item, lattice_id=self._id, label=self._label(item))
            self._report.faults.append(named)

    def _label(self, item: Item | None) -> str | None:
        """An ideal's own label, or that of the first ideal with this lattice."""
        if item and item.table in ("ideal", "betti_table"):
            return self._labels.get(item.id)
        return self._labels[min(self._labels)] if self._labels else None
