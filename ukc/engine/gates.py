"""A leg's gate: the times round her passage, and the water levels, at which its rules hold."""

import math
from dataclasses import dataclass

import numpy as np

from ukc.engine.judgement import Judgement, judge
from ukc.engine.passage import MINUTE, moments_between
from ukc.engine.range_check import RangeCheck
from ukc.engine.ranges import HIGH, LOW, WHOLE_RANGES, Range, Ranges, ranges_as_assessed
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import LEVEL_STEPS_PER_METRE, Situation
from ukc.engine.stated import predicted_currents
from ukc.engine.water import has_passing_level, levels_on, without_surge_credit
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Mask

_COARSE_STEPS_PER_METRE = 10


@dataclass(frozen=True)
class FoundGate:
    """She may be on the leg at any of these times with any of these levels. Times are seconds since 1970."""

    opens: float
    closes: float
    levels: Array
    """The least, the greatest, and those between at which a rule's threshold lies."""
    times: Array
    """One for each stretch of the gate in which the rules read the time otherwise."""
    ranges: Ranges
    lowest_expected: float
    """The least level that is counted at any time in the gate."""
    only_as_predicted: bool = False
    """No one range of levels and currents serves for her whole passage, so she must meet them as they are predicted."""


def whole_minutes_round(passage: Range) -> Range:
    return math.floor(passage[LOW] / MINUTE) * MINUTE, math.ceil(passage[HIGH] / MINUTE) * MINUTE


def _run_round(passes: Mask, first: int, last: int) -> slice:
    """The positions from `first` to `last`, and on each side as far as `passes` is unbroken."""
    before, after = np.flatnonzero(~passes[:first]), np.flatnonzero(~passes[last + 1 :])
    return slice(before[-1] + 1 if before.size else 0, last + 1 + after[0] if after.size else passes.size)


