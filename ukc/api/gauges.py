"""The port's live gauges: how each stands, polling them, their tokens, and clearing a doubt."""

import time
from dataclasses import dataclass
from datetime import datetime, tzinfo
from pathlib import Path
from typing import Any

import numpy as np

from ukc.engine.gauge_words import age_in_words, from_prediction
from ukc.engine.passage import HOUR
from ukc.engine.results import Result
from ukc.errors import bad_input
from ukc.model.gauges import Gauge
from ukc.office.gauges import counting, doubts, polling, posting, store
from ukc.office.gauges.posting import PostedReadings as PostedReadings
from ukc.office.gauges.store import KEPT_DAYS as KEPT_DAYS, GaugedStation as GaugedStation, GaugeState
from ukc.office.issuing import Office
from ukc.plugins.catalogue import installed_catalogue
from ukc.plugins.gauge_source import OWN_GAUGE, SIMULATED
from ukc.port.ports import Port, read_port
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, written
from ukc.report.gauge_chart import gauge_chart

GOOD, STALE, SET_ASIDE, NO_READING = "good", "stale", "set aside", "no reading"
_LEAST_TOLD_M = 0.005
_PLOTTED_BACK, _PLOTTED_AHEAD = 24 * HOUR, 6 * HOUR


@dataclass(frozen=True)
class GaugeStatus(Result):
    station: str
    source: str
    state: str
    reason: str | None
    """Why it is not good, or why its last reply was not used."""
    at: datetime | None
    """Of its last good reading, as are the next three."""
    age_s: float | None
    height_m: float | None
    residual_m: float | None
    deficit_m: float
    """How far below prediction the water is now taken to be."""
    doubted_deficit_m: float
    """The same, where a transit that fails only on this is referred."""
    surplus_m: float
    doubted_surplus_m: float
    """The same two for water above prediction, which counts under bridges."""
    set_aside_at: datetime | None
    set_aside_height_m: float | None
    set_aside_residual_m: float | None
    """Of its newest reading, if that was set aside."""
    has_a_doubt: bool
    awaits_a_word: bool
    """Its level has changed, and it is set aside until a person says that it is right."""
    doubt_cleared: str | None

    @property
    def is_sound(self) -> bool:
        return self.state == GOOD and not self.reason

    def sentences(self) -> list[str]:
        said = ["It has given no good reading."]
        if self.at and self.age_s is not None and self.residual_m is not None:
            said = [
                f"Its last good reading was {figure(self.height_m)} at {written(self.at)}, "
                f"{age_in_words(self.age_s)} ago. That is {from_prediction(self.residual_m)}."
            ]
        if self.set_aside_at and self.set_aside_residual_m is not None:
            said.append(
                f"The reading that was set aside was {figure(self.set_aside_height_m)} at "
                f"{written(self.set_aside_at)}. That is {from_prediction(self.set_aside_residual_m)}."
            )
        for counted, doubted, sign, where in (
            (self.deficit_m, self.doubted_deficit_m, -1, "under the keel"),
            (self.surplus_m, self.doubted_surplus_m, 1, "under bridges"),
        ):
            if counted >= _LEAST_TOLD_M:
                is_earlier = counted >= sign * (self.residual_m or 0) + _LEAST_TOLD_M
                why = ", by the worst of its recent good readings" if is_earlier else ""
                said.append(f"Assessments take the water as {from_prediction(sign * counted, 'up')} {where}{why}.")
            if doubted >= _LEAST_TOLD_M:
                water = "That counts for 12 hours. Afterwards, the water" if doubted <= counted else "The water"
                said.append(
                    f"{water} may be {from_prediction(sign * doubted, 'up')}. A transit that fails {where} "
                    "only for that is referred, until the gauge is back or the doubt is cleared."
                )
        return [*filter(None, (self.reason, *said, self.doubt_cleared))]


def port_with_gauges(office: Office, port_file: Path | None) -> Port:
    port = read_port(port_file, installed_catalogue(), in_part=True) if port_file else office.register.current()
    if port is None:
        raise bad_input("The register has no port.", "Name the port file with the option 'port'.")
    if not store.gauged_stations(port):
        raise bad_input(f"No tide station of {port.name} has a gauge.", "Give one a key such as 'gauge: noaa 8443970'.")
    return port


def gauge_sources() -> tuple[str, ...]:
    return (OWN_GAUGE, *installed_catalogue().gauge_sources)


