"""``compute``: fill in what is missing."""

from functools import partial
from typing import Annotated

from typer import Option

from morsedb.budget import DEFAULT_GIGABYTES, DEFAULT_SECONDS
from morsedb.cli import options as o
from morsedb.cli.desk import catalog_at
from morsedb.cli.output import Format, notice, print_record
from morsedb.cli.progress import progress
from morsedb.compute.batch import Computation
from morsedb.compute.executors import available_cores, cluster_workers, local_workers
from morsedb.compute.plan import Request
from morsedb.compute.tasks import open_lattices
from morsedb.formats.writing.words import counted
from morsedb.morse.properties import PROPERTIES, property_named
from morsedb.store import queries
from morsedb.store.filters import Query
from morsedb.store.runs import Run

Jobs = Annotated[
    int | None, Option(metavar="N", min=1, max=4096, help="Processes to use. Default: all cores.")
]
Scheduler = Annotated[str | None, Option(metavar="ADDRESS", help="Run on this Dask cluster.")]
Wanted = Annotated[
    list[str] | None, Option("--property", metavar="PROPERTY", help="Decide only these.")
]
CountUpTo = Annotated[
    int, Option(metavar="N", min=0, help="Count good orders for ideals of at most N generators.")
]


@o.with_filters
def compute_command(
    filters: o.FilterValues,
    wanted: Wanted = None,
    count_up_to: CountUpTo = 10,
    char: o.Char = 0,
    budget: o.Seconds = DEFAULT_SECONDS,
    memory: o.Gigabytes = DEFAULT_GIGABYTES,
    jobs: Jobs = None,
    scheduler: Scheduler = None,
    format: o.FormatOption = Format.TABLE,
    db: o.Db = None,
) -> None:
    """Compute what is missing, smallest ideals first. Stop it at any time; it resumes."""
    names = tuple(property_named(name).name for name in wanted or PROPERTIES)
    request = Request(names, char, budget, memory, count_up_to)
    with catalog_at(db) as catalog:
        with catalog.reading() as connection:
            chosen = queries.lattice_ids(connection, Query(connection, filters, char))
            missing = open_lattices(connection, chosen, request)
        if missing:
            catalog.check_writable()
            jobs = min(jobs or available_cores(), len(missing))
            with progress("computing", len(missing)) as advance:
                computation = Computation(catalog, request, Run.start("compute"), advance)
                if scheduler:
                    computation.on_workers(missing, partial(cluster_workers, scheduler))
                elif jobs > 1:
                    computation.on_workers(missing, partial(local_workers, jobs))
                else:
                    computation.in_this_process(missing)
        with catalog.reading() as connection:
            unknown = queries.unknown_verdicts(connection, chosen, names, char)
    record = {"lattices": len(chosen), "computed": len(missing), "unknown": unknown}
    summary = f"computed {len(missing):,} of {counted(len(chosen), 'lcm lattice')}"
    print_record(format, record, [f"{summary}; {counted(unknown, 'verdict')} unknown"])
    if unknown:
        notice(f"a --budget above {budget:g} or a --memory above {memory:g} tries those again")
