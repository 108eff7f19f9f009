"""Tides and currents over time. Nothing is extrapolated, and no gap is bridged."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property
from itertools import compress
from typing import Literal, Self, TypeAlias

import numpy as np
from numpy.typing import NDArray
from pydantic import FiniteFloat

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.fields import Name, Prose
from ukc.model.gauges import Gauge
from ukc.model.turns import main_turns
from ukc.quantities.quantity import UNKNOWN, Array, Mask

Labels: TypeAlias = np.ndarray[tuple[int, ...], np.dtype[np.str_]]
Source: TypeAlias = Literal["port", "transit", "gauge", "day"]
NOT_OF_ITS_SHAPE = frozenset({"source", "timezones", "passed_over", "gauges"})
"""The notes on how a curve was read, and its gauges. Two curves that differ only in these are the same curve."""
_LOW_WATER_STAND = 1 / 3
"""A lesser high water within this share of the range from low water is the hump of a double low water."""
_TURNS_TO_SPARE = 6
"""Enough, beyond each end of a period, to tell the main turns of a double water."""


class Curve(Model):
    """Values in SI at times in seconds since 1970. A value of None marks a gap between its neighbours."""

    name: Name
    source: Prose | None = None
    interpolation: Literal["linear", "cosine"] = "linear"
    times: list[FiniteFloat]
    values: list[FiniteFloat | None]
    timezones: list[Name] = []
    """The named zones whose rules turned its local times into instants."""
    passed_over: list[Prose] = []
    """What its file holds that was not used."""

    def check_points(self) -> Conflicts:
        if len(self.times) != len(self.values) or np.any(np.diff(self.knots) <= 0):
            yield Conflict(("times",), "The times do not rise, or do not match the values.", "Give one value a time.")

    @cached_property
    def knots(self) -> Array:
        return np.array(self.times, dtype=float)

    @cached_property
    def knot_values(self) -> Array:
        return np.array(self.values, dtype=float)

    @property
    def is_blank(self) -> bool:
        return bool(np.isnan(self.knot_values).all())

    def at(self, times: Array) -> Array:
        """NaN outside the data and in its gaps."""
        if not self.times:
            return np.full(np.shape(times), UNKNOWN)
        if len(self.times) == 1:  # np.interp would give its value at an unknown time too
            return np.where(times == self.knots[0], self.knot_values[0], UNKNOWN)
        if self.interpolation == "linear":
            return np.interp(times, self.knots, self.knot_values, left=UNKNOWN, right=UNKNOWN)
        before = np.maximum(np.searchsorted(self.knots, times, side="right") - 1, 0)
        start, span, value, rise = (column[before] for column in self._stretches)
        elapsed = times - start
        between = value + rise * (0.5 - 0.5 * np.cos(np.pi * elapsed / span))
        return np.where(elapsed > 0, between, np.where(elapsed == 0, value, UNKNOWN))

    @cached_property
    def _stretches(self) -> tuple[Array, Array, Array, Array]:
        return (
            self.knots,
            np.diff(self.knots, append=np.inf),
            self.knot_values,
            np.diff(self.knot_values, append=UNKNOWN),
        )

    def knots_between(self, start: float, end: float) -> Array:
        return self.knots[np.searchsorted(self.knots, start) : np.searchsorted(self.knots, end, side="right")]

    def changed(self, **changes: object) -> Self:
        # Not `model_copy`, which would carry over the cached arrays.
        return self.model_construct(**{name: getattr(self, name) for name in type(self).model_fields} | changes)  # type: ignore[arg-type]

    def also_timed_in(self, zones: Iterable[str | None]) -> Self:
        return self.changed(timezones=sorted({*self.timezones, *filter(None, zones)}))

    def bracketing(self, start: float, end: float) -> slice:
        return _bracketing(self.knots, start, end)

    def covering(self, start: float, end: float) -> Self:
        """Just the points that give the same values from `start` to `end`."""
        kept = self.bracketing(start, end)
        return self.changed(times=self.times[kept], values=self.values[kept])


class Correction(Model):
    """How far the water is said to be above its prediction. The engine decides what that earns."""

    source: Source
    """The day's is the surge that was entered with the port's weather."""
    metres: FiniteFloat
    station_deficit: FiniteFloat = 0.0
    """For a gauge: the negative surge that its own station has already, and that the reading therefore includes."""
    may_be_more: FiniteFloat = 0.0
    """For a gauge that was compared with a cosine, which is not the true prediction: how much more it may be."""
    may_be_less: FiniteFloat = 0.0


class TideCurve(Curve):
    """Predicted heights in metres above chart datum."""

    datum: Name = "chart"
    corrections: list[Correction] = []
    gauges: list[Gauge] = []
    curve_allowance: FiniteFloat | None = None
    """For high and low waters: how far the tide may stray from a cosine between them."""
    turn_times: list[FiniteFloat] = []
    turns: list[Literal["high", "low", "gap"]] = []
    """Every turn in order, the lesser ones too, with "gap" wherever the data breaks off between two of them."""

    def check_turns(self) -> Conflicts:
        if len(self.turns) != len(self.turn_times):
            yield Conflict(("turns",), "The turns of the tide do not match their times.", "Give one time for each.")

    def over(self, start: float, end: float) -> "TideCurve":
        """A curve that has the points and turns of that period, if they are known. It may have more."""
        return self

    def corrected(self, source: Source, metres: float, **of_a_gauge: float) -> Self:
        return self.changed(corrections=[*self.corrections, Correction(source=source, metres=metres, **of_a_gauge)])

    def neighbouring_turns(self, times: Array) -> tuple[Array, Array]:
        """For high and low waters: the lower and the higher of those on either side of each time."""
        last = self.knots.size - 1
        before = self.knot_values[np.clip(np.searchsorted(self.knots, times, side="right") - 1, 0, last)]
        after = self.knot_values[np.minimum(np.searchsorted(self.knots, times), last)]
        return np.minimum(before, after), np.maximum(before, after)

    @cached_property
    def is_main_turn(self) -> Mask:
        times = np.array(self.turn_times)
        return main_turns(times, np.where(np.array(self.turns) == "gap", UNKNOWN, self.at(times)))

    @property
    def main_turns(self) -> list[tuple[float, str]]:
        """One high and one low water for each tide, and the gaps."""
        return list(compress(zip(self.turn_times, self.turns, strict=True), self.is_main_turn))

    def state(self, times: Array) -> Labels:
        """Flood where the water rises towards high water, and otherwise ebb; empty where the next turn is not known."""
        when, turns = _padded(zip(self.turn_times, self.turns, strict=True))
        states = np.where(turns == "high", "flood", np.where(turns == "low", "ebb", ""))
        states[self._turns_that_end_no_flood + 1] = "ebb"
        # An unknown time sorts last.
        return np.where(np.isnan(self.at(times)), "", states.take(when.searchsorted(times, "right"), mode="clip"))

    @cached_property
    def _turns_that_end_no_flood(self) -> NDArray[np.intp]:
        lesser = np.flatnonzero(~self.is_main_turn).tolist()
        return np.array([each for each in lesser if not self._is_on_the_main_rise(each)], dtype=np.intp)

    def _is_on_the_main_rise(self, lesser_turn: int) -> bool:
        """Not so the hump of a double low water, or the second and lower of two high waters."""
        main = np.flatnonzero(self.is_main_turn)
        place = int(main.searchsorted(lesser_turn))
        if not 0 < place < main.size or self.turns[main[place]] != "high":
            return False
        low, own, high = self.at(
            np.array([self.turn_times[each] for each in (main[place - 1], lesser_turn, main[place])])
        )
        return bool(own > low + _LOW_WATER_STAND * (high - low))

    @cached_property
    def _main_turns_padded(self) -> tuple[Array, Labels]:
        return _padded(self.main_turns)

    def _times_of(self, turn: Literal["high", "low"]) -> tuple[Array, Array]:
        """The times of such turns and of gaps, and the same with NaN for each gap."""
        when, turns = self._main_turns_padded
        kept = (turns == turn) | (turns == "gap")
        return when[kept], np.where(turns == turn, when, UNKNOWN)[kept]

    def time_to(self, turn: Literal["high", "low"], times: Array) -> Array:
        when, turns = self._times_of(turn)
        return turns.take(np.searchsorted(when, times), mode="clip") - times + 0 * self.at(times)

    def time_since(self, turn: Literal["high", "low"], times: Array) -> Array:
        when, turns = self._times_of(turn)
        return times - turns[np.searchsorted(when, times, side="right") - 1] + 0 * self.at(times)

    def range_at(self, times: Array) -> Array:
        """Between the high and low waters on either side of each time. NaN unless both are known."""
        when, turns = self._main_turns_padded
        heights = self.at(np.where(turns == "gap", UNKNOWN, when))
        ranges = np.abs(np.diff(heights, append=UNKNOWN))
        return ranges[np.searchsorted(when, times, side="right") - 1] + 0 * self.at(times)

    def turns_between(self, start: float, end: float) -> Array:
        """The times of the main turns, and of the gaps."""
        when, _ = self._main_turns_padded
        return when[(start <= when) & (when <= end)]

    def in_whole_tides(self, start: float, end: float) -> tuple[float, float]:
        """The period, lengthened to the main turn beyond each end."""
        when, _ = self._main_turns_padded
        turns = when[_bracketing(when, start, end)]
        turns = turns[np.isfinite(turns)]
        return float(turns.min(initial=start)), float(turns.max(initial=end))

    def covering(self, start: float, end: float) -> Self:
        # One turn more at each end, to reach the high water beyond a low one.
        kept = _bracketing(np.array(self.turn_times), start, end, spare=1)
        wider = _bracketing(np.array(self.turn_times), start, end, spare=_TURNS_TO_SPARE)
        if not self.is_main_turn[wider].all():  # it takes their heights to tell which are the main turns
            kept, start, end = wider, min(start, self.turn_times[wider][0]), max(end, self.turn_times[wider][-1])
        return super().covering(start, end).changed(turn_times=self.turn_times[kept], turns=self.turns[kept])


def _padded(turns: Iterable[tuple[float, str]]) -> tuple[Array, Labels]:
    """Their times and kinds, with a gap before the first and after the last."""
    times, kinds = zip((-np.inf, "gap"), *turns, (np.inf, "gap"), strict=True)
    return np.array(times), np.array(kinds)


@dataclass(frozen=True)
class TideAsRead:
    """A curve, and how its file was understood."""

    curve: TideCurve
    reader: str
    unit: str | None
    zone: tzinfo | None
    """None where each row states its own."""
    notes: list[str]
    values: str | None = None
    """Predicted or observed, if its file says."""
    stated_datum: str | None = None
    """What its file calls its datum, before any offset."""


def _bracketing(times: Array, start: float, end: float, spare: int = 0) -> slice:
    first = int(np.searchsorted(times, start)) - 1 - spare
    return slice(max(first, 0), int(np.searchsorted(times, end, side="right")) + 1 + spare)
