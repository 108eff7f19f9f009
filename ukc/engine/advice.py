"""A full assessment: the verdict, with when an approval holds or what would get one."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, TypeAlias

import numpy as np

from ukc.engine.assess import assess_departure, departure_of
from ukc.engine.conditions import with_conditions
from ukc.engine.gauge_words import beyond_the_reading
from ukc.engine.in_hand import departure_with_margin
from ukc.engine.limits import SpeedSearch, deepest_draught, highest_step
from ukc.engine.passage import DAY, timetable
from ukc.engine.plain_words import listed
from ukc.engine.results import APPROVED, Alternatives, Assessment
from ukc.engine.rulebook import Rulebook
from ukc.engine.sweep import Sweep
from ukc.engine.vetting.review import notes_on_her_own_names, notes_on_policies
from ukc.engine.water import has_passing_level, without_surge_credit
from ukc.engine.windows import find_windows, has_windows, with_curves_trimmed
from ukc.model.fields import MOST_TUGS
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import figure
from ukc.quantities.times import clock, written_span

if TYPE_CHECKING:
    from ukc.engine.chart_data import SquatCurves

LOOK_AHEAD_DAYS = 16
"""Long enough to reach the next spring tides."""
_MOST_MORE_TUGS = 6
_CLEAR_DAY = 10_000
"""A visibility in metres."""
_IN_BALLAST = 0.5
"""No ship is advised to lighten to less than this share of her draught."""
Speeds: TypeAlias = Mapping[str, float | None] | None
"""By the name of the leg."""


@dataclass(frozen=True)
class AssessedTransit:
    """All that a report shows and a record holds."""

    transit: Transit
    """With only the part of each tide and current that the assessment rests on."""
    rulebook: Rulebook
    assessment: Assessment

    @cached_property
    def squat_curves(self) -> list["SquatCurves | None"]:
        """One for each leg. They are worked out only if a chart is drawn."""
        from ukc.engine.charting import squat_curves

        legs = zip(self.transit.legs, self.assessment.legs, strict=True)
        return [squat_curves(self.transit.ship, leg, result, self.rulebook) for leg, result in legs]


def assess_in_full(transit: Transit, rulebook: Rulebook, usual_speeds: Speeds = None) -> AssessedTransit:
    """Only the alternatives rest on more of the tides than the record will hold, and on the port's usual speeds."""
    with lengths_in(transit.units):
        return _assessed(transit, rulebook, usual_speeds)


def _assessed(transit: Transit, rulebook: Rulebook, usual_speeds: Speeds) -> AssessedTransit:
    recorded = with_curves_trimmed(transit, rulebook)
    assessment = assess_departure(recorded, rulebook)
    passage = (assessment.departure.timestamp(), (assessment.arrival or assessment.departure).timestamp())
    notes = [*notes_on_policies(rulebook, *passage), *notes_on_her_own_names(transit), *assessment.notes]
    assessment = replace(assessment, notes=notes)
    if assessment.verdict == APPROVED:
        assessment = with_conditions(assessment, recorded, rulebook)
    else:
        assessment = replace(assessment, alternatives=alternatives(transit, rulebook, usual_speeds))
    return AssessedTransit(recorded, rulebook, assessment)


def _speeds_she_can_make(transit: Transit, usual_speeds: Speeds) -> list[float]:
    """Her own or the port's usual one. On a leg that has no usual speed, the fastest that she makes anywhere."""
    fastest = max(leg.speed or 0 for leg in transit.legs)
    usual = usual_speeds or {}
    return [0 if leg.is_berth else max(leg.speed or 0, usual.get(leg.name) or fastest) for leg in transit.legs]


def alternatives(transit: Transit, rulebook: Rulebook, usual_speeds: Speeds = None) -> Alternatives:
    departure = departure_of(transit)
    sentences = []

    until = departure + LOOK_AHEAD_DAYS * DAY
    later = find_windows(transit, rulebook, departure, until) if has_windows(transit, rulebook) else []
    offered, margin = None, None
    if later:
        offered, margin = departure_with_margin(later[0], without_surge_credit(transit), rulebook)
        sentences.append(
            f"Depart in the next window, {written_span(later[0].opens, later[0].closes)}. "
            f"At {clock(offered, later[0].opens)} she has {figure(margin, 'm', 'down')} in hand."
        )
        if typed := [leg.name for leg in transit.legs if has_passing_level(leg)]:
            sentences[-1] += f" That assumes that the level typed for {listed(typed)} is the same then."
        if any(each.source == "gauge" for tide in transit.tides.values() for each in tide.corrections):
            sentences[-1] += " Read the gauge again nearer that time."
        sentences[-1] += beyond_the_reading(transit, timetable(transit, offered.timestamp())[-1])

    draught = deepest_draught(transit, rulebook, np.array([departure]), transit.ship.draught.deepest).draught_m
    if draught is not None and draught < _IN_BALLAST * transit.ship.draught.deepest:
        draught = None
    if draught is not None:
        ends = transit.ship.draught
        trim = "" if ends.forward == ends.aft == ends.deepest else ", keeping her trim"
        sentences.append(f"Lighten to a deepest draught of {figure(draught, 'm', 'down')}{trim}.")

    search = SpeedSearch(transit, rulebook, _speeds_she_can_make(transit, usual_speeds))
    changes = []
    if start := search.any_approved():
        speeds = search.raised(start, [max(pair) for pair in zip(start, search.given, strict=True)])
        changes = [
            limit
            for limit, leg in zip(search.limits(speeds), transit.legs, strict=True)
            if limit.speed_m_s is not None and abs(limit.speed_m_s - (leg.speed or 0)) > 1e-9
        ]
    if changes:
        sentences.append(f"Make {listed(figure(each.speed_m_s, 'm/s') + ' on ' + each.name for each in changes)}.")
    sentences += _with_more_help(transit, rulebook)
    return Alternatives(later[0] if later else None, draught, changes, sentences, offered, margin)


def _with_more_help(transit: Transit, rulebook: Rulebook) -> Iterator[str]:
    """More tugs, or a clearer day. What was not given is asked for by the reason itself."""
    departure = np.array([departure_of(transit)])

    def is_approved(name: str, least: float) -> bool:
        legs = [leg.model_copy(update={name: max(getattr(leg, name) or 0, least)}) for leg in transit.legs]
        return bool(Sweep(transit.changed(legs=legs), rulebook, departure).approved[0])

    if q.TUGS in rulebook.read_by_rules and (has := transit.legs[0].tugs) is not None:
        enough = (
            each for each in range(has + 1, min(has + _MOST_MORE_TUGS, MOST_TUGS) + 1) if is_approved("tugs", each)
        )
        if count := next(enough, None):
            yield f"Take {count} tug{'s' if count > 1 else ''}."
    is_given = all(leg.visibility is not None for leg in transit.legs)
    if q.VISIBILITY in rulebook.read_by_rules and is_given and is_approved("visibility", _CLEAR_DAY):
        metres = highest_step(0, _CLEAR_DAY, lambda each: not is_approved("visibility", each)) + 1
        yield f"Sail in a visibility of at least {figure(metres, q.VISIBILITY.shown_in, 'up')}."
