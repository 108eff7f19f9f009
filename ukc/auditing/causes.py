"""The formulas and quantities that each difference can have come from. An erratum in one excuses only those.

A fault in a formula leaves the engine's own sums right, so it cannot explain a record that contradicts itself.
"""

from collections.abc import Iterable, Sequence
from typing import TypeAlias

from ukc.auditing.differences import Difference, is_same
from ukc.engine.results import APPROVED, REFERRED, key_with_unit
from ukc.engine.rulebook import Rulebook
from ukc.quantities.quantity import Quantity
from ukc.quantities.vocabulary import SQUAT, TIME
from ukc.record.assessment_data import AssessmentData, LegResultData

Names: TypeAlias = set[str]
"""The ids of formulas, and the names of quantities."""
_OUTCOMES = ("verdict", "contact", "margin")


def names_behind(quantities: Iterable[Quantity]) -> Names:
    return {each.name for quantity in quantities for each in quantity.rests_on}


class Causes:
    def __init__(
        self, then: AssessmentData, now: AssessmentData, rulebook: Rulebook, differences: Sequence[Difference]
    ) -> None:
        self._then, self._now, self._rulebook, self._differences = then, now, rulebook, differences
        self._formulas = {name: {name} | names_behind(each.item.quantities) for name, each in rulebook.formulas.items()}
        self._any_formula: Names = set().union(*self._formulas.values())
        self._anything = self._any_formula.union(*(self._of_rule(each.rule.id) for each in rulebook.rules))

    def of(self, difference: Difference) -> Names:
        if difference.result == "holds":
            return self._anything | difference.checks
        if difference.leg is None:
            return self._of_the_passage(difference)
        then, now = self._then["legs"][difference.leg], self._now["legs"][difference.leg]
        squat = self._of_the_squat(difference.leg)
        match difference.result, difference.about:
            case "squat", str(formula):
                return self._formulas.get(formula, set())
            case "squat", None:
                return squat
            case ("dynamic_ukc" | "net_ukc") as clearance, _:
                return squat if _moved_with_the_squat(then, now, f"{clearance}_m") else set()
            case "worst_moment", _:
                return self._any_formula
            case "rules", str(rule):
                is_shown = _rests_on_the_squat_shown(rule, then, now)
                return _with_squat(self._of_rule(rule), squat if is_shown else self._any_formula)
            case "quantities", str(key):
                return _with_squat(self._of_quantity(key), squat)
            case "verdict" | "contact", _ if _agrees_with_its_figures(then):
                # A referral can rest on a moment, or on a formula's fault, that no figure shows.
                if difference.result == "verdict" and REFERRED in (then["verdict"], now["verdict"]):
                    return self._anything | difference.checks
                return self._of_all(
                    e for e in self._differences if e.leg == difference.leg and e.result not in _OUTCOMES
                )
        return set()

    def _of_the_passage(self, difference: Difference) -> Names:
        then = self._then
        if (then["holds"] is not None) != (then["verdict"] == APPROVED):
            return set()
        if then["verdict"] == APPROVED and any(leg["verdict"] != APPROVED for leg in then["legs"]):
            return set()
        return self._of_all(each for each in self._differences if each.leg is not None)

    def _of_all(self, differences: Iterable[Difference]) -> Names:
        return {name for each in differences for name in self.of(each)}

    def _of_the_squat(self, leg: int) -> Names:
        if not _has_its_greatest_prediction(self._then["legs"][leg]):
            return set()
        changed = {each.about for each in self._differences if each.leg == leg and each.result == "squat"}
        return {name for formula, names in self._formulas.items() if formula in changed for name in names}

    def _of_rule(self, rule_id: str) -> Names:
        rules = [each for each in self._rulebook.rules if each.rule.id == rule_id]
        if not rules:  # it can no longer be read, as when a plugin's quantity has another unit
            return set(self._rulebook.catalogue.quantities)
        names = names_behind(quantity for each in rules for quantity in each.reads)
        if any(each.rule.in_force or each.policy.in_force for each in rules):
            names.add(TIME.name)
        return names

    def _of_quantity(self, key: str) -> Names:
        read = [*self._rulebook.limited, *(each for rule in self._rulebook.rules for each in rule.reads)]
        return names_behind(each for each in read if key_with_unit(each.name, each.unit) == key)


def _with_squat(names: Names, causes_of_squat: Names) -> Names:
    return names | causes_of_squat if SQUAT.name in names else names


def _rests_on_the_squat_shown(rule_id: str, *legs: LegResultData) -> bool:
    """A record has the formulas' predictions only for the moment at which the leg is shown."""
    moments = {leg["at"] for leg in legs} | {e["at"] for leg in legs for e in leg["rules"] if e["id"] == rule_id}
    return len(moments) == 1 and all(leg["squat"]["value_m"] is not None for leg in legs)


def _moved_with_the_squat(then: LegResultData, now: LegResultData, key: str) -> bool:
    def before_squat(leg: LegResultData) -> float | None:
        clearance, squat = leg.get(key), leg["squat"]["value_m"]
        return clearance + squat if isinstance(clearance, int | float) and squat is not None else None

    if then["squat"]["value_m"] is None or now["squat"]["value_m"] is None:
        return True
    return is_same(before_squat(then), before_squat(now))


def _has_its_greatest_prediction(leg: LegResultData) -> bool:
    squat = leg["squat"]
    if squat["value_m"] is None or not leg["speed_m_s"]:
        return True
    eligible = [each["value_m"] or 0 for each in squat["predictions"] if each["eligible"]]
    return is_same(squat["value_m"], max(eligible, default=None))


def _agrees_with_its_figures(leg: LegResultData) -> bool:
    # A referral can show no clearance on a value that was only assumed.
    touches = leg["net_ukc_m"] is not None and leg["net_ukc_m"] <= 0 and leg["verdict"] != REFERRED
    if touches and not leg["makes_contact"]:
        return False
    keeps_the_rules = all(rule["passed"] or rule["advisory"] for rule in leg["rules"])
    return leg["verdict"] != APPROVED or (keeps_the_rules and not leg["makes_contact"])
