"""Takes in a gauge's reply, whether it was fetched or posted. No fault in it may give back water."""

import math
import time
from statistics import median

import numpy as np
import sqlalchemy as sa

from ukc.archive.database import Database
from ukc.engine.gauge_words import age_in_words
from ukc.engine.passage import DAY, HOUR, MINUTE
from ukc.engine.water import VOUCHED_FOR
from ukc.errors import UkcError, quoted
from ukc.model.fields import printable
from ukc.office.gauges import store
from ukc.office.gauges.store import GaugedStation, GaugeState, StoredReading
from ukc.plugins.gauge_source import GaugeReply
from ukc.tides.gauge_checks import WIDEST_FLICKER_M, Checked, Sample, check_readings
from ukc.tides.gauge_datums import is_its_datum

MOST_READINGS = 10_000
LONGEST_ABSENCE = 28 * DAY
_CLOCKS_MAY_DIFFER = 2 * MINUTE
_SAME_HEIGHT_M, _SAME_FAULT_M = 0.05, 0.1
_CHECKED_AGAIN = 6 * HOUR
"""A gauge is known to be stuck only some time after it sticks."""
LONG_ABSENT = "The gauge gave no good reading for more than 28 days, so its datum may have changed."
HIGHER_THAN_BEFORE = "higher than those given before for the same times, so their datum or clock may have changed."


class ReplyError(UkcError):
    """The whole of a reply is set aside."""


