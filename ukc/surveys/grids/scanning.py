"""Searches a grid at its full resolution, one tile at a time, so that its size does not matter."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from typing import NamedTuple, TypeAlias

import numpy as np
import pyproj
import shapely
from numpy.typing import ArrayLike, NDArray
from rasterio import Affine

from ukc.errors import bad_input
from ukc.surveys.cells import Mask, cells_touched, placed, shape_of
from ukc.surveys.fill_values import check_no_fill_value, is_the_fill_value
from ukc.surveys.plane import Numbers, Plane, Shape
from ukc.surveys.projections import Projection
from ukc.surveys.scans import Scan
from ukc.surveys.sketches import Sketch
from ukc.surveys.sources import Source

Bounds: TypeAlias = tuple[float, float, float, float]
Window: TypeAlias = tuple[slice, slice]
"""Rows, then columns."""
_TILE = 512
_HDF5_FILL_VALUE = 1_000_000.0


class Tile(NamedTuple):
    affine: Affine
    """It takes the column and row of a cell's corner to the grid's coordinates."""
    size: tuple[int, int]
    depths: Callable[[], Numbers]
    """In metres below the datum, and NaN where there is no data."""
    survey_dates: Callable[[Mask], set[str]] = lambda _: set()


def tiles_of(
    affine: Affine,
    size: tuple[int, int],
    bounds: Bounds,
    read: Callable[[Window], Numbers],
    survey_dates: Callable[[Window, Mask], set[str]] = lambda *_: set(),
) -> Iterator[Tile]:
    left, top, right, foot = placed(shapely.box(*bounds), ~affine).bounds
    rows = range(max(math.floor(top) - 1, 0) // _TILE * _TILE, min(math.ceil(foot) + 1, size[0]), _TILE)
    columns = range(max(math.floor(left) - 1, 0) // _TILE * _TILE, min(math.ceil(right) + 1, size[1]), _TILE)
    for row, column in product(rows, columns):
        height, width = min(_TILE, size[0] - row), min(_TILE, size[1] - column)
        window = (slice(row, row + height), slice(column, column + width))
        corner = affine * Affine.translation(column, row)
        yield Tile(corner, (height, width), partial(read, window), partial(survey_dates, window))


class Grid(Source):
    crs: pyproj.CRS

    def tiles(self, bounds: Bounds) -> Iterator[Tile]:
        """At least those within these bounds, which are in its own coordinates."""
        raise NotImplementedError

    def check_spacing(self, affine: Affine) -> None:
        if not (all(map(math.isfinite, affine[:6])) and affine.determinant):
            raise bad_input("This grid's origin or spacing is damaged.", "Export it again.", self.file.label)

    def hdf5_depths(self, values: ArrayLike, sign: int) -> Numbers:
        """For S-102 and BAG, which have the same fill value whatever HDF5 says."""
        written = np.asarray(values, float)
        is_fill = is_the_fill_value(written, _HDF5_FILL_VALUE) | is_the_fill_value(written, self.stated.nodata)
        depths = np.where(is_fill, np.nan, written * sign)
        check_no_fill_value(written[~is_fill], depths[~is_fill], self.file.label)
        return depths

    def locate(self, plane: Plane) -> None:
        self._projection = Projection(self.crs, plane, self.file.label)
        self.position_doubt_m, self.system = self._projection.doubt_m, self._projection.name

    def scan(self, scan: Scan) -> None:
        on_the_plane = shapely.union(scan.near, scan.sketch.area) if scan.sketch else scan.near
        for turn in self._projection.turns:
            shapely.prepare(wanted := self._projection.from_plane(on_the_plane, turn))
            within_bounds = () if wanted.is_empty else self.tiles(wanted.bounds)
            if tiles := [each for each in within_bounds if wanted.intersects(_footprint(each))]:
                self._scan_tiles(scan, tiles, turn)

    def _scan_tiles(self, scan: Scan, tiles: list[Tile], turn: float) -> None:
        projection = self._projection
        shapely.prepare(near := projection.from_plane(scan.near, turn))
        regions = np.array([projection.from_plane(each, turn) for each in scan.regions], object)
        index, covered = shapely.STRtree(regions), []
        for number, tile in enumerate(tiles):
            scan.report(number / len(tiles))
            depths, footprint = tile.depths(), _footprint(tile)
            has_data = ~np.isnan(depths)
            if not has_data.any():
                continue
            for region in index.query(footprint, "intersects").tolist():
                touched = cells_touched(regions[region], tile.affine, tile.size) & has_data
                if touched.any():
                    self._look_at(scan, region, tile, depths, touched)
            if near.intersects(footprint):
                # Only gaps near the corridors matter, and the others would be slow to trace.
                is_far = has_data if has_data.all() else ~cells_touched(near, tile.affine, tile.size)
                covered.append(shape_of(has_data | is_far, tile.affine))
            if scan.sketch:
                _draw(scan.sketch, tile, depths, projection)
        scan.covered += [projection.to_plane(each) for each in covered]

    def _look_at(self, scan: Scan, region: int, tile: Tile, depths: Numbers, touched: Mask) -> None:
        row, column = np.unravel_index(np.where(touched, depths, np.inf).argmin(), tile.size)
        if depths[row, column] < scan.least_so_far(region):
            middle = placed(shapely.Point(column + 0.5, row + 0.5), tile.affine)
            scan.found(region, depths[row, column], self._projection.to_plane(middle), "grid cell")
        if scan.needs_dates(region):
            scan.dates[region] |= tile.survey_dates(touched)


def _footprint(tile: Tile) -> Shape:
    return placed(shapely.box(0, 0, tile.size[1], tile.size[0]), tile.affine)


def _draw(sketch: Sketch, tile: Tile, depths: Numbers, projection: Projection) -> None:
    """In blocks of under half an outline's cell, since few are quicker to place than many."""

    def on_the_plane(columns: NDArray[np.int_], rows: NDArray[np.int_]) -> tuple[Numbers, Numbers]:
        a, b, c, d, e, f = tile.affine[:6]
        return projection.points_to_plane(a * columns + b * rows + c, d * columns + e * rows + f)

    xs, ys = on_the_plane(np.array([0, 1, 0]), np.array([0, 0, 1]))
    step = max(int(sketch.frame.cell_m / 2 / np.hypot(xs[1:] - xs[0], ys[1:] - ys[0]).max()), 1)
    rows, columns = (np.arange(0, each, step) for each in tile.size)
    least = np.fmin.reduceat(np.fmin.reduceat(depths, rows, axis=0), columns, axis=1)
    xs, ys = on_the_plane(*np.meshgrid(np.append(columns, tile.size[1]), np.append(rows, tile.size[0])))
    has_data = ~np.isnan(least)
    corners = [np.array([e[:-1, :-1], e[:-1, 1:], e[1:, :-1], e[1:, 1:]])[:, has_data] for e in (xs, ys)]
    sketch.draw_boxes(corners[0], corners[1], least[has_data])