class GateSearch:
    """Callers silence NumPy's warnings."""

    def __init__(self, transit: Transit, leg: Leg, rulebook: Rulebook, passage: Range, also_at: list[float]) -> None:
        """`also_at` are when the first and last departures that are approved enter and leave the leg."""
        self._transit, self._leg, self._rulebook = transit, leg, rulebook
        self._times = times = self._moments(passage, also_at)
        self._first, self._last = (int(each) for each in np.searchsorted(times, passage))
        self._passage = slice(self._first, self._last + 1)

        self._passes, self._low, self._high = self._judged(transit)
        if (uncredited := without_surge_credit(transit)) is not transit:
            start, end = whole_minutes_round(passage)
            is_vouched_for = (times >= start) & (times <= end)
            passes, low, _ = self._judged(uncredited)
            self._passes = np.where(is_vouched_for, self._passes, passes)
            self._low = np.where(is_vouched_for, self._low, low)
        self._planned = (float(self._low[self._passage].min()), float(self._high[self._passage].max()))

    def _moments(self, passage: Range, also_at: list[float]) -> Array:
        start, end = whole_minutes_round(passage)
        if not has_passing_level(self._leg):
            start, end = min(start - HOLDS_AT_MOST, *also_at), max(end + HOLDS_AT_MOST, *also_at)
        between = moments_between(self._transit, self._leg, self._rulebook.changes_between, start, end)
        just_before = self._rulebook.changes_between(start + MINUTE, end + MINUTE) - MINUTE
        return np.unique(np.concatenate((between, just_before, [start, end, *passage, *also_at])))

    def _judged(self, transit: Transit) -> tuple[Mask, Array, Array]:
        water = levels_on(transit, self._leg, self._times)
        low, high = (np.broadcast_to(each, self._times.shape) for each in (water.under_keel, water.overhead))
        return judge(transit, self._leg, self._rulebook, self._times).passes, low, high

    def found(self) -> FoundGate:
        passes, changes = self._passes, np.zeros(self._times.size - 1, dtype=bool)
        if self._depends_on_the_time():
            # The gate will allow her own levels at any time in it, so it must end where those would not do.
            for level in self._planned if self._rulebook.has_bands or self._leg.overhead else self._planned[:1]:
                varied = {q.WATER_LEVEL: np.full(self._times.size, level)}
                judgement = Judgement(Situation(self._transit, self._leg, self._rulebook, self._times, varied=varied))
                passes = passes & judgement.passes
                changes |= self._changes_of_rule(judgement)
        widest = _run_round(passes, self._first, self._last)
        return self._gate_within(widest, changes) or self._gate_within(self._passage, changes) or self.as_planned()

    def _depends_on_the_time(self) -> bool:
        if self._ranges(self._passage).keys() & predicted_currents(self._transit, self._leg, self._times[:1]):
            return True
        return bool((self._leg.tide and self._rulebook.reads_the_tide_clock) or self._rulebook.changes_with_time)

    def _changes_of_rule(self, judgement: Judgement) -> Mask:
        """Where, from one moment to the next, a rule reads the time otherwise."""
        changes = np.isin(self._times[1:], self._rulebook.changes_between(self._times[0], self._times[-1]))
        for test in (each for ready in self._rulebook.binding for each in ready.tests):
            if any(not each.rests_on.isdisjoint(q.OF_THE_TIDE_CLOCK) for each in test.reads):
                for outcome in test.truth(judgement.values):
                    changes |= np.diff(np.broadcast_to(outcome, self._times.shape))
                if not test.is_match:  # with other water or another draught, it would fail first where it is closest
                    slopes = np.sign(np.diff(np.broadcast_to(test.margin(judgement.values), self._times.shape)))
                    changes[1:] |= np.nan_to_num(np.diff(slopes)) != 0
        return changes

    def _ranges(self, stretch: slice) -> Ranges:
        ranges = ranges_as_assessed(self._transit.ship, self._leg, self._rulebook)
        for quantity, rates in predicted_currents(self._transit, self._leg, self._times[stretch]).items():
            if quantity in ranges:
                ranges[quantity] = (float(rates.min()), float(rates.max()))
        return ranges

    def _gate_within(self, stretch: slice, changes: Mask) -> FoundGate | None:
        after_changes = np.flatnonzero(changes[stretch.start : stretch.stop - 1]) + stretch.start + 1
        ends = [stretch.start, stretch.stop - 1] if self._rulebook.reads_the_tide_clock else []
        times = self._times[np.unique(np.concatenate(([self._first, *ends], after_changes - 1, after_changes)))]
        ranges = self._ranges(stretch)
        levels = self._levels(times, ranges, [self._low[stretch].min(), self._high[stretch].max()])
        if levels is None:
            return None
        has_the_water = np.zeros(self._times.size, dtype=bool)
        has_the_water[stretch] = (self._low[stretch] >= levels[0]) & (self._high[stretch] <= levels[-1])
        gate = _run_round(has_the_water, self._first, self._last)
        opens, closes = float(self._times[gate.start]), float(self._times[gate.stop - 1])
        return FoundGate(opens, closes, levels, times, ranges, float(self._low[gate].min()))

    def _levels(self, times: Array, ranges: Ranges, predicted: list[float]) -> Array | None:
        """The unbroken range of levels round her own that pass, to the millimetre. None unless her own all do."""

        def check(levels: Array) -> RangeCheck:
            return RangeCheck(self._transit, self._leg, self._rulebook, times, levels, ranges, self._planned[HIGH])

        lowest, highest = WHOLE_RANGES[q.WATER_LEVEL]
        lowest = max(lowest, -float(np.max(self._leg.depth_at(times))))
        coarse = np.union1d(_steps(lowest, highest, _COARSE_STEPS_PER_METRE), [lowest, *self._planned, *predicted])
        first_look = check(coarse)
        unsettled = ~first_look.passes_between & (first_look.passes[:-1] | first_look.passes[1:])
        fine = [_steps(coarse[i], coarse[i + 1], LEVEL_STEPS_PER_METRE) for i in np.flatnonzero(unsettled)]
        levels = np.unique(np.concatenate((coarse, *fine)))
        found = check(levels) if fine else first_look

        low, high = (int(each) for each in np.searchsorted(levels, self._planned))
        if not (found.passes[low : high + 1].all() and found.passes_between[low:high].all()):
            return None
        stretches = _run_round(found.passes_between, low, high - 1)
        thresholds = np.flatnonzero(found.crosses_a_threshold[stretches]) + stretches.start
        return np.unique(levels[np.concatenate(([stretches.start, low, stretches.stop], thresholds, thresholds + 1))])

    def as_planned(self) -> FoundGate:
        enters, leaves = self._times[self._first], self._times[self._last]
        has_a_ceiling = self._leg.overhead or self._rulebook.has_bands
        levels = np.array(
            [self._planned[LOW], self._planned[HIGH] if has_a_ceiling else WHOLE_RANGES[q.WATER_LEVEL][HIGH]]
        )
        ranges = self._ranges(self._passage)
        return FoundGate(
            float(enters), float(leaves), levels, np.array([enters]), ranges, levels[0], only_as_predicted=True
        )


def _steps(low: float, high: float, per_metre: int) -> Array:
    return np.arange(math.ceil(low * per_metre), math.floor(high * per_metre) + 1) / per_metre
