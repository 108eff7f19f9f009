"""Which columns of a table of traffic time a ship: her ETA if she is inbound, and her ETD if she is outbound."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ukc.errors import BadValueError, quoted
from ukc.port.traffic_columns import TO_LEAVE_OUT, Columns
from ukc.port.traffic_directions import INBOUND
from ukc.port.traffic_headings import ARRIVAL, ARRIVALS, CLOCK, DATE, SAILINGS, START, UNNAMED, WHOLE, Column
from ukc.reading.tables import Row

_NOTHING = ("", "-", "--", "\u2013", "\u2014", "n/a")


@dataclass(frozen=True)
class Timing:
    """The columns that give the time of one event."""

    event: str
    clock: Column
    """It has the date too, unless `day` does."""
    day: Column | None = None
    half_of_day: Column | None = None

    @property
    def columns(self) -> list[Column]:
        return [self.day, self.clock] if self.day else [self.clock]

    @property
    def name(self) -> str:
        return quoted(self._own_columns[-1].heading)

    @property
    def shares_its_day(self) -> bool:
        return self.day is not None and self.day not in self._own_columns

    @property
    def _own_columns(self) -> list[Column]:
        return [each for each in self.columns if each.times and each.times[0] == self.event]

    def is_given_in(self, row: Row) -> bool:
        return any(row.cell(each.index).lower() not in _NOTHING for each in self._own_columns)


def timings_of(columns: Columns) -> list[Timing]:
    """A column headed only "Date" or "Time" completes any event that lacks one."""
    times = columns.times
    any_day, any_clock = times.get((UNNAMED, DATE)), times.get((UNNAMED, CLOCK))
    timings: list[Timing] = []
    for event in sorted({event for event, _ in times}, reverse=True):  # the unnamed comes last
        own = [times[event, part] for part in (DATE, WHOLE, CLOCK) if (event, part) in times]
        if own[2:]:
            raise BadValueError(
                f"Three columns give one time, among them {quoted(own[1].heading)}.", "Keep one or two."
            )
        if event == UNNAMED and (own == [any_day] or own == [any_clock]) and any(own[0] in e.columns for e in timings):
            continue
        if own[1:]:
            timings.append(Timing(event, own[1], own[0]))
        elif (event, DATE) in times:
            timings.append(Timing(event, any_clock, own[0]) if any_clock else Timing(event, own[0]))
        else:
            timings.append(Timing(event, own[0], any_day))
    for half in columns.halves_of_day:
        timings = _with_half_of_day(timings, half)
    return timings


def _with_half_of_day(timings: Sequence[Timing], half: Column) -> list[Timing]:
    owners = [each for each in timings if each.clock.index == half.index - 1 or len(timings) == 1]
    if not owners or any(each.half_of_day for each in owners):
        raise BadValueError(
            f"It is not clear which time the AM and PM in column {half.index + 1}, {quoted(half.heading)}, belong to.",
            f"Put that column just after its time. {TO_LEAVE_OUT}",
        )
    return [replace(each, half_of_day=half) if each in owners else each for each in timings]


def timings_for(direction: str, timings: Sequence[Timing]) -> list[Timing]:
    """Those that could time a ship going this way. Where her row fills several, they must agree."""
    if direction != INBOUND:
        return [each for each in timings if each.event not in ARRIVALS]
    # Beside "Arrival", "Departure" is when she leaves the port. Beside "ETA", it could mean either.
    leaving = (*SAILINGS, START) if any(each.event == ARRIVAL for each in timings) else SAILINGS
    return [each for each in timings if each.event not in leaving]
