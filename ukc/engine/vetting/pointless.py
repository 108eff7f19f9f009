"""Rules that change nothing, because they cannot fail or another always asks as much; and rules that none can keep."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import combinations

from ukc.engine.bounds import Bound
from ukc.engine.comparisons import Test
from ukc.engine.lookups import Lookup
from ukc.engine.plain_words import demand, name_of
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule, families
from ukc.engine.vetting.scopes import Scope, Span, common, extent_of, is_within
from ukc.model.policy import POINTLESS
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity
from ukc.quantities.units import TOLERANCE


def made_pointless(rules: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    for family in families(rules):
        for place, rule in enumerate(family):
            # Of two that are the same, only the later is pointed out.
            rivals = [*family[:place], *(each for each in family[place + 1 :] if not _covers(rule, each))]
            if not rule.means(POINTLESS) and (other := next((each for each in rivals if _covers(each, rule)), None)):
                cause = f"Rule {rule.id} is pointless: wherever it applies, rule {other.id} asks at least as much."
                fix = f"Check its figure. The strictest always wins, so for an exception, narrow rule {other.id}."
                yield rule.finding(cause, fix, POINTLESS)


def _covers(one: ScopedRule, other: ScopedRule) -> bool:
    return (
        _weight(one) >= _weight(other)
        and other.scope <= one.scope
        and _implies(one.ready.test, other.ready.test, other.scope)
    )


def _weight(rule: ScopedRule) -> int:
    return 0 if rule.ready.rule.advisory else 1 if rule.ready.refers else 2


def _implies(strict: Test, lax: Test, scope: Scope) -> bool:
    if strict.is_match:
        one, other = extent_of(strict), extent_of(lax)
        return one is not None and other is not None and is_within(one, other)
    if strict.quantity in q.CLEARANCES and q.CLEARANCES.index(strict.quantity) < q.CLEARANCES.index(lax.quantity):
        return False
    needs_more = lax.comparison in ("above", "below") and strict.comparison != lax.comparison
    least = TOLERANCE if needs_more else -TOLERANCE
    return all(
        any(stricter_by(one, each, lax.is_minimum, scope) >= least for one in strict.bounds) for each in lax.bounds
    )


def stricter_by(one: Bound, other: Bound, is_minimum: bool, scope: Scope) -> float:
    """The least by which one bound is stricter than another, anywhere in the scope."""
    sign = 1 if is_minimum else -1
    shares: dict[Quantity, float] = defaultdict(float)
    for bound, times in ((one, sign), (other, -sign)):
        for share, quantity in bound.shares:
            shares[quantity] += times * share
    total = sign * (one.constant - other.constant)
    for quantity, share in shares.items():
        if abs(share) > TOLERANCE:
            span = Span() if isinstance(quantity, Lookup) else scope.span_of(quantity)
            total += share * (span.low if share > 0 else span.high).value
    return total


def cannot_fail(rules: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    for rule in rules:
        test = rule.ready.test
        passing = extent_of(test)
        hers = (
            rule.scope.span_of(test.quantity)
            if isinstance(passing, Span)
            else rule.scope.extents.get(test.quantity.name)
        )
        if passing is not None and hers is not None and is_within(hers, passing) and not rule.means(POINTLESS):
            cause = (
                f"Rule {rule.id} can never fail: wherever it applies, the {name_of(test.quantity)} is {demand(test)}."
            )
            yield rule.finding(
                cause, "Check its figure and unit, and whether 'when' is the right way round.", POINTLESS
            )


def cannot_both_hold(rules: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    """Such a pair stops every ship, which a port would more plainly say in one rule."""
    extents = [(e, extent) for e in rules if _weight(e) == 2 and (extent := extent_of(e.ready.test)) is not None]
    for (one, first), (other, second) in combinations(extents, 2):
        quantity = one.ready.test.quantity
        are_at_odds = quantity.name == other.ready.test.quantity.name and not common(first, second)
        if are_at_odds and one.scope == other.scope and not (one.means(POINTLESS) or other.means(POINTLESS)):
            cause = f"No {name_of(quantity)} keeps both rule {one.id} and rule {other.id}, so every ship fails one."
            yield other.finding(cause, "Check whether their figures are swapped.", POINTLESS)