def gauge_statuses(office: Office, port: Port | None) -> tuple[GaugeStatus, ...]:
    stations, now = store.gauged_stations(port), time.time()
    pairs = zip(stations, store.states_of(office.archive.database, stations), strict=True)
    return tuple(_status(now, station, state, port.time_zone) for station, state in pairs if port)


def _status_of(office: Office, port: Port, station: GaugedStation) -> GaugeStatus:
    return next(each for each in gauge_statuses(office, port) if each.station == station.name)


def _status(now: float, station: GaugedStation, state: GaugeState, zone: tzinfo) -> GaugeStatus:
    gauge = counting.gauge_at(now, station, state)
    latest, word = gauge.latest, GOOD
    set_aside = state.newest if state.newest_fault and state.newest and state.newest.at == state.newest_at else None
    if state.newest_fault:
        word = SET_ASIDE
    elif counting.is_stale(now, station, state):
        word = STALE if latest else NO_READING
    return GaugeStatus(
        station=station.name,
        source=gauge.source,
        state=word,
        reason=gauge.trouble,
        at=moment_at(latest.at, zone) if latest else None,
        age_s=gauge.age,
        height_m=latest.height if latest else None,
        residual_m=latest.residual if latest else None,
        deficit_m=_furthest(gauge, now, -1, in_doubt=False),
        doubted_deficit_m=_furthest(gauge, now, -1, in_doubt=True),
        surplus_m=_furthest(gauge, now, 1, in_doubt=False),
        doubted_surplus_m=_furthest(gauge, now, 1, in_doubt=True),
        set_aside_at=moment_at(set_aside.at, zone) if set_aside else None,
        set_aside_height_m=set_aside.height if set_aside else None,
        set_aside_residual_m=round(set_aside.residual, 4) if set_aside else None,
        has_a_doubt=doubts.has_a_doubt(gauge),
        awaits_a_word=doubts.awaits_a_word(state),
        doubt_cleared=gauge.doubt_cleared,
    )


def _furthest(gauge: Gauge, now: float, sign: int, *, in_doubt: bool) -> float:
    return max(
        [0.0, *(sign * each.metres for each in gauge.counted if each.in_doubt == in_doubt and each.counts_until >= now)]
    )


def is_simulated(port: Port, station: str) -> bool:
    return store.gauged_station(port, station).settings.source == SIMULATED


def posts_its_readings(port: Port, station: str) -> bool:
    return store.gauged_station(port, station).settings.source == OWN_GAUGE


def gauge_plots(office: Office, port: Port, name: str, *widths: int) -> list[str]:
    """The last day's prediction, readings and difference, as SVG of each width."""
    station, now = store.gauged_station(port, name), time.time()
    rows = store.stored_readings(office.archive.database, station, now - _PLOTTED_BACK, now + HOUR)
    times, heights = (np.array([each[column] for each in rows], dtype=float) for column in (0, 1))
    is_good = np.array([not each.fault for each in rows], dtype=bool)
    period = (now - _PLOTTED_BACK, now + _PLOTTED_AHEAD)
    return [gauge_chart(name, station.tide, times, heights, is_good, period, now, port.time_zone, e) for e in widths]


def poll_gauges(office: Office, port: Port | None, *, at_once: bool = False) -> bool:
    """Whether any was polled. Without `at_once`, only those that are due."""
    return polling.poll_gauges(office.archive.database, port, at_once=at_once, may_simulate=office.demonstration)


def clear_doubt(
    office: Office, port: Port | None, station: str | None, *, by: str, reason: str, gauge_is_right: bool
) -> GaugeStatus:
    found = store.gauged_station(port, station)
    assert port
    doubts.clear_doubt(office.archive.database, port, found, by=by, reason=reason, gauge_is_right=gauge_is_right)
    return _status_of(office, port, found)


def set_gauge_token(office: Office, port: Port | None, station: str | None, *, revoke: bool = False) -> str:
    return posting.set_token(office.archive.database, store.gauged_station(port, station), revoke=revoke)


def holder_of_gauge_token(office: Office, port: Port | None, secret: str) -> GaugedStation | None:
    return posting.holder_of(office.archive.database, port, secret)


def post_readings(office: Office, port: Port, station: GaugedStation, data: dict[str, Any]) -> dict[str, Any]:
    stored = posting.take_in_posted(office.archive.database, station, data)
    set_aside = [{"at": moment_at(e.at, port.time_zone).isoformat(), "reason": e.fault} for e in stored if e.fault]
    return _status_of(office, port, station).to_json() | {"set_aside": set_aside}
