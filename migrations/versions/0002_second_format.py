"""The second format."""

import logging
import lzma
import re
from contextlib import suppress
from typing import Any

import sqlalchemy as sa
from alembic import op

from morsedb.algebra.fingerprint import fingerprint
from morsedb.algebra.lattice import Lattice
from morsedb.errors import CatalogError
from morsedb.families.graphs import Graph
from morsedb.store.columns import AtomSets
from morsedb.store.corrections import default_author
from morsedb.store.graphs import graph_columns
from morsedb.store.resources import resource
from morsedb.store.runs import now

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _second_witnesses()
    _finer_fingerprints()
    _degrees_and_graphs()
    _assurances()
    _sweeps()
    _corrections()
    _betti_sums()


def _second_witnesses() -> None:
    with op.batch_alter_table("verdict") as verdict:
        verdict.add_column(sa.Column("second_witness_id", sa.Integer(), nullable=True))
        verdict.create_foreign_key(
            op.f("fk_verdict_second_witness_id"), "total_order", ["second_witness_id"], ["id"]
        )


def _finer_fingerprints() -> None:
    """Below 10 atoms only the version changes. A damaged row is left for ``verify`` to report."""
    connection = op.get_bind()
    op.execute("UPDATE lattice SET fingerprint = '2' || substr(fingerprint, 2) WHERE size < 10")
    rows = []
    for id, size, text in connection.exec_driver_sql(
        "SELECT id, size, supports FROM lattice WHERE size BETWEEN 10 AND 2000"
    ):
        with suppress(CatalogError, IndexError, TypeError):
            supports = AtomSets().process_result_value(text, connection.dialect) or ()
            rows.append((fingerprint(Lattice(size, supports)), id))
    if rows:
        connection.exec_driver_sql("UPDATE lattice SET fingerprint = ? WHERE id = ?", rows)


def _degrees_and_graphs() -> None:
    with op.batch_alter_table("ideal", recreate="always") as ideal:
        ideal.add_column(sa.Column("degree", sa.Integer(), nullable=True))
        for name in ("graph6", "graph_name", "graph_classes"):
            ideal.add_column(sa.Column(name, sa.Text(), nullable=True))
    connection = op.get_bind()
    rows = []
    for id, variables, text in connection.exec_driver_sql(
        "SELECT id, CAST(variables AS TEXT), CAST(generators AS TEXT) FROM ideal"
    ):
        generators = text.split(", ")
        degrees = set(map(_degree, generators))
        if len(degrees) == 1:
            graph = _graph(variables.split(", "), generators) if degrees == {2} else None
            rows.append({"id": id, "degree": degrees.pop()} | graph_columns(graph))
    if rows:
        columns = "degree = :degree, graph6 = :graph6, graph_name = :graph_name"
        update = f"UPDATE ideal SET {columns}, graph_classes = :graph_classes WHERE id = :id"
        connection.execute(sa.text(update), rows)


def _degree(monomial: str) -> int:
    exponents = re.findall(r"\^([0-9]{1,7})", monomial)
    return monomial.count("*") + 1 + sum(map(int, exponents)) - len(exponents)


def _graph(variables: list[str], quadrics: list[str]) -> Graph | None:
    vertex = {name: v for v, name in enumerate(variables)}
    pairs = [sorted({vertex.get(name, -1) for name in each.split("*")}) for each in quadrics]
    if any(len(pair) != 2 or pair[0] < 0 for pair in pairs):
        return None
    return Graph(len(variables), tuple((u, v) for u, v in pairs))


def _assurances() -> None:
    for name in ("lattice", "matching", "verdict", "diagram", "rank_share"):
        with op.batch_alter_table(
            name, table_kwargs={"sqlite_with_rowid": name != "rank_share"}
        ) as table:
            table.add_column(sa.Column("assurance", sa.Text(), nullable=True))
            table.add_column(sa.Column("assured_run_id", sa.Integer(), nullable=True))
            table.create_foreign_key(
                op.f(f"fk_{name}_assured_run_id"), "run", ["assured_run_id"], ["id"]
            )
    on_trust = sa.text("assurance = 'on_trust'")
    op.create_index("ix_verdict_on_trust", "verdict", ["property"], sqlite_where=on_trust)
    _earlier_imports()


