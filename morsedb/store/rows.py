"""Read all the rows of some lattices, and put their findings together.

The rows are read as they lie in the file, so that `verify` can name one that is damaged.
"""

from collections import defaultdict, namedtuple
from collections.abc import Callable, Collection, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple, TypeAlias

from sqlalchemy import (
    Column,
    Connection,
    Select,
    Table,
    TypeDecorator,
    bindparam,
    select,
    type_coerce,
)
from sqlalchemy.dialects import sqlite
from sqlalchemy.types import NullType

from morsedb.algebra.bits import Order
from morsedb.errors import CatalogError
from morsedb.morse.kinds import KINDS
from morsedb.morse.listing import Listing
from morsedb.morse.matching import Edge
from morsedb.morse.question import Verdict
from morsedb.morse.search.distribution import Share
from morsedb.store import loading
from morsedb.store import models as m
from morsedb.store.findings import Distribution, Finding, OnTopic, StoredFinding, Topic
from morsedb.store.runs import Run

TABLES = m.Base.metadata.tables
DIALECT = sqlite.dialect()

RawRows: TypeAlias = dict[str, list[tuple[Any, ...]]]
"""By table, the rows that belong to one lattice."""


class RowGroup(NamedTuple):
    """The rows of one result or ideal, which are checked and repaired together."""

    table: str
    id: int


class Damage(NamedTuple):
    """A row that cannot be read, or does not fit the others of its group."""

    group: RowGroup
    table: str
    values: dict[str, Any]
    problem: str


# Each table's group, and the column that holds the group's id.
_GROUPS = {
    "lattice": ("lattice", "id"),
    "ideal": ("ideal", "id"),
    "generator": ("ideal", "ideal_id"),
    "betti_table": ("betti_table", "ideal_id"),
    "betti_number": ("betti_number", "lattice_id"),
    "total_order": ("total_order", "id"),
    "matching": ("matching", "id"),
    "edge": ("matching", "matching_id"),
    "critical_cell": ("matching", "matching_id"),
    "rank": ("matching", "matching_id"),
    "verdict": ("verdict", "id"),
    "lcm_order": ("verdict", "verdict_id"),
    "diagram": ("diagram", "id"),
    "arc": ("diagram", "diagram_id"),
    "rank_share": ("rank_share", "lattice_id"),
    "attempt": ("attempt", "lattice_id"),
}
_OF_RESULTS = _GROUPS.keys() - {"ideal", "generator", "betti_table"}
_LONG_LISTS = {"edge", "critical_cell"}
_LINKS_TO_LATTICE = ("ideal_id", "matching_id", "order_id", "verdict_id", "diagram_id")


def all_runs(connection: Connection) -> dict[int, Run]:
    rows = connection.execute(select(m.RunRow))
    return {row.id: Run(row.started_at, row.version, row.command) for row in rows}


def stored_findings(
    connection: Connection, lattice_ids: Sequence[int], with_lists: bool = False
) -> dict[int, list[StoredFinding]]:
    """Load every finding of some hundreds of lattices; edges and critical cells only if asked."""
    runs = all_runs(connection)
    tables = _OF_RESULTS if with_lists else _OF_RESULTS - _LONG_LISTS
    found: dict[int, list[StoredFinding]] = {}
    for lattice_id, raw in read_raw(connection, lattice_ids, tables).items():
        rows, found[lattice_id] = LatticeRows(raw), []
        for group, row, finding in rows.findings() if rows["lattice"] else ():
            run = runs.get(row.betti_run_id if group.table == "betti_number" else row.run_id)
            if run is None:
                raise misfit()
            stored = StoredFinding(finding, run)
            if assurance := getattr(row, "assurance", None):
                assured_by = runs.get(row.assured_run_id)
                stored = StoredFinding(finding, run, loading.assurance_named(assurance), assured_by)
            found[lattice_id].append(stored)
        if rows.damage or not rows["lattice"]:
            raise misfit()
    return found


def misfit() -> CatalogError:
    return CatalogError(
        "the catalog holds rows that do not fit together; 'morsedb verify' on it names them"
    )


