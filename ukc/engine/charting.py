"""Runs the formulas and the evaluator for the points that charts show."""

import numpy as np

from ukc.engine.chart_data import FormulaCurve, SquatCurves, WindowsDiagram
from ukc.engine.limits import KNOT
from ukc.engine.passage import HOUR, MINUTE, timetable
from ukc.engine.results import LegResult, Window
from ukc.engine.rulebook import Rulebook
from ukc.engine.selection import unguarded_field
from ukc.engine.situation import particulars
from ukc.engine.sweep import safe_moments
from ukc.engine.water import without_surge_credit
from ukc.engine.windows import runs
from ukc.model.leg import Leg
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Values

_SPEEDS, _HER_SPEED = 43, 30
"""The curves run to 1.4 times her speed, so hers is at this place among them."""
_MOST_WINDOWS_WITH_TRACKS = 20


def squat_curves(ship: Ship, leg: Leg, result: LegResult, rulebook: Rulebook) -> SquatCurves | None:
    """None where she is at rest, in a lock, or aground before any squat."""
    if leg.is_lock or not result.speed_m_s or not result.static_ukc_m or result.static_ukc_m <= 0:
        return None
    sailed = result.speed_m_s / KNOT
    knots = np.linspace(0, max(1.4 * sailed, 4), _SPEEDS)
    water = {q.CHARTED_DEPTH: result.charted_depth_m, q.WATER_LEVEL: result.water_level_m}
    given = particulars(ship, leg) | water | {q.SPEED: knots * KNOT}
    curves = []
    with np.errstate(all="ignore"):
        field = unguarded_field(rulebook.selections, Values(given, ship.inputs | leg.inputs), knots.size)
        for each in field.predictions:
            if given[q.CHANNEL] in each.formula.channels:
                squat = np.broadcast_to(each.output.greatest, knots.shape)
                eligible, excluded = np.where(each.eligible, squat, np.nan), np.where(each.eligible, np.nan, squat)
                curves.append(FormulaCurve(eligible, excluded))
    return SquatCurves(knots, sailed, field.governing, float(field.severest[_HER_SPEED]), curves)


def windows_diagram(
    transit: Transit, rulebook: Rulebook, windows: list[Window], start: float, end: float
) -> WindowsDiagram:
    transit = without_surge_credit(transit)
    passage = float(np.nan_to_num(np.nanmax(timetable(transit, start)) - start))
    last_shown = end + min(passage, max(end - start, 6 * HOUR))
    step = max(MINUTE, (last_shown - start) / 6000)
    times = np.arange(start, last_shown + step, step)
    safe_stretches = [
        [(times[first], times[last]) for first, last in runs(safe_moments(transit, leg, rulebook, times))]
        for leg in transit.legs
    ]

    def track(departure: float) -> Array:
        return np.nan_to_num(timetable(transit, departure), nan=last_shown)

    has_room = len(windows) <= _MOST_WINDOWS_WITH_TRACKS
    edge_tracks = [[track(w.opens.timestamp()), track(w.closes.timestamp())] if has_room else [] for w in windows]
    planned = None
    if transit.departure and start <= transit.departure.timestamp() <= end:
        planned = track(transit.departure.timestamp())
    return WindowsDiagram(transit, windows, start, end, last_shown, safe_stretches, edge_tracks, planned)
