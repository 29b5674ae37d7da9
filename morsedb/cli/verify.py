"""``verify``: check what is stored, and replace what is wrong."""

import sys
from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer
from typer import Option

from morsedb.budget import DEFAULT_GIGABYTES
from morsedb.cli import options as o
from morsedb.cli.compute import Jobs
from morsedb.cli.desk import catalog_at
from morsedb.cli.output import Format, notice, print_json, print_lines, print_rows
from morsedb.cli.progress import progress
from morsedb.formats.writing.words import counted

if TYPE_CHECKING:
    from morsedb.check.audit import Report
    from morsedb.check.rows import Fault

Deep = Annotated[bool, Option("--deep", help='Also redo the search behind each "no" and count.')]
Repair = Annotated[bool, Option("--repair", help="Compute the wrong rows again.")]

_FAULT_COLUMNS = ("table", "key", "label", "problem")


@o.with_filters
def verify_command(
    filters: o.FilterValues,
    deep: Deep = False,
    repair: Repair = False,
    char: o.Char = 0,
    budget: o.Seconds = 60.0,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    jobs: Jobs = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Check the stored results with code that is independent of the search."""
    # Imported here, so that --help does not load NumPy.
    from morsedb.check.audit import Depth
    from morsedb.check.verification import Verification

    with catalog_at(db) as catalog:
        if repair:
            catalog.check_writable()
        verification = Verification(catalog, Depth(deep, budget, memory), jobs, progress)
        report = verification.run(filters, char)
        repaired, report = verification.repair(report) if repair else ([], report)
    _print(report, repaired, format)
    _conclude(report, repair)


def _print(report: "Report", repaired: Sequence["Fault"], format: Format) -> None:
    def rows(faults: Sequence["Fault"]) -> list[list[object]]:
        return [[getattr(fault, column) for column in _FAULT_COLUMNS] for fault in faults]

    tally = report.by_claim()
    if format == Format.JSON:
        print_json(
            {
                "faults": [dict(zip(_FAULT_COLUMNS, r, strict=True)) for r in rows(report.faults)],
                "repaired": [dict(zip(_FAULT_COLUMNS, r, strict=True)) for r in rows(repaired)],
                "checked": tally,
                "unconfirmed": [doubt._asdict() for doubt in report.doubts],
            }
        )
        return
    faults = [[*row, True] for row in rows(repaired)] + [[*r, False] for r in rows(report.faults)]
    if faults or format == Format.CSV:
        print_rows(format, [*_FAULT_COLUMNS, "repaired"], faults)
    if format == Format.TABLE and tally:
        print_lines([""] if faults else [])
        columns = [status.replace("_", " ") for status in next(iter(tally.values()))]
        print_rows(format, ["claims", *columns], ([c, *n.values()] for c, n in tally.items()))


def _conclude(report: "Report", after_repair: bool) -> None:
    from morsedb.check.audit import Status

    sys.stdout.flush()
    if count := report.total(Status.NEEDS_DEEP):
        notice(f"{counted(count, 'claim')} not checked in full without --deep")
    if count := report.total(Status.OUT_OF_BUDGET):
        notice(f"{counted(count, 'claim')} not checked within the --budget and --memory")
    if not report.faults:
        notice("no fault found" if report.tally else "no fault found, but no ideal was checked")
        return
    cure = "restore a backup or an export" if after_repair else "--repair recomputes bad rows"
    notice(f"{counted(len(report.faults), 'fault')} {'left' if after_repair else 'found'}; {cure}")
    raise typer.Exit(1)
