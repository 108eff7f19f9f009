"""The live gauges, and their readings."""

import sqlalchemy as sa
from alembic import op

revision = "0005"
down_revision = "0004"


def upgrade() -> None:
    op.create_table(
        "gauges",
        sa.Column("gauge", sa.Text, primary_key=True),
        sa.Column("state", sa.Text, nullable=False),
        sa.Column("token_sha256", sa.Text),
    )
    op.create_table(
        "gauge_readings",
        sa.Column("gauge", sa.Text, primary_key=True),
        sa.Column("at", sa.BigInteger, primary_key=True, autoincrement=False, index=True),
        sa.Column("height", sa.Double),
        sa.Column("flag", sa.Text, nullable=False),
        sa.Column("fault", sa.Text, nullable=False),
    )
