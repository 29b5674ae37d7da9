"""The first format."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "collection",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("description", sa.Text(), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_collection")),
        sa.UniqueConstraint("name", name=op.f("uq_collection_name")),
    )
    op.create_table(
        "edition",
        sa.Column("name", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("pk_edition")),
    )
    op.create_table(
        "run",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("started_at", sa.Text(), nullable=False),
        sa.Column("version", sa.Text(), nullable=False),
        sa.Column("command", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_run")),
        sa.UniqueConstraint(
            "started_at", "version", "command", name=op.f("uq_run_started_at_version_command")
        ),
    )
    op.create_table(
        "enumeration",
        sa.Column("family", sa.Text(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("members", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_enumeration_run_id")),
        sa.PrimaryKeyConstraint("family", "size", name=op.f("pk_enumeration")),
    )
    op.create_table(
        "lattice",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("supports", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("betti_run_id", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(["betti_run_id"], ["run.id"], name=op.f("fk_lattice_betti_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_lattice")),
    )
    op.create_index(op.f("ix_lattice_fingerprint"), "lattice", ["fingerprint"], unique=False)
    op.create_table(
        "attempt",
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("goal", sa.Text(), nullable=False),
        sa.Column("characteristic", sa.Integer(), nullable=False),
        sa.Column("seconds", sa.Double(), nullable=False),
        sa.Column("gigabytes", sa.Double(), nullable=False),
        sa.Column("cause", sa.Text(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["lattice_id"], ["lattice.id"], name=op.f("fk_attempt_lattice_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_attempt_run_id")),
        sa.PrimaryKeyConstraint(
            "lattice_id", "goal", "characteristic", "seconds", "gigabytes", name=op.f("pk_attempt")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "betti_number",
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("lcm", sa.Text(), nullable=False),
        sa.Column("degree", sa.Integer(), nullable=False),
        sa.Column("torsion", sa.Integer(), nullable=False),
        sa.Column("copies", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["lattice_id"],
            ["lattice.id"],
            name=op.f("fk_betti_number_lattice_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint(
            "lattice_id", "lcm", "degree", "torsion", name=op.f("pk_betti_number")
        ),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "diagram",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("property", sa.Text(), nullable=False),
        sa.Column("characteristic", sa.Integer(), nullable=False),
        sa.Column("orders", sa.Text(), nullable=False),
        sa.Column("root", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["lattice_id"], ["lattice.id"], name=op.f("fk_diagram_lattice_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_diagram_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_diagram")),
        sa.UniqueConstraint(
            "lattice_id",
            "property",
            "characteristic",
            name=op.f("uq_diagram_lattice_id_property_characteristic"),
        ),
    )
    op.create_table(
        "ideal",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("variables", sa.Text(), nullable=False),
        sa.Column("generators", sa.Text(), nullable=False),
        sa.Column("generator_count", sa.Integer(), nullable=False),
        sa.Column("variable_count", sa.Integer(), nullable=False),
        sa.Column("squarefree", sa.Boolean(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(["lattice_id"], ["lattice.id"], name=op.f("fk_ideal_lattice_id")),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_ideal_run_id")),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_ideal")),
        sa.UniqueConstraint("label", name=op.f("uq_ideal_label")),
    )
    op.create_index(op.f("ix_ideal_lattice_id"), "ideal", ["lattice_id"], unique=False)
    op.create_table(
        "total_order",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("atoms", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["lattice_id"],
            ["lattice.id"],
            name=op.f("fk_total_order_lattice_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_total_order")),
        sa.UniqueConstraint("lattice_id", "atoms", name=op.f("uq_total_order_lattice_id_atoms")),
    )
    op.create_table(
        "arc",
        sa.Column("diagram_id", sa.Integer(), nullable=False),
        sa.Column("node", sa.Integer(), nullable=False),
        sa.Column("atom", sa.Integer(), nullable=False),
        sa.Column("target", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(
            ["diagram_id"], ["diagram.id"], name=op.f("fk_arc_diagram_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("diagram_id", "node", "atom", name=op.f("pk_arc")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "betti_table",
        sa.Column("ideal_id", sa.Integer(), nullable=False),
        sa.Column("characteristic", sa.Integer(), nullable=False),
        sa.Column("projective_dimension", sa.Integer(), nullable=False),
        sa.Column("regularity", sa.Integer(), nullable=False),
        sa.Column("totals", sa.Text(), nullable=False),
        sa.Column("graded", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ideal_id"], ["ideal.id"], name=op.f("fk_betti_table_ideal_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("ideal_id", "characteristic", name=op.f("pk_betti_table")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "generator",
        sa.Column("ideal_id", sa.Integer(), nullable=False),
        sa.Column("atom", sa.Integer(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("monomial", sa.Text(), nullable=False),
        sa.Column("exponents", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ideal_id"], ["ideal.id"], name=op.f("fk_generator_ideal_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("ideal_id", "atom", name=op.f("pk_generator")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "matching",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("order_id", sa.Integer(), nullable=False),
        sa.Column("second_order_id", sa.Integer(), nullable=False),
        sa.Column("keeps_every_edge", sa.Boolean(), nullable=False),
        sa.Column("edges_stored", sa.Boolean(), nullable=False),
        sa.Column("critical_cells_stored", sa.Boolean(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["order_id"], ["total_order.id"], name=op.f("fk_matching_order_id")
        ),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_matching_run_id")),
        sa.ForeignKeyConstraint(
            ["second_order_id"], ["total_order.id"], name=op.f("fk_matching_second_order_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_matching")),
        sa.UniqueConstraint(
            "order_id",
            "second_order_id",
            "kind",
            name=op.f("uq_matching_order_id_second_order_id_kind"),
        ),
    )
    op.create_table(
        "membership",
        sa.Column("ideal_id", sa.Integer(), nullable=False),
        sa.Column("collection_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["collection_id"],
            ["collection.id"],
            name=op.f("fk_membership_collection_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(
            ["ideal_id"], ["ideal.id"], name=op.f("fk_membership_ideal_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("ideal_id", "collection_id", name=op.f("pk_membership")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "name",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("ideal_id", sa.Integer(), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ideal_id"], ["ideal.id"], name=op.f("fk_name_ideal_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_name")),
        sa.UniqueConstraint("ideal_id", "name", name=op.f("uq_name_ideal_id_name")),
    )
    op.create_index(op.f("ix_name_name"), "name", ["name"], unique=False)
    op.create_table(
        "note",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("ideal_id", sa.Integer(), nullable=False),
        sa.Column("written_at", sa.Text(), nullable=False),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("text", sa.Text(), nullable=False),
        sa.Column("citation", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(
            ["ideal_id"], ["ideal.id"], name=op.f("fk_note_ideal_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_note")),
    )
    op.create_index(op.f("ix_note_ideal_id"), "note", ["ideal_id"], unique=False)
    op.create_table(
        "origin",
        sa.Column("ideal_id", sa.Integer(), nullable=False),
        sa.Column("family", sa.Text(), nullable=False),
        sa.Column("member", sa.Text(), nullable=False),
        sa.Column("graph6", sa.Text(), nullable=True),
        sa.Column("vertices", sa.Integer(), nullable=True),
        sa.Column("edges", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(
            ["ideal_id"], ["ideal.id"], name=op.f("fk_origin_ideal_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("ideal_id", "family", "member", name=op.f("pk_origin")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "rank_share",
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("ranks", sa.Text(), nullable=False),
        sa.Column("orders", sa.Text(), nullable=False),
        sa.Column("example_id", sa.Integer(), nullable=False),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.ForeignKeyConstraint(
            ["example_id"], ["total_order.id"], name=op.f("fk_rank_share_example_id")
        ),
        sa.ForeignKeyConstraint(
            ["lattice_id"],
            ["lattice.id"],
            name=op.f("fk_rank_share_lattice_id"),
            ondelete="CASCADE",
        ),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_rank_share_run_id")),
        sa.PrimaryKeyConstraint("lattice_id", "ranks", name=op.f("pk_rank_share")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "tag",
        sa.Column("ideal_id", sa.Integer(), nullable=False),
        sa.Column("tag", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["ideal_id"], ["ideal.id"], name=op.f("fk_tag_ideal_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("ideal_id", "tag", name=op.f("pk_tag")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "verdict",
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("lattice_id", sa.Integer(), nullable=False),
        sa.Column("property", sa.Text(), nullable=False),
        sa.Column("characteristic", sa.Integer(), nullable=False),
        sa.Column("holds", sa.Boolean(), nullable=False),
        sa.Column("method", sa.Text(), nullable=False),
        sa.Column("witness_id", sa.Integer(), nullable=True),
        sa.Column("failing", sa.Text(), nullable=True),
        sa.Column("run_id", sa.Integer(), nullable=False),
        sa.CheckConstraint("holds IN (0, 1)", name=op.f("ck_verdict_decided")),
        sa.ForeignKeyConstraint(
            ["lattice_id"], ["lattice.id"], name=op.f("fk_verdict_lattice_id"), ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(["run_id"], ["run.id"], name=op.f("fk_verdict_run_id")),
        sa.ForeignKeyConstraint(
            ["witness_id"], ["total_order.id"], name=op.f("fk_verdict_witness_id")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("pk_verdict")),
        sa.UniqueConstraint(
            "lattice_id",
            "property",
            "characteristic",
            name=op.f("uq_verdict_lattice_id_property_characteristic"),
        ),
    )
    op.create_table(
        "critical_cell",
        sa.Column("matching_id", sa.Integer(), nullable=False),
        sa.Column("cell", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["matching_id"],
            ["matching.id"],
            name=op.f("fk_critical_cell_matching_id"),
            ondelete="CASCADE",
        ),
        sa.PrimaryKeyConstraint("matching_id", "cell", name=op.f("pk_critical_cell")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "edge",
        sa.Column("matching_id", sa.Integer(), nullable=False),
        sa.Column("upper", sa.Text(), nullable=False),
        sa.Column("bridge", sa.Integer(), nullable=False),
        sa.Column("kept", sa.Boolean(), nullable=False),
        sa.ForeignKeyConstraint(
            ["matching_id"], ["matching.id"], name=op.f("fk_edge_matching_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("matching_id", "upper", name=op.f("pk_edge")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "lcm_order",
        sa.Column("verdict_id", sa.Integer(), nullable=False),
        sa.Column("atoms", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["verdict_id"], ["verdict.id"], name=op.f("fk_lcm_order_verdict_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("verdict_id", "atoms", name=op.f("pk_lcm_order")),
        sqlite_with_rowid=False,
    )
    op.create_table(
        "rank",
        sa.Column("matching_id", sa.Integer(), nullable=False),
        sa.Column("degree", sa.Integer(), nullable=False),
        sa.Column("rank", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["matching_id"], ["matching.id"], name=op.f("fk_rank_matching_id"), ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("matching_id", "degree", name=op.f("pk_rank")),
        sqlite_with_rowid=False,
    )
