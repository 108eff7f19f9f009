"""A limit on one side only of a quantity that has a sign, which leaves the other side without any."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ukc.engine.comparisons import Test
from ukc.engine.plain_words import demand
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule
from ukc.engine.vetting.scopes import Choice, extent_of
from ukc.model.policy import ONE_SIDED
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity


class _Sides(NamedTuple):
    negative: str
    positive: str
    unsigned: Quantity | None = None
    tides: tuple[str, str] | None = None
    """The state of the tide on the negative side, and on the positive one."""


_SIDES = {
    q.CURRENT: _Sides("any current from ahead", "any current from astern", q.CURRENT_SPEED),
    q.TRIM: _Sides("any trim by the head", "any trim by the stern"),
    q.TIME_FROM_HIGH_WATER: _Sides(
        "any time before high water", "any time after high water", q.TIME_EITHER_SIDE_OF_HIGH_WATER, ("flood", "ebb")
    ),
    q.TIME_FROM_LOW_WATER: _Sides(
        "any time before low water", "any time after low water", q.TIME_EITHER_SIDE_OF_LOW_WATER, ("ebb", "flood")
    ),
}


def one_sided(rules: Sequence[ScopedRule], stack: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    """`stack` has every rule that applies with these, any of which may limit the other side."""
    for rule in (each for each in rules if not each.means(ONE_SIDED)):
        for test in (each for each in rule.ready.tests if each.quantity in _SIDES and not each.is_match):
            # A limit of nil is about the sign itself, as in "never by the head".
            is_nil = all(bound.is_fixed and bound.constant == 0 for bound in test.bounds)
            if not (is_nil or _says_which_side(test, rule, stack) or _has_another_side(test, rule, stack)):
                yield _finding(test, rule)


def _is_negative(test: Test) -> bool:
    return test.bounds[0].is_fixed and test.bounds[0].constant < 0


def _says_which_side(test: Test, rule: ScopedRule, stack: Sequence[ScopedRule]) -> bool:
    sides = _SIDES[test.quantity]
    if any(each.quantity in (test.quantity, sides.unsigned) for each in rule.ready.tests if each is not test):
        return True
    if sides.tides is None:
        return False
    its_tide = Choice(frozenset([sides.tides[0] if _is_negative(test) else sides.tides[1]]), is_all_others=False)
    binding = (each for each in stack if rule.scope <= each.scope and not each.ready.rule.advisory)
    demanded = [extent_of(each.ready.test) for each in binding if each.ready.test.quantity is q.TIDE_STATE]
    return its_tide in (rule.scope.extents.get(q.TIDE_STATE.name), *demanded)


def _has_another_side(test: Test, rule: ScopedRule, stack: Sequence[ScopedRule]) -> bool:
    def is_opposite(other: Test) -> bool:
        return other.quantity is test.quantity and not other.is_match and other.is_minimum != test.is_minimum

    def limits_both_sides(other: Test) -> bool:
        return other.quantity is _SIDES[test.quantity].unsigned and not (other.is_match or other.is_minimum)

    here = rule.scope.without(test.quantity.name)
    others = [each for each in stack if rule.ready.rule.advisory or not each.ready.rule.advisory]
    if test is rule.ready.test:
        limits = [each.ready.test for each in others if here <= each.scope]
        return any(is_opposite(each) or limits_both_sides(each) for each in limits)
    alike = [each for each in others if each.family == rule.family and each.scope.meets(here)]
    return any(is_opposite(condition) for each in alike for condition in each.ready.conditions)


def _finding(test: Test, rule: ScopedRule) -> PolicyFinding:
    sides, amount = _SIDES[test.quantity], test.bounds[0].text.lstrip("+-−– ")
    keeps_it_small = test.is_minimum == _is_negative(test)
    open_side = sides.positive if test.is_minimum else sides.negative
    if test is rule.ready.test:
        outcome = f"{open_side} passes"
    elif keeps_it_small:
        outcome = f"the rule applies with {open_side}"
    else:
        outcome = f"the rule does not apply with {sides.negative if test.is_minimum else sides.positive}"
    cause = f"In rule {rule.id}, '{test.quantity.name}' {demand(test)} is a limit on one side only, so {outcome}."
    fix = f"Add a rule for the other side, with '{'at_most' if test.is_minimum else 'at_least'}'."
    if sides.unsigned:
        comparison = "at_most" if keeps_it_small else "at_least"
        fix = f"For either side, write '{sides.unsigned.name}' with '{comparison}: {amount}'."
    return rule.finding(cause, fix, ONE_SIDED)
