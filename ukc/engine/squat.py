"""Runs formulas at a set of points, checks their envelopes, and finds the one that governs."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property, reduce

import numpy as np

from ukc.engine.edges import edge_in_words
from ukc.plugins.formula import Formula, Range, Squat
from ukc.quantities.figures import beside
from ukc.quantities.quantity import UNKNOWN, Array, Mask, Side, Value, Values, anywhere, value_at
from ukc.quantities.units import TOLERANCE

PLACES = ("bow", "stern", "mean", "maximum")
NOT_NEEDED = "a fallback that is not needed here"
_NOWHERE = np.False_
_EVERYWHERE = np.True_


@dataclass(frozen=True)
class Output:
    """What a formula returned. `greatest` is NaN wherever any part of it is negative or not finite."""

    greatest: Value = UNKNOWN
    places: dict[str, Array] = field(default_factory=dict)
    note: str = ""
    fault: str = ""


class Prediction:
    """One formula at every point. The formula itself only runs when its value is asked for."""

    def __init__(self, formula: Formula, values: Values, channel: str, size: int) -> None:
        self.formula = formula
        self._values = values
        self.channel = channel
        self._size = size
        self._breaches: list[tuple[Range, Side, Value]] = []
        self._unchecked: list[str] = []
        self.relevant: Value = _EVERYWHERE if channel in formula.channels else _NOWHERE
        """Where it is eligible, or excluded only on the severe side of its limits."""
        self.eligible: Value = self.relevant
        self.in_place_of: Values | None = None
        """Her own values, if at some points it is given those at the edge of its envelope."""
        self.is_a_fallback = False
        self._is_needed: Value = _EVERYWHERE
        self._is_checked = False
        if self.relevant:  # one for another kind of channel is checked only if someone asks why it is excluded
            self._check_envelope()

    def count_only(self, where: Value) -> None:
        """Makes it a fallback, which neither governs nor guards elsewhere."""
        self.is_a_fallback, self._is_needed = True, where
        self.eligible, self.relevant = self.eligible & where, self.relevant & where

    @property
    def limits(self) -> set[Range]:
        """All across which its value can jump."""
        return set(self.formula.envelope)

    def edge_at(self, point: int) -> str:
        """What it is given in place of her own values; empty where it has her own."""
        return edge_in_words(self.in_place_of, self._values, point) if self.in_place_of else ""

    def factor_at(self, point: int) -> float | None:
        """What a calibration multiplies its squat by."""
        return None

    def remark(self, point: int) -> str:
        """What a calibration does to it, as a clause."""
        return ""

    def _check_envelope(self) -> None:
        if not self._is_checked:
            self._is_checked = True
            for limit in self.formula.envelope:
                if self.channel in limit.channels:
                    self._check(limit)

    def _check(self, limit: Range) -> None:
        low, high = limit.low - TOLERANCE, limit.high + TOLERANCE
        least, most = self._values.extremes(limit.quantity)
        if low <= least and most <= high:
            return
        if most < low or least > high:
            self.eligible = _NOWHERE
            self._breached(limit, "below" if most < low else "above", _EVERYWHERE)
            return
        value = self._values[limit.quantity]
        self.eligible = self.eligible & (value >= low) & (value <= high)
        if least != least:
            self._unchecked.append(limit.quantity.name)
        self._breached(limit, "below", value < low)
        self._breached(limit, "above", value > high)

    def _breached(self, limit: Range, side: Side, where: Value) -> None:
        if anywhere(where):
            self._breaches.append((limit, side, where))
            if side != limit.quantity.severe:
                self.relevant = _NOWHERE if where is _EVERYWHERE else self.relevant & ~where

    @cached_property
    def output(self) -> Output:
        return self._run()

    def _run(self) -> Output:
        arguments: dict[str, Array | None] = {}
        missing = []
        for parameter in self.formula.parameters:
            value = self._values[parameter.quantity]
            known = not math.isnan(value_at(value, 0)) or anywhere(value == value)
            arguments[parameter.quantity.name] = parameter.argument(value, self._size) if known else None
            if not known and not parameter.optional:
                missing.append(parameter.quantity.name)
        if missing:
            return Output(fault=f"it needs {', '.join(missing)}, which was not given")
        try:
            return self._read(self.formula.function(**arguments))
        except (Exception, SystemExit) as error:
            return Output(fault=f"it failed with {type(error).__name__}: {error}")

    def _read(self, squat: Squat) -> Output:
        if not isinstance(squat, Squat):
            raise TypeError(f"it returned {type(squat).__name__}, not Squat")
        places = {}
        usable = []
        for place in PLACES:
            if (given := getattr(squat, place)) is None:
                continue
            if hasattr(given, "units") or np.asarray(given).dtype.kind not in "fiu":
                raise TypeError(f"the {place} squat is not a plain number of metres")
            metres = places[place] = np.empty(self._size)
            metres[:] = given
            absent = getattr(given, "mask", None)
            is_sound = absent is None and metres.min() >= 0
            usable.append(metres if is_sound else np.where(metres >= 0, metres, UNKNOWN))
            if absent is not None:
                # np.ma also masks a failed sum, so a masked place is a fault unless the maximum vouches for it.
                is_covered = place != "maximum" and squat.maximum is not None
                metres[absent], usable[-1][absent] = UNKNOWN, -np.inf if is_covered else UNKNOWN
        greatest = reduce(np.maximum, usable or [np.full(self._size, UNKNOWN)]) + 0.0  # adding zero turns -0.0 into 0.0
        greatest[np.isinf(greatest)] = UNKNOWN
        return Output(greatest, places, str(squat.note))

    @property
    def unusable(self) -> Value:
        """Where it matters, yet gives no value or cannot tell whether it is inside its envelope."""
        unusable = np.isnan(self.output.greatest)
        for limit in self.formula.envelope if self._unchecked else ():
            if self.channel in limit.channels:
                unusable = unusable | np.isnan(self._values[limit.quantity])
        return unusable if self.relevant is _EVERYWHERE else self.relevant & unusable

    def exclusions(self, point: int) -> list[str]:
        """Every limit that it breaks at one point, with the numbers."""
        if not value_at(self._is_needed, point):
            return [NOT_NEEDED]
        self._check_envelope()
        reasons = []
        if self.channel not in self.formula.channels:
            reasons.append(f"for {' or '.join(self.formula.channels)} channels only, not {self.channel}")
        for limit, side, breached in self._breaches:
            value = value_at(self._values[limit.quantity], point)
            if value_at(breached, point) and (math.isfinite(value) or self.channel in self.formula.channels):
                edge = limit.low if side == "below" else limit.high
                unit = f" {limit.quantity.unit}".rstrip()
                reasons.append(f"{limit.quantity.label} {beside(value, edge)}{unit} is {side} {edge:g}{unit}")
        for limit in self.formula.envelope if self._unchecked else ():
            if self.channel in limit.channels and math.isnan(value_at(self._values[limit.quantity], point)):
                reasons.append(f"its limit on {limit.quantity.name} cannot be checked, as that is not known")
        return reasons

    def fault(self, point: int) -> str:
        """Why it has no value at one point; empty if it has one."""
        if self.output.fault or not math.isnan(value_at(self.output.greatest, point)):
            return self.output.fault
        negative = any(value_at(metres, point) < 0 for metres in self.output.places.values())
        return "it gives a negative squat" if negative else "it has no finite value"


def _raised(largest: Array, squat: Value, where: Value) -> Array:
    if where is _NOWHERE:
        return largest
    raised: Array = np.fmax(largest, squat if where is _EVERYWHERE else np.where(where, squat, UNKNOWN))
    return raised


class SquatField:
    """All the selected formulas at every point."""

    def __init__(self, predictions: Sequence[Prediction], size: int, allowed: Value = UNKNOWN) -> None:
        """`allowed` is a squat that the policy states, in place of any prediction."""
        self.predictions = predictions
        self.governing: Array = np.full(size, allowed)
        """The largest eligible prediction; NaN where there is none."""
        self.severest: Array = self.governing
        """The same, counting formulas that are excluded only on their severe side."""
        self.unusable: list[tuple[Prediction, Mask]] = []
        self.guards: list[Prediction] = []
        """The formulas as they are in a milder kind of channel. They count in `severest` only."""
        self.is_raised_by_a_guard = False
        for prediction in self.predictions:
            if not anywhere(prediction.relevant):
                continue
            greatest = prediction.output.greatest
            self.governing = _raised(self.governing, greatest, prediction.eligible)
            if prediction.relevant is not prediction.eligible:
                self.severest = _raised(self.severest, greatest, prediction.relevant)
            if anywhere(unusable := prediction.unusable):
                self.unusable.append((prediction, np.broadcast_to(unusable, (size,))))
        self.severest = np.fmax(self.severest, self.governing)

    def guard_with(self, milder: "SquatField") -> None:
        self.guards += milder.predictions
        self.is_raised_by_a_guard |= anywhere(milder.severest > self.severest)
        self.severest = np.fmax(self.severest, milder.severest)
        # A formula that has a fault here too is named once.
        faulty = {prediction.formula for prediction, where in self.unusable if where.all()}
        self.unusable += [
            (prediction, where) for prediction, where in milder.unusable if prediction.formula not in faulty
        ]

    def largest(self, point: int, *, severe_too: bool = False) -> Prediction | None:
        """The formula that governs at one point. Of equals, the first that the policy lists."""
        target = (self.severest if severe_too else self.governing)[point]
        for each in [*self.predictions, *self.guards] if severe_too else self.predictions:
            counts = value_at(each.relevant if severe_too else each.eligible, point)
            if counts and value_at(each.output.greatest, point) >= target - TOLERANCE:
                return each
        return None
