"""A named person settles the doubt that a gauge has left."""

import time

from ukc.archive.database import Database
from ukc.errors import BadValueError, ConflictError, InputError, Problem
from ukc.model.fields import read_text
from ukc.office.gauges import store
from ukc.office.gauges.counting import gauge_at, is_stale
from ukc.office.gauges.intake import check_stored
from ukc.office.gauges.store import GaugedStation, GaugeState
from ukc.port.ports import Port
from ukc.quantities.times import moment_at, written
from ukc.tides.gauge_checks import SUDDEN_FALL, SUDDEN_RISE

_LONGEST_NAME, _LONGEST_REASON = 100, 500


def has_a_doubt(now: float, station: GaugedStation, state: GaugeState) -> bool:
    """Or is set aside in a way that a person may have to end."""
    is_unanswered = bool(state.newest_fault or state.fault) and state.newest_at > state.afresh_after
    return is_unanswered or any(each.in_doubt for each in gauge_at(now, station, state).counted)


def has_jumped(state: GaugeState) -> bool:
    return state.newest_fault in (SUDDEN_FALL, SUDDEN_RISE) and state.newest_at > state.afresh_after


def clear_doubt(
    database: Database, port: Port, station: GaugedStation, *, by: str, reason: str, jump_is_real: bool
) -> None:
    """A deficit from a good reading of the last 12 hours still stands. The next readings are taken as they come."""
    by, reason, now = _typed(by, "by", _LONGEST_NAME), _typed(reason, "reason", _LONGEST_REASON), time.time()
    with store.changing(database, station) as (connection, state):
        if not (has_jumped(state) if jump_is_real else has_a_doubt(now, station, state)):
            lacking = "jump to confirm" if jump_is_real else "doubt to clear"
            raise ConflictError(Problem(f"There is no {lacking} at {station.name}.", "Look at the gauge again."))
        state.doubted_low = state.doubted_high = None
        if jump_is_real:
            state.afresh_after = state.newest_at - 1
            newest = store.readings_between(connection, station, state.newest_at, state.newest_at)
            check_stored(connection, station, state, newest, now)
        else:
            state.afresh_after, state.loss_is_cleared = state.newest_at, is_stale(now, station, state)
        did = "confirmed its jump" if jump_is_real else "cleared the doubt"
        state.cleared = f"{by} {did} at {written(moment_at(now, port.time_zone))}: “{reason}”"
        state.next_poll = state.asked_to_wait_until


def _typed(text: str, field: str, longest: int) -> str:
    try:
        return read_text(text, longest)
    except BadValueError as error:
        raise InputError(error.at(field=field)) from None
