"""Drawings of a whole passage. Legs are marked by their numbers in the report's tables."""

from itertools import accumulate

import numpy as np

from ukc.engine.chart_data import WindowsDiagram
from ukc.engine.margins import clearance_minimums
from ukc.engine.passage import HOUR, MINUTE
from ukc.engine.results import Assessment
from ukc.engine.water import levels_on
from ukc.engine.windows import quarter_hours
from ukc.model.transit import Transit
from ukc.quantities.figures import figure
from ukc.quantities.units import NAUTICAL_MILE
from ukc.report.svg import AMBER, BLUE, FAINT, GREEN, GREY, INK, PALE_GREEN, RED, WATER, Chart, Ticks, time_ticks

_DASHES = (None, "6 3", "2 2", "8 2 2 2")


def _along_the_route(transit: Transit) -> tuple[list[float], Ticks]:
    """Where each leg starts, then the end; and marks in miles. A berth has no length, but needs room on a chart."""
    miles = [(leg.distance or 0) / NAUTICAL_MILE for leg in transit.legs]
    least = max(sum(miles), 1) * min(0.07, 1 / len(miles))
    edges = [0.0, *accumulate(max(each, least) for each in miles)]
    ticks: list[tuple[float, str]] = []
    for edge, run in zip(edges, [0.0, *accumulate(miles)], strict=True):
        if not ticks or (edge - ticks[-1][0] >= 0.069 * edges[-1] and f"{run:.1f}" != ticks[-1][1]):
            ticks.append((edge, f"{run:.1f}"))
    return edges, ticks


def clearance_profile(transit: Transit, assessment: Assessment) -> str:
    edges, ticks = _along_the_route(transit)
    statics = [leg.static_ukc_m for leg in assessment.legs if leg.static_ukc_m is not None]
    if not statics:
        return ""
    floor = min(0.0, *statics, *(leg.net_ukc_m or 0 for leg in assessment.legs))
    # Deep water would flatten the legs that matter.
    ceiling = max(min(max(statics), 4 * max(min(statics), 1.5)), 0.5) * 1.12
    chart = Chart(700, 200, "Clearance along the route", (0, edges[-1]), (floor * 1.1, ceiling))
    chart.height_axes("nautical miles from the start", "least clearance on each leg, {}", ticks)
    chart.legend(("static", WATER, None, 8), ("net", PALE_GREEN, None, 8), ("net needed by the rules", RED, "5 3", 1.5))
    for number, (leg, start, end) in enumerate(zip(assessment.legs, edges, edges[1:], strict=False), 1):
        left, right, zero = chart.x(start), chart.x(end), chart.y(0)
        if leg.static_ukc_m is not None:
            chart.box(left, zero, right, chart.y(leg.static_ukc_m), WATER, "#fff")
        label = "?"
        if (net := leg.net_ukc_m) is not None:
            chart.box(left, zero, right, chart.y(net), PALE_GREEN if leg.verdict == "approved" else "#f2c4c0", "#fff")
            chart.shape([(left, chart.y(net)), (right, chart.y(net))], stroke=INK, width=1.5)
            if margins := [rule.margin for rule in clearance_minimums(leg) if rule.margin is not None]:
                chart.curve([start, end], [net - min(margins)] * 2, RED, "5 3", 1.5)
            label = figure(net, "m", "down").removesuffix(" m")
        if right - left > 12:
            chart.text(
                (left + right) / 2,
                chart.top + 10,
                f"{number}{'' if leg.verdict == 'approved' else ' !'}",
                "middle",
                bold=True,
            )
        if right - left > 6 * len(label) + 4:
            chart.text((left + right) / 2, max(chart.y(net or 0) - 4, chart.top + 22), label, "middle")
    return chart.svg()


