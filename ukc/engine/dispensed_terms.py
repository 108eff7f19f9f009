"""The conditions and gates of a dispensation."""

from dataclasses import replace
from typing import TypeAlias

import numpy as np

from ukc.engine.assess import moments_on, passages_of
from ukc.engine.assumptions import cautious_room_overhead
from ukc.engine.comparisons import Test
from ukc.engine.conditions import with_gates
from ukc.engine.dispensing import net_with_the_severest_squat
from ukc.engine.gates import FoundGate, GateSearch, whole_minutes_round
from ukc.engine.judgement import judge
from ukc.engine.ranges import (
    FOR_RULES_ONLY,
    HIGH,
    LOW,
    OF_THE_HULL,
    WHOLE_RANGES,
    WORSE_END,
    Range,
    Ranges,
    with_end,
)
from ukc.engine.results import APPROVED, Assessment, LegResult
from ukc.engine.rulebook import Rulebook
from ukc.engine.rules import ReadyRule
from ukc.engine.situation import Situation
from ukc.engine.widening import widened
from ukc.model.leg import Leg
from ukc.model.policy import Rule
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity

_RuleKey: TypeAlias = tuple[str, str]
"""A policy's name and a rule's id."""
_ROOM = (*q.CLEARANCES, q.OVERHEAD_CLEARANCE)
_MORE_IS_MILDER = {each for each, worse_end in FOR_RULES_ONLY.items() if worse_end == LOW}
_WORSE_FOR_CLEARANCE = WORSE_END | dict.fromkeys((q.FORWARD_DRAUGHT, q.AFT_DRAUGHT, q.SPEED, q.OFFSET), HIGH)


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
            failing = {(each.policy, each.id) for each in result.rules if not each.passed}
            if others := _rules_not_waived(transit, leg, rulebook, failing, passage):
                passable = GateSearch(transit, leg, others, passage, [*passage]).found()
                levels, proved, unproved = passable.levels, widened(transit, leg, others, passable, {}), failing
            else:
                levels = gate.levels + np.array([0, 0 if rulebook.has_bands else _room_to_spare(result, transit)])
                unproved = failing | {_key(each) for each in rulebook.rules if _is_about_the_water(each)}
                proved = _with_no_less_clearance(transit, leg, _only(rulebook, unproved, keep=False), gate, passage)
            gates.append(replace(gate, opens=opens, closes=closes, levels=levels, only_as_predicted=False))
            allowed.append(_with_milder_ends_open(gate.ranges, leg.is_berth, rulebook))
            # What only the other rules limit is as free as the evaluator has found that they allow.
            freer = _with_milder_ends_open(gate.ranges, leg.is_berth, _only(rulebook, unproved, keep=True))
            for each in gate.ranges.keys() & proved.keys() & {*WORSE_END, *FOR_RULES_ONLY, q.SPEED, q.OFFSET}:
                if allowed[-1][each] == gate.ranges[each]:
                    allowed[-1][each] = _shared(freer[each], proved[each])
            for each in OF_THE_HULL:  # lighter at one end, she is trimmed, and can squat more at the other
                allowed[-1][each] = _shared(allowed[-1][each], proved[each])
            if leg.swell_height is None and not rulebook.on_swell:  # it is part of the waves
                allowed[-1][q.SWELL_HEIGHT] = (0.0, leg.wave_height or 0.0)
    return with_gates(assessment, transit, rulebook, gates, allowed)


def _shared(one: Range, other: Range) -> Range:
    return max(one[LOW], other[LOW]), min(one[HIGH], other[HIGH])


def _key(ready: ReadyRule) -> _RuleKey:
    return ready.policy.name, ready.rule.id


def _is_about_the_water(ready: ReadyRule) -> bool:
    return ready.depends_on_squat or any(q.WATER_LEVEL in each.rests_on for each in ready.reads)


def _only(rulebook: Rulebook, rules: set[_RuleKey], *, keep: bool) -> Rulebook:
    """With just these rules, or with all but these."""
    return rulebook.with_policies(
        [
            policy.model_copy(update={"rules": [e for e in policy.rules if ((policy.name, e.id) in rules) == keep]})
            for policy in rulebook.policies
        ]
    )


def _rules_not_waived(
    transit: Transit, leg: Leg, rulebook: Rulebook, failing: set[_RuleKey], passage: Range
) -> Rulebook | None:
    """Where only rules that have nothing to do with the water fail, she needs no more of it than the others ask."""
    if any(_key(each) in failing and _is_about_the_water(each) for each in rulebook.binding):
        return None
    others = _only(rulebook, failing, keep=False)
    return None if judge(transit, leg, others, moments_on(transit, leg, others, *passage)).findings else others


