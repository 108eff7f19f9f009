"""The coming movements against the tide."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import tzinfo

import numpy as np

from ukc.engine.passage import HOUR
from ukc.engine.windows import runs
from ukc.model.curves import TideCurve
from ukc.quantities.figures import figure
from ukc.quantities.quantity import Array
from ukc.quantities.times import moment_at, zone_label
from ukc.report.svg import AMBER, BLUE, FAINT, GREEN, GREY, INK, RED, WATER, Chart, time_ticks

HOURS_BEFORE, HOURS_AHEAD = 2, 26
MOST_BARS = 14
_COLOURS = {"approved": GREEN, "referred": AMBER, "refused": RED}
_TIDE_HEIGHT = 70
_PHONE = 600
"""On a narrower chart, each label has a line of its own above its bar."""


@dataclass(frozen=True)
class Bar:
    label: str
    tone: str
    opens: float
    departure: float
    closes: float
    ends: float


def timeline(bars: Sequence[Bar], tide: TideCurve | None, zone: tzinfo, now: float, *, width: int) -> str:
    """The first bars have room, so those that need a decision should come first."""
    start, end = now - HOURS_BEFORE * HOUR, now + HOURS_AHEAD * HOUR
    in_view = [each for each in bars if each.ends >= start and each.opens <= end]
    shown = sorted(in_view[:MOST_BARS], key=lambda each: each.departure)
    times = np.linspace(start, end, 170)
    heights = tide.at(times) if tide else np.full(times.shape, np.nan)
    has_tide = not np.isnan(heights).all()
    if not (shown or has_tide):
        return ""
    above = _TIDE_HEIGHT if has_tide else 0
    description = "The coming movements against the tide"
    each_bar = 18 if width > _PHONE else 30
    chart = Chart(width, 56 + above + each_bar * len(shown), description, (start, end), (0, 1), 6)
    ticks = time_ticks(start, end, zone, 11 if width > _PHONE else 5)
    for moment, _ in ticks:
        chart.shape([(chart.x(moment), chart.top), (chart.x(moment), chart.bottom)], stroke=FAINT)
    if tide and has_tide:
        _draw_tide(chart, tide, times, heights, zone)
    for index, bar in enumerate(shown):
        _draw_bar(chart, bar, chart.top + above + (index + 1) * each_bar - 14)
    more = f"{len(in_view) - len(shown)} more are not drawn. " if len(in_view) > len(shown) else ""
    title = f"Predicted tide at {tide.name[:30]}" if tide and has_tide else ""
    chart.axes(f"{more}Times are {zone_label(moment_at(now, zone))}.", title, ticks, [])
    chart.shape([(chart.x(now), chart.top - 4), (chart.x(now), chart.bottom)], stroke=INK, dash="3 2")
    chart.text(chart.x(now), chart.height - 3.0, "now", "middle", bold=True)
    return chart.svg()


def _draw_tide(chart: Chart, tide: TideCurve, times: Array, heights: Array, zone: tzinfo) -> None:
    low, high = float(np.nanmin(heights)), float(np.nanmax(heights))
    floor = chart.top + _TIDE_HEIGHT - 4

    def y(height: float) -> float:
        return floor - 5 - (_TIDE_HEIGHT - 22) * (height - low) / max(high - low, 0.1)

    for first, last in runs(~np.isnan(heights)):
        points = [(chart.x(times[each]), y(heights[each])) for each in range(first, last + 1)]
        chart.shape([(points[0][0], floor), *points, (points[-1][0], floor)], WATER)
        chart.shape(points, stroke=BLUE, width=1.5)
    for moment, turn in tide.over(times[0], times[-1]).main_turns:
        if turn != "gap" and times[0] < moment < times[-1] and (turn == "high" or chart.width > _PHONE):
            height = float(tide.at(np.array([moment]))[0])
            label = f"{turn[0].upper()}W {moment_at(moment, zone):%H:%M}, {figure(height, 'm', 'down')}"
            x = min(max(chart.x(moment), 2.9 * len(label)), chart.width - 2.9 * len(label))
            chart.text(x, y(height) - (4 if turn == "high" else 14), label, "middle", BLUE)


def _draw_bar(chart: Chart, bar: Bar, top: float) -> None:
    """It is solid while she may leave, and thin until the latest that she would finish."""
    colour, left, right = _COLOURS.get(bar.tone, GREY), chart.x(bar.opens), chart.x(bar.ends)
    chart.box(left, top + 5, right, top + 8, colour)
    chart.box(left, top, max(chart.x(bar.closes), left + 2), top + 13, colour)
    chart.shape([(chart.x(bar.departure), top - 2), (chart.x(bar.departure), top + 15)], stroke=INK, width=2)
    needs = 5.8 * len(bar.label) + 6
    if chart.width <= _PHONE:
        chart.text(max(min(left, chart.right - needs), chart.left + 2), top - 4, bar.label)
    elif chart.right - right >= needs:
        chart.text(right + 5, top + 10, bar.label)
    elif left - chart.left >= needs:
        chart.text(left - 5, top + 10, bar.label, "end")
    else:
        chart.box(chart.right - needs, top + 1, chart.right, top + 12, "#fff")
        chart.text(chart.right - 3, top + 10, bar.label, "end")
