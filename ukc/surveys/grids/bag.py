"""BAG. Where its resolution varies, the fine grids are read, and never the coarse one."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from functools import partial
from typing import Any

import numpy as np
from rasterio import Affine

from ukc.errors import InputError, bad_input
from ukc.reading.text import MEGABYTE, check_size
from ukc.reading.xml_files import Element, read_elements
from ukc.surveys.grids.scanning import Bounds, Grid, Tile, Window, tiles_of
from ukc.surveys.plane import Numbers
from ukc.surveys.projections import heights_of, read_crs
from ukc.surveys.request import UP, Stated
from ukc.surveys.sources import File

_LARGEST_METADATA = 20 * MEGABYTE
_NOT_REFINED = 2**32 - 1


def _text_in(element: Element | None) -> str:
    return "" if element is None else (element.text or "".join(map(_text_in, element.children))).strip()


class Bag(Grid):
    def __init__(self, file: File, stated: Stated, root: Any) -> None:
        super().__init__(file, stated)
        self._root, self._size = root, root["elevation"].shape
        check_size(root["metadata"].nbytes, _LARGEST_METADATA, file.label)
        text = root["metadata"][()].tobytes().rstrip(b"\0").decode(errors="replace")
        self._elements = read_elements(text, file.label)
        self._affine = self._its_place()
        self._read_its_systems()
        self.settled(unit=1.0, positive=UP)
        with suppress(ValueError):
            self.surveyed = min(date.fromisoformat(_text_in(e)[:10]) for e in self._all("endPosition")).isoformat()
        self.notes.append(
            f"The uncertainties in {file.name} are not taken off its depths. The leg's CATZOC allows for them."
        )

    def _all(self, name: str) -> list[Element]:
        return [each for each in self._elements if each.name == name]

    def _its_place(self) -> Affine:
        spacing = {
            _text_in(e.child("dimensionName")): float(_text_in(e.child("resolution")))
            for e in self._all("MD_Dimension")
        }
        east, north = spacing["column"], spacing["row"]
        corners = _text_in(self._all("cornerPoints")[0]).replace(",", " ").split()
        west, south, far_east, far_north = map(float, corners)
        rows, columns = self._size
        # The corners are the centres of the outer cells. Some writers put the far one a cell too far out.
        if (
            abs(west + east * (columns - 1) - far_east) > 1.01 * east
            or abs(south + north * (rows - 1) - far_north) > 1.01 * north
        ):
            raise bad_input(
                "The corners of this BAG do not fit its size and spacing.", "Export it again.", self.file.label
            )
        self.check_spacing(affine := Affine(east, 0, west - east / 2, 0, north, south - north / 2))
        return affine

    def _read_its_systems(self) -> None:
        systems = []
        for identifier in self._all("RS_Identifier"):
            code, space = _text_in(identifier.child("code")), _text_in(identifier.child("codeSpace"))
            systems.append(f"EPSG:{code}" if space.upper() == "EPSG" and code.isdigit() else code)
        self.crs = self.settled_crs(systems[0] if systems and systems[0] else None)
        heights, vertical = heights_of(self.crs), "".join(systems[1:2])
        with suppress(InputError):
            heights = heights_of(read_crs(vertical))
        # Its WKT is often too short for PROJ, but has the names.
        datum = " ".join(dict.fromkeys(vertical.split('"')[1:4:2])) or heights.datum or vertical
        if heights.unit not in (None, 1.0):
            cause = "This BAG's vertical system is not in metres, as a BAG's must be."
            raise bad_input(cause, "Export it again in metres.", self.file.label)
        self.take_datum(datum)

    def tiles(self, bounds: Bounds) -> Iterator[Tile]:
        if "varres_refinements" not in self._root or not self._root["varres_refinements"].size:
            yield from tiles_of(self._affine, self._size, bounds, lambda e: self._depths(self._root["elevation"][e]))
            return
        for tile in tiles_of(self._affine, self._size, bounds, self._layouts):
            layouts: Any = tile.depths()
            for row, column in np.argwhere((layouts["index"] != _NOT_REFINED) & (layouts["dimensions_x"] > 0)).tolist():
                yield self._fine_grid(layouts[row, column], tile.affine * (column, row))

    def _layouts(self, window: Window) -> Any:
        return self._root["varres_metadata"][window]

    def _fine_grid(self, layout: Any, corner: tuple[float, float]) -> Tile:
        east, north = float(layout["resolution_x"]), float(layout["resolution_y"])
        west = corner[0] + float(layout["sw_corner_x"]) - east / 2
        south = corner[1] + float(layout["sw_corner_y"]) - north / 2
        size = (int(layout["dimensions_y"]), int(layout["dimensions_x"]))
        self.check_spacing(affine := Affine(east, 0, west, 0, north, south))
        return Tile(affine, size, partial(self._refined_depths, int(layout["index"]), size))

    def _refined_depths(self, first: int, size: tuple[int, int]) -> Numbers:
        nodes = self._root["varres_refinements"].fields("depth")[..., first : first + size[0] * size[1]]
        return self._depths(nodes.reshape(size))

    def _depths(self, elevations: Any) -> Numbers:
        """Even the values that a BAG calls depths are positive up."""
        return self.hdf5_depths(elevations, -1)
