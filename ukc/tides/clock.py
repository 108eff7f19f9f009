"""Turns a column of times into instants."""

import re
from datetime import datetime, timedelta, tzinfo
from functools import cache

import numpy as np

from ukc.errors import BadValueError
from ukc.quantities.times import DateOrder, RepeatedHourError, in_zone, read_clock, read_date
from ukc.quantities.zones import name_of_zone
from ukc.tides.options import SeriesOptions
from ukc.tides.zone_settling import Zones, zone_for_name

_EPOCH = datetime(1970, 1, 1)  # noqa: DTZ001
_DAY = 86400
_ABBREVIATION = re.compile(r"(.*?[0-9](?: ?[AP]M)?) ?\(?(?![AP]M|UT|GMT)([A-Z]{3,4})\)?")


class Clock:
    """Reads a column of times. Ten years of rows have few days and few times of day, so each is read once."""

    def __init__(self, zones: Zones, options: SeriesOptions, order: DateOrder | None):
        self._zones, self._zone, self._order, self._repeated_hour = zones, zones.read_in, order, options.repeated_hour
        self._checked = [zone for zone in (zones.read_in, *zones.must_agree) if zone]
        self._last_repeated, self._second_pass = -np.inf, False
        self.named_zones = {name_of_zone(zones.read_in)}
        self._midnight, self._time_of_day = cache(self._read_midnight), cache(self._read_time_of_day)
        self._steady_offset = cache(self._find_steady_offset)

    def _read_midnight(self, text: str) -> float | None:
        try:
            return (read_date(text, self._order, short_years=True) - _EPOCH.date()).days * _DAY
        except BadValueError:
            return None

    def _read_time_of_day(self, text: str) -> tuple[float, float | None] | None:
        try:
            return None if "/" in text or text[:1] not in " T" else _split(self._read(f"1970-01-01{text}"))
        except BadValueError:
            return None

    def _read(self, text: str) -> datetime:
        """A row may name its own zone, as BST or GMT."""
        found = _ABBREVIATION.fullmatch(text[:80])
        clock = read_clock(found[1] if found else text, self._order, short_years=True)
        if found and clock.tzinfo is None:
            return clock.replace(tzinfo=zone_for_name(found[2], self._zones.given, text))
        return clock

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
            clock = self._read(text)
            self.named_zones.add(name_of_zone(clock.tzinfo))
            local, offset = _split(clock)
        day = int(local // _DAY)
        if offset is None:
            if self._zone is None:
                raise NoZoneError
            steady = self._steady_offset(self._zone, day)
            offset = self._changing_offset(self._zone, local) if steady is None else steady
        for zone in self._checked:
            if self._steady_offset(zone, day) != offset:
                self._zones.check(local - offset, offset, text)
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


class NoZoneError(Exception):
    pass


def _split(clock: datetime) -> tuple[float, float | None]:
    offset = clock.utcoffset()
    return (clock.replace(tzinfo=None) - _EPOCH).total_seconds(), None if offset is None else offset.total_seconds()
