"""A GeoTIFF. Its depths come from the file itself, and never from its overviews or the files beside it."""

import re
import warnings
from collections.abc import Iterator

import numpy as np
import rasterio
from rasterio.enums import ColorInterp, MaskFlags

from ukc.errors import bad_input, quoted
from ukc.surveys.datums import datum_named
from ukc.surveys.fill_values import check_no_fill_value, is_the_fill_value
from ukc.surveys.grids.scanning import Bounds, Grid, Tile, Window, tiles_of
from ukc.surveys.grids.sidecars import beside, read_sidecar
from ukc.surveys.plane import Numbers
from ukc.surveys.projections import Heights, heights_of, read_crs
from ukc.surveys.request import UP, Stated
from ukc.surveys.scans import Scan
from ukc.surveys.sources import File
from ukc.surveys.statements import Statements, unit_named

_OF_THE_BOTTOM = re.compile(r"(?i)\s*(?:elevation|depth|bathymetry|z)\s*(?:[(\[].*)?")
_OF_THE_SHOALS = re.compile(r"(?i)\s*(?:shoal\w*|shallow\w*|least|min|minimum)(?:[\W_].*)?")
_NOT_ABOUT_DEPTHS = re.compile(r"TIFFTAG_(?!IMAGEDESCRIPTION).*|STATISTICS_.*|AREA_OR_POINT")
_BESIDE = (".aux.xml", ".ovr", ".msk")
_SAME_DEPTH_M = 0.005
_EXPORT_AGAIN = "Have it exported again, as a GeoTIFF of depths with its position inside it."


