"""A rule that has ended with none in its place, or with one for only some of its ships and places."""

from collections.abc import Iterator, Sequence

from ukc.engine.passage import DAY
from ukc.engine.plain_words import date_of_effect, is_a_closure, listed, when_it_began
from ukc.engine.rules import ReadyRule
from ukc.engine.vetting.cover import beyond_in_words, left_out
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule
from ukc.engine.vetting.scopes import Scope

_LONGEST_NOTICE = 31 * DAY
_IF_NONE_NEED = "If none need follow it, mark it 'temporary: true'."


def lapsed(
    rules: Sequence[ScopedRule], stack: Sequence[ScopedRule], now: float, *, or_will: bool
) -> Iterator[PolicyFinding]:
    """With `or_will`, also one whose successor is written already, but will come too late or cover too little."""
    for rule in rules:
        dates, ends = rule.ready.rule.in_force, rule.ready.ends
        if not (dates and dates.before) or _is_a_notice(rule.ready):
            continue
        followers = sorted((each for each in stack if _follows(each, rule)), key=lambda each: each.ready.starts)
        if now < ends and not (or_will and followers):
            continue
        begun = [each for each in followers if each.ready.starts <= max(now, ends)]
        if left := left_out(rule.scope, [each.scope for each in begun]):
            ending = (
                f"lapsed {when_it_began(dates.before)}"
                if ends <= now
                else f"is in force only before {date_of_effect(dates.before)}"
            )
            cause, fix = _shortfall(rule, left[0], begun, followers)
            yield rule.finding(f"Rule {rule.id} {ending}, and {cause}.", f"{fix} {_IF_NONE_NEED}")


def _is_a_notice(ready: ReadyRule) -> bool:
    dates = ready.rule.in_force
    is_plainly_one = is_a_closure(ready.test) or ready.ends - ready.starts <= _LONGEST_NOTICE
    return ready.rule.temporary or ready.policy.temporary or bool(dates and dates.from_ and is_plainly_one)


def _shortfall(
    rule: ScopedRule, left: Scope, begun: Sequence[ScopedRule], followers: Sequence[ScopedRule]
) -> tuple[str, str]:
    """What is lacking, as a clause, and its fix."""
    for later in (each for each in followers if each not in begun):
        if (dates := later.ready.rule.in_force) and dates.from_:
            cause = f"rule {later.id} does not take its place until {date_of_effect(dates.from_)}"
            return cause, "Give both the same date: 'before' is the first day without the old rule."
    if not begun:
        return "no rule has taken its place", "Add the rule that follows it, with 'in_force: {from: ...}'."
    lacking = beyond_in_words(left, rule.scope)
    cause = f"{listed(f'rule {each.id}' for each in begun)} left out some of what it covered: {lacking}"
    return cause, "Add a rule for the rest, from the same date."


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
