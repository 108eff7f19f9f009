"""Writes small invented S-57 cells, their updates and their catalogue, as ISO 8211 records."""

import itertools
import struct
import zlib
from collections import Counter
from dataclasses import dataclass
from pathlib import Path

from shapely import MultiPoint, Point, Polygon, box
from shapely.geometry.polygon import orient

from support import write
from support.places import HERE

UNIT_END, FIELD_END = b"\x1f", b"\x1e"
MLLW, LAT, LOCAL_DATUM = 12, 23, 24
ZONES = {"A1": 1, "A2": 2, "B": 3, "C": 4, "D": 5, "U": 6}
INSERT, DELETE, MODIFY = 1, 2, 3
ISOLATED_NODE, CONNECTED_NODE, EDGE, FEATURE = 110, 120, 130, 100
PER_DEGREE, PER_METRE, AGENCY = 10_000_000, 10, 65000


def _codes(text):
    return {name: int(code) for name, code in (pair.split("=") for pair in text.split())}


CLASSES = _codes("""BRIDGE=11 BOYLAT=17 CBLOHD=21 CAUSWY=26 CONVYR=34 DAMCON=38 DEPARE=42 DRGARE=46 DRYDOC=47 FLODOC=57
    GATCON=61 HULKES=65 LNDARE=71 MORFAC=84 OBSTRN=86 OFSPLF=87 PILPNT=90 PIPOHD=93 PONTON=95 PYLONS=98 SLCONS=122
    SOUNDG=129 UWTROC=153 UNSARE=154 WRECKS=159 M_COVR=302 M_QUAL=308 M_SDAT=309""")
ATTRIBUTES = _codes("""CATBRG=9 CATCOV=18 CATWRK=71 CATZOC=72 DRVAL1=87 DRVAL2=88 OBJNAM=116 QUASOU=125 SORDAT=147
    SUREND=151 SURSTA=152 VALSOU=179 VERCLR=181 VERCCL=182 VERCOP=183 VERCSA=184 VERDAT=185 WATLEV=187""")
# Each field's parent, subfields and formats, from part 3 of the standard.
CELL_FIELDS = {
    "DSID": (
        "0001",
        "RCNM!RCID!EXPP!INTU!DSNM!EDTN!UPDN!UADT!ISDT!STED!PRSP!PSDN!PRED!PROF!AGEN!COMT",
        "b11,b14,2b11,3A,2A(8),R(4),b11,2A,b11,b12,A",
    ),
    "DSSI": ("DSID", "DSTR!AALL!NALL!NOMR!NOCR!NOGR!NOLR!NOIN!NOCN!NOED!NOFA", "3b11,8b14"),
    "DSPM": (
        "0001",
        "RCNM!RCID!HDAT!VDAT!SDAT!CSCL!DUNI!HUNI!PUNI!COUN!COMF!SOMF!COMT",
        "b11,b14,3b11,b14,4b11,2b14,A",
    ),
    "VRID": ("0001", "RCNM!RCID!RVER!RUIN", "b11,b14,b12,b11"),
    "VRPT": ("VRID", "*NAME!ORNT!USAG!TOPI!MASK", "B(40),4b11"),
    "SG2D": ("VRID", "*YCOO!XCOO", "2b24"),
    "SG3D": ("VRID", "*YCOO!XCOO!VE3D", "3b24"),
    "FRID": ("0001", "RCNM!RCID!PRIM!GRUP!OBJL!RVER!RUIN", "b11,b14,2b11,2b12,b11"),
    "FOID": ("FRID", "AGEN!FIDN!FIDS", "b12,b14,b12"),
    "ATTF": ("FRID", "*ATTL!ATVL", "b12,A"),
    "FSPT": ("FRID", "*NAME!ORNT!USAG!MASK", "B(40),3b11"),
}
CATALOGUE_FIELDS = {
    "CATD": ("0001", "RCNM!RCID!FILE!LFIL!VOLM!IMPL!SLAT!WLON!NLAT!ELON!CRCS!COMT", "A(2),I(10),3A,A(3),4R,2A")
}


@dataclass(eq=False)
class Feature:
    kind: str
    shape: object
    attributes: dict


def feature(kind, shape, **attributes):
    """The shape is shapely's, or (east, north), or (west, south, east, north). None is a value left unknown."""
    if isinstance(shape, tuple):
        shape = Point(shape) if len(shape) == 2 else box(*shape)
    return Feature(kind, shape, attributes)


