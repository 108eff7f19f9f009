"""Between a survey's own coordinates and the plane."""

import warnings
from typing import Any, NamedTuple

import numpy as np
import pyproj
import shapely
from pyproj.transformer import TransformerGroup

from ukc.errors import bad_input, quoted
from ukc.surveys.plane import NOWHERE, STEP_M, Numbers, Plane, Shape, moved
from ukc.surveys.request import DOWN, UP

WGS_84 = "EPSG:4326"
_USUAL_DOUBT_M = 2.0
_MOST_STRETCHED = 20
_DEGREE_M = 111_320.0
_NAME_ONE = "Give its EPSG code with the option 'crs', such as EPSG:32630. The surveyor's report names it."


class Heights(NamedTuple):
    """What a coordinate system says of the vertical."""

    datum: str | None = None
    unit: float | None = None
    positive: str | None = None


def read_crs(text: str, file: str | None = None) -> pyproj.CRS:
    try:
        return pyproj.CRS.from_user_input(text.strip())
    except pyproj.exceptions.CRSError:
        raise bad_input(f"{quoted(text)} is not a known coordinate system.", _NAME_ONE, file) from None


def heights_of(crs: pyproj.CRS) -> Heights:
    for part in crs.sub_crs_list or [crs]:
        for axis in (each for each in part.axis_info if each.direction in (UP, DOWN)):
            datum = (part.datum.name if part.datum else part.name) if part.is_vertical else "ellipsoid"
            return Heights(datum, axis.unit_conversion_factor, axis.direction)
    return Heights()


class Projection:
    def __init__(self, crs: pyproj.CRS, plane: Plane, file: str) -> None:
        self.crs, self._plane, self._file = crs.to_2d(), plane, file
        if not (self.crs.is_projected or self.crs.is_geographic):
            raise bad_input(f"{quoted(crs.name)} does not say where on the earth a position is.", _NAME_ONE, file)
        self._transformer = self._best_transformer(file)
        axis = self.crs.axis_info[0]
        self._unit_m = _DEGREE_M if self.crs.is_geographic else axis.unit_conversion_factor
        self.name = self.crs.name if self.crs.is_geographic else f"{self.crs.name}, in units of one {axis.unit_name}"
        is_wgs_84 = self.crs.datum and self.crs.datum.name.startswith(
            ("World Geodetic System 1984", "WGS 84", "WGS_1984")
        )
        self.doubt_m = 0.0 if is_wgs_84 else max(self._transformer.accuracy, _USUAL_DOUBT_M)
        """How far its positions may be from where they are put on WGS 84."""

    def _best_transformer(self, file: str) -> pyproj.Transformer:
        latitude, longitude = self._plane.middle
        here: Any = pyproj.aoi.AreaOfInterest(longitude, latitude, longitude, latitude)
        for area in (here, None):
            with warnings.catch_warnings(action="ignore"):  # of a better one that would have to be downloaded
                group = TransformerGroup(WGS_84, self.crs, always_xy=True, area_of_interest=area, allow_ballpark=False)
            if group.transformers:
                return group.transformers[0]
        cause = f"It is not known how positions on {quoted(self.crs.name)} lie to WGS 84. They may be far out."
        raise bad_input(cause, "Have the survey exported on WGS 84, or on a system with an EPSG code.", file)

    def points_to_plane(self, xs: Numbers, ys: Numbers) -> tuple[Numbers, Numbers]:
        return self._plane.from_degrees(*self._transformer.transform(xs, ys, direction="INVERSE"))

    def to_plane(self, shape: Shape) -> Shape:
        return shapely.make_valid(moved(shapely.segmentize(shape, STEP_M / self._unit_m), self.points_to_plane))

    @property
    def turns(self) -> tuple[float, ...]:
        """A longitude may be written a whole turn from the plane's, as from 0 to 360 degrees."""
        return (0, -360, 360) if self.crs.is_geographic else (0,)

    def from_plane(self, shape: Shape, turn: float = 0) -> Shape:
        """Nowhere, if this system does not reach so far."""

        def move(xs: Numbers, ys: Numbers) -> tuple[Numbers, Numbers]:
            longitudes, latitudes = self._plane.to_degrees(xs, ys)
            east, north = self._transformer.transform(longitudes, latitudes)
            if self.crs.is_geographic:  # PROJ may have brought them back within 180 degrees
                east = east + 360 * np.round((longitudes - east) / 360) + turn
            return east, north

        own = moved(shapely.segmentize(shape, STEP_M), move)
        if not np.isfinite(shapely.get_coordinates(own)).all():
            return NOWHERE
        if not self.crs.is_geographic and own.length * self._unit_m > _MOST_STRETCHED * shape.length:
            cause = f"The track lies across the edge of {quoted(self.crs.name)}, or far outside it."
            raise bad_input(cause, "Check the coordinate system, or have the survey exported in UTM.", self._file)
        return shapely.make_valid(own)
