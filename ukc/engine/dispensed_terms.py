"""The conditions and gates of a dispensation."""

from dataclasses import replace

import numpy as np

from ukc.engine.assess import moments_on, passages_of
from ukc.engine.assumptions import cautious_room_overhead
from ukc.engine.conditions import with_gates
from ukc.engine.gates import GateSearch, whole_minutes_round
from ukc.engine.judgement import judge
from ukc.engine.ranges import (
    HIGH,
    LOW,
    WHOLE_RANGES,
    WORSE_END,
    Range,
    Ranges,
    with_end,
)
from ukc.engine.results import APPROVED, Assessment, LegResult
from ukc.engine.rulebook import Rulebook
from ukc.engine.widening import widened
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Quantity

_ROOM = (*q.CLEARANCES, q.OVERHEAD_CLEARANCE)
_WORSE_FOR_CLEARANCE = WORSE_END | dict.fromkeys((q.FORWARD_DRAUGHT, q.AFT_DRAUGHT, q.SPEED), HIGH)


def with_conditions_as_planned(assessment: Assessment, transit: Transit, rulebook: Rulebook) -> Assessment:
    """For a dispensation. On a leg that fails it allows this very passage, and nothing that leaves less clearance."""
    gates, allowed = [], []
    with np.errstate(all="ignore"):
        for leg, result, passage in zip(transit.legs, assessment.legs, passages_of(transit), strict=True):
            search = GateSearch(transit, leg, rulebook, passage, [*passage])
            if result.verdict == APPROVED:
                gates.append(search.found())
                allowed.append(widened(transit, leg, rulebook, gates[-1], {}))
                continue
            gate, (opens, closes) = search.as_planned(), whole_minutes_round(passage)
            levels = gate.levels + np.array([0, 0 if rulebook.has_bands else _room_to_spare(result, transit)])
            if (passable := _levels_once_waived(transit, leg, rulebook, result, passage)) is not None:
                levels = passable
            gates.append(replace(gate, opens=opens, closes=closes, levels=levels, only_as_predicted=False))
            allowed.append(_with_milder_ends_open(gate.ranges, leg.is_berth, rulebook))
            if leg.swell_height is None and not rulebook.on_swell:  # it is part of the waves
                allowed[-1][q.SWELL_HEIGHT] = (0.0, leg.wave_height or 0.0)
    return with_gates(assessment, transit, rulebook, gates, allowed)


def _levels_once_waived(
    transit: Transit, leg: Leg, rulebook: Rulebook, result: LegResult, passage: Range
) -> Array | None:
    """Where only rules that have nothing to do with the water fail, she needs no more of it than the others ask."""
    failing = {(each.policy, each.id) for each in result.rules if not each.passed}
    waived = [each for each in rulebook.binding if (each.policy.name, each.rule.id) in failing]
    if any(q.WATER_LEVEL in quantity.rests_on or each.depends_on_squat for each in waived for quantity in each.reads):
        return None
    policies = [
        policy.model_copy(update={"rules": [e for e in policy.rules if (policy.name, e.id) not in failing]})
        for policy in rulebook.policies
    ]
    others = Rulebook(policies, transit.zone, rulebook.catalogue)
    if judge(transit, leg, others, moments_on(transit, leg, others, *passage)).findings:
        return None
    return GateSearch(transit, leg, others, passage, [*passage]).found().levels


def _room_to_spare(leg: LegResult, transit: Transit) -> float:
    """How much higher the water may be before she has less overhead than the rules, or caution, ask."""
    if leg.overhead_clearance_m is None:
        return 0.0
    margins = [each.margin or 0.0 for each in leg.rules if each.quantity == q.OVERHEAD_CLEARANCE.name]
    return max(min([leg.overhead_clearance_m - cautious_room_overhead(transit.ship.air_draught), *margins]), 0.0)


def _with_milder_ends_open(ranges: Ranges, is_berth: bool, rulebook: Rulebook) -> Ranges:
    """Where a rule sets a least value, or applies only below one, less is not milder, and so is not allowed."""
    opened = dict(ranges)
    worse_ends = _WORSE_FOR_CLEARANCE | {q.KG: HIGH} | ({} if is_berth else {q.CURRENT: HIGH})
    if q.AIR_DRAUGHT not in ranges:  # she would rise in denser water
        worse_ends[q.WATER_DENSITY] = LOW
    for each in (ranges.keys() & worse_ends) - _limited_on_the_milder_side(rulebook):
        opened[each] = with_end(ranges[each], 1 - worse_ends[each], WHOLE_RANGES[each][1 - worse_ends[each]])
    if opened[q.FORWARD_DRAUGHT] != ranges[q.FORWARD_DRAUGHT] and q.TRIM not in rulebook.read_by_rules:
        opened[q.TRIM] = WHOLE_RANGES[q.TRIM]
    if q.CURRENT in ranges and q.CURRENT not in rulebook.read_by_rules:  # slack water costs her nothing
        opened[q.CURRENT] = (min(opened[q.CURRENT][LOW], 0.0), max(opened[q.CURRENT][HIGH], 0.0))
    return opened


def _limited_on_the_milder_side(rulebook: Rulebook) -> set[Quantity]:
    """What a rule may object to on its milder side. A plain maximum, or a least clearance, does not."""
    tests = [
        *(test for each in rulebook.binding for test in each.conditions if not test.is_minimum),
        *(each.test for each in rulebook.binding if each.test.is_minimum or each.test.is_match),
    ]
    read = {each for test in tests if test.quantity not in _ROOM for each in test.quantity.rests_on}
    if q.SPEED_OVER_GROUND in read:
        read |= {q.SPEED, q.CURRENT}
    if q.CURRENT_SPEED in rulebook.read_by_rules:
        read.add(q.CURRENT)
    if rulebook.has_bands:
        read |= {q.FORWARD_DRAUGHT, q.AFT_DRAUGHT}
    return read | (rulebook.read_by_rules & {q.GM, q.WATER_DENSITY})  # of which more is the milder side
