"""The fictional port's survey, of a made-up estuary in the open ocean. Run it to write survey.tif again."""

from pathlib import Path

import numpy as np
import pyproj
import rasterio
import shapely
from numpy.typing import NDArray

from ukc.api.ports import load_port

_CRS = "EPSG:32629+5861"  # UTM zone 29N, with depths below LAT
_CELL_M, _AROUND_M, _NO_DATA = 25.0, 4500.0, 32767
# Metres along the route from its seaward end, against the depth in the channel and the half-width of the estuary.
_DEPTHS = (
    (0, 19), (3600, 17.2), (6900, 14.2), (7600, 14.2), (8400, 10.4), (8700, 9.6), (9200, 8.3), (9500, 8.3),
    (9950, 9.4), (12500, 9.2), (14600, 9.4), (15300, 8.6), (16400, 8.6), (16480, 12.9), (17000, 12.9),
)  # fmt: skip
_WIDTHS = ((0, 9000), (6500, 6000), (8500, 2300), (10500, 800), (12500, 420), (14800, 620), (17000, 560))
_SHOAL_ALONG_M, _SHOAL_HEIGHT_M = 9350, 0.3


def _depths(east: NDArray[np.float64], north: NDArray[np.float64], route: shapely.LineString) -> NDArray[np.float64]:
    points = shapely.points(east, north)
    along, off = shapely.line_locate_point(route, points), shapely.distance(route, points)
    channel, width = (np.interp(along, *np.transpose(each)) for each in (_DEPTHS, _WIDTHS))
    channel -= _SHOAL_HEIGHT_M * np.exp(-(((along - _SHOAL_ALONG_M) / 90) ** 2))
    wobble = 1 + 0.16 * np.sin(east / 520 + 1.7 * np.sin(north / 830)) + 0.09 * np.sin(north / 370 + east / 910)
    towards_the_shore = (np.maximum(off - 170, 0) / (width * wobble - 170)) ** 0.8
    depths = channel * (1 - towards_the_shore) - 150 * np.maximum(towards_the_shore - 1.05, 0)
    return np.asarray(np.maximum(depths, -18))


def write_survey(folder: Path) -> None:
    to_the_grid = pyproj.Transformer.from_crs("EPSG:4326", _CRS.partition("+")[0], always_xy=True)
    legs = load_port(folder / "port.yaml").routes["Main Channel"]
    route = shapely.LineString(
        [to_the_grid.transform(e.longitude, e.latitude) for leg in legs for e in leg.track or ()]
    )
    west, south, east, north = np.round(route.buffer(_AROUND_M).bounds, -2)
    xs, ys = np.meshgrid(np.arange(west, east, _CELL_M), np.arange(north, south, -_CELL_M))
    decimetres = np.floor(10 * _depths(xs + _CELL_M / 2, ys - _CELL_M / 2, route) + 1e-6).astype(np.int16)
    rows, columns = decimetres.shape
    place = rasterio.Affine(_CELL_M, 0, west, 0, -_CELL_M, north)
    packing = {"compress": "deflate", "predictor": 2, "zlevel": 9, "tiled": True}
    with rasterio.open(
        folder / "survey.tif", "w", "GTiff", columns, rows, 1, _CRS, place, "int16", _NO_DATA, **packing
    ) as file:
        file.scales = (0.1,)  # first, or GDAL loses it
        file.write(decimetres, 1)


if __name__ == "__main__":
    write_survey(Path(__file__).parent)
