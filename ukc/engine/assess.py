"""Assesses one transit at its departure time."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from ukc.engine.gauge_words import gauge_notes
from ukc.engine.judgement import judge_for_a_verdict
from ukc.engine.leg_result import LegReader
from ukc.engine.margins import controlling_margin, least_margin
from ukc.engine.passage import moments_between, timetable
from ukc.engine.plain_words import capitalised
from ukc.engine.results import (
    AFLOAT,
    APPROVED,
    REFERRED,
    REFUSED,
    Assessment,
    Controlling,
    LegResult,
    Verdict,
)
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import WorkedLevels
from ukc.engine.water_words import water_notes
from ukc.errors import InputError, Problem
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.feet import lengths_in
from ukc.quantities.quantity import Array
from ukc.quantities.times import moment_at

_NO_HEADWAY = "it is not known when she would reach its end: she has no headway, or the current is not known"


def departure_of(transit: Transit) -> float:
    if transit.departure is None:
        fix = "Add 'departure:' with the time and its zone, such as 2027-01-15T06:30+01:00."
        raise InputError(Problem("This is missing.", fix, field="departure"))
    return transit.departure.timestamp()


def passages_of(transit: Transit) -> list[tuple[float, float]]:
    """When she enters and leaves each leg."""
    return list(pairwise(timetable(transit, departure_of(transit))))


def moments_on(transit: Transit, leg: Leg, rulebook: Rulebook, enters: float, leaves: float) -> Array:
    times = np.array([enters])
    if leaves > enters:
        times = np.concatenate(
            (times, moments_between(transit, leg, rulebook.changes_between, enters, leaves), [leaves])
        )
    return times


def assess_departure(
    transit: Transit,
    rulebook: Rulebook,
    worked: WorkedLevels | None = None,
    *,
    worded: bool = True,
    shown_at: Mapping[int, float] | None = None,
) -> Assessment:
    passages = passages_of(transit)
    legs = []
    with np.errstate(all="ignore"), lengths_in(transit.units):
        for index, (leg, (enters, leaves)) in enumerate(zip(transit.legs, passages, strict=True)):
            moments = moments_on(transit, leg, rulebook, enters, leaves)
            judgement = judge_for_a_verdict(transit, leg, rulebook, moments, worked)
            moment = shown_at.get(index) if shown_at else None
            result = LegReader(judgement, worded=worded, shown_at=moment).result(enters, leaves)
            if math.isnan(leaves):
                stall = "it is not known when she would reach this leg" if math.isnan(enters) else _NO_HEADWAY
                refused = result.verdict == REFUSED
                reasons = [*result.reasons, stall] if refused else [stall, *result.reasons]
                result = replace(result, verdict=REFUSED if refused else REFERRED, reasons=reasons)
            legs.append(result)

    verdicts = {leg.verdict for leg in legs}
    verdict: Verdict = (
        REFUSED if REFUSED in verdicts else REFERRED if rulebook.doubts or REFERRED in verdicts else APPROVED
    )
    controlling = least_margin(legs)
    clauses = [*_clauses(legs, REFUSED, controlling), *rulebook.doubts, *_clauses(legs, REFERRED, None)]
    with lengths_in(transit.units):
        why, on_the_water = clauses[0] if clauses else _why_approved(legs, controlling), water_notes(transit)
        on_the_water += gauge_notes(transit, passages[0][0], float(np.nanmax(passages)))
    return Assessment(
        verdict=verdict,
        summary=f"{verdict.title()}: {why}.",
        reasons=[f"{capitalised(clause)}." for clause in clauses],
        notes=[*(f"On {leg.name}, {note}." for leg in legs for note in leg.notes), *on_the_water],
        controlling=controlling,
        departure=moment_at(departure_of(transit), transit.zone),
        arrival=legs[-1].leaves,
        legs=legs,
    )


def _clauses(legs: Sequence[LegResult], verdict: Verdict, first: Controlling | None) -> list[str]:
    order = sorted(range(len(legs)), key=lambda index: not (first and first.leg_number == index + 1))
    return [f"on {legs[i].name}, {reason}" for i in order if legs[i].verdict == verdict for reason in legs[i].reasons]


def _why_approved(legs: Sequence[LegResult], controlling: Controlling | None) -> str:
    assert controlling is not None
    over = "of net clearance" if controlling.rule == AFLOAT else f"over rule {controlling.rule}"
    rules = "mandatory rule" if any(rule.advisory and not rule.passed for leg in legs for rule in leg.rules) else "rule"
    margin = controlling_margin(legs, controlling)
    return f"every {rules} holds, and the least margin is {margin} {over}, on {controlling.leg}"
