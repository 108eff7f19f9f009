"""Where her squat is not known, or may be more than the formula that governs gives."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial, reduce

import numpy as np

from ukc.engine.banks import allows_for_the_bank, is_near_a_bank, uses_her_offset
from ukc.engine.results import AFLOAT, BANKS, REFERRED
from ukc.engine.situation import Situation
from ukc.engine.squat import Prediction, SquatField
from ukc.engine.trials import Finding, Trial, always, try_rules
from ukc.model.policy import Policy
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import exactly, figure
from ukc.quantities.quantity import Value, anywhere, value_at
from ukc.quantities.units import TOLERANCE

CRITICAL_SPEED = "critical-speed"
FORMULA_FAULT = "formula-fault"
NO_FORMULA = "no-formula"
NEAR_A_BANK = "near-a-bank"
_LIKE_A_LOCK_IN_BEAMS = 3
_PERHAPS_A_LOCK = "; if this is a lock, give its channel 'type: lock', and the policy a 'lock_squat'"


def squat_doubts(situation: Situation) -> Iterator[Finding]:
    field, values = situation.field, situation.field_values

    def doubt(
        name: str, in_field: Value, explain: Callable[[int], str], when: Value = True, cause: str = ""
    ) -> Iterator[Finding]:
        if anywhere(in_field):
            where = situation.at_moments(in_field) & situation.squat_matters & when
            hint = "" if name == NEAR_A_BANK else _hint_of_a_lock(situation)
            yield Finding(REFERRED, name, where, lambda at: explain(situation.field_point(at)) + hint, cause=cause)

    def critical(point: int) -> str:
        limit = figure(value_at(values[q.CRITICAL_SPEED], point), "m/s", "down")
        return f"her speed reaches the channel's critical speed of {limit}, where no squat formula holds"

    yield from doubt(CRITICAL_SPEED, ~(values[q.CRITICAL_SPEED_RATIO] < 1 - TOLERANCE), critical)
    for prediction, where in field.unusable:
        cause = BANKS if prediction in field.guards else ""
        yield from doubt(FORMULA_FAULT, where, partial(_formula_fault, prediction), cause=cause)
    yield from doubt(NO_FORMULA, np.isnan(field.governing), partial(_no_formula, field))
    if situation.leg.offset:
        is_uncovered = is_near_a_bank(values) & ~allows_for_the_bank(field)
        yield from doubt(NEAR_A_BANK, is_uncovered, partial(_near_a_bank, situation))
    # Stacking must not let one policy's formulas stand in where another's own are all excluded.
    for policy in (each for each in situation.rulebook.policies if not each.is_a_notice):
        if len(own := {choice.id for choice in policy.formula_choices}) < len(field.predictions):
            eligible = [each.eligible for each in field.predictions if each.formula.id in own]
            lacking = ~reduce(np.logical_or, eligible, np.False_) & ~np.isnan(field.governing)
            reason = f"none of the squat formulas that {policy.name} selects is eligible"
            yield from doubt(NO_FORMULA, lacking, always(reason), _is_in_force(policy, situation))


def _hint_of_a_lock(situation: Situation) -> str:
    values = situation.field_values
    is_like_one = values[q.CHANNEL] == q.CANAL and values[q.WIDTH_BEAM_RATIO] < _LIKE_A_LOCK_IN_BEAMS
    return _PERHAPS_A_LOCK if is_like_one else ""


def _near_a_bank(situation: Situation, point: int) -> str:
    offset, width = (value_at(situation.field_values[each], point) for each in (q.OFFSET, q.CHANNEL_WIDTH))
    users = [each for each in situation.field.predictions if uses_her_offset(each.formula)]
    remedy = "select a formula that uses her offset"
    if users:
        remedy = f"bring her inside the envelope of {users[0].formula.id} ({'; '.join(users[0].exclusions(point))})"
    return (
        f"she is {exactly(offset, 'm')} from the centre line, which is more than a tenth of the width, and no "
        f"eligible formula allows for the bank; keep her within {figure(width / 10, 'm', 'down')}, or {remedy}"
    )


def _is_in_force(policy: Policy, situation: Situation) -> Value:
    return situation.rulebook.in_force(lambda each: each is policy, situation.times)


def _no_formula(field: SquatField, point: int) -> str:
    nearest = min(field.predictions, key=lambda each: len(each.exclusions(point)), default=None)
    why = nearest and "; ".join(nearest.exclusions(point))
    return f"no squat formula is eligible{f' ({nearest.formula.id}: {why})' if nearest and why else ''}"


def _formula_fault(prediction: Prediction, point: int) -> str:
    fault, exclusions = prediction.fault(point), "; ".join(prediction.exclusions(point))
    why = f"{fault} ({exclusions})" if fault and exclusions else fault or exclusions
    return f"the formula {prediction.formula.id} cannot be relied on: {why}"


def guard_doubts(situation: Situation, trials: Sequence[Trial]) -> Iterator[Finding]:
    """A formula that drops out because things got worse must not make them look better."""
    field, values = situation.field, situation.values
    if not anywhere(field.severest > field.governing):
        return
    worse = values.replacing({q.SQUAT: situation.under_way(field.severest)})
    cause = BANKS if field.is_raised_by_a_guard else ""

    def explain(outcome: Callable[[int], str], moment: int) -> str:
        return f"{guard_in_words(situation, moment)} {outcome(moment)}"

    def no_clearance(moment: int) -> str:
        if value_at(worse[q.DYNAMIC_UKC], moment) <= TOLERANCE and not situation.assumed:
            return "she would touch bottom"
        return "the allowances use up her clearance"

    if anywhere(has_none := worse[q.NET_UKC] <= TOLERANCE):
        where = has_none & (values[q.NET_UKC] > TOLERANCE)
        yield Finding(REFERRED, AFLOAT, where, partial(explain, no_clearance), lambda: worse[q.NET_UKC], cause=cause)
    for first in trials:
        if first.ready.depends_on_squat and not first.ready.rule.advisory:
            (again,) = try_rules([first.ready], worse)
            if anywhere(fails := again.fails):
                where = fails & ~first.fails & ~first.undecided
                margin = None if first.ready.test.is_match else partial(first.ready.test.margin, worse)
                reason = partial(explain, again.shortfall)
                yield Finding(REFERRED, first.ready.rule.id, where, reason, margin, cause=cause)


def guard_in_words(situation: Situation, moment: int) -> str:
    """The start of a clause, which goes on to say what follows from the severest prediction."""
    field, point = situation.field, situation.field_point(moment)
    largest = field.largest(point, severe_too=True)
    assert largest is not None
    name, squat = largest.formula.id, figure(value_at(largest.output.greatest, point), "m", "up")
    if largest in field.guards:
        milder = "open water" if largest.channel == q.UNRESTRICTED else "a trench"
        return f"banks only add squat, yet {name} gives {squat} in {milder} of this depth, and with that squat"
    return (
        f"{name} is excluded only because conditions are more severe than it was tested in "
        f"({'; '.join(largest.exclusions(point))}), and with its squat of {squat}"
    )
