"""A port's policy: rules, allowances and the formulas to use. It is data, never code."""

from datetime import date, datetime, time
from itertools import pairwise
from typing import Annotated, Any, Literal, TypeAlias, get_args

from pydantic import BeforeValidator, Field

from ukc.errors import BadValueError, Conflict, quoted
from ukc.model.base import Conflicts, Model, with_plain_keys
from ukc.model.facts import Fact, OwnName
from ukc.model.fields import (
    Allowance,
    DayOrTime,
    Name,
    OneOrMany,
    Prose,
    ReadBy,
    YesNo,
    ZoneName,
    as_word,
    measure,
    number,
    one_of,
    read_choice,
)
from ukc.model.formula_choice import FormulaChoice
from ukc.model.tables import Table
from ukc.quantities.measures import DURATION
from ukc.quantities.spelling import plain_key
from ukc.quantities.sun import ALTITUDES, SUNRISE_TO_SUNSET

MOST_RULES = 500
MOST_FACTS = MOST_TABLES = 50
MOST_NAMES = 1000
REFUSE, REFER = "refuse", "refer"
GAP, OVERLAP, ONE_SIDED, POINTLESS, EXACT, UNEVEN = MAY_BE_MEANT = (
    "gap",
    "overlap",
    "one-sided",
    "pointless",
    "exact",
    "uneven",
)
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
    if any(isinstance(each, dict) and each.keys() & {"by", "rows", "table", "file"} for each in values):
        raise BadValueError(
            "A table cannot stand here.", "Put it under the policy's 'tables:', and give its name here."
        )
    return [*map(as_word, values)]


Bounds = Annotated[list[Name], BeforeValidator(_as_words), Field(min_length=1, max_length=50)]
Names = Annotated[list[Name], OneOrMany, Field(max_length=MOST_NAMES)]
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


def _conditions(given: Any) -> Any:
    if isinstance(given, dict):
        # Inside braces, "zone: sea, river" is read as a key "river" with no value.
        for (name, value), (stray, nothing) in pairwise(given.items()):
            if nothing is None and isinstance(value, str):
                fix = f"For either of two values, write '{name}: [{value}, {stray}]'."
                raise BadValueError(f"{quoted(stray)} stands alone, as a condition with no value.", fix)
        for name, value in given.items():
            if isinstance(value, dict) and value.keys() & {"from", "to", "until", "between"}:
                raise BadValueError(
                    f"The condition on {quoted(name)} gives a range with keys that are not known.",
                    "For a number write '{at_least: 11 m, at_most: 14 m}', and for hours or dates '22:00 to 06:00'.",
                )
    return with_plain_keys(given)


def on_the_clock(when: date) -> datetime:
    """A day begins at midnight."""
    return when if isinstance(when, datetime) else datetime.combine(when, time())


class InForce(Model):
    from_: DayOrTime | None = Field(None, alias="from", description="the first day in force, perhaps with a time")
    before: DayOrTime | None = Field(None, description="the day, or the day and time, at which it ceases")

    def check_order(self) -> Conflicts:
        if not (self.from_ and self.before):
            return
        starts, ends = on_the_clock(self.from_), on_the_clock(self.before)
        if (starts.tzinfo is None) != (ends.tzinfo is None):
            yield Conflict(("before",), "Only one of these two states a time zone.", "State it in both, or in neither.")
        elif ends <= starts:
            yield Conflict(("before",), "This is not later than 'from', so it is never in force.", "Check both dates.")


