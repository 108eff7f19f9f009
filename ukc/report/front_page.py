"""What a report says of ship, passage and conditions. The desk and the terminal show it too."""

import math
from collections.abc import Sequence

from ukc.engine.depth_words import not_allowed_for
from ukc.engine.gauge_words import age_in_words, counted_in_words, from_prediction, gauges_of
from ukc.engine.margins import controlling_margin
from ukc.engine.passage import MINUTE
from ukc.engine.place import Place
from ukc.engine.plain_words import capitalised, listed
from ukc.engine.results import AFLOAT, APPROVED, DARKNESS, MAY_NOT_BE_MEANT, Assessment, time_shown
from ukc.engine.water_words import correction_sentences, why_for_one_departure
from ukc.model.gauges import Gauge
from ukc.model.policy import Policy
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.quantities.figures import exactly, figure
from ukc.quantities.times import moment_at, written, written_span
from ukc.report.layout import Block, facts

ABOUT_GATES = "Speeds are through the water. She must keep both the times and the water level of each gate."
_MOST_REASONS_IN_FRONT, _MOST_DANGERS_IN_FRONT = 6, 3
_AMONG_THE_CONDITIONS = ("density", "list", "heel_in_wind", "waves")


def verdict_sentence(assessment: Assessment) -> str:
    """The summary without the verdict, which is shown above it."""
    return capitalised(assessment.summary.partition(": ")[2])


def leg_findings(clauses: Sequence[str]) -> Block:
    return Block("Findings", points=[f"{capitalised(each)}." for each in clauses])


def draught_in_words(ship: Ship) -> str:
    forward, aft = (exactly(end, "m") for end in (ship.draught.forward, ship.draught.aft))
    if ship.draught.midships is not None:
        return f"{forward} forward, {exactly(ship.draught.midships, 'm')} midships, {aft} aft"
    return f"{forward} on even keel" if forward == aft else f"{forward} forward, {aft} aft"


def ship_facts(ship: Ship) -> list[tuple[str, str]]:
    overall = f", {figure(ship.loa, decimals=1)} overall" if ship.loa else ""
    return facts(
        ("Name", ship.name),
        ("IMO number", ship.imo),
        ("Type", ship.type),
        ("Length", f"{figure(ship.lpp, decimals=1)} b.p.{overall}"),
        ("Beam", figure(ship.beam, decimals=1)),
        ("Draught", draught_in_words(ship)),
        ("Loading", ship.loading),
        ("Deadweight", ship.deadweight and figure(ship.deadweight, "kg")),
        ("Air draught", ship.air_draught and exactly(ship.air_draught, "m")),
        ("Block coefficient", f"{ship.fullness:.3f}"),
    )


def policies_in_words(transit: Transit, assessment: Assessment) -> str:
    """A notice is named only if it is in force during her passage."""
    place, arrival = Place.of(transit), assessment.arrival.timestamp() if assessment.arrival else math.inf

    def touches_her(notice: Policy) -> bool:
        starts, ends = place.period_in_force([notice.in_force], notice)
        return starts <= arrival and ends > assessment.departure.timestamp()

    return "; ".join(dict.fromkeys(e.title for e in transit.policies if not e.is_a_notice or touches_her(e)))


def water_sentences(transit: Transit, assessment: Assessment) -> list[str]:
    passage = (assessment.departure.timestamp(), (assessment.arrival or assessment.departure).timestamp())
    return [*correction_sentences(transit), *counted_in_words(transit, *passage, briefly=True)]


def danger_sentences(transit: Transit, assessment: Assessment) -> list[str]:
    """They are among the notes too, but the signer and the pilot must not have to look for them."""
    found = {
        leg.name: clause
        for leg, result in zip(transit.legs, assessment.legs, strict=True)
        if (clause := not_allowed_for(leg, time_shown(result, assessment)))
    }
    sentences = [f"On {name}, {clause}." for name, clause in found.items()][:_MOST_DANGERS_IN_FRONT]
    if others := list(found)[_MOST_DANGERS_IN_FRONT:]:
        sentences.append(f"The depth may not hold on {listed(others)} either: see the notes.")
    return sentences


def gauge_facts(transit: Transit) -> list[tuple[str, str]]:
    return [("Live gauge", _gauge_in_words(each, transit)) for each in gauges_of(transit)]