class GeoTiff(Grid):
    def __init__(self, file: File, stated: Stated) -> None:
        super().__init__(file, stated)
        try:
            with warnings.catch_warnings(action="ignore"):  # that it has no position is found below
                self._raster = raster = rasterio.open(file.path, driver="GTiff", GEOREF_SOURCES="INTERNAL")
        except rasterio.RasterioIOError:
            raise bad_input("This GeoTIFF is cut short or damaged.", _EXPORT_AGAIN, file.label) from None
        if raster.transform.is_identity:
            raise bad_input("This TIFF does not say where it lies. ukc reads no world file.", _EXPORT_AGAIN, file.label)
        is_in_shades = raster.dtypes[0] == "uint8" and raster.scales[0] == 1 and not raster.units[0]
        if {ColorInterp.red, ColorInterp.palette} & {*raster.colorinterp} or is_in_shades or raster.subdatasets:
            cause = "This is a picture, or has several pages. It is not one grid of depths."
            raise bad_input(cause, _EXPORT_AGAIN, file.label)
        self.check_spacing(raster.transform)
        self._alphas = [number for number, kind in enumerate(raster.colorinterp, 1) if kind == ColorInterp.alpha]
        self._band = self._chosen_band()
        self._sidecar, self._has_the_sidecars_fill = read_sidecar(file.path, self._band), False
        own_crs = raster.crs.to_wkt() if raster.crs else None
        if own_crs and read_crs(own_crs, file.label).is_engineering:  # as a program writes when it knows of none
            own_crs = None
        self.crs = self.settled_crs(own_crs)
        heights = heights_of(read_crs(own_crs, file.label) if own_crs else self.crs)
        said = self._statements(heights)
        settled = self.settled(unit=said.unit, positive=said.positive)
        said.settle(settled["unit"], settled["positive"])
        self._metres_down = settled["unit"] * (-1 if settled["positive"] == UP else 1)
        self.take_datum(said.datum)
        if others := [file.name + each for each in _BESIDE if beside(file.path, each)]:
            self.notes.append(f"The depths of {file.name} are from that file alone, and not {', '.join(others)}.")

    def _chosen_band(self) -> int:
        names = [each or "" for each in self._raster.descriptions]
        named = [
            number
            for number, name in enumerate(names, 1)
            if _OF_THE_BOTTOM.fullmatch(name) or _OF_THE_SHOALS.fullmatch(name)
        ]
        bands = ", ".join(
            f"{number} {quoted(name) if name else 'with no name'}" for number, name in enumerate(names, 1)
        )
        if self._alphas == [*range(2, len(names) + 1)] and self.stated.band in (None, 1):
            return 1
        band = self.stated.band or (named[0] if len(named) == 1 else 0)
        if not 1 <= band <= len(names) or (named and band not in named) or band in self._alphas:
            fix = "Give the number of the one that has the least depths, with the option 'band'."
            raise bad_input(f"It is not clear which band has the depths. Its bands are: {bands}.", fix, self.file.label)
        self.notes.append(f"Of the bands of {self.file.name} ({bands}), only band {band} was read.")
        return band

    def _statements(self, heights: Heights) -> Statements:
        raster, index = self._raster, self._band - 1
        said = Statements(self.file.label, heights.unit, heights.positive)
        said.datum = heights.datum and (datum_named(heights.datum) or heights.datum)
        if (word := raster.units[index]) and not unit_named(word):
            raise bad_input(f"Its values are in {quoted(word)}, which is no length.", _EXPORT_AGAIN, self.file.label)
        said.take("unit", [word and unit_named(word)])
        said.read_heading(raster.descriptions[index] or "")
        for key, text in (raster.tags() | raster.tags(self._band)).items():
            if not _NOT_ABOUT_DEPTHS.fullmatch(key):
                said.read_title(f"{key}: {text[:1000]}")
        return said

    def scan(self, scan: Scan) -> None:
        super().scan(scan)
        for corridor in (each for each in range(scan.corridors) if each in scan.least):
            scan.reasons[corridor] += self._doubts_from_beside(scan.least[corridor].depth_m)

    def _doubts_from_beside(self, least_m: float) -> Iterator[str]:
        """Other programs obey those files, so the surveyor may have seen less water than the grid alone shows."""
        name, sidecar, index = self.file.name, self._sidecar, self._band - 1
        remedy = "Have the grid exported with that inside it. If it is wrong, remove that file."
        if beside(self.file.path, ".msk"):
            yield f"{name}.msk may mark some of the cells as empty, and ukc does not read it. {remedy}"
        if self._has_the_sidecars_fill:
            yield f"{name}.aux.xml says that cells of {sidecar.nodata:g} are empty, but the grid does not. {remedy}"
        scale, offset = self._raster.scales[index], self._raster.offsets[index]
        written = (least_m / self._metres_down - offset) / (scale or 1)
        theirs = written * (sidecar.scale or scale) + (offset if sidecar.offset is None else sidecar.offset)
        if (lesser := theirs * self._metres_down) < least_m - _SAME_DEPTH_M:
            yield f"By the scale and offset in {name}.aux.xml, the least depth is {lesser:.2f} m. {remedy}"

    def tiles(self, bounds: Bounds) -> Iterator[Tile]:
        return tiles_of(self._raster.transform, self._raster.shape, bounds, self._depths)

    def _depths(self, window: Window) -> Numbers:
        raster, index = self._raster, self._band - 1
        part = tuple((each.start, each.stop) for each in window)
        try:
            written = raster.read(self._band, window=part).astype(float)
            is_fill = is_the_fill_value(written, raster.nodatavals[index]) | is_the_fill_value(
                written, self.stated.nodata
            )
            if MaskFlags.per_dataset in raster.mask_flag_enums[index]:
                is_fill |= raster.read_masks(self._band, window=part) == 0
            for alpha in self._alphas:  # GDAL takes only one of whole numbers for a mask
                is_fill |= ~(raster.read(alpha, window=part) > 0)
        except rasterio.RasterioIOError:
            raise bad_input("This GeoTIFF is cut short or damaged.", _EXPORT_AGAIN, self.file.label) from None
        depths = np.where(is_fill, np.nan, (written * raster.scales[index] + raster.offsets[index]) * self._metres_down)
        check_no_fill_value(written[~is_fill], depths[~is_fill], self.file.label)
        if self._sidecar.nodata is not None:  # it matters where it would pass for the deepest water
            is_theirs = is_the_fill_value(written, self._sidecar.nodata) & ~is_fill
            others = depths[~is_fill & ~is_theirs]
            self._has_the_sidecars_fill |= bool((depths[is_theirs] > others.max(initial=0)).any())
        return depths
