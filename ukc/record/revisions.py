"""A signed revision of the port's register. docs/record-format.md describes it."""

from typing import Final, Literal

from pydantic import Field

from ukc.errors import NotGenuineError
from ukc.record.envelopes import canonical, open_envelope
from ukc.record.keyring import Trust
from ukc.record.parts import Instant
from ukc.record.records import Part
from ukc.record.signing import Envelope, Signer

REVISION = "application/vnd.ukc.revision+json"
FORMAT: Final = 1


class Revision(Part):
    format: Literal[1]
    number: int
    previous_sha256: str | None
    at: Instant
    by: str
    reason: str
    changes: list[str]
    confirmed: list[str] = Field(default_factory=list)
    """What its author was warned of, and confirmed."""
    takes_effect: Instant | None = None
    """The later date that was asked for. The documents themselves hold it too."""
    undoes: int | None = None
    request_key: str | None = None
    """Tells a form that is sent twice from a second change."""
    port_names: list[str]
    """Every name that the port has had, with its present one last."""
    contents_sha256: str
    """The digest of the list of its documents."""
    last_entry: int
    """The number of the archive's last entry when it was signed. No later entry can rest on an earlier revision."""
    key_id: str
    demonstration: bool
    ukc_version: str


def sign_revision(revision: Revision, signer: Signer) -> Envelope:
    return signer.sign(REVISION, canonical(revision.to_json()))


def open_revision(envelope: Envelope, trust: Trust) -> Revision:
    data = open_envelope(envelope, REVISION, FORMAT, trust)
    try:
        return Revision.model_validate(data)
    except ValueError:
        raise NotGenuineError("It is signed, but is not a whole revision.") from None
