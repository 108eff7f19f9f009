"""How deep and how fast she may go. Every limit is approved by the evaluator, and one step beyond it is not."""

import math
from collections.abc import Callable, Iterator, Sequence
from itertools import pairwise

import numpy as np

from ukc.engine.assess import departure_of
from ukc.engine.passage import DAY, timetable
from ukc.engine.results import DraughtLimit, Edge, SpeedLimit
from ukc.engine.rulebook import Rulebook
from ukc.engine.sweep import Sweep
from ukc.engine.water import correction_under_keel, without_surge_credit
from ukc.engine.windows import Progress, as_times, has_windows, runs, whole_minutes
from ukc.errors import InputError, Problem
from ukc.model.fields import DEEPEST_DRAUGHT, FASTEST_SPEED, LIGHTEST_DRAUGHT
from ukc.model.transit import Transit
from ukc.quantities.quantity import Array
from ukc.quantities.times import moment_at
from ukc.quantities.units import factor

KNOT = factor("knot", "m/s")
_DRAUGHT_STRIDE = 20
"""In centimetres. Lighter is not always approved where deeper is, so the search steps down before it bisects."""
_SPEED_STRIDE = 5
_STEERAGE_WAY = 10
_SLOWEST_ADVISED = 30
_FASTEST = round(FASTEST_SPEED / KNOT * 10)
"""These four are in tenths of a knot."""


def highest_step(approved: int, refused: int, is_approved: Callable[[int], bool]) -> int:
    """A step that is approved while the next is not."""
    while refused - approved > 1:
        middle = (approved + refused) // 2
        approved, refused = (middle, refused) if is_approved(middle) else (approved, middle)
    return approved


