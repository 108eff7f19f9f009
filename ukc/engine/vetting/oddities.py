"""Things in one rule that are sometimes right, and more often a slip."""

from collections.abc import Iterator, Sequence

import numpy as np

from ukc.engine.almanac import OnTheClock
from ukc.engine.comparisons import Test
from ukc.engine.lookups import Lookup
from ukc.engine.passage import DAY, HOUR
from ukc.engine.plain_words import condition_in_words, demand, listed, name_of
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule
from ukc.engine.vetting.scopes import SIGNED, Choice, End, Span, possible
from ukc.model.policy import EXACT, GAP, POINTLESS, UNEVEN
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.periods import HOURS, WEEK, YEAR
from ukc.quantities.quantity import Values

_LEAP_DAY = YEAR.read_place("29 Feb")
_LONGEST_WORTH_A_LOOK = 400 * DAY
_JUST_BEFORE, _JUST_AFTER = Span(End(-4 * HOUR), End(0)), Span(End(0), End(4 * HOUR))


def oddities(rules: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    for rule in rules:
        found = [
            *_nights_of_the_week(rule),
            *_against_the_tide(rule),
            *_never_while_in_force(rule),
            *_speed_at_a_berth(rule),
            *(each for test in rule.ready.tests for each in _in_a_test(test)),
        ]
        for kind, cause, fix in found:
            if not rule.means(kind):
                yield rule.finding(f"In rule {rule.id}, {cause}", fix, kind)


def _in_a_test(test: Test) -> Iterator[tuple[str, str, str]]:
    quantity = test.quantity
    fixed = [bound for bound in test.bounds if bound.is_fixed]
    if quantity.kind == "number" and test.is_match and quantity.unit and any(bound.constant for bound in fixed):
        cause = f"the {name_of(quantity)} is compared with an exact value, which the least difference misses."
        yield EXACT, cause, "Give a range, with 'at_least' and 'at_most'."
    if not test.is_match and len(fixed) > 1:
        cause = f"the {name_of(quantity)} is {demand(test)}, so only one of those figures counts."
        yield (
            POINTLESS,
            cause,
            "A list is not a range. For a range, give 'at_least' one figure and 'at_most' the other.",
        )
    if isinstance(quantity, OnTheClock) and quantity.cycle is YEAR:
        is_leap_day_left_out = _LEAP_DAY not in test.places
        if is_leap_day_left_out and any(e.last == _LEAP_DAY - 1 and e.first != e.last for e in test.periods):
            yield (
                GAP,
                "a season ends on 28 Feb, and so leaves out 29 Feb.",
                "End it with '29 Feb', which suits every year.",
            )
    for lookup in test.lookups:
        if turn := _turn_in(lookup):
            cause = f"the table {lookup.name} both rises and falls with the {turn}."
            yield UNEVEN, cause, "Check the figures there for a slip."
        cells, limits = lookup.grid.cells, possible(quantity)
        is_the_whole_bound = any(each.shares == ((1.0, lookup),) and not each.constant for each in test.bounds)
        if is_the_whole_bound and (beyond := cells[(cells < limits.low.value) | (cells > limits.high.value)]).size:
            cell = figure(beyond[0], quantity.shown_in)
            cause = f"the table {lookup.name} has {cell}, which no {name_of(quantity)} can be."
            yield UNEVEN, cause, "Check its decimal point and its unit."


def _turn_in(lookup: Lookup) -> str | None:
    for place, axis in enumerate(lookup.grid.axes):
        if axis.is_numeric and axis.quantity not in SIGNED:
            for line in np.moveaxis(lookup.grid.cells[:-1, :-1], place, -1):
                given = np.flatnonzero(~np.isnan(line))
                slopes = np.sign(np.diff(line[given]))
                if slopes.any() and (back := np.flatnonzero(slopes == -slopes[slopes != 0][0])).size:
                    before, after = (axis.texts[each] for each in given[back[0] :][:2])
                    return f"{name_of(axis.quantity)}, between {before} and {after}"
    return None


def _against_the_tide(rule: ScopedRule) -> Iterator[tuple[str, str, str]]:
    state = rule.scope.extents.get(q.TIDE_STATE.name)
    if not isinstance(state, Choice) or len(state.members) != 1:
        return
    (tide,) = state.members
    for quantity, follows in ((q.TIME_FROM_HIGH_WATER, "ebb"), (q.TIME_FROM_LOW_WATER, "flood")):
        if rule.scope.span_of(quantity) <= (_JUST_BEFORE if tide == follows else _JUST_AFTER):
            cause = f"the tide is never on the {tide} at those times, so the rule never applies."
            yield POINTLESS, cause, f"'{quantity.name}' is negative before the turn. Check its signs."


def _never_while_in_force(rule: ScopedRule) -> Iterator[tuple[str, str, str]]:
    starts, ends = rule.ready.starts, rule.ready.ends
    clocks = [(test, test.quantity) for test in rule.ready.conditions if isinstance(test.quantity, OnTheClock)]
    if clocks and ends - starts < _LONGEST_WORTH_A_LOOK:
        times = np.concatenate([[starts], *(clock.changes(test.places, starts, ends) for test, clock in clocks)])
        values = Values({q.TIME: times[(starts <= times) & (times < ends)]})
        if not np.all([test.truth(values).yes for test, _ in clocks], axis=0).any():
            conditions = listed(condition_in_words(test) for test, _ in clocks)
            yield POINTLESS, f"it is never so on its dates of effect that {conditions}.", "Check the dates."


def _speed_at_a_berth(rule: ScopedRule) -> Iterator[tuple[str, str, str]]:
    is_alongside = rule.scope.extents.get(q.BERTH.name) == Choice(frozenset([True]), is_all_others=False)
    if is_alongside and any(rule.scope.span_of(e).low > End(0) for e in (q.SPEED, q.SPEED_OVER_GROUND)):
        yield POINTLESS, "she must be both at a berth and making way.", "Did you mean 'berth: false'?"


def _nights_of_the_week(rule: ScopedRule) -> Iterator[tuple[str, str, str]]:
    cycles = [(test.quantity.cycle, test) for test in rule.ready.tests if isinstance(test.quantity, OnTheClock)]
    nights = [t for cycle, t in cycles if cycle is HOURS and any(e.first > e.last for e in t.periods)]
    if nights and any(cycle is WEEK and len(test.places) < WEEK.size for cycle, test in cycles):
        cause = f"the hours {nights[0].labels[0]} run past midnight, when the day changes, so a night is cut short."
        yield GAP, cause, "Write one rule for the hours up to 24:00, and another for the next days' hours from 00:00."
