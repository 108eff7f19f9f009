"""The one evaluator: everything that stands against a leg at a set of moments. No finding means approved."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from ukc.engine.conditions import Conditions
from ukc.engine.plain_words import demand, listed, name_of
from ukc.engine.results import AFLOAT, REFERRED, REFUSED, Verdict
from ukc.engine.rulebook import Rulebook
from ukc.engine.rules import ReadyRule, Truth
from ukc.engine.squat import Prediction
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import compared, figure
from ukc.quantities.quantity import Quantity, Value, Values, anywhere, value_at
from ukc.quantities.units import TOLERANCE


@dataclass(frozen=True)
class Finding:
    verdict: Verdict
    rule: str
    """The id of the rule, or the name of the engine's own check."""
    where: Value
    explain: Callable[[int], str]
    """The reason at one moment, as a clause."""
    margin: Callable[[], Value] | None = None
    """What is least at the worst moment."""
    is_contact: bool = False


@dataclass(frozen=True)
class Trial:
    """One rule tried at every moment."""

    ready: ReadyRule
    applies: Truth
    holds: Truth
    values: Values
    """Those that it failed on: without squat, where squat is not known and it fails even so."""

    @property
    def fails(self) -> Value:
        return self.applies.yes & self.holds.no

    @property
    def undecided(self) -> Value:
        """An unknown condition leaves a rule undecided even where its bound is met: the input is simply missing."""
        return ~self.applies.no & ~(self.applies.yes & (self.holds.yes | self.holds.no))

    def shortfall(self, moment: int) -> str:
        test, rule = self.ready.test, self.ready.rule
        actual = value_at(self.values[test.quantity], moment)
        asks = f"rule {rule.id} {'advises' if rule.advisory else 'requires'}"
        required = None if test.is_match else value_at(test.required(self.values, as_far_as_known=True), moment)
        if required is None or not np.isfinite(required - actual):
            return f"the {name_of(test.quantity)} is {shown(actual, test.quantity)}, and {asks} {demand(test)}"
        needed, had, _ = compared(required, actual, test.quantity.unit, test.is_minimum)
        return f"the {name_of(test.quantity)} is {had}, and {asks} {test.comparison.replace('_', ' ')} {needed}"

    def lack(self, moment: int) -> str:
        unknown = [each for each in self.ready.reads if not is_known(value_at(self.values[each], moment))]
        return f"rule {self.ready.rule.id} needs the {listed(map(name_of, unknown)) or 'time'}, which is not known"


def is_known(value: float | str) -> bool:
    return value == value and value != ""


def shown(value: float | str, quantity: Quantity) -> str:
    if isinstance(value, str) or not is_known(value):
        return value if isinstance(value, str) and value else "not known"
    if quantity.kind == "yes/no":
        return "yes" if value else "no"
    return figure(value, quantity.unit) if np.isfinite(value) else "unlimited"


def without_unknown_squat(values: Values) -> Values:
    """The best that could be: what fails on these is known to fail."""
    squat = values[q.SQUAT]
    return values.replacing({q.SQUAT: np.fmax(squat, 0)}) if anywhere(squat != squat) else values


def try_rules(rules: Sequence[ReadyRule], values: Values) -> list[Trial]:
    at_best = without_unknown_squat(values)
    trials = []
    for ready in rules:
        applies = ready.applies(values)
        holds = ready.test.truth(values) if anywhere(~applies.no) else Truth(np.False_, np.False_)
        judged_on = values
        if at_best is not values and ready.is_clearance_minimum and anywhere(fails := ready.test.truth(at_best).no):
            holds, judged_on = Truth(holds.yes, holds.no | fails), at_best
        trials.append(Trial(ready, applies, holds, judged_on))
    return trials


def rule_findings(trials: Sequence[Trial]) -> Iterator[Finding]:
    binding = [trial for trial in trials if not trial.ready.rule.advisory and anywhere(~trial.applies.no)]
    for trial in binding:
        test = trial.ready.test
        margin = None if test.is_match else partial(test.margin, trial.values, as_far_as_known=True)
        yield Finding(REFUSED, trial.ready.rule.id, trial.fails, trial.shortfall, margin)
    for trial in binding:
        yield Finding(REFERRED, trial.ready.rule.id, trial.undecided, trial.lack)
    uncovered = reduce(np.logical_and, [t.applies.no for t in binding if t.ready.is_clearance_minimum], np.True_)
    yield Finding(REFERRED, "no-clearance-rule", uncovered, lambda _: "no rule sets a least clearance for this leg")


