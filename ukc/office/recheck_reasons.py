"""Why what was signed would not hold for a transit as it stands today."""

from collections.abc import Iterator

from ukc.engine.assess import assess_departure
from ukc.engine.dispensing import bar_to_dispensing
from ukc.engine.results import APPROVED, Assessment, Condition, key_with_unit
from ukc.engine.rulebook import Rulebook
from ukc.engine.sweep import Sweep
from ukc.engine.verifying import gates_that_fail, legs_with_loose_conditions
from ukc.engine.water import holds_for_one_departure
from ukc.engine.water_words import why_for_one_departure
from ukc.engine.windows import as_times, whole_minutes
from ukc.model.leg import Weather
from ukc.model.transit import Transit
from ukc.office.movements import Movement
from ukc.office.weather import DaysWeather
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, written
from ukc.quantities.units import TOLERANCE
from ukc.quantities.vocabulary import VOCABULARY
from ukc.record.assessment_data import AssessmentData
from ukc.record.records import ClearanceRecord
from ukc.record.replayable import recorded_gates, recorded_transit
from ukc.report.rule_words import RuleWords

_SAME_MARGIN = 0.005
_LOWEST_SURGE_M = 1.0
"""A deep leg's gate allows far lower water than can come. A small change there is no reason to flag her."""


def why_her_departures_fail(
    terms: AssessmentData, movement: Movement, transit: Transit, rulebook: Rulebook
) -> list[str]:
    now = assess_departure(transit, rulebook)
    if terms["verdict"] != APPROVED:
        reasons = _worse_than_dispensed(terms, now)
        if not reasons and now.verdict != APPROVED and (bar := bar_to_dispensing(transit, rulebook)):
            reasons = [f"No dispensation could be given now. {bar.cause}"]
        return [*map(RuleWords.of(now).in_text, reasons)]
    if now.verdict != APPROVED:
        return [
            RuleWords.of(now).in_text(now.summary.replace(now.verdict.title(), f"She would now be {now.verdict}", 1))
        ]
    if movement.opens < movement.closes and holds_for_one_departure(transit):
        return [f"Her planned time holds, but no other, since {why_for_one_departure(transit)}."]
    departures = as_times(whole_minutes(movement.opens, movement.closes))
    if (failing := departures[~Sweep(transit, rulebook, departures).approved]).size:
        last = written(moment_at(failing[-1], transit.zone))
        return [f"Her planned time holds, but not every departure that it allows, such as {last}."]
    return []


def _worse_than_dispensed(then: AssessmentData, now: Assessment) -> list[str]:
    if now.verdict == APPROVED:
        return []
    worse = "It is worse than when it was dispensed."
    if len(now.reasons) > len(then["reasons"]):
        return [" ".join([worse, *(each for each in now.reasons if each not in then["reasons"])])]
    margin_now = now.controlling.margin_m if now.controlling else 0
    margin_then = then["controlling"]["margin_m"] if then["controlling"] else 0
    if margin_now < margin_then - _SAME_MARGIN:
        was, is_now = (figure(each, rounding="down", decimals=3) for each in (margin_then, margin_now))
        return [f"{worse} Its least margin was {was}, and is now {is_now}. {now.summary}"]
    shortfalls = list(what_is_worse(then, now))
    return [" ".join([worse, *shortfalls])] if shortfalls else []


def what_is_worse(then: AssessmentData, now: Assessment) -> Iterator[str]:
    for leg_then, leg_now in zip(then["legs"], now.legs, strict=True):
        accepted = {
            (rule["policy"], rule["id"]): rule.get(key_with_unit("margin", rule["unit"]))
            for rule in leg_then["rules"]
            if not rule["passed"]
        }
        is_worse = len(leg_now.reasons) > len(leg_then["reasons"])
        for rule in (each for each in leg_now.rules if not (each.passed or each.advisory)):
            margin = accepted.get((rule.policy, rule.id))
            is_shorter = isinstance(margin, float | int) and (rule.margin or 0) < margin - _SAME_MARGIN
            is_worse |= is_shorter or (rule.policy, rule.id) not in accepted
        if is_worse:
            yield from (f"On {leg_now.name}, {reason}." for reason in leg_now.reasons)


def why_her_gates_fail(
    record: ClearanceRecord, terms: AssessmentData, transit: Transit, rulebook: Rulebook
) -> list[str]:
    # On a leg that she fails, a dispensation allows only her planned passage.
    legs = zip(recorded_gates(terms), terms["legs"], strict=True)
    gates = [gate if leg["verdict"] == APPROVED else None for gate, leg in legs]
    return [
        f"Her departures hold, but on {leg.name} not every time in her gate does, such as {written(time)}."
        for leg, time in gates_that_fail(transit, rulebook, gates)
    ] or _conditions_that_are_too_loose(record, transit, rulebook)


def _conditions_that_are_too_loose(record: ClearanceRecord, transit: Transit, rulebook: Rulebook) -> list[str]:
    gates, then = [each for each in recorded_gates(record.assessment) if each], recorded_transit(record)
    if len(gates) != len(transit.legs):  # the first release printed none
        return []
    if (then.ship, then.legs, then.policies) == (transit.ship, transit.legs, transit.policies):
        return []
    conditions = [Condition(**each) for each in record.assessment.get("conditions", ())]
    loose = legs_with_loose_conditions(transit, rulebook, gates, conditions, below_prediction=_LOWEST_SURGE_M)
    return [
        f"She passes as planned, but on {leg.name} she could now keep her printed conditions, such as her speed or "
        "the least water level, and not pass."
        for leg in loose
    ]


def weather_beyond_her_conditions(terms: AssessmentData, transit: Transit, weather: DaysWeather) -> list[str]:
    """She may well pass in it, but the paper in the pilot's hand does not allow it."""
    reasons = {}
    for each in terms.get("conditions", ()):
        if (name := each["quantity"]) not in Weather.model_fields:
            continue
        legs = [transit.legs[each["leg_number"] - 1]] if each["leg_number"] else transit.legs
        least, most, quantity = each["at_least"], each["at_most"], VOCABULARY[name]
        for value in (weather.on(leg, name) for leg in legs):
            if value is None:
                continue
            if (most is not None and value > most + TOLERANCE) or (least is not None and value < least - TOLERANCE):
                given = f"{quantity.label} of {figure(getattr(weather, name), quantity.shown_in)}"
                reasons[name] = f"The day's {given} is outside her conditions: “{each['text']}”"
    return list(reasons.values())
