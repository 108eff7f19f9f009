"""Turns readings that are no water into gaps: a logger's fill values, and a gauge that is stuck."""

import numpy as np
from numpy.typing import NDArray

from ukc.quantities.figures import figure
from ukc.quantities.quantity import Array, Mask
from ukc.tides.readings import Readings

Indexes = NDArray[np.intp]
_HOUR = 3600.0
_LONGEST_STEP_OF_A_SERIES = 2.5 * _HOUR
_RADIANS_A_SECOND = 2 * np.pi / (12.42 * _HOUR)
_LONG_STAND = 3.0
"""A real high or low water may stand this many times as long as that of a cosine."""
_FEWEST_LEVELS = 6
"""With fewer different values a table is a set of steps, as for a dock, and was not read from a gauge."""


def set_aside_fill_values(readings: Readings, least: float, most: float) -> None:
    """A height of 99 cm or 999 mm is real where it lies on the curve, and is kept."""
    values = readings.values
    doubtful = readings.may_be_fill & ~np.isnan(values)
    if not doubtful.any():
        return
    is_fill = doubtful & ((values < least) | (values > most))
    values[is_fill] = np.nan
    is_fill |= doubtful & ~_lies_on_the_curve(readings.times, values, doubtful)
    values[is_fill] = np.nan
    if is_fill.any():
        readings.notes.append(
            f"A fill value such as 999 stands for {np.count_nonzero(is_fill):,} of the readings, from line "
            f"{readings.lines[is_fill].min()}. Each is a gap."
        )


def _lies_on_the_curve(times: Array, values: Array, doubtful: Mask) -> Mask:
    sure = np.where(doubtful, np.nan, values)
    if np.isnan(sure).all():
        return np.abs(values) < 1  # a steady 0.99 m, and not 9.99 m
    # Among high and low waters, the next of the same kind is two rows on.
    is_a_series = times.size < 2 or np.median(np.diff(times)) < _LONGEST_STEP_OF_A_SERIES
    bends, sure_bends = (np.abs(_bends(each, 1 if is_a_series else 2)) for each in (values, sure))
    usual = np.nanpercentile(sure_bends, 99) if (~np.isnan(sure_bends)).any() else np.nan
    is_sharp = bends > 1.5 * usual + (0.05 if is_a_series else 0.5)
    can_be_judged = ~np.isnan(bends + usual)
    if is_a_series:  # a run of them is straight in its middle, so all of it goes with its ends
        runs = np.cumsum(np.append(True, doubtful[1:] != doubtful[:-1]))
        beside_a_sharp_one = is_sharp | (
            ~can_be_judged & (np.append(is_sharp[1:], False) | np.append(False, is_sharp[:-1]))
        )
        is_sharp = np.isin(runs, runs[beside_a_sharp_one & doubtful])
    reach = 0.1 * (np.nanmax(sure) - np.nanmin(sure)) + 0.1
    is_in_range = (values >= np.nanmin(sure) - reach) & (values <= np.nanmax(sure) + reach)
    return np.asarray(~is_sharp & (can_be_judged | is_in_range))


def _bends(values: Array, apart: int) -> Array:
    """How far each is off the line between its neighbours, doubled."""
    padded = np.pad(values, apart, constant_values=np.nan)
    return padded[: -2 * apart] - 2 * values + padded[2 * apart :]


def set_aside_where_stuck(readings: Readings, kinds_of_value: list[str]) -> None:
    """One value for longer than any tide stands, or one from which the gauge then jumps to catch up."""
    known = np.flatnonzero(~np.isnan(readings.values))
    times, values = readings.times[known], readings.values[known]
    levels = np.unique(values)
    if kinds_of_value == ["predicted"] or (levels.size < _FEWEST_LEVELS and kinds_of_value != ["observed"]):
        return
    changes = np.flatnonzero(np.diff(values))
    firsts, lasts = np.append(0, changes + 1), np.append(changes, values.size - 1)
    is_long = (lasts - firsts >= 2) & (times[lasts] - times[firsts] >= _HOUR / 2)
    firsts, lasts = firsts[is_long], lasts[is_long]
    if not firsts.size:
        return
    resolution = np.diff(levels).min() if levels.size >= _FEWEST_LEVELS else 0.01
    jumps = _jumps_beside(times, values, firsts, lasts, resolution)
    # Where a port dries, its tide rests at the same level at every low water.
    dries = (values[firsts] == levels[0]) & ~jumps
    dries &= np.count_nonzero(dries) > 1
    stuck = []
    for first, last, has_a_jump in zip(firsts[~dries], lasts[~dries], jumps[~dries], strict=True):
        if has_a_jump or times[last] - times[first] > _longest_stand(times, values, first, last, resolution):
            readings.values[known[first : last + 1]] = np.nan
            stuck.append(first)
    if stuck:
        again = f" That happens {len(stuck):,} times." if stuck[1:] else ""
        readings.notes.append(
            f"From line {readings.lines[known[stuck[0]]]} the height stays at {figure(values[stuck[0]])}, as when a "
            f"gauge is stuck. Those readings are a gap.{again}"
        )


def _jumps_beside(times: Array, values: Array, firsts: Indexes, lasts: Indexes, resolution: float) -> Mask:
    """Whether the step into each run, or out of it, is faster than the water moves anywhere else."""
    rises = np.pad(np.abs(np.diff(values)), 1)
    rates = rises / np.pad(np.diff(times), 1, constant_values=1)
    edges = np.concatenate((firsts, lasts + 1))
    is_a_jump = (rates > 1.5 * np.delete(rates, edges).max(initial=0)) & (rises > 2 * resolution + 0.1)
    return np.asarray(is_a_jump[firsts] | is_a_jump[lasts + 1])


def _longest_stand(times: Array, values: Array, first: int, last: int, resolution: float) -> float:
    """From how long a cosine of the day's range stays within the last figure that the table gives."""
    start, end = np.searchsorted(times, [times[first] - 6 * _HOUR, times[last] + 6 * _HOUR])
    tidal_range = float(np.ptp(values[start : end + 1]))
    if tidal_range < 5 * resolution:  # there is hardly a tide, or the gauge has never moved
        return 6 * _HOUR if tidal_range == 0 else np.inf
    is_inside = first > 0 and last + 1 < values.size
    is_a_turn = is_inside and (values[first - 1] > values[first]) == (values[last + 1] > values[last])
    at_a_turn = 4 / _RADIANS_A_SECOND * np.sqrt(resolution / tidal_range)
    return float(max(_LONG_STAND * at_a_turn, 1.5 * _HOUR if is_a_turn else _HOUR))
