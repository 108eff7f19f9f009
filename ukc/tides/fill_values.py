"""Turns a logger's fill values, such as 999, into gaps."""

import numpy as np

from ukc.quantities.quantity import Array, Mask
from ukc.tides.readings import Readings

_LONGEST_STEP_OF_A_SERIES = 2.5 * 3600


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
