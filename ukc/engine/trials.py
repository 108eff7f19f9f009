"""Tries a policy's rules at a set of moments, and says what stands against her."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from ukc.engine.almanac import Daylight, OnTheClock
from ukc.engine.comparisons import Truth
from ukc.engine.lookups import Lookup
from ukc.engine.plain_words import demand, is_a_closure, listed, name_of, period
from ukc.engine.results import DARKNESS, REFERRED, REFUSED, Verdict
from ukc.engine.rules import ReadyRule
from ukc.engine.situation import LEAST_SQUAT
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import compared, figure
from ukc.quantities.quantity import Quantity, Value, Values, anywhere, value_at
from ukc.quantities.ship_types import NARROWER

BY_A_RULE = "by-a-rule"
"""The cause of a referral that a rule asks for when she fails it."""
NO_BOUND = "no-bound"
"""The cause of a referral where she is outside a rule's table."""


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
    cause: str = ""
    """Which of the engine's cautions it comes from, where its rule does not tell."""
    because: str | None = None
    """What a window that it closes says."""


@dataclass(frozen=True)
class Trial:
    """One rule tried at every moment."""

    ready: ReadyRule
    applies: Truth
    holds: Truth
    values: Values
    """Those that it failed on: without squat, where squat is not known and it fails even so."""
    may_apply: Value = np.False_
    """Where it would apply if she is of a narrower type than was given."""

    @property
    def fails(self) -> Value:
        return self.applies.yes & self.holds.no

    @property
    def undecided(self) -> Value:
        """An unknown condition leaves a rule undecided even where its bound is met: the input is simply missing."""
        is_settled = (self.applies.yes & (self.holds.yes | self.holds.no)) | (self.may_apply & self.holds.yes)
        return ~self.applies.no & ~is_settled

    @property
    def is_outside_a_table(self) -> Value:
        """Where all that a table goes by is known, and yet it gives no bound."""
        found: Value = np.False_
        for table in self.ready.test.lookups:
            known = [self.values[e] != "" if e.kind == "label" else ~np.isnan(self.values[e]) for e in table.needs]
            found = found | reduce(np.logical_and, known, np.isnan(self.values[table]))
        return found

    @property
    def may_not_cover_her(self) -> Value:
        return self.applies.no | self.may_apply

    def shortfall(self, moment: int) -> str:
        ready, test = self.ready, self.ready.test
        asks = f"rule {ready.rule.id} {'advises' if ready.rule.advisory else 'requires'}"
        actual = value_at(self.values[test.quantity], moment)
        required = None if test.is_match else value_at(test.required(self.values, as_far_as_known=True), moment)
        if test.quantity is ready.only_in_darkness:
            darkness = ready.only_in_darkness.darkness_in_words(value_at(self.values[q.TIME], moment))
            said = f"{darkness}, and {asks} daylight"
        elif is_a_closure(test) and not ready.rule.advisory:
            dates = period(ready.rule.in_force or ready.policy.in_force)
            said = f"rule {ready.rule.id} closes {actual} to her{f' {dates}' if dates else ''}"
        elif required is None or not np.isfinite(required - actual):
            said = f"the {name_of(test.quantity)} is {shown(actual, test.quantity)}, and {asks} {demand(test)}"
        else:
            needed, had, _ = compared(required, actual, test.quantity.shown_in, test.is_minimum)
            said = f"the {name_of(test.quantity)} is {had}, and {asks} {test.comparison.replace('_', ' ')} {needed}"
        if ready.only_in_darkness not in (None, test.quantity):
            said += " in darkness"
        return f"{said}, so it is for the harbour master to decide" if ready.refers else said

    def lack(self, moment: int) -> str:
        rule = f"rule {self.ready.rule.id}"
        unknown = [each for each in self.ready.reads if not is_known(value_at(self.values[each], moment))]
        if missing := [each for each in unknown if not isinstance(each, Lookup)]:
            if any(isinstance(each, Daylight) and each.position is None for each in missing):
                return f"{rule} needs to know when it is day, and the port's 'position' is not given"
            return f"{rule} needs the {listed(map(name_of, missing))}, which is not known"
        for table in unknown:
            hers = [f"the {name_of(e)} is {shown(value_at(self.values[e], moment), e)}" for e in table.needs]
            return f"{listed(hers)}, for which the table {table.name} of {rule} has no bound"
        for test in (each for each in self.ready.tests if each.is_unsure_of_her_type(self.values)):
            kind = self.values[q.SHIP_TYPE]
            narrower = listed(NARROWER[kind], "or")
            return f"{rule} names {listed(test.labels)}, and her type is given only as {kind}; say if it is {narrower}"
        return f"{rule} needs the time, which is not known"


