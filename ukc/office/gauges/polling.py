"""Polls each gauge when it is due. The turn is claimed in the archive, so that only one worker takes it."""

import time
from contextlib import suppress

from ukc.archive.database import Database
from ukc.engine.passage import DAY, HOUR, MINUTE
from ukc.errors import UkcError, quoted, suggest
from ukc.office.gauges import store
from ukc.office.gauges.fetching import AskedToWaitError, fetch
from ukc.office.gauges.intake import LONGEST_ABSENCE, ReplyError, note_fault, take_in
from ukc.office.gauges.simulation import simulated_reply
from ukc.office.gauges.store import GaugedStation, GaugeState
from ukc.plugins.catalogue import installed_catalogue
from ukc.plugins.gauge_source import OWN_GAUGE, SIMULATED, GaugeReply
from ukc.port.ports import Port

_USUAL_MINUTES = 6
_LONGEST_BACK_OFF, _LONGEST_WAIT = 30 * MINUTE, 6 * HOUR
_BETWEEN_REQUESTS_S = 1.0
"""So that a port with many gauges sends an agency no burst of requests."""
_OVERLAP, _LOOK_AHEAD = HOUR, 3 * HOUR


def poll_gauges(database: Database, port: Port | None, *, at_once: bool = False, may_simulate: bool = False) -> bool:
    """Whether any was polled. With `at_once`, only an agency's own request to wait is heeded."""
    stations = [each for each in store.gauged_stations(port) if each.settings.source != OWN_GAUGE]
    asked: set[str] = set()
    for station, seen in zip(stations, store.states_of(database, stations), strict=True):
        if _is_due(station, seen, at_once) and (state := _claimed(database, station, at_once)):
            if station.settings.source in asked:
                time.sleep(_BETWEEN_REQUESTS_S)
            asked.add(station.settings.source)
            _poll(database, station, state, may_simulate)
    return bool(asked)


def _is_due(station: GaugedStation, state: GaugeState, at_once: bool) -> bool:
    wait = (state.asked_to_wait_until if at_once else state.next_poll) - time.time()
    # A longer wait than any that is set means that the clock was put back.
    return state.identity != station.identity or not 0 < wait <= _LONGEST_WAIT


def _claimed(database: Database, station: GaugedStation, at_once: bool) -> GaugeState | None:
    with store.changing(database, station) as (_, state):
        if not _is_due(station, state, at_once):
            return None
        state.next_poll = time.time() + _interval(station)
        return state


def _interval(station: GaugedStation) -> float:
    source = installed_catalogue().gauge_sources.get(station.settings.source)
    return (source.item.every_minutes if source else _USUAL_MINUTES) * MINUTE


def _poll(database: Database, station: GaugedStation, state: GaugeState, may_simulate: bool) -> None:
    now, asked_to_wait = time.time(), 0.0
    start = max(state.newest_at - _OVERLAP, now - LONGEST_ABSENCE) if state.newest_at else now - DAY
    try:
        reply = _reply(station, min(start, now - _OVERLAP), now, may_simulate)
    except UkcError as error:
        note_fault(database, station, str(error))
        asked_to_wait = min(error.seconds, _LONGEST_WAIT) if isinstance(error, AskedToWaitError) else 0
    else:
        with suppress(ReplyError):
            take_in(database, station, reply)
            return
    with store.changing(database, station) as (_, after):
        back_off = min(
            _interval(station) * 2 ** min(after.failures - 1, 10), max(_LONGEST_BACK_OFF, _interval(station))
        )
        after.asked_to_wait_until = now + asked_to_wait if asked_to_wait else 0
        after.next_poll = now + max(back_off, asked_to_wait)


def _reply(station: GaugedStation, start: float, now: float, may_simulate: bool) -> GaugeReply:
    settings, catalogue = station.settings, installed_catalogue()
    if settings.source == SIMULATED:
        if not may_simulate:
            raise UkcError("A simulated gauge works only in the demonstration.")
        return simulated_reply(station, start, now)
    if (source := catalogue.gauge_sources.get(settings.source)) is None:
        hint = catalogue.broken.get(settings.source) or suggest(settings.source, [*catalogue.gauge_sources, OWN_GAUGE])
        raise UkcError(f"No source of gauges is called {quoted(settings.source)}. {hint}")
    assert settings.station
    return fetch(source.item, settings.station, settings.datum or station.chart_datum, start, now + _LOOK_AHEAD)
