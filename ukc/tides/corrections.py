"""Secondary-port differences, applied to a tide curve."""

from functools import partial

import numpy as np

from ukc.errors import BadValueError, InputError
from ukc.model.curves import TideCurve
from ukc.model.endless_tides import EndlessTide, Predictor
from ukc.quantities.quantity import Array
from ukc.tides.options import Differences

_TRIAL_S = 30 * 86400


def as_points(values: Array) -> list[float | None]:
    points: list[float | None] = values.tolist()
    for index in np.flatnonzero(np.isnan(values)):
        points[index] = None
    return points


def secondary_port(curve: TideCurve, high: Differences, low: Differences) -> TideCurve:
    """Each main turn moves by its own differences. Between two of them, the differences are interpolated."""
    # Where its range is greater than the standard port's, a deficit or an error in the curve is greater too.
    greater = max(high.factor, low.factor, 1.0)
    curve = curve.changed(
        corrections=[each.model_copy(update={"metres": each.metres * greater}) for each in curve.corrections],
        gauges=[
            each.model_copy(update={"factor": each.factor * greater, "further_deficit": each.further_deficit * greater})
            for each in curve.gauges
        ],
        curve_allowance=curve.curve_allowance and curve.curve_allowance * greater,
    )
    source = f"{curve.source}; differences of {_in_words(high)} at high water and {_in_words(low)} at low water"
    if isinstance(curve, EndlessTide):
        predict = partial(_predicted_and_moved, curve.predict, high, low)
        predict(0, _TRIAL_S)  # differences that cannot be applied are reported with the port, and not with a transit
        return curve.changed(predict=predict, source=source)
    return _moved(curve, high, low).changed(source=source)


def _predicted_and_moved(
    predict: Predictor, high: Differences, low: Differences, start: float, end: float
) -> TideCurve:
    try:
        return _moved(predict(start, end), high, low)
    except BadValueError as error:
        raise InputError(error.at(field="high_water")) from None


def _moved(curve: TideCurve, high: Differences, low: Differences) -> TideCurve:
    if high == low:
        return curve.changed(
            times=(curve.knots + high.time).tolist(),
            values=as_points(curve.knot_values * high.factor + high.height),
            turn_times=[time + high.time for time in curve.turn_times],
        )
    if len(curve.main_turns) < 2:
        raise BadValueError("Differences need a high and a low water to work from.", "Give a longer tide table.")
    turn_times, kinds = (np.array(column) for column in zip(*curve.main_turns, strict=True))
    is_high, at_turns = kinds == "high", np.where(kinds == "gap", np.nan, curve.at(turn_times))
    moved_turns = turn_times + np.where(
        kinds == "gap", (high.time + low.time) / 2, np.where(is_high, high.time, low.time)
    )
    # Before the first turn and after the last, nothing says how far to move the curve.
    times = np.union1d(curve.knots_between(turn_times[0], turn_times[-1]), turn_times)
    heights = curve.at(times)
    moved_heights = np.where(is_high, at_turns * high.factor + high.height, at_turns * low.factor + low.height)
    if np.any(np.diff(moved_turns) <= 0):
        raise BadValueError("These differences put a high water and a low water out of order.", "Check their times.")
    before = np.minimum(np.searchsorted(turn_times, times, side="right") - 1, turn_times.size - 2)
    rise = np.diff(at_turns)[before]
    share = np.divide(heights - at_turns[before], rise, out=np.zeros_like(rise), where=rise != 0)
    values = moved_heights[before] + share * np.diff(moved_heights)[before]
    values[np.searchsorted(times, turn_times)] = moved_heights
    kept = slice(*np.searchsorted(curve.turn_times, [turn_times[0], turn_times[-1] + 1]))
    return curve.changed(
        times=np.interp(times, turn_times, moved_turns).tolist(),
        values=as_points(values),
        turn_times=np.interp(curve.turn_times[kept], turn_times, moved_turns).tolist(),
        turns=curve.turns[kept],
    )


def _in_words(differences: Differences) -> str:
    scaled = f"×{differences.factor:g} " if differences.factor != 1 else ""
    return f"{differences.time / 60:+g} min, {scaled}{differences.height:+.2f} m"
