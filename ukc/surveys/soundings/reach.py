"""The ground that lies within reach of a sounding."""

import math
from collections.abc import Callable

import numpy as np
import shapely
from rasterio import Affine
from scipy.spatial import cKDTree

from ukc.surveys.cells import cells_touched, shape_of
from ukc.surveys.plane import Numbers, Shape

_CELLS_IN_A_TILE, _PARTS_OF_A_CELL = 64, 8
_LARGEST_CELL_M = 8.0
_MOST_KEPT_WHOLE = 1_000_000
_KEPT_IN_A_REACH = 8


class Reach:
    """It is tried at points a sixteenth of the reach apart, or closer."""

    def __init__(self, reach_m: float) -> None:
        self._reach_m = reach_m
        self._batches: list[Numbers] = []
        self._count = 0

    def add(self, xs: Numbers, ys: Numbers) -> None:
        points = np.column_stack([xs, ys])
        self._count += len(points)
        if self._count > _MOST_KEPT_WHOLE and len(points):  # to drop some can only make a gap larger
            across, up = (np.floor((each - each.min()) * _KEPT_IN_A_REACH / self._reach_m) for each in (xs, ys))
            points = points[np.unique(across * (up.max() + 1) + up, return_index=True)[1]]
        self._batches.append(points)

    def ground(self, area: Shape, still_working: Callable[[], None]) -> list[Shape]:
        """As far as it is in this area."""
        if not self._count:
            return []
        points = np.concatenate(self._batches)
        self._batches.clear()
        tree = cKDTree(points, leafsize=32, balanced_tree=False, compact_nodes=False)
        cell = min(self._reach_m / 2, _LARGEST_CELL_M)
        side, found = cell * _CELLS_IN_A_TILE, []
        west, south, east, north = shapely.intersection(area, _box_around(tree, self._reach_m)).bounds
        if math.isnan(west):
            return []
        for foot in np.arange(south, north, side):
            lefts = np.arange(west, east, side)
            for left in lefts[shapely.intersects(area, shapely.box(lefts, foot, lefts + side, foot + side))]:
                found.append(self._in_a_tile(tree, area, Affine(cell, 0, left, 0, cell, foot)))
                still_working()
        return found

    def _in_a_tile(self, tree: cKDTree, area: Shape, affine: Affine) -> Shape:
        cell, size = affine.a, (_CELLS_IN_A_TILE, _CELLS_IN_A_TILE)
        rows, columns = np.indices(size)
        middles = np.stack([affine.c + (columns + 0.5) * cell, affine.f + (rows + 0.5) * cell], axis=-1)
        to_a_corner = cell / math.sqrt(2)
        distances = tree.query(middles, distance_upper_bound=self._reach_m + to_a_corner)[0]
        is_reached = distances + to_a_corner <= self._reach_m
        in_doubt = ~is_reached & np.isfinite(distances)
        if in_doubt.any():
            in_doubt &= cells_touched(area, affine, size)
        if not in_doubt.any():
            return shape_of(is_reached, affine)
        steps = ((np.arange(_PARTS_OF_A_CELL) + 0.5) / _PARTS_OF_A_CELL - 0.5) * cell
        parts = middles[in_doubt][:, None, None, :] + np.stack(np.meshgrid(steps, steps), axis=-1)
        fine = np.broadcast_to(is_reached[:, :, None, None], (*size, _PARTS_OF_A_CELL, _PARTS_OF_A_CELL)).copy()
        fine[in_doubt] = np.isfinite(tree.query(parts, distance_upper_bound=self._reach_m)[0])
        flat = fine.transpose(0, 2, 1, 3).reshape(size[0] * _PARTS_OF_A_CELL, -1)
        return shape_of(flat, affine * Affine.scale(1 / _PARTS_OF_A_CELL))


def _box_around(tree: cKDTree, reach_m: float) -> Shape:
    return shapely.box(*(tree.mins - reach_m), *(tree.maxes + reach_m))
