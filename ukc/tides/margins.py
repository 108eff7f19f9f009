"""Measures a port's own margins from its own water: for the prediction, and for a curve between high and low water."""

from typing import NamedTuple

import numpy as np

from ukc.model.curves import TideCurve
from ukc.quantities.quantity import Array

HOURS_AHEAD = range(1, 25)
_NEAR_ENOUGH_S = 300


class Worst(NamedTuple):
    metres: float
    at: float


class Shortfall(NamedTuple):
    hours: int
    pairs: int
    without_credit: Worst
    with_credit: Worst


def _worst(metres: Array, times: Array) -> Worst:
    index = int(np.nanargmax(metres))
    return Worst(round(max(float(metres[index]), 0.0), 6), float(times[index]))


def shortfalls(times: Array, residuals: Array) -> list[Shortfall]:
    """How far the water fell below the level that was assumed from a reading so many hours before.

    A period is left out if no two readings are that far apart.
    """
    if times.size < 2:
        return []
    near_enough, found = min(float(np.median(np.diff(times))) / 2, _NEAR_ENOUGH_S), []
    for hours in HOURS_AHEAD:
        wanted = times + hours * 3600
        later = np.minimum(np.searchsorted(times, wanted - near_enough, side="right"), times.size - 1)
        paired = np.abs(times[later] - wanted) <= near_enough
        if paired.any():
            then, since, when = residuals[paired], residuals[later[paired]], times[later[paired]]
            worst = _worst(np.minimum(then, 0) - since, when), _worst(then - since, when)
            found.append(Shortfall(hours, int(paired.sum()), *worst))
    return found


def turns_as_a_table(series: TideCurve) -> TideCurve:
    """Its main high and low waters, each timed at the first reading that reaches its height."""
    turns = series.main_turns
    heights = series.at(np.array([time for time, _ in turns])).tolist()
    return TideCurve.model_construct(
        name=series.name,
        interpolation="cosine",
        times=[_start_of_the_stand(series, time) for time, _ in turns],
        values=[None if turn == "gap" else height for (_, turn), height in zip(turns, heights, strict=True)],
    )


def _start_of_the_stand(series: TideCurve, turn: float) -> float:
    heights = series.knot_values
    index = last = min(int(np.searchsorted(series.knots, turn)), heights.size - 1)
    while index and heights[index - 1] == heights[last]:
        index -= 1
    return series.times[index] if index < last else turn


def errors_of_a_cosine(series: TideCurve, table: TideCurve) -> tuple[Worst, Worst, Array] | None:
    """By how much it is too high and too low at worst, and the times that were compared. None if there are none."""
    errors = table.at(series.knots) - series.knot_values
    if np.isnan(errors).all():
        return None
    return _worst(errors, series.knots), _worst(-errors, series.knots), series.knots[~np.isnan(errors)]
