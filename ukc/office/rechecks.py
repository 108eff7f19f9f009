"""Checks clearances that are still to be sailed against the port's data, and ukc itself, as they stand today."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np

from ukc.archive.entries import Listing
from ukc.archive.store import DISPENSED, STANDING, Search
from ukc.engine.assess import assess_departure
from ukc.engine.results import APPROVED, Condition
from ukc.engine.rulebook import Rulebook
from ukc.engine.sweep import Sweep
from ukc.engine.verifying import gates_that_fail, legs_with_loose_conditions
from ukc.engine.water import holds_for_one_departure
from ukc.engine.water_words import why_for_one_departure
from ukc.engine.windows import HOLDS_AT_MOST, as_times, whole_minutes
from ukc.errors import ConflictError, UkcError
from ukc.model.transit import Transit
from ukc.office.issuing import Office
from ukc.office.port_today import on_todays_data
from ukc.office.ships_today import with_todays_particulars
from ukc.plugins.catalogue import check_unchanged, installed_catalogue
from ukc.port.ports import Port
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, written
from ukc.record.local_times import IF_YET_TO_SAIL, moved_local_time
from ukc.record.records import CLEARANCE, DATE_OF_EFFECT, DISPENSATION, ClearanceRecord
from ukc.record.replayable import recorded_gates, recorded_transit

_LOWEST_SURGE_M = 1.0
"""A deep leg's gate allows far lower water than can come. A small change there is no reason to flag her."""


@dataclass(frozen=True)
class Recheck:
    reasons: list[str]
    """Why the clearance may no longer hold. Empty if it does."""
    last_departure: float


@dataclass(frozen=True)
class UpcomingTransit:
    listing: Listing
    reasons_it_now_fails: list[str]


def upcoming_transits(office: Office, port: Port | None, since: float) -> list[UpcomingTransit]:
    """In order of departure. Those from before `since` are kept only while they could still sail."""
    now = time.time()
    start = datetime.fromtimestamp(min(since, now - HOLDS_AT_MOST), UTC)
    upcoming = []
    for listing in sorted(office.archive.search(Search(kind=CLEARANCE, departs_from=start)), key=lambda e: e.departure):
        departs = datetime.fromisoformat(listing.departure).timestamp()
        may_sail = _may_sail(listing)
        recheck = recheck_clearance(office, port, listing.id) if may_sail else Recheck([], departs)
        can_still_sail = may_sail and recheck.last_departure >= now
        if departs >= since or can_still_sail:
            upcoming.append(UpcomingTransit(listing, recheck.reasons if can_still_sail else []))
    return upcoming


def _may_sail(listing: Listing) -> bool:
    is_approved = (listing.status, listing.verdict) == (STANDING, APPROVED)
    return listing.kind == CLEARANCE and (is_approved or listing.status == DISPENSED)


def reasons_it_no_longer_holds(office: Office, port: Port | None, listing: Listing) -> list[str]:
    """None unless she is still to sail on it. A dispensation holds as long as the clearance that it names."""
    if (listing.kind, listing.status) == (DISPENSATION, STANDING) and listing.subject:
        listing = office.fetch(listing.subject)[0]
    if not _may_sail(listing) or datetime.fromisoformat(listing.departure).timestamp() < time.time() - HOLDS_AT_MOST:
        return []
    recheck = recheck_clearance(office, port, listing.id)
    return recheck.reasons if recheck.last_departure >= time.time() else []


@lru_cache(maxsize=4096)
def recheck_clearance(office: Office, port: Port | None, reference: str) -> Recheck:
    closes = np.inf
    try:
        record = office.fetch(reference)[1].record
        assert record.kind == CLEARANCE
        holds, departure = record.assessment["holds"], record.assessment["departure"]
        span = (holds["opens"], holds["closes"]) if holds else (departure, departure)
        opens, closes = (datetime.fromisoformat(each).timestamp() for each in span)
        # Dates of effect are worked out afresh below.
        if moved := moved_local_time([each for each in record.local_times if each.what != DATE_OF_EFFECT]):
            return Recheck([f"{moved} {IF_YET_TO_SAIL}"], closes)
        transit = recorded_transit(record)
        if port is None or transit.port is None:
            return Recheck(reasons_it_now_fails(record, transit, opens, closes), closes)
        transit = transit.changed(ship=with_todays_particulars(transit.ship, record, office.register, port))
        return Recheck(reasons_it_now_fails(record, on_todays_data(transit, port), opens, closes), closes)
    except ConflictError:
        return Recheck(["The port or the legs of her route have changed since, so it must be assessed again."], closes)
    except UkcError as error:
        return Recheck([f"It cannot be checked again. {error}"], closes)


def reasons_it_now_fails(record: ClearanceRecord, transit: Transit, opens: float, closes: float) -> list[str]:
    rulebook = Rulebook.of(transit, installed_catalogue())
    check_unchanged(rulebook.plugins)
    now, then = assess_departure(transit, rulebook), record.assessment
    if then["verdict"] != APPROVED:  # it sails by dispensation, so what matters is whether it has got worse
        margin_now = now.controlling.margin_m if now.controlling else 0
        margin_then = then["controlling"]["margin_m"] if then["controlling"] else 0
        worse = "It is worse than when it was dispensed."
        if now.verdict == APPROVED:
            return []
        if len(now.reasons) > len(then["reasons"]):
            return [" ".join([worse, *(each for each in now.reasons if each not in then["reasons"])])]
        if margin_now < margin_then - 0.005:
            was, is_now = (figure(each, rounding="down", decimals=3) for each in (margin_then, margin_now))
            return [f"{worse} Its least margin was {was}, and is now {is_now}. {now.summary}"]
        return []
    if now.verdict != APPROVED:
        return [now.summary]
    if opens < closes and holds_for_one_departure(transit):
        return [f"Her planned time holds, but no other, since {why_for_one_departure(transit)}."]
    departures = as_times(whole_minutes(opens, closes))
    if (failing := departures[~Sweep(transit, rulebook, departures).approved]).size:
        last = written(moment_at(failing[-1], transit.zone))
        return [f"Her planned time holds, but not every departure that it allows, such as {last}."]
    return [
        f"Her departures hold, but on {leg.name} not every time in her gate does, such as {written(time)}."
        for leg, time in gates_that_fail(transit, rulebook, recorded_gates(record))
    ] or _conditions_that_are_too_loose(record, transit, rulebook)


def _conditions_that_are_too_loose(record: ClearanceRecord, transit: Transit, rulebook: Rulebook) -> list[str]:
    gates, then = [each for each in recorded_gates(record) if each], recorded_transit(record)
    if len(gates) != len(transit.legs):  # the first release printed none
        return []
    if (then.ship, then.legs, then.policies) == (transit.ship, transit.legs, transit.policies):
        return []
    conditions = [Condition(**each) for each in record.assessment.get("conditions", ())]
    loose = legs_with_loose_conditions(transit, rulebook, gates, conditions, below_prediction=_LOWEST_SURGE_M)
    return [
        f"She passes as planned, but on {leg.name} she could now keep her printed conditions, such as her speed or "
        "the least water level, and not pass."
        for leg in loose
    ]
