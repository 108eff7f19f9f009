"""How much clearance other departures than her own would have in hand."""

from datetime import datetime
from functools import reduce

import numpy as np

from ukc.engine.assess import assess_departure
from ukc.engine.judgement import Judgement
from ukc.engine.passage import HOUR, MINUTE, moments_between, timetable, timetables
from ukc.engine.results import AFLOAT, Assessment, Controlling, Window
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import Situation
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array
from ukc.quantities.times import moment_at

_AMPLE_MARGIN = 0.3
"""Advice does not keep her waiting for more than this."""
_LONGEST_WAIT = 12 * HOUR
_ROUND_TIMES = 5 * MINUTE


def _margins(transit: Transit, leg: Leg, rulebook: Rulebook, times: Array) -> list[tuple[str, Array]]:
    """Over each rule that sets a least clearance, and over staying afloat. Infinite where a rule does not apply."""
    with np.errstate(all="ignore"):
        judgement = Judgement(Situation(transit, leg, rulebook, times))
        margins = [
            (each.ready.rule.id, np.where(each.applies.yes, each.ready.test.margin(judgement.values), np.inf))
            for each in judgement.trials
            if each.ready.is_clearance_minimum and not each.ready.rule.advisory
        ]
        margins.append((AFLOAT, judgement.values[q.NET_UKC]))
    return [(rule, np.broadcast_to(np.fmin(metres, np.inf), times.shape)) for rule, metres in margins]


def least_margin_in(span: Window, approval: Assessment, transit: Transit, rulebook: Rulebook) -> Controlling:
    assert approval.controlling is not None
    found = [approval.controlling]
    if span.opens < span.closes:
        first, last = (timetable(transit, each.timestamp()) for each in (span.opens, span.closes))
        for index, leg in enumerate(transit.legs):
            ends = (first[index], last[index + 1])
            times = np.concatenate((ends, moments_between(transit, leg, rulebook.changes_between, *ends)))
            for rule, metres in _margins(transit, leg, rulebook, times):
                found.append(Controlling(leg.name, index + 1, rule, float(metres.min())))
    return min(found, key=lambda each: round(each.margin_m, 9))


def departure_with_margin(window: Window, transit: Transit, rulebook: Rulebook) -> tuple[datetime, float]:
    """A departure well inside a window, so that she has both time and water in hand; and its least margin."""
    opens = window.opens.timestamp()
    length = min(window.closes.timestamp() - opens, _LONGEST_WAIT)
    earliest, latest = opens + min(length / 4, HOUR / 2), opens + length * 3 / 4
    departures = np.arange(np.ceil(earliest / _ROUND_TIMES), np.floor(latest / _ROUND_TIMES) + 1) * _ROUND_TIMES
    if not departures.size:
        departures = np.array([opens + length // (2 * MINUTE) * MINUTE])
    least, passing = np.full(departures.size, np.inf), timetables(transit, departures)
    for leg, enters, leaves in zip(transit.legs, passing, passing[1:], strict=False):
        between = moments_between(transit, leg, rulebook.changes_between, enters[0], leaves[-1])
        times = np.unique(np.concatenate((between, enters, leaves)))
        margins = reduce(np.minimum, (metres for _, metres in _margins(transit, leg, rulebook, times)))
        stretches = zip(np.searchsorted(times, enters), np.searchsorted(times, leaves), strict=True)
        least = np.minimum(least, [margins[first : last + 1].min() for first, last in stretches])
    chosen = departures[np.argmax(least >= min(_AMPLE_MARGIN, least.max() - 0.005))]
    departure = moment_at(chosen, transit.zone)
    controlling = assess_departure(transit.changed(departure=departure), rulebook, worded=False).controlling
    assert controlling is not None
    return departure, controlling.margin_m
