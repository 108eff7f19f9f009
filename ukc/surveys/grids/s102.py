"""S-102, editions 2.0 to 3. It is read as HDF5, since GDAL refuses edition 2.0."""

import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from rasterio import Affine

from ukc.errors import InputError, bad_input, quoted
from ukc.surveys.cells import Mask
from ukc.surveys.datums import datum_of_code
from ukc.surveys.grids.scanning import Bounds, Grid, Tile, Window, tiles_of
from ukc.surveys.plane import Numbers
from ukc.surveys.projections import heights_of, read_crs
from ukc.surveys.request import DOWN, UP, Stated
from ukc.surveys.sources import File

_DIRECTION_OF_CODE = {6498: DOWN, 6499: UP}
_BY_EPSG_CODE, _AT_THE_CELLS_CENTRE = 2, 5
_QUALITY = ("QualityOfBathymetryCoverage", "QualityOfSurvey")


def text_of(value: Any) -> str:
    return value.decode(errors="replace") if isinstance(value, bytes) else str(value)


def _members(group: Any, kind: str) -> list[Any]:
    return [group[name] for name in sorted(group) if re.fullmatch(rf"{kind}[._][0-9]+", name)]


class S102(Grid):
    is_on_chart_datum = True

    def __init__(self, file: File, stated: Stated, content: Any) -> None:
        super().__init__(file, stated)
        about, coverage = content.attrs, content["BathymetryCoverage"]
        product = text_of(about["productSpecification"])
        if not (edition := re.search(r"(?i)S-102\.([23])\.([0-9])", product)):
            raise self._not_read(f"it is {quoted(product)}, and ukc reads editions 2 and 3")
        usual = UP if edition.groups() == ("2", "0") else DOWN
        positive = _DIRECTION_OF_CODE[int(about["verticalCS"])] if "verticalCS" in about else usual
        self.settled(unit=1.0, positive=positive)
        self._sign = -1 if positive == UP else 1
        code = int(about.get("horizontalCRS", about.get("horizontalDatumValue", -1)))
        self.crs = self.settled_crs(f"EPSG:{code}" if code > 0 else None)
        order = text_of(coverage.attrs.get("sequencingRule.scanDirection", "Easting, Northing"))
        if not re.fullmatch(r"(?i) *(?:easting|longitude) *, *(?:northing|latitude) *", order):
            raise self._not_read(f"its cells are in the order {quoted(order)}")
        if int(coverage.attrs.get("dataOffsetCode", _AT_THE_CELLS_CENTRE)) != _AT_THE_CELLS_CENTRE:
            raise self._not_read("its depths are not at the centres of its cells")
        self._instances = _members(coverage, "BathymetryCoverage")
        self._grids = [(self._affine(each), _members(each, "Group")[0]["values"]) for each in self._instances]
        if not self._grids or any(len(_members(each, "Group")) > 1 for each in self._instances):
            raise self._not_read("it has no grid, or grids for several times")
        self._take_its_datum(about)
        self._quality = next((content[name] for name in _QUALITY if name in content), None)
        self._dates = self._dates_of_its_surveys()
        self.notes.append(
            f"The uncertainties in {file.name} are not taken off its depths. The leg's CATZOC allows for them."
        )

    def _not_read(self, why: str) -> InputError:
        return bad_input(
            f"This S-102 file cannot be read with certainty: {why}.", "Ask for it as a GeoTIFF.", self.file.label
        )

    def _affine(self, instance: Any) -> Affine:
        about, values = instance.attrs, _members(instance, "Group")[0]["values"]
        size = (int(about["numPointsLatitudinal"]), int(about["numPointsLongitudinal"]))
        if values.shape != size or re.search("[1-9]", text_of(about.get("startSequence", ""))):
            raise self._not_read("its grid is not of the size that it states, or does not start in the south-west")
        east, north = float(about["gridSpacingLongitudinal"]), float(about["gridSpacingLatitudinal"])
        # The origin is the centre of the south-western cell, and the rows run north.
        west, south = float(about["gridOriginLongitude"]) - east / 2, float(about["gridOriginLatitude"]) - north / 2
        self.check_spacing(affine := Affine(east, 0, west, 0, north, south))
        return affine

    def _take_its_datum(self, about: Any) -> None:
        keys = ("verticalDatum", "verticalDatumReference")
        datums = {tuple(int(e.attrs.get(key, about.get(key, 0))) for key in keys) for e in self._instances}
        if len({code for code, _ in datums}) > 1:
            raise self._not_read("its parts are on different vertical datums")
        code, reference = datums.pop()
        if reference != _BY_EPSG_CODE:
            self.datum = datum_of_code(code)
            return
        self.datum = f"EPSG:{code}"
        with suppress(InputError):
            self.take_datum(heights_of(read_crs(f"EPSG:{code}")).datum)

    def _dates_of_its_surveys(self) -> dict[int, str]:
        found = {}
        with suppress(KeyError, ValueError, TypeError):
            for row in self._quality["featureAttributeTable"][()] if self._quality else ():
                with suppress(ValueError):
                    found[int(row["id"])] = date.fromisoformat(text_of(row["surveyDateRange.dateEnd"])).isoformat()
        return found

    def tiles(self, bounds: Bounds) -> Iterator[Tile]:
        for affine, values in self._grids:
            dates = partial(self._survey_dates, values.shape)
            yield from tiles_of(affine, values.shape, bounds, partial(self._depths, values), dates)

    def _depths(self, values: Any, window: Window) -> Numbers:
        return self.hdf5_depths((values.fields("depth") if values.dtype.names else values)[window], self._sign)

    def _survey_dates(self, size: tuple[int, int], window: Window, touched: Mask) -> set[str]:
        if not self._dates or len(self._grids) > 1:
            return set()
        instances = _members(self._quality, "Quality[A-Za-z]+")
        ids = _members(instances[0], "Group")[0]["values"] if instances else None
        if ids is None or ids.shape != size:
            return set()
        found = np.unique(ids[window][touched].astype(int)).tolist()
        return {self._dates[each] for each in found if each in self._dates}
