"""Tells a live gauge's good readings from the rest, by how each stands to the prediction and to those before it."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from statistics import median
from typing import NamedTuple

NO_VALUE, FLAGGED, NO_PREDICTION = (
    "It has no value.",
    "Its source flags it: {}.",
    "There is no prediction for its time.",
)
IMPOSSIBLE = "It is more than 5 m from the prediction."
STUCK = "The gauge is stuck: it has not changed while the tide has."
SUDDEN_FALL = "The readings fell faster than water does, and have not come back."
SUDDEN_RISE = "The readings rose faster than water does, and have not come back."
_HOUR = 3600
_FURTHEST_M = 5.0
_FLICKER_M, WIDEST_FLICKER_M = 0.0601, 0.1201
_JUMP_M, _JUMP_M_AN_HOUR, _GREATEST_CHANGE_M = 0.2, 0.6, 0.8
"""Between two readings a residual may change by the first and the second together, up to the third."""
_BACK_M = 0.15
_BORNE_OUT_S, _FEWEST_READINGS = 1800, 3
"""The worst of the good readings in this time, and of at least so many, counts. So a high one gives no water back."""


class Sample(NamedTuple):
    at: int
    height: float
    """NaN where it has none."""
    predicted: float
    flag: str = ""

    @property
    def residual(self) -> float:
        return self.height - self.predicted


class _Sticking(NamedTuple):
    """A gauge is stuck if so many readings stay within the flicker while the prediction moves."""

    flicker: float
    tide_moved: float
    readings: int = 2


_FROZEN = _Sticking(0.0201, 0.12)
# In a storm, hourly readings on either side of an early turn can lie within the wider band.
_FLICKERING = (_Sticking(_FLICKER_M, 0.3), _Sticking(WIDEST_FLICKER_M, 0.6, readings=4))


@dataclass
class Checked:
    faults: list[str]
    """For each sample; empty for a good one."""
    counted: list[Sample] = field(default_factory=list)
    """The latest good ones, in order."""
    doubted: list[Sample] = field(default_factory=list)
    """What the water may have done since, by readings that were set aside."""


def check_readings(samples: Sequence[Sample], *, first_is_good: bool) -> Checked:
    """They are in order of time. Unless the first is known to be good, the first few set the level to judge from."""
    checked = Checked([*map(_fault_by_itself, samples)])
    usable = [index for index, fault in enumerate(checked.faults) if not fault]
    frozen = {*_stuck(samples, usable, _FROZEN)}
    level_with_noise = {index for each in _FLICKERING for index in _stuck(samples, usable, each)}
    for index in frozen | level_with_noise:
        checked.faults[index] = STUCK
    moving = [index for index, fault in enumerate(checked.faults) if not fault]
    for index, sample in enumerate(samples):
        if sample.flag and checked.faults[index] != NO_VALUE:
            checked.faults[index] = FLAGGED.format(sample.flag)
    if first_few := [samples[index] for index in moving if not samples[index].flag][:3]:
        first = first_few[0]
        # Of the two it is the lower, since a gauge that is wrongly set aside for a rise gives no water.
        level = first.residual if first_is_good else min(first.residual, median(e.residual for e in first_few))
        _follow(samples, moving, first._replace(height=first.predicted + level), checked)
    checked.counted = _latest([each for each, fault in zip(samples, checked.faults, strict=True) if not fault])
    # A surge can hold real water nearly level against the flood, so such readings are not simply dropped.
    since = checked.counted[-1].at if checked.counted else 0
    may_be_real = (samples[index] for index in sorted(level_with_noise - frozen))
    checked.doubted += [each for each in may_be_real if each.at > since and each.residual < 0]
    return checked


def _fault_by_itself(sample: Sample) -> str:
    if sample.height != sample.height:
        return NO_VALUE
    if sample.predicted != sample.predicted:
        return NO_PREDICTION
    return IMPOSSIBLE if abs(sample.residual) > _FURTHEST_M else ""


def _stuck(samples: Sequence[Sample], usable: list[int], sticking: _Sticking) -> Iterator[int]:
    """All but the first of each run that stays level while the prediction moves."""
    runs: list[list[int]] = []
    lowest = highest = float("inf")
    for index in usable:
        height = samples[index].height
        lowest, highest = min(lowest, height), max(highest, height)
        if highest - lowest > sticking.flicker:
            runs.append([])
            lowest = highest = height
        runs[-1].append(index)
    for run in runs:
        predicted = [samples[index].predicted for index in run]
        if len(run) >= sticking.readings and max(predicted) - min(predicted) > sticking.tide_moved:
            yield from run[1:]


def _follow(samples: Sequence[Sample], moving: list[int], good: Sample, checked: Checked) -> None:
    """After a jump the gauge is set aside until it comes back, since a wrong datum looks like good water for ever."""
    previous, step, stepped_at = good, 0.0, good.at
    for index in moving:
        sample = samples[index]
        change = sample.residual - previous.residual
        allowed = min(_JUMP_M + _JUMP_M_AN_HOUR * abs(sample.at - previous.at) / _HOUR, _GREATEST_CHANGE_M)
        if sample.flag:
            if change < -allowed:
                checked.doubted.append(sample)
            continue
        if abs(change) > allowed:
            step, stepped_at = step + change, stepped_at if step else sample.at
        # A gauge that reads too high passes its old level again whenever the water falls, so that proves nothing later.
        has_drifted_back = abs(sample.residual - good.residual) <= _BACK_M and (
            step < 0 or sample.at - stepped_at <= _HOUR
        )
        if abs(step) <= _BACK_M or has_drifted_back:
            step, good, checked.doubted = 0.0, sample, []
        else:
            checked.faults[index] = SUDDEN_FALL if step < 0 else SUDDEN_RISE
            # Either the jump was real, or the gauge has been out by that much ever since.
            checked.doubted += [sample, sample._replace(height=sample.height - step)]
        previous = sample


def _last_moved(good: list[Sample]) -> int:
    """The wider band is used only where the readings within it have not followed the prediction."""

    def level_from(flicker: float) -> int:
        first = len(good) - 1
        while first > 0 and abs(good[first - 1].height - good[-1].height) <= flicker:
            first -= 1
        return first

    earlier = level_from(WIDEST_FLICKER_M)
    residuals = [each.residual for each in good[earlier:]]
    return earlier if max(residuals) - min(residuals) > _FLICKER_M else level_from(_FLICKER_M)


def _latest(good: list[Sample]) -> list[Sample]:
    """The time is counted back from when the gauge last moved, since it may be stuck and not yet known to be."""
    if not good:
        return []
    moved = _last_moved(good)
    first = bisect_left(good, good[moved].at - _BORNE_OUT_S, key=lambda each: each.at)
    first = min(first, max(moved + 1 - _FEWEST_READINGS, 0))
    # After a gap, the readings have not run for long enough to replace those before it.
    is_short = good[moved].at - good[first].at < _BORNE_OUT_S
    if first and is_short and good[first].at - good[first - 1].at > _BORNE_OUT_S / 2:
        first = bisect_left(good, good[first - 1].at - _BORNE_OUT_S, key=lambda each: each.at)
    return good[first:]
