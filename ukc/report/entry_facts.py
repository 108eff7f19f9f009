"""A stored record in brief, from its own words, so that it reads the same whatever has changed since."""

from collections.abc import Sequence
from datetime import datetime

from ukc.errors import BadValueError, InputError
from ukc.quantities.times import moment_at, read_zone, written, written_span
from ukc.record.records import DISPENSATION, REVOCATION, Record
from ukc.report.front_page import ABOUT_GATES
from ukc.report.layout import Block, facts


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


def entry_blocks(record: Record, status: str, later: Sequence[str]) -> list[Block]:
    about = record.facts
    assessment = None if record.kind == REVOCATION else record.assessment
    terms = [each["text"] for each in assessment.get("conditions", ())] if assessment else []
    is_dispensation = record.kind == DISPENSATION
    span = None
    if assessment and (holds := assessment["holds"]) and holds["opens"] != holds["closes"]:
        span = written_span(datetime.fromisoformat(holds["opens"]), datetime.fromisoformat(holds["closes"]))
    return [
        Block(
            f"{record.kind.title()} {record.id}",
            facts(
                ("Entry", record.number),
                ("Ship", about.ship),
                ("IMO number", about.imo),
                ("Departs", written(datetime.fromisoformat(about.departure))),
                ("Holds for", span),
                ("Policy", "; ".join(dict.fromkeys(about.policies))),
                ("Port data", revision_in_words(record)),
                ("Computed verdict", assessment["summary"] if assessment else about.verdict),
                ("Status", status),
                ("Issued", f"{written(local_time_of_issue(record))} by {record.issued_by}"),
                ("Concerns", record.subject and record.subject.id),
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
