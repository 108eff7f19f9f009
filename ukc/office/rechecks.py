"""Whether a clearance still holds, on the port's data, its gauges, the day's weather and ukc as they are now."""

import math
import time
from dataclasses import dataclass, field
from datetime import UTC, datetime
from functools import cache, lru_cache
from typing import Self

from ukc.archive.entries import Listing
from ukc.archive.store import STANDING, WITHDRAWN, Search
from ukc.engine.passage import HOUR
from ukc.engine.results import Result
from ukc.engine.rulebook import Rulebook
from ukc.engine.water import VOUCHED_FOR
from ukc.errors import ArchiveError, ConflictError, UkcError
from ukc.model.transit import Transit
from ukc.office.gauges.counting import Gauges, gauges_now, on_the_gauges
from ukc.office.gauges.rechecking import as_if_just_read, with_what_the_gauges_show, within_the_allowance
from ukc.office.issuing import Office
from ukc.office.movements import LONGEST_FOLLOWED, Movement, lets_her_sail, movement_of, terms_of
from ukc.office.origins import origin_of
from ukc.office.port_basis import is_the_registers
from ukc.office.port_today import on_todays_data
from ukc.office.recheck_reasons import (
    Loss,
    loss_in,
    weather_beyond_her_conditions,
    why_her_conditions_fail,
    why_her_gates_fail,
    why_her_plan_fails,
    why_her_window_fails,
)
from ukc.office.ships_today import with_todays_particulars
from ukc.office.weather import DaysWeather, last_weather, whenever_she_sails
from ukc.plugins.catalogue import Catalogue, check_unchanged, installed_catalogue
from ukc.port.ports import Port, read_port
from ukc.quantities.feet import lengths_in
from ukc.record.assessment_data import AssessmentData
from ukc.record.envelopes import compromise
from ukc.record.local_times import IF_YET_TO_SAIL, moved_local_time
from ukc.record.records import CLEARANCE, DATE_OF_EFFECT, DISPENSATION, REVOCATION, ClearanceRecord
from ukc.record.replayable import recorded_transit


@dataclass(frozen=True)
class Recheck(Result):
    holds_now: bool | None
    """None where there is nothing to hold, as for a refusal or a passage that is over, or where it is not known."""
    reasons: list[str] = field(default_factory=list)
    """Why it no longer holds, or why that is not known."""

    @classmethod
    def by_status_alone(cls, status: str | None) -> Self:
        return cls(False, [f"It has been {status}."]) if status in WITHDRAWN else cls(None)

    @property
    def is_unknown(self) -> bool:
        return self.holds_now is None and bool(self.reasons)


@dataclass(frozen=True)
class UpcomingTransit:
    listing: Listing
    movement: Movement | None
    """None if its entry fails its check."""
    recheck: Recheck


