"""Recomputes a decision from its record alone. The record is data: only plugins already installed ever run."""

from dataclasses import dataclass
from datetime import datetime
from functools import lru_cache
from typing import cast

from ukc.auditing.causes import Causes, Names
from ukc.auditing.differences import Difference, differences, is_same
from ukc.engine.assess import assess_departure, departure_of
from ukc.engine.conditions import WorkedLevels
from ukc.engine.results import APPROVED, Assessment, key_with_unit
from ukc.engine.rulebook import Rulebook, pinned_digest
from ukc.engine.sweep import Sweep
from ukc.engine.windows import HOLDS_AT_MOST, as_times, runs, whole_minutes
from ukc.model.policy import FormulaChoice, Policy
from ukc.model.transit import Transit
from ukc.plugins.catalogue import Catalogue, check_unchanged
from ukc.quantities.times import moment_at, written_span
from ukc.quantities.vocabulary import VOCABULARY
from ukc.record.assessment_data import AssessmentData
from ukc.record.local_times import recorded_midnights
from ukc.record.records import ClearanceRecord, PluginUsed
from ukc.record.replayable import transit_without_zone_rules

_SPAN = "holds"


@dataclass(frozen=True)
class Recomputed:
    assessment: Assessment
    differences: dict[Difference, Names]
    """Each with what it can have come from."""

    @property
    def makes_contact(self) -> bool:
        return any(leg.makes_contact for leg in self.assessment.legs)

    @property
    def narrowed_span(self) -> Difference | None:
        return next((each for each in self.differences if each.result == _SPAN), None)


def recompute(record: ClearanceRecord, catalogue: Catalogue) -> Recomputed:
    """Every plugin that the record names must be in the catalogue."""
    transit = transit_without_zone_rules(record)
    as_recorded = catalogue_as_recorded(
        catalogue, tuple(each.id for each in record.formulas), tuple(each.id for each in record.quantities)
    )
    policies = [_with_pins_as_recorded(each, record.formulas) for each in transit.policies]
    rulebook = Rulebook(policies, transit.zone, as_recorded, recorded_midnights(record))
    check_unchanged(rulebook.plugins)

    then, worked = record.assessment, WorkedLevels()
    in_the_span = _span_difference(then, transit, rulebook, worked)  # first, since its levels include the departure's
    assessment = assess_departure(transit, rulebook, worked, worded=False)
    now = _at_the_recorded_moments(then, as_data(assessment), transit, rulebook, worked)
    found = list(differences(then, now, _limited_only_by(rulebook)))
    # A span falls with its approval, and that is then one difference.
    if in_the_span and (assessment.verdict == APPROVED or in_the_span.result != _SPAN):
        found.append(in_the_span)
    if not found:
        return Recomputed(assessment, {})
    causes = Causes(then, now, rulebook, found)
    return Recomputed(assessment, {each: causes.of(each) for each in found})


@lru_cache(maxsize=64)
def catalogue_as_recorded(catalogue: Catalogue, formulas: tuple[str, ...], quantities: tuple[str, ...]) -> Catalogue:
    """Without whatever has been installed since."""
    return Catalogue(
        {name: catalogue.formulas[name] for name in formulas}, {name: catalogue.quantities[name] for name in quantities}
    )


def _with_pins_as_recorded(policy: Policy, formulas: list[PluginUsed]) -> Policy:
    """A pin that held then is lifted, so that today's code runs and is compared. One that failed still fails."""
    if not any(choice.version or choice.digest for choice in policy.formulas or ()):
        return policy
    choices = []
    for choice in policy.formulas or ():
        held = any(_pin_held(choice, used) for used in formulas)
        choices.append(choice.model_copy(update={"version": None, "digest": None if held else "(failed)"}))
    return policy.model_copy(update={"formulas": choices})


def _pin_held(choice: FormulaChoice, used: PluginUsed) -> bool:
    digests = (None, used.digest, *used.pinned_as)
    return choice.id == used.id and choice.version in (None, used.version) and pinned_digest(choice) in digests


def as_data(assessment: Assessment) -> AssessmentData:
    return cast(AssessmentData, assessment.to_json())


def _at_the_recorded_moments(
    then: AssessmentData, now: AssessmentData, transit: Transit, rulebook: Rulebook, worked: WorkedLevels
) -> AssessmentData:
    """If a leg's worst moment has moved, the tide differs too. So its figures are compared at the recorded one."""
    moved = {
        index: datetime.fromisoformat(leg_then["at"]).timestamp()
        for index, (leg_then, leg_now) in enumerate(zip(then["legs"], now["legs"], strict=False))
        if leg_then["at"] and not is_same(leg_then["at"], leg_now["at"], "at")
    }
    if moved:
        again = as_data(assess_departure(transit, rulebook, worked, worded=False, shown_at=moved))
        for index in moved:
            again["legs"][index]["at"] = now["legs"][index]["at"]
            now["legs"][index] = again["legs"][index]
    return now


def _limited_only_by(rulebook: Rulebook) -> dict[str, list[str]]:
    read_by_rules = {each for rule in rulebook.rules for each in rule.reads}
    return {
        key_with_unit(quantity.name, quantity.unit): [
            name for name, each in rulebook.formulas.items() if quantity in each.item.quantities
        ]
        for quantity in rulebook.limited
        if quantity.name not in VOCABULARY and quantity not in read_by_rules
    }


def _span_difference(
    then: AssessmentData, transit: Transit, rulebook: Rulebook, worked: WorkedLevels
) -> Difference | None:
    holds = then["holds"]
    if (holds is None) == (then["verdict"] == APPROVED):
        return Difference("verdict", "an approval, and nothing else, states the departures for which it holds")
    if holds is None:
        return None
    opens, closes = (datetime.fromisoformat(each).timestamp() for each in (holds["opens"], holds["closes"]))
    departure, reach = departure_of(transit), HOLDS_AT_MOST if transit.tides else 0
    # Times are recorded to the second.
    if not all(-1 <= apart <= reach + 1 for apart in (departure - opens, closes - departure)):
        return Difference(None, "the span that it states is not one that ukc gives for its departure")
    if opens >= closes:
        return None
    departures = as_times(whole_minutes(opens, closes))
    approved = Sweep(transit, rulebook, departures, worked).approved
    if approved.all():
        return None
    stated = written_span(datetime.fromisoformat(holds["opens"]), datetime.fromisoformat(holds["closes"]))
    for first, last in runs(approved):
        if departures[first] <= departure <= departures[last]:
            left = written_span(moment_at(departures[first], transit.zone), moment_at(departures[last], transit.zone))
            return Difference(_SPAN, f"it allows departures from {stated}, but now holds only from {left}")
    return Difference(_SPAN, f"it allows departures from {stated}, but not all of those are now approved")
