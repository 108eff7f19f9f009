"""Recomputes a decision from its record alone. The record is data: only plugins already installed ever run."""

from dataclasses import dataclass, replace
from datetime import datetime
from functools import lru_cache
from typing import cast

import numpy as np

from ukc.auditing.causes import Causes, Names
from ukc.auditing.differences import Difference, differences, is_same
from ukc.auditing.spans import SPAN, differences_in_the_conditions, only_checks, span_difference
from ukc.engine.assess import assess_departure, moments_on, passages_of
from ukc.engine.judgement import judge
from ukc.engine.place import Place
from ukc.engine.results import APPROVED, Assessment, key_with_unit
from ukc.engine.rulebook import Rulebook, pinned_digest
from ukc.engine.situation import WorkedLevels
from ukc.model.formula_choice import FormulaChoice
from ukc.model.policy import Policy
from ukc.model.transit import Transit
from ukc.plugins.catalogue import Catalogue, check_unchanged
from ukc.quantities.vocabulary import VOCABULARY
from ukc.record.assessment_data import AssessmentData
from ukc.record.local_times import recorded_times
from ukc.record.records import ClearanceRecord, PluginUsed
from ukc.record.replayable import transit_without_zone_rules


@dataclass(frozen=True)
class Recomputed:
    assessment: Assessment
    differences: dict[Difference, Names]
    """Each with what it can have come from."""
    transit: Transit
    rulebook: Rulebook
    only_in_the_conditions: bool = False
    """Every figure is the same, but a ship could keep its gates and conditions and fail."""

    @property
    def makes_contact(self) -> bool:
        return any(leg.makes_contact for leg in self.assessment.legs)

    @property
    def narrowed_span(self) -> Difference | None:
        return next((each for each in self.differences if each.result == SPAN), None)


def recompute(record: ClearanceRecord, catalogue: Catalogue, *, with_conditions: bool = False) -> Recomputed:
    """Every plugin that the record names must be in the catalogue. Judging its conditions takes most of the time."""
    transit = transit_without_zone_rules(record)
    as_recorded = catalogue_as_recorded(
        catalogue, tuple(each.id for each in record.formulas), tuple(each.id for each in record.quantities)
    )
    policies = [_with_pins_as_recorded(each, record.formulas) for each in transit.policies]
    rulebook = Rulebook(policies, Place.of(transit, recorded_times(record)), as_recorded)
    check_unchanged(rulebook.plugins)

    then, worked = record.assessment, WorkedLevels()
    in_the_span = span_difference(then, transit, rulebook, worked)  # first, since its levels include the departure's
    assessment = assess_departure(transit, rulebook, worked, worded=False)
    now = _at_the_recorded_moments(then, as_data(assessment), transit, rulebook, worked)
    found = [_with_checks(e, then, transit, rulebook) for e in differences(then, now, _limited_only_by(rulebook))]
    # A span falls with its approval, and that is then one difference.
    if in_the_span and (assessment.verdict == APPROVED or in_the_span.result != SPAN):
        found.append(in_the_span)
    if only_in_the_conditions := with_conditions and not found:
        found += differences_in_the_conditions(record, transit, rulebook)
    if not found:
        return Recomputed(assessment, {}, transit, rulebook)
    causes = Causes(then, now, rulebook, found)
    return Recomputed(assessment, {each: causes.of(each) for each in found}, transit, rulebook, only_in_the_conditions)


def _with_checks(difference: Difference, then: AssessmentData, transit: Transit, rulebook: Rulebook) -> Difference:
    index = difference.leg
    if difference.result != "verdict" or index is None or then["legs"][index]["verdict"] != APPROVED:
        return difference
    leg, (enters, leaves) = transit.legs[index], passages_of(transit)[index]
    with np.errstate(all="ignore"):
        findings = judge(transit, leg, rulebook, moments_on(transit, leg, rulebook, enters, leaves)).findings
    return replace(difference, checks=only_checks({each.cause for each in findings}))


@lru_cache(maxsize=64)
def catalogue_as_recorded(catalogue: Catalogue, formulas: tuple[str, ...], quantities: tuple[str, ...]) -> Catalogue:
    """Without whatever has been installed since."""
    return Catalogue(
        {name: catalogue.formulas[name] for name in formulas}, {name: catalogue.quantities[name] for name in quantities}
    )


def _with_pins_as_recorded(policy: Policy, formulas: list[PluginUsed]) -> Policy:
    """A pin that held then is lifted, so that today's code runs and is compared. One that failed still fails."""
    if not any(choice.version or choice.digest for choice in policy.formula_choices):
        return policy

    def as_recorded(choice: FormulaChoice) -> FormulaChoice:
        held = any(_pin_held(choice, used) for used in formulas)
        return choice.model_copy(update={"version": None, "digest": None if held else "(failed)"})

    lists = {"formulas": policy.formulas, "fallback": policy.fallback}
    return policy.model_copy(update={key: [*map(as_recorded, each)] for key, each in lists.items() if each})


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
        if quantity is not VOCABULARY.get(quantity.name) and quantity not in read_by_rules
    }