class Rechecker:
    """For one request or command. What it finds is remembered for as long as what it rests on is the same."""

    def __init__(self, office: Office, port: Port | None, fault: str = "", *, looks_for_ports: bool = False) -> None:
        """With a `fault`, this is the last port that could be read.

        If it `looks_for_ports`, a clearance of another port is checked on the register or the file that it came from.
        """
        self._office, self._port, self._fault, self._looks_for_ports = office, port, fault, looks_for_ports
        self._trust = cache(office.keyring.trust)
        self._weather_at = cache(lambda name: last_weather(office.archive.database, name))
        self._gauges_of = cache(lambda port: gauges_now(office.archive.database, port))
        self._read_port = cache(lambda file: read_port(file, installed_catalogue(), in_part=True))

    def recheck(self, listing: Listing) -> Recheck:
        """A dispensation holds as long as the clearance that it names."""
        if listing.status in WITHDRAWN:
            return Recheck.by_status_alone(listing.status)
        if listing.kind == REVOCATION or _departure(listing) < time.time() - LONGEST_FOLLOWED:
            return Recheck(None)
        if (listing.kind, listing.status) == (DISPENSATION, STANDING) and listing.subject:
            listing = self._office.archive.fetch(listing.subject)[0]
        return self._upcoming(listing).recheck if lets_her_sail(listing) else Recheck(None)

    def upcoming(self, since: float) -> list[UpcomingTransit]:
        """Every clearance, whatever its verdict or status, that was to depart or could be sailed after that time."""
        start = datetime.fromtimestamp(min(since, time.time()) - LONGEST_FOLLOWED, UTC)
        listings = self._office.archive.search(Search(kind=CLEARANCE, departs_from=start))
        found = [
            self._upcoming(each)
            for each in sorted(listings, key=lambda each: (each.departure, each.number))
            if lets_her_sail(each) or _departure(each) >= since
        ]
        return [each for each in found if each.movement is None or each.movement.ends >= since]

    def still_to_be_sailed(self) -> list[UpcomingTransit]:
        """In order of departure. A ship that may be under way is among them."""
        return [each for each in self.upcoming(time.time()) if lets_her_sail(each.listing)]

    def _upcoming(self, listing: Listing) -> UpcomingTransit:
        try:
            movement = movement_of(self._office, listing)
        except UkcError as error:
            return UpcomingTransit(listing, None, Recheck(False, [f"It cannot be checked again. {error}"]))
        if listing.status in WITHDRAWN:
            return UpcomingTransit(listing, movement, Recheck.by_status_alone(listing.status))
        is_live = lets_her_sail(listing) and movement.ends >= time.time()
        return UpcomingTransit(listing, movement, self._of_a_movement(movement) if is_live else Recheck(None))

    def _of_a_movement(self, movement: Movement) -> Recheck:
        for key_id, issued_at in movement.signatures:
            too_late, why = compromise(key_id, issued_at, self._trust())
            if too_late and why:
                return Recheck(False, [why])
        port, doubt = self._port_of(movement)
        try:
            reasons = self._gravest_reasons(movement, port)
        except ArchiveError as error:
            return Recheck(None, [f"It cannot be checked again. {error}"])
        if reasons:
            return Recheck(False, [*reasons])
        return Recheck(None, [doubt]) if doubt else Recheck(True)

    def _gravest_reasons(self, movement: Movement, port: Port | None) -> tuple[str, ...]:
        """The weather and then the gauges are added to the port's data. Each is blamed only if it takes more away."""
        weather = self._weather_at(port.name if port else movement.port) if movement.port else None
        if weather and not (weather.covers(movement.departure) or weather.covers(movement.opens)):
            weather = None
        # By the hour, so that what was found is not worked out again for each request.
        since = time.time() // HOUR * HOUR if movement.first_gate < time.time() else -math.inf
        basis = (self._office, installed_catalogue(), port, movement, since)
        reasons = _reasons(*basis, None)
        if weather and loss_in(reasons) < Loss.WHOLE:
            reasons = max(reasons, _reasons(*basis, weather), key=loss_in)
        is_near = movement.opens <= time.time() + VOUCHED_FOR + HOUR
        if is_near and loss_in(reasons) < Loss.WHOLE and (gauges := self._gauges_of(port)):
            reasons = max(reasons, _reasons_on_gauges(*basis, weather, gauges), key=loss_in)
        return reasons

    def _port_of(self, movement: Movement) -> tuple[Port | None, str]:
        """With why it cannot be said that she holds, if so."""
        if movement.port is None:
            return None, ""
        port, fault = self._port, self._fault
        if self._looks_for_ports and not (port and port.name == movement.port):
            try:
                port = self._her_own_port(movement) or port
            except UkcError as error:
                port, fault = None, str(error)
        if fault:
            # A desk shows this to people with no account, and has the fault in a banner for those who have one.
            why = " ".join(fault.split()) if self._looks_for_ports else "Its data cannot be read."
            return port, f"It cannot be checked against {movement.port} as it now is. {why}"
        return port, "" if port else f"It has not been checked, since the data of {movement.port} are not at hand."

    def _her_own_port(self, movement: Movement) -> Port | None:
        if is_the_registers(self._office.register, movement.port):
            return self._office.register.current()
        origin = origin_of(self._office.home, movement.clearance)
        return self._read_port(origin.port_file) if origin and origin.port_file else None


