"""Puts together what the sources say of a corridor. The shallowest counts, and unknown is never deep."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Self

import shapely

from ukc.quantities.vocabulary import CATZOCS
from ukc.surveys.datums import is_same_datum
from ukc.surveys.findings import CorridorFindings, FileRead, LeastDepth
from ukc.surveys.plane import SEAM_M, Shape, without_seams
from ukc.surveys.scans import Scan
from ukc.surveys.sources import Source

_SELDOM_DRIES_M, _HIGHEST_DRYING_M = 4.0, 20.0
_MOST_GAPS_NAMED = 3
_MUCH_LESS_M = 0.5


@dataclass(frozen=True, eq=False)
class Searched:
    """What is kept of a source once it has been searched."""

    label: str
    scan: Scan
    covered: Shape
    as_read: FileRead | None
    """None if it lies away from every corridor."""
    is_chart: bool
    is_newer: bool
    scale: int | None
    datum: str | None
    wrong_datum: str | None
    surveyed: str | None
    notes: list[str]
    options_needed: set[str]
    options_contradicted: dict[str, str]

    @classmethod
    def of(cls, source: Source, scan: Scan, wrong_datum: str | None, *, is_newer: bool) -> Self:
        covered, notes = shapely.union_all(scan.covered), source.notes
        is_of_use = bool(scan.least or scan.reasons or scan.overhead or covered.intersects(scan.near))
        if not is_of_use:
            notes = [f"{scan.file} has nothing along the track.", *([] if source.is_chart else notes)]
        elif source.position_doubt_m:
            doubt = f"{source.position_doubt_m:g} m"
            notes.append(f"{scan.file} is on {source.system}. Its positions may be {doubt} from those on WGS 84.")
        if "positive" in source.options_needed and any(each.depth_m < -_SELDOM_DRIES_M for each in scan.least.values()):
            notes.append(f"In {scan.file}, ground in the corridor dries high. Check which way its values count.")
        if is_of_use and not wrong_datum and source.stated.datum and not (source.datum and source.is_datum_known):
            notes.append(f"{scan.file} is taken to be on the datum {source.stated.datum}, only because that was given.")
        scan.sketch, scan.covered = None, []
        return cls(
            source.file.label,
            scan,
            covered,
            source.as_read(scan) if is_of_use else None,
            source.is_chart,
            is_newer,
            source.scale,
            (source.datum if source.is_datum_known else None) or source.stated.datum or source.datum,
            wrong_datum,
            source.surveyed or (None if source.is_chart else source.stated.surveyed),
            notes,
            source.options_needed,
            source.options_contradicted,
        )

    def has_depths_in(self, corridor: int) -> bool:
        return corridor in self.scan.least or self.covered.intersects(self.scan.regions[corridor])

    def dates_in(self, region: int) -> set[str]:
        return self.scan.dates.get(region) or ({self.surveyed} if self.surveyed else set())

    def is_later_than(self, newer: "Searched", corridor: int) -> bool:
        """Where that replaces this."""
        own, its = self.as_read, newer.as_read
        if own and its and own.is_chart and own.name.upper() == its.name.upper():
            return (own.edition or 0, own.update or 0) > (its.edition or 0, its.update or 0)
        if (region := self.scan.replaced_in(corridor)) not in self.scan.least:
            return False
        own_dates, its_dates = self.dates_in(region), newer.dates_in(corridor)
        return bool(own_dates and its_dates) and max(own_dates) > max(its_dates)


def findings_for(number: int, corridor: Shape, stretches: range, searched: list[Searched]) -> CorridorFindings:
    scan = searched[0].scan
    with_depths = [each for each in searched if each.has_depths_in(number)]
    touched = [
        e
        for e in searched
        if e in with_depths
        or e.scan.reasons.get(number)
        or e.scan.overhead.get(number)
        or e.covered.intersects(corridor)
    ]
    least, widened = _least_in(number, searched), _least_in(scan.corridors + number, searched)
    replaced = _least_in(scan.replaced_in(number), searched)
    reached = (each.scan.within_reach[number] for each in searched if number in each.scan.within_reach)
    near = min(reached, key=lambda each: each.depth_m, default=None)
    gap = without_seams(shapely.difference(corridor, _with_cracks_closed(searched, corridor)))
    reasons = [
        *_about_the_gap(gap, corridor, scan),
        *(reason for each in touched for reason in each.scan.reasons.get(number, ())),
        *_about_datums(with_depths),
        *_about_what_is_newer(number, corridor, searched),
    ]
    if least is None and not reasons:
        reasons.append("No sounding lies inside the corridor, so there is no data for it.")
    if least and least.depth_m < -_HIGHEST_DRYING_M:
        reasons.append(
            f"In {least.file} the ground is {-least.depth_m:.0f} m above the datum. Check which way its values count."
        )
    catzocs = {catzoc for each in with_depths for catzoc in each.scan.catzocs.get(number, ())}
    dates = [each.dates_in(number) for each in with_depths]
    spans = [span for each in touched for span in each.scan.overhead.get(number, ())]
    return CorridorFindings(
        least=least,
        just_outside=widened if widened and least and widened.depth_m < least.depth_m else None,
        within_reach=near if near and least and near.depth_m < least.depth_m - _MUCH_LESS_M else None,
        replaced=replaced if replaced and least and replaced.depth_m < least.depth_m else None,
        reasons=list(dict.fromkeys(reasons)),
        hazards=[hazard for each in touched for hazard in each.scan.hazards.get(number, ())],
        no_data_share=min(round(gap.area / corridor.area, 6), 1.0),
        datum=next((each.datum for each in with_depths if least and each.scan.file == least.file), None),
        catzoc=max(catzocs, key=CATZOCS.index, default=None),
        is_all_zoned=_is_all_zoned(corridor, with_depths),
        surveyed=min(map(min, dates)) if dates and all(dates) else None,
        overhead=sorted(dict.fromkeys(spans), key=lambda each: (each.clearance_m is None, each.clearance_m)),
        sources=list(dict.fromkeys(each.as_read for each in touched if each.as_read)),
        profile=[each.depth_m if each else None for each in (_least_in(region, searched) for region in stretches)],
    )


def _is_all_zoned(corridor: Shape, sources: list[Searched]) -> bool:
    """A survey that only adds to a chart can make the depth less, but never less certain."""
    charts = [each for each in sources if each.is_chart]
    if len(charts) == len(sources):
        return True
    if not charts or any(each.is_newer and not each.is_chart for each in sources):
        return False
    return bool(without_seams(shapely.difference(corridor, _with_cracks_closed(charts, corridor))).is_empty)


def _least_in(region: int, searched: list[Searched]) -> LeastDepth | None:
    found = (each.scan.least[region] for each in searched if region in each.scan.least)
    return min(found, key=lambda each: each.depth_m, default=None)


def _with_cracks_closed(searched: list[Searched], corridor: Shape) -> Shape:
    box = shapely.buffer(shapely.envelope(corridor), 1, join_style="mitre")
    covered = shapely.union_all([shapely.intersection(each.covered, box) for each in searched if each.as_read])
    return shapely.buffer(covered, SEAM_M, join_style="mitre")


def _about_the_gap(gap: Shape, corridor: Shape, scan: Scan) -> Iterator[str]:
    if gap.is_empty:
        return
    parts = sorted(shapely.get_parts(gap), key=lambda each: -each.area)
    places = "; ".join(scan.plane.position_of(each).as_on_a_chart for each in parts[:_MOST_GAPS_NAMED])
    more = f"; and {len(parts) - _MOST_GAPS_NAMED:,} more places" if parts[_MOST_GAPS_NAMED:] else ""
    percent = 100 * gap.area / corridor.area
    share = f"{percent:.1f}%" if percent >= 0.1 else f"{max(gap.area, 1):,.0f} square metres"
    yield f"There is no data for {share} of the corridor, at {places}{more}."


def _about_datums(sources: list[Searched]) -> Iterator[str]:
    if wrong := [each.wrong_datum for each in sources if each.wrong_datum]:
        yield from wrong
        return
    for one, other in combinations(sources, 2):
        first, second = one.datum or "", other.datum or ""
        if not (is_same_datum(first, second) or is_same_datum(second, first)):
            yield f"{one.scan.file} is on the vertical datum {first}, but {other.scan.file} is on {second}."
            return


def _about_what_is_newer(number: int, corridor: Shape, searched: list[Searched]) -> Iterator[str]:
    """What it replaces has no say in the depth, so its date and datum are compared here."""
    for newer in (each for each in searched if each.is_newer and each.has_depths_in(number)):
        for older in (each for each in searched if not each.is_newer and each.covered.intersects(corridor)):
            if older.is_later_than(newer, number):
                yield f"{newer.scan.file} is older than {older.scan.file}, which it was to replace. Check the dates."
            if older.datum and not older.wrong_datum:
                yield from _about_datums([newer, older])


def notes_on(searched: list[Searched]) -> list[str]:
    far = [each for each in searched if each.as_read is None and each.is_chart]
    notes = [note for each in searched if len(far) < 4 or each not in far for note in each.notes]
    if len(far) >= 4:
        notes.append(f"{len(far):,} of the cells have nothing along the track.")
    charts = sorted((each for each in searched if each.scale and each.as_read), key=lambda each: each.scale or 0)
    for fine, coarse in combinations(charts, 2):
        if (
            fine.scale != coarse.scale
            and not fine.is_newer
            and shapely.intersection(fine.covered, coarse.covered).area > 100
        ):
            notes.append(
                f"{coarse.scan.file}, at 1:{coarse.scale:,}, overlaps a chart of larger scale, and the shallower "
                "counts. Leave it out if the others cover the track."
            )
    return list(dict.fromkeys(notes))
