"""When can she come this week, and how deep on each tide? The day's weather counts for as long as it holds."""

from dataclasses import dataclass
from datetime import datetime

from ukc.api.plans import PreparedTransit, TransitPlan, loaded
from ukc.api.windows import notes_between
from ukc.engine.in_hand import departure_with_margin
from ukc.engine.passage import DAY
from ukc.engine.results import DraughtLimit, Window
from ukc.engine.water import without_surge_credit
from ukc.quantities.feet import lengths_in
from ukc.report.rule_words import RuleWords

WEEK = 7 * DAY


@dataclass(frozen=True)
class Opportunity:
    window: Window
    departure: datetime
    """Well inside it."""
    margin_m: float


@dataclass(frozen=True)
class Week:
    windows: list[Opportunity]
    tides: list[DraughtLimit]
    notes: list[str]
    rule_words: RuleWords


def _notes(plan: PreparedTransit, start: float) -> list[str]:
    with lengths_in(plan.transit.units):
        return notes_between(plan, start, start + WEEK)


def windows_of_the_week(transit: TransitPlan, start: float) -> Week:
    plan = loaded(transit)
    found = [
        Opportunity(window, *departure_with_margin(window, without_surge_credit(part.transit), part.rulebook))
        for part, first, last in plan.by_weather(start, start + WEEK)
        for window in part.find_windows(first, last)
    ]
    return Week(found, [], _notes(plan, start), RuleWords.of_a_rulebook(plan.rulebook))


def draughts_of_the_week(transit: TransitPlan, start: float) -> Week:
    plan = loaded(transit)
    limits = plan.deepest_on_each_tide(start, start + WEEK)
    return Week([], limits, _notes(plan, start), RuleWords.of_a_rulebook(plan.rulebook))
