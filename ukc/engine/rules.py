"""A policy's rules, ready to be tried at many points at once. What is not known neither holds nor fails."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime, time, tzinfo
from functools import cached_property, lru_cache, partial, reduce
from typing import NamedTuple, TypeAlias

import numpy as np

from ukc.engine.bounds import Bound, find_quantity, read_bound
from ukc.errors import BadValueError, Conflict, KeyPath
from ukc.model.base import Conflicts
from ukc.model.fields import plain_label, read_choice
from ukc.model.policy import Comparison, Comparisons, InForce, Policy, Rule
from ukc.model.validation import as_far_as_read
from ukc.plugins.catalogue import Catalogue
from ukc.quantities import vocabulary as q
from ukc.quantities.measures import read_yes_no
from ukc.quantities.quantity import Quantity, Value, Values
from ukc.quantities.times import read_zone
from ukc.quantities.units import TOLERANCE


class Truth(NamedTuple):
    """Where something is known to be so, and where it is known not to be."""

    yes: Value
    no: Value


@dataclass(frozen=True, eq=False)
class Test:
    """One comparison of one quantity."""

    quantity: Quantity
    comparison: Comparison
    bounds: tuple[Bound, ...] = ()
    labels: tuple[str, ...] = ()

    @property
    def is_minimum(self) -> bool:
        return self.comparison in ("at_least", "above")

    @property
    def is_match(self) -> bool:
        return self.comparison in ("is", "is_not")

    @cached_property
    def reads(self) -> tuple[Quantity, ...]:
        return tuple(dict.fromkeys([self.quantity, *(each for bound in self.bounds for _, each in bound.shares)]))

    def required(self, values: Values, *, as_far_as_known: bool = False) -> Value:
        strictest = (np.maximum, np.fmax) if self.is_minimum else (np.minimum, np.fmin)
        return reduce(strictest[as_far_as_known], [bound.value(values) for bound in self.bounds])

    def margin(self, values: Values, *, as_far_as_known: bool = False) -> Value:
        actual, required = values[self.quantity], self.required(values, as_far_as_known=as_far_as_known)
        return actual - required if self.is_minimum else required - actual

    def truth(self, values: Values) -> Truth:
        if self.is_match:
            found = self._match(values)
            return found if self.comparison == "is" else Truth(found.no, found.yes)
        edge = -TOLERANCE if self.comparison in ("at_least", "at_most") else TOLERANCE
        margin = self.margin(values)
        # One bound of a list that is known to fail is enough, whatever the others would be.
        known_margin = self.margin(values, as_far_as_known=True) if len(self.bounds) > 1 else margin
        return Truth(margin >= edge, known_margin < edge)

    def _match(self, values: Values) -> Truth:
        actual = values[self.quantity]
        if self.labels:
            matches: Value
            if isinstance(actual, str):
                matches = np.bool_(plain_label(actual) in map(plain_label, self.labels))
            else:
                matches = np.isin(actual, self.labels)
            return Truth(matches, ~matches & (actual != ""))
        gaps = [np.abs(actual - bound.value(values)) for bound in self.bounds]
        return Truth(reduce(np.fmin, gaps) <= TOLERANCE, reduce(np.minimum, gaps) > TOLERANCE)


@dataclass(frozen=True, eq=False)
class ReadyRule:
    rule: Rule
    policy: Policy
    test: Test
    conditions: tuple[Test, ...]
    starts: float
    ends: float

    @cached_property
    def reads(self) -> tuple[Quantity, ...]:
        return tuple(dict.fromkeys(each for test in (*self.conditions, self.test) for each in test.reads))

    @cached_property
    def depends_on_squat(self) -> bool:
        return any(q.SQUAT in each.rests_on for each in self.reads)

    @property
    def is_clearance_minimum(self) -> bool:
        return self.test.quantity in q.CLEARANCES and self.test.is_minimum

    @property
    def is_overhead_minimum(self) -> bool:
        if self.test.quantity is q.OVERHEAD_CLEARANCE:
            return self.test.is_minimum
        return self.test.quantity is q.AIR_DRAUGHT and q.OVERHEAD_HEIGHT in self.test.reads and not self.test.is_minimum

    @cached_property
    def reads_either_way(self) -> frozenset[Quantity]:
        """All that it rests on, but for a clearance of which it only asks a minimum."""
        is_plain = self.is_clearance_minimum or (self.test.quantity is q.OVERHEAD_CLEARANCE and self.test.is_minimum)
        in_bounds = [each for bound in self.test.bounds for _, each in bound.shares]
        in_conditions = [each for test in self.conditions for each in test.reads]
        read = [*in_bounds, *in_conditions] if is_plain else self.reads
        return frozenset().union(*(each.rests_on for each in read))

    def covers_swell(self, values: Values) -> Value:
        """Where it deals with the swell. One for a swell above some height also settles a lower one."""
        others = [each for each in self.conditions if not (each.quantity is q.SWELL_HEIGHT and each.is_minimum)]
        return self._applies_given(others, values).yes

    def applies(self, values: Values) -> Truth:
        return self._applies_given(self.conditions, values)

    def _applies_given(self, conditions: Sequence[Test], values: Values) -> Truth:
        yes, no = np.True_, np.False_
        if math.isfinite(self.starts) or math.isfinite(self.ends):
            now = values[q.TIME]
            yes, no = (now >= self.starts) & (now < self.ends), (now < self.starts) | (now >= self.ends)
        for condition in conditions:
            truth = condition.truth(values)
            yes, no = yes & truth.yes, no | truth.no
        return Truth(yes, no)


Midnights: TypeAlias = Mapping[tuple[str, date], datetime]
"""When a day began in a named zone, as a record says. Those that are given need no zone rules."""


def ready_rules(
    policy: Policy, zone: tzinfo, catalogue: Catalogue, midnights: Midnights | None = None
) -> Iterator[ReadyRule | tuple[Rule, str]]:
    """Each rule made ready, or with the reason why it cannot be, such as a plugin's quantity that is gone."""
    for rule in policy.rules:
        starts, ends = period_in_force([policy.in_force, rule.in_force], policy, zone, midnights)
        try:
            (test,) = _tests(rule.quantity, rule, catalogue)
            conditions = [each for name, condition in rule.when.items() for each in _tests(name, condition, catalogue)]
        except BadValueError as error:
            yield rule, error.cause
        else:
            yield ReadyRule(rule, policy, test, tuple(conditions), starts, ends)


