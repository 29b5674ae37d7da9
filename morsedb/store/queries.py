"""List and count the ideals that pass a search."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from sqlalchemy import Connection, func, select

from morsedb.morse.properties import PROPERTIES
from morsedb.store import models as m
from morsedb.store.adding import chunks
from morsedb.store.entries import CENSUSES
from morsedb.store.filters import Query, from_betti_table, holds


class Summary(NamedTuple):
    """One line of a search's results."""

    label: str
    name: str | None
    member: str | None
    variables: str
    generators: str
    betti: str | None
    projective_dimension: int | None
    regularity: int | None
    holds: dict[str, bool | None]
    """By property."""
    graph: str | None
    """The usual name of an edge ideal's graph."""
    graph6: str | None

    @property
    def title(self) -> str | None:
        return self.name or self.member


class Verdicts(NamedTuple):
    yes: int
    no: int
    unknown: int


class Tally(NamedTuple):
    passing: int
    unknown: int
    """Ideals that fail no filter, but are left out because something asked about is unknown."""


def summaries(
    connection: Connection, search: Query, limit: int | None = None, offset: int = 0
) -> list[Summary]:
    """List the ideals with fewest generators first."""
    ideal, table, p = m.IdealRow, m.BettiTableRow, search.characteristic
    by_size = ideal.generator_count, ideal.id
    page = select(ideal.id).where(search.condition()).order_by(*by_size).limit(limit).offset(offset)
    name = select(m.NameRow.name).filter_by(ideal_id=ideal.id).order_by(m.NameRow.id)
    member = select(m.OriginRow.member).filter_by(ideal_id=ideal.id)
    # cycle:3 says more than lattices:3:1 or graph6:Bw.
    member = member.order_by(
        m.OriginRow.member.contains("graph6:"), m.OriginRow.family.in_(CENSUSES)
    )
    invariants = table.totals, table.projective_dimension, table.regularity
    query = select(
        ideal.label,
        name.limit(1).scalar_subquery(),
        member.limit(1).scalar_subquery(),
        ideal.variables,
        ideal.generators,
        *(from_betti_table(column, p) for column in invariants),
        *(holds(property, p) for property in PROPERTIES.values()),
        ideal.graph_name,
        ideal.graph6,
    )
    rows = connection.execute(query.where(ideal.id.in_(page.correlate(None))).order_by(*by_size))
    start = Summary._fields.index("holds")
    end = start + len(PROPERTIES)
    return [
        Summary._make((*r[:start], dict(zip(PROPERTIES, r[start:end], strict=True)), *r[end:]))
        for r in rows
    ]


def tally(connection: Connection, search: Query) -> Tally:
    condition = search.condition()
    counts = func.count().filter(condition), func.count().filter(condition.is_(None))
    return Tally(*connection.execute(select(*counts).select_from(m.IdealRow)).one())


def labels(connection: Connection, search: Query) -> list[str]:
    query = select(m.IdealRow.label).where(search.condition())
    return list(connection.scalars(query.order_by(m.IdealRow.generator_count, m.IdealRow.label)))


def lattice_ids(connection: Connection, search: Query) -> list[int]:
    """The lattices of the ideals that pass, smallest first."""
    ideal = m.IdealRow
    query = select(ideal.lattice_id).where(search.condition()).distinct()
    return list(connection.scalars(query.order_by(ideal.generator_count, ideal.lattice_id)))


def verdicts_on(
    connection: Connection, lattice_ids: Sequence[int], names: Sequence[str], characteristic: int
) -> tuple[dict[str, Verdicts], list[int]]:
    """Tally the lattices' verdicts on some properties, and list the lattices that lack one."""
    lattice, counts = m.IdealRow.lattice_id, {name: Counter[bool | None]() for name in names}
    query = select(lattice, *(holds(PROPERTIES[name], characteristic) for name in counts))
    undecided = []
    for chunk in chunks(lattice_ids):
        for each, *row in connection.execute(query.where(lattice.in_(chunk)).group_by(lattice)):
            for count, verdict in zip(counts.values(), row, strict=True):
                count[verdict] += 1
            undecided += [each] * (None in row)
    return {name: Verdicts(n[True], n[False], n[None]) for name, n in counts.items()}, undecided


def collection_names(connection: Connection) -> list[str]:
    return list(connection.scalars(select(m.CollectionRow.name).order_by(m.CollectionRow.name)))
