"""Verify a catalog on several processes, and repair it from this one."""

from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from sqlalchemy import select

from morsedb.check import file, repairing
from morsedb.check import report as public
from morsedb.check.audit import Depth, Report, verify_lattices
from morsedb.check.rows import Fault, RawRows, read_raw
from morsedb.compute.executors import available_cores, local_workers
from morsedb.errors import MorsedbError
from morsedb.progress import Progress
from morsedb.store import models as m
from morsedb.store import queries
from morsedb.store.database import Database
from morsedb.store.filters import Query
from morsedb.store.runs import Run

_MOST_LATTICES = 200
_MOST_CELLS = 2**15
# With less work than this, starting a process takes longer than it saves.
_BATCHES_WORTH_A_PROCESS = 3
# A lattice's results are checked, and so repaired, only once its own row has been.
_REPAIR_ROUNDS = 2


def verify(
    database: Database,
    filters: Mapping[str, Sequence[str]],
    characteristic: int,
    deep: bool,
    repair: bool,
    seconds: float,
    gigabytes: float,
    jobs: int | None,
    progress: Progress,
) -> public.Report:
    """Check the file and the ideals that pass the filters; with ``repair``, mend what is wrong."""
    if repair:
        database.check_writable()
    verification = Verification(database, Depth(deep, seconds, gigabytes), jobs, progress)
    report = verification.run(filters, characteristic)
    repaired, report = verification.repair(report) if repair else ([], report)
    left, gone = (
        [public.Fault(each.table, each.key, each.label, each.problem) for each in faults]
        for faults in (report.faults, repaired)
    )
    return public.Report(left, gone, report.doubts, report.tally)


class Verification:
    """The catalog is locked only while a batch of rows is read, never while it is checked."""

    def __init__(
        self, database: Database, depth: Depth, jobs: int | None, progress: Progress
    ) -> None:
        self._database = database
        self._depth = depth
        self._jobs = jobs or available_cores()
        self._progress = progress
        self._whole = True
        self._reports: dict[int, Report] = {}
        self._sizes: dict[int, int] = {}
        # The driver would stop at text that is not UTF-8, without saying in which row.
        database.driver.text_factory = lambda text: text.decode(errors="replace")

    def run(self, filters: Mapping[str, Sequence[str]], characteristic: int) -> Report:
        """Check the file, and the lattices of the ideals that pass the filters."""
        self._whole = not any(filters.values())
        with self._database.reading() as connection:
            search = Query(connection, filters, characteristic)
            if damage := file.damage(connection):
                return Report(damage)
            sizes = dict(connection.execute(select(m.LatticeRow.id, m.LatticeRow.size)).all())
            chosen = sizes if self._whole else queries.lattice_ids(connection, search)
        self._sizes = {each: size for each, size in sizes.items() if isinstance(size, int)}
        self._check(list(chosen))
        return self._report()

    def repair(self, found: Report) -> tuple[list[Fault], Report]:
        """Replace what is wrong and check it again. Gives the faults now gone, and a new report."""
        # Writing to a file whose pages are damaged could destroy more of it.
        if not found.faults or found.faults[0].table == file.FILE:
            return [], found
        run, seen = Run.start("verify --repair"), dict.fromkeys(found.faults)
        for _ in range(_REPAIR_ROUNDS):
            bad = {
                lattice_id: {fault.item for fault in report.faults if fault.item}
                for lattice_id, report in self._reports.items()
                if report.faults
            }
            with self._progress("repairing", len(bad)) as advance:
                for lattice_id, items in bad.items():
                    repairing.repair(self._database, lattice_id, items, run, self._depth)
                    advance(1)
            self._check(list(bad))
            seen |= {fault: None for each in bad for fault in self._reports[each].faults}
        if any(fault.item is None for fault in found.faults):
            repairing.repair_file(self._database)
        report = self._report()
        left = set(report.faults)
        return [fault for fault in seen if fault not in left], report

    def _report(self) -> Report:
        with self._database.reading() as connection:
            report = Report(list(file.dangling(connection)))
            enumerations = file.enumerations(connection) if self._whole else []
            report.faults += file.impostors(connection) if self._whole else ()
        report.add(file.verify_enumerations(enumerations))
        for _, each in sorted(self._reports.items()):
            report.add(each)
        return report

    def _check(self, lattice_ids: list[int]) -> None:
        batches = list(self._batches(lattice_ids))
        jobs = min(self._jobs, len(batches) // _BATCHES_WORTH_A_PROCESS)
        tasks = map(self._read, batches)
        with self._progress("verifying", len(lattice_ids)) as advance:
            here = (verify_lattices(task, self._depth) for task in tasks)
            for reports in self._on_workers(tasks, jobs) if jobs > 1 else here:
                self._reports |= reports
                advance(len(reports))

    def _batches(self, lattice_ids: list[int]) -> Iterator[list[int]]:
        """The largest lattices first, so that no worker is left alone with one at the end."""
        batch: list[int] = []
        for size, each in sorted(((self._sizes.get(i, 0), i) for i in lattice_ids), reverse=True):
            batch.append(each)
            if len(batch) >= min(_MOST_LATTICES, _MOST_CELLS >> max(size, 0)):
                yield batch
                batch = []
        if batch:
            yield batch

    def _read(self, lattice_ids: list[int]) -> dict[int, RawRows]:
        with self._database.reading() as connection:
            return read_raw(connection, lattice_ids)

    def _on_workers(
        self, tasks: Iterator[dict[int, RawRows]], jobs: int
    ) -> Iterator[dict[int, Report]]:
        with local_workers(jobs) as workers:
            try:
                yield from workers.completed(partial(verify_lattices, depth=self._depth), tasks)
            except workers.losses:
                raise MorsedbError("a worker died; try a lower --memory or --jobs") from None
