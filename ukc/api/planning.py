"""When can she come this week, and how deep on each tide? The day's weather counts for as long as it holds."""

from dataclasses import dataclass
from datetime import datetime

from ukc.api.plans import PreparedTransit, TransitPlan, loaded
from ukc.engine.in_hand import departure_with_margin
from ukc.engine.limits import deepest_on_each_tide
from ukc.engine.passage import DAY, MINUTE
from ukc.engine.results import DraughtLimit, Window
from ukc.engine.vetting.review import notes_on_policies
from ukc.engine.water import without_surge_credit
from ukc.engine.windows import find_windows, notes_on_period
from ukc.office.weather import DaysWeather, whenever_she_sails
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


def _in_the_weather(plan: PreparedTransit, weather: DaysWeather | None, start: float) -> PreparedTransit | None:
    if weather is None or not weather.covers(start):
        return None
    return PreparedTransit(whenever_she_sails(plan.transit, weather), plan.port)


def _notes(plan: PreparedTransit, start: float) -> list[str]:
    with lengths_in(plan.transit.units):
        end = start + WEEK
        return [*notes_on_period(plan.transit, start, end), *notes_on_policies(plan.rulebook, start, end)]


def windows_of_the_week(transit: TransitPlan, weather: DaysWeather | None, start: float) -> Week:
    plan, end = loaded(transit), start + WEEK
    periods = [(plan, start, end)]
    if weather and (exposed := _in_the_weather(plan, weather, start)):
        periods = [(exposed, start, weather.lapses), (plan, weather.lapses // MINUTE * MINUTE + MINUTE, end)]
    found = [
        Opportunity(window, *departure_with_margin(window, without_surge_credit(each.transit), each.rulebook))
        for each, first, last in periods
        for window in find_windows(each.transit, each.rulebook, first, last)
    ]
    return Week(found, [], _notes(plan, start), RuleWords.of_a_rulebook(plan.rulebook))


def draughts_of_the_week(transit: TransitPlan, weather: DaysWeather | None, start: float) -> Week:
    plan = loaded(transit)
    limits = deepest_on_each_tide(plan.transit, plan.rulebook, start, start + WEEK)
    if weather and (exposed := _in_the_weather(plan, weather, start)):
        in_it = deepest_on_each_tide(exposed.transit, exposed.rulebook, start, weather.lapses + DAY)
        by_tide = {each.high_water: each for each in in_it}
        limits = [by_tide.get(e.high_water, e) if weather.covers(e.departure.timestamp()) else e for e in limits]
    return Week([], limits, _notes(plan, start), RuleWords.of_a_rulebook(plan.rulebook))
