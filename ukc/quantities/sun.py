"""When daylight begins and ends at a position. Times are seconds since 1970.

astral gives the sun's place in the sky. Its own sunrise is not used, since that fails on some days, and can take a
polar night for a polar day.
"""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from ukc.quantities.positions import Position
from ukc.quantities.quantity import Array

SUNRISE_TO_SUNSET, CIVIL_TWILIGHT = "sunrise to sunset", "civil twilight"
ALTITUDES = {SUNRISE_TO_SUNSET: -50 / 60, CIVIL_TWILIGHT: -6.0}
"""Of the sun's centre, in degrees. Almanacs allow 16 minutes of arc for its radius and 34 for refraction."""

_DAY = 86400.0
_DAYS_AT_ONCE = 128
_JULIAN_CENTURY = 36525
_J2000 = 10957.5
"""In days since 1970."""
_HALVINGS = 17
"""These narrow half a day to a third of a second."""


class Daylight(NamedTuple):
    """Daylight begins and ends by turns at `changes`. They are whole minutes, rounded towards the shorter day."""

    starts_light: bool
    changes: Array

    def at(self, times: Array) -> Array:
        """1 by day and 0 by night."""
        found: Array = (self.changes.searchsorted(times, "right") + self.starts_light) % 2 + 0 * times
        return found


def daylight_between(position: Position, meaning: str, start: float, end: float) -> Daylight:
    """It may cover more than the period."""
    first, last = (math.floor(each / _DAY / _DAYS_AT_ONCE) for each in (start - _DAY, end + _DAY))
    parts = [_daylight_in(position, ALTITUDES[meaning], block) for block in range(first, last + 1)]
    # A day of under two minutes is rounded away to nothing.
    changes = np.concatenate([each.changes for each in parts])
    return Daylight(parts[0].starts_light, np.maximum.accumulate(changes))


@lru_cache(maxsize=256)
def _daylight_in(position: Position, altitude: float, block: int) -> Daylight:
    days, declinations, minutes_ahead = _sun_in(block)
    latitude = math.radians(position.latitude)

    def is_light(when: Array) -> Array:
        declination = np.interp(when, days, declinations)
        hour_angle = 2 * np.pi * (when - 0.5 + position.longitude / 360 + np.interp(when, days, minutes_ahead) / 1440)
        sine = math.sin(latitude) * np.sin(declination) + math.cos(latitude) * np.cos(declination) * np.cos(hour_angle)
        return np.asarray(sine > math.sin(math.radians(altitude)))

    # Between the sun's noon and its midnight it only rises or only sinks, so the light changes at most once.
    by_the_mean_sun = block * _DAYS_AT_ONCE + np.arange(2 * _DAYS_AT_ONCE + 1) / 2 - position.longitude / 360
    turns = by_the_mean_sun - np.interp(by_the_mean_sun, days, minutes_ahead) / 1440
    light = is_light(turns)
    changing = np.flatnonzero(light[:-1] != light[1:])
    early, late, is_dawn = turns[changing], turns[changing + 1], light[changing + 1]
    for _ in range(_HALVINGS):
        middle = (early + late) / 2
        has_changed = is_light(middle) == is_dawn
        early, late = np.where(has_changed, early, middle), np.where(has_changed, middle, late)
    return Daylight(bool(light[0]), np.where(is_dawn, np.ceil(late * 1440), np.floor(early * 1440)) * 60)


@lru_cache(maxsize=64)
def _sun_in(block: int) -> tuple[Array, Array, Array]:
    """For every other day: its number since 1970, the sun's declination, and the equation of time in minutes."""
    from astral.sun import eq_of_time, sun_declination

    days = np.arange(block * _DAYS_AT_ONCE - 2, (block + 1) * _DAYS_AT_ONCE + 3, 2, dtype=float)
    centuries = ((days - _J2000) / _JULIAN_CENTURY).tolist()
    return days, np.radians([*map(sun_declination, centuries)]), np.array([*map(eq_of_time, centuries)])
