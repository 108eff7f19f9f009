"""Works out what readings are, a series or high and low waters, and where the gaps and the turns lie."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from ukc.errors import bad_input, quoted
from ukc.quantities.quantity import Array, Mask
from ukc.tides import plausibility
from ukc.tides.options import TideOptions
from ukc.tides.readings import HIGH, LOW, Readings
from ukc.tides.said import Said
from ukc.tides.stuck_gauges import set_aside_where_stuck

HOUR = 3600.0
_CLOSEST_TURNS = 2.5 * HOUR
_HALF_A_TIDE = 6.2 * HOUR
_SHORTEST_WHOLE_TIDE = 9 * HOUR
_LONGEST_HALF_TIDE = 20 * HOUR
_SMALLEST_TIDE = 0.05
"""In a series, the water must move this far before a peak counts as a high or low water."""
Turn = Literal["high", "low", "gap"]


@dataclass(frozen=True)
class Shape:
    interpolation: Literal["linear", "cosine"]
    times: Array
    values: Array
    turns: list[tuple[float, Turn]]


def tide_shape(readings: Readings, options: TideOptions, said: Said) -> Shape:
    plausibility.check_heights(readings)
    _check_has_both_turns(readings, said)
    if options.kind == "series" and _are_all_turns(readings):
        cause = "These rows are high and low waters, and straight lines between them can be far above the tide."
        raise readings.error(0, cause, "Leave out the option 'kind', or give a full series.")
    if (options.kind or _kind(readings)) == "series":
        set_aside_where_stuck(readings, said)
        plausibility.check_for_spikes(readings)
        times, heights = series_with_gaps(readings, options.longest_step)
        return Shape("linear", times, heights, turns_of_series(times, heights))

    steps, heights, turns = np.diff(readings.times), readings.values, readings.turns
    # Where the tide is diurnal, half a tide is about twelve hours; elsewhere that long means that one is missing.
    usual = max(usual_step(steps) if steps.size > 3 else 0, _HALF_A_TIDE)
    joined = (steps <= (options.longest_step or min(1.75 * usual, _LONGEST_HALF_TIDE))) & ~np.isnan(np.diff(heights))
    if not turns.any():
        turns[:] = _turns_by_height(heights, joined)
    joined &= turns[:-1] * turns[1:] == -1
    if (upside_down := joined & (np.diff(heights) * turns[1:] < 0)).any():
        cause = "This high water is lower than the low water beside it."
        index = int(np.argmax(upside_down))
        raise readings.error(index + (turns[index] == LOW), cause, "Check both heights, and which is which.")
    plausibility.check_turns(readings)
    times, values = with_gaps(readings, ~joined)
    names = {time: "high" if turn == HIGH else "low" for time, turn in zip(readings.times, turns, strict=True) if turn}
    found: list[tuple[float, Turn]] = [
        (time, "gap" if value != value or time not in names else "high" if names[time] == "high" else "low")
        for time, value in zip(times.tolist(), values.tolist(), strict=True)
    ]
    return Shape("cosine", times, values, found)


def usual_step(steps: Array) -> float:
    return float(np.percentile(steps, 50, method="lower")) if steps.size else 0.0


def _check_has_both_turns(readings: Readings, said: Said) -> None:
    """Between two high waters lies a low one, so no line may be drawn from one to the next."""
    fix = "Give a table that has both the high and the low waters, or a full series."
    known = ~np.isnan(readings.values)
    steps, heights = np.diff(readings.times[known]), readings.values[known]
    marks = set(readings.turns.tolist())
    if marks in ({HIGH}, {LOW}):
        raise readings.error(0, f"This gives {'high' if HIGH in marks else 'low'} waters alone.", fix)
    is_sparse = not steps.size or usual_step(steps) >= _SHORTEST_WHOLE_TIDE
    for each in said.about("turns"):
        if each.is_firm or (is_sparse and not {HIGH, LOW} <= marks and "both" not in said.values("turns")):
            cause = f"The file says {quoted(each.text)}, so it gives {each.values[0]} waters alone."
            raise bad_input(cause, fix, readings.file, each.line)
    # A river's level may be read once or twice a day. The tide turns later each day.
    if not steps.size or not is_sparse or {HIGH, LOW} <= marks or not np.any(steps % HOUR):
        return
    is_timed_by_the_moon = any(abs(usual_step(steps) - tides * 2 * _HALF_A_TIDE) < 0.6 * HOUR for tides in (1, 2))
    if np.ptp(heights) == 0 and not is_timed_by_the_moon:  # a dock's steady level
        return
    # Where the tide is diurnal its turns are as far apart, but every other one is near chart datum.
    lower, higher = sorted((np.median(heights[::2]), np.median(heights[1::2])))
    if usual_step(steps) < 26 * HOUR and (lower > higher / 2 or usual_step(steps) > _LONGEST_HALF_TIDE or higher <= 0):
        cause = "These rows are a whole tide apart, so they seem to be high waters alone, or low waters alone."
        raise readings.error(0, cause, f"{fix} If it has both, add a column that says high or low.")


def _are_all_turns(readings: Readings) -> bool:
    """They are marked so, or they rise and fall by turns at uneven times, hours apart."""
    known = ~np.isnan(readings.values)
    steps, rises = np.diff(readings.times[known]), np.diff(readings.values[known])
    alternate = rises.size > 2 and (rises[:-1] * rises[1:] < 0).all() and np.ptp(steps) > 0
    return bool(readings.turns[known].all() or (alternate and usual_step(steps) >= _CLOSEST_TURNS))


def _kind(readings: Readings) -> str:
    known = ~np.isnan(readings.values)
    steps, heights = np.diff(readings.times[known]), readings.values[known]
    if readings.turns[known].all():
        return "high-low"
    if usual_step(steps) < _CLOSEST_TURNS or np.ptp(heights) == 0:
        return "series"
    rises = np.diff(heights)
    turning = rises[:-1] * rises[1:] <= 0
    on_the_hour = np.ptp(steps) == 0 and steps[0] % HOUR == 0
    if on_the_hour and steps[0] <= 6 * HOUR and not (turning.size and turning.all() and steps[0] > 4 * HOUR):
        readings.notes.append(
            f"The rows are {steps[0] / HOUR:g} hours apart, so straight lines between them are rough."
        )
        return "series"
    # High waters alone also go up and down, a little. They are a whole tide apart, where turns are half of one.
    half_tides = usual_step(steps) < _SHORTEST_WHOLE_TIDE
    if turning.size and np.mean(turning) >= 0.6 and half_tides:
        return "high-low"
    raise readings.error(
        0,
        "The rows are hours apart, and it is not clear whether they are high and low waters or a series.",
        "Add a column that says high or low, or give the option 'kind': high-low or series.",
    )


def _turns_by_height(heights: Array, joined: Mask) -> list[int]:
    """High or low by comparison with the neighbours; 0 for a row that is neither."""
    slopes: list[int] = []
    for rise, is_joined in zip(np.diff(heights).tolist(), joined.tolist(), strict=True):
        # Tables are rounded, so a slight tide can have two equal heights in a row.
        slopes.append(0 if not is_joined else int(np.sign(rise)) or (-slopes[-1] if slopes else 0))
    return [int(np.sign(before - after)) for before, after in zip([0, *slopes], [*slopes, 0], strict=True)]


def series_with_gaps(readings: Readings, longest_step: float | None) -> tuple[Array, Array]:
    steps = np.diff(readings.times)
    return with_gaps(readings, steps > (longest_step or 1.5 * usual_step(steps)))


def with_gaps(readings: Readings, broken: Mask) -> tuple[Array, Array]:
    times, values = readings.times, readings.values
    at = np.flatnonzero(broken & ~np.isnan(np.diff(values)))
    return np.insert(times, at + 1, (times[at] + times[at + 1]) / 2), np.insert(values, at + 1, np.nan)


def turns_of_series(times: Array, heights: Array) -> list[tuple[float, Turn]]:
    rises = np.diff(heights)
    corners = np.flatnonzero(np.concatenate(([True], ~(rises[:-1] * rises[1:] > 0), [True]))[: times.size])
    turns: list[tuple[float, Turn]] = []
    heading, extreme, lowest, highest, first, last = 0, np.nan, np.inf, -np.inf, 0.0, 0.0
    for time, height in zip(times[corners].tolist(), heights[corners].tolist(), strict=True):
        if height != height:
            turns.append((time, "gap"))
            heading, lowest, highest = 0, np.inf, -np.inf
        elif heading == 0:  # the edge of the data is not a turn
            lowest, highest = min(lowest, height), max(highest, height)
            heading = HIGH if height - lowest >= _SMALLEST_TIDE else LOW if highest - height >= _SMALLEST_TIDE else 0
            extreme, first, last = height, time, time
        elif (beyond := (height - extreme) * heading) >= 0:
            extreme, first, last = height, time if beyond else first, time
        elif beyond <= -_SMALLEST_TIDE:
            turns.append(((first + last) / 2, "high" if heading == HIGH else "low"))
            heading, extreme, first, last = -heading, height, time, time
    return turns
