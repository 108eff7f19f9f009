"""The edge of some limits: the least worsening that brings a transit inside them, where it is too mild for them.

She squats no more than she would if she were deeper, in less water or faster, so a value at the edge is a bound.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

import numpy as np

from ukc.engine.plain_words import listed
from ukc.plugins.formula import Range
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.quantity import Quantity, Value, Values, anywhere, value_at
from ukc.quantities.units import TOLERANCE

Changes: TypeAlias = dict[Quantity, Value]
_MOST_STEPS = 12
_SHOWN = {q.MEAN_DRAUGHT: "a mean draught", q.WATER_DEPTH: "a depth", q.SPEED: "a speed", q.OFFSET: "an offset"}


def _deeper(values: Values, times: Value) -> Changes:
    sinkage = (times - 1) * values[q.MEAN_DRAUGHT]
    ends = {end: values[end] + sinkage for end in (q.FORWARD_DRAUGHT, q.AFT_DRAUGHT)}
    return ends | {q.DISPLACEMENT: values[q.DISPLACEMENT] * times}


def _shallower(values: Values, times: Value) -> Changes:
    return {q.CHARTED_DEPTH: values[q.CHARTED_DEPTH] - values[q.WATER_DEPTH] * (1 - 1 / times)}


def _faster(values: Values, times: Value) -> Changes:
    return {q.SPEED: values[q.SPEED] * times}


class _Step(NamedTuple):
    worsen: Callable[[Values, Value], Changes]
    moves: Quantity
    leaves_to_later: frozenset[Quantity] = frozenset()
    """It is not taken for a limit that rests on any of these."""

    def serves(self, limit: Range) -> bool:
        return self.moves in limit.quantity.rests_on and self.leaves_to_later.isdisjoint(limit.quantity.rests_on)


# More draught comes before less water, since less water also raises her Froude number.
_STEPS = (
    _Step(_shallower, q.CHARTED_DEPTH, frozenset((q.AFT_DRAUGHT, q.SPEED))),
    _Step(_deeper, q.AFT_DRAUGHT, frozenset((q.SPEED,))),
    _Step(_shallower, q.CHARTED_DEPTH, frozenset((q.SPEED,))),
    _Step(_faster, q.SPEED),
)


def to_the_edge(limits: Iterable[Range], values: Values) -> Changes:
    """Empty where she is too mild for none of them. The caller checks that she is then inside them all."""
    sided = [each for each in limits if each.quantity.severe and values[q.CHANNEL] in each.channels]
    changes: Changes = {}
    for limit in (each for each in sided if each.quantity is q.OFFSET and anywhere(_is_too_mild(each, values))):
        changes[q.OFFSET] = np.maximum(values.replacing(changes)[q.OFFSET], limit.low)
    for step in _STEPS:
        moved = values.replacing(changes) if changes else values
        times: Value = 1.0
        for limit in filter(step.serves, sided):
            if anywhere(is_too_mild := _is_too_mild(limit, moved)):
                needed = _times_to_reach(limit.quantity, _mild_and_severe_ends(limit)[0], step, moved)
                times = np.fmax(times, np.where(is_too_mild, needed, 1.0))
        if anywhere(times > 1):
            changes |= step.worsen(moved, np.minimum(times, _room(sided, step, moved)))
    return changes


def _mild_and_severe_ends(limit: Range) -> tuple[float, float]:
    return (limit.low, limit.high) if limit.quantity.severe == "above" else (limit.high, limit.low)


def _is_too_mild(limit: Range, values: Values) -> Value:
    value = values[limit.quantity]
    return value < limit.low - TOLERANCE if limit.quantity.severe == "above" else value > limit.high + TOLERANCE


def _room(limits: Sequence[Range], step: _Step, values: Values) -> Value:
    """Her draught stops at a limit on the hull alone, such as B/T, and less water does the rest."""
    room: Value = np.inf
    for limit in filter(step.serves, limits) if step.moves is q.AFT_DRAUGHT else ():
        if q.CHARTED_DEPTH not in limit.quantity.rests_on:
            room = np.fmin(room, _times_to_reach(limit.quantity, _mild_and_severe_ends(limit)[1], step, values))
    return np.maximum(room, 1.0)


def _times_to_reach(quantity: Quantity, edge: float, step: _Step, values: Values) -> Value:
    """By secants on logarithms, which find a plain ratio's edge at once. NaN where this step does not reach it."""

    def gap(log_times: Value) -> Value:
        return np.log(values.replacing(step.worsen(values, np.exp(log_times)))[quantity] / edge)

    earlier: Value = 0.0
    later: Value = 0.05
    earlier_gap = gap(earlier)
    for _ in range(_MOST_STEPS):
        later_gap = gap(later)
        if not anywhere(is_unsettled := np.isfinite(later_gap) & (np.abs(later_gap) > 1e-13)):
            break
        closer = later - later_gap * (later - earlier) / (later_gap - earlier_gap)
        earlier, earlier_gap, later = later, later_gap, np.where(is_unsettled, closer, later)
    return np.where(np.abs(later_gap) < 1e-10, np.exp(later), np.nan)


def only_where(changes: Changes, where: Value, values: Values) -> Changes:
    return {quantity: np.where(where, changed, values[quantity]) for quantity, changed in changes.items()}


def edge_in_words(hers: Values, at_the_edge: Values, point: int) -> str:
    """Such as "a mean draught of 8.94 m". Empty where nothing was changed."""
    return listed(
        f"{name} of {figure(value_at(at_the_edge[each], point), each.unit)}"
        for each, name in _SHOWN.items()
        if abs(value_at(at_the_edge[each], point) - value_at(hers[each], point)) > TOLERANCE
    )
