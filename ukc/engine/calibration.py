"""A formula scaled by a port's own measurements. A factor below 1 counts only where they vouch for it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce

import numpy as np

from ukc.engine.amounts import find_quantity, read_amount
from ukc.engine.edges import Changes, edge_in_words, to_the_edge
from ukc.engine.plain_words import listed
from ukc.engine.squat import Output, Prediction
from ukc.errors import BadValueError
from ukc.model.formula_choice import Calibration, Span
from ukc.plugins.formula import Formula, Range
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity, Value, Values, anywhere, value_at
from ukc.quantities.units import TOLERANCE


@dataclass(frozen=True, eq=False)
class Factor:
    """A calibration, with its ranges read."""

    calibration: Calibration
    covered: Formula
    """The formula, with its envelope narrowed to what was measured."""


def read_factor(calibration: Calibration, formula: Formula) -> Factor:
    ranges = [read_range(name, span, formula) for name, span in calibration.ranges.items()]
    channels = tuple(each for each in formula.channels if each in (calibration.channels or q.CHANNELS))
    return Factor(calibration, replace(formula, envelope=(*formula.envelope, *ranges), channels=channels))


def read_range(name: str, span: Span, formula: Formula) -> Range:
    known: Mapping[str, Quantity] = q.VOCABULARY | {each.name: each for each in formula.quantities}
    quantity = find_quantity(name, known)
    if not quantity.for_formulas:
        raise BadValueError(
            f"No formula can depend on {quantity.name}.", "Keep the ranges that 'ukc calibrate' prints."
        )
    low = -math.inf if span.at_least is None else read_amount(span.at_least, quantity)
    high = math.inf if span.at_most is None else read_amount(span.at_most, quantity)
    if low > high:
        raise BadValueError(f"This range of {quantity.name} ends below where it starts.", "Check both ends.")
    return Range(quantity, low, high, frozenset(q.CHANNELS))


class CalibratedPrediction(Prediction):
    """Where policies differ over a formula's factor, the greatest counts."""

    def __init__(
        self, formula: Formula, hers: Values, milder: Changes, size: int, factors: Sequence[tuple[Factor | None, Value]]
    ) -> None:
        """Each factor comes with where it is in use, and None is for a policy that uses the formula as it is.

        `milder` makes it a guard. The measurements that vouch for her own channel then vouch for the guard too.
        """
        seen = hers.replacing(milder)
        super().__init__(formula, seen, seen[q.CHANNEL], size)
        self._hers, self._milder, self._factors = hers, milder, factors

    @property
    def limits(self) -> set[Range]:
        return super().limits.union(*(each.covered.envelope for each, _ in self._factors if each))

    @cached_property
    def _plain(self) -> Output:
        return self._run()

    @cached_property
    def _scales(self) -> list[Value]:
        """One for each factor, and NaN where that is not in use."""
        return [np.where(where, self._scale_of(each) if each else 1.0, np.nan) for each, where in self._factors]

    @cached_property
    def scale(self) -> Value:
        return np.nan_to_num(reduce(np.fmax, self._scales), nan=1.0)

    @cached_property
    def output(self) -> Output:
        places = {place: metres * self.scale for place, metres in self._plain.places.items()}
        return replace(self._plain, greatest=self._plain.greatest * self.scale, places=places)

    def _covering(self, factor: Factor, values: Values) -> Prediction:
        return Prediction(factor.covered, values, values[q.CHANNEL], self._size)

    def _at_the_edge(self, factor: Factor) -> Values:
        return self._hers.replacing(to_the_edge(factor.covered.envelope, self._hers))

    def _scale_of(self, factor: Factor) -> Value:
        if (times := factor.calibration.factor) >= 1:
            return times
        # Outside the ranges the factor lapses. Yet she is charged no more than a worse transit inside them.
        edge = self._at_the_edge(factor)
        if not anywhere(is_vouched_for := self._covering(factor, edge).eligible):
            return 1.0
        bound = times * Prediction(self.formula, edge.replacing(self._milder), self.channel, self._size).output.greatest
        share = np.where(is_vouched_for, np.fmin(bound / self._plain.greatest, 1.0), 1.0)
        return np.where(self._covering(factor, self._hers).eligible, times, share)

    def factor_at(self, point: int) -> float | None:
        scale: float = value_at(self.scale, point)
        return None if scale == 1 else scale

    def remark(self, point: int) -> str:
        scale = value_at(self.scale, point)
        in_use = [(e, value_at(each, point)) for (e, _), each in zip(self._factors, self._scales, strict=True) if e]
        factor, its_scale = max(in_use, key=lambda each: np.nan_to_num(each[1]))
        title, times = factor.calibration.title, factor.calibration.factor
        if np.isnan(its_scale):
            return ""
        if its_scale < scale - TOLERANCE:
            return f"{title} is not used, since the formula is also selected without it"
        if scale == times:
            return f"{title} is applied"
        lapse = f"{title} lapses, since the measurements do not cover her {self._not_covered(factor, point)}"
        if scale == 1:
            return lapse
        edge = edge_in_words(self._hers, self._at_the_edge(factor), point)
        return f"{lapse}, but she is charged no more than it gives for the worse case of {edge}"

    def _not_covered(self, factor: Factor, point: int) -> str:
        names = [] if self._hers[q.CHANNEL] in factor.covered.channels else ["kind of channel"]
        for limit in (each for each in factor.covered.envelope if self._hers[q.CHANNEL] in each.channels):
            if not limit.low - TOLERANCE <= value_at(self._hers[limit.quantity], point) <= limit.high + TOLERANCE:
                names.append(limit.quantity.label)
        return listed(dict.fromkeys(names), "or")
