"""A short cut for a long search. Levels recur, so each centimetre is judged once for each state of the rules."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ukc.engine.judgement import Judgement
from ukc.engine.rulebook import OF_THE_BUDGET, Rulebook
from ukc.engine.situation import Situation
from ukc.engine.water import levels_on
from ukc.model.curves import TideCurve
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Mask, Value, Values

UNSETTLED = -1
_MOMENTS_WORTH_A_GRID = 20_000
_CENTIMETRES = 100
_OF_THE_LEVEL = (q.WATER_LEVEL, q.WATER_DEPTH)


class LevelGrid:
    def __init__(self, transit: Transit, leg: Leg, rulebook: Rulebook, steps: Array, runs: Sequence[Array]) -> None:
        """`steps` has the level at each time, in whole centimetres. `runs` are those times, each run in order."""
        self._rulebook, self._runs = rulebook, runs
        self._rises = (steps - steps.min()).astype(np.intp)
        levels = np.arange(steps.min(), steps.max() + 2) / _CENTIMETRES
        first, last = min(run[0] for run in runs if run.size), max(run[-1] for run in runs if run.size)
        self._starts, keys = _stretches(transit.tides[leg.tide or ""], rulebook, first, last)
        samples = dict(zip(keys, self._starts.tolist(), strict=True))
        numbers = {key: number for number, key in enumerate(samples)}
        self._states = np.array([numbers[key] for key in keys])
        self._shape = (len(samples), levels.size)
        varied = {q.WATER_LEVEL: np.tile(levels, len(samples))}
        times = np.repeat([*samples.values()], levels.size)
        self.judgement = Judgement(Situation(transit, leg, rulebook, times, varied=varied))

    @classmethod
    def if_it_serves(
        cls, transit: Transit, leg: Leg, rulebook: Rulebook, times: Array, runs: Sequence[Array]
    ) -> "LevelGrid | None":
        if (
            times.size <= _MOMENTS_WORTH_A_GRID
            or not leg.tide
            or leg.current_keys
            or leg.overhead
            or not _suits(rulebook)
        ):
            return None
        water = levels_on(transit, leg, times)
        steps = np.floor(water.under_keel * _CENTIMETRES)
        if np.isnan(steps.min()) or (rulebook.has_bands and water.overhead is not water.under_keel):
            return None
        grid = cls(transit, leg, rulebook, steps, runs)
        # Where more water can break a rule, she is also judged at her best, which the grid does not do.
        return None if rulebook.has_bands and grid.judgement.situation.assumed else grid

    def spread(self, obstacles: NDArray[np.int32]) -> NDArray[np.int32]:
        """From the number of the obstacle at each point of the grid, that at each time.

        It is UNSETTLED where the centimetres on either side differ, so that the moment itself must be judged.
        """
        grid = obstacles.reshape(self._shape)
        lower, upper = grid[:, :-1], grid[:, 1:]
        is_settled = (
            (lower == upper) & ~self._crosses_a_row() if self._rulebook.has_bands else (lower == 0) == (upper == 0)
        )
        between = np.where(is_settled, upper, UNSETTLED)
        places = self._rises
        if (between != between[0]).any():
            lengths = np.concatenate([np.diff(run.searchsorted(self._starts), append=run.size) for run in self._runs])
            places = places + np.repeat(np.tile(self._states * between.shape[1], len(self._runs)), lengths)
        found: NDArray[np.int32] = between.take(places)
        return found

    def _crosses_a_row(self) -> Mask:
        axes = (axis for ready in self._rulebook.binding for each in ready.test.lookups for axis in each.grid.axes)
        crossings = np.zeros((self._shape[0], self._shape[1] - 1), dtype=bool)
        for axis in (each for each in axes if each.quantity in _OF_THE_LEVEL):
            before, after = (
                np.reshape(each, self._shape) for each in axis.neighbours(self.judgement.values[axis.quantity])
            )
            crossings |= (before[:, :-1] != before[:, 1:]) | (after[:, :-1] != after[:, 1:])
        return crossings


def _suits(rulebook: Rulebook) -> bool:
    """More water is never worse but by the row of a table, and of the tide's clock only its range matters."""
    if not rulebook.read_by_rules.isdisjoint({*q.OF_THE_TIDE_CLOCK} - {q.TIDAL_RANGE}):
        return False
    for ready in rulebook.binding if rulebook.has_bands else ():
        test = ready.test
        axes = [need for each in test.lookups for need in each.needs if need not in _OF_THE_LEVEL]
        shares = [each for bound in test.bounds for _, each in bound.shares if each not in test.lookups]
        subject = [] if ready.is_clearance_minimum else [test.quantity]
        others = (*axes, *shares, *subject, *(each for condition in ready.conditions for each in condition.reads))
        if not all(each.rests_on.isdisjoint(OF_THE_BUDGET) for each in others):
            return False
    return True


def _stretches(tide: TideCurve, rulebook: Rulebook, first: float, last: float) -> tuple[Array, list[tuple[Any, ...]]]:
    """When each stretch of unchanging rules starts, and a key that is the same for those that are alike."""
    starts = np.append(first, rulebook.changes_between(first, last))
    if reads_the_range := q.TIDAL_RANGE in rulebook.read_by_rules:
        starts = np.union1d(starts, tide.turns_between(first, last))
    values = Values({q.TIME: starts, q.TIDAL_RANGE: lambda: tide.range_at(starts)})
    states = [*rulebook.states(values), *(_states_by_range(rulebook, values) if reads_the_range else ())]
    return starts, list(zip(*(np.broadcast_to(each, starts.shape).tolist() for each in states), strict=True))


def _states_by_range(rulebook: Rulebook, values: Values) -> Iterator[Value]:
    """All that the rules make of the range. Only some need the figure itself."""
    ranges = values[q.TIDAL_RANGE]
    yield np.isnan(ranges)
    for test in (each for ready in rulebook.binding for each in ready.tests):
        if test.quantity is q.TIDAL_RANGE and all(each.is_fixed for each in test.bounds):
            yield test.truth(values).yes
            continue
        by_rows = [each for each in test.lookups if not each.grid.interpolates]
        axes = [axis for each in by_rows for axis in each.grid.axes]
        yield from (place for axis in axes if axis.quantity is q.TIDAL_RANGE for place in axis.neighbours(ranges))
        others = [test.quantity, *(each for bound in test.bounds for _, each in bound.shares if each not in by_rows)]
        others += [axis.quantity for axis in axes if axis.quantity is not q.TIDAL_RANGE]
        if any(q.TIDAL_RANGE in each.rests_on for each in others):
            yield ranges
