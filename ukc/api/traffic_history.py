"""What the archive already holds for a row of traffic, even where another version of ukc or a plugin issued it."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Any, cast

from ukc.archive.entries import Listing
from ukc.archive.store import DISPENSED, REVOKED, STANDING, WITHDRAWN, Search
from ukc.auditing.differences import differences
from ukc.engine.advice import AssessedTransit
from ukc.engine.results import APPROVED
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.errors import InputError
from ukc.model.transit import Transit
from ukc.office.issuing import Office, Stored
from ukc.record.assessment_data import AssessmentData
from ukc.record.records import CLEARANCE, ClearanceRecord
from ukc.record.replayable import recorded_transit

REQUEST_PREFIX = "traffic:"


def issued_for_this_row(office: Office, assessed: AssessedTransit) -> Stored | None:
    """The newest entry on the same inputs, if it has today's result, or was withdrawn: an upgrade revives nothing."""
    for listing in _about_this_time(office, assessed):
        if datetime.fromisoformat(listing.departure) != assessed.assessment.departure.replace(microsecond=0):
            continue
        stored = office.fetch(listing.number)[1]
        record = stored.record
        assert record.kind == CLEARANCE
        if (record.request_key or "").startswith(REQUEST_PREFIX) and _has_the_inputs(record, assessed.transit):
            return stored if listing.status in WITHDRAWN or _has_the_result(record, assessed) else None
    return None


def remarks_on_other_entries(office: Office, assessed: AssessedTransit, stored: Stored) -> Iterator[str]:
    """About the same ship going the same way, within hours: probably this row before a correction or an upgrade."""
    for listing in _about_this_time(office, assessed):
        is_approval = (listing.status, listing.verdict) == (STANDING, APPROVED)
        is_overruled = listing.status == REVOKED and stored.is_new and stored.record.facts.verdict == APPROVED
        if listing.id == stored.record.id or not (is_approval or is_overruled or listing.status == DISPENSED):
            continue
        record = office.fetch(listing.number)[1].record
        assert record.kind == CLEARANCE
        if record.transit.get("direction") != assessed.transit.direction:
            continue
        if is_overruled:
            yield f"{listing.id}, for about this time, was revoked; check that the reason no longer applies."
            continue
        leave = "still approves her" if is_approval else "has a dispensation for her to sail"
        basis = "on the same inputs" if _has_the_inputs(record, assessed.transit) else "on other inputs"
        yield f"{listing.id} {leave} for about this time, {basis}; revoke it if need be."


def _about_this_time(office: Office, assessed: AssessedTransit) -> list[Listing]:
    """The ship's clearances, newest first."""
    name, departs, near = assessed.transit.ship.name, assessed.assessment.departure, timedelta(seconds=HOLDS_AT_MOST)
    search = Search(ship=name, kind=CLEARANCE, departs_from=departs - near, departs_before=departs + near)
    return [each for each in office.archive.search(search) if each.ship == name]


def _has_the_inputs(record: ClearanceRecord, transit: Transit) -> bool:
    try:
        return _inputs(recorded_transit(record)) == _inputs(transit)
    except InputError:
        return False


def _inputs(transit: Transit) -> dict[str, Any]:
    """Without the notes on how each curve was read, which one release writes and another does not."""
    notes = {"__all__": {"source", "timezones"}}
    return transit.model_dump(mode="json", exclude={"tides": notes, "currents": notes})


def _has_the_result(record: ClearanceRecord, assessed: AssessedTransit) -> bool:
    now = cast(AssessmentData, assessed.assessment.to_json())
    return record.assessment["holds"] == now["holds"] and not any(differences(record.assessment, now, {}))
