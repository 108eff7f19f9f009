"""Why what was signed would not hold for a transit as it stands today."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, datetime
from enum import IntEnum

from ukc.engine.assess import assess_departure
from ukc.engine.depth_words import dangers_in_words
from ukc.engine.dispensing import bar_to_dispensing
from ukc.engine.margins import least_margin
from ukc.engine.passage import MINUTE
from ukc.engine.plain_words import listed
from ukc.engine.results import APPROVED, Assessment, Condition, Gate, key_with_unit
from ukc.engine.rulebook import Rulebook
from ukc.engine.stated import as_stated
from ukc.engine.sweep import Sweep
from ukc.engine.verifying import gates_that_fail, legs_with_loose_conditions
from ukc.engine.water import holds_for_one_departure
from ukc.engine.water_words import why_for_one_departure
from ukc.engine.windows import as_times, whole_minutes
from ukc.model.leg import Leg, Weather
from ukc.model.transit import Transit
from ukc.office.weather import DaysWeather
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.times import moment_at, written
from ukc.quantities.units import TOLERANCE
from ukc.quantities.vocabulary import VOCABULARY
from ukc.record.assessment_data import AssessmentData
from ukc.record.replayable import recorded_gates
from ukc.record.signed_assessment import signed_assessment
from ukc.report.rule_words import RuleWords

_DEPARTURES_HOLD = "Her departures hold"
_PASSES_AS_PLANNED = "She passes as planned"
_PLANNED_TIME_HOLDS = "Her planned time holds"
_SAME_MARGIN = 0.005
_GREATEST_SURGE_M = 1.0
"""A gate may allow far lower or higher water than can come. A small change there is no reason to flag her."""
_OF_HER_FILE = (q.AIR_DRAUGHT, q.GM, q.KG, q.WINDAGE_AREA)


class Loss(IntEnum):
    """How much of a clearance has stopped holding."""

    NONE = 0
    BEYOND_HER_DEPARTURES = 1
    SOME_DEPARTURES = 2
    WHOLE = 3


_LOSS_TOLD_BY = {
    _DEPARTURES_HOLD: Loss.BEYOND_HER_DEPARTURES,
    _PASSES_AS_PLANNED: Loss.BEYOND_HER_DEPARTURES,
    _PLANNED_TIME_HOLDS: Loss.SOME_DEPARTURES,
}


def loss_in(reasons: Sequence[str]) -> Loss:
    def loss(reason: str) -> Loss:
        return next((each for words, each in _LOSS_TOLD_BY.items() if f"{words}, but " in reason), Loss.WHOLE)

    return max(map(loss, reasons), default=Loss.NONE)


def why_her_plan_fails(terms: AssessmentData, transit: Transit, rulebook: Rulebook) -> list[str]:
    now = assess_departure(transit, rulebook)
    if now.verdict == APPROVED:
        return []
    if terms["verdict"] == APPROVED:
        why = f"She would now be {now.verdict}: {now.summary.partition(': ')[2]}"
    elif worse := _worse_than_dispensed(signed_assessment(terms, transit.timezone), terms, now):
        why = f"It is worse than when it was dispensed. {worse}"
    elif bar := bar_to_dispensing(transit, rulebook):
        why = f"No dispensation could be given now. {bar.cause}"
    else:
        return []
    return [RuleWords.of(now).in_text(why)]


def why_her_window_fails(opens: float, closes: float, transit: Transit, rulebook: Rulebook) -> list[str]:
    if opens >= closes:
        return []
    if holds_for_one_departure(transit):
        return [f"{_PLANNED_TIME_HOLDS}, but no other, since {why_for_one_departure(transit)}."]
    departures = as_times(whole_minutes(opens, closes))
    if departures.size and (failing := departures[~Sweep(transit, rulebook, departures).approved]).size:
        last = written(moment_at(failing[-1], transit.zone))
        return [f"{_PLANNED_TIME_HOLDS}, but not every departure that it allows, such as {last}."]
    return []


def _worse_than_dispensed(then: Assessment, as_signed: AssessmentData, now: Assessment) -> str:
    if len(now.reasons) > len(then.reasons):
        return " ".join(each for each in now.reasons if each not in then.reasons)
    # A leg that she passed has its own gate. It is on the others that she must have no less than was accepted.
    failed = [index for index, leg in enumerate(then.legs) if leg.verdict != APPROVED] or range(len(then.legs))
    before, after = (least_margin([each.legs[index] for index in failed]) for each in (then, now))
    if before and after and after.margin_m < before.margin_m - _SAME_MARGIN:
        was, is_now = (figure(each.margin_m, rounding="down", decimals=3) for each in (before, after))
        return f"On {after.leg}, its least margin was {was}, and is now {is_now}. {now.summary}"
    return " ".join(what_is_worse(as_signed, now))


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


def why_her_gates_fail(terms: AssessmentData, since: float, transit: Transit, rulebook: Rulebook) -> list[str]:
    # On a leg that she fails, a dispensation allows only her planned passage.
    legs = zip(_gates_from(since, terms), terms["legs"], strict=True)
    gates = [gate if leg["verdict"] == APPROVED else None for gate, leg in legs]
    return [
        f"{_DEPARTURES_HOLD}, but on {leg.name} not every time in her gate does, such as {written(time)}."
        for leg, time in gates_that_fail(transit, rulebook, gates)
    ]


def _gates_from(since: float, terms: AssessmentData) -> list[Gate | None]:
    """What has passed cannot be sailed. A gate that has closed keeps its last minute."""

    def remainder(gate: Gate) -> Gate:
        opens = max(gate.opens.timestamp(), min(since, gate.closes.timestamp() - MINUTE))
        return replace(gate, opens=datetime.fromtimestamp(opens, UTC))

    return [gate and remainder(gate) for gate in recorded_gates(terms)]


def why_her_conditions_fail(
    terms: AssessmentData, since: float, then: Transit, now: Transit, rulebook: Rulebook
) -> list[str]:
    gates = [each for each in _gates_from(since, terms) if each]
    if len(gates) != len(now.legs):  # the first release printed none
        return []
    if (then.ship, then.legs, then.policies) == (now.ship, now.legs, now.policies):
        return []
    conditions = [Condition(**each) for each in terms.get("conditions", ())]
    hers = as_stated(now.ship, now.legs[0])
    beyond = {
        each.text: f"Her {quantity.label} is now {figure(value, quantity.shown_in)}, which is outside her conditions"
        for quantity in _OF_HER_FILE
        for each in conditions
        if each.quantity == quantity.name and (value := hers[quantity]) is not None and _is_outside(value, each)
    }
    if moved := [new.name for old, new in zip(then.legs, now.legs, strict=True) if _has_lost_water(old, new)]:
        return [f"{_PASSES_AS_PLANNED}, but the corridor of {listed(moved)} has since been narrowed or moved."]
    for old, new, gate in zip(then.legs, now.legs, gates, strict=True):
        if found := new.dangers_since(old, gate.closes.timestamp()):
            return [f"{_PASSES_AS_PLANNED}, but her clearance does not say that {dangers_in_words(found)}."]
    loose = legs_with_loose_conditions(now, rulebook, gates, conditions, from_prediction=_GREATEST_SURGE_M)
    return [f"{why}: “{text}”" for text, why in beyond.items()] or [
        f"{_PASSES_AS_PLANNED}, but on {leg.name} she could now keep her printed conditions, such as her speed or "
        "the water level, and not pass."
        for leg in loose
        if all(each["verdict"] == APPROVED for each in terms["legs"] if each["name"] == leg.name)
    ]


def _has_lost_water(old: Leg, new: Leg) -> bool:
    """A corridor may have been changed just to keep clear of a shoal, and her paper still allows the old one."""
    if not (old.half_width and (old.surveyed_half_width or new.surveyed_half_width)):
        return False
    return (new.half_width or 0) < old.half_width or new.track not in (old.track, (old.track or ())[::-1])


def _is_outside(value: float, condition: Condition) -> bool:
    least, most = condition.at_least, condition.at_most
    return (most is not None and value > most + TOLERANCE) or (least is not None and value < least - TOLERANCE)


def weather_beyond_her_conditions(terms: AssessmentData, transit: Transit, weather: DaysWeather) -> list[str]:
    """She may well pass in it, but the paper in the pilot's hand does not allow it."""
    reasons = {}
    for each in (Condition(**each) for each in terms.get("conditions", ())):
        if (name := each.quantity) not in Weather.model_fields:
            continue
        legs = [transit.legs[each.leg_number - 1]] if each.leg_number else transit.legs
        if any((value := weather.on(leg, name)) is not None and _is_outside(value, each) for leg in legs):
            given = f"{VOCABULARY[name].label} of {figure(getattr(weather, name), VOCABULARY[name].shown_in)}"
            reasons[name] = f"The day's {given} is outside her conditions: “{each.text}”"
    return list(reasons.values())
