"""Gaps and overlaps between rules that divide the ships, or the clock, into bands."""

from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ukc.engine.almanac import OnTheClock
from ukc.engine.plain_words import demand, listed, name_of
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule, families
from ukc.engine.vetting.scopes import COUNTS, SIGNED, Choice, End, Scope, Span
from ukc.model.policy import GAP, OVERLAP
from ukc.quantities.figures import exactly
from ukc.quantities.quantity import Quantity

_SLIVER = 1 / 8
"""Periods that leave out or share no more than this much of the day or the year were probably meant to join."""
_FAR_APART = 1.5
_NIL = Span(End(0), End(0))


class _Band(NamedTuple):
    rule: ScopedRule
    span: Span
    elsewise: Scope
    """Its other conditions."""


def _alike(rules: Sequence[ScopedRule]) -> Iterator[tuple[Quantity, list[ScopedRule]]]:
    """Each quantity by which some rules of one family divide, with those rules."""
    for family in families(rules):
        for quantity in dict.fromkeys(test.quantity for each in family for test in each.ready.conditions):
            for is_advice in (False, True):
                named = [e for e in family if quantity.name in e.scope.extents and e.ready.rule.advisory == is_advice]
                if len(named) > 1:
                    yield quantity, named


def _bands(quantity: Quantity, rules: Sequence[ScopedRule]) -> list[_Band]:
    extents = [(each, each.scope.extents[quantity.name]) for each in rules]
    found = [_Band(each, span, each.scope.without(quantity.name)) for each, span in extents if isinstance(span, Span)]
    return sorted(found, key=lambda band: (band.span.low, band.span.high))


def gaps(rules: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    for quantity, named in _alike(rules):
        yield from _slivers(quantity, named, GAP)
        bands = _bands(quantity, named)
        for lower in bands:
            higher = [
                each for each in bands if each.span.high > lower.span.high and each.elsewise.meets(lower.elsewise)
            ]
            for place, upper in enumerate(higher):
                gap, shared = lower.span.up_to(upper.span), lower.elsewise & upper.elsewise
                is_bridged = any(each.elsewise.meets(shared) for each in higher[:place])
                if gap and not is_bridged and not _are_two_extremes(quantity, lower.rule, upper.rule, gap):
                    yield from _between(lower.rule, upper.rule, GAP, quantity, _in_words(gap, quantity))
                if lower.elsewise <= upper.elsewise:
                    break


def _are_two_extremes(quantity: Quantity, lower: ScopedRule, upper: ScopedRule, gap: Span) -> bool:
    """Such as a current either way, or one rule for both the smallest ships and the largest. They are not bands."""
    one, other = lower.ready.test, upper.ready.test
    ask_the_same = one.quantity is other.quantity and demand(one) == demand(other)
    return bool(quantity in SIGNED and gap & _NIL) or (ask_the_same and gap.high.value > _FAR_APART * gap.low.value > 0)


def overlaps(rules: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    for quantity, named in _alike(rules):
        yield from _slivers(quantity, named, OVERLAP)
        for lower, upper in combinations(_bands(quantity, named), 2):
            shared = lower.span & upper.span
            is_a_stricter_tier = shared in (lower.span, upper.span)
            are_alike = lower.elsewise.at_any_time() == upper.elsewise.at_any_time()
            if shared and not is_a_stricter_tier and are_alike and lower.elsewise.meets(upper.elsewise):
                yield from _between(lower.rule, upper.rule, OVERLAP, quantity, _in_words(shared, quantity))


def _slivers(quantity: Quantity, rules: Sequence[ScopedRule], kind: str) -> Iterator[PolicyFinding]:
    if not isinstance(quantity, OnTheClock):
        return
    cycle = quantity.cycle
    scopes = [each.scope.without(quantity.name) for each in rules]
    for place, scope in enumerate(scopes):
        if scope in scopes[:place] or not scopes[place + 1 :].count(scope):
            continue
        group = [each for each, its in zip(rules, scopes, strict=True) if its == scope]
        counts = Counter(each for rule in group for each in _places(rule, quantity))
        odd = frozenset(e for e in range(cycle.size) if (counts[e] == 0 if kind == GAP else counts[e] > 1))
        if 0 < len(odd) <= cycle.size * _SLIVER and not any(_places(each, quantity) <= odd for each in group):
            periods = cycle.periods_of(odd)
            beside = {(periods[0].first - 1) % cycle.size, (periods[0].last + 1) % cycle.size}
            one, other, *_ = sorted(group, key=lambda each: beside.isdisjoint(_places(each, quantity)))
            yield from _between(one, other, kind, quantity, listed(map(cycle.in_words, periods), "or"))


def _places(rule: ScopedRule, quantity: Quantity) -> frozenset[Hashable]:
    extent = rule.scope.extents[quantity.name]
    assert isinstance(extent, Choice)
    return extent.members


def _between(one: ScopedRule, other: ScopedRule, kind: str, quantity: Quantity, where: str) -> Iterator[PolicyFinding]:
    if one.means(kind) or other.means(kind):
        return
    if kind == GAP:
        cause = f"Neither rule {one.id} nor rule {other.id} applies where the {name_of(quantity)} is {where}."
        fix = "Make one band start where the other ends."
    else:
        cause = f"Rules {one.id} and {other.id} overlap, so both apply where the {name_of(quantity)} is {where}."
        fix = "The stricter counts there. Make one band start where the other ends."
    if quantity.kind == "number":
        fix = f"{fix[:-1]}: 'at_most' pairs with 'above', and 'below' with 'at_least'."
    yield other.finding(cause, fix, kind)


def _in_words(span: Span, quantity: Quantity) -> str:
    if quantity in COUNTS:
        return listed(map(str, range(int(span.low.value), int(span.high.value))), "or")
    low, high = (exactly(end.value, quantity.shown_in) for end in (span.low, span.high))
    if low == high:
        return f"exactly {low}"
    return f"{'above' if span.low.nudge else 'at least'} {low} and {'below' if span.high.nudge else 'at most'} {high}"
