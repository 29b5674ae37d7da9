"""A catalog's contents as facts: plain JSON objects in a fixed order."""

import json
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

from sqlalchemy import Connection, select

from morsedb.algebra.bits import transpose
from morsedb.errors import CatalogError
from morsedb.exchange.result_facts import Fact, Runs, Spelling, results
from morsedb.families.graphs import squarefree_ideal
from morsedb.store import loading
from morsedb.store import models as m
from morsedb.store.adding import chunks
from morsedb.store.entries import MEMBER_SIZE
from morsedb.store.labels import label_of

_IDEALS = """SELECT i.id, label, lattice_id, variables, generators, run_id,
    (SELECT json_group_array(json_array(position, atom)) FROM generator WHERE ideal_id = i.id)
FROM ideal i JOIN run r ON r.id = run_id ORDER BY r.started_at, label"""
# Names keep their order, since an ideal is listed under its first.
_RECORDS = {
    "name": "SELECT ideal_id, name FROM name ORDER BY id",
    "origin": "SELECT ideal_id, family, member FROM origin ORDER BY 2, 3",
    "membership": "SELECT ideal_id, name AS collection FROM membership"
    " JOIN collection ON id = collection_id ORDER BY 2",
    "tag": "SELECT ideal_id, tag FROM tag ORDER BY 2",
    "note": "SELECT ideal_id, written_at, author, text, citation FROM note ORDER BY 2, 3, 4, 5",
}


def facts(connection: Connection, labels: Collection[str] | None = None) -> list[Fact]:
    """All that the catalog holds, or all that it holds about the ideals with these labels."""
    try:
        return list(_facts(connection, labels))
    except (LookupError, TypeError, ValueError, AttributeError) as error:
        raise CatalogError(
            "the catalog holds rows that do not fit together; 'morsedb verify' on it names them"
        ) from error


def _facts(connection: Connection, labels: Collection[str] | None) -> Iterator[Fact]:
    query = "SELECT id, started_at, version, command FROM run"
    runs = {run_id: run for run_id, *run in connection.exec_driver_sql(query)}
    about, spellings, ids = _ideals(connection, labels, runs)
    if labels is None:
        for lattice_id, fact, spelling in _lattices_without_ideal(connection, spellings):
            about[spelling.label], spellings[lattice_id] = [fact], spelling
    for fact in (*_records(connection, ids), *results(connection, spellings, runs)):
        about[fact["ideal"]].append(fact)
    used = {f["collection"] for each in about.values() for f in each if f["fact"] == "membership"}
    for row in connection.execute(select(m.CollectionRow).order_by(m.CollectionRow.name)):
        if labels is None or row.name in used:
            yield {"fact": "collection", "name": row.name, "description": row.description}
    yield from _enumerations(connection, ids, runs)
    for label in sorted(about, key=lambda label: (len(label), label)):
        yield from about[label]


def _ideals(
    connection: Connection, labels: Collection[str] | None, runs: Runs
) -> tuple[dict[str, list[Fact]], dict[int, Spelling], dict[int, str]]:
    """Each ideal's first facts, each lattice in the words of its oldest ideal, and the labels."""
    about: dict[str, list[Fact]] = {}
    spellings: dict[int, Spelling] = {}
    ids = {}
    for row in connection.exec_driver_sql(_IDEALS):
        ideal_id, label, lattice_id, variables, generators, run_id, seats = row
        if labels is not None and label not in labels:
            continue
        ids[ideal_id] = label
        atoms = tuple(atom for _, atom in sorted(json.loads(seats)))
        own = Spelling(label, generators.split(", "), atoms)
        about[label] = [_opening("ideal", own, variables.split(", ")) | {"run": runs[run_id]}]
        if (oldest := spellings.setdefault(lattice_id, own)) is not own:
            images = {"onto": oldest.label, "images": oldest.monomials(atoms)}
            about[label].append({"fact": "isomorphism", "ideal": label} | images)
    return about, spellings, ids


def _opening(kind: str, spelling: Spelling, variables: Sequence[str]) -> Fact:
    words = {"variables": list(variables), "generators": spelling.generators}
    return {"fact": kind, "ideal": spelling.label} | words


def _lattices_without_ideal(
    connection: Connection, spelled: Collection[int]
) -> Iterator[tuple[int, Fact, Spelling]]:
    """Results outlive a removed ideal, and are then told in the smallest squarefree one."""
    left = [each for each in connection.scalars(select(m.LatticeRow.id)) if each not in spelled]
    for chunk in chunks(left):
        for lattice_id, lattice in loading.lattices(connection, chunk).items():
            holders = transpose(lattice.supports, lattice.size)
            ideal = squarefree_ideal(len(lattice.supports), holders)
            atoms = tuple(range(lattice.size))
            spelling = Spelling(label_of(ideal), list(ideal.generator_texts), atoms)
            yield lattice_id, _opening("lattice", spelling, ideal.variables), spelling


def _records(connection: Connection, labels: dict[int, str]) -> Iterator[Fact]:
    for kind, query in _RECORDS.items():
        for row in connection.exec_driver_sql(query):
            fields = row._asdict()
            if label := labels.get(fields.pop("ideal_id")):
                yield {"fact": kind, "ideal": label} | fields


def _enumerations(connection: Connection, ids: Collection[int], runs: Runs) -> Iterator[Fact]:
    """Those of which every member is among these ideals."""
    query = select(m.IdealRow.id, m.OriginRow.family, MEMBER_SIZE).join_from(
        m.OriginRow, m.IdealRow
    )
    origins = connection.execute(query)
    present = Counter((family, size) for ideal_id, family, size in origins if ideal_id in ids)
    table = m.EnumerationRow
    for row in connection.execute(select(table).order_by(table.family, table.size)):
        if present[row.family, row.size] == row.members:
            fields = {"family": row.family, "size": row.size, "run": runs[row.run_id]}
            yield {"fact": "enumeration"} | fields
