"""What a cell says of each corridor."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from datetime import date
from pathlib import Path

import numpy as np
import shapely

from ukc.errors import bad_input
from ukc.model.outlines import DANGER, LAND, in_decimetres
from ukc.quantities.positions import Position
from ukc.quantities.spelling import printable
from ukc.surveys.datums import datum_of_code
from ukc.surveys.findings import FileRead, Hazard, Span
from ukc.surveys.plane import Shape, without_seams
from ukc.surveys.request import Stated
from ukc.surveys.s57 import classes as c
from ukc.surveys.s57.exchange_sets import Cell
from ukc.surveys.s57.layers import Feature, Layers
from ukc.surveys.scans import Scan
from ukc.surveys.sketches import Sketch
from ukc.surveys.sources import Source

_AS_AN_ENC_MUST_HAVE = {
    "DUNI": (1, "depths in metres"),
    "HUNI": (1, "heights in metres"),
    "COUN": (1, "positions in degrees"),
    "HDAT": (2, "positions on WGS 84"),
}
_CATZOC_OF_CODE = {1: "A1", 2: "A2", 3: "B", 4: "C", 5: "D"}
_UNASSESSED = "U"
_MOST_NAMED = 3


class Chart(Source):
    is_chart = is_on_chart_datum = True

    def __init__(self, cell: Cell, stated: Stated, scratch: Path) -> None:
        super().__init__(cell.base, stated)
        self._cell, self._layers = cell, Layers(cell, scratch)
        heading = self._layers.heading
        for key, (code, what) in _AS_AN_ENC_MUST_HAVE.items():
            if heading.get(key) != code:
                raise bad_input(f"This cell does not have its {what}, as an ENC must.", "Use the ENC.", cell.base.label)
        self.datum, self.scale = datum_of_code(heading.get("SDAT")), heading.get("CSCL")
        self.settled(unit=1.0, positive="down")
        if not cell.is_catalogued:
            self.notes.append(
                f"No catalogue lists {self.file.name}, so it has no CRC to check, and update {cell.update} may not be "
                "its last."
            )

    def as_read(self, scan: Scan) -> FileRead:
        digest = hashlib.sha256(b"".join(self._cell.contents)).hexdigest()
        return FileRead(self.file.name, digest, True, self._cell.edition, self._cell.update)

    def scan(self, scan: Scan) -> None:
        window = shapely.envelope(shapely.union(scan.near, scan.sketch.area) if scan.sketch else scan.near)

        def read(*kinds: str) -> list[Feature]:
            scan.report(0)
            return self._layers.features(kinds, scan.plane, window)

        if self._layers.lies_outside(scan.plane, window):
            return
        areas, hazards, structures = read(*c.DEPTH_AREAS), read(*c.HAZARDS), read(*c.STRUCTURES)
        sounded = [each for each in areas if "DRVAL1" in each.values]
        soundings = [*_one_by_one(read(*c.SOUNDINGS))]
        known = [each for each in hazards if "VALSOU" in each.values]
        unknown = [each for each in hazards if "VALSOU" not in each.values]
        on_other_datums = [each for each in read(c.SOUNDING_DATUM) if self._has_another_datum(each)]
        on_other_datums += [
            e for e in (*areas, *hazards, *soundings) if "VERDAT" in e.values and self._has_another_datum(e)
        ]

        _find_least(scan, scan.regions_for_dangers, known)
        _find_least(scan, scan.regions, [*soundings, *sounded])
        near = [each.shape for _, found in _touching([scan.near], sounded) for each in found]
        scan.covered += [shapely.intersection(each, scan.near) for each in near if each.area]
        _object(scan, scan.regions_for_dangers, unknown, "a hazard of unknown depth", are_hazards=True)
        _object(scan, scan.regions_for_dangers, structures, "land or a structure", are_hazards=True)
        _object(scan, scan.regions, read(*c.UNSURVEYED), "an unsurveyed area, with no data")
        _object(scan, scan.regions, on_other_datums, "depths on another vertical datum", _datum_in_words)
        _find_quality(scan, read(c.QUALITY))
        self._find_overhead(scan, read(*c.OVERHEAD), read(c.HEIGHT_DATUM))
        if scan.sketch:
            _sketch(scan.sketch, sounded, soundings, known, [*unknown, *on_other_datums], structures)

    def _has_another_datum(self, feature: Feature) -> bool:
        return feature.values.get("VERDAT") != self._layers.heading.get("SDAT")

    def _find_overhead(self, scan: Scan, spans: list[Feature], datum_areas: list[Feature]) -> None:
        for region, found in _touching(scan.regions_for_dangers[: scan.corridors], spans):
            for span in found:
                place, values = _part_in(scan.regions_for_dangers[region], span), span.values
                around = (each.values.get("VERDAT") for each in datum_areas if each.shape.intersects(place))
                level = values.get("VERDAT") or next(around, self._layers.heading.get("VDAT"))
                # Never VERCOP: nobody has promised that the bridge will be open.
                clearance = min((values[key] for key in ("VERCLR", "VERCCL", "VERCSA") if key in values), default=None)
                opens = "VERCCL" in values or "VERCOP" in values
                words = f"{'opening bridge, closed' if opens else c.WORDS[span.kind]} ({span.kind})"
                name, above = printable(values.get("OBJNAM", "")) or None, datum_of_code(level) or "a local datum"
                position = scan.plane.position_of(place)
                scan.overhead[region].append(Span(words, name, clearance, above, position, scan.file))


def _one_by_one(groups: list[Feature]) -> Iterator[Feature]:
    for group in groups:
        depths = shapely.get_coordinates(group.shape, include_z=True)[:, 2].tolist()
        for point, depth in zip(shapely.force_2d(shapely.get_parts(group.shape)), depths, strict=True):
            yield Feature(group.kind, point, group.values | {"VALSOU": depth})


def _depth_of(feature: Feature) -> float:
    return float(feature.values["DRVAL1" if feature.kind in c.DEPTH_AREAS else "VALSOU"])


def _in_words(feature: Feature) -> str:
    name = printable(feature.values.get("OBJNAM", ""))[:120]
    return f"{c.WORDS[feature.kind]}{f' “{name}”' if name else ''} ({feature.kind})"


def _datum_in_words(feature: Feature) -> str:
    return f"{datum_of_code(feature.values.get('VERDAT')) or 'a local datum'} ({feature.kind})"


def _touching(regions: list[Shape], features: list[Feature]) -> Iterator[tuple[int, list[Feature]]]:
    """The number of each region that touches any, with those that it does, in their order."""
    found = defaultdict(list)
    pairs = shapely.STRtree([each.shape for each in features]).query(np.array(regions, object), "intersects")
    for region, index in sorted(pairs.T.tolist()):
        found[region].append(features[index])
    yield from found.items()


def _find_least(scan: Scan, regions: list[Shape], features: list[Feature]) -> None:
    for region, found in _touching(regions, features):
        least = min(found, key=_depth_of)
        if region >= scan.replaced_in(0) and (day := _date_of(least)):  # a dredged area may be newer than its zone
            scan.dates[region].add(day)
        if _depth_of(least) < scan.least_so_far(region):
            scan.found(region, _depth_of(least), _part_in(regions[region], least), _in_words(least))


def _place_in(region: Shape, feature: Feature, scan: Scan) -> Position:
    return scan.plane.position_of(_part_in(region, feature))


def _part_in(region: Shape, feature: Feature) -> Shape:
    part = shapely.intersection(feature.shape, region)
    return feature.shape if part.is_empty else part


def _object(
    scan: Scan,
    regions: list[Shape],
    features: list[Feature],
    what: str,
    words: Callable[[Feature], str] = _in_words,
    *,
    are_hazards: bool = False,
) -> None:
    for region, found in _touching(regions[: scan.corridors], features):
        named = [(each, _place_in(regions[region], each, scan)) for each in found[:_MOST_NAMED]]
        if are_hazards:
            scan.hazards[region] += [Hazard(words(e), at, scan.file, e.kind in c.STRUCTURES) for e, at in named]
        places = [f"{words(each)} at {position.as_on_a_chart}" for each, position in named]
        places += [f"and {len(found) - _MOST_NAMED:,} more"] if found[_MOST_NAMED:] else []
        scan.reasons[region].append(f"On {scan.file}, the corridor touches {what}: {'; '.join(places)}.")


def _find_quality(scan: Scan, zones: list[Feature]) -> None:
    corridors, covered = scan.regions[: scan.corridors], shapely.union_all(scan.covered)
    touched = dict(_touching(scan.regions, zones))
    for region in filter(scan.needs_dates, touched):
        scan.dates[region] |= {day for each in touched[region] if (day := _date_of(each))}
    for region, corridor in enumerate(corridors):
        found = touched.get(region, [])
        scan.catzocs[region] |= {_CATZOC_OF_CODE.get(each.values.get("CATZOC", 0), _UNASSESSED) for each in found}
        unzoned = shapely.intersection(corridor, covered)
        for zone in found:
            unzoned = shapely.difference(unzoned, zone.shape)
        if not without_seams(unzoned).is_empty:
            scan.catzocs[region].add(_UNASSESSED)


def _date_of(zone: Feature) -> str | None:
    """A year or a month alone counts from its first day."""
    for key in ("SUREND", "SURSTA", "SORDAT"):
        if parts := re.fullmatch(r"([0-9]{4})([0-9]{2})?([0-9]{2})?", zone.values.get(key, "").strip()):
            with suppress(ValueError):
                return date(*(int(each or 1) or 1 for each in parts.groups())).isoformat()
    return None


def _sketch(
    sketch: Sketch,
    areas: list[Feature],
    soundings: list[Feature],
    hazards: list[Feature],
    dangers: list[Feature],
    structures: list[Feature],
) -> None:
    for features, layer in (([*areas, *soundings], sketch.bottom), (hazards, sketch.dangers)):
        sketch.draw_shapes([e.shape for e in features], in_decimetres(np.array([*map(_depth_of, features)])), layer)
    values = [DANGER] * len(dangers) + [LAND if each.kind in ("LNDARE", "SLCONS") else DANGER for each in structures]
    sketch.draw_shapes([each.shape for each in (*dangers, *structures)], np.array(values, np.int16), sketch.dangers)
