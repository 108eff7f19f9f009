"""What no dispensation can allow: touching bottom, striking overhead, and whatever leaves either in doubt."""

import math
from collections.abc import Iterator
from functools import reduce

import numpy as np

from ukc.engine.assess import moments_on, passages_of
from ukc.engine.assumptions import CAUTIOUS_WAVE_FACTOR, WAVE_FACTOR, assumptions_in_words, remedies_in_words
from ukc.engine.banks import BANK_DOUBLES_SQUAT
from ukc.engine.judgement import NO_TIDE, OVERHEAD, OVERHEAD_IN_DOUBT, Judgement
from ukc.engine.leg_result import worst_moment
from ukc.engine.locks import LOCK_SPEED, NO_LOCK_SQUAT
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import LEAST_SQUAT, Outlook, Situation
from ukc.engine.squat_doubts import CRITICAL_SPEED, NEAR_A_BANK, guard_in_words
from ukc.engine.trials import Finding
from ukc.errors import Problem
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import figure
from ukc.quantities.quantity import Value, anywhere
from ukc.quantities.units import TOLERANCE

_NEVER = "No dispensation can allow that."
_CHANGE_IT = "Change the time, the draught or the speed, and assess the transit again."
_SLOW_DOWN = "Give her a lower speed, and assess the transit again."


def bar_to_dispensing(transit: Transit, rulebook: Rulebook) -> Problem | None:
    """The gravest, on any leg."""
    bars = []
    with np.errstate(all="ignore"), lengths_in(transit.units):
        for leg, (enters, leaves) in zip(transit.legs, passages_of(transit), strict=True):
            times = moments_on(transit, leg, rulebook, enters, leaves)
            at_best = Judgement(Situation(transit, leg, rulebook, times, outlook=Outlook.AT_BEST))
            cautious = Judgement(Situation(transit, leg, rulebook, times))
            found = [
                *((0, *each) for each in _contacts(at_best)),
                *((1, *each) for each in _too_fast(at_best)),
                *((2, *each) for each in _with_a_guards_squat(at_best)),
                *((2, *each) for each in _with_no_formula(at_best)),
                *((2, *each) for each in _near_a_bank(at_best)),
                *((2, *each) for each in _not_known(at_best, math.isnan(leaves))),
                *((3, *each) for each in _in_a_swell(at_best)),
                *((3, *each) for each in _on_assumptions(cautious, at_best)),
            ]
            bars += [(rank, Problem(f"On {leg.name}, {cause}", fix)) for rank, cause, fix in found]
    return min(bars, key=lambda each: each[0])[1] if bars else None


def _explained(finding: Finding) -> str:
    return finding.explain(worst_moment(finding.where, finding.margin() if finding.margin else None))


def net_with_the_severest_squat(situation: Situation) -> Value:
    squat = np.fmax(situation.under_way(situation.field.severest), 0)
    return situation.values.replacing({q.SQUAT: squat})[q.NET_UKC]


def _contacts(at_best: Judgement) -> Iterator[tuple[str, str]]:
    for each in at_best.findings:
        if each.is_contact:
            yield f"{_explained(each)}. {_NEVER}", _CHANGE_IT


def _with_a_guards_squat(at_best: Judgement) -> Iterator[tuple[str, str]]:
    net = net_with_the_severest_squat(at_best.situation)
    has_a_squat = ~np.isnan(at_best.situation.under_way(at_best.situation.field.severest))
    if anywhere(has_none := (net <= TOLERANCE) & has_a_squat & at_best.situation.squat_matters):
        guard = guard_in_words(at_best.situation, worst_moment(has_none, net))
        yield f"{guard} she would have no net clearance. {_NEVER}", _CHANGE_IT


def _with_no_formula(at_best: Judgement) -> Iterator[tuple[str, str]]:
    """Where none is eligible, the most that any of them gives is all there is to go by."""
    situation = at_best.situation
    if situation.leg.is_lock or not anywhere(has_none := np.isnan(at_best.values[q.SQUAT]) & situation.squat_matters):
        return
    field = situation.field
    most = reduce(np.fmax, (each.output.greatest for each in (*field.predictions, *field.guards)), field.severest)
    net = at_best.values.replacing({q.SQUAT: situation.under_way(most)})[q.NET_UKC]
    if anywhere(has_none & ~(net > TOLERANCE)):
        cause = "no squat formula is eligible, and those that are excluded do not show that she would keep clear."
        yield cause, "Select a formula that covers her, or give her more water or a lower speed. Then assess her again."


