"""Rules that can be read, but that nobody can have meant. Each is an error, and shows what was likely meant."""

from collections.abc import Iterator, Sequence

from ukc.engine.almanac import OnTheClock
from ukc.engine.comparisons import Test
from ukc.engine.passage import HOUR
from ukc.engine.place import Place
from ukc.engine.plain_words import demand, listed, name_of
from ukc.engine.rules import read_tests
from ukc.engine.terms import Terms
from ukc.engine.vetting.likely_meanings import as_a_range, range_in
from ukc.engine.vetting.scopes import COUNTS, Scope, Span, possible
from ukc.engine.vetting.unreadable import Part, parts_of
from ukc.errors import Conflict, quoted
from ukc.model.base import Conflicts
from ukc.model.policy import Policy
from ukc.plugins.catalogue import Catalogue
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import exactly, figure
from ukc.quantities.periods import WEEK, YEAR, Cycle, Period
from ukc.quantities.quantity import OwnFact

_NEVER_GREATER = (
    *((q.LPP, q.LOA), (q.BEAM, q.LPP), (q.BEAM, q.LOA)),
    *((each, q.DRAUGHT) for each in (q.FORWARD_DRAUGHT, q.AFT_DRAUGHT, q.MEAN_DRAUGHT, q.MIDSHIPS_DRAUGHT)),
    *((q.NET_UKC, q.DYNAMIC_UKC), (q.NET_UKC, q.STATIC_UKC), (q.DYNAMIC_UKC, q.STATIC_UKC)),
)
_WITH_A_SIGN = {
    **dict.fromkeys(
        (q.TIME_TO_HIGH_WATER, q.TIME_SINCE_HIGH_WATER, q.TIME_EITHER_SIDE_OF_HIGH_WATER), q.TIME_FROM_HIGH_WATER
    ),
    **dict.fromkeys(
        (q.TIME_TO_LOW_WATER, q.TIME_SINCE_LOW_WATER, q.TIME_EITHER_SIDE_OF_LOW_WATER), q.TIME_FROM_LOW_WATER
    ),
}
_EITHER_SIDE_OF_A_TURN = {
    q.TIME_FROM_HIGH_WATER: (q.TIME_TO_HIGH_WATER, q.TIME_SINCE_HIGH_WATER),
    q.TIME_FROM_LOW_WATER: (q.TIME_TO_LOW_WATER, q.TIME_SINCE_LOW_WATER),
}
_SHORTEST_TIDE = 9 * HOUR
_SMALL_COUNTS = range(13)
_HOLIDAYS = frozenset(map(YEAR.read_place, ("1 Jan", "24 Dec", "25 Dec", "26 Dec")))
_WORKING_WEEKS = ((0, 4), (0, 5), (0, 6), (6, 3))
_MAY_BE_EXACT = (*COUNTS, q.WATER_DENSITY, q.BANK_SLOPE)
"""A port or a ship's file gives these as round figures."""


def slips_in(policy: Policy, catalogue: Catalogue) -> Conflicts:
    """Every part of the policy must be readable."""
    place = Place()
    terms = Terms.of(policy, place, catalogue)
    for index, rule in enumerate(policy.rules):
        parts = [(part, read_tests(part.name, part.compared, terms)) for part in parts_of(rule, index)]
        faults = [Conflict(part.path, *found) for part, tests in parts for found in [*_in_a_part(part, tests)][:1]]
        conditions = [test for part, tests in parts if part.is_a_condition for test in tests]
        yield from faults or (Conflict(("rules", index, "when"), *each) for each in _between_conditions(conditions))
        starts, ends = place.period_in_force([policy.in_force, rule.in_force], policy)
        if starts >= ends:
            cause = "The policy is not in force on any of this rule's dates, so the rule never applies."
            yield Conflict(("rules", index, "in_force"), cause, "Check the dates of both.")


def _in_a_part(part: Part, tests: Sequence[Test]) -> Iterator[tuple[str, str]]:
    for test in tests:
        yield from _range_misread(part, test)
    scope = Scope().narrowed_by(tests)
    quantity = tests[0].quantity
    extent = scope.extents.get(quantity.name)
    for test in tests if quantity in _WITH_A_SIGN else ():
        if negative := [each.text for each in test.bounds if each.is_fixed and each.constant < 0]:
            cause = f"The {name_of(quantity)} is never negative, so {quoted(negative[0])} cannot be meant."
            yield cause, f"Did you mean '{_WITH_A_SIGN[quantity].name}', which has a sign?"
    if part.is_a_condition and _is_measured(tests[0]):
        # Nil is a real value: a ship can be at rest, or on an even keel.
        exact = [each for test in tests if test.is_match for each in test.bounds if each.is_fixed and each.constant]
        if isinstance(extent, Span) and extent.low == extent.high and extent.low.value:
            exact += tests[0].bounds
        for value in (each.text for each in exact):
            cause = f"This asks whether the {name_of(quantity)} is exactly {value}, which it hardly ever is."
            yield cause, f"Did you mean '{part.name}: {{at_least: {value}}}', or '{part.name}: {{at_most: {value}}}'?"
    if extent is not None and not (scope.span_of(quantity) if isinstance(extent, Span) else extent):
        yield _unmeetable(part.name, tests, extent)