class Rule(Comparisons):
    id: Name = Field(description="a short name for the rule, such as static-minimum")
    source: Prose | None = Field(None, description="where the rule comes from; printed in the report")
    quantity: Name = Field(description="what the rule is about, such as net_ukc")
    when: Annotated[dict[str, Condition], BeforeValidator(_conditions)] = Field(
        {}, description="conditions on any quantities, all of which must hold for the rule to apply"
    )
    advisory: YesNo = Field(False, description="true for a recommendation, which is reported but never refuses")
    otherwise: Annotated[str, one_of((REFUSE, REFER))] = Field(
        REFUSE, description="refer, if a ship that fails it goes to the harbour master; refuse if left out"
    )
    in_force: InForce | None = Field(None, description="the rule's dates of effect")
    temporary: YesNo = Field(False, description="true if no other rule need take its place when it lapses")
    as_meant: Annotated[list[Annotated[str, one_of(MAY_BE_MEANT)]], OneOrMany] = Field(
        [], description=f"what 'ukc policy check' need not point out in it: {', '.join(MAY_BE_MEANT)}"
    )

    def check_one_outcome(self) -> Conflicts:
        if self.advisory and self.otherwise == REFER:
            yield Conflict(("otherwise",), "An advisory rule never refers a ship.", "Remove this, or 'advisory'.")

    def check_one_comparison(self) -> Conflicts:
        if not self.comparisons:
            yield Conflict((), "This rule has no bound.", f"Add one of {', '.join(COMPARISONS)}.")
        elif len(self.comparisons) > 1:
            yield Conflict((self.comparisons[1][0],), "A rule has one bound.", "Make this a second rule.")


FormulaChoices = Annotated[list[FormulaChoice], OneOrMany, Field(min_length=1, max_length=200)]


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
    lock_squat: Bounds | None = Field(
        None, description="her squat in a lock: a length, a sum or a table's name; of a list, the greatest"
    )
    require: Annotated[list[AllowanceName], OneOrMany] = Field(
        [], description="allowances that must be assessed, or the transit is referred"
    )


class Policy(Model):
    name: Name = Field(description="the policy's name")
    version: Name | None = Field(None, description="its version; printed in the report")
    description: Prose | None = Field(None, description="what it is for")
    timezone: ZoneName | None = Field(
        None, description="whose clock its dates and hours follow; if left out, the port's, or else the departure's"
    )
    in_force: InForce | None = Field(None, description="the whole policy's dates of effect")
    temporary: YesNo = Field(False, description="true if nothing need take its place when it lapses")
    daylight: Annotated[str, one_of(tuple(ALTITUDES))] = Field(
        SUNRISE_TO_SUNSET, description="what it means by daylight: civil twilight, or else sunrise to sunset"
    )
    fresh_reading: Annotated[float, measure(DURATION, 5 * 60, 12 * 3600)] | None = Field(
        None, description="refer a transit unless each tide that it uses has a good gauge reading no older than this"
    )
    zones: Names = Field([], description="its zones, to show that two which look alike are both meant")
    legs: Names = Field([], description="the same for the legs that it names")
    routes: Names = Field([], description="the same for the routes that it names")
    facts: Annotated[dict[OwnName, Fact], BeforeValidator(with_plain_keys), Field(max_length=MOST_FACTS)] = Field(
        {}, description="what it asks about a ship or her voyage, by name, for its rules to use"
    )
    tables: Annotated[dict[OwnName, Table], BeforeValidator(with_plain_keys), Field(max_length=MOST_TABLES)] = Field(
        {}, description="tables in which its rules look up a bound, by name"
    )
    rules: list[Rule] = Field(max_length=MOST_RULES, description="the list of rules")
    allowances: Allowances = Field(
        default_factory=Allowances.model_construct, description="fixed allowances and the wave factor"
    )
    formulas: FormulaChoices | None = Field(None, description="the squat formulas to use; the default set if left out")
    fallback: FormulaChoices | None = Field(None, description="the formulas to use where none of those is eligible")

    @property
    def formula_choices(self) -> list[FormulaChoice]:
        """Its own formulas, and then its fallback."""
        return [*(self.formulas or ()), *(self.fallback or ())]

    @property
    def is_a_notice(self) -> bool:
        """It selects no formula. A policy that was read from a file always has its formulas spelled out."""
        return self.temporary and self.formulas is None

    @property
    def title(self) -> str:
        return f"{self.name}, version {self.version}" if self.version else self.name

    @property
    def dates_of_effect(self) -> list[date]:
        periods = [each for each in (self.in_force, *(rule.in_force for rule in self.rules)) if each]
        return sorted({day for each in periods for day in (each.from_, each.before) if day}, key=str)

    def check_rule_ids(self) -> Conflicts:
        seen = set()
        for index, rule in enumerate(self.rules):
            if rule.id in seen:
                yield Conflict(("rules", index, "id"), f"Another rule has the id '{rule.id}'.", "Give each its own.")
            seen.add(rule.id)
