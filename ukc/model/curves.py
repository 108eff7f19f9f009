"""Tides and currents over time. Nothing is extrapolated, and no gap is bridged."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import tzinfo
from functools import cached_property
from typing import Literal, Self

import numpy as np
from pydantic import FiniteFloat

from ukc.errors import Conflict
from ukc.model.base import Conflicts, Model
from ukc.model.fields import Name, Prose
from ukc.quantities.quantity import UNKNOWN, Array


class Curve(Model):
    """Values in SI at times in seconds since 1970. A value of None marks a gap between its neighbours."""

    name: Name
    source: Prose | None = None
    interpolation: Literal["linear", "cosine"] = "linear"
    times: list[FiniteFloat]
    values: list[FiniteFloat | None]
    timezones: list[Name] = []
    """The named zones whose rules turned its local times into instants."""

    def check_points(self) -> Conflicts:
        if len(self.times) != len(self.values) or np.any(np.diff(self.knots) <= 0):
            yield Conflict(("times",), "The times do not rise, or do not match the values.", "Give one value a time.")

    @cached_property
    def knots(self) -> Array:
        return np.array(self.times, dtype=float)

    @cached_property
    def knot_values(self) -> Array:
        return np.array(self.values, dtype=float)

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


class TideCurve(Curve):
    """Heights in metres above chart datum."""

    datum: Name = "chart"
    turn_times: list[FiniteFloat] = []
    turns: list[Literal["high", "low", "gap"]] = []
    """High and low waters in order, with "gap" wherever the data breaks off between two of them."""

    def check_turns(self) -> Conflicts:
        if len(self.turns) != len(self.turn_times):
            yield Conflict(("turns",), "The turns of the tide do not match their times.", "Give one time for each.")

    def _events(self, *kinds: str) -> tuple[Array, np.ndarray[tuple[int], np.dtype[np.str_]]]:
        events = [(time, turn) for time, turn in zip(self.turn_times, self.turns, strict=True) if turn in kinds]
        times, turns = zip((-np.inf, "gap"), *events, (np.inf, "gap"), strict=True)
        return np.array(times), np.array(turns)

    def state(self, times: Array) -> np.ndarray[tuple[int, ...], np.dtype[np.str_]]:
        """Flood from low water until high water, then ebb; empty where the next turn is not known."""
        when, turns = self._events("high", "low", "gap")
        states = np.where(turns == "high", "flood", np.where(turns == "low", "ebb", ""))
        return np.where(np.isnan(self.at(times)), "", states[np.searchsorted(when, times, side="right")])

    def time_to_high_water(self, times: Array) -> Array:
        when, turns = self._events("high", "gap")
        return np.where(turns == "high", when, UNKNOWN)[np.searchsorted(when, times)] - times + 0 * self.at(times)

    def time_since_high_water(self, times: Array) -> Array:
        when, turns = self._events("high", "gap")
        last = np.searchsorted(when, times, side="right") - 1
        return times - np.where(turns == "high", when, UNKNOWN)[last] + 0 * self.at(times)

    def covering(self, start: float, end: float) -> Self:
        # One turn more at each end, to reach the high water beyond a low one.
        kept = _bracketing(np.array(self.turn_times), start, end, spare=1)
        return super().covering(start, end).changed(turn_times=self.turn_times[kept], turns=self.turns[kept])


@dataclass(frozen=True)
class TideAsRead:
    """A curve, and how its file was understood."""

    curve: TideCurve
    reader: str
    unit: str | None
    zone: tzinfo | None
    """None where each row states its own."""
    notes: list[str]


def _bracketing(times: Array, start: float, end: float, spare: int = 0) -> slice:
    first = int(np.searchsorted(times, start)) - 1 - spare
    return slice(max(first, 0), int(np.searchsorted(times, end, side="right")) + 1 + spare)
