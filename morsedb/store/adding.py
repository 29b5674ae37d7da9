"""Add ideals, tying each to the stored lattice that is isomorphic to its own."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any, NamedTuple, TypeVar

from sqlalchemy import Connection, func, select

from morsedb.algebra.betti import Betti
from morsedb.algebra.bits import inverse
from morsedb.algebra.fingerprint import fingerprint
from morsedb.algebra.ideal import Ideal
from morsedb.algebra.isomorphism import LatticeMap, Permutation
from morsedb.algebra.lattice import Lattice
from morsedb.errors import CatalogError
from morsedb.store import loading
from morsedb.store import models as m
from morsedb.store.graphs import shape_columns
from morsedb.store.labels import label_of, normal_form
from morsedb.store.saving import add_rows, betti_table_rows

T = TypeVar("T")


def chunks(items: Sequence[T], size: int = 500) -> Iterator[Sequence[T]]:
    """Pieces small enough to be the parameters of one statement."""
    return (items[start : start + size] for start in range(0, len(items), size))


class Added(NamedTuple):
    id: int
    label: str
    is_new: bool


def stored_lattices(connection: Connection, like: Collection[Lattice]) -> LatticeMap[int]:
    """The ids of the stored lattices that might be isomorphic to these."""
    found: LatticeMap[int] = LatticeMap()
    candidates = m.LatticeRow.fingerprint.in_({fingerprint(lattice) for lattice in like})
    for row in connection.execute(select(m.LatticeRow).where(candidates)):
        found.add(Lattice(row.size, row.supports), row.id)
    return found


def add_ideals(connection: Connection, ideals: Sequence[Ideal], run_id: int) -> list[Added]:
    """Store those that are new. An ideal that is already there keeps its first spelling."""
    added = []
    for chunk in chunks(ideals):
        labels = [label_of(ideal) for ideal in chunk]
        query = select(m.IdealRow.label, m.IdealRow.id, m.IdealRow.generators)
        rows = connection.execute(query.where(m.IdealRow.label.in_(labels)))
        stored = {row.label: (row.id, row.generators) for row in rows}
        next_id = _next_id(connection, m.IdealRow)
        new: dict[Added, Ideal] = {}
        for label, ideal in zip(labels, chunk, strict=True):
            if label in stored:
                check_same(label, ideal, stored[label][1])
                added.append(Added(stored[label][0], label, is_new=False))
            else:
                added.append(Added(next_id + len(new), label, is_new=True))
                stored[label] = added[-1].id, str(ideal)
                new[added[-1]] = ideal
        _insert(connection, new, run_id)
    return added


def check_same(label: str, ideal: Ideal, stored_generators: str) -> None:
    """Two ideals share a label once in 2^50 pairs; one must not then pass for the other."""
    if normal_form(ideal.generator_texts) != normal_form(stored_generators.split(", ")):
        raise CatalogError(
            f"the label {label} belongs to other generators; run 'morsedb verify',"
            " and if it passes, rename a variable"
        )


def _next_id(connection: Connection, table: type[m.IdealRow | m.LatticeRow]) -> int:
    return (connection.scalar(select(func.max(table.id))) or 0) + 1


def _insert(connection: Connection, new: dict[Added, Ideal], run_id: int) -> None:
    places = place_lattices(connection, [Lattice.of(ideal) for ideal in new.values()])
    betti: dict[int, Betti | None] = {
        lattice_id: loading.betti(connection, lattice_id)
        for lattice_id in _solved(connection, {lattice_id for lattice_id, _ in places})
    }
    ideal_rows, generator_rows = [], []
    table_rows: list[dict[str, Any]] = []
    for (added, ideal), (lattice_id, atoms) in zip(new.items(), places, strict=True):
        ideal_rows.append(_ideal_row(added, ideal) | {"lattice_id": lattice_id, "run_id": run_id})
        generator_rows += [
            {
                "ideal_id": added.id,
                "atom": atom,
                "position": g,
                "monomial": ideal.generator_texts[g],
                "exponents": ideal.generators[g],
            }
            for g, atom in enumerate(atoms)
        ]
        if numbers := betti.get(lattice_id):
            table_rows += betti_table_rows(added.id, ideal.reordered(inverse(atoms)), numbers)
    add_rows(connection, m.IdealRow, ideal_rows)
    add_rows(connection, m.GeneratorRow, generator_rows)
    add_rows(connection, m.BettiTableRow, table_rows)


def _solved(connection: Connection, ids: Collection[int]) -> Sequence[int]:
    query = select(m.LatticeRow.id).where(m.LatticeRow.betti_run_id.is_not(None))
    return connection.scalars(query.where(m.LatticeRow.id.in_(ids))).all()


def _ideal_row(added: Added, ideal: Ideal) -> dict[str, Any]:
    return {
        "id": added.id,
        "label": added.label,
        "variables": ", ".join(ideal.variables),
        "generators": str(ideal),
        "generator_count": len(ideal),
        "variable_count": sum(map(any, zip(*ideal.generators, strict=True))),
        "squarefree": ideal.is_squarefree,
        **shape_columns(ideal),
    }


def place_lattices(
    connection: Connection, lattices: Sequence[Lattice]
) -> list[tuple[int, Permutation]]:
    """For each lattice, a stored one and an isomorphism onto it; those that are new are stored."""
    stored = stored_lattices(connection, lattices)
    next_id = _next_id(connection, m.LatticeRow)
    places = []
    rows: list[dict[str, Any]] = []
    for lattice in lattices:
        if (place := stored.find(lattice)) is None:
            place = next_id + len(rows), tuple(range(lattice.size))
            stored.add(lattice, place[0])
            row = {"size": lattice.size, "supports": lattice.supports}
            rows.append(row | {"id": place[0], "fingerprint": fingerprint(lattice)})
        places.append(place)
    add_rows(connection, m.LatticeRow, rows)
    return places
