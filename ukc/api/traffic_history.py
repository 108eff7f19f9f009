"""What the archive already holds for a row of traffic, even where another version of ukc or a plugin issued it."""

from collections.abc import Callable, Iterator
from datetime import timedelta
from typing import Any

from ukc.archive.entries import Listing, in_utc
from ukc.archive.store import DISPENSED, REVOKED, STANDING, WITHDRAWN, Search
from ukc.auditing.differences import differences
from ukc.auditing.recomputing import as_data
from ukc.engine.advice import AssessedTransit
from ukc.engine.results import APPROVED
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.errors import InputError
from ukc.model.curves import NOT_OF_ITS_SHAPE
from ukc.model.transit import Transit
from ukc.office.issuing import Office, Stored
from ukc.record.errata import ERRATA
from ukc.record.local_times import moved_local_time
from ukc.record.records import CLEARANCE, ClearanceRecord
from ukc.record.replayable import recorded_transit

REQUEST_PREFIX = "traffic:"
_NOT_OF_THE_ROW = ("passed_over", "units", "days_weather", "earliest_departure")


def issued_for_this_row(office: Office, assessed: AssessedTransit) -> Stored | None:
    """The entry that has today's result. Failing that, one that was withdrawn, since an upgrade revives nothing."""
    decided = []
    for listing, stored in _entries_for_this_row(office, assessed):
        assert stored.record.kind == CLEARANCE
        if _has_the_result(stored.record, assessed):
            return stored
        if listing.status != STANDING or listing.verdict == APPROVED:
            decided.append((listing, stored))
    if not decided:
        return None
    listing, stored = decided[0]
    return stored if listing.status in WITHDRAWN else None


def _entries_for_this_row(office: Office, assessed: AssessedTransit) -> Iterator[tuple[Listing, Stored]]:
    for listing in _about_this_time(office, assessed):
        is_withdrawn = listing.status in WITHDRAWN
        if not is_withdrawn and listing.departure != in_utc(assessed.assessment.departure):
            continue
        stored = office.fetch(listing.number)[1]
        record = stored.record
        assert record.kind == CLEARANCE
        if not (record.request_key or "").startswith(REQUEST_PREFIX):
            continue
        if _has_the_inputs(record, assessed.transit) or (
            is_withdrawn and _was_read_otherwise(record, assessed.transit)
        ):
            yield listing, stored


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
            yield _was_revoked(listing)
            continue
        leave = "still approves her" if is_approval else "has a dispensation for her to sail"
        yield f"{listing.id} {leave} for about this time, {_basis(record, assessed.transit)}; revoke it if need be."


def revocations_near(office: Office, assessed: AssessedTransit) -> list[str]:
    return [_was_revoked(each) for each in _about_this_time(office, assessed) if each.status == REVOKED]


def _was_revoked(listing: Listing) -> str:
    return f"{listing.id}, for about this time, was revoked; check that the reason no longer applies."


def _basis(record: ClearanceRecord, transit: Transit) -> str:
    if _has_the_inputs(record, transit):
        return "on the same inputs"
    if _was_read_otherwise(record, transit):
        return "on the same files, whose times or heights are now read otherwise"
    return "on other inputs"


def _about_this_time(office: Office, assessed: AssessedTransit) -> list[Listing]:
    """The ship's clearances, newest first."""
    name, departs, near = assessed.transit.ship.name, assessed.assessment.departure, timedelta(seconds=HOLDS_AT_MOST)
    search = Search(ship=name, kind=CLEARANCE, departs_from=departs - near, departs_before=departs + near)
    return [each for each in office.archive.search(search) if each.ship == name]


def _has_the_inputs(record: ClearanceRecord, transit: Transit) -> bool:
    return _are_alike(record, transit, _as_read)


def _was_read_otherwise(record: ClearanceRecord, transit: Transit) -> bool:
    """The same row and files can give other times or heights once a reader or a time zone has been corrected."""
    lacks_a_correction = any(each.layouts and each.id not in record.errata for each in ERRATA)
    return bool(lacks_a_correction or moved_local_time(record.local_times)) and _are_alike(record, transit, _as_given)


def _are_alike(record: ClearanceRecord, transit: Transit, view: Callable[[Transit], dict[str, Any]]) -> bool:
    try:
        return view(recorded_transit(record)) == view(transit)
    except InputError:
        return False


def _as_read(transit: Transit) -> dict[str, Any]:
    """Without the notes on how each curve was read, which one release writes and another does not."""
    notes = {"__all__": set(NOT_OF_ITS_SHAPE)}
    return transit.model_dump(
        mode="json",
        exclude={"tides": notes, "currents": notes} | dict.fromkeys(_NOT_OF_THE_ROW, True),
    )


def _as_given(transit: Transit) -> dict[str, Any]:
    """With the departure as a clock shows it, and each curve's source, which has its file's digest."""
    return transit.model_dump(mode="json", exclude={"tides", "currents", *_NOT_OF_THE_ROW}) | {
        "departure": transit.departure and transit.departure.replace(tzinfo=None),
        "sources": {curve.source for curve in (*transit.tides.values(), *transit.currents.values())},
    }


def _has_the_result(record: ClearanceRecord, assessed: AssessedTransit) -> bool:
    now = as_data(assessed.assessment)
    return record.assessment["holds"] == now["holds"] and not any(differences(record.assessment, now, {}))
