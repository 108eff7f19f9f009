"""When the ship is on each leg, and the moments at which a leg is judged. Times are seconds since 1970."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from ukc.model.curves import Curve
from ukc.model.leg import LONGEST_PASSAGE, Leg
from ukc.model.transit import Transit
from ukc.quantities.quantity import UNKNOWN, Array

Changes: TypeAlias = Callable[[float, float], Array]
"""Gives the moments in a period at which the rules change, in order."""

MINUTE = 60.0
HOUR = 3600.0
DAY = 86400.0
_END_OF_CALENDAR = 1e10
_NO_HEADWAY = 0.01


def curves_of(transit: Transit, leg: Leg) -> list[Curve]:
    tides = [transit.tides[leg.tide]] if leg.tide in transit.tides else []
    return [*tides, *(transit.currents[key] for key in leg.current_keys)]


def leaving_times(transit: Transit, leg: Leg, enters: Array) -> Array:
    """NaN where she would not get to the end, or the current is not known."""
    if leg.duration is not None:
        return enters + leg.duration
    assert leg.distance is not None and leg.speed is not None
    if leg.current_series:
        leaves = _through_changing_current(transit.currents[leg.current_series], leg.speed, leg.distance, enters)
    elif (over_ground := leg.speed + (leg.current or 0)) >= _NO_HEADWAY:
        leaves = enters + leg.distance / over_ground
    else:  # a ship at rest in still water of a fixed level can be judged where she lies
        return enters + (UNKNOWN if leg.current or transit.is_tidal else 0.0)
    too_long = (leaves - enters > LONGEST_PASSAGE) if transit.is_tidal else (leaves > _END_OF_CALENDAR)
    # To the millisecond, so that a check and a search find the same moments.
    return np.where(too_long, UNKNOWN, np.round(leaves, 3))


def _through_changing_current(current: Curve, speed: float, distance: float, enters: Array) -> Array:
    """Exact for a current that changes linearly between its points."""
    known = enters[~np.isnan(enters)]
    if not known.size:
        return enters
    nearby = current.bracketing(known.min(), known.max() + LONGEST_PASSAGE)
    times, over_ground = current.knots[nearby], speed + current.knot_values[nearby]
    if times.size < 2:
        return enters + UNKNOWN
    passable = np.minimum(over_ground[:-1], over_ground[1:]) >= _NO_HEADWAY
    spans = np.diff(times)
    first_speed = np.where(passable, over_ground[:-1], 1.0)
    gain = np.where(passable, np.diff(over_ground) / spans, 0.0)
    run = np.concatenate(([0.0], np.cumsum(spans * (first_speed + gain * spans / 2))))
    obstacles = np.concatenate(([0], np.cumsum(~passable)))

    start = np.clip(np.searchsorted(times, enters, side="right") - 1, 0, spans.size - 1)
    elapsed = enters - times[start]
    goal = run[start] + elapsed * (first_speed[start] + gain[start] * elapsed / 2) + distance
    end = np.clip(np.searchsorted(run, goal) - 1, 0, spans.size - 1)
    rest = goal - run[end]
    leaves = times[end] + 2 * rest / (first_speed[end] + np.sqrt(first_speed[end] ** 2 + 2 * gain[end] * rest))
    return np.where((elapsed >= 0) & (goal <= run[-1]) & (obstacles[end + 1] == obstacles[start]), leaves, UNKNOWN)


def timetables(transit: Transit, departures: Array) -> list[Array]:
    """When each departure enters each leg, then when it arrives."""
    times = [departures]
    with np.errstate(all="ignore"):
        for leg in transit.legs:
            times.append(leaving_times(transit, leg, times[-1]))
    return times


def timetable(transit: Transit, departure: float) -> list[float]:
    return [float(each[0]) for each in timetables(transit, np.array([departure]))]


def moments_between(transit: Transit, leg: Leg, changes: Changes | None, start: float, end: float) -> Array:
    """Every whole minute, every point of the tide and current, and every change of rules, in order.

    A leg is judged at those that fall while she is on it, and as she enters and leaves.
    """
    moments = changes(start, end) if changes else np.array([])
    if curves := curves_of(transit, leg):
        minutes = np.arange(np.ceil(start / MINUTE), np.floor(end / MINUTE) + 1) * MINUTE
        others = np.concatenate([moments, *(curve.knots_between(start, end) for curve in curves)])
        others = others[others % MINUTE != 0]
        moments = np.sort(np.concatenate((minutes, others)), kind="stable") if others.size else minutes
    return moments
