"""The second format."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    _second_witnesses()


def _second_witnesses() -> None:
    with op.batch_alter_table("verdict") as verdict:
        verdict.add_column(sa.Column("second_witness_id", sa.Integer(), nullable=True))
        verdict.create_foreign_key(
            op.f("fk_verdict_second_witness_id"), "total_order", ["second_witness_id"], ["id"]
        )