def raw_columns(table: Table) -> list[Any]:
    return [type_coerce(column, NullType()).label(column.name) for column in table.c]


@cache
def _query(name: str) -> Select[*tuple[Any, ...]]:
    """Select a table's rows for some lattices, each followed by the id of its lattice."""
    table = owner = TABLES[name]
    query = select(*raw_columns(table)).select_from(table)
    while links := [owner.c[column] for column in _LINKS_TO_LATTICE if column in owner.c]:
        (key,) = links[0].foreign_keys
        owner = key.column.table
        query = query.join(owner, key.column == links[0])
    lattice = owner.c.id if name == "lattice" else owner.c.lattice_id
    return query.add_columns(lattice.label("owner")).where(lattice.in_(bindparam("ids")))


def read_raw(
    connection: Connection, lattice_ids: Sequence[int], tables: Collection[str] = _GROUPS
) -> dict[int, RawRows]:
    found: dict[int, RawRows] = {each: {name: [] for name in tables} for each in lattice_ids}
    for name in tables:
        for row in connection.execute(_query(name), {"ids": lattice_ids}).all():
            found[row[-1]][name].append(row[:-1])
    return found


def _decode(column: Column[Any], value: Any) -> Any:
    """Give a value in its column's type. Any other spelling than morsedb's own is damage."""
    kind = column.type
    if value is None and column.nullable:
        return None
    if not isinstance(kind, TypeDecorator):
        if kind.python_type is bool and type(value) is int and value in (0, 1):
            return bool(value)
        if type(value) is kind.python_type:
            return value
    elif type(value) is str:
        decoded = kind.process_result_value(value, DIALECT)
        if kind.process_bind_param(decoded, DIALECT) == value:
            return decoded
    raise CatalogError(column.name)


@cache
def _reader(table: str) -> tuple[Any, list[Callable[[Any], Any]]]:
    """Give the type of a table's rows, and a decoder for each column."""

    def decoder(column: Column[Any]) -> Callable[[Any], Any]:
        return lru_cache(2**15, typed=True)(lambda value: _decode(column, value))

    columns = TABLES[table].c
    return namedtuple("Row", columns.keys()), [decoder(column) for column in columns]


def is_order(atoms: Order, size: int) -> bool:
    return len(atoms) == size and sorted(atoms) == list(range(size))


class _MisfitError(Exception):
    """Rows that are each readable, but make no finding."""


