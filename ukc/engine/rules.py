"""A policy's rules, ready to be tried at many points at once."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ukc.engine.almanac import Daylight
from ukc.engine.comparisons import Test, Truth, read_test
from ukc.engine.place import Place
from ukc.engine.terms import Terms
from ukc.errors import BadValueError
from ukc.model.policy import REFER, Comparisons, Policy, Rule
from ukc.plugins.catalogue import Catalogue
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity, Value, Values


@dataclass(frozen=True, eq=False)
class ReadyRule:
    rule: Rule
    policy: Policy
    test: Test
    conditions: tuple[Test, ...]
    starts: float
    ends: float

    @property
    def tests(self) -> tuple[Test, ...]:
        return (*self.conditions, self.test)

    @property
    def refers(self) -> bool:
        return self.rule.otherwise == REFER

    @cached_property
    def reads(self) -> tuple[Quantity, ...]:
        return tuple(dict.fromkeys(each for test in self.tests for each in test.reads))

    @cached_property
    def only_in_darkness(self) -> Daylight | None:
        """Its daylight, if it can fail only when it is dark."""
        for test in self.tests:
            if isinstance(test.quantity, Daylight) and test.is_met_by(True) == (test is self.test):
                return test.quantity
        return None

    @property
    def is_on_swell(self) -> bool:
        """It limits the swell, or asks more water for it. One that asks for a tug in a swell keeps no keel clear."""
        is_a_maximum = not (self.test.is_minimum or self.test.is_match)
        limits_her_draught = is_a_maximum and q.AFT_DRAUGHT in self.test.quantity.rests_on
        limits_the_swell = self.test.quantity is q.SWELL_HEIGHT and not self.test.is_minimum
        asks_for_water = (
            self.test.is_minimum and q.WATER_LEVEL in self.test.quantity.rests_on and not self.is_overhead_minimum
        )
        return q.SWELL_HEIGHT in self.reads and (limits_the_swell or limits_her_draught or asks_for_water)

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

    def applies_but_for_her_type(self, values: Values) -> Value:
        """Where all that is in doubt is which of the narrower types she is."""
        others = [each for each in self.conditions if not each.is_unsure_of_her_type(values)]
        return self._applies_given(others, values).yes if len(others) < len(self.conditions) else np.False_

    def _applies_given(self, conditions: Sequence[Test], values: Values) -> Truth:
        yes, no = np.True_, np.False_
        if math.isfinite(self.starts) or math.isfinite(self.ends):
            now = values[q.TIME]
            yes, no = (now >= self.starts) & (now < self.ends), (now < self.starts) | (now >= self.ends)
        for condition in conditions:
            truth = condition.truth(values)
            yes, no = yes & truth.yes, no | truth.no
        return Truth(yes, no)


def ready_rules(policy: Policy, place: Place, catalogue: Catalogue) -> Iterator[ReadyRule | tuple[Rule, str]]:
    """Each rule made ready, or with the reason why it cannot be, such as a plugin's quantity that is gone."""
    terms = Terms.of(policy, place, catalogue)
    for rule in policy.rules:
        starts, ends = place.period_in_force([policy.in_force, rule.in_force], policy)
        try:
            (test,) = read_tests(rule.quantity, rule, terms)
            conditions = [each for name, condition in rule.when.items() for each in read_tests(name, condition, terms)]
        except BadValueError as error:
            yield rule, error.cause
        else:
            yield ReadyRule(rule, policy, test, tuple(conditions), starts, ends)


def read_tests(name: str, compared: Comparisons, terms: Terms) -> list[Test]:
    is_a_condition = not isinstance(compared, Rule)
    return [read_test(name, each, tuple(texts), terms, is_a_condition) for each, texts in compared.comparisons]
