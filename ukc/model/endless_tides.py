"""A tide that never runs out. Its points are worked out for each period that is asked about."""

from collections.abc import Callable
from datetime import UTC, datetime
from functools import lru_cache
from typing import Any, Literal, TypeAlias

import numpy as np
from pydantic import Field

from ukc.model.curves import Labels, TideCurve
from ukc.quantities.quantity import Array
from ukc.quantities.times import FIRST_YEAR, LAST_YEAR

Predictor: TypeAlias = Callable[[float, float], TideCurve]
"""Gives the points and turns of a period. Those within a few days of its ends need not be right."""
_POINTS = ("times", "values", "turn_times", "turns")
_DAY = 86400
_BLOCK, _TO_SPARE = 8 * _DAY, 4 * _DAY
_EARLIEST, _LATEST = (datetime(year, 1, 1, tzinfo=UTC).timestamp() for year in (FIRST_YEAR, LAST_YEAR + 1))
_LONGEST_KEPT = 12
"""In blocks. Years of points are too large to keep."""


@lru_cache(maxsize=32)
def _blocks(predict: Predictor, first: int, last: int) -> TideCurve:
    return predict(first * _BLOCK - _TO_SPARE, (last + 1) * _BLOCK + _TO_SPARE)


class EndlessTide(TideCurve):
    """It has no points of its own. `over` gives an ordinary curve, and a record holds only that."""

    predict: Predictor = Field(exclude=True)
    tabled: tuple[float, float] | None = None
    """The first and last times of any tables that were accepted over it."""

    @classmethod
    def like(cls, curve: TideCurve, predict: Predictor, tabled: tuple[float, float] | None = None) -> "EndlessTide":
        given: dict[str, Any] = {
            name: [] if name in _POINTS else getattr(curve, name) for name in TideCurve.model_fields
        }
        return cls.model_construct(predict=predict, tabled=tabled, **given)

    def _near(self, *times: Array | float) -> TideCurve:
        known = np.concatenate([np.ravel(each) for each in times])
        known = known[np.isfinite(known)]
        ends = (known.min(), known.max()) if known.size else (0, 0)
        first, last = (int(min(max(each, _EARLIEST), _LATEST) // _BLOCK) for each in ends)
        return (_blocks if last - first < _LONGEST_KEPT else _blocks.__wrapped__)(self.predict, first, last)

    def over(self, start: float, end: float) -> TideCurve:
        points = self._near(start, end)
        given = {name: getattr(points if name in _POINTS else self, name) for name in TideCurve.model_fields}
        return TideCurve.model_construct(**given)

    def covering(self, start: float, end: float) -> TideCurve:  # type: ignore[override]
        return self.over(start, end).covering(start, end)

    @property
    def is_blank(self) -> bool:
        return False

    def at(self, times: Array) -> Array:
        return self._near(times).at(times)

    def knots_between(self, start: float, end: float) -> Array:
        return self._near(start, end).knots_between(start, end)

    def state(self, times: Array) -> Labels:
        return self._near(times).state(times)

    def time_to(self, turn: Literal["high", "low"], times: Array) -> Array:
        return self._near(times).time_to(turn, times)

    def time_since(self, turn: Literal["high", "low"], times: Array) -> Array:
        return self._near(times).time_since(turn, times)

    def range_at(self, times: Array) -> Array:
        return self._near(times).range_at(times)

    def turns_between(self, start: float, end: float) -> Array:
        return self._near(start, end).turns_between(start, end)

    def in_whole_tides(self, start: float, end: float) -> tuple[float, float]:
        return self._near(start, end).in_whole_tides(start, end)
