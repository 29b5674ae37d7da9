"""Read a lattice's rows as they are in the file, so that a damaged one can be named."""

from collections import defaultdict, namedtuple
from collections.abc import Callable, Iterator, Mapping, Sequence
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

from morsedb.errors import CatalogError
from morsedb.store import models as m

TABLES = m.Base.metadata.tables

RawRows: TypeAlias = dict[str, list[tuple[Any, ...]]]
"""By table, the rows that belong to one lattice."""


class Item(NamedTuple):
    """What is checked and repaired as a whole: a row that heads a result, with its parts."""

    table: str
    id: int


class Fault(NamedTuple):
    table: str
    key: str
    problem: str
    item: Item | None = None
    lattice_id: int | None = None
    label: str | None = None


# Each table's item, and the column that holds the item's id.
_ITEMS = {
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
_LINKS_TO_LATTICE = ("ideal_id", "matching_id", "order_id", "verdict_id", "diagram_id")
_DIALECT = sqlite.dialect()


def key_text(table: str, values: Mapping[str, Any]) -> str:
    """A row's primary key, as a condition that selects it in SQL."""

    def written(column: Column[Any]) -> object:
        value = values[column.name]
        if isinstance(column.type, TypeDecorator) and isinstance(value, int | tuple):
            return column.type.process_bind_param(value, _DIALECT)
        return value

    return " AND ".join(f"{c.name}={written(c)!r}" for c in TABLES[table].primary_key)


def raw_columns(table: Table) -> list[Any]:
    return [type_coerce(column, NullType()).label(column.name) for column in table.c]


@cache
def _query(name: str) -> Select[*tuple[Any, ...]]:
    """A table's rows for some lattices, each followed by the id of its lattice."""
    table = owner = TABLES[name]
    query = select(*raw_columns(table)).select_from(table)
    while links := [owner.c[column] for column in _LINKS_TO_LATTICE if column in owner.c]:
        (key,) = links[0].foreign_keys
        owner = key.column.table
        query = query.join(owner, key.column == links[0])
    lattice = owner.c.id if name == "lattice" else owner.c.lattice_id
    return query.add_columns(lattice.label("owner")).where(lattice.in_(bindparam("ids")))


def read_raw(connection: Connection, lattice_ids: Sequence[int]) -> dict[int, RawRows]:
    found: dict[int, RawRows] = {each: {name: [] for name in _ITEMS} for each in lattice_ids}
    for name in _ITEMS:
        for row in connection.execute(_query(name), {"ids": lattice_ids}).all():
            found[row[-1]][name].append(row[:-1])
    return found


def _decode(column: Column[Any], value: Any) -> Any:
    """A value in its column's type. Any other spelling than morsedb's own is damage."""
    kind = column.type
    if value is None and column.nullable:
        return None
    if not isinstance(kind, TypeDecorator):
        if kind.python_type is bool and type(value) is int and value in (0, 1):
            return bool(value)
        if type(value) is kind.python_type:
            return value
    elif type(value) is str:
        decoded = kind.process_result_value(value, _DIALECT)
        if kind.process_bind_param(decoded, _DIALECT) == value:
            return decoded
    raise CatalogError(column.name)


@cache
def _reader(table: str) -> tuple[Any, list[Callable[[Any], Any]]]:
    """The type of a table's rows, and a decoder for each column."""

    def decoder(column: Column[Any]) -> Callable[[Any], Any]:
        return lru_cache(4096, typed=True)(lambda value: _decode(column, value))

    columns = TABLES[table].c
    return namedtuple("Row", columns.keys()), [decoder(column) for column in columns]


class Rows:
    """The readable rows of one lattice, and a fault for each of the others."""

    def __init__(self, raw: RawRows) -> None:
        self.unreadable: list[Fault] = []
        self._tables = {table: self._decoded(table, rows) for table, rows in raw.items()}
        self._parts: dict[str, defaultdict[int, list[Any]]] = {}

    def __getitem__(self, table: str) -> list[Any]:
        return self._tables[table]

    def parts(self, table: str, item_id: int) -> list[Any]:
        """The rows of a table that belong to one item."""
        if table not in self._parts:
            self._parts[table] = defaultdict(list)
            for row in self[table]:
                self._parts[table][getattr(row, _ITEMS[table][1])].append(row)
        return self._parts[table][item_id]

    def _decoded(self, table: str, rows: list[tuple[Any, ...]]) -> list[Any]:
        if not rows:
            return []
        row_type, decoders = _reader(table)
        try:
            return list(map(row_type, *map(map, decoders, zip(*rows, strict=True))))
        except CatalogError:
            faults = {row: list(_unreadable(table, row)) for row in rows}
        self.unreadable += [fault for each in faults.values() for fault in each]
        return self._decoded(table, [row for row in rows if not faults[row]])


def _unreadable(table: str, row: tuple[Any, ...]) -> Iterator[Fault]:
    row_type, decoders = _reader(table)
    values = row_type(*row)._asdict()
    head, id_column = _ITEMS[table]
    for (name, value), decode in zip(values.items(), decoders, strict=True):
        try:
            decode(value)
        except CatalogError:
            problem = f"{name} holds the unreadable value {value!r:.60}"
            yield Fault(table, key_text(table, values), problem, Item(head, values[id_column]))


def fault(table: str, row: Any, problem: str) -> Fault:
    return Fault(table, key_text(table, row._asdict()), problem)


def differences(
    table: str, owner: int, stored: Mapping[Any, Any], true: Mapping[Any, Any]
) -> Iterator[Fault]:
    """Where one owner's rows differ from the true ones; each maps the rest of a key to a value."""
    if stored == true:
        return
    names = TABLES[table].primary_key.columns.keys()
    for key in sorted(stored.keys() | true.keys()):
        if key not in stored:
            problem = "is missing"
        elif key not in true:
            problem = "should not be there"
        elif stored[key] != true[key]:
            problem = f"has {stored[key]}, but should have {true[key]}"
        else:
            continue
        values = (owner, *key) if len(names) > 2 else (owner, key)
        yield Fault(table, key_text(table, dict(zip(names, values, strict=True))), problem)
