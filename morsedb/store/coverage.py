"""What the catalog covers, and for which ideals an answer is proved complete."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from sqlalchemy import Connection, case, func, select, true

from morsedb.morse.properties import PROPERTIES
from morsedb.store import models as m
from morsedb.store.conditions import UNBOUNDED
from morsedb.store.entries import CENSUSES, MEMBER_SIZE
from morsedb.store.filters import About, Condition, Query, holds
from morsedb.store.graphs import graph_named
from morsedb.store.queries import Verdicts
from morsedb.store.sizes import asked_sizes


class _Scope(NamedTuple):
    one: str
    """A member of the census up to a size, in words."""
    up_to: str


_SCOPES = {
    "lattices": _Scope("ideal with at most {} generators", "lcm lattice"),
    "graphs": _Scope("edge ideal of a connected graph on at most {} vertices", "isomorphism"),
    "trees": _Scope("edge ideal of a tree on at most {} vertices", "isomorphism"),
    "unicyclic": _Scope("edge ideal of a unicyclic graph on at most {} vertices", "isomorphism"),
}


@dataclass(frozen=True)
class Coverage:
    """One collection, or with no name the whole catalog."""

    name: str | None
    description: str | None
    ideals: int
    complete_for: list[str]
    verdicts: dict[str, Verdicts]


def _whole_up_to(
    connection: Connection, family: str, usable: Condition, counted: Condition
) -> tuple[int, int] | None:
    """The greatest size up to which every member is there and usable, and how many are counted."""
    enumerations = select(m.EnumerationRow.size, m.EnumerationRow.members).filter_by(family=family)
    recorded = dict(connection.execute(enumerations).all())
    if not recorded:
        return None
    query = (
        select(MEMBER_SIZE, func.count(), func.count(case((counted, 1))))
        .join_from(m.OriginRow, m.IdealRow)
        .where(m.OriginRow.family == family, usable)
        .group_by(MEMBER_SIZE)
    )
    present = {size: (members, hits) for size, members, hits in connection.execute(query)}
    size, total = CENSUSES[family].bounds[0] - 1, 0
    while size + 1 in present and present[size + 1][0] == recorded.get(size + 1):
        size += 1
        total += present[size][1]
    return (size, total) if size >= CENSUSES[family].bounds[0] + 2 else None


def completeness(connection: Connection, search: Query) -> Iterator[str]:
    """What the recorded enumerations prove about a search, each as a sentence."""
    passes = search.condition(About.LATTICE, About.IDEAL, About.GRAPH)
    usable = search.condition(About.RECORDS) & passes.is_not(None) & ~search.rests_on_trust()
    for family, scope in _SCOPES.items():
        # One ideal stands for all with its lattice only where degrees and variables are not asked.
        if family == "lattices" and search.asks_about(About.IDEAL, About.GRAPH):
            continue
        match _whole_up_to(connection, family, usable, passes):
            case size, _ if asked_sizes(search, family).least > size:
                pass  # true, but about other ideals than those asked for
            case size, 0:
                yield f"no {scope.one.format(size)} passes these filters"
            case size, count:
                yield (
                    f"up to {scope.up_to}, every {scope.one.format(size)} that passes these"
                    f" filters is here ({count:,})"
                )


def beyond(connection: Connection, search: Query) -> Iterator[str]:
    """Where a search asks for more than the enumerations hold, each as a sentence."""
    classes = search.values["class"]
    graphs = ["graphs", *["trees"] * ("tree" in classes), *["unicyclic"] * ("unicyclic" in classes)]
    if not search.asks_about(About.GRAPH):
        yield from _past(connection, search, ["lattices"])
    if search.asks_about(About.GRAPH) or search.values["variables"]:
        yield from _past(connection, search, graphs)
    pieces = (len(graph_named(text).components()) for text in search.values["graph"])
    if "connected" in search.values["not-class"] or max(pieces, default=1) > 1:
        yield "a graph that is not connected is here only if it was added"


def _past(connection: Connection, search: Query, families: list[str]) -> Iterator[str]:
    """Say so if the sizes asked for pass the end of each of these enumerations."""
    ends = {}
    for family in families:
        sizes = asked_sizes(search, family)
        if sizes.most == UNBOUNDED and sizes.least <= CENSUSES[family].bounds[0]:
            return
        ends[family], _ = _whole_up_to(connection, family, true(), true()) or (0, 0)
        if not sizes.passes(ends[family]):
            return
    family = max(ends, key=ends.__getitem__)
    if ends[family]:
        whole = _SCOPES[family].one.format(ends[family])
        yield f"up to {_SCOPES[family].up_to} it has every {whole}, and larger ones only if added"
    else:
        yield f"this catalog has no full list of {family}, only those that were added"


def coverage(connection: Connection, characteristic: int = 0) -> list[Coverage]:
    """Each collection by name, then the whole catalog."""
    found = []
    for row in connection.execute(select(m.CollectionRow).order_by(m.CollectionRow.name)).all():
        members = select(m.MembershipRow.ideal_id).filter_by(collection_id=row.id)
        within = m.IdealRow.id.in_(members)
        found.append(_coverage(connection, row.name, row.description, within, characteristic))
    return [*found, _coverage(connection, None, None, true(), characteristic)]


def _coverage(
    connection: Connection,
    name: str | None,
    description: str | None,
    within: Condition,
    characteristic: int,
) -> Coverage:
    columns = [holds(each, characteristic).label(key) for key, each in PROPERTIES.items()]
    query = select(func.count(), *columns).select_from(m.IdealRow).where(within).group_by(*columns)
    groups = connection.execute(query).all()
    verdicts = {
        key: Verdicts(*(sum(g[0] for g in groups if g[i] is v) for v in (True, False, None)))
        for i, key in enumerate(PROPERTIES, start=1)
    }
    complete_for = [
        f"every {scope.one.format(whole[0])}, up to {scope.up_to}"
        for family, scope in _SCOPES.items()
        if (whole := _whole_up_to(connection, family, within, true()))
    ]
    return Coverage(name, description, sum(group[0] for group in groups), complete_for, verdicts)
