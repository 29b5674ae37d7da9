"""The filters on ideals, declared once for the command line and the web.

A condition is true, false or, where it asks about something not yet computed, null.
"""

import logging
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import (
    Boolean,
    ColumnElement,
    Connection,
    and_,
    func,
    literal_column,
    or_,
    select,
    true,
    union,
)

from morsedb.algebra.betti_table import check_characteristic
from morsedb.algebra.bits import cell_of
from morsedb.algebra.isomorphism import isomorphism
from morsedb.algebra.lattice import Lattice
from morsedb.errors import InputError
from morsedb.families.graph6 import from_graph6
from morsedb.families.graphs import Graph
from morsedb.formats.reading import is_family, read_ideal
from morsedb.formats.reading.source import quoted
from morsedb.morse.properties import property_named
from morsedb.morse.property import Property
from morsedb.store import implications
from morsedb.store import models as m
from morsedb.store.records import checked

log = logging.getLogger("morsedb")

Condition: TypeAlias = ColumnElement[Any]


def from_betti_table(column: Any, characteristic: int) -> Condition:
    """A column of the ideal's Betti table in this characteristic."""
    table = m.BettiTableRow
    query = select(column).where(table.ideal_id == m.IdealRow.id)
    if characteristic == 0:
        return query.where(table.characteristic == 0).scalar_subquery()
    candidates = query.where(table.characteristic.in_([0, characteristic]))
    return candidates.order_by(table.characteristic.desc()).limit(1).scalar_subquery()


def holds(property: Property, characteristic: int) -> Condition:
    """Give the ideal's verdict, stored or implied."""
    return literal_column(implications.holds(property, characteristic, "ideal"), Boolean)


class About(Enum):
    """What a filter looks at, which decides whether a census can vouch for the answer."""

    LATTICE = auto()
    IDEAL = auto()
    RECORDS = auto()


class Given(NamedTuple):
    """A filter's value, and the setting it is asked in."""

    text: str
    characteristic: int
    connection: Connection


@dataclass(frozen=True)
class Filter:
    name: str
    metavar: str | None
    """None for a flag, whose value is "yes" or "no"."""
    about: About
    help: str
    condition: Callable[[Given], Condition]


def _within(column: Any, given: Given) -> Condition:
    found = re.fullmatch(r"([0-9]{0,12})(?: *(\.\.) *([0-9]{0,12}))?", given.text.strip())
    if not found or not (found[1] or found[3]):
        raise InputError(
            f"{quoted(given.text)} is not a number or a range such as 4..6, 4.. or ..6"
        )
    low, high = int(found[1] or 0), int((found[3] if found[2] else found[1]) or 2**62)
    if low > high:
        raise InputError(f"the range {low}..{high} is empty; write the smaller number first")
    condition: Condition = column.between(low, high)
    return condition


def _betti_range(column: Any) -> Callable[[Given], Condition]:
    return lambda given: _within(from_betti_table(column, given.characteristic), given)


def _verdict(given: Given) -> Condition:
    return holds(property_named(given.text), given.characteristic)


def _squarefree(given: Given) -> Condition:
    if given.text not in ("yes", "no"):
        raise InputError(f"squarefree is yes or no, not {quoted(given.text)}")
    return m.IdealRow.squarefree == (given.text == "yes")


def _having(table: Any, condition: Condition) -> Condition:
    return m.IdealRow.id.in_(select(table.ideal_id).where(condition))


def _in_collection(given: Given) -> Condition:
    found = given.connection.scalar(select(m.CollectionRow.id).filter_by(name=given.text))
    if found is None:
        log.warning("there is no collection %s; 'morsedb status' lists them", quoted(given.text))
    return _having(m.MembershipRow, m.MembershipRow.collection_id == found)


