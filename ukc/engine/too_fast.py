"""The least that a ship can squat when she is too fast for every formula."""

from collections.abc import Sequence

import numpy as np

from ukc.engine.squat import Prediction, SquatField
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import UNKNOWN, Array, Values, anywhere

_SPEEDS_TRIED = 50
_HALVINGS = 24


def least_squat(formulas: Sequence[Formula], values: Values, field: SquatField) -> Array:
    """The most that a formula gives at the fastest speed that it covers. NaN where she is not too fast for them all."""
    least = np.full(field.governing.size, UNKNOWN)
    if anywhere(uncovered := np.isnan(field.governing)):
        for formula in formulas:
            if values[q.CHANNEL] in formula.channels:
                least = np.fmax(least, _at_its_fastest(formula, values, least.size))
        least[~uncovered] = UNKNOWN
    return least


def _at_its_fastest(formula: Formula, values: Values, size: int) -> Array:
    """NaN where it covers no slower speed, or covers her own."""
    hers = np.broadcast_to(values[q.SPEED], (size,))

    def at(speed: Array) -> Prediction:
        return Prediction(formula, values.replacing({q.SPEED: speed}), values[q.CHANNEL], size)

    step, covered = hers / _SPEEDS_TRIED, np.full(size, UNKNOWN)
    for steps in range(1, _SPEEDS_TRIED):
        covered = np.where(at(steps * step).eligible, steps * step, covered)
    covered = np.where(at(hers).eligible, UNKNOWN, covered)
    if np.isnan(covered).all():
        return covered
    for _ in range(_HALVINGS):
        step = step / 2
        covered = np.where(at(covered + step).eligible, covered + step, covered)
    return np.where(np.isnan(covered), UNKNOWN, at(covered).output.greatest)
