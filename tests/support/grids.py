"""Writes small invented grids and soundings. Every writer takes depths in metres, positive down, with NaN for none."""

from dataclasses import dataclass
from pathlib import Path

import h5py
import numpy as np
import pyproj
import rasterio
from rasterio.enums import Resampling

from support.places import HERE, UTM, Origin
from support.s57 import LAT

FILL = 1_000_000.0
S102_VALUES = "BathymetryCoverage/BathymetryCoverage.01/Group_001/values"


@dataclass
class Grid:
    """Row 0 is the south. `west` and `south` are the outer edges, from the origin, in the units of the CRS."""

    depths: np.ndarray
    size: float = 10
    west: float = -300
    south: float = -200
    origin: Origin = HERE
    crs: int = UTM

    def put(self, east, north, depth):
        """Sets the cell that holds this place."""
        self.depths[int((north - self.south) // self.size), int((east - self.west) // self.size)] = depth
        return self

    @property
    def corner(self):
        """The south-west corner of the south-west cell, in the CRS."""
        x, y = self.origin.projected(self.crs)
        return x + self.west, y + self.south

    @property
    def centres(self):
        """The x of each column and the y of each row."""
        counts = reversed(self.depths.shape)
        return [edge + (np.arange(count) + 0.5) * self.size for edge, count in zip(self.corner, counts, strict=True)]


def flat(depth=20, *spots, size=10, bounds=(-300, -200, 300, 200), **placed):
    """A level bottom, but for spots of east, north and depth."""
    west, south, east, north = bounds
    shape = round((north - south) / size), round((east - west) / size)
    grid = Grid(np.full(shape, float(depth)), size, west, south, **placed)
    for spot in spots:
        grid.put(*spot)
    return grid


def _filled(values, fill=FILL):
    return np.where(np.isnan(values), fill, values)


def geotiff(
    path,
    grid,
    up=False,
    nodata=9999,
    declared=True,
    unit=None,
    scale=1,
    offset=0,
    dtype="float32",
    overviews=(),
    **tags,
):
    """States no datum and no sign. A cell holds (value - offset) / scale; `unit` is a label, and converts nothing."""
    rows, columns = grid.depths.shape
    west, south = grid.corner
    values = _filled(((-grid.depths if up else grid.depths) - offset) / scale, nodata)[::-1]
    transform = rasterio.Affine(grid.size, 0, west, 0, -grid.size, south + rows * grid.size)
    layout = {"width": columns, "height": rows, "count": 1, "dtype": dtype, "nodata": nodata if declared else None}
    with rasterio.open(path, "w", driver="GTiff", crs=f"EPSG:{grid.crs}", transform=transform, **layout) as file:
        file.update_tags(**tags)
        file.write((values.round() if "int" in dtype else values).astype(dtype), 1)
        if (scale, offset) != (1, 0):
            file.scales, file.offsets = [scale], [offset]
        if unit:
            file.units = [unit]
        if overviews:
            file.build_overviews(list(overviews), Resampling.average)
    return Path(path)


def s102(path, grid, edition="3.0", datum=LAT, issued="20260101"):
    """Edition 2.0 is positive up, with other group names. HDF5's own fill value is left at 0."""
    rows, columns = grid.depths.shape
    xs, ys = grid.centres
    old = edition == "2.0"
    values = np.zeros((rows, columns), [("depth", "f4"), ("uncertainty", "f4")])
    values["depth"] = _filled(depths := -grid.depths if old else grid.depths)
    values["uncertainty"] = np.where(np.isnan(depths), FILL, 0.25)
    sides = "westBoundLongitude", "southBoundLatitude", "eastBoundLongitude", "northBoundLatitude"
    bounds = xs[0], ys[0], xs[-1], ys[-1]
    in_degrees = pyproj.Transformer.from_crs(grid.crs, 4326, always_xy=True).transform_bounds(*bounds)
    with h5py.File(path, "w") as file:
        file.attrs.update(zip(sides, bounds if old else in_degrees, strict=True))
        file.attrs.update(issueDate=issued, verticalDatum=np.uint16(datum))
        if edition == "3.0":
            file.attrs.update(productSpecification="INT.IHO.S-102.3.0.0", horizontalCRS=np.int32(grid.crs))
            file.attrs.update(verticalCS=np.int32(6498), verticalCoordinateBase=2, verticalDatumReference=1)
        else:
            file.attrs.update(productSpecification=f"INT.IHO.S-102.{edition}", horizontalDatumReference="EPSG")
            file.attrs.update(horizontalDatumValue=np.int32(grid.crs))
        text = h5py.string_dtype()
        headings = "code", "name", "uom.name", "fillValue", "datatype", "lower", "upper", "closure"
        about = [
            (n, n, "metres", "1000000", "H5T_FLOAT", "-12000", "12000", "closedInterval") for n in values.dtype.names
        ]
        file["Group_F/BathymetryCoverage"] = np.array(about, [(heading, text) for heading in headings])
        file["Group_F/featureCode"] = np.array(["BathymetryCoverage"], text)
        coverage = file.create_group("BathymetryCoverage")
        coverage.attrs.update(dataCodingFormat=np.uint8(2), dimension=2, numInstances=1)
        coverage.attrs.update({"sequencingRule.type": 1, "sequencingRule.scanDirection": "Easting, Northing"})
        coverage["axisNames"] = np.array(["Easting", "Northing"], text)
        instance = coverage.create_group("BathymetryCoverage.001" if old else "BathymetryCoverage.01")
        instance.attrs.update(zip(sides, bounds, strict=True), numGRP=1, startSequence="0,0")
        instance.attrs.update(gridOriginLongitude=xs[0], gridOriginLatitude=ys[0])
        instance.attrs.update(gridSpacingLongitudinal=float(grid.size), gridSpacingLatitudinal=float(grid.size))
        instance.attrs.update(numPointsLongitudinal=np.int32(columns), numPointsLatitudinal=np.int32(rows))
        group = instance.create_group("Group.001" if old else "Group_001")
        group.attrs.update(minimumDepth=np.nanmin(depths), maximumDepth=np.nanmax(depths))
        group["values"] = values
    return Path(path)


def bag(path, grid, datum="LAT", surveyed="2025-03-01", refined=None):
    """For variable resolution, `refined` maps a cell's row and column to a square of finer depths that fills it."""
    with h5py.File(path, "w") as file:
        root = file.create_group("BAG_root")
        root.attrs["Bag Version"] = np.array(b"1.6.2", "S32")
        root["metadata"] = np.frombuffer(_bag_metadata(grid, datum, surveyed).encode(), "S1")
        root.create_dataset("elevation", data=_filled(-grid.depths), dtype="f4", fillvalue=FILL)
        root.create_dataset("uncertainty", data=_filled(grid.depths * 0 + 0.25), dtype="f4", fillvalue=FILL)
        root["tracking_list"] = np.zeros(0, [("row", "u4"), ("col", "u4"), ("depth", "f4"), ("uncertainty", "f4")])
        if refined:
            _refine(root, grid, refined)
    return Path(path)


def _refine(root, grid, refined):
    whole = [(name, "u4") for name in ("index", "dimensions_x", "dimensions_y")]
    real = [(name, "f4") for name in ("resolution_x", "resolution_y", "sw_corner_x", "sw_corner_y")]
    cells, nodes = np.zeros(grid.depths.shape, whole + real), []
    cells[:] = (0xFFFFFFFF, 0, 0, -1, -1, -1, -1)
    for place, depths in sorted(refined.items()):
        step = grid.size / len(depths)
        cells[place] = (len(nodes), len(depths), len(depths), step, step, step / 2, step / 2)
        nodes += [(value, 0.25) for value in _filled(-depths).flat]
    root["varres_metadata"] = cells
    root["varres_refinements"] = np.array([nodes], [("depth", "f4"), ("depth_uncrt", "f4")])
    for name in ("dimensions_x", "dimensions_y", "resolution_x", "resolution_y"):
        used = cells[name][cells["dimensions_x"] > 0]
        root["varres_metadata"].attrs.update({f"min_{name}": used.min(), f"max_{name}": used.max()})


def _nested(tags, content):
    for tag in reversed(tags.split("/")):
        tag = tag if ":" in tag else f"gmd:{tag}"
        content = f"<{tag}>{content}</{tag.split()[0]}>"
    return content


def _bag_metadata(grid, datum, surveyed):
    xs, ys = grid.centres
    axes = "".join(
        _nested(
            "axisDimensionProperties/MD_Dimension",
            _nested(f'dimensionName/MD_DimensionNameTypeCode codeListValue="{name}"', name)
            + _nested("dimensionSize/gco:Integer", count)
            + _nested('resolution/gco:Measure uom="m"', grid.size),
        )
        for name, count in (("row", len(ys)), ("column", len(xs)))
    )
    corners = _nested("cornerPoints/gml:Point/gml:coordinates", f"{xs[0]},{ys[0]} {xs[-1]},{ys[-1]}")
    systems = "".join(
        _nested(
            "referenceSystemInfo/MD_ReferenceSystem/referenceSystemIdentifier/RS_Identifier",
            _nested("code/gco:CharacterString", wkt) + _nested("codeSpace/gco:CharacterString", "WKT"),
        )
        for wkt in (pyproj.CRS(grid.crs).to_wkt("WKT1_GDAL"), f'VERT_CS["{datum}", VERT_DATUM["{datum}", 2000]]')
    )
    period = _nested(
        "identificationInfo/bag:BAG_DataIdentification/extent/EX_Extent/temporalElement/EX_TemporalExtent/extent",
        _nested(
            "gml:TimePeriod", "".join(_nested(f"gml:{end}Position", f"{surveyed}T12:00:00") for end in ("begin", "end"))
        ),
    )
    spaces = {name: f"http://www.isotc211.org/2005/{name}" for name in ("gmi", "gmd", "gco")}
    spaces |= {"gml": "http://www.opengis.net/gml/3.2", "bag": "http://www.opennavsurf.org/schema/bag"}
    declared = " ".join(f'xmlns:{name}="{space}"' for name, space in spaces.items())
    centred = _nested("pointInPixel/MD_PixelOrientationCode", "center")
    placed = _nested("spatialRepresentationInfo/MD_Georectified", axes + corners + centred)
    return f'<?xml version="1.0"?>\n<gmi:MI_Metadata {declared}>{placed}{systems}{period}</gmi:MI_Metadata>'


def xyz(grid, line="{x:.2f} {y:.2f} {depth:.2f}\n"):
    """The text of a sounding at the centre of each cell that has a depth."""
    xs, ys = grid.centres
    known = np.argwhere(~np.isnan(grid.depths))
    return "".join(line.format(x=xs[column], y=ys[row], depth=grid.depths[row, column]) for row, column in known)