def _mentions(given: Given) -> Condition:
    def having(table: Any, *columns: Any) -> Any:
        found = (func.instr(func.casefold(c), given.text.casefold()) > 0 for c in columns)
        return select(table.ideal_id).where(or_(*found))

    collection = m.CollectionRow
    return m.IdealRow.id.in_(
        union(
            having(m.NameRow, m.NameRow.name),
            having(m.TagRow, m.TagRow.tag),
            having(m.NoteRow, m.NoteRow.text, m.NoteRow.author, m.NoteRow.citation),
            having(m.MembershipRow, collection.name).join(collection),
            select(m.OriginRow.ideal_id).filter_by(member=given.text),
            select(m.IdealRow.id).filter_by(label=given.text).correlate(None),
        )
    )


def _from_graph(given: Given) -> Condition:
    def incidence(graph: Graph) -> Lattice:
        return Lattice(graph.size, tuple(sorted(map(cell_of, graph.edges))))

    origin = read_ideal(given.text if is_family(given.text) else f"graph6:{given.text}").origin
    if not (origin and (graph := origin.graph)):
        raise InputError(f"{quoted(given.text)} is not a graph, such as cycle:5 or graph6:F?BvO")
    query = select(m.OriginRow.graph6).filter_by(vertices=graph.size, edges=len(graph.edges))
    same = [
        text
        for text in given.connection.scalars(query.distinct())
        if text and isomorphism(incidence(from_graph6(text)), incidence(graph))
    ]
    return _having(m.OriginRow, m.OriginRow.graph6.in_(same))


# fmt: off
FILTERS = (
    Filter("is", "PROPERTY", About.LATTICE, "Proved to have the property.",
           lambda given: _verdict(given) == 1),
    Filter("not", "PROPERTY", About.LATTICE, "Proved not to have the property.",
           lambda given: _verdict(given) == 0),
    Filter("unknown", "PROPERTY", About.RECORDS, "Not yet decided for the property.",
           lambda given: _verdict(given).is_(None)),
    Filter("generators", "RANGE", About.LATTICE, "Number of generators: 5, 4..6, 4.. or ..6.",
           lambda given: _within(m.IdealRow.generator_count, given)),
    Filter("variables", "RANGE", About.IDEAL, "Number of variables that occur.",
           lambda given: _within(m.IdealRow.variable_count, given)),
    Filter("pdim", "RANGE", About.LATTICE, "Projective dimension of R/I.",
           _betti_range(m.BettiTableRow.projective_dimension)),
    Filter("regularity", "RANGE", About.IDEAL, "Regularity of R/I.",
           _betti_range(m.BettiTableRow.regularity)),
    Filter("squarefree", None, About.IDEAL, "Squarefree, or not.", _squarefree),
    Filter("collection", "NAME", About.RECORDS, "In this collection.", _in_collection),
    Filter("tag", "TAG", About.RECORDS, "With this tag.",
           lambda given: _having(m.TagRow, m.TagRow.tag == given.text)),
    Filter("family", "NAME", About.RECORDS, "Added as a member of this family, such as cycle.",
           lambda given: _having(m.OriginRow, m.OriginRow.family == given.text)),
    Filter("graph", "GRAPH", About.RECORDS, "Made from a graph isomorphic to this one.",
           _from_graph),
    Filter("vertices", "RANGE", About.RECORDS, "Made from a graph with this many vertices.",
           lambda given: _having(m.OriginRow, _within(m.OriginRow.vertices, given))),
    Filter("text", "TEXT", About.RECORDS, "Mentioned in a name, tag, collection or note; a label.",
           _mentions),
)
# fmt: on


class Query:
    """Chosen filters, all of which an ideal must pass. ``values`` maps their names to texts."""

    def __init__(
        self, connection: Connection, values: Mapping[str, Sequence[str]], characteristic: int = 0
    ) -> None:
        self.characteristic = check_characteristic(characteristic)
        self._conditions = [
            (
                each.about,
                each.condition(Given(checked(text, each.name), characteristic, connection)),
            )
            for each in FILTERS
            for text in values.get(each.name, ())
        ]

    def condition(self, *about: About) -> Condition:
        """The filters about these things; by default, all of them."""
        return and_(true(), *(c for on, c in self._conditions if on in about or not about))

    def asks_about(self, about: About) -> bool:
        return any(on == about for on, _ in self._conditions)