class Judgement:
    def __init__(self, conditions: Conditions, rulebook: Rulebook) -> None:
        self.conditions = conditions
        self.rulebook = rulebook
        self.values = conditions.values
        self.trials = try_rules(rulebook.rules, self.values)
        found = (
            *self._contacts(),
            *self._missing_water(),
            *self._squat_doubts(),
            *self._allowance_doubts(),
            *rule_findings(self.trials),
            *self._severe_side_doubts(),
        )
        self.findings = sorted((each for each in found if anywhere(each.where)), key=lambda f: f.verdict != REFUSED)
        """Refusals first."""

    def _contacts(self) -> Iterator[Finding]:
        net = without_unknown_squat(self.values)[q.NET_UKC]
        yield Finding(
            REFUSED,
            AFLOAT,
            net <= TOLERANCE,
            lambda at: f"she would touch bottom, with a net clearance of {figure(value_at(net, at), 'm', 'down')}",
            lambda: net,
            is_contact=True,
        )
        if overhead := self.conditions.leg.overhead:
            room = self.values[q.OVERHEAD_CLEARANCE]
            yield Finding(
                REFUSED,
                "overhead",
                room <= TOLERANCE,
                lambda at: f"she would strike {overhead.name}: the room is {figure(value_at(room, at), 'm', 'down')}",
                lambda: room,
                is_contact=True,
            )
            if self.conditions.transit.ship.air_draught is None:
                lack = f"she must pass under {overhead.name}, and her air draught is not given"
                yield Finding(REFERRED, "overhead", np.True_, lambda _: lack)

    def _missing_water(self) -> Iterator[Finding]:
        if tide := self.conditions.tide:
            lack = f"the tide at {tide.name} is not known"
            yield Finding(REFERRED, "no-tide", np.isnan(self.conditions.level), lambda _: lack)
        if self.conditions.leg.current_series:
            unknown = np.isnan(self.values[q.CURRENT])
            yield Finding(REFERRED, "no-current", unknown, lambda _: "the current is not known")

    def _squat_doubt(self, name: str, in_field: Value, explain: Callable[[int], str]) -> Iterator[Finding]:
        if anywhere(in_field):
            where = self.conditions.at_moments(in_field) & self.conditions.squat_matters
            yield Finding(REFERRED, name, where, lambda at: explain(self.conditions.field_point(at)))

    def _squat_doubts(self) -> Iterator[Finding]:
        field, values = self.conditions.field, self.conditions.field_values

        def critical(point: int) -> str:
            limit = figure(value_at(values[q.CRITICAL_SPEED], point), "m/s", "down")
            return f"her speed reaches the channel's critical speed of {limit}, where no squat formula holds"

        def no_formula(point: int) -> str:
            nearest = min(field.predictions, key=lambda each: len(each.exclusions(point)), default=None)
            why = nearest and "; ".join(nearest.exclusions(point))
            return f"no squat formula is eligible{f' ({nearest.formula.id}: {why})' if nearest and why else ''}"

        yield from self._squat_doubt("critical-speed", ~(values[q.CRITICAL_SPEED_RATIO] < 1 - TOLERANCE), critical)
        for prediction, where in field.unusable:
            yield from self._squat_doubt("formula-fault", where, partial(_formula_fault, prediction))
        yield from self._squat_doubt("no-formula", np.isnan(field.governing), no_formula)
        # Stacking must not let one policy's formulas stand in where another's own are all excluded.
        for policy in self.rulebook.policies:
            if len(own := {choice.id for choice in policy.formulas or ()}) < len(field.predictions):
                eligible = [each.eligible for each in field.predictions if each.formula.id in own]
                lacking = ~reduce(np.logical_or, eligible, np.False_) & ~np.isnan(field.governing)
                reason = f"none of the squat formulas that {policy.name} selects is eligible"
                yield from self._squat_doubt("no-formula", lacking, partial(_always, reason))

    def _allowance_doubts(self) -> Iterator[Finding]:
        for each in self.conditions.allowances:
            if each.value is None and (each.needed or each.name in self.rulebook.required):
                name = each.name.replace("_", " ")
                state = "cannot be assessed" if each.needed else "is required by the policy"
                reason = f"the allowance for {name} {state}{':' if each.needed else ', but'} {each.method}"
                yield Finding(REFERRED, f"allowance-{name.replace(' ', '-')}", np.True_, partial(_always, reason))

    def _severe_side_doubts(self) -> Iterator[Finding]:
        """A formula that drops out because things got worse must not make them look better."""
        field = self.conditions.field
        if not anywhere(field.severest > field.governing):
            return
        worse = self.values.replacing({q.SQUAT: self.conditions.under_way(field.severest)})

        def explain(outcome: Callable[[int], str], moment: int) -> str:
            point = self.conditions.field_point(moment)
            largest = field.largest(point, severe_too=True)
            assert largest is not None
            squat = figure(value_at(largest.output.greatest, point), "m", "up")
            return (
                f"{largest.formula.id} is excluded only because conditions are more severe than it was tested in "
                f"({'; '.join(largest.exclusions(point))}), and with its squat of {squat} {outcome(moment)}"
            )

        touches = (worse[q.NET_UKC] <= TOLERANCE) & (self.values[q.NET_UKC] > TOLERANCE)
        touching = partial(explain, lambda _: "she would touch bottom")
        yield Finding(REFERRED, AFLOAT, touches, touching, lambda: worse[q.NET_UKC])
        for first in self.trials:
            if first.ready.depends_on_squat and not first.ready.rule.advisory:
                (again,) = try_rules([first.ready], worse)
                where = again.fails & ~first.fails & ~first.undecided
                margin = None if first.ready.test.is_match else partial(first.ready.test.margin, worse)
                yield Finding(REFERRED, first.ready.rule.id, where, partial(explain, again.shortfall), margin)


def _always(reason: str, _: int) -> str:
    return reason


def _formula_fault(prediction: Prediction, point: int) -> str:
    fault, exclusions = prediction.fault(point), "; ".join(prediction.exclusions(point))
    why = f"{fault} ({exclusions})" if fault and exclusions else fault or exclusions
    return f"the formula {prediction.formula.id} cannot be relied on: {why}"
