"""A limit on one side only of a quantity that has a sign, which leaves the other side without any."""

from collections.abc import Iterator, Sequence

from ukc.engine.comparisons import Test
from ukc.engine.plain_words import demand
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule
from ukc.engine.vetting.scopes import SIGNED
from ukc.model.policy import ONE_SIDED
from ukc.quantities import vocabulary as q

# What is negative, what is positive, and the quantity that is the same without a sign.
_SIDES = {
    q.CURRENT: ("a current from ahead", "a current from astern", q.CURRENT_SPEED),
    q.TIME_FROM_HIGH_WATER: ("any time before high water", "any time after it", q.TIME_EITHER_SIDE_OF_HIGH_WATER),
    q.TIME_FROM_LOW_WATER: ("any time before low water", "any time after it", q.TIME_EITHER_SIDE_OF_LOW_WATER),
    q.TRIM: ("a trim by the head", "a trim by the stern", None),
}


def one_sided(rules: Sequence[ScopedRule], stack: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    """`stack` has every rule that applies with these, any of which may limit the other side."""
    for rule in rules:
        for test in rule.ready.tests:
            is_a_limit = test.quantity in SIGNED and not test.is_match and not rule.means(ONE_SIDED)
            # A limit of nil is about the sign itself, as in "never by the head".
            is_nil = all(bound.is_fixed and bound.constant == 0 for bound in test.bounds)
            if is_a_limit and not is_nil and not _has_another_side(test, rule, stack):
                yield _finding(test, rule)


def _has_another_side(test: Test, rule: ScopedRule, stack: Sequence[ScopedRule]) -> bool:
    def is_opposite(other: Test) -> bool:
        return other.quantity is test.quantity and not other.is_match and other.is_minimum != test.is_minimum

    unsigned = _SIDES[test.quantity][2]
    if any(each.quantity in (test.quantity, unsigned) for each in rule.ready.tests if each is not test):
        return True
    if test.quantity in (q.TIME_FROM_HIGH_WATER, q.TIME_FROM_LOW_WATER) and q.TIDE_STATE.name in rule.scope.extents:
        return True
    here = rule.scope.without(test.quantity.name)
    others = [each for each in stack if each.ready.rule.advisory <= rule.ready.rule.advisory]
    if test is not rule.ready.test:
        return any(
            is_opposite(e) and other.scope.meets(here)
            for other in others
            if other.family == rule.family
            for e in other.ready.conditions
        )
    limits = [each for each in others if here <= each.scope]
    return any(is_opposite(each.ready.test) or _bounds_both_sides(each.ready.test, unsigned) for each in limits)


def _bounds_both_sides(test: Test, unsigned: object) -> bool:
    return test.quantity is unsigned and not (test.is_match or test.is_minimum)


def _finding(test: Test, rule: ScopedRule) -> PolicyFinding:
    negative, positive, unsigned = _SIDES[test.quantity]
    name, amount = test.quantity.name, test.bounds[0].text.lstrip("+-−– ")
    is_negative = test.bounds[0].is_fixed and test.bounds[0].constant < 0
    is_a_most = test.is_minimum == is_negative
    other_side = positive.replace(" it", negative.partition(" before")[2]) if is_negative else negative
    if test is rule.ready.test:
        outcome = "passes" if is_a_most else "fails"
    else:
        outcome = "brings the rule in" if is_a_most else "never brings the rule in"
    cause = (
        f"In rule {rule.id}, '{name}' {demand(test)} is a limit on one side only. "
        f"It has a sign, so {other_side} {outcome}, however great."
    )
    wording = "at_most" if is_a_most else "at_least"
    if unsigned:
        fix = f"For either side, write '{unsigned.name}' with '{wording}: {amount}'."
    else:
        fix = f"Add a second rule for the other side, such as '{'at_most' if test.is_minimum else 'at_least'}: 0 m'."
    return rule.finding(cause, fix, ONE_SIDED)
