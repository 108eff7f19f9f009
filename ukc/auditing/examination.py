"""Examines one entry by itself: its signature, its searchable columns and its sums."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ukc.archive.entries import Entry, searchable
from ukc.auditing.replay import replay, under_policies
from ukc.engine.results import APPROVED
from ukc.errors import InputError, NotGenuineError
from ukc.model.policy import Policy
from ukc.plugins.catalogue import installed_catalogue
from ukc.reading.text import read_file
from ukc.record.keyring import Trust
from ukc.record.records import (
    CLEARANCE,
    LARGEST_REPORT,
    REVOCATION,
    NewerFormatError,
    Record,
    compromise,
    facts_of,
    makes_contact,
)
from ukc.record.reports import open_report
from ukc.record.signing import UntrustedKeyError

VERIFIED, ALTERED, MISSING, UNTRUSTED, COMPROMISED = "verified", "altered", "missing", "untrusted", "compromised"


@dataclass(frozen=True)
class Exhibit:
    """Something to examine, and where it was found."""

    place: str
    content: Mapping[str, Any] | Entry | Path | NotGenuineError
    number: int | None = None


@dataclass(slots=True)
class AuditEntry:
    """What an audit found of one entry. What a failed signature would have vouched for is None."""

    number: int | None
    outcome: str
    detail: str = ""
    place: str = ""
    id: str | None = None
    kind: str | None = None
    issued_at: str | None = None
    issued_by: str | None = None
    ship: str | None = None
    departure: str | None = None
    verdict: str | None = None
    status: str | None = None
    """Standing, dispensed, revoked or superseded, as far as the entries examined show."""
    margin_m: float | None = None
    subject: str | None = None
    reason: str | None = None
    proposed_verdict: str | None = None
    """Under the proposed policy, where that differs."""
    proposed_summary: str | None = None


@dataclass(slots=True)
class Examined:
    entry: AuditEntry
    digest: str | None = None
    previous: str | None = None
    subject_digest: str | None = None
    may_be_dispensed: bool = False


@dataclass(frozen=True)
class Examiner:
    trust: Trust
    recompute: bool = True
    proposed: Sequence[Policy] = field(default=())

    def __call__(self, exhibits: Sequence[Exhibit]) -> list[Examined]:
        return [self.examine(each) for each in exhibits]

    def examine(self, exhibit: Exhibit) -> Examined:
        entry = AuditEntry(exhibit.number, VERIFIED, place=exhibit.place)
        try:
            record, digest = self._open(exhibit)
            return self._examine_record(exhibit, entry, record, digest)
        except NotGenuineError as error:
            kinds = {UntrustedKeyError: UNTRUSTED, NewerFormatError: "unreplayable"}
            entry.outcome, entry.detail = kinds.get(type(error), ALTERED), str(error)
        except InputError as error:
            entry.outcome, entry.detail = "unreplayable", " ".join(str(error).split())
        except (KeyError, TypeError, ValueError):
            entry.outcome, entry.detail = ALTERED, "It is signed, but is not a whole record."
        return Examined(entry)

    def _open(self, exhibit: Exhibit) -> tuple[Record, str]:
        content = exhibit.content
        if isinstance(content, NotGenuineError):
            raise content
        if isinstance(content, Path):
            return open_report(read_file(content, LARGEST_REPORT), self.trust)
        stored = content if isinstance(content, Entry) else Entry.from_row(content)
        return stored.opened(self.trust), stored.digest

    def _examine_record(self, exhibit: Exhibit, entry: AuditEntry, record: Record, digest: str) -> Examined:
        facts, subject = facts_of(record), record.get("subject", {})
        entry.id, entry.kind, entry.issued_at, entry.issued_by = (
            record[k] for k in ("id", "kind", "issued_at", "issued_by")
        )
        entry.ship, entry.departure, entry.verdict = facts["ship"], facts["departure"], facts["verdict"]
        entry.verdict = None if entry.kind == REVOCATION else entry.verdict
        entry.subject, entry.reason = subject.get("id"), record.get("reason")
        examined = Examined(entry, digest, record["previous_sha256"], subject.get("sha256"))
        if record["kind"] == CLEARANCE:
            entry.margin_m = (record["assessment"]["controlling"] or {}).get("margin_m")
            examined.may_be_dispensed = entry.verdict != APPROVED and not makes_contact(record)
            self._recompute(entry, record)

        too_late, warning = compromise(record, self.trust)
        entry.outcome = COMPROMISED if too_late else entry.outcome
        entry.detail = " ".join(filter(None, (warning, entry.detail)))
        filed_as = (
            exhibit.content if isinstance(exhibit.content, Mapping) else {"number": exhibit.number or record["number"]}
        )
        if wrong := [key for key, value in searchable(record, digest).items() if filed_as.get(key, value) != value]:
            entry.outcome, entry.detail = (
                ALTERED,
                f"It is filed with another {', '.join(wrong)} than its signed record has.",
            )
        entry.number = exhibit.number if exhibit.number is not None else record["number"]
        return examined

    def _recompute(self, entry: AuditEntry, record: Record) -> None:
        if self.recompute:
            replayed = replay(record, installed_catalogue())
            entry.outcome, entry.detail = replayed.outcome, replayed.detail
        if self.proposed:
            verdict, summary = under_policies(record, self.proposed, installed_catalogue())
            if verdict != entry.verdict:
                entry.proposed_verdict, entry.proposed_summary = verdict, summary
