"""One entry of the archive: as it is stored, and as it is listed."""

import json
import re
import unicodedata
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any

from ukc.errors import NotGenuineError
from ukc.record.envelopes import LARGEST_REPORT, SignedPage
from ukc.record.keyring import Trust
from ukc.record.records import Record
from ukc.record.signing import RECORD, Envelope, sha256

PDF = "application/vnd.ukc.pdf+sha256"
_SHIPS_PREFIX = re.compile(r"^(?:m[./]?[vtsy]|s[./]?s)\.? +")


@lru_cache(maxsize=1024)
def folded(text: str) -> str:
    """For searches that ignore case and accents, alike in both databases."""
    return "".join(each for each in unicodedata.normalize("NFKD", text.casefold()) if not unicodedata.combining(each))


def in_utc(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="seconds")


def searchable(record: Record, digest: str) -> dict[str, Any]:
    facts = record.facts
    policies = "; ".join(facts.policies)
    return {
        "number": record.number,
        "id": record.id,
        "kind": record.kind,
        "issued_at": record.issued_at,
        "issued_by": record.issued_by,
        "ship": facts.ship,
        "imo": facts.imo,
        "verdict": facts.verdict,
        "ship_folded": folded(facts.ship),
        "departure": in_utc(datetime.fromisoformat(facts.departure)),
        "policies": policies,
        "policies_folded": folded(policies),
        "subject": record.subject.id if record.subject else None,
        "request_key": record.request_key,
        "record_sha256": digest,
    }


def pdf_statement(record_sha256: str, pdf: bytes) -> bytes:
    """What the record's key signs to tie a stored PDF to its record. It is far quicker to check than PAdES."""
    return f"{record_sha256} {sha256(pdf)}".encode()


@dataclass(frozen=True)
class Entry:
    signed: SignedPage
    pdf: bytes | None = None
    pdf_signature: bytes | None = None

    @property
    def digest(self) -> str:
        return sha256(self.signed.envelope.payload)

    @property
    def as_signed(self) -> dict[str, Any]:
        """The record as plain data, in its own format. Nothing is checked."""
        data: dict[str, Any] = json.loads(self.signed.envelope.payload)
        return data

    def opened(self, trust: Trust) -> Record:
        record = self.signed.opened(trust)
        if (self.pdf is None) != (record.pdf_certificate_sha256 is None):
            raise NotGenuineError("Its PDF has been removed." if self.pdf is None else "A PDF has been added to it.")
        if self.pdf is not None:
            key = trust[record.key_id].public
            if not key.signed(PDF, pdf_statement(self.digest, self.pdf), self.pdf_signature or b""):
                raise NotGenuineError("Its PDF has been changed since it was signed.")
        return record

    def to_row(self, record: Record) -> dict[str, Any]:
        envelope = self.signed.envelope
        return searchable(record, self.digest) | {
            "key_id": envelope.key_id,
            "signature": envelope.signature,
            "record": zlib.compress(envelope.payload),
            "page": zlib.compress(self.signed.page),
            "pdf": self.pdf,
            "pdf_signature": self.pdf_signature,
        }

    @classmethod
    def from_row(cls, row: Mapping[Any, Any]) -> "Entry":
        blobs = [row[key] for key in ("signature", "record", "page", "pdf", "pdf_signature")]
        if not all(isinstance(each, bytes) or (each is None and index > 2) for index, each in enumerate(blobs)):
            raise NotGenuineError("Its stored bytes have been replaced.")
        envelope = Envelope(RECORD, unpacked(row["record"]), str(row["key_id"]), row["signature"])
        return cls(SignedPage(unpacked(row["page"]), envelope), row["pdf"], row["pdf_signature"])


def unpacked(packed: bytes) -> bytes:
    stream = zlib.decompressobj()
    try:
        content = stream.decompress(packed, LARGEST_REPORT)
    except zlib.error:
        content = b""
    if not stream.eof or stream.unused_data:
        raise NotGenuineError("Its stored bytes are damaged.")
    return content


@dataclass(frozen=True)
class Listing:
    """An entry as a search finds it. Times are in UTC; `verdict` is always the computed one."""

    number: int
    id: str
    kind: str
    issued_at: str
    issued_by: str
    ship: str
    imo: str | None
    departure: str
    verdict: str
    policies: str
    subject: str | None
    """The entry that this one dispenses from, revokes or supersedes."""
    status: str
    """One of standing, dispensed, revoked and superseded."""


def plain_ship_name(name: str) -> str:
    """Without MV and the like, which one person types and another does not."""
    return _SHIPS_PREFIX.sub("", folded(name))


def is_same_ship(name: str, imo: str | None, other_name: str, other_imo: str | None) -> bool:
    return imo == other_imo if imo and other_imo else plain_ship_name(name) == plain_ship_name(other_name)