def take_in(database: Database, station: GaugedStation, reply: GaugeReply) -> list[StoredReading]:
    """Gives its readings as they are now stored. It raises a ReplyError, and notes why, if none can be used."""
    now = time.time()
    try:
        arrived = _as_rows(reply, station, now)
        with store.changing(database, station) as (connection, state):
            changed = _with_what_is_stored(connection, station, state, arrived)
            store.put_readings(connection, station, changed)
            store.drop_old_readings(connection, now)
            if changed:
                check_stored(connection, station, state, changed, now)
            state.fault, state.failures = "", 0
            minutes = {each.at // MINUTE for each in arrived}
            kept = store.readings_between(connection, station, arrived[0].at - MINUTE, arrived[-1].at + MINUTE)
            return [each for each in kept if each.at // MINUTE in minutes]
    except ReplyError as error:
        note_fault(database, station, str(error))
        raise


def note_fault(database: Database, station: GaugedStation, fault: str) -> None:
    with store.changing(database, station) as (_, state):
        state.fault, state.failures = printable(fault), state.failures + 1


def _as_rows(reply: GaugeReply, station: GaugedStation, now: float) -> list[StoredReading]:
    """In order, and one to a minute at most."""
    settings = station.settings
    if reply.station.casefold() != (expected := settings.station or station.name).casefold():
        raise ReplyError(f"The readings are for the station {quoted(reply.station)}, and not {quoted(expected)}.")
    if not is_its_datum(reply.datum, settings, station.chart_datum):
        raise ReplyError(
            f"The readings are above {quoted(reply.datum)}, and not {settings.datum or station.chart_datum}."
        )
    if len(reply.readings) > MOST_READINGS:
        raise ReplyError(f"There are more than the limit of {MOST_READINGS:,} readings.")
    if any(each.at.utcoffset() is None for each in reply.readings):
        raise ReplyError("The time of a reading has no zone.")
    rows = []
    for at, height, flag in reply.readings:
        above = (
            round(height + (settings.datum_offset or 0), 4) if height is not None and math.isfinite(height) else None
        )
        rows.append(StoredReading(int(at.timestamp()), above, printable(flag), ""))
    # Its earlier readings are then mistimed too, and would be compared with the wrong part of the tide.
    if (ahead := max((each.at - now for each in rows if each.height is not None), default=0)) > _CLOCKS_MAY_DIFFER:
        raise ReplyError(f"A reading is timed {age_in_words(ahead)} ahead, so the gauge's clock or this one is wrong.")
    by_minute: dict[float, StoredReading] = {}
    for each in sorted(rows, key=lambda each: (each.height is None, each.height or 0)):  # the lowest is kept
        if now - store.KEPT_DAYS * DAY < each.at <= now + _CLOCKS_MAY_DIFFER:
            by_minute.setdefault(each.at // MINUTE, each)
    if not by_minute:
        raise ReplyError(f"There are no readings{f' of the last {store.KEPT_DAYS} days' if rows else ''}.")
    return sorted(by_minute.values(), key=lambda each: each.at)


def _with_what_is_stored(
    connection: sa.Connection, station: GaugedStation, state: GaugeState, arrived: list[StoredReading]
) -> list[StoredReading]:
    """Those that are new, or are worse than they were given before."""
    stored = store.readings_between(connection, station, arrived[0].at - MINUTE, arrived[-1].at + MINUTE)
    before = {each.at // MINUTE: each for each in stored}
    changed, rises = [], []
    for each in arrived:
        was = before.get(each.at // MINUTE)
        if was is None or (was.height is None and each.height is not None):
            changed.append(each._replace(at=was.at) if was else each)
        elif was.height is not None and each.height is not None and was.at > state.afresh_after:
            if was.at == each.at and not (was.flag or each.flag):
                rises.append(each.height - was.height)
            if each.height < was.height - _SAME_HEIGHT_M or (each.flag and not was.flag):
                changed.append(each._replace(at=was.at))
    # NOAA's replies state no datum, so this is the only sign of a small change in it.
    if len(rises) > 2 and (rise := median(rises)) > _SAME_HEIGHT_M:
        raise ReplyError(f"The readings are {rise:.2f} m {HIGHER_THAN_BEFORE}")
    return changed


def check_stored(
    connection: sa.Connection, station: GaugedStation, state: GaugeState, changed: list[StoredReading], now: float
) -> None:
    """Checks the readings from some hours before those that have changed, and notes what now counts."""
    state.newest_at = newest = max(state.newest_at, changed[-1].at)
    if now > state.dismissed_at + VOUCHED_FOR:
        state.dismissed_low = state.dismissed_high = None
    compared = [each for each in _samples(station, changed[-1:]) if not math.isnan(each.residual) and each.at == newest]
    state.newest = compared[0] if compared else state.newest
    earliest = max(state.afresh_after + 1, newest - LONGEST_ABSENCE)
    if old := [each for each in changed if each.at < earliest]:  # they serve only to measure the port's margins
        _checked_and_stored(connection, station, old, first_is_good=False)
    if not (recent := changed[len(old) :]):
        return
    if state.latest and state.afresh_after < state.latest.at < earliest:
        store.put_readings(connection, station, [each._replace(fault=LONG_ABSENT) for each in recent])
        checked = check_readings(_samples(station, recent), first_is_good=False)
        state.newest_fault = LONG_ABSENT
        _note_doubts(state, [*checked.counted, *checked.doubted], with_earlier=True)
        return
    anchor = store.last_good_time(connection, station, earliest, recent[0].at - _CHECKED_AGAIN)
    rows = store.readings_between(connection, station, anchor or earliest, newest)
    checked = _checked_and_stored(connection, station, rows, first_is_good=anchor is not None)
    state.newest_fault = checked.faults[-1]
    if state.latest and state.latest.at >= rows[0].at:  # it may have been flagged since
        state.latest = None
    _note_what_counts(state, checked, stale_before=now - station.settings.stale_after)


def _samples(station: GaugedStation, rows: list[StoredReading]) -> list[Sample]:
    times = np.array([each.at for each in rows], dtype=float)
    predicted = (station.tide.at(times) if station.tide else times * np.nan).tolist()
    return [
        Sample(each.at, math.nan if each.height is None else each.height, level, each.flag)
        for each, level in zip(rows, predicted, strict=True)
    ]


def _checked_and_stored(
    connection: sa.Connection, station: GaugedStation, rows: list[StoredReading], *, first_is_good: bool
) -> Checked:
    checked = check_readings(_samples(station, rows), first_is_good=first_is_good)
    pairs = zip(rows, checked.faults, strict=True)
    store.put_readings(
        connection, station, [each._replace(fault=fault) for each, fault in pairs if fault != each.fault]
    )
    return checked


def _residual(sample: Sample) -> float:
    return sample.residual


def _note_what_counts(state: GaugeState, checked: Checked, stale_before: float) -> None:
    counted, doubted, is_back = checked.counted, checked.doubted, False
    if counted:
        state.latest = newest = counted[-1]
        # Only a newer reading that is also fresh replaces what was seen.
        is_back = newest.at > state.replaced_at and newest.at >= stale_before
        doubted = [*doubted, *(each for each in counted if state.loss_cleared_at < each.at < newest.at - VOUCHED_FOR)]
        counted = [each for each in counted if each.at >= newest.at - VOUCHED_FOR]
        if is_back:
            state.replaced_at, state.cleared, state.dismissed_low, state.dismissed_high = newest.at, "", None, None
        elif state.lowest and state.highest:
            counted = [*reversed(counted), state.lowest, state.highest]
        state.lowest, state.highest = min(counted, key=_residual), max(counted, key=_residual)
    _note_doubts(state, doubted, with_earlier=not is_back)


def _not_dismissed(state: GaugeState, doubted: list[Sample]) -> list[Sample]:
    """She cleared what she saw, and more of the same. Nobody has checked a new level, even a less alarming one."""
    if state.dismissed_low is None or state.dismissed_high is None or (seen := state.dismissed_reading) is None:
        return doubted
    low, high = state.dismissed_low - _SAME_FAULT_M, state.dismissed_high + _SAME_FAULT_M
    # By time, since a reading after a jump is doubted both as it stands and with the jump taken off.
    unchanged = {each.at for each in doubted if abs(each.residual - seen.residual) <= _SAME_FAULT_M}

    def is_dismissed(sample: Sample) -> bool:
        if state.dismissed_as_stuck and abs(sample.height - seen.height) <= WIDEST_FLICKER_M:
            return True
        return (sample.at <= seen.at or sample.at in unchanged) and low <= sample.residual <= high

    return [each for each in doubted if not is_dismissed(each)]


def _note_doubts(state: GaugeState, doubted: list[Sample], *, with_earlier: bool) -> None:
    doubted = _not_dismissed(state, doubted)
    if with_earlier:
        doubted = [*doubted, *filter(None, (state.doubted_low, state.doubted_high))]
    state.doubted_low = min(doubted, key=_residual, default=None)
    state.doubted_high = max(doubted, key=_residual, default=None)