def tide_chart(transit: Transit, assessment: Assessment, *, is_small: bool = False) -> str:
    """A small one is for half a page, or a phone."""
    departs = assessment.departure.timestamp()
    arrives = assessment.arrival.timestamp() if assessment.arrival else departs
    around = (5 if is_small else 7) * HOUR
    times = np.linspace(departs - around, arrives + around, 160)
    tidal = {leg.tide: leg for leg in transit.legs if leg.tide}
    curves = [(transit.tides[key].name, levels_on(transit, leg, times).under_keel) for key, leg in tidal.items()]
    if not curves or np.isnan(everything := np.concatenate([heights for _, heights in curves])).all():
        return ""
    heights_shown = (
        min(np.nanmin(everything), 0),
        np.nanmax(everything) + 0.25 * max(np.ptp(everything[everything == everything]), 1),
    )
    width, height = (370, 150) if is_small else (700, 190)
    chart = Chart(width, height, "The tide around the passage", (times[0], times[-1]), heights_shown, 24)
    chart.box(chart.x(departs), chart.top, max(chart.x(arrives), chart.x(departs) + 1), chart.bottom, WATER)
    chart.text((chart.x(departs) + chart.x(arrives)) / 2, chart.top + 10, "passage", "middle")
    ticks = time_ticks(times[0], times[-1], transit.zone, 6 if is_small else 11)
    chart.height_axes(f"time, {transit.timezone}", "{} above chart datum", ticks)
    if holds := assessment.holds:
        chart.box(
            chart.x(holds.opens.timestamp()),
            chart.bottom - 5,
            chart.x(holds.closes.timestamp()) + 1,
            chart.bottom,
            GREEN,
        )
        chart.text(2.0, chart.height - 3.0, "The green bar shows when she may leave.", fill=GREEN)
    keys: list[tuple[str, str, str | None, object]] = []
    most_named, longest_name = (2, 17) if is_small else (4, 22)
    for index, (name, heights) in enumerate(curves):
        chart.curve(times, heights, BLUE, _DASHES[index % 4], 1.5)
        keys += [(name[:longest_name], BLUE, _DASHES[index], 1.5)] if index < most_named else []
    chart.legend(*keys)
    return chart.svg()


def windows_chart(diagram: WindowsDiagram, pick: bool = False) -> str:
    """Distance against time. With `pick`, approved departures are marked for the desk to make clickable."""
    transit = diagram.transit
    edges, ticks = _along_the_route(transit)
    windows, start, end, last = diagram.windows, diagram.start, diagram.end, diagram.last_shown
    chart = Chart(900, 330, "Tidal windows: distance against time", (start, last), (-0.09 * edges[-1], edges[-1]), 150)
    for number, (leg, low, high) in enumerate(zip(transit.legs, edges, edges[1:], strict=False), 1):
        chart.box(chart.left, chart.y(low), chart.right, chart.y(high), "#f1f3f5")
        for begins, ends in diagram.safe_stretches[number - 1]:
            chart.box(chart.x(begins), chart.y(low), chart.x(ends), chart.y(high), PALE_GREEN)
        chart.shape([(chart.left, chart.y(high)), (chart.right, chart.y(high))], stroke="#fff")
        if chart.y(low) - chart.y(high) >= 9:
            chart.text(2.0, chart.y((low + high) / 2) + 3, f"{number} {leg.name[:20]}")
    chart.axes(f"time, {transit.timezone}", "nautical miles", time_ticks(start, last, transit.zone), [])
    for edge, label in ticks:
        chart.text(chart.left - 4, chart.y(edge) + 3, label, "end", GREY)
    chart.text(2.0, chart.bottom - 6, "Approved departures", bold=True)
    chart.box(chart.left + 1, chart.y(0) + 3, chart.x(end), chart.bottom - 1, FAINT)
    for window, tracks in zip(windows, diagram.edge_tracks, strict=True):
        opens, closes = window.opens.timestamp(), window.closes.timestamp()
        chart.box(chart.x(opens), chart.y(0) + 3, max(chart.x(closes), chart.x(opens) + 1), chart.bottom - 1, GREEN)
        for track in tracks:
            chart.curve(track, edges, GREEN)
    if diagram.planned_track is not None:
        chart.curve(diagram.planned_track, edges, AMBER, "6 2", 2.5)
    chart.legend(
        ("safe to be on the leg", PALE_GREEN, None, 8),
        ("first and last departure", GREEN, None, 1),
        ("planned", AMBER, "6 2", 2.5),
    )
    for window in windows if pick else ():
        for choice in quarter_hours(window):
            at, until = (
                chart.x(choice.timestamp()),
                chart.x(min(choice.timestamp() + 15 * MINUTE, window.closes.timestamp())),
            )
            chart.button(
                at, chart.top, max(until - at, 2.0), chart.bottom - chart.top, choice.isoformat(timespec="minutes")
            )
    return chart.svg()
