"""A cell's features, as GDAL reads them once the cell has been checked."""

import math
import re
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from tempfile import mkdtemp
from typing import Any, NamedTuple

import pyogrio
import pyogrio.core
import pyogrio.raw
import shapely

from ukc.errors import bad_input
from ukc.surveys.plane import Plane, Shape, moved
from ukc.surveys.s57.classes import COVERAGE
from ukc.surveys.s57.exchange_sets import Cell
from ukc.surveys.s57.records import FETCH_AGAIN

_ATTRIBUTES = [
    *("OBJNAM", "DRVAL1", "VALSOU", "VERDAT", "CATZOC", "SUREND", "SURSTA", "SORDAT"),
    *("VERCLR", "VERCCL", "VERCSA", "VERCOP"),
]
_HARMLESS = re.compile(r"(?i)not in expected schema|illegal feature attribute id|measured \(M\) geometry")


class Feature(NamedTuple):
    kind: str
    """Its class in S-57, such as WRECKS."""
    shape: Shape
    values: dict[str, Any]
    """Those of its attributes that have a value."""


@cache
def _allow_only_s57() -> None:
    others = [name for name in pyogrio.list_drivers() if name != "S57"]
    pyogrio.set_gdal_config_options({"OGR_SKIP": ",".join(others)})
    pyogrio.core._register_drivers()  # GDAL reads that setting only now, and pyogrio has no public way to ask it to


class Layers:
    def __init__(self, cell: Cell, scratch: Path) -> None:
        _allow_only_s57()
        self._label, self._path = cell.base.label, Path(mkdtemp(dir=scratch)) / "cell.000"
        # GDAL sees only what was checked. It counts updates from 1, even after a re-issue.
        for number, content in enumerate(cell.contents):
            self._path.with_suffix(f".{number:03}").write_bytes(content)
        with self._strictly():
            self._kinds = set(pyogrio.list_layers(self._path)[:, 0])
            about, _, _, columns = pyogrio.raw.read(self._path, layer="DSID", UPDATES="APPLY")
        self.heading = {name[5:]: _plain(column[0]) for name, column in zip(about["fields"], columns, strict=True)}
        if int(self.heading["UPDN"]) != cell.update:
            cause = f"Its updates can be applied only as far as number {self.heading['UPDN']}, of {cell.update}."
            raise bad_input(cause, FETCH_AGAIN, self._label)

    @contextmanager
    def _strictly(self) -> Iterator[None]:
        """GDAL only warns of an update that does not fit, or of a line that is missing."""
        with warnings.catch_warnings(record=True, action="always") as caught:
            yield
        for warning in (str(each.message) for each in caught if each.category is RuntimeWarning):
            if not _HARMLESS.search(warning):
                cause = f"This cell or one of its updates is damaged: {' '.join(warning.split())[:200].rstrip('.')}."
                raise bad_input(cause, FETCH_AGAIN, self._label)

    def lies_outside(self, plane: Plane, window: Shape) -> bool:
        """A cell on the far side of the earth would wrap round the plane, so the test is in degrees."""
        if COVERAGE not in self._kinds:
            return False
        with self._strictly():
            packed = pyogrio.raw.read(self._path, layer=COVERAGE, columns=[], UPDATES="APPLY")[2]
        west, south, east, north = shapely.total_bounds(shapely.from_wkb(packed, on_invalid="ignore"))
        left, foot, right, top = moved(window, plane.to_degrees).bounds
        is_abreast = any(not (east + turn < left or right < west + turn) for turn in (-360, 0, 360))
        return bool(north < foot or top < south or not is_abreast)

    def features(self, kinds: Iterable[str], plane: Plane, window: Shape) -> list[Feature]:
        """Those whose bounds meet the window. A sounding's shape has its depth as a third coordinate."""
        return [each for kind in kinds if kind in self._kinds for each in self._of_kind(kind, plane, window)]

    def _of_kind(self, kind: str, plane: Plane, window: Shape) -> Iterator[Feature]:
        with self._strictly():
            about, _, packed, columns = pyogrio.raw.read(self._path, layer=kind, columns=_ATTRIBUTES, UPDATES="APPLY")
        shapes = shapely.from_wkb(packed, on_invalid="ignore")
        if (shapely.is_missing(shapes) | shapely.is_empty(shapes)).any():
            raise bad_input(
                f"A feature of the class {kind} has no position, so the cell is damaged.", FETCH_AGAIN, self._label
            )
        shapes = moved(shapes, plane.from_degrees)
        for index in shapely.intersects(shapely.envelope(shapes), window).nonzero()[0]:
            values = {name: _plain(column[index]) for name, column in zip(about["fields"], columns, strict=True)}
            shape = shapes[index] if shapes[index].is_valid else shapely.make_valid(shapes[index])
            yield Feature(kind, shape, {name: value for name, value in values.items() if value is not None})


def _plain(value: Any) -> Any:
    value = value.tolist() if hasattr(value, "tolist") else value
    return None if value in ("", []) or (isinstance(value, float) and math.isnan(value)) else value
