"""Turns the readings of a gauge that is stuck into gaps."""

from collections.abc import Iterator

import numpy as np

from ukc.quantities.figures import figure
from ukc.quantities.quantity import Array
from ukc.tides.readings import Readings
from ukc.tides.said import Said

Run = tuple[int, int]
"""The first and the last of some readings at one level."""
_HOUR = 3600.0
_RADIANS_A_SECOND = 2 * np.pi / (12.42 * _HOUR)
_LONG_STAND = 3.0
"""A real high or low water may stand this many times as long as that of a cosine."""
_LONGEST_PREDICTED_STAND = 6 * _HOUR
_FEWEST_LEVELS = 6
"""With fewer different values a table is a set of steps, as for a dock, and was not read from a gauge."""
_LEAST_FLICKER_M = 0.01
_TURNS_OF_A_DOUBLE_TIDE = 3


def set_aside_where_stuck(readings: Readings, said: Said) -> None:
    known = np.flatnonzero(~np.isnan(readings.values))
    gauge = _Gauge(readings.times[known], readings.values[known], "predicted" in said.values("values"))
    # A title that speaks of predictions may only be a disclaimer under a gauge's readings.
    is_predicted = said.values("values") == ["predicted"] and said.about("values")[0].is_firm
    if is_predicted or (gauge.levels.size < _FEWEST_LEVELS and said.values("values") != ["observed"]):
        return
    stuck = sorted((*gauge.frozen(), *gauge.flickering()))
    for first, last in stuck:
        readings.values[known[first : last + 1]] = np.nan
    if stuck:
        start = stuck[0][0]
        times = 1 + sum(
            later[0] > end for later, end in zip(stuck[1:], np.maximum.accumulate(stuck)[:, 1], strict=False)
        )
        again = f" That happens {times:,} times." if times > 1 else ""
        advice = "" if "observed" in said.values("values") else " If they are predictions, say so in their heading."
        readings.notes.append(
            f"From line {readings.lines[known[start]]} the height stays at {figure(gauge.heights[start])}, as when a "
            f"gauge is stuck or dry. Those readings are a gap.{again}{advice}"
        )


class _Gauge:
    def __init__(self, times: Array, heights: Array, may_be_predicted: bool) -> None:
        self.times, self.heights, self.levels = times, heights, np.unique(heights)
        self._shortest_at_a_turn = _LONGEST_PREDICTED_STAND if may_be_predicted else 1.5 * _HOUR
        self._resolution = float(np.diff(self.levels).min()) if self.levels.size >= _FEWEST_LEVELS else 0.01
        # Step n leads to reading n, so a run is entered by step `first` and left by step `last + 1`.
        self._rises = np.pad(np.abs(np.diff(heights)), 1)
        self._rates = self._rises / np.pad(np.diff(times), 1, constant_values=1)

    def frozen(self) -> Iterator[Run]:
        """One value for longer than any tide stands, or one at which the gauge stops short or from which it jumps."""
        changes = np.flatnonzero(np.diff(self.heights))
        firsts, lasts = np.append(0, changes + 1), np.append(changes, self.heights.size - 1)
        is_long = (lasts - firsts >= 2) & (self.times[lasts] - self.times[firsts] >= _HOUR / 2)
        runs = list(zip(firsts[is_long].tolist(), lasts[is_long].tolist(), strict=True))
        fastest = self._fastest_apart_from(runs)
        for run in runs:
            is_too_long = self._stands_too_long(run, self._resolution, least_range=5 * self._resolution)
            if is_too_long or self._jumps(run, fastest) or self._stops_short(run, fastest) or self._bottoms_out(run):
                yield run

    def flickering(self) -> Iterator[Run]:
        """The same, where only the last figure moves. A tide that stands is smooth, and does not go to and fro."""
        flicker = max(2 * self._resolution, _LEAST_FLICKER_M) * 1.001
        runs = [run for run in self._runs_within(flicker) if self._turns_in(run) >= 2]
        fastest, band = self._fastest_apart_from(runs), flicker + self._resolution
        for run in runs:
            is_restless = self._turns_in(run) > _TURNS_OF_A_DOUBLE_TIDE
            if self._jumps(run, fastest) or (is_restless and self._stands_too_long(run, band, least_range=20 * band)):
                yield run

    def _runs_within(self, flicker: float) -> Iterator[Run]:
        """Those of an hour or more."""
        first, lowest, highest = 0, np.inf, -np.inf
        for index, height in enumerate([*self.heights.tolist(), np.inf]):
            lowest, highest = min(lowest, height), max(highest, height)
            if highest - lowest > flicker:
                if index - first > 3 and self.times[index - 1] - self.times[first] >= _HOUR:
                    yield first, index - 1
                first, lowest, highest = index, height, height

    def _turns_in(self, run: Run) -> int:
        ways = np.sign(np.diff(self.heights[run[0] : run[1] + 1]))
        return int(np.count_nonzero(np.diff(ways[ways != 0])))

    def _fastest_apart_from(self, runs: list[Run]) -> float:
        return float(
            np.delete(self._rates, [step for first, last in runs for step in (first, last + 1)]).max(initial=0)
        )

    def _jumps(self, run: Run, fastest: float) -> bool:
        """Whether the step into it, or out of it, is faster than the water moves anywhere else."""
        return any(
            self._rates[step] > 1.5 * fastest and self._rises[step] > 2 * self._resolution + 0.1
            for step in (run[0], run[1] + 1)
        )

    def _stops_short(self, run: Run, fastest: float) -> bool:
        """A tide slows before it stands. This tells a gauge that has only just stuck, at the end of a file."""
        is_running = self._rates[run[0]] > fastest / 2 and self._rises[run[0]] > 4 * self._resolution
        return bool(is_running and not self._is_a_turn(run))

    def _bottoms_out(self, run: Run) -> bool:
        """A gauge that dries cuts off the low water, which may be far below. No true stand has such steep sides."""
        first, last = run
        if not self._is_a_turn(run) or self.heights[first - 1] < self.heights[first]:
            return False
        side = min(self._rises[first - 1 : first + 1].max(), self._rises[last + 1 : last + 3].max())
        # The flattest stand grows as the fourth power of the time from its middle, and a side is two steps long.
        growth = (1 + 4 / (last - first)) ** 4
        return bool(side > max(growth, 4) * self._resolution)

    def _is_a_turn(self, run: Run) -> bool:
        (first, last), heights = run, self.heights
        is_inside = first > 0 and last + 1 < heights.size
        return bool(is_inside and (heights[first - 1] > heights[first]) == (heights[last + 1] > heights[last]))

    def _stands_too_long(self, run: Run, band: float, least_range: float) -> bool:
        """By how long a cosine of the day's range stays within the band."""
        begins, ends = self.times[run[0]], self.times[run[1]]
        start, end = np.searchsorted(self.times, [begins - 6 * _HOUR, ends + 6 * _HOUR])
        tidal_range = float(np.ptp(self.heights[start : end + 1]))
        if tidal_range < least_range:  # there is hardly a tide, or the gauge has never moved
            return bool(tidal_range == 0 and ends - begins > 6 * _HOUR)
        of_a_cosine = 4 / _RADIANS_A_SECOND * np.sqrt(band / tidal_range)
        shortest = self._shortest_at_a_turn if self._is_a_turn(run) else _HOUR
        return bool(ends - begins > max(_LONG_STAND * of_a_cosine, shortest))
