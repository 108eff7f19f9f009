"""Tries a policy's rules at a set of moments, and says what stands against her."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial, reduce

import numpy as np

from ukc.engine.plain_words import demand, listed, name_of
from ukc.engine.results import REFERRED, REFUSED, Verdict
from ukc.engine.rules import ReadyRule, Truth
from ukc.engine.situation import LEAST_SQUAT
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import compared, figure
from ukc.quantities.quantity import Quantity, Value, Values, anywhere, value_at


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
    yield Finding(REFERRED, "no-clearance-rule", uncovered, always("no rule sets a least clearance for this leg"))


def always(reason: str) -> Callable[[int], str]:
    """A reason that is the same at every moment."""
    return lambda _: reason
