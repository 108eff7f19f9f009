"""A gauge's readings over the prediction, and the difference between them."""

from datetime import tzinfo

import numpy as np

from ukc.model.curves import TideCurve
from ukc.quantities.quantity import Array, Mask
from ukc.quantities.times import moment_at, zone_label
from ukc.report.svg import BLUE, GREY, INK, RED, Chart, time_ticks

_PHONE = 500
_LONGEST_STEP, _MOST_MARKS = 4000, 150
_FURTHEST_SHOWN_M = 2.0
"""A reading that was set aside may be anything, and must not flatten the rest."""


def gauge_chart(
    name: str,
    tide: TideCurve | None,
    times: Array,
    heights: Array,
    is_good: Mask,
    period: tuple[float, float],
    now: float,
    zone: tzinfo,
    width: int,
) -> str:
    """Two drawings, one above the other."""
    throughout = np.linspace(*period, 240)
    predicted, residuals = (
        (tide.at(throughout), heights - tide.at(times)) if tide else (throughout * np.nan, times * np.nan)
    )
    is_shown = is_good | ~(np.abs(residuals) > _FURTHEST_SHOWN_M)
    ticks = time_ticks(*period, zone, 5 if width < _PHONE else 11)
    clock = f"time, {zone_label(moment_at(now, zone))}"

    levels = Chart(
        width, 210, f"The gauge and the prediction at {name}", period, _span(predicted, heights[is_shown], [0, 1])
    )
    levels.height_axes(clock, "{}" if width < _PHONE else "above chart datum, {}", ticks)
    levels.curve(throughout, predicted, GREY, "4 3")
    _draw_readings(levels, times, heights, is_good, now)
    levels.legend(("predicted", GREY, "4 3", 1), ("gauge", BLUE, None, 2))

    difference = Chart(
        width, 150, f"The gauge less the prediction at {name}", period, _span(residuals[is_shown], [-0.2, 0.2])
    )
    difference.height_axes(clock, "gauge less prediction, {}", ticks)
    difference.curve(period, [0, 0], GREY, "4 3")
    _draw_readings(difference, times, residuals, is_good, now)
    if (~is_good & ~np.isnan(heights)).any():
        difference.text(difference.right, 10.0, "× set aside", "end", RED)
    return levels.svg() + difference.svg()


def _span(*values: Array | list[float]) -> tuple[float, float]:
    every = np.concatenate(values)
    low, high = float(np.nanmin(every)), float(np.nanmax(every))
    return low - 0.06 * (high - low), high + 0.06 * (high - low)


def _draw_readings(chart: Chart, times: Array, values: Array, is_good: Mask, now: float) -> None:
    gaps = np.flatnonzero(np.diff(times) > _LONGEST_STEP) + 1
    chart.curve(
        np.insert(times, gaps, np.nan), np.insert(np.where(is_good, values, np.nan), gaps, np.nan), BLUE, width=2
    )
    if (good := np.flatnonzero(is_good & ~np.isnan(values))).size:
        chart.add("circle", cx=chart.x(times[good[-1]]), cy=chart.y(values[good[-1]]), r=3, fill=BLUE)
    set_aside = np.flatnonzero(~is_good & ~np.isnan(values))
    for each in set_aside[:: set_aside.size // _MOST_MARKS + 1]:
        chart.text(chart.x(times[each]), chart.y(values[each]) + 3, "×", "middle", RED, bold=True)
    chart.shape([(chart.x(now), chart.top), (chart.x(now), chart.bottom)], stroke=INK, width="0.6")
    chart.text(chart.x(now) + 3, chart.top + 8, "now", fill=GREY)
