"""Hands an assessment to the harbour master."""

import time

from ukc.api.plans import TransitPlan, assessed
from ukc.office import handovers
from ukc.office.handovers import Handover as Handover
from ukc.office.issuing import Office, validated_text
from ukc.record.signing import sha256
from ukc.report.card import margin_in_words


def hand_over(office: Office, plan: TransitPlan, query: str, *, by: str, note: str, replacing: Handover | None) -> None:
    """The same transit waits once, however often it is handed over."""
    transit, found = assessed(plan).transit, assessed(plan).assessment
    handover = Handover(
        id=sha256(query.encode())[:16],
        by=by,
        at=int(time.time()),
        note=validated_text(note, "note", 300) if note.strip() else "",
        query=query,
        ship=transit.ship.name,
        route=transit.route,
        direction=transit.direction,
        draught_m=transit.ship.draught.deepest,
        departure=int(found.departure.timestamp()),
        verdict=found.verdict,
        margin=margin_in_words(found, transit.units),
    )
    handovers.keep(office.archive.database, handover, replacing.id if replacing else "")


def waiting_handovers(office: Office) -> list[Handover]:
    return handovers.waiting(office.archive.database)


def find_handover(office: Office, handover_id: str) -> Handover | None:
    return next((each for each in waiting_handovers(office) if each.id == handover_id), None) if handover_id else None


def other_handovers(office: Office, plan: TransitPlan, but_for: str) -> list[Handover]:
    """For the same ship at about that time. One of them may correct the other."""
    ship, departure = assessed(plan).transit.ship.name, assessed(plan).assessment.departure.timestamp()
    return [each for each in waiting_handovers(office) if each.id != but_for and each.is_near(ship, departure)]


def close_handover(office: Office, handover: Handover) -> None:
    handovers.close(office.archive.database, handover.id)
