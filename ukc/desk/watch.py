"""What the desk keeps an eye on: tides that run out, and clearances that no longer hold on today's data."""

import time
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import lru_cache

import numpy as np

from ukc.archive.entries import Listing
from ukc.archive.store import DISPENSED, STANDING, Search
from ukc.auditing.replay import recorded_transit
from ukc.engine.assess import assess_departure
from ukc.engine.passage import DAY
from ukc.engine.results import APPROVED
from ukc.engine.rulebook import Rulebook
from ukc.engine.sweep import Sweep
from ukc.engine.windows import HOLDS_AT_MOST, as_times, whole_minutes
from ukc.errors import UkcError
from ukc.model.transit import Transit
from ukc.office.issuing import Office
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port
from ukc.quantities.times import moment_at, read_zone, written
from ukc.record.records import CLEARANCE, Record
from ukc.tides.corrections import raised_by

WARNING_DAYS = 14
_SURVEYED = ("depth", "catzoc", "channel", "overhead", "allowances", "zone", "distance", "bend_radius", "water_density")


@dataclass(frozen=True)
class Coming:
    listing: Listing
    doubt: str
    """Why it may no longer hold; empty if it does."""


def tide_warnings(port: Port) -> list[str]:
    now, warnings = time.time(), []
    for kind, curves in (("tide", port.stations.tides), ("current", port.stations.currents)):
        for name, curve in curves.items():
            assert curve is not None
            ahead = np.concatenate(
                ([now], curve.knots_between(now, now + WARNING_DAYS * DAY), [now + WARNING_DAYS * DAY])
            )
            if (unknown := np.flatnonzero(np.isnan(curve.at(ahead)))).size:
                last = written(moment_at(ahead[unknown[0] - 1], read_zone(port.form.timezone)))
                warnings.append(
                    f"The {kind} at {name} {f'runs out at {last}' if unknown[0] else 'is not known at this hour'}."
                )
    return warnings


def coming_transits(office: Office, port: Port | None, since: float) -> list[Coming]:
    """In order of departure. Those from before `since` are kept only while they could still sail."""
    now = time.time()
    start = datetime.fromtimestamp(min(since, now - HOLDS_AT_MOST), UTC)
    coming = []
    for listing in sorted(office.archive.search(Search(kind=CLEARANCE, departs_from=start)), key=lambda e: e.departure):
        departs = datetime.fromisoformat(listing.departure).timestamp()
        may_sail = listing.status == DISPENSED or (listing.status, listing.verdict) == (STANDING, APPROVED)
        doubt, until = _doubt(office, port, listing.id) if port and may_sail else ("", departs)
        if departs >= since or (may_sail and until >= now):
            coming.append(Coming(listing, doubt if until >= now else ""))
    return coming


@lru_cache(maxsize=4096)
def _doubt(office: Office, port: Port, reference: str) -> tuple[str, float]:
    """What now stands against a clearance, and its last departure."""
    try:
        record = office.fetch(reference)[1].record
        holds = record["assessment"]["holds"] or dict.fromkeys(("opens", "closes"), record["assessment"]["departure"])
        opens, closes = (datetime.fromisoformat(holds[end]).timestamp() for end in ("opens", "closes"))
        transit = recorded_transit(record)
        if transit.port is None:
            return "", closes
        now_on_route = sorted(leg.name for leg in port.routes.get(transit.route or "", ()))
        if transit.port != port.name or (transit.route and now_on_route != sorted(leg.name for leg in transit.legs)):
            return "The port or the legs of her route have changed since, so it must be assessed again.", closes
        return _against(record, _on_todays_data(transit, port), opens, closes), closes
    except UkcError as error:
        return f"It cannot be checked again. {error}", np.inf


def _on_todays_data(transit: Transit, port: Port) -> Transit:
    tides = dict(transit.tides)
    for key in tides:
        if curve := port.stations.tides.get(key):
            tides[key] = raised_by(curve, transit.tide_correction or 0.0, "the same correction")
    charted = {leg.name: leg for leg in port.routes.get(transit.route or "", ())}
    legs = [
        leg.model_copy(update={key: getattr(charted[leg.name], key) for key in _SURVEYED})
        if leg.name in charted
        else leg
        for leg in transit.legs
    ]
    policies = {each.name: each for each in (*transit.policies, *(file.policy for file in port.policies))}
    return transit.changed(tides=tides, legs=legs, policies=list(policies.values()))


def _against(record: Record, transit: Transit, opens: float, closes: float) -> str:
    rulebook = Rulebook(transit.policies, transit.zone, installed_catalogue())
    found, then = assess_departure(transit, rulebook), record["assessment"]
    if then["verdict"] != APPROVED:  # it sails by dispensation, so what matters is whether it has got worse
        margins = [each and each["margin_m"] for each in (found.to_json()["controlling"], then["controlling"])]
        is_worse = len(found.reasons) > len(then["reasons"]) or (margins[0] or 0) < (margins[1] or 0) - 0.005
        return f"It is worse than when it was dispensed. {found.summary}" * (is_worse and found.verdict != APPROVED)
    if found.verdict != APPROVED:
        return found.summary
    departures = as_times(whole_minutes(opens, closes))
    if (failing := departures[~Sweep(transit, rulebook, departures).approved]).size:
        last = written(moment_at(failing[-1], transit.zone))
        return f"Her planned time holds, but not every departure that it allows, such as {last}."
    return ""
