"""Turns rows of text into times and SI values, in order, with each time once."""

import re
from array import array
from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime
from functools import cache

import numpy as np
from numpy.typing import NDArray

from ukc.errors import BadValueError, InputError, Problem, bad_input, option_named_in, quoted
from ukc.plugins.tide_reader import TideTable
from ukc.quantities.measures import Dimension, plain_signs, read_measure, read_number
from ukc.quantities.quantity import Array, Mask
from ukc.quantities.times import AmbiguousDateError
from ukc.reading.tables import settle_date_order
from ukc.tides.clock import Clock, NoZoneError
from ukc.tides.options import SeriesOptions
from ukc.tides.said import Said
from ukc.tides.zone_settling import Zones

MOST_ROWS = 2_000_000
MOST_PROBLEMS = 20
HIGH, LOW, SLACK = 1, -1, 2
BLANKS = frozenset(("", "-", "--", "---", "–", "—", "na", "n/a", "#n/a", "nan", "null", "none"))
_NINES = re.compile(r"[-+]?(?:99+(?:[.,](?:9+0*|0+))?|9[.,]99+0*|3276[78](?:[.,]0+)?|8888+(?:[.,]0+)?)")
_VAST = re.compile(r"[-+]?[0-9.]+[eE]\+?(?:[2-9][0-9]|1[0-9]+)|[-+]?[0-9]{13,}(?:\.[0-9]*)?|[-+]?inf(?:inity)?", re.I)
_NO_HALF_OF_THE_DAY = re.compile(r" (?:0?[1-9]|1[0-2]):[0-9:]+$")
_TURNS = {"high": HIGH, "low": LOW, "slack": SLACK}


@dataclass(frozen=True)
class Readings:
    file: str
    lines: NDArray[np.int64]
    times: Array
    values: Array
    """NaN for a row with no value."""
    turns: NDArray[np.int8]
    may_be_fill: Mask
    """Written as 999 or the like, which a logger puts where it has no reading."""
    notes: list[str]
    timezones: list[str]
    """The named zones in which times were read."""

    def error(self, index: int, cause: str, fix: str) -> InputError:
        return bad_input(cause, fix, self.file, int(self.lines[index]))


def too_many_rows(file: str, line: int | None = None) -> InputError:
    return bad_input(f"This has more than the limit of {MOST_ROWS:,} rows.", "Split it by years.", file, line)


def _same_number(one: str, other: str) -> bool:
    try:
        return read_number(one) == read_number(other)
    except BadValueError:
        return one == other


def _value_reader(unit: str | None, dimension: Dimension, zero: float, fills: list[str]) -> Callable[[str], float]:
    scale = dimension.factor_of(unit) if unit else None

    @cache
    def read(text: str) -> float:
        if text.lower() in BLANKS or _VAST.fullmatch(text) or any(_same_number(text, each) for each in fills):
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
    zones: Zones,
    said: Said,
) -> Readings:
    lines, turns, values, fills = array("q"), array("b"), array("d"), array("b")
    written: list[str] = []
    problems: dict[str, Problem] = {}

    def note(error: BadValueError, line: int) -> None:
        # A fault of the whole file is told once, at its first line.
        problems.setdefault(error.fix if option_named_in(error.fix) else f"{line} {error.cause}", error.at(file, line))
        if len(problems) >= MOST_PROBLEMS:
            raise InputError(*problems.values())

    read_value = _value_reader(unit, dimension, table.zero_above_datum, said.values("fill value")[:10])
    looks_like_fill = cache(lambda text: bool(_NINES.fullmatch(plain_signs(text).rstrip("cmft "))))
    for row in table.rows:
        if len(lines) == MOST_ROWS:
            raise too_many_rows(file, row.line)
        try:
            values.append(read_value(row.height))
        except (BadValueError, _NoUnitError) as error:
            values.append(np.nan)
            usual = dimension.example.split()[1]
            unitless = BadValueError("The file does not say its unit.", f"Give the option 'unit', as in {usual}.")
            note(error if isinstance(error, BadValueError) else unitless, row.line)
        lines.append(row.line)
        turns.append(_TURNS.get(row.turn or "", 0))
        fills.append(looks_like_fill(row.height))
        written.append(row.time)

    try:
        clock = Clock(
            zones, options, settle_date_order({text[:24] for text in written if text[4:5] != "-"}, options.dates)
        )
    except BadValueError as error:
        raise InputError(error.at(file)) from None
    times = np.full(len(lines), np.nan)
    for index, text in enumerate(written):
        try:
            times[index] = clock.seconds(text) if text else np.nan
        except NoZoneError:
            fix = "Give the option 'timezone', as in UTC or Europe/London."
            note(BadValueError("The file does not say its time zone.", fix), lines[index])
        except AmbiguousDateError as error:
            note(BadValueError(error.cause, "Give the option 'dates': day-first or month-first."), lines[index])
        except BadValueError as error:
            note(error, lines[index])
    if problems:
        raise InputError(*sorted(problems.values(), key=lambda each: each.line or 0))
    named = sorted(filter(None, clock.named_zones))
    marks = np.array(turns), np.array(fills, dtype=bool)
    readings = Readings(file, np.array(lines), times, np.array(values), *marks, said.notes, named)
    _check_is_no_12_hour_clock(readings, written)
    return _in_order(readings)


def _check_is_no_12_hour_clock(readings: Readings, written: list[str]) -> None:
    """With no AM or PM, sorting the rows would put the afternoon's tides among the morning's."""
    goes_back = np.flatnonzero(np.diff(readings.times) < 0)
    if 0 < goes_back.size < len(written) / 2 and all(_NO_HALF_OF_THE_DAY.search(text) for text in written if text):
        cause = "The time goes back here, and no hour in the file is after 12. It may have a 12-hour clock."
        raise readings.error(goes_back[0] + 1, cause, "Add AM and PM, or use the 24-hour clock, or sort the rows.")


def _in_order(given: Readings) -> Readings:
    times, values, notes = given.times, given.values, given.notes
    timed = np.flatnonzero(~np.isnan(times))
    if np.count_nonzero(~np.isnan(values[timed])) == 0:
        cause = " ".join(["No row has both a time and a value that can be used.", *notes[-1:]])
        raise bad_input(cause, "Check that the download finished.", given.file, 1)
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
    marks = given.turns[kept], given.may_be_fill[kept]
    return Readings(given.file, given.lines[kept], times[kept], values[kept], *marks, notes, given.timezones)
