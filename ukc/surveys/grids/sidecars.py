"""What the files beside a GeoTIFF say of it. They never change a depth, but they can put one in doubt."""

from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ukc.errors import InputError
from ukc.reading.text import decode, read_file
from ukc.reading.xml_files import read_elements

_LARGEST = 2**23


@dataclass(frozen=True)
class Sidecar:
    """Each is None where it says nothing."""

    nodata: float | None = None
    scale: float | None = None
    offset: float | None = None


def beside(grid: Path, ending: str) -> Path | None:
    names = (grid.with_name(grid.name + each) for each in (ending, ending.upper()))
    return next((each for each in names if each.is_file()), None)


def read_sidecar(grid: Path, band: int) -> Sidecar:
    """One that cannot be read says nothing to other programs either."""
    if path := beside(grid, ".aux.xml"):
        with suppress(InputError, ValueError):
            for element in read_elements(decode(read_file(path, _LARGEST), path.name), path.name):
                if element.name == "PAMRasterBand" and element.attributes.get("band") == str(band):
                    values = map(element.child, ("NoDataValue", "Scale", "Offset"))
                    return Sidecar(*(float(each.text) if each else None for each in values))
    return Sidecar()