def deepest_draught(transit: Transit, rulebook: Rulebook, departures: Array, at_most: float = math.inf) -> DraughtLimit:
    """The deepest draught at which any of the departures is approved, keeping her trim, sag and block coefficient."""

    def sweep(centimetres: int, times: Array = departures) -> Sweep:
        return Sweep(transit.changed(ship=transit.ship.at_draught(centimetres / 100)), rulebook, times)

    def is_approved(centimetres: int) -> bool:
        return bool(sweep(centimetres).approved.any())

    draught = transit.ship.draught
    lightest = math.ceil(100 * (draught.deepest - min(draught.forward, draught.aft) + LIGHTEST_DRAUGHT))
    # The tenth over allows for denser water, in which she floats higher.
    deepest = math.floor(100 * min(1.1 * _most_water(transit, departures), DEEPEST_DRAUGHT, at_most) + 1e-6)
    own = math.floor(100 * draught.deepest + 1e-6)
    tries = sorted({*range(deepest, lightest - 1, -_DRAUGHT_STRIDE), min(own, max(deepest, lightest))}, reverse=True)
    for refused, attempt in pairwise([tries[0] + 1, *tries]):
        if is_approved(attempt):
            limit = highest_step(attempt, refused, is_approved)
            first, last = max(runs(sweep(limit).approved), key=lambda run: run[1] - run[0])
            best = departures[(first + last) // 2 :][:1]
            beyond = sweep(limit + 1, best)
            limited_by = None if beyond.approved[0] else beyond.obstacle(0)
            return DraughtLimit(limit / 100, moment_at(best[0], transit.zone), limited_by)
    middle = departures[departures.size // 2 :][:1]
    return DraughtLimit(None, moment_at(middle[0], transit.zone), sweep(own, middle).obstacle(0))


def _most_water(transit: Transit, departures: Array) -> float:
    """No draught can be deeper than the shallowest leg at its highest water."""

    def highest(key: str) -> float:
        period = (departures[0], departures[-1] + 31 * DAY)
        tide = transit.tides[key].over(*period)
        heights = tide.knot_values[tide.bracketing(*period)]
        return float(np.fmax.reduce(heights + correction_under_keel(tide), initial=0.0))

    return min(leg.greatest_depth + (highest(leg.tide) if leg.tide else leg.water_level or 0) for leg in transit.legs)


def deepest_on_each_tide(
    transit: Transit, rulebook: Rulebook, start: float, end: float, progress: Progress | None = None
) -> list[DraughtLimit]:
    """One limit for each high water on the shallowest tidal leg, with the departure that allows it."""
    transit = without_surge_credit(transit)
    tidal = [(leg.depth, index, transit.tides[leg.tide]) for index, leg in enumerate(transit.legs) if leg.tide]
    if not tidal:
        raise InputError(
            Problem("No leg of this transit has a tide.", "Leave out the period, or give the legs a tide.")
        )
    _, index, tide = min(tidal, key=lambda each: each[:2])
    minutes = whole_minutes(start, end)
    still_water = transit.changed(legs=[leg.model_copy(update={"current_series": None}) for leg in transit.legs])
    reaches_it_after = float(np.nan_to_num(np.mean(timetable(still_water, 0)[index : index + 2])))
    high_waters = [time for time, turn in tide.over(start, end + reaches_it_after).main_turns if turn == "high"]
    divides = [-math.inf, *((earlier + later) / 2 for earlier, later in pairwise(high_waters)), math.inf]
    tides = [
        (high_water, max(start, earliest - reaches_it_after), min(end, latest - reaches_it_after))
        for high_water, (earliest, latest) in zip(high_waters, pairwise(divides), strict=False)
        if minutes and start <= high_water - reaches_it_after <= end
    ]
    limits = []
    for done, (high_water, earliest, latest) in enumerate(tides, 1):
        departures = as_times(
            whole_minutes(max(earliest, high_water - DAY - reaches_it_after), min(latest, high_water + DAY))
        )
        limit = deepest_draught(transit, rulebook, departures)
        limits.append(
            DraughtLimit(limit.draught_m, limit.departure, limit.limited_by, moment_at(high_water, transit.zone))
        )
        if progress:
            progress(done, len(tides))
    return limits


class SpeedSearch:
    """Speeds are whole tenths of a knot. A berth's is 0, and never changes."""

    def __init__(self, transit: Transit, rulebook: Rulebook, can_make: Sequence[float] | None = None) -> None:
        """For advice, `can_make` has the greatest speed on each leg that she is known to be able to make."""
        self._transit, self._rulebook = transit, rulebook
        self._departure = np.array([departure_of(transit)])
        self._under_way = [index for index, leg in enumerate(transit.legs) if not leg.is_berth]
        self._tried: dict[tuple[int, ...], Sweep] = {}
        self.given = tuple(_in_tenths(leg.speed or 0) for leg in transit.legs)
        self._is_advice = can_make is not None
        self._ceilings = [_FASTEST] * len(self.given) if can_make is None else [*map(_in_tenths, can_make)]
        self._floors = [min(_SLOWEST_ADVISED, each) if self._is_advice else 0 for each in self.given]

    def _sweep(self, speeds: tuple[int, ...]) -> Sweep:
        if speeds not in self._tried:
            legs = [
                leg if leg.is_berth else leg.model_copy(update={"speed": tenths / 10 * KNOT})
                for leg, tenths in zip(self._transit.legs, speeds, strict=True)
            ]
            self._tried[speeds] = Sweep(self._transit.changed(legs=legs), self._rulebook, self._departure)
        return self._tried[speeds]

    def _is_approved(self, speeds: tuple[int, ...]) -> bool:
        return bool(self._sweep(speeds).approved[0])

    def _starts(self) -> Iterator[tuple[int, ...]]:
        yield self.given
        # Too late or too early on the tide: another pace over the whole passage may catch it.
        for share in (1.25, 0.8, 1.6, 0.6, 0.4) if has_windows(self._transit, self._rulebook) else ():
            yield tuple(
                min(max(round(each * share), floor), ceiling)
                for each, floor, ceiling in zip(self.given, self._floors, self._ceilings, strict=True)
            )

        if self._is_advice:
            yield tuple(self._ceilings)

    def _slowest_on(self, index: int) -> int:
        return self._floors[index] if self._is_advice else _STEERAGE_WAY

    def any_approved(self) -> tuple[int, ...] | None:
        """Speeds near those given that are approved, found by slowing down wherever she is stopped."""
        for speeds in self._starts():
            while not self._is_approved(speeds):
                index = self._sweep(speeds).stopping_leg(0)
                if index not in self._under_way or speeds[index] <= self._slowest_on(index):
                    break
                slower = speeds[index] - max(_SPEED_STRIDE, speeds[index] // 8)
                speeds = _with(speeds, index, max(slower, self._slowest_on(index)))
            else:
                return speeds
        return None

    def raised(self, speeds: tuple[int, ...], ceilings: Sequence[int] | None = None) -> tuple[int, ...]:
        """Raises each leg in turn until none can go a tenth faster: one leg's speed changes the tide on the next."""
        ceilings = ceilings or self._ceilings
        settled = False
        while not settled:
            settled = True
            for index in self._under_way:
                if speeds[index] < ceilings[index] and self._is_approved(_with(speeds, index, speeds[index] + 1)):
                    speeds, settled = self._fastest_on(index, speeds, ceilings[index]), False
        return speeds

    def _fastest_on(self, index: int, speeds: tuple[int, ...], ceiling: int) -> tuple[int, ...]:
        tenths = highest_step(
            speeds[index] + 1, ceiling + 1, lambda each: self._is_approved(_with(speeds, index, each))
        )
        return _with(speeds, index, tenths)

    def limits(self, speeds: tuple[int, ...] | None) -> list[SpeedLimit]:
        def obstacle(tried: tuple[int, ...]) -> Edge | None:
            return None if self._is_approved(tried) else self._sweep(tried).obstacle(0)

        return [
            SpeedLimit(leg.name, None, None)
            if leg.is_berth
            else SpeedLimit(leg.name, None, obstacle(self.given))
            if speeds is None
            else SpeedLimit(leg.name, speeds[index] / 10 * KNOT, obstacle(_with(speeds, index, speeds[index] + 1)))
            for index, leg in enumerate(self._transit.legs)
        ]


def _in_tenths(speed: float) -> int:
    return math.floor(speed / KNOT * 10 + 1e-6)


def _with(speeds: tuple[int, ...], index: int, tenths: int) -> tuple[int, ...]:
    return (*speeds[:index], tenths, *speeds[index + 1 :])


def fastest_speeds(transit: Transit, rulebook: Rulebook) -> list[SpeedLimit]:
    """Speeds that are approved together, of which none can be a tenth of a knot higher."""
    search = SpeedSearch(transit, rulebook)
    start = search.any_approved()
    return search.limits(start and search.raised(start))
