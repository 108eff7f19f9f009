"""Where the moon and sun stand, and how the moon's orbit alters each constituent from year to year.

Source: P. Schureman, "Manual of Harmonic Analysis and Prediction of Tides", US Coast and Geodetic Survey Special
Publication 98. The letters in the comments are his.
"""

from datetime import UTC, datetime
from math import acos, atan2, cos, degrees, radians, sin, sqrt, tan
from typing import NamedTuple

_EPOCH = datetime(1899, 12, 31, 12, tzinfo=UTC).timestamp()
_HOURS_IN_A_CENTURY = 36525 * 24
_OBLIQUITY, _MOONS_INCLINATION = radians(23.452294), radians(5.145376)


class _Longitude(NamedTuple):
    """In degrees, as a polynomial in centuries from the epoch."""

    at_the_epoch: float
    rate: float
    acceleration: float

    def at(self, seconds: float) -> float:
        centuries = (seconds - _EPOCH) / 3600 / _HOURS_IN_A_CENTURY
        return (self.at_the_epoch + self.rate * centuries + self.acceleration * centuries**2) % 360


_MOON = _Longitude(270.437422, 481267.892000, 0.002525)  # s
_SUN = _Longitude(279.696678, 36000.768925, 0.000303)  # h
_LUNAR_PERIGEE = _Longitude(334.328019, 4069.032206, -0.010344)  # p
_SOLAR_PERIGEE = _Longitude(281.220833, 1.719175, 0.000453)  # p1
_MOONS_NODE = _Longitude(259.182533, -1934.142397, 0.002106)  # N
_LONGITUDES = (_MOON, _SUN, _LUNAR_PERIGEE, _SOLAR_PERIGEE)
RATES = (15.0, *(each.rate / _HOURS_IN_A_CENTURY for each in _LONGITUDES))
"""Of the five angles, in degrees an hour."""


def angles_at(seconds: float) -> tuple[float, ...]:
    """T, s, h, p and p1 in degrees, where T is the hour angle of the mean sun at Greenwich."""
    return ((180 + seconds / 240) % 360, *(each.at(seconds) for each in _LONGITUDES))


class NodeEffect(NamedTuple):
    factor: float
    """f"""
    shift: float
    """u, in degrees"""


def node_effects(seconds: float) -> dict[str, NodeEffect]:
    """For each constituent that has one of its own. The others share or combine these."""
    node = radians(_MOONS_NODE.at(seconds))
    # I, the tilt of the moon's orbit to the equator.
    tilt = acos(cos(_MOONS_INCLINATION) * cos(_OBLIQUITY) - sin(_MOONS_INCLINATION) * sin(_OBLIQUITY) * cos(node))
    half_sum, half_difference = (atan2(each * sin(node / 2), cos(node / 2)) for each in (1.01883, 0.64412))
    nu, xi = half_sum - half_difference, node - half_sum - half_difference
    perigee = radians(_LUNAR_PERIGEE.at(seconds)) - xi  # P
    sine, of_twice, tangent = sin(tilt), sin(2 * tilt), tan(tilt / 2)

    of_m2, of_o1 = cos(tilt / 2) ** 4 / 0.9154, sine * cos(tilt / 2) ** 2 / 0.3800
    in_radians = {
        "MM": ((2 / 3 - sine**2) / 0.5021, 0.0),
        "MF": (sine**2 / 0.1578, -2 * xi),
        "O1": (of_o1, 2 * xi - nu),
        "J1": (of_twice / 0.7214, -nu),
        "OO1": (sine * sin(tilt / 2) ** 2 / 0.0164, -2 * xi - nu),
        "M1": (of_o1 * sqrt(2.310 + 1.435 * cos(2 * perigee)), xi - nu + atan2(0.483 * sin(perigee), cos(perigee))),
        "K1": (
            sqrt(0.8965 * of_twice**2 + 0.6001 * of_twice * cos(nu) + 0.1006),
            -atan2(of_twice * sin(nu), of_twice * cos(nu) + 0.3347),
        ),
        "M2": (of_m2, 2 * xi - 2 * nu),
        "L2": (
            of_m2 * sqrt(1 - 12 * tangent**2 * cos(2 * perigee) + 36 * tangent**4),
            2 * xi - 2 * nu - atan2(sin(2 * perigee), 1 / (6 * tangent**2) - cos(2 * perigee)),
        ),
        "K2": (
            sqrt(19.0444 * sine**4 + 2.7702 * sine**2 * cos(2 * nu) + 0.0981),
            -atan2(sine**2 * sin(2 * nu), sine**2 * cos(2 * nu) + 0.0727),
        ),
        "M3": (cos(tilt / 2) ** 6 / 0.8758, 3 * xi - 3 * nu),
    }
    return {name: NodeEffect(factor, degrees(shift)) for name, (factor, shift) in in_radians.items()}
