"""List and count the ideals that pass a search."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, func, select

from morsedb.formats.writing.words import verdict_word
from morsedb.morse.properties import PROPERTIES
from morsedb.store import models as m
from morsedb.store.adding import chunks
from morsedb.store.entries import CENSUSES
from morsedb.store.filters import Query, from_betti_table, holds


class Match(NamedTuple):
    label: str
    name: str | None
    member: str | None
    variables: str
    generators: str
    betti: str | None
    projective_dimension: int | None
    regularity: int | None
    verdicts: tuple[bool | None, ...]
    """One for each of `PROPERTIES`."""

    @property
    def title(self) -> str | None:
        return self.name or self.member

    def record(self) -> dict[str, Any]:
        """The match as a JSON object."""
        return {
            "label": self.label,
            "name": self.name,
            "member": self.member,
            "variables": self.variables.split(", "),
            "generators": self.generators.split(", "),
            "betti": self.betti and [int(total) for total in self.betti.split()],
            "projective_dimension": self.projective_dimension,
            "regularity": self.regularity,
            "properties": {
                name: {"holds": verdict}
                for name, verdict in zip(PROPERTIES, self.verdicts, strict=True)
            },
        }

    def row(self) -> tuple[object, ...]:
        """The match under `MATCH_COLUMNS`, as in CSV."""
        return *self[:-1], *map(verdict_word, self.verdicts)


MATCH_COLUMNS = (*Match._fields[:-1], *PROPERTIES)


class Tally(NamedTuple):
    passing: int
    unknown: int
    """Ideals that fail no filter, but are left out because something asked about is unknown."""


def matches(
    connection: Connection, search: Query, limit: int | None = None, offset: int = 0
) -> list[Match]:
    """The ideals with fewest generators first."""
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
    )
    rows = connection.execute(query.where(ideal.id.in_(page.correlate(None))).order_by(*by_size))
    split = len(Match._fields) - 1
    return [Match._make((*row[:split], row[split:])) for row in rows]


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


def unknown_verdicts(
    connection: Connection, lattice_ids: Sequence[int], names: Sequence[str], characteristic: int
) -> int:
    """How many verdicts on these properties the lattices lack."""
    lattice = m.IdealRow.lattice_id
    counts = (
        func.count(lattice.distinct()).filter(holds(PROPERTIES[name], characteristic).is_(None))
        for name in set(names)
    )
    query = select(*counts)
    return sum(
        sum(connection.execute(query.where(lattice.in_(chunk))).one())
        for chunk in chunks(lattice_ids)
    )
