"""A port's policy: rules, allowances and the formulas to use. It is data, never code."""

from datetime import date
from typing import Annotated, Any, Literal, TypeAlias, get_args

from pydantic import BeforeValidator, Field

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model, with_plain_keys
from ukc.model.fields import Allowance, Day, Name, OneOrMany, Prose, ReadBy, YesNo, ZoneName, number, read_choice
from ukc.quantities.spelling import plain_key

MOST_RULES = 500
Comparison: TypeAlias = Literal["at_least", "at_most", "above", "below", "is", "is_not"]
COMPARISONS: tuple[Comparison, ...] = get_args(Comparison)
ALLOWANCES = (
    "density",
    "list",
    "heel_in_turn",
    "heel_in_wind",
    "waves",
    "survey",
    "siltation",
    "tide_prediction",
    "draught_reading",
)
FIXED_ALLOWANCES = ALLOWANCES[-3:]


def _as_words(value: Any) -> Any:
    values = value if isinstance(value, list) else [value]
    return [str(each).lower() if isinstance(each, bool) else each for each in values]


Bounds = Annotated[list[Name], BeforeValidator(_as_words), Field(min_length=1, max_length=50)]
AllowanceName = Annotated[
    str, ReadBy(lambda text: read_choice(plain_key(text), ALLOWANCES), {"enum": list(ALLOWANCES)})
]


class Comparisons(Model):
    at_least: Bounds | None = Field(None, description="a minimum, met exactly at the edge; of a list, the greatest")
    at_most: Bounds | None = Field(None, description="a maximum, met exactly at the edge; of a list, the least")
    above: Bounds | None = Field(None, description="a minimum that the edge itself does not meet")
    below: Bounds | None = Field(None, description="a maximum that the edge itself does not meet")
    is_: Bounds | None = Field(None, alias="is", description="a label, or a list of which any will do")
    is_not: Bounds | None = Field(None, description="a label, or a list of which none will do")

    @property
    def comparisons(self) -> list[tuple[Comparison, list[str]]]:
        given = [(each, getattr(self, "is_" if each == "is" else each)) for each in COMPARISONS]
        return [(comparison, bounds) for comparison, bounds in given if bounds is not None]


class Condition(Comparisons):
    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"is": value} if isinstance(value, str | int | float | list) else value

    def check_something_is_compared(self) -> Conflicts:
        if not self.comparisons:
            yield Conflict((), "This condition compares nothing.", f"Give one of {', '.join(COMPARISONS)}.")


class InForce(Model):
    from_: Day | None = Field(None, alias="from", description="the first day on which it is in force")
    before: Day | None = Field(None, description="the first day on which it no longer is")

    def check_order(self) -> Conflicts:
        if self.from_ and self.before and self.before <= self.from_:
            yield Conflict(("before",), "This is not later than 'from', so it is never in force.", "Check both dates.")


class Rule(Comparisons):
    id: Name = Field(description="a short name for the rule, such as static-minimum")
    source: Prose | None = Field(None, description="where the rule comes from; printed in the report")
    quantity: Name = Field(description="what the rule is about, such as net_ukc")
    when: Annotated[dict[str, Condition], BeforeValidator(with_plain_keys)] = Field(
        {}, description="conditions on any quantities, all of which must hold for the rule to apply"
    )
    advisory: YesNo = Field(False, description="true for a recommendation, which is reported but never refuses")
    in_force: InForce | None = Field(None, description="the rule's dates of effect")

    def check_one_comparison(self) -> Conflicts:
        if not self.comparisons:
            yield Conflict((), "This rule has no bound.", f"Add one of {', '.join(COMPARISONS)}.")
        elif len(self.comparisons) > 1:
            yield Conflict((self.comparisons[1][0],), "A rule has one bound.", "Make this a second rule.")


class FormulaChoice(Model):
    id: Name = Field(description="a formula's id, or 'default' for the default set")
    version: Name | None = Field(None, description="use it only at this version")
    digest: Name | None = Field(None, description="use it only with this code digest, from 'ukc formulas ID'")

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        return {"id": value} if isinstance(value, str) else value


class FixedAllowances(Model):
    siltation: Allowance | None = Field(None, description="depth that may have been lost since the survey")
    tide_prediction: Allowance | None = Field(None, description="how far the water may be below the prediction")
    draught_reading: Allowance | None = Field(None, description="how far the draught may be understated")


class Allowances(FixedAllowances):
    wave_factor: Annotated[float, number(0, 6)] | None = Field(
        None,
        description="times the significant wave height; 0.3 to 0.7 is common, but a long swell can need more than 2",
    )
    survey_d: Allowance | None = Field(None, description="the survey allowance for CATZOC D, which has no bound")
    survey_u: Allowance | None = Field(None, description="the survey allowance for CATZOC U, which has no bound")
    require: Annotated[list[AllowanceName], OneOrMany] = Field(
        [], description="allowances that must be assessed, or the transit is referred"
    )


class Policy(Model):
    name: Name = Field(description="the policy's name")
    version: Name | None = Field(None, description="its version; printed in the report")
    description: Prose | None = Field(None, description="what it is for")
    timezone: ZoneName | None = Field(
        None, description="whose midnight starts a date of effect; if left out, the port's, or else the departure's"
    )
    in_force: InForce | None = Field(None, description="the whole policy's dates of effect")
    temporary: YesNo = Field(False, description="true if nothing need take its place when it lapses")
    rules: list[Rule] = Field(max_length=MOST_RULES, description="the list of rules")
    allowances: Allowances = Field(
        default_factory=Allowances.model_construct, description="fixed allowances and the wave factor"
    )
    formulas: Annotated[list[FormulaChoice], OneOrMany, Field(min_length=1, max_length=200)] | None = Field(
        None, description="the squat formulas to use; the default set if left out"
    )

    @property
    def title(self) -> str:
        return f"{self.name}, version {self.version}" if self.version else self.name

    @property
    def dates_of_effect(self) -> list[date]:
        periods = [each for each in (self.in_force, *(rule.in_force for rule in self.rules)) if each]
        return sorted({day for each in periods for day in (each.from_, each.before) if day})

    def check_rule_ids(self) -> Conflicts:
        seen = set()
        for index, rule in enumerate(self.rules):
            if rule.id in seen:
                yield Conflict(("rules", index, "id"), f"Another rule has the id '{rule.id}'.", "Give each its own.")
            seen.add(rule.id)
