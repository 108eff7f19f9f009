"""One flat sheet on which all sources meet, and the corridors drawn on it."""

import math
from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any, TypeAlias

import numpy as np
import pyproj
import shapely
from numpy.typing import NDArray

from ukc.errors import bad_input
from ukc.quantities.positions import Position
from ukc.quantities.tracks import (
    Track,
    bounds_of,
    degrees_east,
    distance_between,
    metres_in_a_degree,
    on_the_rhumb_line,
)

Shape: TypeAlias = Any
"""One of shapely's geometries, or an array of them."""
Numbers: TypeAlias = NDArray[np.float64]
NOWHERE = shapely.Polygon()
SEAM_M = 0.02
"""Charts hold positions to about a centimetre, so two that adjoin may leave a crack of twice this width."""
STEP_M = 100.0
"""A line of this length stays straight, to a millimetre, from one projection to another."""
_WIDEST_EXTENT_M = 500_000.0
_CHORDS_IN_A_QUADRANT = 32


def moved(shape: Shape, move: Callable[[Numbers, Numbers], tuple[Numbers, Numbers]]) -> Shape:
    """A third coordinate stays as it is."""

    def move_all(points: Numbers) -> Numbers:
        return np.column_stack([*move(points[:, 0], points[:, 1]), points[:, 2:]])

    return shapely.transform(shape, move_all, include_z=bool(np.any(shapely.has_z(shape))))


def without_seams(shape: Shape) -> Shape:
    parts = shapely.get_parts(shape)
    return shapely.union_all(parts[~shapely.is_empty(shapely.buffer(parts, -SEAM_M, quad_segs=1))])


class Plane:
    """Longitude and latitude, scaled to be about metres. A chart's straight edges stay straight on it."""

    def __init__(self, positions: Sequence[Position]) -> None:
        west, south, east, north = bounds_of(positions)
        self.middle = Position((south + north) / 2, degrees_east(0, (west + east) / 2))
        self._east_m, self._north_m = metres_in_a_degree(self.middle.latitude)
        if math.hypot((east - west) * self._east_m, (north - south) * self._north_m) > _WIDEST_EXTENT_M:
            cause = f"The positions are further apart than the limit of {_WIDEST_EXTENT_M / 1000:g} km."
            raise bad_input(cause, "Check the sign of each, and that each latitude comes first.")
        self._true_metres = pyproj.Proj(
            proj="aeqd", lat_0=self.middle.latitude, lon_0=self.middle.longitude, ellps="WGS84"
        )

    def from_degrees(self, longitudes: Numbers, latitudes: Numbers) -> tuple[Numbers, Numbers]:
        east = (longitudes - self.middle.longitude + 180) % 360 - 180
        return east * self._east_m, (latitudes - self.middle.latitude) * self._north_m

    def to_degrees(self, xs: Numbers, ys: Numbers) -> tuple[Numbers, Numbers]:
        """Across the date line, a longitude goes on beyond 180 degrees."""
        return self.middle.longitude + xs / self._east_m, self.middle.latitude + ys / self._north_m

    def position_of(self, shape: Shape) -> Position:
        """A point that is on it."""
        longitude, latitude = self.to_degrees(*shapely.get_coordinates(shapely.point_on_surface(shape))[0])
        return Position(round(float(latitude), 6), round(degrees_east(0, float(longitude)), 6))

    def corridor(self, track: Track, half_width_m: float) -> Shape:
        """All that is within the half-width of the track, in true metres."""
        positions = [track[0]]
        for start, end in pairwise(track):
            steps = math.ceil(distance_between(start, end) / (2 * STEP_M))
            positions += [*(on_the_rhumb_line(start, end, step / steps) for step in range(1, steps)), end]
        latitudes, longitudes = np.array(positions).T
        points = np.column_stack(self._true_metres(longitudes, latitudes))
        line = shapely.linestrings(points) if len(points) > 1 else shapely.points(points[0])
        # The chords of its round ends must lie outside the true arcs.
        radius = half_width_m / math.cos(math.pi / 4 / _CHORDS_IN_A_QUADRANT)
        around = shapely.segmentize(shapely.buffer(line, radius, quad_segs=_CHORDS_IN_A_QUADRANT), STEP_M)
        return moved(around, lambda xs, ys: self.from_degrees(*self._true_metres(xs, ys, inverse=True)))