def soundings(*points):
    """Each is east, north and depth."""
    return feature("SOUNDG", MultiPoint(points))


def water(depth=20, bounds=(-500, -500, 500, 500), catzoc="A1", surveyed="20250301"):
    """A depth area, with the coverage and quality that go with it."""
    return [
        feature("M_COVR", bounds, CATCOV=1),
        feature("M_QUAL", bounds, CATZOC=ZONES[catzoc], SUREND=surveyed),
        feature("DEPARE", bounds, DRVAL1=depth, DRVAL2=depth + 10),
    ]


class Cell:
    """Writes a base cell at `path` when it is made. Its features are written in the order given."""

    def __init__(self, features, name="ZZ5TEST1", folder=".", origin=HERE, datum=LAT, edition=1, depth_unit=1):
        self.features, self.origin, self.edition, self.number = list(features), origin, edition, 0
        self.path = Path(folder) / f"{name}.000"
        self._parameters = struct.pack(
            "<BI3BI4B2I", 20, 1, 2, 16, datum, 12000, depth_unit, 1, 1, 1, PER_DEGREE, PER_METRE
        )
        self.reissue()

    def reissue(self):
        """Writes the base afresh, with the updates so far inside it. Their files are left where they are."""
        self._ids, self._versions, self._next = {}, Counter(), itertools.count(1)
        return self._write(self.path, [record for each in self.features for record in self._inserted(each)])

    def update(self, change=None, insert=(), delete=()):
        """Writes the next update. `change` maps a feature to its new attributes."""
        self.number += 1
        records = [record for each in insert for record in self._inserted(each)]
        for each, attributes in (change or {}).items():
            each.attributes = each.attributes | attributes
            records.append(self._feature(each, MODIFY, _attributes(attributes)))
        records += [self._feature(each, DELETE, []) for each in delete]
        self.features = [each for each in (*self.features, *insert) if each not in delete]
        return self._write(self.path.with_suffix(f".{self.number:03}"), records)

    def cancel(self):
        """Writes the update that withdraws the cell, which is one of edition 0."""
        self.edition = 0
        return self.update()

    def _write(self, path, records):
        base = path == self.path
        counts = Counter(kind for kind, _ in records)
        identity = (
            struct.pack("<BIBB", 10, 1, 1 if base else 2, 5)
            + _texts(path.name, self.edition, self.number)
            + f"{'20260101' if base else '':8}202601{self.number + 1:02}03.1\x01".encode()
            + _texts("", "2.0")
            + struct.pack("<BH", 1 if base else 2, AGENCY)
            + _texts("Invented")
        )
        counted = ("meta", None, "geo", None, ISOLATED_NODE, CONNECTED_NODE, EDGE, None)
        head = [[("DSID", identity), ("DSSI", struct.pack("<3B8I", 2, 1, 1, *(counts[kind] for kind in counted)))]]
        if base:
            head.append([("DSPM", self._parameters + UNIT_END)])
        order = (ISOLATED_NODE, CONNECTED_NODE, EDGE, "meta", "geo")
        body = [fields for kind in order for its_kind, fields in records if its_kind == kind]
        numbered = (_record([("0001", struct.pack("<H", n)), *fields]) for n, fields in enumerate(head + body, 1))
        described = {tag: field for tag, field in CELL_FIELDS.items() if base or tag != "DSPM"}
        return write(path, _description(described, "0500", "b12") + b"".join(numbered))

    def _inserted(self, each):
        records, shape = [], each.shape

        def vector(kind, *fields):
            name = struct.pack("<BI", kind, next(self._next))
            records.append((kind, [("VRID", name + struct.pack("<HB", 1, INSERT)), *filter(lambda f: f[1], fields)]))
            return name

        def edge(points):
            first = vector(CONNECTED_NODE, ("SG2D", self._packed(points[:1])))
            last = first if points[0] == points[-1] else vector(CONNECTED_NODE, ("SG2D", self._packed(points[-1:])))
            ends = first + bytes([255, 255, 1, 255]) + last + bytes([255, 255, 2, 255])
            return vector(EDGE, ("VRPT", ends), ("SG2D", self._packed(points[1:-1])))

        if isinstance(shape, Polygon):
            shape = orient(shape, -1)
            rings = [(shape.exterior, 1), *((ring, 2) for ring in shape.interiors)]
            pointers = b"".join(edge(list(ring.coords)) + bytes([1, usage, 255]) for ring, usage in rings)
        elif isinstance(shape, MultiPoint):
            pointers = vector(ISOLATED_NODE, ("SG3D", self._packed(p.coords[0] for p in shape.geoms))) + b"\xff" * 3
        elif isinstance(shape, Point):
            pointers = vector(ISOLATED_NODE, ("SG2D", self._packed(shape.coords))) + b"\xff" * 3
        else:
            pointers = edge(list(shape.coords)) + bytes([1, 255, 255])
        self._ids[each] = next(self._next)
        named = ("FOID", struct.pack("<HIH", AGENCY, self._ids[each], 1))
        return [*records, self._feature(each, INSERT, [named, *_attributes(each.attributes), ("FSPT", pointers)])]

    def _feature(self, each, action, fields):
        self._versions[each] += 1
        primitive = {"Polygon": 3, "LineString": 2}.get(each.shape.geom_type, 1)
        group = 1 if primitive == 3 and each.kind in ("DEPARE", "DRGARE", "LNDARE", "UNSARE") else 2
        values = FEATURE, self._ids[each], primitive, group, CLASSES[each.kind], self._versions[each], action
        return "meta" if each.kind.startswith("M_") else "geo", [("FRID", struct.pack("<BI2B2HB", *values)), *fields]

    def _packed(self, points):
        numbers = []
        for east, north, *depth in points:
            numbers += [angle * PER_DEGREE for angle in self.origin.degrees(east, north)]
            numbers += [metres * PER_METRE for metres in depth]
        return struct.pack(f"<{len(numbers)}i", *map(round, numbers))