def _earlier_imports() -> None:
    """Mark the results that an import into format 1 would have taken on trust.

    That format did not record which results came in, so every run that may be another's is
    doubted: one that is listed after a later run, or that began before a recorded import.
    """
    doubted = """SELECT id FROM run r WHERE (id > 1 OR NOT EXISTS (SELECT 1 FROM edition))
        AND EXISTS (SELECT 1 FROM run later WHERE later.started_at > r.started_at
            AND (later.id < r.id OR later.command = 'import'))"""
    size = "(SELECT size FROM lattice WHERE id = lattice_id)"
    failing = "length(failing) - length(replace(failing, ',', '')) + 1"
    too_large = {
        "verdict": f"NOT holds AND property != 'scarf' AND coalesce({failing}, {size}) > 10",
        "diagram": f"{size} > 7",
        "rank_share": f"{size} > 7",
    }
    marked = sum(
        op.get_bind()
        .exec_driver_sql(
            f"UPDATE {table} SET assurance = 'on_trust' WHERE run_id IN ({doubted}) AND {condition}"
        )
        .rowcount
        for table, condition in too_large.items()
    )
    if marked:
        logging.getLogger("morsedb").warning(
            "the results that an earlier import may have taken on trust are now marked so;"
            " 'morsedb verify --deep' confirms them"
        )


def _sweeps() -> None:
    def columns(kind: type[sa.types.TypeEngine[Any]], names: str) -> list[sa.Column[Any]]:
        return [sa.Column(name, kind(), nullable=False) for name in names.split()]

    key = ["run_id", "source", "properties", "characteristic"]
    op.create_table(
        "sweep",
        *columns(sa.Integer, "id run_id"),
        *columns(sa.Text, "source ranges properties has lacks"),
        *columns(sa.Integer, "characteristic"),
        *columns(sa.Double, "seconds"),
        *columns(sa.Text, "tally kept undecided"),
        *columns(sa.Integer, "skipped"),
        *columns(sa.Boolean, "finished on_trust"),
        *columns(sa.Text, "opening digest"),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_sweep")),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_sweep_run_id")),
        sa.UniqueConstraint(*key, name=op.f(f"uq_sweep_{'_'.join(key)}")),
    )


def _corrections() -> None:
    def texts(*names: str) -> list[sa.Column[str]]:
        return [sa.Column(name, sa.Text(), nullable=False) for name in names]

    record = "label", "kind", "value"
    op.create_table(
        "correction",
        *texts(*record),
        sa.Column("step", sa.Integer(), nullable=False),
        *texts("made_at", "author"),
        sa.Column("detail", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint(*record, "step", "made_at", "author", name=op.f("pk_correction")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "shipped_record",
        *texts(*record),
        sa.PrimaryKeyConstraint(*record, name=op.f("pk_shipped_record")),
        sqlite_with_rowid=False,
    )
    _earlier_removals()


def _earlier_removals() -> None:
    """Log the shipped ideals that the user removed, so that a new edition leaves them out.

    Format 1 kept no trace of them, but it had only one edition, whose labels are listed here.
    """
    sql = op.get_bind().exec_driver_sql
    if sql("SELECT 1 FROM edition WHERE name = 'census-2026-12-21.db.xz'").first():
        listed = (resource("migrations") / "first_edition_labels.txt.xz").read_bytes()
        present = set(sql("SELECT label FROM ideal").scalars())
        for label in set(lzma.decompress(listed).decode().split()) - present:
            row = label, now(), default_author()
            sql("INSERT INTO correction VALUES (?, 'ideal', '', 1, ?, ?, NULL)", row)


def _betti_sums() -> None:
    op.create_table(
        "betti_sums",
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("total", sa.Text(), nullable=False),
        sa.Column("atoms", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("lattice_id", name=op.f("pk_betti_sums")),
        sa.ForeignKeyConstraint(
            ["lattice_id"], ["lattice.id"], op.f("fk_betti_sums_lattice_id"), ondelete="CASCADE"
        ),
        sqlite_with_rowid=False,
    )