def _departure(listing: Listing) -> float:
    return datetime.fromisoformat(listing.departure).timestamp()


def _work_out_reasons(
    office: Office,
    catalogue: Catalogue,
    port: Port | None,
    movement: Movement,
    since: float,
    weather: DaysWeather | None,
    gauges: Gauges = (),
) -> tuple[str, ...]:
    try:
        record = office.fetch(movement.clearance)[1].record
        assert record.kind == CLEARANCE
        # Dates of effect are worked out afresh below.
        if moved := moved_local_time([each for each in record.local_times if each.what != DATE_OF_EFFECT]):
            return (f"{moved} {IF_YET_TO_SAIL}",)
        terms, transit = terms_of(office, record, movement.dispensation), _as_it_stands(office, record, port)
        rulebook = Rulebook.of(transit, catalogue)
        check_unchanged(rulebook.plugins)
        # A departure matters for as long as she could still be on the passage.
        opens = max(movement.opens, since - (movement.ends - movement.closes))
        with lengths_in(transit.units):
            if gauges:
                return tuple(_on_the_gauges(terms, movement, opens, transit, rulebook, weather, gauges))
            transit = as_if_just_read(transit)
            if weather:
                return tuple(_in_the_weather(terms, movement, opens, transit, rulebook, weather))
            return tuple(
                why_her_plan_fails(terms, transit, rulebook)
                or why_her_window_fails(opens, movement.closes, transit, rulebook)
                or why_her_gates_fail(terms, since, transit, rulebook)
                or why_her_conditions_fail(terms, since, recorded_transit(record), transit, rulebook)
            )
    except ArchiveError:  # it may pass, so it must not be remembered
        raise
    except ConflictError:
        return ("The port or the legs of her route have changed since, so it must be assessed again.",)
    except UkcError as error:
        return (f"It cannot be checked again. {error}",)


_reasons = lru_cache(maxsize=4096)(_work_out_reasons)
_reasons_on_gauges = lru_cache(maxsize=512)(_work_out_reasons)
"""These change by the minute, and must not push out the others."""


def _on_the_gauges(
    terms: AssessmentData,
    movement: Movement,
    opens: float,
    transit: Transit,
    rulebook: Rulebook,
    weather: DaysWeather | None,
    gauges: Gauges,
) -> list[str]:
    """The day's waves and a deficit use up the same clearance, so they are tried together."""
    plain = on_the_gauges(transit, gauges)
    exposed = whenever_she_sails(plain, weather) if weather else plain
    lapses = min(movement.closes, weather.lapses) if weather else movement.closes
    failing = (
        why_her_plan_fails(terms, exposed if weather and weather.covers(movement.departure) else plain, rulebook)
        or why_her_window_fails(opens, lapses, within_the_allowance(exposed, rulebook), rulebook)
        or why_her_window_fails(max(opens, lapses), movement.closes, within_the_allowance(plain, rulebook), rulebook)
    )
    return with_what_the_gauges_show(failing, plain, opens, movement.ends)


def _in_the_weather(
    terms: AssessmentData, movement: Movement, opens: float, transit: Transit, rulebook: Rulebook, weather: DaysWeather
) -> list[str]:
    """Each gate has its own least water level, so a surge need be tried only on her departures."""
    in_it, is_planned_in_it = whenever_she_sails(transit, weather), weather.covers(movement.departure)
    failing = why_her_plan_fails(terms, in_it, rulebook) if is_planned_in_it else []
    failing = failing or why_her_window_fails(opens, min(movement.closes, weather.lapses), in_it, rulebook)
    if failing or not (is_planned_in_it or opens <= weather.lapses):
        return [f"The day's weather is worse than she was cleared for. {each}" for each in failing]
    return weather_beyond_her_conditions(terms, transit, weather)


def _as_it_stands(office: Office, record: ClearanceRecord, port: Port | None) -> Transit:
    transit = recorded_transit(record)
    if port is None:
        return transit
    return on_todays_data(
        transit.changed(ship=with_todays_particulars(transit.ship, record, office.register, port)), port
    )
