"""Rules and policies as sentences."""

from collections.abc import Iterable
from datetime import date, datetime

from ukc.engine.almanac import Daylight
from ukc.engine.bounds import Bound
from ukc.engine.comparisons import Test
from ukc.engine.rules import ReadyRule
from ukc.model.policy import InForce
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import exactly, limit_figure
from ukc.quantities.quantity import OwnFact, Quantity
from ukc.quantities.sun import SUNRISE_TO_SUNSET
from ukc.quantities.times import written, written_day

_COMPARISONS = {"at_least": "at least", "at_most": "at most", "above": "above", "below": "below"}
_NAMES = {
    "draught": "deepest draught",
    "speed": "speed through the water",
    "speed_over_ground": "speed over the ground",
    "loa": "length overall",
    "lpp": "length between perpendiculars",
    "tide_state": "tide",
    "catzoc": "CATZOC",
    "tugs": "number of tugs",
    "cross_current": "cross-current",
    "day_of_week": "day",
    "season": "date",
}
_YES_AND_NO = {
    "berth": ("the ship is at a berth", "the ship is under way"),
    "bulbous_bow": ("the ship has a bulbous bow", "the ship has no bulbous bow"),
    "transom_stern": ("the ship has a transom stern", "the ship has no transom stern"),
}


def listed(items: Iterable[str], last: str = "and") -> str:
    *others, final = [*items] or [""]
    return f"{', '.join(others)} {last} {final}" if others else final


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def range_in_words(at_least: float | None, at_most: float | None, unit: str, stated: float | None) -> str:
    """Rounded so that it allows nothing more, and so that the stated value keeps it."""
    if at_least is not None and at_least == at_most:
        return f"exactly {exactly(at_least, unit)}"
    least = None if at_least is None else limit_figure(at_least, unit, "up", at_most if stated is None else stated)
    most = None if at_most is None else limit_figure(at_most, unit, "down", at_least if stated is None else stated)
    if least and most:
        return f"between {least} and {most}"
    return f"at least {least}" if least else f"at most {most}"


def name_of(quantity: Quantity) -> str:
    if isinstance(quantity, OwnFact):
        return f"answer for {quantity.label}" if quantity.kind != "number" else quantity.label
    return _NAMES.get(quantity.name, quantity.label)


def demand(test: Test) -> str:
    """What a test asks for: "at least the greater of 10% of draught and 1.0 m"."""
    if test.quantity.kind == "yes/no":
        return listed([word for word in ("yes", "no") if test.is_met_by(word == "yes")], "or") or "neither yes nor no"
    texts = test.labels or [_bound_in_words(bound) for bound in test.bounds]
    if test.is_match:
        return listed(texts, "or") if test.comparison == "is" else f"anything but {listed(texts, 'or')}"
    strictest = [["lesser", "least"], ["greater", "greatest"]][test.is_minimum][len(texts) > 2]
    return f"{_COMPARISONS[test.comparison]} {f'the {strictest} of ' if len(texts) > 1 else ''}{listed(texts)}"


def _bound_in_words(bound: Bound) -> str:
    tables = bound.lookups
    if not tables:
        return bound.text
    by = listed(name_of(need) for each in tables for need in each.needs)
    if [share for share, _ in bound.shares] == [1.0] and not bound.constant:
        return f"what the table {tables[0].name} gives for the {by}"
    return f"{bound.text} (looked up by the {by})"


def is_a_closure(test: Test) -> bool:
    return test.quantity in (q.LEG, q.ZONE, q.ROUTE) and test.comparison == "is_not"


def _daylight(quantity: Daylight, is_day: bool) -> str:
    if quantity.meaning == SUNRISE_TO_SUNSET:
        return "daylight (sunrise to sunset)" if is_day else "dark (sunset to sunrise)"
    return "daylight (with civil twilight)" if is_day else "dark (beyond civil twilight)"


def condition_in_words(test: Test) -> str:
    if isinstance(test.quantity, Daylight):
        return f"it is {_daylight(test.quantity, test.is_met_by(True))}"
    if test.quantity.name in _YES_AND_NO and len(test.bounds) == 1:
        return _YES_AND_NO[test.quantity.name][test.is_met_by(False)]
    return f"the {name_of(test.quantity)} is {demand(test)}"


def date_of_effect(when: date) -> str:
    if not isinstance(when, datetime):
        return written_day(when)
    return written(when) if when.tzinfo else f"{written_day(when)} {when:%H:%M}"


def when_it_began(when: date) -> str:
    return f"on {date_of_effect(when)}" if isinstance(when, datetime) else f"when {written_day(when)} began"


def period(dates: InForce | None) -> str:
    edges = {"from": dates.from_, "before": dates.before} if dates else {}
    return " and ".join(f"{word} {date_of_effect(when)}" for word, when in edges.items() if when)


def rule_in_words(ready: ReadyRule) -> str:
    test, must = ready.test, "should" if ready.rule.advisory else "must"
    if isinstance(test.quantity, Daylight):
        sentence = f"it {must} be {_daylight(test.quantity, test.is_met_by(True))}"
    elif is_a_closure(test):
        sentence = f"she {must} not use the {test.quantity.name} {listed(test.labels, 'or')}"
    else:
        sentence = f"the {name_of(test.quantity)} {must} be {demand(test)}"
    if ready.conditions:
        sentence = f"where {listed(map(condition_in_words, ready.conditions))}, {sentence}"
    if ready.refers:
        sentence += ", or she is referred to the harbour master"
    dates = period(ready.rule.in_force)
    return f"{capitalised(sentence)}.{f' In force {dates}.' if dates else ''}"
