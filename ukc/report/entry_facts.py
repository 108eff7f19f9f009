"""A stored record in brief, from its own words, so that it reads the same whatever has changed since."""

from collections.abc import Sequence
from datetime import datetime

from ukc.errors import BadValueError, InputError
from ukc.quantities.times import moment_at, read_zone, recorded_moment, written, written_span
from ukc.record.records import CLEARANCE, DISPENSATION, REVOCATION, Record
from ukc.report.front_page import ABOUT_GATES
from ukc.report.layout import Block, facts
from ukc.report.rule_words import RuleWords

_UNAPPROVED = {"refused": "refusal", "referred": "referral"}
_ITS_SUBJECT = {CLEARANCE: "Supersedes", DISPENSATION: "Rests on", REVOCATION: "Revokes"}


def local_time_of_issue(record: Record) -> datetime:
    issued = datetime.fromisoformat(record.issued_at)
    try:
        return moment_at(issued.timestamp(), read_zone(record.facts.timezone))
    except (BadValueError, InputError):  # a record must open even where the rules of its zone are not to be had
        return issued


def revision_in_words(record: Record) -> str | None:
    if record.revision_set_aside:
        return f"a port file that differs from revision {record.revision_set_aside.number} of the port's register"
    return f"revision {record.revision.number} of the port's register" if record.revision else None


def name_of_entry(kind: str, verdict: str) -> str:
    """A refusal is stored as a clearance, but nobody would call it one."""
    return _UNAPPROVED.get(verdict, kind) if kind == CLEARANCE else kind


def entry_blocks(record: Record, status: str, later: Sequence[str]) -> list[Block]:
    about = record.facts
    assessment = None if record.kind == REVOCATION else record.assessment
    terms = [each["text"] for each in assessment.get("conditions", ())] if assessment else []
    is_dispensation = record.kind == DISPENSATION
    span = None
    if assessment and (holds := assessment["holds"]) and holds["opens"] != holds["closes"]:
        span = written_span(*(recorded_moment(each, about.timezone) for each in (holds["opens"], holds["closes"])))
    blocks = [
        Block(
            f"{name_of_entry(record.kind, about.verdict).title()} {record.id}",
            facts(
                ("Entry", record.number),
                ("Ship", about.ship),
                ("IMO number", about.imo),
                ("Departs", written(recorded_moment(about.departure, about.timezone))),
                ("Holds for", span),
                ("Policy", "; ".join(dict.fromkeys(about.policies))),
                ("Port data", revision_in_words(record)),
                ("Computed verdict", assessment["summary"] if assessment else is_dispensation and about.verdict),
                ("Status", record.kind != REVOCATION and status),
                ("Issued", f"{written(local_time_of_issue(record))} by {record.issued_by}"),
                (_ITS_SUBJECT[record.kind], record.subject and record.subject.id),
                ("Reason", record.reason),
                ("Followed by", ", ".join(later)),
            ),
        ),
        Block(
            "Conditions",
            points=[*(record.conditions if record.kind == DISPENSATION else ()), *dict.fromkeys(terms)],
            note=ABOUT_GATES if terms else "",
        ),
        Block(
            "The shortfall that is accepted" if is_dispensation else "Why",
            points=assessment["reasons"] if assessment else [],
        ),
    ]
    return RuleWords.of_a_record(assessment).in_blocks(blocks) if assessment else blocks
