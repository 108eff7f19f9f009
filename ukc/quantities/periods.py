"""Periods that come round again: hours of the day, days of the week and seasons. Any may run past its cycle's end."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from datetime import date, timedelta
from typing import NamedTuple

import numpy as np

from ukc.errors import BadValueError, quoted
from ukc.quantities.measures import plain_signs
from ukc.quantities.quantity import Array
from ukc.quantities.times import month_number, written_day

_DAY = 86400
_LEAP_YEAR = 2000
_NEW_YEAR = date(_LEAP_YEAR, 1, 1)
_FIRST_DAYS = np.array([(date(_LEAP_YEAR, month, 1) - _NEW_YEAR).days for month in range(1, 13)] + [366])
_WEEKDAYS = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
_PARTS_OF_THE_WEEK = {"weekday": (0, 4), "weekend": (5, 6)}
_TO = re.compile(r" (?:to|until|till|through|thru) | ?[-—] ?")
_AND = re.compile(r" ?[,;&] ?(?:and |or )?| (?:and|or) ")
_CLOCK = re.compile(r"(?:([0-9]{1,2})[:.h]([0-9]{2})|([0-9]{2})([0-9]{2})|([0-9]{1,2})(?= ?[ap])) ?(?:([ap])\.?m\.?)?")
_DAY_AND_MONTH = re.compile(
    r"(?:([0-9]{1,2})(?:st|nd|rd|th|\.)? ?(?:of )?)?([a-z]+\.?)(?: ([0-9]{1,2})(?:st|nd|rd|th)?)?"
)


class Period(NamedTuple):
    """Its first and last places in a cycle, both of which are in it."""

    first: int
    last: int


@dataclass(frozen=True, eq=False)
class Cycle:
    size: int
    example: str
    read_end: Callable[[str], Period | None]
    name_of: Callable[[int], str]
    places_at: Callable[[Array], Array]
    """From seconds since 1970 on the port's clock."""

    def places_in(self, period: Period) -> frozenset[int]:
        count = (period.last - period.first) % self.size + 1
        return frozenset((period.first + each) % self.size for each in range(count))

    def periods_of(self, places: frozenset[int]) -> list[Period]:
        """The unbroken stretches that these make. There are none if they fill the cycle."""
        firsts = sorted(each for each in places if (each - 1) % self.size not in places)
        lasts = sorted(each for each in places if (each + 1) % self.size not in places)
        if firsts and lasts[0] < firsts[0]:
            lasts.append(lasts.pop(0))
        return [*map(Period, firsts, lasts)]

    def in_words(self, period: Period) -> str:
        if self is HOURS:  # these end as the next minute begins
            return f"{self.name_of(period.first)} to {self.name_of(period.last + 1)}"
        return " to ".join(dict.fromkeys(map(self.name_of, period)))

    def read_place(self, text: str) -> int:
        """One time, one day of the week or one date."""
        found = self._end(_plain(text), text)
        if found.first != found.last:
            raise BadValueError(f"{quoted(text)} is more than one day.", "Give a single day.")
        return found.first % self.size

    def read_periods(self, text: str) -> list[Period]:
        written = re.sub(r"^between (.+?) and ", r"\1 to ", _plain(text))
        return [self._period(each.removeprefix("from "), text) for each in _AND.split(written)]

    def _period(self, written: str, text: str) -> Period:
        ends = [self._end(each, text) for each in _TO.split(written, maxsplit=1)]
        if self is not HOURS:
            return Period(ends[0].first, ends[-1].last)
        if len(ends) == 1 or ends[0] == ends[1]:
            raise BadValueError(f"{quoted(text)} is one moment.", f"Give a start and an end, as in '{self.example}'.")
        if ends[1].first < ends[0].first <= 12 * 60 and re.search(r"[^0-9][1-9][:.][0-9]{2}$", written):
            cause = f"{quoted(text)} is ambiguous: it can end in the afternoon, or early the next morning."
            raise BadValueError(cause, "Write both with two figures on the 24-hour clock, as in '09:00 to 17:00'.")
        return Period(ends[0].first % self.size, (ends[1].first - 1) % self.size)

    def _end(self, written: str, text: str) -> Period:
        if (found := self.read_end(written)) is None:
            by_the_sun = " For day and night, use 'daylight'." if re.search("sun(rise|set)|dawn|dusk", written) else ""
            raise BadValueError(f"{quoted(text)} cannot be read here.", f"Write it like '{self.example}'.{by_the_sun}")
        return found


def _plain(text: str) -> str:
    return " ".join(plain_signs(text).lower().split())


def _read_time(written: str) -> Period | None:
    written = {"midnight": "00:00", "noon": "12:00"}.get(written, re.sub(r" ?(?:hrs|hours|h)$", "", written))
    if not (parts := _CLOCK.fullmatch(written)):
        return None
    hour, minute = int(parts[1] or parts[3] or parts[5]), int(parts[2] or parts[4] or 0)
    if parts[6]:
        if not 1 <= hour <= 12:
            return None
        hour = hour % 12 + (12 if parts[6] == "p" else 0)
    return Period(hour * 60 + minute, hour * 60 + minute) if minute < 60 and (hour, minute) <= (24, 0) else None


def _read_weekday(written: str) -> Period | None:
    word = written.rstrip(".").removesuffix("s")
    if word in _PARTS_OF_THE_WEEK:
        return Period(*_PARTS_OF_THE_WEEK[word])
    found = [number for number, name in enumerate(_WEEKDAYS) if len(word) >= 3 and name.lower().startswith(word)]
    return Period(found[0], found[0]) if found else None


def _read_date(written: str) -> Period | None:
    parts = _DAY_AND_MONTH.fullmatch(written)
    if not parts or not (month := month_number(parts[2])) or (parts[1] and parts[3]):
        return None
    whole_month = Period(int(_FIRST_DAYS[month - 1]), int(_FIRST_DAYS[month]) - 1)
    if not (day := parts[1] or parts[3]):
        return whole_month
    place = whole_month.first + int(day) - 1
    return Period(place, place) if whole_month.first <= place <= whole_month.last else None


def _days_of_the_year(seconds: Array) -> Array:
    """Counted as in a leap year, so that a date has the same number in every year."""
    days = (np.nan_to_num(seconds) // _DAY).astype("datetime64[D]")
    months = days.astype("datetime64[M]")
    found: Array = _FIRST_DAYS[months.astype(int) % 12] + (days - months).astype(int) + 0 * seconds
    return found


HOURS = Cycle(
    size=1440,
    example="22:00 to 06:00",
    read_end=_read_time,
    name_of=lambda minute: f"{minute // 60:02}:{minute % 60:02}",
    places_at=lambda seconds: np.floor(seconds / 60) % 1440,
)
WEEK = Cycle(
    size=7,
    example="Monday to Friday",
    read_end=_read_weekday,
    name_of=lambda day: _WEEKDAYS[day],
    places_at=lambda seconds: (np.floor(seconds / _DAY) + 3) % 7,  # 1970 began on a Thursday
)
YEAR = Cycle(
    size=366,
    example="1 Nov to 31 Mar",
    read_end=_read_date,
    name_of=lambda day: written_day(_NEW_YEAR + timedelta(days=day)).removesuffix(f" {_LEAP_YEAR}"),
    places_at=_days_of_the_year,
)
CYCLES = {"time_of_day": HOURS, "day_of_week": WEEK, "season": YEAR}
"""By the name of the quantity that runs through each."""
