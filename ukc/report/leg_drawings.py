"""The two drawings on each leg's page."""

import numpy as np

from ukc.engine.chart_data import SquatCurves
from ukc.engine.results import LegResult
from ukc.model.leg import Leg
from ukc.model.ship import Ship
from ukc.quantities.figures import figure
from ukc.report.budget import printed_budget
from ukc.report.svg import AMBER, BLUE, FAINT, GREY, INK, PALE_GREEN, RED, SAND, WATER, Chart, Drawing


def cross_section(ship: Ship, leg: Leg, result: LegResult) -> str:
    if result.water_level_m is None or result.static_ukc_m is None:
        return ""
    drawing = Drawing(370, 190, f"Cross-section of the ship in the channel on {leg.name}")
    depth, squat = max(result.charted_depth_m + result.water_level_m, 0.01), result.squat.value_m or 0.0
    left, right, middle, surface = 0.0, 205.0, 102.0, 46.0
    down = 118 / max(depth, result.draught_m + squat)
    bed, keel = surface + depth * down, surface + result.draught_m * down
    channel = leg.channel
    width, slope = (channel.width, channel.bank_slope) if channel and channel.width else (None, 0.0)
    bank = min((channel.trench_height or np.inf) if channel and width else 0.0, depth + 10 / down)
    across = 185 / (width + 2 * slope * bank if width else 4 * ship.beam)
    half_beam = max(ship.beam * across / 2, 5)

    her_middle = middle - (leg.offset or 0) * across

    drawing.box(left, surface, right, bed, WATER)
    foot, brow = (width or 0) * across / 2, ((width or 0) / 2 + slope * bank) * across
    top = bed - bank * down
    ground = [(left, top), (middle - brow, top), (middle - foot, bed), (middle + foot, bed), (middle + brow, top)]
    drawing.shape([*ground, (right, top), (right, 188), (left, 188)], SAND)
    drawing.shape([*ground, (right, top)], stroke=GREY)

    def hull(top: float, bottom: float) -> list[tuple[float, float]]:
        side = [(-half_beam, top), (-half_beam, bottom - 3), (3 - half_beam, bottom)]
        return [(her_middle + x, y) for x, y in (*side, *((-x, y) for x, y in reversed(side)))]

    drawing.shape(hull(keel - 4, keel + squat * down), AMBER)
    drawing.shape(hull(surface - 20, keel), "#3b4a57")
    drawing.box(her_middle - half_beam * 0.6, surface - 32, her_middle + half_beam * 0.6, surface - 20, "#8996a1")
    if surface < (datum := surface + result.water_level_m * down) < bed:
        drawing.shape([(left, datum), (right, datum)], stroke=GREY, dash="2 3")
        if her_middle - half_beam < 76:  # she lies behind the words
            drawing.box(10.0, datum + 1, 76.0, datum + 13, WATER)
        drawing.text(12.0, datum + 10, "chart datum", fill=GREY)
    draught = f"draught {figure(result.draught_m, 'm', 'up')}"
    if (beside := her_middle + half_beam + 4) + 4.6 * len(draught) < 219:
        drawing.text(beside, surface - 14, draught)
    else:  # she fills a lock
        drawing.text(her_middle, surface - 36, draught, "middle")
    section = f"{figure(width, decimals=0)} wide" if width else "open water"
    drawing.text(middle, 181.0, f"{figure(depth, 'm', 'down')} deep, {section}", "middle")
    _under_the_keel(drawing, result)
    return drawing.svg()


def _under_the_keel(drawing: Drawing, result: LegResult) -> None:
    """The static clearance enlarged, and what uses it up."""
    budget = printed_budget(result)
    parts = [
        ("squat", budget.squat, AMBER),
        ("heel", budget.heel, "#f0d29b"),
        ("allowances", budget.others, FAINT),
        (
            "net" if (budget.net or 0) > 0 else "short by",
            abs(budget.net or 0),
            PALE_GREEN if (budget.net or 0) > 0 else RED,
        ),
    ]
    shown = [(name, metres, colour) for name, metres, colour in parts if metres]
    scale = 118 / max(sum(metres for _, metres, _ in shown), 0.01)
    drawing.text(222.0, 22.0, "Under the keel", bold=True)
    drawing.box(222, 36, 246, 46, "#3b4a57")
    y, label = 46.0, 38.0
    for index, (name, metres, colour) in enumerate(shown):
        drawing.box(222, y, 246, y + metres * scale, colour, GREY)
        label = min(max(label + 12, y + metres * scale / 2 + 3), 182 - 12.0 * (len(shown) - index))
        drawing.text(251.0, label, f"{name} {figure(metres)}", bold=name in ("net", "short by"))
        y += metres * scale
    if (budget.net or 0) > 0:
        drawing.box(222, 164, 246, 174, SAND, GREY)


def squat_chart(result: LegResult, curves: SquatCurves | None) -> str:
    if curves is None:
        return ""
    knots, sailed, squat = curves.knots, curves.sailed_knots, result.squat.value_m
    top = 2.4 * (squat or float(np.fmin(curves.severest_at_her_speed_m, result.static_ukc_m or 0)))
    chart = Chart(340, 190, f"Squat against speed on {result.name}", (0, knots[-1]), (0, max(top, 0.05)))
    chart.height_axes("speed through the water, kn", "squat, {}")
    chart.legend(("governs", BLUE, None, 2.5), ("eligible", GREY, None, 1), ("excluded", GREY, "3 3", 1))
    for each in curves.formulas:
        chart.curve(knots[::2], each.eligible_m[::2], GREY, width="0.8")
        chart.curve(knots[::2], each.excluded_m[::2], "#9aa5ae", "3 3", "0.8")
    chart.curve(knots, curves.governing_m, BLUE, width=2.5)
    chart.curve([sailed, sailed], chart.y_range, INK, "1 2")
    if squat is not None:
        chart.add("circle", cx=chart.x(sailed), cy=chart.y(squat), r=3.5, fill=INK)
        label = f"{figure(squat, 'm', 'up')} at {figure(result.speed_m_s, 'm/s')}"
        chart.text(max(chart.x(sailed) - 8, 125.0), chart.top + 14, label, "end", bold=True)
    return chart.svg()
