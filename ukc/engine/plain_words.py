"""Rules and policies as sentences."""

from collections.abc import Iterable

from ukc.engine.rules import ReadyRule, Test
from ukc.model.policy import InForce
from ukc.quantities.figures import exactly, limit_figure
from ukc.quantities.quantity import Quantity
from ukc.quantities.times import written_day

_COMPARISONS = {"at_least": "at least", "at_most": "at most", "above": "above", "below": "below"}
_NAMES = {
    "draught": "deepest draught",
    "speed": "speed through the water",
    "speed_over_ground": "speed over the ground",
    "loa": "length overall",
    "lpp": "length between perpendiculars",
    "tide_state": "tide",
    "catzoc": "CATZOC",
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
    return _NAMES.get(quantity.name, quantity.label)


def demand(test: Test) -> str:
    """What a test asks for: "at least the greater of 10% of draught and 1.0 m"."""
    texts = test.labels or [bound.text for bound in test.bounds]
    if test.is_match:
        return listed(texts, "or") if test.comparison == "is" else f"anything but {listed(texts, 'or')}"
    strictest = [["lesser", "least"], ["greater", "greatest"]][test.is_minimum][len(texts) > 2]
    return f"{_COMPARISONS[test.comparison]} {f'the {strictest} of ' if len(texts) > 1 else ''}{listed(texts)}"


def _condition(test: Test) -> str:
    if test.quantity.name in _YES_AND_NO and len(test.bounds) == 1:
        return _YES_AND_NO[test.quantity.name][bool(test.bounds[0].constant) != (test.comparison == "is")]
    return f"the {name_of(test.quantity)} is {demand(test)}"


def period(dates: InForce | None) -> str:
    edges = {"from": dates.from_, "before": dates.before} if dates else {}
    return " and ".join(f"{word} {written_day(day)}" for word, day in edges.items() if day)


def rule_in_words(ready: ReadyRule) -> str:
    must = "should" if ready.rule.advisory else "must"
    sentence = f"the {name_of(ready.test.quantity)} {must} be {demand(ready.test)}"
    if ready.conditions:
        sentence = f"where {listed(map(_condition, ready.conditions))}, {sentence}"
    dates = period(ready.rule.in_force)
    return f"{capitalised(sentence)}.{f' In force {dates}.' if dates else ''}"
