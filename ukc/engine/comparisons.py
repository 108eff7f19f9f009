"""One comparison of one quantity, tried at many points at once. What is not known neither holds nor fails."""

from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from typing import NamedTuple

import numpy as np

from ukc.engine.almanac import OnTheClock
from ukc.engine.amounts import find_quantity, read_value
from ukc.engine.bounds import Bound, read_bound
from ukc.engine.lookups import Lookup, NamedTable, ShareFromATable
from ukc.engine.terms import Terms
from ukc.errors import BadValueError
from ukc.model.fields import plain_label, read_choice
from ukc.model.policy import Comparison
from ukc.quantities import vocabulary as q
from ukc.quantities.periods import Period
from ukc.quantities.quantity import Quantity, Value, Values
from ukc.quantities.ship_types import is_one_of
from ukc.quantities.units import TOLERANCE

MINIMUMS, MATCHES = ("at_least", "above"), ("is", "is_not")


class Truth(NamedTuple):
    """Where something is known to be so, and where it is known not to be."""

    yes: Value
    no: Value


@dataclass(frozen=True, eq=False)
class Test:
    quantity: Quantity
    comparison: Comparison
    bounds: tuple[Bound, ...] = ()
    labels: tuple[str, ...] = ()
    """For periods, these are their words."""
    periods: tuple[Period, ...] = ()

    @property
    def is_minimum(self) -> bool:
        return self.comparison in MINIMUMS

    @property
    def is_match(self) -> bool:
        return self.comparison in MATCHES

    @cached_property
    def lookups(self) -> tuple[Lookup, ...]:
        return tuple(each for bound in self.bounds for each in bound.lookups)

    @cached_property
    def reads(self) -> tuple[Quantity, ...]:
        terms = (each for bound in self.bounds for _, each in bound.shares)
        in_bounds = (each for term in terms for each in (term.needs if isinstance(term, ShareFromATable) else [term]))
        return tuple(
            dict.fromkeys([self.quantity, *(need for each in self.lookups for need in each.needs), *in_bounds])
        )

    @cached_property
    def places(self) -> frozenset[int]:
        """The minutes of the day, or the days, that its periods take in."""
        assert isinstance(self.quantity, OnTheClock)
        return frozenset().union(*map(self.quantity.cycle.places_in, self.periods))

    def is_met_by(self, answer: bool) -> bool:
        """For a quantity that is yes or no."""
        return any(bool(bound.constant) == answer for bound in self.bounds) == (self.comparison == "is")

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

    def is_unsure_of_her_type(self, values: Values) -> bool:
        """It names a narrow type, and hers is given only as the broad one that includes it."""
        return self.quantity is q.SHIP_TYPE and is_one_of(values[q.SHIP_TYPE], self.labels) is None

    def _match(self, values: Values) -> Truth:
        actual = values[self.quantity]
        matches: Value
        if self.periods:
            matches = reduce(np.logical_or, [_is_within(actual, each) for each in self.periods])
            return Truth(matches, ~matches & (actual == actual))
        if self.quantity is q.SHIP_TYPE:
            found = is_one_of(actual, self.labels)
            return Truth(np.bool_(found is True), np.bool_(found is False and actual != ""))
        if self.labels:
            if isinstance(actual, str):
                matches = np.bool_(plain_label(actual) in map(plain_label, self.labels))
            else:
                matches = np.isin(actual, self.labels)
            return Truth(matches, ~matches & (actual != ""))
        gaps = [np.abs(actual - bound.value(values)) for bound in self.bounds]
        return Truth(reduce(np.fmin, gaps) <= TOLERANCE, reduce(np.minimum, gaps) > TOLERANCE)


def _is_within(place: Value, period: Period) -> Value:
    has_begun, has_not_ended = place >= period.first, place <= period.last
    return has_begun & has_not_ended if period.first <= period.last else has_begun | has_not_ended


@lru_cache(maxsize=4096)
def read_test(name: str, comparison: Comparison, texts: tuple[str, ...], terms: Terms, is_a_condition: bool) -> Test:
    vocabulary = terms.vocabulary
    quantity = find_subject(name, terms)
    if quantity.kind == "number":
        # Only a rule's own minimum or maximum has a stricter side, which a table needs.
        is_minimum = None if is_a_condition or comparison in MATCHES else comparison in MINIMUMS
        return Test(quantity, comparison, tuple(read_bound(text, quantity, vocabulary, is_minimum) for text in texts))
    if comparison not in MATCHES:
        fix = "Use 'is' or 'is_not'."
        if isinstance(quantity, OnTheClock):
            fix = f"Use 'is' or 'is_not', with a period such as '{quantity.cycle.example}'."
        raise BadValueError(f"{quantity.name} is not a number, so it has no '{comparison}'.", fix)
    if isinstance(quantity, OnTheClock):
        periods = tuple(period for text in texts for period in quantity.cycle.read_periods(text))
        return Test(quantity, comparison, labels=tuple(map(quantity.cycle.in_words, periods)), periods=periods)
    if quantity.kind == "yes/no":
        return Test(quantity, comparison, tuple(Bound(text, float(read_value(text, quantity)), ()) for text in texts))
    labels = tuple(read_choice(text, quantity.choices) for text in texts) if quantity.choices else texts
    return Test(quantity, comparison, labels=labels)


def find_subject(name: str, terms: Terms) -> Quantity:
    if isinstance(quantity := find_quantity(name, terms.vocabulary), NamedTable):
        raise BadValueError(f"{quantity.name} is a table.", f"Use it as a bound, as in 'at_most: {quantity.name}'.")
    return quantity
