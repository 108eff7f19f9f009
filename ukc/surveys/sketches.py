"""Draws depths into the cells of an outline. Whatever touches a cell counts for all of it."""

from itertools import pairwise

import numpy as np
import shapely
from rasterio.features import rasterize

from ukc.model.outlines import UNKNOWN, Decimetres, Frame, in_decimetres, least_nearby
from ukc.surveys.plane import Numbers, Plane, Shape, moved


class Sketch:
    def __init__(self, frame: Frame, plane: Plane) -> None:
        self.frame = frame
        self.bottom, self.dangers = frame.blank(), frame.blank()
        """Land and charted hazards are kept apart, since a newer survey does not replace them."""
        xs, ys = plane.from_degrees(
            np.array([frame.west, frame.west + frame.columns * frame.cell_width]),
            np.array([frame.north, frame.north - frame.rows * frame.cell_height]),
        )
        self.area = shapely.box(xs[0], ys[1], xs[1], ys[0])
        self._corner, self._cell = (xs[0], ys[0]), ((xs[1] - xs[0]) / frame.columns, (ys[1] - ys[0]) / frame.rows)

    def _in_cells(self, xs: Numbers, ys: Numbers) -> tuple[Numbers, Numbers]:
        return (xs - self._corner[0]) / self._cell[0], (ys - self._corner[1]) / self._cell[1]

    def draw_shapes(self, shapes: list[Shape], values: Decimetres, layer: Decimetres) -> None:
        parts, owners = shapely.get_parts(moved(np.array(shapes, object), self._in_cells), return_index=True)
        parts, inner = shapely.get_parts(parts, return_index=True)  # a mended shape can be a collection of collections
        if len(owners := owners[inner]):
            drawings = _as_geojson(parts)
            deepest_first = [(drawings[each], int(values[owners[each]])) for each in np.argsort(-values[owners])]
            drawn = rasterize(deepest_first, layer.shape, fill=UNKNOWN, all_touched=True, dtype="int16")
            np.minimum(layer, drawn, out=layer)

    def draw_boxes(self, xs: Numbers, ys: Numbers, depths: Numbers) -> None:
        """`xs` and `ys` have a row for each corner of the boxes. A sounding is a box with one corner."""
        across, down = self._in_cells(xs, ys)
        left, right = (
            np.floor(across.min(axis=0)).clip(0),
            np.floor(across.max(axis=0)).clip(None, self.frame.columns - 1),
        )
        top, foot = np.floor(down.min(axis=0)).clip(0), np.floor(down.max(axis=0)).clip(None, self.frame.rows - 1)
        shown = (left <= right) & (top <= foot)
        if not shown.any():
            return
        left, right, top, foot = (each[shown].astype(int) for each in (left, right, top, foot))
        values = in_decimetres(depths[shown])
        for row in range(int((foot - top).max()) + 1):
            for column in range(int((right - left).max()) + 1):
                cells = (np.minimum(top + row, foot), np.minimum(left + column, right))
                np.minimum.at(self.bottom, cells, values)

    def spread(self, reach_m: float) -> None:
        """Fills the empty cells between soundings."""
        for _ in range(min(int(np.ceil(reach_m / self.frame.cell_m)), self.frame.columns)):
            self.bottom = np.where(self.bottom == UNKNOWN, least_nearby(self.bottom), self.bottom)


def _as_geojson(parts: Shape) -> list[dict[str, object]]:
    """Many times quicker than asking shapely for each."""
    found: dict[int, dict[str, object]] = {}
    for kind in np.unique(kinds := shapely.get_type_id(parts)):
        numbers = (kinds == kind).nonzero()[0].tolist()
        _, coordinates, groupings = shapely.to_ragged_array(parts[numbers], include_z=False)
        nested = coordinates.tolist()
        for starts in groupings:
            nested = [nested[first:last] for first, last in pairwise(starts.tolist())]
        name = parts[numbers[0]].geom_type
        found |= {number: {"type": name, "coordinates": each} for number, each in zip(numbers, nested, strict=True)}
    return [found[each] for each in range(len(parts))]