def _gauge_in_words(gauge: Gauge, transit: Transit) -> str:
    name = f"{gauge.station} ({gauge.source})"
    if gauge.latest is None or gauge.age is None:
        return f"{name} has given no good reading."
    when = f"{written(moment_at(gauge.latest.at, transit.zone))}, {age_in_words(gauge.age)} before this assessment"
    trouble = " It has given no good reading since." if gauge.trouble else ""
    reading = f"{figure(gauge.latest.height)}, which is {from_prediction(gauge.latest.residual)}"
    return f"{name} read {reading}, at {when}.{trouble}"


def passage_facts(transit: Transit, assessment: Assessment) -> list[tuple[str, str]]:
    control = assessment.controlling
    rule = control and ("of net clearance" if control.rule == AFLOAT else f"on rule {control.rule}")
    return facts(
        ("Route", ", ".join(filter(None, (transit.route, transit.direction)))),
        ("Departs", written(assessment.departure)),
        ("Ends", written(assessment.arrival) if assessment.arrival else "not known"),
        ("Tugs", None if transit.legs[0].tugs is None else str(transit.legs[0].tugs)),
        ("Policy", policies_in_words(transit, assessment)),
        ("Day's weather", transit.days_weather),
        *gauge_facts(transit),
        ("Controlling leg", control and control.leg),
        ("Margin", control and f"{controlling_margin(assessment.legs, control)} {rule}"),
    )


def findings(transit: Transit, assessment: Assessment, *, every_reason: bool = False) -> list[Block]:
    if assessment.verdict == APPROVED:
        return [_conditions(transit, assessment)]
    reasons = assessment.reasons[: None if every_reason else _MOST_REASONS_IN_FRONT]
    more = len(assessment.reasons) - len(reasons)
    advice = assessment.alternatives.sentences if assessment.alternatives else []
    return [
        Block("Why", points=reasons, note=f"{more} more are given with the legs." if more else ""),
        Block("Dangers", points=danger_sentences(transit, assessment)),
        Block(
            "What would work",
            points=advice,
            note="Any one of these is enough. It needs a new clearance." if advice else "",
        ),
    ]


def condition_sentences(assessment: Assessment) -> list[str]:
    return list(dict.fromkeys(each.text for each in assessment.conditions))


def _conditions(transit: Transit, assessment: Assessment) -> Block:
    holds, least, control = assessment.holds, assessment.least_in_span, assessment.controlling
    assert holds and least and control
    if holds.opens < holds.closes:
        departs = f"She departs between {written_span(holds.opens, holds.closes).replace(' to ', ' and ')}."
        planned, in_span = controlling_margin(assessment.legs, control), figure(least.margin_m, "m", "down")
        if holds.opened_by and holds.opened_by.because == DARKNESS:
            departs += f" Any earlier, she would be on {holds.opened_by.leg} in darkness."
        if holds.closed_by and holds.closed_by.because == DARKNESS:
            departs += f" Any later, darkness would fall before she is clear of {holds.closed_by.leg}."
        if holds.opened_by and holds.opened_by.leg is None and transit.earliest_departure == holds.opens:
            departs += " Any earlier, the day's weather would still count."
        departs += f" Beyond what the rules ask, her least margin under the keel is {planned} at her planned time, "
        departs += f"and {in_span} in that span, on {least.leg}."
    elif why := why_for_one_departure(transit):
        departs = f"She departs at {written(holds.opens)} and at no other time, since {why}."
    else:
        departs = f"She departs at {written(holds.opens)}."
    if (transit.legs[0].duration or 0) > MINUTE:
        departs += " That departure is when her stay begins."
    points = [
        departs,
        *danger_sentences(transit, assessment),
        *condition_sentences(assessment),
        *water_sentences(transit, assessment),
    ]
    return Block("Conditions", points=points, note=left_to_the_pilot(assessment))


def left_to_the_pilot(assessment: Assessment) -> str:
    remarks = [ABOUT_GATES]
    unassessed = (each.name for leg in assessment.legs for each in leg.allowances if each.value_m is None)
    if left_out := dict.fromkeys(name.replace("_", " ") for name in unassessed if name not in _AMONG_THE_CONDITIONS):
        remarks.append(f"Not assessed on one or more legs, so left to master and pilot: {listed(left_out)}.")
    if unmet := dict.fromkeys(r.id for leg in assessment.legs for r in leg.rules if r.advisory and not r.passed):
        remarks.append(f"Advice that is not met or could not be checked: {listed(f'rule {each}' for each in unmet)}.")
    if any(MAY_NOT_BE_MEANT in each for each in assessment.notes):
        remarks.append(f"A rule {MAY_NOT_BE_MEANT}: see the notes.")
    return " ".join(remarks)
