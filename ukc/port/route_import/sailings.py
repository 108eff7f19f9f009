"""The distance and courses between two positions on WGS 84."""

import math
from typing import NamedTuple, TypeAlias

Position: TypeAlias = tuple[float, float]
"""Latitude and longitude, in degrees north and east."""


class Track(NamedTuple):
    distance_m: float
    first_course: float
    last_course: float


def great_circle(start: Position, end: Position) -> Track:
    from geographiclib.geodesic import Geodesic

    line = Geodesic.WGS84.Inverse(*start, *end)
    return Track(line["s12"], line["azi1"], line["azi2"])


def along_the_great_circle(start: Position, end: Position, most: int) -> list[Position]:
    """With both ends. They are a kilometre apart, if that takes no more than `most`."""
    from geographiclib.geodesic import Geodesic

    line = Geodesic.WGS84.InverseLine(*start, *end)
    steps = min(math.ceil(line.s13 / 1000), most - 1)
    between = (line.Position(line.s13 * step / steps) for step in range(1, steps))
    return [start, *((each["lat2"], each["lon2"]) for each in between), end]


def rhumb_line(start: Position, end: Position) -> Track:
    """Mercator sailing on WGS 84. geographiclib's Python edition has no rhumb lines, but gives the meridian arc."""
    from geographiclib.geodesic import Geodesic

    earth = Geodesic.WGS84
    eccentricity = math.sqrt(earth.f * (2 - earth.f))

    def meridional_parts(latitude: float) -> float:
        sine = math.sin(math.radians(max(min(latitude, 89.9999), -89.9999)))
        return math.atanh(sine) - eccentricity * math.atanh(eccentricity * sine)

    east = math.radians((end[1] - start[1] + 180) % 360 - 180)
    north = meridional_parts(end[0]) - meridional_parts(start[0])
    if abs(north) > 1e-9:
        scale = earth.Inverse(start[0], 0, end[0], 0)["s12"] / abs(north)
    else:  # along a parallel
        latitude = math.radians(start[0])
        scale = earth.a * math.cos(latitude) / math.sqrt(1 - (eccentricity * math.sin(latitude)) ** 2)
    course = math.degrees(math.atan2(east, north))
    return Track(scale * math.hypot(east, north), course, course)