def _near_a_bank(at_best: Judgement) -> Iterator[tuple[str, str]]:
    situation = at_best.situation
    for each in (each for each in at_best.findings if each.rule == NEAR_A_BANK):
        squat = BANK_DOUBLES_SQUAT * situation.under_way(situation.field.severest)
        if anywhere(grounds := each.where & ~(at_best.values.replacing({q.SQUAT: squat})[q.NET_UKC] > TOLERANCE)):
            point = situation.field_point(int(np.argmax(grounds)))
            largest = situation.field.largest(point, severe_too=True)
            metres = figure(situation.field.severest[point], "m", "up") if largest else ""
            most = f", which {largest.formula.id} puts at {metres}" if largest else ""
            cause = (
                f"the bank is not allowed for. It can double her squat{most}, and she would then have no net clearance."
            )
            yield (
                cause,
                "Keep her nearer the centre line, or give her more water or a lower speed. Then assess her again.",
            )


def _too_fast(at_best: Judgement) -> Iterator[tuple[str, str]]:
    for each in at_best.findings:
        if each.rule == CRITICAL_SPEED:
            yield f"{_explained(each)}. {_NEVER}", _SLOW_DOWN
        if each.rule == LOCK_SPEED:
            yield f"she is faster than a lock's squat is trusted for, so it has no bound. {_NEVER}", _SLOW_DOWN
    if anywhere((at_best.values[LEAST_SQUAT] > 0) & at_best.situation.squat_matters):
        yield f"she is too fast for every squat formula, so her squat has no bound. {_NEVER}", _SLOW_DOWN


def _not_known(at_best: Judgement, is_untimed: bool) -> Iterator[tuple[str, str]]:
    if is_untimed:
        fix = "Give the current, or a speed at which she makes headway, and assess the transit again."
        yield "it is not known when she would pass, so no times can be stated.", fix
    for each in at_best.findings:
        if each.rule == NO_TIDE:
            fix = "Give a tide that covers her passage, or type the water level, and assess the transit again."
            yield f"{_explained(each)}, so she might touch bottom.", fix
        if each.rule == NO_LOCK_SQUAT:
            fix = "Give the policy a lock_squat that covers her, and assess the transit again."
            yield "her squat in the lock is not known, so she might touch bottom.", fix
        if each.rule == OVERHEAD_IN_DOUBT:
            fix = "Give the leg the overhead that the chart shows, and assess the transit again."
            yield "she passes under something whose clearance is in doubt, so she might strike it.", fix
        if each.rule == OVERHEAD and at_best.situation.transit.ship.air_draught is None:
            yield f"{_explained(each)}, so she might strike it.", "Give her air draught, and assess the transit again."


def _in_a_swell(at_best: Judgement) -> Iterator[tuple[str, str]]:
    """A rule that is waived no longer deals with the swell."""
    situation, rulebook = at_best.situation, at_best.rulebook
    waived = [each for each in at_best.trials if each.ready in rulebook.on_swell and anywhere(each.fails)]
    factor = rulebook.allowance(WAVE_FACTOR, situation.times)
    if waived and (factor is None or anywhere(np.isnan(factor))):
        dip = CAUTIOUS_WAVE_FACTOR * (situation.leg.swell_height or 0.0)
        if anywhere(net_with_the_severest_squat(situation) - dip <= TOLERANCE):
            cause = f"only rule {waived[0].ready.rule.id} deals with the swell, and without it she might touch bottom."
            yield cause, f"Give {remedies_in_words([WAVE_FACTOR])}, and assess the transit again."


def _on_assumptions(cautious: Judgement, at_best: Judgement) -> Iterator[tuple[str, str]]:
    """Nobody can accept a shortfall whose size is only assumed."""
    situation = cautious.situation
    if not (assumed := situation.assumed):
        return
    known: dict[str, float] = {}
    for each in at_best.findings:
        known[each.rule] = min(_least_margin(each), known.get(each.rule, np.inf))
    for each in cautious.findings:
        if each.rule not in known or _least_margin(each) < known[each.rule] - TOLERANCE:
            cause = (
                f"what stands against her rests on assuming {assumptions_in_words(assumed, situation.transit.ship)}."
            )
            yield cause, f"Give {remedies_in_words(assumed)}, and assess the transit again."


def _least_margin(finding: Finding) -> float:
    return float(np.fmin.reduce(np.where(finding.where, finding.margin(), np.inf), None)) if finding.margin else 0.0
