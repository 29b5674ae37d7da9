"""Between the catalog and the workers: read tasks out, and write findings back."""

from collections.abc import Iterable, Iterator, Sequence

from sqlalchemy import Connection

from morsedb.algebra.lattice import Lattice
from morsedb.catalog import loading
from morsedb.catalog.adding import chunks
from morsedb.catalog.connection import Catalog
from morsedb.catalog.findings import Finding, Known
from morsedb.catalog.runs import Run, run_id
from morsedb.catalog.saving import LatticeWriter
from morsedb.compute.plan import Request
from morsedb.compute.work import Task


def open_lattices(
    connection: Connection, lattice_ids: Sequence[int], request: Request
) -> list[int]:
    """Those of these lattices that have an open goal."""
    return [
        lattice_id
        for chunk in chunks(lattice_ids)
        for lattice_id, _, _ in _open(connection, chunk, request)
    ]


def open_tasks(connection: Connection, lattice_ids: Sequence[int], request: Request) -> list[Task]:
    tasks = []
    for lattice_id, lattice, known in _open(connection, lattice_ids, request):
        betti = None if known.torsion is None else loading.betti(connection, lattice_id)
        tasks.append(Task(lattice_id, lattice, known, betti, request))
    return tasks


def _open(
    connection: Connection, lattice_ids: Sequence[int], request: Request
) -> Iterator[tuple[int, Lattice, Known]]:
    lattices = loading.lattices(connection, lattice_ids)
    for lattice_id, known in loading.known(connection, lattice_ids).items():
        if request.goals(lattices[lattice_id], known):
            yield lattice_id, lattices[lattice_id], known


def store(catalog: Catalog, run: Run, results: Iterable[tuple[int, Sequence[Finding]]]) -> None:
    """Commit each lattice's findings, all in one transaction."""
    if results := [(lattice_id, findings) for lattice_id, findings in results if findings]:
        with catalog.writing() as connection:
            this_run = run_id(connection, run)
            for lattice_id, findings in results:
                writer = LatticeWriter(connection, lattice_id, this_run)
                for finding in findings:
                    writer.save(finding)
