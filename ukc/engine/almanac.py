"""The quantities that follow from the time alone: daylight, and the hour, day and date on the port's clock."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from ukc.engine.passage import DAY, MINUTE
from ukc.engine.place import Offsets
from ukc.quantities import vocabulary as q
from ukc.quantities.periods import CYCLES, HOURS, Cycle
from ukc.quantities.positions import Position
from ukc.quantities.quantity import UNKNOWN, Array, Quantity, Value
from ukc.quantities.sun import CIVIL_TWILIGHT, daylight_between
from ukc.quantities.times import read_zone
from ukc.quantities.zones import offsets_between


@dataclass(frozen=True)
class Clock:
    zone_name: str
    recorded: Offsets = ()

    def offsets(self, start: float, end: float) -> Offsets:
        return self.recorded or tuple(offsets_between(read_zone(self.zone_name), start, end))

    def reads(self, times: Value) -> Value:
        """Seconds since 1970 began on this clock."""
        if math.isnan(start := np.fmin.reduce(times, None)):
            return times
        moments, offsets = np.array(self.offsets(start, np.fmax.reduce(times, None))).T
        return times + offsets[moments[1:].searchsorted(times, "right")]

    def moments_of(self, minutes_of_the_day: list[int], start: float, end: float) -> Array:
        """Every moment at which it reads one of these times or is changed, and some others."""
        moments, offsets = np.array(self.offsets(start, end)).T
        midnights = np.arange(start // DAY - 1, end // DAY + 2) * DAY
        clocks = np.add.outer(midnights, np.array(minutes_of_the_day) * MINUTE)
        return np.append(np.subtract.outer(clocks, np.unique(offsets)), moments[1:])


@dataclass(frozen=True, eq=False, kw_only=True)
class OnTheClock(Quantity):
    clock: Clock

    @property
    def cycle(self) -> Cycle:
        return CYCLES[self.name]

    def changes(self, places: frozenset[int], start: float, end: float) -> Array:
        """The moments at which it may enter or leave some places of its cycle, in no order."""
        turns = [0]
        if self.cycle is HOURS:
            turns = sorted(places ^ {(each + 1) % HOURS.size for each in places})
        return self.clock.moments_of(turns, start, end)


@dataclass(frozen=True, eq=False, kw_only=True)
class Daylight(Quantity):
    clock: Clock
    position: Position | None
    meaning: str

    def changes(self, start: float, end: float) -> Array:
        return daylight_between(self.position, self.meaning, start, end).changes if self.position else np.array([])

    def darkness_in_words(self, time: float) -> str:
        """Such as "it is dark from sunset at 16:45 until sunrise at 08:11"."""
        changes = self.changes(time - DAY, time + DAY) if time == time else np.array([])
        dusk, dawn = (
            changes[(time - DAY < changes) & (changes <= time)],
            changes[(time < changes) & (changes < time + DAY)],
        )
        if not (dusk.size and dawn.size):
            return "it is dark" if self.position is None or time != time else "it is dark, in the polar night"
        ends, begins = ("dusk", "dawn") if self.meaning == CIVIL_TWILIGHT else ("sunset", "sunrise")
        evening, morning = (HOURS.name_of(int(HOURS.places_at(self.clock.reads(e)))) for e in (dusk[-1], dawn[0]))
        return f"it is dark from {ends} at {evening} until {begins} at {morning}"


def almanac(clock: Clock, position: Position | None, meaning: str) -> Iterator[Quantity]:
    """One policy's own copies of these quantities."""
    traits: dict[str, Any] = {"unit": "", "for_formulas": False, "needs": (q.TIME,), "clock": clock}
    is_day = partial(_is_day, position, meaning)
    day = q.DAYLIGHT
    yield Daylight(
        day.name,
        description=day.description,
        kind=day.kind,
        derive=is_day,
        position=position,
        meaning=meaning,
        **traits,
    )
    for each in (q.TIME_OF_DAY, q.DAY_OF_WEEK, q.SEASON):
        place = partial(_place_in, CYCLES[each.name], clock)
        yield OnTheClock(each.name, description=each.description, kind=each.kind, derive=place, **traits)


def _is_day(position: Position | None, meaning: str, times: Value) -> Value:
    if position is None or math.isnan(start := np.fmin.reduce(times, None)):
        return UNKNOWN
    return daylight_between(position, meaning, start, np.fmax.reduce(times, None)).at(times)


def _place_in(cycle: Cycle, clock: Clock, times: Value) -> Value:
    return cycle.places_at(clock.reads(times))