def _with_no_less_clearance(transit: Transit, leg: Leg, rulebook: Rulebook, gate: FoundGate, passage: Range) -> Ranges:
    """The ranges in which she keeps the net clearance that was accepted, at the least level that was counted.

    She keeps the rules of `rulebook` there too, which must have none that is about the water.
    """
    situation = Situation(transit, leg, rulebook, moments_on(transit, leg, rulebook, *passage))
    accepted = float(np.min(situation.values[q.NET_UKC]))
    with_guards = float(np.min(net_with_the_severest_squat(situation)))
    if not (accepted > 0 and with_guards > 0):
        return gate.ranges
    rule = Rule.model_validate({"id": "as-accepted", "quantity": q.NET_UKC.name, "at_least": f"{with_guards:.12f} m"})
    policies = [
        each.model_copy(
            update={"rules": [rule, *each.rules], "allowances": each.allowances.model_copy(update={"require": []})}
        )
        for each in rulebook.policies
    ]
    at_its_least = replace(gate, levels=gate.levels[:1], only_as_predicted=False)
    return widened(transit, leg, rulebook.with_policies(policies), at_its_least, {}, accepted)


def _room_to_spare(leg: LegResult, transit: Transit) -> float:
    """How much higher the water may be before she has less overhead than the rules, or caution, ask."""
    if leg.overhead_clearance_m is None:
        return 0.0
    margins = [each.margin or 0.0 for each in leg.rules if each.quantity == q.OVERHEAD_CLEARANCE.name]
    return max(min([leg.overhead_clearance_m - cautious_room_overhead(transit.ship.air_draught), *margins]), 0.0)


def _with_milder_ends_open(ranges: Ranges, is_berth: bool, rulebook: Rulebook) -> Ranges:
    """Where a rule sets a least value, or applies only below one, less is not milder, and so is not allowed."""
    opened = dict(ranges)
    worse_ends = _WORSE_FOR_CLEARANCE | FOR_RULES_ONLY | {q.KG: HIGH} | ({} if is_berth else {q.CURRENT: HIGH})
    if q.AIR_DRAUGHT not in ranges:  # she would rise in denser water
        worse_ends[q.WATER_DENSITY] = LOW
    for each in (ranges.keys() & worse_ends) - _limited_on_the_milder_side(rulebook):
        opened[each] = with_end(ranges[each], 1 - worse_ends[each], WHOLE_RANGES[each][1 - worse_ends[each]])
    if opened[q.FORWARD_DRAUGHT] != ranges[q.FORWARD_DRAUGHT] and q.TRIM not in rulebook.read_by_rules:
        opened[q.TRIM] = WHOLE_RANGES[q.TRIM]
    if opened[q.FORWARD_DRAUGHT] != ranges[q.FORWARD_DRAUGHT] and not _limits_her_sag(rulebook):
        opened[q.SAG] = WHOLE_RANGES[q.SAG]
    if q.CURRENT in ranges and q.CURRENT not in rulebook.read_by_rules:  # slack water costs her nothing
        opened[q.CURRENT] = (min(opened[q.CURRENT][LOW], 0.0), max(opened[q.CURRENT][HIGH], 0.0))
    return opened


def _limits_her_sag(rulebook: Rulebook) -> bool:
    """By name. A rule on her deepest or mean draught is kept by the limit on her draught midships."""
    return any(q.SAG in each.reads for each in rulebook.binding)


def _limited_on_the_milder_side(rulebook: Rulebook) -> set[Quantity]:
    """What a rule may object to on its milder side. A plain maximum, or a least clearance, does not."""
    tests = [
        *(test for each in rulebook.binding for test in each.conditions if not test.is_minimum),
        *(each.test for each in rulebook.binding if each.test.is_minimum or each.test.is_match),
    ]
    read = {each for test in tests if test.quantity not in _ROOM for each in test.quantity.rests_on}
    read -= _MORE_IS_MILDER
    for ready in rulebook.binding:
        read |= {each for table in ready.test.lookups for each in table.rests_on}
        read |= {e for test in ready.tests for e in _MORE_IS_MILDER if not _more_is_no_worse(e, test, ready)}
    if q.SPEED_OVER_GROUND in read:
        read |= {q.SPEED, q.CURRENT}
    if q.CURRENT_SPEED in rulebook.read_by_rules:
        read.add(q.CURRENT)
    if rulebook.has_bands:
        read |= {q.FORWARD_DRAUGHT, q.AFT_DRAUGHT}
    return read | (rulebook.read_by_rules & {q.GM, q.WATER_DENSITY})  # of which more is the milder side


def _more_is_no_worse(quantity: Quantity, test: Test, ready: ReadyRule) -> bool:
    """So it is for a plain minimum, and for a condition that brings in a rule only below some value."""
    if not any(quantity in each.rests_on for each in test.reads):
        return True
    is_plain = test.quantity is quantity and not test.is_match and quantity not in test.reads[1:]
    return is_plain and test.is_minimum == (test is ready.test)
