"""Turns rows of text into times and SI values, in order, with each time once."""

import re
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ukc.errors import BadValueError, InputError, Problem, bad_input, option_named_in, quoted
from ukc.plugins.tide_reader import TideTable
from ukc.quantities.measures import Dimension, read_measure, read_number
from ukc.quantities.quantity import Array
from ukc.quantities.times import AmbiguousDateError, DateOrder, RepeatedHourError, in_zone, read_clock, read_date
from ukc.quantities.zones import name_of_zone
from ukc.reading.tables import settle_date_order
from ukc.tides.options import SeriesOptions

MOST_ROWS = 2_000_000
MOST_PROBLEMS = 20
HIGH, LOW = 1, -1
_BLANKS = frozenset(("", "-", "--", "---", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"))
_EPOCH = datetime(1970, 1, 1)  # noqa: DTZ001
_DAY = 86400


@dataclass(frozen=True)
class Readings:
    file: str
    lines: NDArray[np.int64]
    times: Array
    values: Array
    """NaN for a row with no value."""
    turns: NDArray[np.int8]
    notes: list[str]
    timezones: list[str]
    """The named zones in which times were read."""

    def error(self, index: int, cause: str, fix: str) -> InputError:
        return bad_input(cause, fix, self.file, int(self.lines[index]))


class _Clock:
    """Reads a column of times. Ten years of rows have few days and few times of day, so each is read once."""

    def __init__(self, zone: tzinfo | None, other: tzinfo | None, options: SeriesOptions, order: DateOrder | None):
        self._zone, self._other, self._order, self._repeated_hour = zone, other, order, options.repeated_hour
        self._last_repeated, self._second_pass = -np.inf, False
        self.named_zones = {name_of_zone(zone)}
        self._midnight, self._time_of_day = cache(self._read_midnight), cache(self._read_time_of_day)
        self._steady_offset = cache(self._find_steady_offset)

    def _read_midnight(self, text: str) -> float | None:
        try:
            return (read_date(text, self._order) - _EPOCH.date()).days * _DAY
        except BadValueError:
            return None

    def _read_time_of_day(self, text: str) -> tuple[float, float | None] | None:
        try:
            return None if "/" in text or text[:1] not in " T" else _split(read_clock(f"1970-01-01{text}"))
        except BadValueError:
            return None

    @staticmethod
    def _find_steady_offset(zone: tzinfo, day: int) -> float | None:
        """The zone's offset, unless its clocks change within a day or so."""
        first, last = (datetime.fromtimestamp((day + days) * _DAY, zone).utcoffset() for days in (-1, 2))
        return first.total_seconds() if first is not None and first == last else None

    def seconds(self, text: str) -> float:
        midnight = self._midnight(text[:10])
        if midnight is not None and (time_of_day := self._time_of_day(text[10:])):
            local, offset = midnight + time_of_day[0], time_of_day[1]
        else:
            clock = read_clock(text, self._order)
            self.named_zones.add(name_of_zone(clock.tzinfo))
            local, offset = _split(clock)
        day = int(local // _DAY)
        if offset is None:
            if self._zone is None:
                raise _NoZoneError
            steady = self._steady_offset(self._zone, day)
            offset = self._changing_offset(self._zone, local) if steady is None else steady
        for zone in (self._zone, self._other):
            if zone and self._steady_offset(zone, day) != offset:
                _check_agrees(zone, local - offset, offset, text)
        return local - offset

    def _changing_offset(self, zone: tzinfo, local: float) -> float:
        clock = _EPOCH + timedelta(seconds=local)
        try:
            return _split(in_zone(clock, zone))[1] or 0.0
        except RepeatedHourError as error:
            if self._repeated_hour is None:
                fix = "Say which with the option 'repeated_hour': first, second, or in-order for both."
                raise BadValueError(error.cause, fix) from None
        same_night = abs(local - self._last_repeated) < _DAY
        self._second_pass = same_night and (self._second_pass or local <= self._last_repeated)
        self._last_repeated = local
        second = self._second_pass if self._repeated_hour == "in-order" else self._repeated_hour == "second"
        return (zone.utcoffset(clock.replace(fold=second)) or timedelta()).total_seconds()


class _NoZoneError(Exception):
    pass


def _split(clock: datetime) -> tuple[float, float | None]:
    offset = clock.utcoffset()
    return (clock.replace(tzinfo=None) - _EPOCH).total_seconds(), None if offset is None else offset.total_seconds()


def _check_agrees(zone: tzinfo, moment: float, offset: float, text: str) -> None:
    if (kept := datetime.fromtimestamp(moment, zone).utcoffset()) != timedelta(seconds=offset):
        raise BadValueError(
            f"The file puts {quoted(text)} in {timezone(timedelta(seconds=offset))}, but the time zone "
            f"{zone} is then {timezone(kept or timedelta())}.",
            "The file states its zone: leave out the option 'timezone'.",
        )


def _value_reader(unit: str | None, dimension: Dimension, zero: float) -> Callable[[str], float]:
    scale = dimension.factor_of(unit) if unit else None

    @cache
    def read(text: str) -> float:
        if text.lower() in _BLANKS:
            return np.nan
        if re.search(r"[a-df-zA-DF-Z'\"]", text):
            value, spelling = read_measure(text, dimension), re.sub(r"^[^a-zA-Z'\"]*", "", text)
            if scale is not None and spelling.isalpha() and dimension.factor_of(spelling) != scale:
                raise BadValueError(f"{quoted(text)} is not in {unit}.", "Use one unit throughout.")
            return value + zero * (scale or 1)
        if scale is None:
            raise _NoUnitError
        # No tide is a thousand metres or feet, so there 1,250 can only have a decimal comma.
        number = read_number(text.replace(",", ".") if scale > 0.1 and text.count(",") == 1 else text)
        return (number + zero) * scale

    return read


class _NoUnitError(Exception):
    pass


def read_readings(
    table: TideTable,
    file: str,
    options: SeriesOptions,
    dimension: Dimension,
    unit: str | None,
    zones: tuple[tzinfo | None, tzinfo | None],
) -> Readings:
    lines, turns, values = array("q"), array("b"), array("d")
    written: list[str] = []
    problems: dict[str, Problem] = {}

    def note(error: BadValueError, line: int) -> None:
        # A fault of the whole file is told once, at its first line.
        problems.setdefault(error.fix if option_named_in(error.fix) else f"{line} {error.cause}", error.at(file, line))
        if len(problems) >= MOST_PROBLEMS:
            raise InputError(*problems.values())

    read_value = _value_reader(unit, dimension, table.zero_above_datum)
    for row in table.rows:
        if len(lines) == MOST_ROWS:
            raise bad_input(
                f"This has more than the limit of {MOST_ROWS:,} rows.", "Split it by years.", file, row.line
            )
        try:
            values.append(read_value(row.height))
        except (BadValueError, _NoUnitError) as error:
            values.append(np.nan)
            usual = dimension.example.split()[1]
            unitless = BadValueError("The file does not say its unit.", f"Give the option 'unit', as in {usual}.")
            note(error if isinstance(error, BadValueError) else unitless, row.line)
        lines.append(row.line)
        turns.append(HIGH if row.turn == "high" else LOW if row.turn == "low" else 0)
        written.append(row.time)

    try:
        clock = _Clock(
            *zones, options, settle_date_order({text[:24] for text in written if text[4:5] != "-"}, options.dates)
        )
    except BadValueError as error:
        raise InputError(error.at(file)) from None
    times = np.full(len(lines), np.nan)
    for index, text in enumerate(written):
        try:
            times[index] = clock.seconds(text) if text else np.nan
        except _NoZoneError:
            fix = "Give the option 'timezone', as in UTC or Europe/London."
            note(BadValueError("The file does not say its time zone.", fix), lines[index])
        except AmbiguousDateError as error:
            note(BadValueError(error.cause, "Give the option 'dates': day-first or month-first."), lines[index])
        except BadValueError as error:
            note(error, lines[index])
    if problems:
        raise InputError(*sorted(problems.values(), key=lambda each: each.line or 0))
    named = sorted(filter(None, clock.named_zones))
    return _in_order(Readings(file, np.array(lines), times, np.array(values), np.array(turns), [*table.notes], named))


def _in_order(given: Readings) -> Readings:
    times, values, notes = given.times, given.values, given.notes
    timed = np.flatnonzero(~np.isnan(times))
    if np.count_nonzero(~np.isnan(values[timed])) == 0:
        raise bad_input("No row has both a time and a value.", "Check that the download finished.", given.file, 1)
    if blank := np.count_nonzero(np.isnan(times + values)):
        first = given.lines[np.argmax(np.isnan(times + values))]
        notes.append(
            f"{blank} row{'s have' if blank > 1 else ' has'} no time or value, from line {first}; each is a gap."
        )
    # A row with no time is a gap between its neighbours in the file.
    untimed = np.flatnonzero(np.isnan(times))
    after = np.searchsorted(timed, untimed)
    inner = (after > 0) & (after < timed.size)
    values[untimed] = np.nan
    times[untimed[inner]] = (times[timed[after[inner] - 1]] + times[timed[after[inner]]]) / 2

    order = np.argsort(times, kind="stable")[: np.count_nonzero(~np.isnan(times))]
    if np.any(np.diff(times[timed]) < 0):
        notes.append("The rows were not in order of time, and have been sorted.")
    same = np.flatnonzero(np.diff(times[order]) == 0)
    first, second = order[same], order[same + 1]
    differ = (values[first] != values[second]) & ~(np.isnan(values[first]) & np.isnan(values[second]))
    if differ.any():
        index = int(np.argmax(differ))
        moment = datetime.fromtimestamp(times[first[index]], UTC)
        cause = f"This gives another value for {moment:%Y-%m-%d %H:%M} UTC than line {given.lines[first[index]]} does."
        fix = "Delete the wrong row. If the clocks went back, name the zone and give the option 'repeated_hour'."
        raise given.error(second[index], cause, fix)
    if same.size:
        notes.append(f"Rows that repeat another count once: {same.size}, from line {given.lines[second].min()}.")
    kept = np.delete(order, same + 1)
    return Readings(given.file, given.lines[kept], times[kept], values[kept], given.turns[kept], notes, given.timezones)
