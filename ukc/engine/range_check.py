"""Judges a leg throughout some ranges, with the evaluator that judges one transit."""

from collections.abc import Iterator
from functools import reduce
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ukc.engine.comparisons import Test
from ukc.engine.judgement import Judgement
from ukc.engine.lookups import Lookup
from ukc.engine.ranges import Ranges, points_to_try
from ukc.engine.results import REFERRED
from ukc.engine.rulebook import Rulebook
from ukc.engine.rules import ReadyRule
from ukc.engine.situation import LEVEL_STEPS_PER_METRE, Situation
from ukc.engine.squat_doubts import FORMULA_FAULT
from ukc.engine.trials import BY_A_RULE, NO_BOUND
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Mask, Value, anywhere
from ukc.quantities.units import TOLERANCE

Proof: TypeAlias = NDArray[np.int64]
"""For each level and time: 0 where it shows nothing, and otherwise a number for the side of a threshold she is on."""

_MOST_STRETCHES = 1_000_000_007
"""A prime, which keeps the numbers for the rows of tables within 64 bits."""


class RangeCheck:
    """Every corner of the ranges is judged at every level and time. Callers silence NumPy's warnings.

    A band of a rule can lie wholly between two corners. So each rule must also hold at all of them, or else have one
    condition that fails at all of them.
    """

    def __init__(
        self, transit: Transit, leg: Leg, rulebook: Rulebook, times: Array, levels: Array, ranges: Ranges, above: float
    ) -> None:
        """Higher than `above`, she is known to squat no more than where a formula covers her, so none need."""
        axes = [{q.WATER_LEVEL: levels}, {q.TIME: times}, *points_to_try(ranges, rulebook)]
        sizes = [next(iter(axis.values())).size for axis in axes]
        places = np.indices(sizes).reshape(len(sizes), -1)
        varied = {
            quantity: values[place] if values.size > 1 or quantity in (q.WATER_LEVEL, q.TIME) else values[0]
            for axis, place in zip(axes, places, strict=True)
            for quantity, values in axis.items()
        }
        self._shape = (levels.size, times.size, places.shape[1] // (levels.size * times.size))
        self._situation = Situation(transit, leg, rulebook, varied.pop(q.TIME), varied=varied)
        self._judgement = Judgement(self._situation)

        self.passes: Mask = np.asarray(self._throughout(~self._objections(above)).all(axis=1))
        """For each level."""
        self.passes_between: Mask = np.ones(levels.size - 1, dtype=bool)
        """For each stretch from one level to the next."""
        self.crosses_a_threshold: Mask = np.zeros(levels.size - 1, dtype=bool)
        for proofs in (np.array(each) for each in self._proofs()):
            self.passes &= (proofs != 0).any(axis=0).all(axis=1)
            unchanged = proofs[:, :-1] == proofs[:, 1:]
            self.passes_between &= (unchanged & (proofs[:, 1:] != 0)).any(axis=0).all(axis=1)
            self.crosses_a_threshold |= ~unchanged.all(axis=(0, 2))
        self.passes_between |= np.diff(levels) * LEVEL_STEPS_PER_METRE < 1 + 1e-6
        self.passes_between &= self.passes[:-1] & self.passes[1:]

    @property
    def passes_everywhere(self) -> bool:
        return bool(self.passes.all() and self.passes_between.all())

    def keeps_net_clearance(self, metres: float) -> bool:
        return not anywhere(self._situation.values[q.NET_UKC] < metres - TOLERANCE)

    def _spread(self, value: Value) -> Value:
        return np.broadcast_to(value, self._situation.times.shape).reshape(self._shape)

    def _throughout(self, mask: Value) -> Mask:
        found: Mask = self._spread(mask).all(axis=2)
        return found

    def _objections(self, above: float) -> Value:
        situation = self._situation
        # At a berth any current is a speed through the water, so there a formula must cover her.
        is_milder = (situation.level > above) & (situation.speed <= (situation.leg.speed or 0) + TOLERANCE)
        has_no_squat = np.isnan(situation.values[q.SQUAT])
        found: Value = np.False_
        for each in self._judgement.findings:
            is_a_doubt = each.verdict == REFERRED and each.cause not in (BY_A_RULE, NO_BOUND)
            is_excused = is_milder & (has_no_squat | (each.rule == FORMULA_FAULT)) & is_a_doubt
            found = found | (each.where & ~is_excused)
        return found

    def _proofs(self) -> Iterator[list[Proof]]:
        """For each rule, and each limit that could bring in another formula: the ways to show that it is harmless."""
        for ready in self._situation.rulebook.binding:
            if (
                any(each.quantity.kind == "number" for each in ready.conditions)
                or ready.test.is_match
                or ready.test.lookups
            ):
                yield self._of_a_rule(ready)
        field = self._situation.field
        limits = {limit for each in (*field.predictions, *field.guards) for limit in each.limits}
        for limit in (each for each in limits if each.quantity.severe is None):
            if np.ndim(value := self._situation.field_values[limit.quantity]):
                yield [self._side((value < limit.low - TOLERANCE) + 2 * (value > limit.high + TOLERANCE))]

    def _of_a_rule(self, ready: ReadyRule) -> list[Proof]:
        situation = self._situation
        values, times = situation.values, situation.times
        rows: Value = 1
        for lookup in ready.test.lookups:
            strictest, within = self._throughout_a_table(lookup)
            values, rows = values.replacing({lookup: strictest}), (rows * 31 + within) % _MOST_STRETCHES + 1
        holds = ready.test.truth(values).yes
        if ready.depends_on_squat:
            severest = values.replacing({q.SQUAT: situation.under_way(situation.field.severest)})
            holds = (holds & ~ready.test.truth(severest).no) | np.isnan(values[q.SQUAT])
        return [
            self._proof(holds, ready.test) * rows,
            self._throughout((times < ready.starts) | (times >= ready.ends)).astype(np.int64),
            *(self._proof(each.truth(values).no, each) for each in ready.conditions),
        ]

    def _throughout_a_table(self, lookup: Lookup) -> tuple[Value, Value]:
        """A stricter row can lie between two corners, so all are given the strictest bound that they span.

        With that comes a number for each level and time, which changes when they span other rows.
        """
        ranges = []
        within: Value = 0
        for axis in lookup.grid.axes:
            least = greatest = value = self._situation.values[axis.quantity]
            if np.ndim(value):
                spread = self._spread(value)
                least, greatest = (spread.min(axis=2), spread.max(axis=2)) if axis.is_numeric else (spread[..., 0],) * 2
                if (least == least[0, 0]).all() and (greatest == greatest[0, 0]).all():
                    least, greatest = least[0, 0], greatest[0, 0]
            ranges.append((least, greatest))
            for place in (*axis.neighbours(least), *axis.neighbours(greatest)):
                within = (within * (len(axis.heads) + 2) + place + 1) % _MOST_STRETCHES
        strictest = np.expand_dims(lookup.grid.strictest_within(ranges), -1)
        return np.broadcast_to(strictest, self._shape).ravel(), within

    def _proof(self, outcome: Value, test: Test) -> Proof:
        proof = self._throughout(outcome).astype(np.int64)
        if not (test.is_match and test.bounds and anywhere(proof)):
            return proof
        # An exact value can lie between two points that both differ from it.
        values = self._situation.values
        sides = [(values[test.quantity] > bound.value(values) + TOLERANCE) * 1 for bound in test.bounds]
        return proof * self._side(reduce(np.add, sides))

    def _side(self, sides: Value) -> Proof:
        spread = self._spread(sides)
        proof: Proof = np.where(spread.min(axis=2) == spread.max(axis=2), spread[..., 0] + 1, 0)
        return proof