def _is_measured(test: Test) -> bool:
    """Its quantity hardly ever has one exact value. A plugin's with no unit may be a count or a class."""
    quantity = test.quantity
    if isinstance(quantity, OwnFact):
        is_ukcs = bool(quantity.unit) or any(each.constant not in _SMALL_COUNTS for each in test.bounds)
    else:
        is_ukcs = q.VOCABULARY.get(quantity.name) is quantity
    return quantity.kind == "number" and (is_ukcs or quantity.unit in ("m", "m/s")) and quantity not in _MAY_BE_EXACT


def _skips_a_count(test: Test) -> bool:
    """As "tugs: [1, 3]" does."""
    is_counted = test.quantity is q.TUGS or (isinstance(test.quantity, OwnFact) and test.quantity.kind == "number")
    return is_counted and len(test.bounds) == 2 and abs(test.bounds[0].constant - test.bounds[1].constant) > 1


def _range_misread(part: Part, test: Test) -> Iterator[tuple[str, str]]:
    for bound in test.bounds:
        if (ends := range_in(bound.text)) and bound.is_fixed and (bound.constant < 0 or test.is_match):
            yield f"{quoted(bound.text)} is read as a subtraction.", as_a_range(part.name, *ends, part.is_a_condition)
    if (
        test.is_match
        and (_is_measured(test) or _skips_a_count(test))
        and len(test.bounds) > 1
        and all(each.is_fixed for each in test.bounds)
    ):
        low, *_, high = (each.text for each in sorted(test.bounds, key=lambda each: each.constant))
        cause = (
            f"A list is not a range: this means exactly {listed((each.text for each in test.bounds), 'or exactly')}."
        )
        fix = as_a_range(part.name, low, high, part.is_a_condition)
        if test.comparison == "is_not":
            fix = f"For all outside that range, write two rules: one for 'below: {low}', and one for 'above: {high}'."
        yield cause, fix
    texts = dict(part.compared.comparisons)[test.comparison]
    if isinstance(test.quantity, OnTheClock) and _are_two_ends(test.quantity.cycle, texts, test.periods):
        fix = f"Did you mean '{texts[0]} to {texts[1]}'? For just those two, write '{texts[0]} and {texts[1]}'."
        yield f"A list is not a range: this means only {listed(texts)}.", fix


def _are_two_ends(cycle: Cycle, texts: Sequence[str], periods: Sequence[Period]) -> bool:
    if not len(texts) == len(periods) == 2 or any(cycle.read_end(each.lower()) is None for each in texts):
        return False
    first, second = periods
    if (first.last + 1) % cycle.size == second.first:
        return False
    if cycle is WEEK:
        return first.first == first.last and (first.first, second.first) in _WORKING_WEEKS
    return cycle is YEAR and not {*first, *second} <= _HOLIDAYS


def _unmeetable(name: str, tests: Sequence[Test], extent: object) -> tuple[str, str]:
    quantity = tests[0].quantity
    cause = f"Nothing can meet this: the {name_of(quantity)} is never {listed(map(demand, tests))}."
    if not isinstance(extent, Span):
        return cause, "Check 'is' and 'is_not'."
    if extent:
        limits = possible(quantity)
        side, end = ("above", limits.high) if extent.low > limits.high else ("below", limits.low)
        most = figure(end.value + (end.nudge if quantity in COUNTS else 0), quantity.shown_in)
        return cause, f"Check the figure, its sign and its unit. ukc knows none {side} {most}."
    least = [each for each in tests if each.is_minimum]
    greatest = [each for each in tests if not (each.is_minimum or each.is_match)]
    if not (least and greatest) or extent.low.value == extent.high.value:
        return cause, "Check the figures. For all that is outside a range, write one rule for each side."
    low, high = greatest[0].bounds[0].text, least[0].bounds[0].text
    swapped = f"'{name}: {{{least[0].comparison}: {low}, {greatest[0].comparison}: {high}}}'"
    return cause, f"Did you mean {swapped}? For all that is outside a range, write one rule for each side."


def _between_conditions(conditions: Sequence[Test]) -> Iterator[tuple[str, str]]:
    scope = Scope().narrowed_by(conditions)
    for name, extent in scope.extents.items():
        if not extent:  # it is named twice, by two of its names
            yield _unmeetable(name, [each for each in conditions if each.quantity.name == name], extent)
    for signed, (until, since) in _EITHER_SIDE_OF_A_TURN.items():
        before, after = (scope.span_of(each).high.value for each in (until, since))
        if before + after < _SHORTEST_TIDE:
            cause = f"Nothing can meet both: the {name_of(until)} and the {name_of(since)} add up to a whole tide."
            meant = f"at_least: -{exactly(before, 's')}, at_most: {exactly(after, 's')}"
            yield cause, f"Did you mean '{signed.name}: {{{meant}}}'?"
    for lesser, greater in _NEVER_GREATER:
        if {lesser.name, greater.name} <= scope.extents.keys() and scope.span_of(lesser).low > scope.span_of(
            greater
        ).high:
            cause = f"Nothing can meet these together: the {name_of(lesser)} is never more than the {name_of(greater)}."
            yield (
                cause,
                "Check whether they are swapped. All conditions must hold, so for either one, write two rules.",
            )
