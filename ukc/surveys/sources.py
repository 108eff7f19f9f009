"""What every chart and survey has in common."""

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import pyproj

from ukc.errors import InputError, Problem, bad_input, quoted
from ukc.quantities.spelling import printable
from ukc.surveys.datums import datum_named, says_nothing
from ukc.surveys.findings import FileRead
from ukc.surveys.plane import Plane
from ukc.surveys.projections import read_crs
from ukc.surveys.request import Stated
from ukc.surveys.scans import Scan
from ukc.surveys.statements import are_alike

_WHAT_IS_MISSING = {
    "crs": ("its coordinate system", "Give its EPSG code with the option 'crs', such as EPSG:32630."),
    "unit": ("the unit of its depths", "Give it with the option 'unit', such as m or ft."),
    "positive": (
        "which way its values count",
        "Say with the option 'positive': down if deep water has a large number, or up if it has a negative one.",
    ),
    "reach": (
        "how far one sounding vouches for the bottom",
        "Give that with the option 'reach', such as 5 m. The spacing of the soundings is a usual choice.",
    ),
}
_UNITS = {1.0: "metres", 0.3048: "feet", 0.01: "centimetres"}
_PIECE = 2**24
_REFERS_TO_OTHERS = re.compile(rb"(?i)<(?:OGR)?VRTData|<GDAL_W|<GDALTileIndex|gdal_streamed_alg")


@dataclass(frozen=True)
class File:
    path: Path
    label: str
    """As the user knows it, which for a member of a ZIP is not where it was unpacked."""

    @property
    def name(self) -> str:
        return printable(self.path.name)


def first_bytes(file: File) -> bytes:
    if not file.path.is_file():
        raise bad_input("There is no such file.", "Check its name and folder.", file.label)
    try:
        with file.path.open("rb") as stream:
            start = stream.read(1024)
    except OSError as error:
        raise bad_input(f"This cannot be read: {error.strerror}.", "Check its permissions.", file.label) from None
    if _REFERS_TO_OTHERS.search(start):
        cause = "This is a VRT or the like, which only refers to other files. ukc follows no such reference."
        raise bad_input(cause, "Name the charts or surveys themselves.", file.label)
    return start


class Source:
    is_chart = False
    is_on_chart_datum = False
    """True of products for navigation."""

    def __init__(self, file: File, stated: Stated) -> None:
        self.file, self.stated = file, stated
        self.datum: str | None = None
        """As the file itself says."""
        self.is_datum_known = True
        """False for a name that ukc has never heard of."""
        self.surveyed: str | None = None
        self.system = "WGS 84"
        self.scale: int | None = None
        self.position_doubt_m = 0.0
        self.notes: list[str] = []
        self.options_needed: set[str] = set()
        self.options_contradicted: dict[str, str] = {}

    def locate(self, plane: Plane) -> None:
        """Finds how its own coordinates lie on the plane."""

    def scan(self, scan: Scan) -> None:
        raise NotImplementedError

    def as_read(self, scan: Scan) -> FileRead:
        digest = hashlib.sha256()
        with self.file.path.open("rb") as stream:
            while piece := stream.read(_PIECE):
                digest.update(piece)
                scan.report(1)
        return FileRead(self.file.name, digest.hexdigest())

    def take_datum(self, name: str | None) -> None:
        if name and not says_nothing(name):
            self.datum, self.is_datum_known = datum_named(name) or printable(name), bool(datum_named(name))

    def settled_crs(self, own: str | None) -> pyproj.CRS:
        if own is None:
            return read_crs(self.settled(crs=None)["crs"], self.file.label)
        crs = read_crs(own, self.file.label)
        flat = (crs.source_crs if crs.is_bound and crs.source_crs else crs).to_2d()
        given = read_crs(self.stated.crs).to_2d() if self.stated.crs else flat
        if given.name != flat.name and not given.equals(flat, ignore_axis_order=True):
            self.options_contradicted["crs"] = quoted(crs.name)
        return crs

    def settled(self, **own: Any) -> dict[str, Any]:
        """Each of these as the file states it, or else as the user does."""
        found, problems = {}, []
        for option, value in own.items():
            given = getattr(self.stated, option)
            found[option] = given if value is None else value
            if value is None:
                self.options_needed.add(option)
            elif given is not None and not are_alike(value, given):
                self.options_contradicted[option] = (
                    _UNITS.get(round(value, 4), f"units of {value:g} m") if option == "unit" else value
                )
            if found[option] is None:
                what, fix = _WHAT_IS_MISSING[option]
                problems.append(Problem(f"This file does not state {what}.", fix, self.file.label))
        if problems:
            raise InputError(*problems)
        return found