class LatticeRows:
    """The readable rows of one lattice, by table, and the `damage` met in reading them."""

    def __init__(self, raw: RawRows) -> None:
        self.damage: list[Damage] = []
        self.orders: dict[int, Order] = {}
        self._tables = {table: self._decoded(table, rows) for table, rows in raw.items()}
        self._parts: dict[str, defaultdict[int, list[Any]]] = {}

    def __getitem__(self, table: str) -> list[Any]:
        return self._tables[table]

    def parts(self, table: str, group_id: int) -> list[Any]:
        """List the rows of a table that belong to one group."""
        if table not in self._parts:
            self._parts[table] = defaultdict(list)
            for row in self[table]:
                self._parts[table][getattr(row, _GROUPS[table][1])].append(row)
        return self._parts[table][group_id]

    def _decoded(self, table: str, rows: list[tuple[Any, ...]]) -> list[Any]:
        if not rows:
            return []
        row_type, decoders = _reader(table)
        try:
            return list(map(row_type, *map(map, decoders, zip(*rows, strict=True))))
        except CatalogError:
            return self._decoded(table, [row for row in rows if self._is_readable(table, row)])

    def _is_readable(self, table: str, values: tuple[Any, ...]) -> bool:
        row_type, decoders = _reader(table)
        row, before = row_type(*values), len(self.damage)
        for name, value, decode in zip(row._fields, row, decoders, strict=True):
            try:
                decode(value)
            except CatalogError:
                self._damaged(table, row, f"{name} holds the unreadable value {value!r:.60}")
        return len(self.damage) == before

    def _damaged(self, table: str, row: Any, problem: str) -> None:
        head, id_column = _GROUPS[table]
        group = RowGroup(head, getattr(row, id_column))
        self.damage.append(Damage(group, table, row._asdict(), problem))

    def findings(self) -> Iterator[tuple[RowGroup, Any, Finding]]:
        """Yield each finding with its group and its first row. Those that do not fit are damage."""
        (lattice,) = self["lattice"]
        self._size = lattice.size
        for row in self["total_order"]:
            if is_order(row.atoms, lattice.size):
                self.orders[row.id] = row.atoms
            else:
                self._damaged("total_order", row, f"it is not an order of {lattice.size} atoms")
        if lattice.betti_run_id is not None:
            betti = loading.betti_from(self["betti_number"])
            yield RowGroup("betti_number", lattice.id), lattice, betti
        else:
            for row in self["betti_number"]:
                self._damaged("betti_number", row, "should not be there")
        builders: dict[str, Callable[[Any], Finding]] = {
            "attempt": loading.attempt,
            "verdict": self._verdict,
            "diagram": self._diagram,
            "matching": self._listing,
            "rank_share": self._distribution,
        }
        for table, build in builders.items():
            for row in self[table][: 1 if table == "rank_share" else None]:
                try:
                    yield RowGroup(table, getattr(row, _GROUPS[table][1])), row, build(row)
                except _MisfitError as error:
                    self._damaged(table, row, str(error))

    def _order(self, order_id: int, role: str) -> Order:
        if order_id not in self.orders:
            raise _MisfitError(f"its {role} is not an order of this lattice")
        return self.orders[order_id]

    def _verdict(self, row: Any) -> OnTopic:
        first, second = (
            None if each is None else self._order(each, "witness")
            for each in (row.witness_id, row.second_witness_id)
        )
        lcm_orders = loading.by_length(each.atoms for each in self.parts("lcm_order", row.id))
        verdict = Verdict(row.holds, first, lcm_orders, row.failing, second)
        return OnTopic(Topic(row.property, row.characteristic), verdict)

    def _diagram(self, row: Any) -> OnTopic:
        arcs = self.parts("arc", row.id)
        if (
            row.root < 0
            or row.root > len(arcs)
            or any(
                not (0 <= (arc.target or 0) < arc.node <= row.root and 0 <= arc.atom < self._size)
                for arc in arcs
            )
        ):
            raise _MisfitError("its root or one of its arcs is out of range")
        diagram = loading.diagram_from(self._size, row.root, arcs)
        if diagram.count != row.orders:
            raise _MisfitError(f"the count is {row.orders}, but its diagram has {diagram.count}")
        return OnTopic(Topic(row.property, row.characteristic), diagram)

    def _listing(self, row: Any) -> Listing:
        ids = row.order_id, row.second_order_id
        if row.kind not in KINDS or len(set(ids)) > KINDS[row.kind].orders:
            raise _MisfitError(f"no matching of the kind {row.kind!r} has these orders")
        orders = tuple(self._order(each, "order") for each in ids[: KINDS[row.kind].orders])
        ranks = {each.degree: each.rank for each in self.parts("rank", row.id)}
        if not is_order(tuple(ranks), self._size + 1):
            raise _MisfitError("it does not have one rank in each degree")
        edges = critical = None
        if self._tables.keys() >= _LONG_LISTS:
            pairs, cells = self.parts("edge", row.id), self.parts("critical_cell", row.id)
            if (pairs and not row.edges_stored) or (cells and not row.critical_cells_stored):
                raise _MisfitError("it has edges or critical cells that it says are not stored")
            if not all(0 <= each.bridge < self._size for each in pairs):
                raise _MisfitError("one of its edges removes no atom of this lattice")
            if row.edges_stored:
                edges = {Edge(e.upper, e.upper ^ 1 << e.bridge): e.kept for e in pairs}
            if row.critical_cells_stored:
                critical = frozenset(each.cell for each in cells)
        by_degree = tuple(ranks[degree] for degree in range(len(ranks)))
        return Listing(row.kind, orders, by_degree, row.keeps_every_edge, edges, critical)

    def _distribution(self, first: Any) -> Distribution:
        rows = self["rank_share"]
        return Distribution(
            {row.ranks: Share(row.orders, self._order(row.example_id, "example")) for row in rows}
        )
