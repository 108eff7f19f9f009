"""How a signed record travels in a report, and how it is opened."""

from dataclasses import dataclass
from datetime import datetime
from typing import Any

from pydantic_core import from_json

from ukc.errors import NotGenuineError
from ukc.reading.text import MEGABYTE
from ukc.record.format_1 import as_format_2
from ukc.record.keyring import SHORT_ID, Trust
from ukc.record.records import FORMAT, RECORDS, Record
from ukc.record.signing import RECORD, Envelope, Signer, UntrustedKeyError, sha256

LARGEST_REPORT = 100 * MEGABYTE
_OPENING, _CLOSING = b"<!--ukc-signed-record ", b" -->\n"


class NewerFormatError(NotGenuineError):
    pass


def canonical(data: dict[str, Any]) -> bytes:
    import rfc8785

    return rfc8785.dumps(data)


def open_envelope(envelope: Envelope, payload_type: str, newest_format: int, trust: Trust) -> dict[str, Any]:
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
        data: dict[str, Any] = from_json(envelope.payload)  # twice as fast as the standard parser, which an audit feels
        if data["format"] > newest_format:
            raise NewerFormatError(f"It is in format {data['format']}, from a newer ukc. Upgrade ukc.")
        if data["key_id"] == envelope.key_id:
            return data
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise NotGenuineError("What was signed is not a ukc record.")


def open_record(envelope: Envelope, trust: Trust) -> Record:
    data = open_envelope(envelope, RECORD, FORMAT, trust)
    try:
        return RECORDS.validate_python(as_format_2(data))
    except (ValueError, KeyError, TypeError, AttributeError):
        raise NotGenuineError("It is signed, but is not a whole record.") from None


def sign_record(record: Record, signer: Signer) -> Envelope:
    return signer.sign(RECORD, canonical(record.to_json()))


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
        record = open_record(self.envelope, trust)
        if record.page_sha256 != sha256(self.page):
            raise NotGenuineError("Its page has been changed since it was signed.")
        return record


def compromise(key_id: str, issued_at: str, trust: Trust) -> tuple[bool, str | None]:
    """Whether it was signed after its key was lost, and what to say if that key was lost at all."""
    since = trust[key_id].compromised_from
    if since is None:
        return False, None
    lost = f"Its key {key_id[:SHORT_ID]} is marked as compromised from {since}"
    if datetime.fromisoformat(issued_at) >= datetime.fromisoformat(since):
        return True, f"{lost}, and it was signed after that."
    return False, f"{lost}. It is dated before that, but the date is the signer's own claim."
