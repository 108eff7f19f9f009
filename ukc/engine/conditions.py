"""The conditions and gates of an approval. Any transit that keeps them all passes the rules."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ukc.engine.assess import departure_of
from ukc.engine.condition_words import worded_conditions
from ukc.engine.gates import FoundGate, GateSearch
from ukc.engine.in_hand import least_margin_in
from ukc.engine.passage import MINUTE, timetable, timetables
from ukc.engine.ranges import (
    OF_THE_SHIP,
    WHOLE_RANGES,
    Ranges,
)
from ukc.engine.results import Assessment, Edge, Gate, Window
from ukc.engine.rulebook import Rulebook
from ukc.engine.widening import with_room_to_trim
from ukc.engine.windows import as_times, span_that_holds, whole_minutes
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.times import moment_at

GATE = "gate"
"""Stands in for a rule's id where a gate ends the span of departures."""
WEATHER = "weather"
"""The same where it starts as the day's weather lapses."""


def with_conditions(approval: Assessment, transit: Transit, rulebook: Rulebook) -> Assessment:
    window = span_that_holds(transit, rulebook)
    if transit.earliest_departure and transit.earliest_departure > window.opens:
        opens = moment_at(min(transit.earliest_departure.timestamp(), departure_of(transit)), transit.zone)
        window = replace(window, opens=opens, opened_by=Edge(None, WEATHER))
    planned = timetable(transit, departure_of(transit))
    first, last = (timetable(transit, each.timestamp()) for each in (window.opens, window.closes))
    if window.opens == window.closes:  # which is given to the second
        first = last = planned
    gates, of_the_ship, allowed = [], Ranges(), []
    with np.errstate(all="ignore"):
        for index, leg in enumerate(transit.legs):
            also_at = [time for time in (*first[index : index + 2], *last[index : index + 2]) if time == time]
            gate = GateSearch(transit, leg, rulebook, (planned[index], planned[index + 1]), also_at).found()
            gate, ranges = with_room_to_trim(transit, leg, rulebook, gate, of_the_ship)
            gates.append(gate)
            allowed.append(ranges)
            of_the_ship |= {each: span for each, span in allowed[-1].items() if each in OF_THE_SHIP}
    holds = _through_the_gates(window, gates, transit)
    approval = replace(approval, holds=holds, least_in_span=least_margin_in(holds, approval, transit, rulebook))
    return with_gates(approval, transit, rulebook, gates, allowed)


def with_gates(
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
