"""Judges again the gates and conditions that an approval states, without searching for them anew."""

from collections.abc import Iterator, Sequence
from datetime import datetime

import numpy as np

from ukc.engine.assess import passages_of
from ukc.engine.gates import whole_minutes_round
from ukc.engine.judgement import judge
from ukc.engine.passage import moments_between
from ukc.engine.range_check import RangeCheck
from ukc.engine.ranges import HIGH, LOW, WHOLE_RANGES, Ranges, ranges_as_assessed
from ukc.engine.results import Condition, Gate
from ukc.engine.rulebook import Rulebook
from ukc.engine.water import levels_on, without_surge_credit
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, anywhere
from ukc.quantities.times import moment_at

_TO_THE_SECOND = 1.0
"""A gate's times are rounded, so its edges are judged this far inside."""


def gates_that_fail(
    transit: Transit, rulebook: Rulebook, gates: Sequence[Gate | None]
) -> Iterator[tuple[Leg, datetime]]:
    """Each leg whose rules do not hold throughout its gate on the predicted tide, with a time at which they fail."""
    for leg, gate, passage in zip(transit.legs, gates, passages_of(transit), strict=True):
        if gate is None or np.isnan(passage).any():
            continue
        opens, closes = _edges(gate)
        if closes - opens > 4 * HOLDS_AT_MOST + 3 * (passage[HIGH] - passage[LOW]):
            yield leg, gate.closes
            continue
        times = np.concatenate(
            ([opens, closes], moments_between(transit, leg, rulebook.changes_between, opens, closes))
        )
        start, end = whole_minutes_round(passage)
        other_times = times[(times < start) | (times > end)]
        if other_times.size:
            with np.errstate(all="ignore"):
                findings = judge(without_surge_credit(transit), leg, rulebook, other_times).findings
            if findings:
                yield leg, moment_at(other_times[int(np.argmax(findings[0].where))], transit.zone)


def _edges(gate: Gate) -> tuple[float, float]:
    opens, closes = gate.opens.timestamp(), gate.closes.timestamp()
    inside = min(_TO_THE_SECOND, (closes - opens) / 2)
    return opens + inside, closes - inside


def legs_with_loose_conditions(
    transit: Transit,
    rulebook: Rulebook,
    gates: Sequence[Gate],
    conditions: Sequence[Condition],
    *,
    from_prediction: float | None = None,
) -> Iterator[Leg]:
    """Each leg that she could fail while keeping its gate and the conditions.

    With `from_prediction`, the water is taken to stray no further than that, whatever levels her gate allows.
    """
    for number, (leg, gate, passage) in enumerate(zip(transit.legs, gates, passages_of(transit), strict=True), 1):
        here = [each for each in conditions if each.leg_number in (None, number)]
        ranges = _ranges(transit, leg, rulebook, here)
        if abs(gate.opens.timestamp() - passage[LOW]) + abs(gate.closes.timestamp() - passage[HIGH]) <= _TO_THE_SECOND:
            continue  # it allows only the passage as it was planned, which has been judged
        lowest, highest = WHOLE_RANGES[q.WATER_LEVEL]
        least, greatest = gate.least_water_level_m, gate.greatest_water_level_m
        levels: Array = np.array([lowest if least is None else least, highest if greatest is None else greatest])
        times = np.array(_edges(gate))
        if from_prediction is not None:
            throughout = np.concatenate((times, moments_between(transit, leg, rulebook.changes_between, *times)))
            predicted = levels_on(transit, leg, throughout)
            levels[LOW] = np.fmin(np.fmax(levels[LOW], np.min(predicted.under_keel) - from_prediction), levels[HIGH])
            levels[HIGH] = np.fmax(np.fmin(levels[HIGH], np.max(predicted.overhead) + from_prediction), levels[LOW])
            times = np.sort(np.concatenate((times, rulebook.changes_between(*times))))
        with np.errstate(all="ignore"):
            check = RangeCheck(transit, leg, rulebook, times, levels, ranges, -np.inf)
        if anywhere(~check.passes):
            yield leg


def _ranges(transit: Transit, leg: Leg, rulebook: Rulebook, conditions: Sequence[Condition]) -> Ranges:
    ranges = {}
    for quantity in ranges_as_assessed(transit.ship, leg, rulebook):
        stated = [each for each in conditions if each.quantity == quantity.name]
        low = max([WHOLE_RANGES[quantity][LOW], *(each.at_least for each in stated if each.at_least is not None)])
        high = min([WHOLE_RANGES[quantity][HIGH], *(each.at_most for each in stated if each.at_most is not None)])
        ranges[quantity] = (low, max(low, high))
    return ranges
