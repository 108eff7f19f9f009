"""Catches heights that no tide could have: a wrong unit, a spike, a slipped digit."""

import numpy as np

from ukc.quantities.figures import figure
from ukc.tides.readings import HIGH, Readings

LOWEST_TIDE, HIGHEST_TIDE = -10.0, 25.0
GREATEST_RANGE = 18.0
"""The Bay of Fundy has about 16 m."""
FASTEST_CURRENT = 10.0
_FASTEST_RISE = 8.0 / 3600
_SPIKE, _GROSS_SPIKE = 0.3, 4.0
_UNIT_FIX = "Check the value, and the option 'unit': centimetres may have been read as metres."
_SPIKE_FIX = "Correct the value, or empty the cell to make it a gap."


def check_any_are_left(readings: Readings) -> None:
    if np.isnan(readings.values).all():
        raise readings.error(0, f"No reading can be used. {readings.notes[-1]}", "Use another file.")


def check_heights(readings: Readings) -> None:
    check_any_are_left(readings)
    heights = readings.values
    if (wild := (heights < LOWEST_TIDE) | (heights > HIGHEST_TIDE)).any():
        index = int(np.argmax(wild))
        raise readings.error(index, f"A height of {figure(heights[index])} is no tide.", _UNIT_FIX)
    if (span := np.nanmax(heights) - np.nanmin(heights)) > GREATEST_RANGE:
        cause = f"The heights range over {figure(span)}, more than any tide on Earth."
        raise readings.error(int(np.nanargmax(heights)), cause, _UNIT_FIX)
    rates = np.abs(np.diff(heights)) / np.diff(readings.times)
    if np.count_nonzero(rates > _FASTEST_RISE) > max(rates.size / 4, 2):
        raise readings.error(int(np.nanargmax(rates)), "The water rises and falls faster than any tide.", _UNIT_FIX)


def check_for_spikes(readings: Readings) -> None:
    """In a series: a point that jumps away from both neighbours, by far more than the curve moves beyond them."""
    steps = np.pad(np.diff(readings.values), 2, constant_values=np.nan)
    steps[2:-2][np.diff(readings.times) > 5400] = np.nan
    before, into, out_of, after = steps[:-3], steps[1:-2], steps[2:-1], steps[3:]
    excess = np.abs(into - out_of) / 2 - 1.5 * np.fmax(np.abs(before), np.abs(after))
    excess[~(into * out_of < 0)] = 0
    at_an_end = np.where(np.isnan(into), np.abs(out_of) - 3 * np.abs(after), np.abs(into) - 3 * np.abs(before))
    gross = (excess > _GROSS_SPIKE) | (np.isnan(into + out_of) & (at_an_end > _GROSS_SPIKE))
    if (spikes := gross | ((excess > _SPIKE) & (into > 0))).any():
        index = int(np.argmax(spikes))
        raise readings.error(index, f"The height of {figure(readings.values[index])} is a spike.", _SPIKE_FIX)
    # A dip can only take water away, so it is used as it stands.
    if (dips := excess > _SPIKE).any():
        readings.notes.append(f"The height on line {readings.lines[np.argmax(dips)]} is a sudden dip; check it.")


def check_turns(readings: Readings) -> None:
    """Among high and low waters: one that is far above all the others of its kind."""
    highs, lows = readings.values[readings.turns == HIGH], readings.values[readings.turns == -HIGH]
    if min(np.count_nonzero(highs == highs), np.count_nonzero(lows == lows)) < 3:
        return
    usual_range = np.nanmedian(highs) - np.nanmedian(lows)
    ceiling = np.nanpercentile(highs, 75, method="lower") + max(1.5, 0.6 * usual_range)
    if (spikes := readings.values > ceiling).any():
        index = int(np.argmax(spikes))
        cause = f"The height of {figure(readings.values[index])} is a spike, far above the other high waters."
        raise readings.error(index, cause, _SPIKE_FIX)


def check_rates(readings: Readings) -> None:
    if (wild := np.abs(readings.values) > FASTEST_CURRENT).any():
        index = int(np.argmax(wild))
        cause = f"A rate of {figure(readings.values[index], 'm/s')} is no current."
        raise readings.error(index, cause, "Check the value, and the option 'unit'.")
