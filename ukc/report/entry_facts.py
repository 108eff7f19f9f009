"""A stored record in brief, from its own words, so that it reads the same whatever has changed since."""

from collections.abc import Sequence
from datetime import datetime

from ukc.quantities.times import moment_at, read_zone, written, written_span
from ukc.record.records import Record, facts_of
from ukc.report.layout import Block, facts


def entry_blocks(record: Record, status: str, later: Sequence[str]) -> list[Block]:
    about, assessment = facts_of(record), record.get("assessment", {})
    issued = moment_at(datetime.fromisoformat(record["issued_at"]).timestamp(), read_zone(about["timezone"]))
    ends = [datetime.fromisoformat(assessment["holds"][end]) for end in ("opens", "closes") if assessment.get("holds")]
    return [
        Block(
            f"{record['kind'].title()} {record['id']}",
            facts(
                ("Entry", record["number"]),
                ("Ship", about["ship"]),
                ("IMO number", about["imo"]),
                ("Departs", written(datetime.fromisoformat(about["departure"]))),
                ("Holds for", ends and ends[0] < ends[1] and written_span(*ends)),
                ("Policy", "; ".join(about["policies"])),
                ("Computed verdict", assessment.get("summary") or about["verdict"]),
                ("Status", status),
                ("Issued", f"{written(issued)} by {record['issued_by']}"),
                ("Concerns", record.get("subject", {}).get("id")),
                ("Reason", record.get("reason")),
                ("Followed by", ", ".join(later)),
            ),
        ),
        Block("Conditions", points=record.get("conditions", [])),
        Block("Why", points=assessment.get("reasons", [])),
    ]
