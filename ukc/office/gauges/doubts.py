"""A named person settles the doubt that a gauge has left."""

import time

from ukc.archive.database import Database
from ukc.errors import ConflictError, Problem
from ukc.model.gauges import Gauge
from ukc.office.gauges import store
from ukc.office.gauges.counting import gauge_at, is_stale
from ukc.office.gauges.intake import HIGHER_THAN_BEFORE, LONG_ABSENT, check_stored
from ukc.office.gauges.store import GaugedStation, GaugeState
from ukc.office.issuing import validated_text
from ukc.port.ports import Port
from ukc.quantities.times import moment_at, written
from ukc.tides.gauge_checks import STUCK, SUDDEN_FALL, SUDDEN_RISE

_LONGEST_NAME, _LONGEST_REASON = 100, 500
_VOUCHED_BACK_S = 1800


def has_a_doubt(gauge: Gauge) -> bool:
    return any(each.in_doubt for each in gauge.counted)


def awaits_a_word(state: GaugeState) -> bool:
    """Its level has changed, and only a person can say whether it is right."""
    return _has_jumped(state) or state.fault.endswith(HIGHER_THAN_BEFORE)


def _has_jumped(state: GaugeState) -> bool:
    return state.newest_fault in (SUDDEN_FALL, SUDDEN_RISE, LONG_ABSENT) and state.newest_at > state.afresh_after


def clear_doubt(
    database: Database, port: Port, station: GaugedStation, *, by: str, reason: str, gauge_is_right: bool
) -> None:
    """Unless the gauge is right, it stays set aside, and a deficit of the last 12 hours still stands."""
    by, reason, now = (
        validated_text(by, "by", _LONGEST_NAME),
        validated_text(reason, "reason", _LONGEST_REASON),
        time.time(),
    )
    with store.changing(database, station) as (connection, state):
        if not (awaits_a_word(state) if gauge_is_right else has_a_doubt(gauge_at(now, station, state))):
            raise ConflictError(_nothing_to_settle(station.name, gauge_is_right))
        if not gauge_is_right:
            _dismiss(state, now, is_lost=is_stale(now, station, state))
        elif _has_jumped(state):
            # From a little earlier than the newest reading, which may be a spike that she has not seen.
            last_good = state.latest.at if state.latest else 0
            state.afresh_after = max(state.newest_at - _VOUCHED_BACK_S, last_good, state.afresh_after)
            state.doubted_low = state.doubted_high = None
            newest = store.readings_between(connection, station, state.newest_at, state.newest_at)
            check_stored(connection, station, state, newest, now)
        else:
            state.afresh_after, state.fault, state.next_poll = state.newest_at, "", state.asked_to_wait_until
        did = "vouched for the gauge" if gauge_is_right else "cleared the doubt"
        state.cleared = f"{by} {did} at {written(moment_at(now, port.time_zone))}: “{reason}”"


def _nothing_to_settle(station: str, gauge_is_right: bool) -> Problem:
    if gauge_is_right:
        fix = "A gauge that is stale, stuck or flagged comes back by itself. Until then, clear any doubt instead."
        return Problem(f"The gauge at {station} is not set aside for a change of level.", fix)
    return Problem(f"There is no doubt to clear at {station}.", "No transit is being referred for one.")


def _dismiss(state: GaugeState, now: float, *, is_lost: bool) -> None:
    residuals = [each.residual for each in (state.doubted_low, state.doubted_high) if each]
    residuals += [each for each in (state.dismissed_low, state.dismissed_high) if each is not None]
    state.dismissed_low, state.dismissed_high = min(residuals, default=None), max(residuals, default=None)
    state.doubted_low = state.doubted_high = None
    state.dismissed_reading, state.dismissed_as_stuck = state.newest, state.newest_fault == STUCK
    state.dismissed_at = now
    state.loss_cleared_at = now if is_lost else state.loss_cleared_at
