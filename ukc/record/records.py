"""The signed record, format 1, and how it travels in a report. docs/record-format.md describes both."""

import secrets
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, TypeAlias

from pydantic_core import from_json

from ukc.engine.advice import AssessedTransit
from ukc.errors import NotGenuineError
from ukc.plugins.installed import Installed
from ukc.reading.text import MEGABYTE
from ukc.record.keyring import SHORT_ID, Trust
from ukc.record.signing import RECORD, Envelope, Signer, UntrustedKeyError, sha256
from ukc.version import __version__

FORMAT = 1
CLEARANCE, DISPENSATION, REVOCATION = "clearance", "dispensation", "revocation"
LARGEST_REPORT = 100 * MEGABYTE
_OPENING, _CLOSING = b"<!--ukc-signed-record ", b" -->\n"
_ID_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"  # none that look alike, since ids are read out over the radio

Record: TypeAlias = dict[str, Any]


class NewerFormatError(NotGenuineError):
    pass


def new_record(kind: str, issued_by: str, signer: Signer, *, demonstration: bool) -> Record:
    now = datetime.now(UTC).replace(microsecond=0)
    letters = ["".join(secrets.choice(_ID_LETTERS) for _ in range(4)) for _ in range(2)]
    return {
        "format": FORMAT,
        "kind": kind,
        "id": f"{now:%Y%m%d}-{letters[0]}-{letters[1]}",
        "issued_at": now.isoformat(),
        "issued_by": issued_by,
        "key_id": signer.public.id,
        "demonstration": demonstration,
        "ukc_version": __version__,
    }


def calculation(assessed: AssessedTransit) -> Record:
    """Everything that a replay needs."""

    def identity(name: str, plugin: Installed[Any]) -> dict[str, str]:
        return {"id": name, "package": plugin.package, "version": plugin.version, "digest": plugin.digest}

    rulebook = assessed.rulebook
    return {
        "transit": assessed.transit.as_written(),
        "formulas": [identity(name, each) | {"source": each.item.source} for name, each in rulebook.formulas.items()],
        "quantities": [identity(name, each) for name, each in rulebook.plugin_quantities.items()],
        "assessment": assessed.assessment.to_json(),
    }


def subject_of(record: Record, digest: str) -> dict[str, Any]:
    """How a later entry names this one."""
    return facts_of(record) | {"id": record["id"], "kind": record["kind"], "sha256": digest}


def facts_of(record: Record) -> dict[str, Any]:
    """The transit that an entry is about, whether it is the clearance itself or a decision on it."""
    if record["kind"] != CLEARANCE:
        return {
            key: record["subject"][key]
            for key in ("ship", "imo", "port", "timezone", "departure", "verdict", "policies")
        }
    transit, assessment = record["transit"], record["assessment"]
    return {
        "ship": transit["ship"]["name"],
        "imo": transit["ship"].get("imo"),
        "port": transit.get("port"),
        "timezone": transit["timezone"],
        "departure": assessment["departure"],
        "verdict": assessment["verdict"],
        "policies": [each["name"] for each in transit["policies"]],
    }


def makes_contact(record: Record) -> bool:
    return any(leg["makes_contact"] for leg in record["assessment"]["legs"])


def canonical(data: Record) -> bytes:
    import rfc8785

    return rfc8785.dumps(data)


def open_envelope(envelope: Envelope, payload_type: str, trust: Trust) -> Record:
    """The payload, which is not even parsed until a trusted key has vouched for it."""
    key = trust.get(envelope.key_id)
    if key is None:
        raise UntrustedKeyError(
            f"It names the key {envelope.key_id[:SHORT_ID]}, which is not trusted here. "
            "Get the issuer's public key from the issuer, and add it to the keys that are trusted."
        )
    if envelope.payload_type != payload_type or not key.public.signed(
        payload_type, envelope.payload, envelope.signature
    ):
        raise NotGenuineError("Its signature does not match its record.")
    try:
        record: Record = from_json(envelope.payload)  # twice as fast as the standard parser, which an audit feels
        if record["format"] > FORMAT:
            raise NewerFormatError(f"It is in format {record['format']}, from a newer ukc. Upgrade ukc.")
        if record["key_id"] == envelope.key_id:
            return record
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise NotGenuineError("What was signed is not a ukc record.")


@dataclass(frozen=True)
class SignedPage:
    """A page, and the signed record that holds its SHA-256."""

    page: bytes
    envelope: Envelope

    def to_html(self) -> bytes:
        return self.page + _OPENING + self.envelope.to_bytes() + _CLOSING

    @classmethod
    def from_html(cls, content: bytes) -> "SignedPage":
        start = content.rfind(_OPENING)
        if start < 0:
            raise NotGenuineError("It has no signature: it is not a ukc report, or was saved again by another program.")
        if not content.endswith(_CLOSING):
            raise NotGenuineError(
                "Its end has been changed: something follows the signature, or line ends were converted."
            )
        return cls(content[:start], Envelope.from_bytes(content[start + len(_OPENING) : -len(_CLOSING)]))

    def opened(self, trust: Trust) -> Record:
        record = open_envelope(self.envelope, RECORD, trust)
        if record.get("page_sha256") != sha256(self.page):
            raise NotGenuineError("Its page has been changed since it was signed.")
        return record


def compromise(record: Record, trust: Trust) -> tuple[bool, str | None]:
    """Whether it was signed after its key was lost, and what to say if that key was lost at all."""
    since = trust[record["key_id"]].compromised_from
    if since is None:
        return False, None
    lost = f"Its key {record['key_id'][:SHORT_ID]} is marked as compromised from {since}"
    if datetime.fromisoformat(record["issued_at"]) >= datetime.fromisoformat(since):
        return True, f"{lost}, and it was signed after that."
    return False, f"{lost}. It is dated before that, but the date is the signer's own claim."
