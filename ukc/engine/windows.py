"""When she may sail: the approved departures in a period, to the minute."""

import math
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from typing import TypeAlias

import numpy as np

from ukc.engine.assess import departure_of
from ukc.engine.depth_words import danger_notes
from ukc.engine.gauge_words import counted_in_words, no_fresh_reading
from ukc.engine.passage import DAY, HOUR, MINUTE, timetable
from ukc.engine.results import Edge, Window
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import WorkedLevels
from ukc.engine.sweep import Sweep
from ukc.engine.water import age_of_the_reading, holds_for_one_departure, without_surge_credit
from ukc.engine.water_words import notes_for_other_times
from ukc.errors import InputError, Problem
from ukc.model.transit import Transit
from ukc.quantities.quantity import Array, Mask
from ukc.quantities.times import moment_at
from ukc.quantities.vocabulary import TIDAL_RANGE

Progress: TypeAlias = Callable[[int, int], None]
"""Told how much of a long job is done, out of how much."""

LONGEST_SEARCH = 3660 * DAY
HOLDS_AT_MOST = 12 * HOUR
"""A clearance holds no further than this from its departure: weather and draught do not stay as they were given."""
_MINUTES_AT_ONCE = 31 * 1440 + 1


def whole_minutes(start: float, end: float) -> range:
    if end < start:
        raise InputError(Problem("The period ends before it starts.", "Swap the two times."))
    if end - start > LONGEST_SEARCH:
        raise InputError(Problem("The period is longer than ten years.", "Search a shorter one."))
    return range(math.ceil(start / MINUTE), math.floor(end / MINUTE) + 1)


def as_times(minutes: range) -> Array:
    return np.arange(minutes.start, minutes.stop, dtype=np.float64) * MINUTE


def runs(mask: Mask) -> Iterator[tuple[int, int]]:
    """The first and last position of each unbroken stretch."""
    steps = np.flatnonzero(np.diff(mask, prepend=False, append=False))
    return zip(steps[::2].tolist(), (steps[1::2] - 1).tolist(), strict=True)


def find_windows(
    transit: Transit, rulebook: Rulebook, start: float, end: float, progress: Progress | None = None
) -> list[Window]:
    """A surge above prediction is vouched for at one departure only, so it earns nothing here."""
    transit, minutes = without_surge_credit(transit), whole_minutes(start, end)
    # Once it has freed a block this large, glibc keeps memory instead of fetching it anew for every array.
    np.empty(min(len(minutes), _MINUTES_AT_ONCE) * 80)
    worked: WorkedLevels = {}
    found: list[tuple[int, int, Edge | None, Edge | None]] = []
    # Each part overlaps the next by a minute, so that every edge is seen from both sides.
    for offset in range(0, max(len(minutes) - 1, 1), _MINUTES_AT_ONCE - 1):
        part = minutes[offset : offset + _MINUTES_AT_ONCE]
        sweep = Sweep(transit, rulebook, as_times(part), worked)
        for first, last in runs(sweep.approved):
            opens, opened_by = part[first], sweep.obstacle(first - 1) if first else None
            if found and found[-1][1] == opens:
                opens, _, opened_by, _ = found.pop()
            found.append((opens, part[last], opened_by, sweep.obstacle(last + 1) if last + 1 < len(part) else None))
        if progress:
            progress(offset + len(part), len(minutes))

    def at(minute: int) -> datetime:
        return moment_at(minute * MINUTE, transit.zone)

    return [Window(at(opens), at(closes), opened_by, closed_by) for opens, closes, opened_by, closed_by in found]


def has_windows(transit: Transit, rulebook: Rulebook) -> bool:
    """Whether another departure could fare otherwise."""
    return transit.is_tidal or rulebook.changes_with_time


def notes_on_period(transit: Transit, rulebook: Rulebook, start: float, end: float) -> list[str]:
    """Why a search may show fewer windows, or other ones, than the real tide will give."""
    notes = []
    for kind, curves in (("tide", transit.tides), ("current", transit.currents)):
        for curve in curves.values():
            times = np.concatenate(([start, end], curve.knots_between(start, end)))
            if np.isnan(curve.at(times)).any():
                notes.append(f"The {kind} at {curve.name} is not known for all of this period.")
    oldest = rulebook.oldest_reading(np.array([start, end]))
    if oldest is not None and not np.isnan(least := float(np.fmin.reduce(oldest, None))):
        stale = (each for each in transit.tides.values() if age_of_the_reading(each) > least)
        notes += (f"She is referred, since {no_fresh_reading(each, least)}." for each in stale)
    notes += danger_notes(transit.legs, start, end)
    return [*notes, *counted_in_words(transit, start, end), *notes_for_other_times(transit)]


def quarter_hours(window: Window) -> list[datetime]:
    """Departures to offer: its first minute, then every quarter of an hour on the clock."""
    first = window.opens + timedelta(minutes=15 - window.opens.minute % 15)
    count = (window.closes - first) // timedelta(minutes=15) + 1
    return [window.opens, *(first + timedelta(minutes=15 * each) for each in range(count))]


def span_that_holds(transit: Transit, rulebook: Rulebook) -> Window:
    """The window around an approved departure."""
    departure = departure_of(transit)
    exactly = moment_at(departure, transit.zone)
    if holds_for_one_departure(transit):
        return Window(exactly, exactly)
    found = find_windows(transit, rulebook, departure - HOLDS_AT_MOST, departure + HOLDS_AT_MOST)
    for window in found:
        if window.opens.timestamp() - MINUTE < departure < window.closes.timestamp() + MINUTE:
            return Window(min(window.opens, exactly), max(window.closes, exactly), window.opened_by, window.closed_by)
    return Window(exactly, exactly)


def with_curves_trimmed(transit: Transit, rulebook: Rulebook) -> Transit:
    """The transit with just the tides and currents that its clearance rests on, for the record."""
    departure = departure_of(transit)
    last_known = max(time for time in timetable(transit, departure) if time == time)
    # A later departure may meet a foul current, and so take longer.
    start, end = departure - HOLDS_AT_MOST, last_known + (last_known - departure) + HOLDS_AT_MOST + 2 * HOUR
    reads_the_range = any(TIDAL_RANGE in each.rests_on for each in rulebook.read)
    return transit.changed(
        tides={
            key: curve.covering(*curve.in_whole_tides(start, end) if reads_the_range else (start, end))
            for key, curve in transit.tides.items()
        },
        currents={key: curve.covering(start, end) for key, curve in transit.currents.items()},
    )
