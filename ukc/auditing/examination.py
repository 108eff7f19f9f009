"""Examines one entry by itself: its signature, its searchable columns and its sums."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from ukc.archive.entries import Entry, searchable
from ukc.auditing.outcomes import (
    ALTERED,
    COMPROMISED,
    UNREPLAYABLE,
    VERIFIED,
    AuditEntry,
    add_finding,
    add_remark,
    outcome_of,
)
from ukc.auditing.port_data import PortDataUsed
from ukc.auditing.proposals import Coverage, under_policies
from ukc.auditing.remarks import (
    PolicyUsed,
    changed_zone_rules,
    issued_after_departure,
    policy_used,
    slips_in_its_policies,
)
from ukc.auditing.replay import replay
from ukc.engine.results import APPROVED
from ukc.errors import InputError, NotGenuineError, PluginError
from ukc.model.policy import Policy
from ukc.plugins.catalogue import installed_catalogue
from ukc.quantities.measures import LENGTH, read_measure
from ukc.reading.text import read_file
from ukc.record.envelopes import LARGEST_REPORT, compromise
from ukc.record.keyring import Trust
from ukc.record.records import CLEARANCE, REVOCATION, ClearanceRecord, ErrataByOwner, Record
from ukc.record.reports import open_report


@dataclass(frozen=True)
class Exhibit:
    """Something to examine, and where it was found."""

    place: str
    content: Mapping[str, Any] | Entry | Path | NotGenuineError
    number: int | None = None


@dataclass(slots=True)
class Examined:
    """An entry, with what it takes to check it against the others."""

    entry: AuditEntry
    digest: str | None = None
    previous: str | None = None
    subject_digest: str | None = None
    may_be_dispensed: bool = False
    key_id: str | None = None
    demonstration: bool = False
    errata: ErrataByOwner = field(default_factory=dict)
    policies: list[PolicyUsed] = field(default_factory=list)
    not_dispensed_today: str | None = None
    changed_zone_rules: str | None = None
    coverage: Coverage | None = None
    port_data: PortDataUsed | None = None


@dataclass(frozen=True)
class Examiner:
    trust: Trust
    recompute: bool = True
    proposed: Sequence[Policy] = field(default=())
    with_conditions: bool = True
    """Whether an approval's gates and conditions are judged again too."""

    def __call__(self, exhibits: Sequence[Exhibit]) -> list[Examined]:
        return [self.examine(each) for each in exhibits]

    def examine(self, exhibit: Exhibit) -> Examined:
        entry = AuditEntry(exhibit.number, VERIFIED, place=exhibit.place)
        try:
            record, digest = self._open(exhibit)
            return self._examine_record(exhibit, entry, record, digest)
        except NotGenuineError as error:
            entry.outcome, entry.detail = outcome_of(error), str(error)
        except (InputError, PluginError) as error:
            entry.outcome, entry.detail = UNREPLAYABLE, " ".join(str(error).split())
        except (KeyError, TypeError, ValueError, OverflowError):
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
        entry.id, entry.kind, entry.issued_at, entry.issued_by = (
            record.id,
            record.kind,
            record.issued_at,
            record.issued_by,
        )
        facts = record.facts
        entry.ship, entry.departure, entry.reason = facts.ship, facts.departure, record.reason
        entry.verdict = None if record.kind == REVOCATION else facts.verdict
        examined = Examined(
            entry, digest, record.previous_sha256, key_id=record.key_id, demonstration=record.demonstration
        )
        examined.errata = record.made_with
        examined.port_data = PortDataUsed.of(record)
        if record.subject:
            entry.subject, examined.subject_digest = record.subject.id, record.subject.sha256
        if record.kind == CLEARANCE:
            _describe_clearance(examined, record)
            self._recompute(examined, record)
            examined.changed_zone_rules = changed_zone_rules(record)
            add_remark(entry, examined.changed_zone_rules)
            add_remark(entry, issued_after_departure(record))
            add_remark(entry, slips_in_its_policies(record, installed_catalogue()))

        too_late, lost_key = compromise(record.key_id, record.issued_at, self.trust)
        if too_late and lost_key:
            add_finding(entry, COMPROMISED, lost_key)
        else:
            add_remark(entry, lost_key)
        filed_as = (
            exhibit.content if isinstance(exhibit.content, Mapping) else {"number": exhibit.number or record.number}
        )
        if wrong := [key for key, value in searchable(record, digest).items() if filed_as.get(key, value) != value]:
            add_finding(entry, ALTERED, f"It is filed with another {', '.join(wrong)} than its signed record has.")
        entry.number = exhibit.number if exhibit.number is not None else record.number
        return examined

    def _recompute(self, examined: Examined, record: ClearanceRecord) -> None:
        entry = examined.entry
        if self.recompute:
            found = replay(record, installed_catalogue(), with_conditions=self.with_conditions)
            entry.outcome, entry.detail, entry.verdict_now = found.outcome, found.detail, found.verdict_now
            entry.corrections, entry.not_given_today = found.corrections, found.not_given_today
            examined.not_dispensed_today = found.not_dispensed_today
            add_remark(entry, found.remark)
        if self.proposed:
            proposed, examined.coverage = under_policies(record, self.proposed, installed_catalogue())
            if proposed.verdict != entry.verdict:
                entry.proposed_verdict, entry.proposed_summary = proposed.verdict, proposed.summary


def _describe_clearance(examined: Examined, record: ClearanceRecord) -> None:
    entry, transit, controlling = examined.entry, record.transit, record.assessment["controlling"]
    examined.may_be_dispensed = entry.verdict != APPROVED and not record.makes_contact
    policies = [policy_used(each) for each in transit["policies"]]
    # The register's history tells of every change to a policy, so none of those needs a remark.
    examined.policies = [] if record.revision else policies
    draught = transit["ship"]["draught"]
    entry.draught_m = max(read_measure(each, LENGTH) for each in draught.values())
    entry.route = transit.get("route") or ", ".join(leg["name"] for leg in transit["legs"])
    entry.policy = "; ".join(each.title for each in policies)
    entry.margin_m = controlling["margin_m"] if controlling else None
