"""A small signed statement of where the chain ended, to keep somewhere else."""

from dataclasses import dataclass
from datetime import UTC, datetime

from ukc.errors import NotGenuineError
from ukc.reading.text import decode
from ukc.record.envelopes import canonical, compromise, open_envelope
from ukc.record.keyring import Trust
from ukc.record.signing import CHECKPOINT, Envelope, Signer

FORMAT = 1


@dataclass(frozen=True)
class Checkpoint:
    number: int
    record_sha256: str | None
    issued_at: str
    warning: str | None
    revision: int = 0
    """The register's last, or 0 if there was none."""
    revision_sha256: str | None = None


class CompromisedKeyError(NotGenuineError):
    pass


def sign_checkpoint(
    number: int, record_sha256: str | None, signer: Signer, revision: tuple[int, str | None] = (0, None)
) -> bytes:
    statement: dict[str, object] = {
        "format": FORMAT,
        "number": number,
        "record_sha256": record_sha256,
        "issued_at": datetime.now(UTC).isoformat(timespec="seconds"),
        "key_id": signer.public.id,
    }
    if revision[0]:
        statement["revision"], statement["revision_sha256"] = revision
    return signer.sign(CHECKPOINT, canonical(statement)).to_bytes() + b"\n"


def open_checkpoint(content: bytes, file: str, trust: Trust) -> Checkpoint:
    # It may have been kept in an e-mail or on paper, so spaces and line breaks do not count.
    written = "".join(decode(content, file, names_matter=False).split()).encode()
    statement = open_envelope(Envelope.from_bytes(written), CHECKPOINT, FORMAT, trust)
    too_late, why = compromise(statement["key_id"], statement["issued_at"], trust)
    if too_late:
        raise CompromisedKeyError(why)
    revision = statement.get("revision", 0), statement.get("revision_sha256")
    return Checkpoint(statement["number"], statement["record_sha256"], statement["issued_at"], why, *revision)
