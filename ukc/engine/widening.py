"""Finds how far from what was stated a ship may be, on its milder side, and still pass a leg anywhere in its gate."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ukc.engine.gates import FoundGate
from ukc.engine.limits import KNOT, highest_step
from ukc.engine.range_check import RangeCheck
from ukc.engine.ranges import FOR_RULES_ONLY, HIGH, LOW, WHOLE_RANGES, Ranges, with_end, with_free_ends_open
from ukc.engine.rulebook import Rulebook
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity


@dataclass(frozen=True)
class _Side:
    quantities: tuple[Quantity, ...]
    end: int
    step: float


_LIGHTER = _Side((q.FORWARD_DRAUGHT, q.AFT_DRAUGHT), LOW, 0.01)
# Each takes what those before it have left, so the likeliest changes come first.
_SIDES = (
    _Side((q.SPEED,), LOW, KNOT / 10),
    _Side((q.OFFSET,), LOW, 1),
    _Side((q.WIND_SPEED,), LOW, KNOT),
    _Side((q.WAVE_HEIGHT,), LOW, 0.01),
    _Side((q.SWELL_HEIGHT,), LOW, 0.01),
    _Side((q.SWELL_HEIGHT,), HIGH, 0.01),
    _Side((q.LIST,), LOW, math.radians(0.1)),
    _Side((q.GM,), HIGH, 0.01),
    _Side((q.WINDAGE_AREA,), LOW, 10),
    _Side((q.AIR_DRAUGHT,), LOW, 0.01),
    _Side((q.STAY,), LOW, 60),
    _LIGHTER,
    _Side((q.TRIM,), LOW, 0.05),
    _Side((q.TRIM,), HIGH, 0.05),
    _Side((q.WATER_DENSITY,), HIGH, 1),
    _Side((q.CURRENT,), LOW, KNOT / 10),
    _Side((q.CURRENT,), HIGH, KNOT / 10),
    _Side((q.KG,), LOW, 0.5),
    *(
        _Side((each,), end, step)
        for each, step in ((q.TUGS, 1), (q.VISIBILITY, 1), (q.CROSS_CURRENT, KNOT / 10))
        for end in (1 - FOR_RULES_ONLY[each], FOR_RULES_ONLY[each])
    ),
)
_LESS_SAG, _MORE_SAG = _Side((q.SAG,), LOW, 0.01), _Side((q.SAG,), HIGH, 0.05)
_GREAT_SAG = 1.0
"""Where her sag must be limited, there is no use in allowing more metres than this."""
_LITTLE_TRIM = 0.25
_IN_BALLAST = 1 / 3
"""The share of her draught that is tried first. Lighter than any ship floats, she would leave no room for the rest."""


def with_room_to_trim(
    transit: Transit, leg: Leg, rulebook: Rulebook, gate: FoundGate, furthest: Ranges
) -> tuple[FoundGate, Ranges]:
    """The gate and the ranges. Where its least level leaves her no other trim, some water that is to spare is kept."""
    ranges = widened(transit, leg, rulebook, gate, furthest)
    own, (least, most) = gate.ranges[q.TRIM][LOW], ranges[q.TRIM]
    raised = math.ceil((gate.levels[0] + (gate.lowest_expected - gate.levels[0]) / 4) * 100) / 100
    is_tight = min(own - least, most - own) < _LITTLE_TRIM and ranges[q.TRIM] != furthest.get(q.TRIM)
    if not is_tight or gate.only_as_predicted or raised > gate.lowest_expected:
        return gate, ranges
    higher = replace(gate, levels=np.append(raised, gate.levels[gate.levels > raised]))
    wider = widened(transit, leg, rulebook, higher, furthest)
    return (higher, wider) if wider[q.TRIM][HIGH] - wider[q.TRIM][LOW] > most - least else (gate, ranges)


def widened(
    transit: Transit, leg: Leg, rulebook: Rulebook, gate: FoundGate, furthest: Ranges, least_net: float = 0.0
) -> Ranges:
    """`furthest` has the ranges that other legs allow, beyond which there is no need to look."""
    ranges = with_free_ends_open(gate.ranges, rulebook)
    if gate.only_as_predicted:
        return ranges

    def passes(tried: Ranges) -> bool:
        check = RangeCheck(transit, leg, rulebook, gate.times, gate.levels, tried, -np.inf)
        return check.passes_everywhere and check.keeps_net_clearance(least_net)

    limits = WHOLE_RANGES | furthest
    # A swell that is not given may be as high as the waves, of which it is part.
    limits[q.SWELL_HEIGHT] = (0.0, leg.swell_height if leg.swell_height is not None else leg.wave_height or 0.0)
    sides = [each for each in _SIDES if each.quantities[0] in ranges]
    widest = ranges
    for side in sides:
        widest = _moved(widest, side, math.inf, limits)
    ranges = widest if passes(widest) else _side_by_side(ranges, sides, limits, passes)
    return _with_room_to_sag(ranges, limits, passes)


def _side_by_side(ranges: Ranges, sides: list[_Side], limits: Ranges, passes: Callable[[Ranges], bool]) -> Ranges:
    in_ballast = limits | {
        end: (max(limits[end][LOW], math.ceil(ranges[end][HIGH] * _IN_BALLAST * 10) / 10), limits[end][HIGH])
        for end in _LIGHTER.quantities
    }
    for side in sides:
        ranges = _as_far_as_it_passes(ranges, side, in_ballast, passes)
    lightest = _moved(ranges, _LIGHTER, math.inf, limits)
    return lightest if lightest != ranges and passes(lightest) else ranges


def _with_room_to_sag(ranges: Ranges, limits: Ranges, passes: Callable[[Ranges], bool]) -> Ranges:
    """Lighter at her ends, she may draw as much midships as was assessed. It comes last, to narrow nothing else."""
    ranges = _as_far_as_it_passes(ranges, _LESS_SAG, limits, passes)
    if passes(any_sag := _moved(ranges, _MORE_SAG, math.inf, limits)):
        return any_sag
    likely = with_end(limits[q.SAG], HIGH, min(limits[q.SAG][HIGH], _GREAT_SAG))
    return _as_far_as_it_passes(ranges, _MORE_SAG, limits | {q.SAG: likely}, passes)


def _moved(ranges: Ranges, side: _Side, steps: float, limits: Ranges) -> Ranges:
    """With one end at the round figure that lies so many steps beyond it."""
    moved = dict(ranges)
    outwards = 1 if side.end == HIGH else -1
    for each in side.quantities:
        start, limit = outwards * ranges[each][side.end], outwards * limits[each][side.end]
        reached = round((math.floor(start / side.step + 1e-6) + steps) * side.step, 12)
        moved[each] = with_end(ranges[each], side.end, outwards * max(start, min(reached, limit)) + 0.0)
    return moved


def _as_far_as_it_passes(ranges: Ranges, side: _Side, limits: Ranges, passes: Callable[[Ranges], bool]) -> Ranges:
    furthest = _moved(ranges, side, math.inf, limits)
    if furthest == ranges or passes(furthest):
        return furthest
    if not passes(_moved(ranges, side, 1, limits)):
        return ranges
    distance = max(abs(furthest[each][side.end] - ranges[each][side.end]) for each in side.quantities)
    steps = highest_step(1, math.ceil(distance / side.step) + 1, lambda n: passes(_moved(ranges, side, n, limits)))
    return _moved(ranges, side, steps, limits)
