"""A rule that has ended with none in its place."""

import math
from collections.abc import Iterator, Sequence

from ukc.engine.plain_words import date_of_effect, is_a_closure, when_it_began
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule


def lapsed(
    rules: Sequence[ScopedRule], stack: Sequence[ScopedRule], now: float, *, or_will: bool
) -> Iterator[PolicyFinding]:
    """With `or_will`, also a time to come, or one that is past, between a rule and its successor."""
    for rule in rules:
        ready, dates = rule.ready, rule.ready.rule.in_force
        is_a_notice = (
            ready.rule.temporary or ready.policy.temporary or (dates and dates.from_ and is_a_closure(ready.test))
        )
        if is_a_notice or not (dates and dates.before):
            continue
        successor = min((e for e in stack if _follows(e, rule)), key=lambda each: each.ready.starts, default=None)
        resumes = successor.ready.starts if successor else math.inf
        is_to_come = or_will and successor is not None and now < ready.ends < resumes
        if not (ready.ends <= now < resumes or is_to_come):
            continue
        ending = f"is in force only before {date_of_effect(dates.before)}"
        if not is_to_come:
            ending = f"lapsed {when_it_began(dates.before)}"
        cause = f"Rule {rule.id} {ending}, and "
        fix = "Add the rule that follows it, with 'in_force: {from: ...}'. If none need, mark it 'temporary: true'."
        if successor and (next_dates := successor.ready.rule.in_force) and next_dates.from_:
            cause += f"rule {successor.id} does not take its place until {date_of_effect(next_dates.from_)}."
            fix = "Give both the same date: 'before' is the first day without the old rule."
        else:
            cause += "no rule has taken its place."
        yield rule.finding(cause, fix)


def _follows(later: ScopedRule, earlier: ScopedRule) -> bool:
    """A rule that was there all along, such as a general minimum, takes no other's place."""
    new, old = later.ready, earlier.ready
    is_alike = later.family == earlier.family and new.rule.advisory <= old.rule.advisory
    return (
        is_alike
        and new.starts > old.starts
        and new.ends > old.ends
        and later.scope.at_any_time().meets(earlier.scope.at_any_time())
    )
