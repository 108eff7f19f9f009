"""The squat under some policies: each one's own formulas, or else its fallback, with the guards for her channel."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce
from typing import NamedTuple, Self

import numpy as np

from ukc.engine.banks import OPEN_WATER, allows_for_the_bank, is_near_a_bank
from ukc.engine.calibration import CalibratedPrediction, Factor
from ukc.engine.edges import Changes, only_where, to_the_edge
from ukc.engine.squat import Prediction, SquatField
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Value, Values, anywhere


class Choice(NamedTuple):
    formula: Formula
    factor: Factor | None = None


@dataclass(frozen=True, eq=False)
class Selection:
    """What one policy selects."""

    own: Sequence[Choice]
    fallback: Sequence[Choice] = ()

    @classmethod
    def of(cls, formulas: Iterable[Formula]) -> Self:
        return cls([Choice(each) for each in formulas])


@dataclass(frozen=True)
class _Water:
    """Her own channel, or else the milder one that a guard takes her to be in."""

    hers: Values
    size: int
    milder: Changes = field(default_factory=dict)

    @cached_property
    def seen(self) -> Values:
        return self.hers.replacing(self.milder) if self.milder else self.hers

    def changed(self, changes: Changes) -> "_Water":
        return _Water(self.hers.replacing(changes), self.size, self.milder)

    def prediction(self, formula: Formula, factors: Sequence[tuple[Factor | None, Value]]) -> Prediction:
        if any(factor for factor, _ in factors):
            return CalibratedPrediction(formula, self.hers, self.milder, self.size, factors)
        return Prediction(formula, self.seen, self.seen[q.CHANNEL], self.size)


@dataclass
class _Cover:
    """How she is covered where none of a policy's own formulas is eligible."""

    falls_back: dict[Selection, Value] = field(default_factory=dict)
    at_the_edge: dict[Formula, tuple[Changes, Value]] = field(default_factory=dict)
    """What brings her inside a formula's envelope, and where she is judged so."""


def unguarded_field(selections: Sequence[Selection], values: Values, size: int) -> SquatField:
    """It has what governs. A verdict needs the guards too."""
    water = _Water(values, size)
    return _field(selections, water, _cover(selections, water))


def guarded_field(selections: Sequence[Selection], values: Values, size: int) -> SquatField:
    """Banks only add squat, so what the policies would give without them still guards."""
    channel, water = values[q.CHANNEL], _Water(values, size)
    cover = _cover(selections, water)
    found = _field(selections, water, cover)
    if channel != q.UNRESTRICTED:
        open_water = _Water(values, size, OPEN_WATER)
        there = _cover(selections, open_water)
        # A fallback that is in use brings its own guards.
        there.falls_back = {each: where | cover.falls_back[each] for each, where in there.falls_back.items()}
        found.guard_with(_field(selections, open_water, there, lambda each: q.UNRESTRICTED in each.channels))
    if channel == q.CANAL:  # which is a trench whose banks reach the surface
        trench = _Water(values, size, {q.CHANNEL: q.RESTRICTED, q.TRENCH_HEIGHT: values[q.WATER_DEPTH]})
        found.guard_with(_field(selections, trench, _Cover(cover.falls_back), _is_for_trenches_but_not_canals))
    return found


def _is_for_trenches_but_not_canals(formula: Formula) -> bool:
    return q.RESTRICTED in formula.channels and q.CANAL not in formula.channels


def _field(
    selections: Sequence[Selection], water: _Water, cover: _Cover, is_wanted: Callable[[Formula], bool] = bool
) -> SquatField:
    uses: dict[Formula, list[tuple[Factor | None, Value]]] = {}
    for each in selections:
        for choices, where in ((each.own, np.True_), (each.fallback, cover.falls_back.get(each))):
            for formula, factor in choices:
                uses.setdefault(formula, []).append((factor, where))
    own = {choice.formula for each in selections for choice in each.own}
    predictions = []
    for formula in filter(is_wanted, uses):
        if edge := cover.at_the_edge.get(formula):
            prediction = water.changed(only_where(*edge, water.hers)).prediction(formula, uses[formula])
            prediction.in_place_of = water.seen
        else:
            prediction = water.prediction(formula, uses[formula])
        if formula not in own:
            prediction.count_only(reduce(np.logical_or, (where for _, where in uses[formula])))
        predictions.append(prediction)
    return SquatField(predictions, water.size)


def _cover(selections: Sequence[Selection], water: _Water) -> _Cover:
    cover = _Cover()
    for selection in (each for each in selections if each.fallback):
        eligible = (water.prediction(each.formula, ()).eligible for each in selection.own)
        uncovered = ~reduce(np.logical_or, eligible, np.False_)
        for formula, changes, where in _edges(selection, water, uncovered) if anywhere(uncovered) else ():
            _, for_others = cover.at_the_edge.get(formula, (changes, np.False_))
            cover.at_the_edge[formula] = (changes, where | for_others)
            uncovered = uncovered & ~where
        cover.falls_back[selection] = uncovered
    return cover


def _edges(selection: Selection, water: _Water, uncovered: Value) -> list[tuple[Formula, Changes, Value]]:
    """Where she is only too mild for a formula, its value at the edge and the fallback both bound her squat.

    The least of them is taken. With any other, some worse transit would be charged less.
    """
    found, bounds = [], []
    for formula, factor in selection.own:
        if changes := to_the_edge(formula.envelope, water.seen):
            at_the_edge = water.changed(changes).prediction(formula, [(factor, np.True_)])
            if anywhere(serves := uncovered & at_the_edge.eligible):
                found.append((formula, changes))
                squat = np.broadcast_to(at_the_edge.output.greatest, water.size)
                bounds.append(np.where(serves & ~np.isnan(squat), squat, np.inf))
    if not found:
        return []
    least = np.argmin([*bounds, _fallbacks_bound(selection, water)], axis=0)
    chosen = [(*each, (least == index) & np.isfinite(bounds[index])) for index, each in enumerate(found)]
    return [each for each in chosen if anywhere(each[2])]


def _fallbacks_bound(selection: Selection, water: _Water) -> Value:
    """Infinite where she would be referred for want of one."""
    fallback = guarded_field([Selection(selection.fallback)], water.seen, water.size)
    is_lacking = reduce(np.logical_or, (where for _, where in fallback.unusable), np.isnan(fallback.governing))
    return np.where(
        is_lacking | (is_near_a_bank(water.seen) & ~allows_for_the_bank(fallback)), np.inf, fallback.severest
    )