def catalogue(folder, files):
    """Writes CATALOG.031 in the folder, with the CRC of each of these files below it."""
    entries = [("CATALOG.031", "ASC", "")] + [
        ("\\".join(path.relative_to(folder).parts), "BIN", f"{zlib.crc32(path.read_bytes()):X}") for path in files
    ]
    content = _description(CATALOGUE_FIELDS, "0100", "I(5)")
    for number, (name, kind, crc) in enumerate(entries, 1):
        entry = _texts(f"CD{number:010}{name}", "", "V01X01", kind, "", "", "", crc, "")
        content += _record([("0001", b"%05d" % number), ("CATD", entry)])
    return write(Path(folder) / "CATALOG.031", content)


def s101(path):
    """Only the first records of an S-101 cell."""
    fields = {"DSID": ("0001", "RCNM!RCID!ENSP!ENED!PRSP!PRED!PROF!DSNM", "b11,b14,6A")}
    identity = struct.pack("<BI", 10, 1) + _texts("S-100 Part 10a", "1.1", "INT.IHO.S-101.1.2.0", "1.2.0", 1, path)
    return write(path, _description(fields, "0500", "b12") + _record([("DSID", identity)]))


def without_last_records(path, count=1):
    """Cuts a file between records."""
    content, starts = path.read_bytes(), [0]
    while starts[-1] < len(content):
        starts.append(starts[-1] + int(content[starts[-1] :][:5]))
    return write(path, content[: starts[-1 - count]])


def _texts(*values):
    return b"".join(str(value).encode("latin-1") + UNIT_END for value in values)


def _attributes(attributes):
    pairs = [
        struct.pack("<H", ATTRIBUTES[name]) + _texts("" if value is None else value)
        for name, value in attributes.items()
    ]
    return [("ATTF", b"".join(pairs))] if pairs else []


def _description(fields, number_controls, number_format):
    tree = "".join(parent + tag for tag, (parent, _, _) in fields.items())
    described = {"0000": f"0000;&   \x1f{tree}", "0001": f"{number_controls};&   Record\x1f\x1f({number_format})"}
    for tag, (_, subfields, formats) in fields.items():
        controls = f"{2 if subfields.startswith('*') else 1}600;&{'-A ' if tag == 'ATTF' else '   '}"
        described[tag] = f"{controls}{tag} field\x1f{subfields}\x1f({formats})"
    return _record([(tag, text.encode()) for tag, text in described.items()], "3LE1 09", " ! ")


def _record(fields, kind=" D     ", characters="   "):
    directory, area = b"", b""
    for tag, content in fields:
        directory += f"{tag}{len(content) + 1:05}{len(area):05}".encode()
        area += content + FIELD_END
    start = 24 + len(directory) + 1
    return f"{start + len(area):05}{kind}{start:05}{characters}5504".encode() + directory + FIELD_END + area