def period_in_force(
    dates: Sequence[InForce | None], policy: Policy, zone: tzinfo, midnights: Midnights | None
) -> tuple[float, float]:
    """From when, and until when, all of these are in force."""

    def start_of(day: date) -> float:
        recorded = midnights.get((policy.timezone or str(zone), day)) if midnights else None
        return (recorded or midnight(day, policy, zone)).timestamp()

    return (
        max((start_of(each.from_) for each in dates if each and each.from_), default=-math.inf),
        min((start_of(each.before) for each in dates if each and each.before), default=math.inf),
    )


def midnight(day: date, policy: Policy, zone: tzinfo) -> datetime:
    """When a date of effect begins: in the policy's own zone, or else in the transit's."""
    return datetime.combine(day, time(), read_zone(policy.timezone) if policy.timezone else zone)


def _tests(name: str, compared: Comparisons, catalogue: Catalogue) -> list[Test]:
    return [read_test(name, comparison, tuple(texts), catalogue) for comparison, texts in compared.comparisons]


@lru_cache(maxsize=4096)
def read_test(name: str, comparison: Comparison, texts: tuple[str, ...], catalogue: Catalogue) -> Test:
    vocabulary = catalogue.vocabulary
    quantity = find_quantity(name, vocabulary)
    if quantity.kind == "number":
        return Test(quantity, comparison, tuple(read_bound(text, quantity, vocabulary) for text in texts))
    if comparison not in ("is", "is_not"):
        raise BadValueError(f"{quantity.name} is not a number, so it has no '{comparison}'.", "Use 'is' or 'is_not'.")
    if quantity.kind == "yes/no":
        return Test(quantity, comparison, tuple(Bound(text, float(read_yes_no(text)), ()) for text in texts))
    labels = tuple(read_choice(text, quantity.choices) for text in texts) if quantity.choices else texts
    return Test(quantity, comparison, labels=labels)


def unreadable_rules(policy: Policy, catalogue: Catalogue) -> Conflicts:
    """Every quantity or bound of a policy that cannot be read, with its place."""

    def faults(name: str, at: KeyPath, compared: Comparisons, owner: KeyPath) -> Conflicts:
        try:
            find_quantity(name, catalogue.vocabulary)
        except BadValueError as error:
            yield Conflict(at, error.cause, error.fix)
            return
        for comparison, texts in compared.comparisons:
            for index, text in enumerate(texts):
                try:
                    read_test(name, comparison, (text,), catalogue)
                except BadValueError as error:
                    yield Conflict((*owner, comparison, *[index][: len(texts) - 1]), error.cause, error.fix)

    def of_rule(rule: Rule, path: KeyPath) -> Conflicts:
        yield from as_far_as_read(lambda: faults(rule.quantity, (*path, "quantity"), rule, path))
        for name, condition in rule.when.items():
            yield from faults(name, (*path, "when", name), condition, (*path, "when", name))

    for index, rule in enumerate(getattr(policy, "rules", ())):
        yield from as_far_as_read(partial(of_rule, rule, ("rules", index)))
