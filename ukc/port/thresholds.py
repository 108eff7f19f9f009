"""Finds the thresholds of a policy that its test cases do not touch. A slip in such a figure would go unnoticed."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TypeAlias

from ukc.engine.almanac import OnTheClock
from ukc.engine.bounds import Bound
from ukc.engine.comparisons import Test
from ukc.engine.passage import DAY, MINUTE
from ukc.engine.plain_words import condition_in_words, date_of_effect, demand, name_of
from ukc.engine.trials import Trial
from ukc.engine.vetting.findings import PolicyFinding
from ukc.engine.vetting.pointless import stricter_by
from ukc.engine.vetting.scopes import Scope
from ukc.quantities import vocabulary as q
from ukc.quantities.periods import HOURS, WEEK, YEAR
from ukc.quantities.quantity import Values
from ukc.quantities.units import TOLERANCE, factor

_NEAR = 0.1
"""A case touches a threshold if it is within this share of it."""
_NEAR_ENOUGH = {"m": 0.1, "m/s": factor("knot", "m/s") / 2, "s": 10 * MINUTE, "rad": math.radians(0.5)}
"""Or within this much, for a threshold at or near nil."""
_NEAR_IN_A_CYCLE = {HOURS: 30, WEEK: 1, YEAR: 3}
_Tried: TypeAlias = list[tuple[Test, Values]]
"""One test in several cases. Each has its own copy of it, since cases may be in different time zones."""


def untouched(trials: Sequence[Trial]) -> Iterator[PolicyFinding]:
    """`trials` are of one rule, in each of the cases."""
    ready = trials[0].ready
    missed = [*_of_its_bound(trials), *_of_its_dates(trials)]
    for place, test in enumerate(ready.conditions):
        # Where another condition fails, this one decides nothing.
        decisive = [(each.ready.conditions[place], each.values) for each in trials if _nothing_else_fails(each, place)]
        if test.periods:
            missed += _of_periods(test, decisive)
        elif test.quantity.kind == "number" and not _has_both_sides(decisive):
            missed.append(f"where {condition_in_words(test)}")
    if missed:
        these = "these thresholds" if missed[1:] else "this threshold"
        yield PolicyFinding(
            ready.rule.id,
            f"In rule {ready.rule.id}, the test cases do not touch both sides of {these}: {'; '.join(missed)}.",
            "Add a case just inside each and a case just outside, in which the rule's other conditions hold.",
        )


def _nothing_else_fails(trial: Trial, place: int) -> bool:
    others = trial.ready.conditions[:place] + trial.ready.conditions[place + 1 :]
    return not replace(trial.ready, conditions=others).applies(trial.values).no


def _of_its_bound(trials: Sequence[Trial]) -> Iterator[str]:
    test, scope = trials[0].ready.test, Scope.of(trials[0].ready)
    applying = [(each.ready.test, each.values) for each in trials if each.applies.yes]
    if test.periods:
        yield from _of_periods(test, applying)
    elif test.is_match and not _has_both_sides(applying):
        yield f"the {name_of(test.quantity)} is {demand(test)}"
    for place, bound in enumerate(() if test.is_match else test.bounds):
        alone = [(replace(each, bounds=(each.bounds[place],)), values) for each, values in applying]
        # A case that fails only another bound of the list shows nothing of this one.
        telling = [
            (one, values)
            for (one, values), (whole, _) in zip(alone, applying, strict=True)
            if whole.truth(values).yes or one.truth(values).no
        ]
        if _can_govern(bound, test, scope) and not _has_both_sides(telling):
            yield f"the {name_of(test.quantity)} is {demand(replace(test, bounds=(bound,)))}"


def _can_govern(bound: Bound, test: Test, scope: Scope) -> bool:
    others = (each for each in test.bounds if each is not bound)
    return all(stricter_by(other, bound, test.is_minimum, scope) < TOLERANCE for other in others)


def _has_both_sides(tried: _Tried) -> bool:
    near = [test.truth(values) for test, values in tried if test.is_match or _is_near(test, values)]
    return any(each.yes for each in near) and any(each.no for each in near)


def _is_near(test: Test, values: Values) -> bool:
    required = abs(float(test.required(values)))
    is_a_count = not test.quantity.unit and required.is_integer()
    least = 1.0 if is_a_count else _NEAR_ENOUGH.get(test.quantity.unit, 0.0)
    return bool(abs(test.margin(values)) <= max(_NEAR * required, least) + TOLERANCE)


def _of_periods(test: Test, tried: _Tried) -> Iterator[str]:
    assert isinstance(test.quantity, OnTheClock)
    cycle = test.quantity.cycle
    places, reach = [float(values[each.quantity]) for each, values in tried], _NEAR_IN_A_CYCLE[cycle]
    for period in cycle.periods_of(test.places):
        for end, edge in (("start", period.first), ("end", period.last + 1)):
            after = [(each - edge) % cycle.size for each in places]
            if not (any(each < reach for each in after) and any(each >= cycle.size - reach for each in after)):
                yield f"the {end} of {cycle.in_words(period)}"


def _of_its_dates(trials: Sequence[Trial]) -> Iterator[str]:
    if (dates := trials[0].ready.rule.in_force) is None:
        return
    decisive = [e for e in trials if not replace(e.ready, starts=-math.inf, ends=math.inf).applies(e.values).no]
    from_its_start = [each.values[q.TIME] - each.ready.starts for each in decisive]
    from_its_end = [each.values[q.TIME] - each.ready.ends for each in decisive]
    for when, seconds in ((dates.from_, from_its_start), (dates.before, from_its_end)):
        if when and not (any(-DAY <= each < 0 for each in seconds) and any(0 <= each < DAY for each in seconds)):
            yield f"its date of effect, {date_of_effect(when)}"