def is_known(value: float | str) -> bool:
    return value == value and value != ""


def shown(value: float | str, quantity: Quantity) -> str:
    if isinstance(value, str) or not is_known(value):
        return value if isinstance(value, str) and value else "not known"
    if quantity.kind == "yes/no":
        return "yes" if value else "no"
    if isinstance(quantity, OnTheClock):
        return quantity.cycle.name_of(int(value))
    return figure(value, quantity.shown_in) if np.isfinite(value) else "unlimited"


def without_unknown_squat(values: Values) -> Values:
    """The best that could be: what fails on these is known to fail."""
    squat = values[q.SQUAT]
    if not anywhere(squat != squat):
        return values
    return values.replacing({q.SQUAT: np.fmax(np.fmax(squat, values[LEAST_SQUAT]), 0)})


def try_rules(rules: Sequence[ReadyRule], values: Values) -> list[Trial]:
    at_best = without_unknown_squat(values)
    trials = []
    for ready in rules:
        applies = ready.applies(values)
        holds = ready.test.truth(values) if anywhere(~applies.no) else Truth(np.False_, np.False_)
        judged_on = values
        if at_best is not values and ready.is_clearance_minimum and anywhere(fails := ready.test.truth(at_best).no):
            holds, judged_on = Truth(holds.yes, holds.no | fails), at_best
        trials.append(Trial(ready, applies, holds, judged_on, ready.applies_but_for_her_type(values)))
    return trials


def rule_findings(trials: Sequence[Trial]) -> Iterator[Finding]:
    binding = [trial for trial in trials if not trial.ready.rule.advisory and anywhere(~trial.applies.no)]
    for trial in sorted(binding, key=lambda each: each.ready.refers):
        ready = trial.ready
        margin = None if ready.test.is_match else partial(ready.test.margin, trial.values, as_far_as_known=True)
        verdict, cause = (REFERRED, BY_A_RULE) if ready.refers else (REFUSED, "")
        yield Finding(
            verdict, ready.rule.id, trial.fails, trial.shortfall, margin, cause=cause, because=_because(ready)
        )
    for trial in binding:
        rule, because, undecided = trial.ready.rule.id, _because(trial.ready), trial.undecided
        if trial.ready.test.lookups:
            is_outside = undecided & trial.is_outside_a_table
            yield Finding(REFERRED, rule, is_outside, trial.lack, cause=NO_BOUND, because=because)
            undecided = undecided & ~is_outside
        yield Finding(REFERRED, rule, undecided, trial.lack, because=because)
    minimums = [each for each in binding if each.ready.is_clearance_minimum]
    uncovered = reduce(np.logical_and, [each.may_not_cover_her for each in minimums], np.True_)
    unsure = [each.lack for each in minimums if anywhere(each.may_apply)]
    explain = unsure[0] if unsure else always("no rule sets a least clearance for this leg")
    yield Finding(REFERRED, "no-clearance-rule", uncovered, explain)


def _because(ready: ReadyRule) -> str | None:
    return DARKNESS if ready.only_in_darkness and ready.only_in_darkness.position else None


def always(reason: str) -> Callable[[int], str]:
    """A reason that is the same at every moment."""
    return lambda _: reason
