"""Invented places, in metres east and north of an origin, so that the right answer can be worked out by hand."""

import math
from dataclasses import dataclass

import pyproj

WGS84 = pyproj.Geod(ellps="WGS84")


@dataclass(frozen=True)
class Origin:
    """East runs along a parallel and north along a meridian. Within 500 m, distances are true to a few centimetres."""

    latitude: float
    longitude: float

    @property
    def _metres_in_a_degree(self):
        latitude = math.radians(self.latitude)
        w = math.sqrt(1 - WGS84.es * math.sin(latitude) ** 2)
        return math.radians(WGS84.a * math.cos(latitude) / w), math.radians(WGS84.a * (1 - WGS84.es) / w**3)

    def degrees(self, east, north):
        """Latitude and longitude."""
        eastward, northward = self._metres_in_a_degree
        longitude = self.longitude + east / eastward
        if abs(longitude) > 180:
            longitude -= math.copysign(360, longitude)
        return self.latitude + north / northward, longitude

    def metres(self, position):
        """East and north, from a position as ukc prints it."""
        eastward, northward = self._metres_in_a_degree
        turn = (position["longitude"] - self.longitude + 180) % 360 - 180
        return turn * eastward, (position["latitude"] - self.latitude) * northward

    def projected(self, crs, east=0, north=0):
        latitude, longitude = self.degrees(east, north)
        return pyproj.Transformer.from_crs(4326, crs, always_xy=True).transform(longitude, latitude)

    def along(self, *points):
        """A track, as --along takes it."""
        return "; ".join("{:.9f} {:.9f}".format(*self.degrees(*point)) for point in points)


# On the central meridian of its UTM zone, where the grid's north is true north and its metre is 0.04% long.
HERE, UTM = Origin(50, -3), 32630
