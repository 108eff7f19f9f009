"""Between shapes and the cells of a grid."""

import numpy as np
import shapely
from numpy.typing import NDArray
from rasterio import Affine
from rasterio.features import rasterize, shapes

from ukc.surveys.plane import Shape, moved

Mask = NDArray[np.bool_]
_HAIR = 1e-3
"""Of a cell. GDAL may miss a cell whose edge a line only runs along."""
_MOST_EDGES = 20_000


def placed(shape: Shape, affine: Affine) -> Shape:
    a, b, c, d, e, f = affine[:6]
    return moved(shape, lambda xs, ys: (a * xs + b * ys + c, d * xs + e * ys + f))


def cells_touched(shape: Shape, affine: Affine, size: tuple[int, int]) -> Mask:
    """`affine` takes a column and a row to the shape's coordinates."""
    rows, columns = size
    within = shapely.intersection(placed(shape, ~affine), shapely.box(-1, -1, columns + 1, rows + 1))
    if within.is_empty:
        return np.zeros(size, bool)
    touched = rasterize([shapely.buffer(within, _HAIR, quad_segs=1)], size, all_touched=True, dtype="uint8")
    return np.asarray(touched, bool)


def shape_of(cells: Mask, affine: Affine) -> Shape:
    """A very speckled patch is coarsened, so that it loses ground and never gains any."""
    rows, columns = cells.shape
    whole, step = shapely.box(0, 0, columns, rows), 1
    if cells.all():
        return placed(whole, affine)
    while np.count_nonzero(cells[1:] != cells[:-1]) + np.count_nonzero(cells[:, 1:] != cells[:, :-1]) > _MOST_EDGES:
        even = np.pad(cells, [(0, each % 2) for each in cells.shape], mode="edge")
        cells, step = even[::2, ::2] & even[1::2, ::2] & even[::2, 1::2] & even[1::2, 1::2], 2 * step
    outlines = shapes(cells.astype(np.uint8), cells, transform=Affine.scale(step))
    found = shapely.make_valid(shapely.MultiPolygon([shapely.geometry.shape(each) for each, _ in outlines]))
    return placed(shapely.intersection(found, whole) if step > 1 else found, affine)
