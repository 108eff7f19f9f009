"""Works out what a current's readings are: a series, or slack waters and greatest rates."""

import numpy as np

from ukc.quantities.quantity import Array, Mask
from ukc.tides.readings import MOST_ROWS, SLACK, Readings, too_many_rows
from ukc.tides.shape import HOUR, series_with_gaps, usual_step, with_gaps

_CLOSEST_EVENTS = 1.25 * HOUR
_LONGEST_QUARTER_TIDE = 7 * HOUR
_NEAR_ENOUGH_SLACK = 0.03
"""In m/s. A table may give 0.01 kn at slack water."""
_SHARE_AT_SLACK = 0.25
_POINTS_TO_A_STRETCH = 24
"""Straight lines between so many stay within 0.25% of the greatest rate."""


def current_points(readings: Readings, longest_step: float | None) -> tuple[Array, Array]:
    """Times and rates that are to be joined by straight lines, with NaN for each gap."""
    is_slack = readings.turns == SLACK if (readings.turns == SLACK).any() else _look_slack(readings.values)
    if not _are_events(readings, is_slack):
        return series_with_gaps(readings, longest_step)
    if readings.times.size * _POINTS_TO_A_STRETCH > MOST_ROWS:
        raise too_many_rows(readings.file)
    readings.notes.append("The rows are slack waters and greatest rates, and are joined by a sine.")
    steps = np.diff(readings.times)
    longest = longest_step or max(1.75 * usual_step(steps), _LONGEST_QUARTER_TIDE)
    # Between two slack waters, or two floods far apart, a row is missing.
    same_way = (readings.values[:-1] * readings.values[1:] > 0) & ~is_slack[:-1] & ~is_slack[1:]
    broken = (steps > longest) | (is_slack[:-1] & is_slack[1:]) | (same_way & (steps > _LONGEST_QUARTER_TIDE * 0.6))
    times, rates = with_gaps(readings, broken)
    return _along_a_sine(times, rates, np.isin(times, readings.times[is_slack]))


def _look_slack(rates: Array) -> Mask:
    """Next to nothing, or slight beside the rates before and after, where those run opposite ways."""
    around = np.pad(rates, 1, constant_values=np.nan)
    before, after = around[:-2], around[2:]
    is_slight = np.abs(rates) <= _SHARE_AT_SLACK * np.fmin(np.abs(before), np.abs(after))
    return np.asarray((np.abs(rates) <= _NEAR_ENOUGH_SLACK) | (is_slight & ~(before * after > 0)))


def _are_events(readings: Readings, is_slack: Mask) -> bool:
    """They are hours apart, and go from slack water to a greatest rate, or straight from flood to ebb."""
    known = ~np.isnan(readings.values)
    rates, is_slack = readings.values[known], is_slack[known]
    if rates.size < 2 or usual_step(np.diff(readings.times[known])) < _CLOSEST_EVENTS:
        return False
    alternate = (is_slack[:-1] != is_slack[1:]) | (rates[:-1] * rates[1:] < 0)
    return bool(np.mean(alternate) >= 0.7 and (rates.size > 2 or (readings.turns == SLACK).any()))


def _along_a_sine(times: Array, rates: Array, is_slack: Mask) -> tuple[Array, Array]:
    """A quarter of a wave from slack water to the greatest rate, and half of one between two greatest rates."""
    elapsed = np.arange(_POINTS_TO_A_STRETCH) / _POINTS_TO_A_STRETCH
    shares = np.select(
        [is_slack[:-1, None], is_slack[1:, None]],
        [np.sin(elapsed * np.pi / 2), 1 - np.cos(elapsed * np.pi / 2)],
        (1 - np.cos(elapsed * np.pi)) / 2,
    )
    between = rates[:-1, None] + np.diff(rates)[:, None] * shares
    between[:, 0] = rates[:-1]
    moments = times[:-1, None] + np.diff(times)[:, None] * elapsed
    kept = (elapsed == 0) | ~np.isnan(between)
    return np.append(moments[kept], times[-1]), np.append(np.round(between[kept], 6), rates[-1])
