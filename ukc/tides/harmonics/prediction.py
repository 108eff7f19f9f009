"""The height of the tide from its constants: Z0 + sum of f A cos(V + u - G)."""

from dataclasses import dataclass
from datetime import UTC, datetime
from math import ceil, floor, prod, radians
from typing import NamedTuple

import numpy as np

from ukc.model.curves import TideCurve
from ukc.quantities.quantity import Array
from ukc.tides.harmonics.astronomy import angles_at, node_effects
from ukc.tides.harmonics.constituents import CONSTITUENTS
from ukc.tides.shape import turns_of_series

STEP = 360
"""Seconds between the points of a predicted curve."""
_DECIMALS = 4


class Constant(NamedTuple):
    name: str
    amplitude: float
    """In metres."""
    phase: float
    """In degrees, from Greenwich."""


@dataclass(frozen=True)
class HarmonicConstants:
    mean_level: float
    """Metres above chart datum."""
    constants: tuple[Constant, ...]

    def heights_at(self, times: Array) -> Array:
        heights = np.full(times.shape, self.mean_level)
        for year in range(_year_of(times.min()), _year_of(times.max()) + 1):
            within = (times >= _new_year(year)) & (times < _new_year(year + 1))
            heights[within] += self._swing(year, times[within])
        return heights

    def _swing(self, year: int, times: Array) -> Array:
        """As NOAA does it, the node's effects are those of the middle of the year throughout."""
        start = _new_year(year)
        angles, effects = angles_at(start), node_effects((start + _new_year(year + 1)) / 2)
        hours, swing = (times - start) / 3600, np.zeros(times.shape)
        for name, amplitude, phase in (each for each in self.constants if each.amplitude):
            constituent = CONSTITUENTS[name]
            parts = constituent.node_effects.items()
            factor = prod(effects[part].factor ** abs(count) for part, count in parts)
            argument = constituent.offset + np.dot(constituent.multiples, angles)
            argument += sum(effects[part].shift * count for part, count in parts)
            swing += factor * amplitude * np.cos(radians(constituent.speed) * hours + radians(argument - phase))
        return swing

    def __call__(self, start: float, end: float) -> TideCurve:
        """Its points lie on one grid, so every period gives the same height at the same time."""
        times = np.arange(floor(start / STEP), ceil(end / STEP) + 1, dtype=float) * STEP
        heights = self.heights_at(times).round(_DECIMALS)
        turns = turns_of_series(times, heights)
        return TideCurve.model_construct(
            name="predicted",
            times=times.tolist(),
            values=heights.tolist(),
            turn_times=self._to_the_minute(np.array([time for time, _ in turns])).tolist(),
            turns=[turn for _, turn in turns],
        )

    def _to_the_minute(self, turns: Array) -> Array:
        """By the parabola through the heights a step before and after each."""
        if not turns.size:
            return turns
        before, at, after = (self.heights_at(turns + each) for each in (-STEP, 0, STEP))
        bend = before - 2 * at + after
        shift = np.divide(before - after, 2 * bend, out=np.zeros_like(bend), where=bend != 0)
        minutes: Array = np.round((turns + np.clip(shift, -0.5, 0.5) * STEP) / 60)
        return minutes * 60


def _year_of(seconds: float) -> int:
    return datetime.fromtimestamp(seconds, UTC).year


def _new_year(year: int) -> float:
    return datetime(year, 1, 1, tzinfo=UTC).timestamp()
