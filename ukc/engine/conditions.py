"""The conditions and gates of an approval. Any transit that keeps them all passes the rules."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ukc.engine.assess import departure_of
from ukc.engine.condition_words import worded_conditions
from ukc.engine.gates import FoundGate, GateSearch, whole_minutes_round
from ukc.engine.in_hand import least_margin_in
from ukc.engine.passage import MINUTE, timetable, timetables
from ukc.engine.ranges import (
    HIGH,
    LOW,
    OF_THE_SHIP,
    WHOLE_RANGES,
    WORSE_END,
    Ranges,
    with_end,
)
from ukc.engine.results import Assessment, Edge, Gate, Window
from ukc.engine.rulebook import Rulebook
from ukc.engine.widening import widened
from ukc.engine.windows import as_times, span_that_holds, whole_minutes
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.times import moment_at

GATE = "gate"
"""Stands in for a rule's id where a gate ends the span of departures."""
_WORSE_FOR_CLEARANCE = WORSE_END | dict.fromkeys((q.FORWARD_DRAUGHT, q.AFT_DRAUGHT, q.SPEED), HIGH)


def with_conditions(approval: Assessment, transit: Transit, rulebook: Rulebook) -> Assessment:
    window = span_that_holds(transit, rulebook)
    planned = timetable(transit, departure_of(transit))
    first, last = (timetable(transit, each.timestamp()) for each in (window.opens, window.closes))
    if window.opens == window.closes:  # which is given to the second
        first = last = planned
    gates, of_the_ship, allowed = [], Ranges(), []
    with np.errstate(all="ignore"):
        for index, leg in enumerate(transit.legs):
            also_at = [time for time in (*first[index : index + 2], *last[index : index + 2]) if time == time]
            gates.append(GateSearch(transit, leg, rulebook, (planned[index], planned[index + 1]), also_at).found())
            allowed.append(widened(transit, leg, rulebook, gates[-1], of_the_ship))
            of_the_ship |= {each: span for each, span in allowed[-1].items() if each in OF_THE_SHIP}
    holds = _through_the_gates(window, gates, transit)
    approval = replace(approval, holds=holds, least_in_span=least_margin_in(holds, approval, transit, rulebook))
    return _with_gates(approval, transit, rulebook, gates, allowed)


def with_conditions_as_planned(assessment: Assessment, transit: Transit, rulebook: Rulebook) -> Assessment:
    """For a dispensation, which allows this very passage and nothing that would leave her less clearance."""
    planned = timetable(transit, departure_of(transit))
    gates, allowed = [], []
    with np.errstate(all="ignore"):
        for leg, passage in zip(transit.legs, pairwise(planned), strict=True):
            gate = GateSearch(transit, leg, rulebook, passage, [*passage]).as_planned()
            opens, closes = whole_minutes_round(passage)
            gates.append(replace(gate, opens=opens, closes=closes, only_as_predicted=False))
            allowed.append(_with_milder_ends_open(gate.ranges, leg.is_berth))
    return _with_gates(assessment, transit, rulebook, gates, allowed)


def _with_milder_ends_open(ranges: Ranges, is_berth: bool) -> Ranges:
    opened = ranges | {q.TRIM: WHOLE_RANGES[q.TRIM]}
    worse_ends = _WORSE_FOR_CLEARANCE | {q.KG: HIGH, q.WATER_DENSITY: LOW} | ({} if is_berth else {q.CURRENT: HIGH})
    for each in ranges.keys() & worse_ends:
        opened[each] = with_end(ranges[each], 1 - worse_ends[each], WHOLE_RANGES[each][1 - worse_ends[each]])
    if q.CURRENT in ranges:  # slack water costs her nothing
        opened[q.CURRENT] = (min(opened[q.CURRENT][LOW], 0.0), max(opened[q.CURRENT][HIGH], 0.0))
    return opened


def _with_gates(
    assessment: Assessment, transit: Transit, rulebook: Rulebook, gates: Sequence[FoundGate], allowed: Sequence[Ranges]
) -> Assessment:
    lowest, highest = WHOLE_RANGES[q.WATER_LEVEL]
    legs = []
    for leg, found in zip(assessment.legs, gates, strict=True):
        least, greatest = float(found.levels[0]), float(found.levels[-1])
        gate = Gate(
            opens=moment_at(found.opens, transit.zone),
            closes=moment_at(found.closes, transit.zone),
            least_water_level_m=least if least > lowest else None,
            greatest_water_level_m=greatest if greatest < highest else None,
        )
        legs.append(replace(leg, gate=gate))
    assessment = replace(assessment, legs=legs)
    as_predicted = [each.only_as_predicted for each in gates]
    return replace(assessment, conditions=worded_conditions(assessment, transit, rulebook, allowed, as_predicted))


def _through_the_gates(window: Window, gates: Sequence[FoundGate], transit: Transit) -> Window:
    """Without the departures that would miss a gate. One level must serve for a whole gate, which can shorten it."""
    if window.opens == window.closes:
        return window
    departure = departure_of(transit)
    departures = as_times(whole_minutes(window.opens.timestamp(), window.closes.timestamp()))
    times = timetables(transit, departures)
    for leg, gate, enters, leaves in zip(transit.legs, gates, times, times[1:], strict=False):
        missed = departures[(enters < gate.opens) | (leaves > gate.closes)]
        if (early := missed[missed < departure]).size:
            opens = moment_at(min(early[-1] + MINUTE, departure), transit.zone)
            window = replace(window, opens=opens, opened_by=Edge(leg.name, GATE)) if opens > window.opens else window
        if (late := missed[missed > departure]).size:
            closes = moment_at(max(late[0] - MINUTE, departure), transit.zone)
            window = (
                replace(window, closes=closes, closed_by=Edge(leg.name, GATE)) if closes < window.closes else window
            )
    return window
