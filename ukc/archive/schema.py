"""The archive's tables, as the newest migration leaves them."""

from sqlalchemy import BigInteger, Column, Double, Integer, LargeBinary, MetaData, Table, Text

REVISIONS = ("0001", "0002", "0003", "0004", "0005")
"""Every migration, oldest first."""

metadata = MetaData()
entries = Table(
    "entries",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    # Copies for searching. The signed record is the truth, and an audit checks these against it.
    Column("id", Text, nullable=False, unique=True),
    Column("kind", Text, nullable=False),
    Column("issued_at", Text, nullable=False, index=True),
    Column("issued_by", Text, nullable=False),
    Column("ship", Text, nullable=False),
    Column("ship_folded", Text, nullable=False),
    Column("imo", Text, index=True),
    Column("departure", Text, nullable=False, index=True),
    Column("verdict", Text, nullable=False),
    Column("policies", Text, nullable=False),
    Column("policies_folded", Text, nullable=False),
    Column("subject", Text, index=True),
    Column("request_key", Text, unique=True),
    Column("record_sha256", Text, nullable=False),
    # What was signed. The record and the page are compressed with zlib.
    Column("key_id", Text, nullable=False),
    Column("signature", LargeBinary, nullable=False),
    Column("record", LargeBinary, nullable=False),
    Column("page", LargeBinary, nullable=False),
    Column("pdf_signature", LargeBinary),
    Column("pdf", LargeBinary),
)

# The port's register. A revision is a signed envelope, and a document is compressed with zlib.
revisions = Table(
    "revisions",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("sha256", Text, nullable=False),
    Column("envelope", LargeBinary, nullable=False),
)
documents = Table(
    "documents",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)

# The desk's own tables. They are no part of the signed history, and are not in a bundle.
accounts = Table(
    "accounts",
    metadata,
    Column("login", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("role", Text, nullable=False),
    Column("password_hash", Text, nullable=False),
)
credentials = Table(
    "credentials",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("login", Text, nullable=False),
    Column("kind", Text, nullable=False),
    Column("label", Text, nullable=False),
    Column("expires", BigInteger),
)
uploads = Table(
    "uploads",
    metadata,
    Column("sha256", Text, primary_key=True),
    Column("at", BigInteger, nullable=False),
    Column("content", LargeBinary, nullable=False),
)
login_attempts = Table(
    "login_attempts",
    metadata,
    Column("login", Text, nullable=False),
    Column("address", Text, nullable=False),
    Column("at", BigInteger, nullable=False),
)
weather = Table(
    "weather",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("port", Text, nullable=False),
    Column("content", Text, nullable=False),
)
handovers = Table(
    "handovers",
    metadata,
    Column("id", Text, primary_key=True),
    Column("departure", BigInteger, nullable=False),
    Column("content", Text, nullable=False),
)
recipients = Table(
    "recipients",
    metadata,
    Column("reference", Text, primary_key=True),
    Column("address", Text, primary_key=True),
    Column("told", Text, nullable=False),
    Column("until", BigInteger, nullable=False),
)
outbox = Table(
    "outbox",
    metadata,
    Column("number", Integer, primary_key=True, autoincrement=False),
    Column("reference", Text, nullable=False, index=True),
    Column("address", Text, nullable=False),
    Column("subject", Text, nullable=False),
    Column("body", Text, nullable=False),
    Column("attached", Text),
    Column("queued", BigInteger, nullable=False),
    Column("state", Text, nullable=False, index=True),
    Column("attempts", Integer, nullable=False),
    Column("next_attempt", BigInteger, nullable=False),
    Column("fault", Text),
)
gauges = Table(
    "gauges",
    metadata,
    Column("gauge", Text, primary_key=True),
    Column("state", Text, nullable=False),
    Column("token_sha256", Text),
)
gauge_readings = Table(
    "gauge_readings",
    metadata,
    Column("gauge", Text, primary_key=True),
    Column("at", BigInteger, primary_key=True, autoincrement=False, index=True),
    Column("height", Double),
    Column("flag", Text, nullable=False),
    Column("fault", Text, nullable=False),
)
