"""Reads the squat on one leg at one moment: what each formula gave, which one governs, and on what basis."""

from collections.abc import Iterator

from ukc.engine.banks import allows_for_the_bank
from ukc.engine.plain_words import capitalised
from ukc.engine.results import Basis, PredictionResult, SquatResult
from ukc.engine.situation import Situation
from ukc.engine.squat import Prediction
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import exactly
from ukc.quantities.quantity import anywhere, number_at, value_at
from ukc.quantities.units import TOLERANCE

LOCK_SQUAT = "lock_squat"
"""Stands in for the governing formula's id in a lock."""


def squat_result(situation: Situation, moment: int, *, worded: bool) -> SquatResult:
    field, point = situation.field, situation.field_point(moment)
    squat = number_at(situation.values[q.SQUAT], moment)
    if situation.leg.is_lock:
        return SquatResult(None if squat is None else LOCK_SQUAT, squat, None, [], "lock")
    guarding = {each.formula for each in field.guards if value_at(each.relevant, point)}
    predictions = [_prediction(each, point, worded, each.formula in guarding) for each in field.predictions]
    if (largest := field.largest(point)) is None or squat is None:
        return SquatResult(None, squat, None, predictions)
    place = predictions[field.predictions.index(largest)].place
    basis = _basis(largest, point) if any(each.fallback for each in situation.rulebook.selections) else None
    return SquatResult(largest.formula.id, squat, place, predictions, basis, largest.factor_at(point))


def _basis(governing: Prediction, point: int) -> Basis:
    return "fallback" if governing.is_a_fallback else "edge" if governing.edge_at(point) else "own"


def squat_notes(situation: Situation, moment: int) -> Iterator[str]:
    """Each is a clause."""
    field, point, leg = situation.field, situation.field_point(moment), situation.leg
    if leg.is_lock or not anywhere(situation.squat_matters):
        return
    if leg.offset and anywhere(~situation.at_moments(allows_for_the_bank(field)) & situation.squat_matters):
        yield (
            f"the bank was not allowed for: she is {exactly(leg.offset, 'm')} from the centre line, and no "
            "eligible formula uses her offset"
        )
    governing = field.largest(point)
    if governing and governing.is_a_fallback:
        yield f"the fallback gives her squat, since {_why_it_falls_back(situation, point)}"
        for choice in (each for selection in situation.rulebook.selections for each in selection.own):
            if choice.factor and choice.factor.calibration.factor > 1:
                yield f"{choice.factor.calibration.title} is for {choice.formula.id}, and does not raise the fallback"
    if governing and (edge := governing.edge_at(point)):
        yield f"{governing.formula.id} {_judges_her_at(edge)}"
    for each in field.predictions:
        if value_at(each.eligible, point) and (remark := each.remark(point)):
            yield f"for {each.formula.id}, {remark}"


def _judges_her_at(edge: str) -> str:
    return f"is taken at the edge of its envelope, with {edge}, where she would squat no less"


def _why_it_falls_back(situation: Situation, point: int) -> str:
    own = (e for e in situation.field.predictions if not e.is_a_fallback and not value_at(e.eligible, point))
    nearest = min(own, key=lambda each: len(each.exclusions(point)), default=None)
    why = f" ({nearest.formula.id}: {'; '.join(nearest.exclusions(point))})" if nearest else ""
    return f"none of the policy's own formulas is eligible{why}"


def _prediction(prediction: Prediction, point: int, worded: bool, guards: bool) -> PredictionResult:
    output = prediction.output
    value = number_at(output.greatest, point)
    places = {name: number_at(metres, point) for name, metres in output.places.items()}
    ends = [name for name in ("bow", "stern") if value and (places.get(name) or 0) >= value - TOLERANCE]
    inside = value_at(prediction.eligible, point)
    reasons = [] if inside or not worded else prediction.exclusions(point)
    edge = prediction.edge_at(point)
    remarks = [edge and f"it {_judges_her_at(edge)}", prediction.remark(point)] if worded and inside else []
    return PredictionResult(
        formula=prediction.formula.id,
        value_m=value,
        eligible=inside and value is not None,
        reasons=reasons if value is not None else [*reasons, prediction.fault(point)],
        severe_side_only=not inside and (guards or value_at(prediction.relevant, point)),
        place="all along" if len(ends) == 2 else ends[0] if ends else None,
        bow_m=places.get("bow"),
        stern_m=places.get("stern"),
        mean_m=places.get("mean"),
        note=" ".join([*filter(None, [output.note]), *(f"{capitalised(each)}." for each in remarks if each)]),
    )
