"""The table of entries, which refuses changes."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None

_REQUIRED_TEXT = (
    "id kind issued_at issued_by ship ship_folded departure verdict policies policies_folded record_sha256 key_id"
)


def upgrade() -> None:
    op.create_table(
        "entries",
        sa.Column("number", sa.Integer, primary_key=True, autoincrement=False),
        *(sa.Column(name, sa.Text, nullable=False) for name in _REQUIRED_TEXT.split()),
        *(sa.Column(name, sa.Text) for name in ("imo", "subject", "request_key")),
        *(sa.Column(name, sa.LargeBinary, nullable=False) for name in ("signature", "record", "page")),
        *(sa.Column(name, sa.LargeBinary) for name in ("pdf_signature", "pdf")),
        sa.UniqueConstraint("id"),
        sa.UniqueConstraint("request_key"),
    )
    for name in ("issued_at", "imo", "departure", "subject"):
        op.create_index(f"ix_entries_{name}", "entries", [name])
    # Against slips only: whoever can drop these is caught by the signatures.
    if op.get_bind().dialect.name == "sqlite":
        for action in ("update", "delete"):
            op.execute(
                f"CREATE TRIGGER entries_no_{action} BEFORE {action} ON entries "
                "BEGIN SELECT RAISE(ABORT, 'the archive is append-only'); END"
            )
    else:
        op.execute(
            "CREATE OR REPLACE FUNCTION entries_refuse() RETURNS trigger LANGUAGE plpgsql "
            "AS $$ BEGIN RAISE EXCEPTION 'the archive is append-only'; END $$"
        )
        op.execute(
            "CREATE TRIGGER entries_append_only BEFORE UPDATE OR DELETE OR TRUNCATE ON entries "
            "EXECUTE FUNCTION entries_refuse()"
        )
