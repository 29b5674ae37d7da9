"""Look into catalogs and exports without morsedb."""

import json
import sqlite3
from contextlib import closing

# Row ids differ between catalogs that hold the same.
_IDS = {"lattice", "matching", "diagram"}


def execute(path, *statements):
    """Run statements as another program would, and give the rows of the last."""
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        return [database.execute(statement).fetchall() for statement in statements][-1]


def views(path):
    """The rows of each view that names its ideal, without row ids."""
    found = {}
    for (view,) in execute(path, "SELECT name FROM sqlite_master WHERE type = 'view'"):
        columns = [row[1] for row in execute(path, f'PRAGMA table_info("{view}")')]
        if "label" in columns:
            wanted = ", ".join(f'"{name}"' for name in columns if name not in _IDS | {"atom"})
            rows = execute(path, f'SELECT {wanted} FROM "{view}"')
            found[view] = sorted((_unordered(view, row) for row in rows), key=repr)
    return found


def _unordered(view, row):
    """A cell lists its generators in the order of the atoms, which is the catalog's own."""
    if view not in ("edges", "critical_cells", "verdicts"):
        return row
    return tuple(sorted(value.split(", ")) if isinstance(value, str) else value for value in row)


def read_facts(path):
    return [json.loads(line) for line in path.read_text().splitlines()]


def write_facts(path, facts):
    path.write_text("".join(f"{json.dumps(fact)}\n" for fact in facts))
    return path


def the_fact(facts, kind, **fields):
    """The first fact of a kind with these fields."""
    return next(f for f in facts if f.get("fact") == kind and fields.items() <= f.items())
