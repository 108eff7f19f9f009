"""Searches every source along the corridors, the newer ones first."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import shapely

from ukc.errors import InputError, Problem, bad_input
from ukc.model.outlines import UNKNOWN, Outline, replacing
from ukc.quantities.tracks import length_of, part_of
from ukc.surveys.combining import Searched, findings_for, notes_on
from ukc.surveys.datums import why_not_on_the_datum
from ukc.surveys.findings import Findings
from ukc.surveys.gathering import Gathering
from ukc.surveys.outline_files import written_outline
from ukc.surveys.plane import NOWHERE, SEAM_M, Plane, Shape
from ukc.surveys.request import Request
from ukc.surveys.s57.exchange_sets import is_part_of_a_cell
from ukc.surveys.scans import Scan
from ukc.surveys.sketches import Sketch
from ukc.surveys.sources import File, Source

_GREATEST_DOUBT_M = 25.0
_WHAT_IT_STATES = {
    "crs": "its coordinate system is",
    "unit": "its values are in",
    "positive": "it is positive",
}


def survey(request: Request, scratch: Path, report: Callable[[str, float], None]) -> Findings:
    search = _Search(request, report)
    gathering = Gathering(Path(request.folder), scratch, request.stated, search.opening)
    newer, older = gathering.files(request.newer), gathering.files(request.files)
    older = [each for each in older if all(each.path.resolve() != other.path.resolve() for other in newer)]
    search.expect([*newer, *older])
    for source in gathering.sources(newer):
        search.look_in(source, is_newer=True)
    search.let_the_newer_replace()
    for source in gathering.sources(older):
        if newer:  # a date that is given is the newer survey's
            source.stated = replace(source.stated, surveyed=None)
        search.look_in(source, is_newer=False)
    _check_options(search.searched)
    corridors = [
        findings_for(number, area, search.stretches[number], search.searched)
        for number, area in enumerate(search.corridors)
    ]
    return Findings(corridors, [*gathering.notes, *notes_on(search.searched)], search.outline())


class _Search:
    """Its regions are the corridors, the same widened by a source's doubt, their stretches, and what was replaced."""

    def __init__(self, request: Request, report: Callable[[str, float], None]) -> None:
        self._request, self._report = request, report
        self._plane = plane = Plane([position for each in request.corridors for position in each.track])
        self.corridors = [plane.corridor(each.track, each.half_width_m) for each in request.corridors]
        self.stretches: list[range] = []
        """For each corridor, the numbers of the regions that are its stretches."""
        self._stretches: list[Shape] = []
        for each in request.corridors:
            first, step = 2 * len(self.corridors) + len(self._stretches), length_of(each.track) / (each.stretches or 1)
            self.stretches.append(range(first, first + each.stretches))
            tracks = (part_of(each.track, number * step, (number + 1) * step) for number in range(each.stretches))
            self._stretches += [plane.corridor(track, each.half_width_m) for track in tracks]
        self._near = shapely.buffer(shapely.union_all(self.corridors), _GREATEST_DOUBT_M, quad_segs=4)
        self._replaced = self._recharted = NOWHERE
        self._sketches: dict[bool, Sketch] = {}
        self._sketched: list[str] = []
        self._expected = 1
        self.searched: list[Searched] = []

    def expect(self, files: list[File]) -> None:
        self._expected = max(sum(not is_part_of_a_cell(e.path) or e.path.suffix == ".000" for e in files), 1)

    def opening(self, label: str, share: float = 0.0) -> None:
        self._report(label, min((len(self.searched) + share) / self._expected, 1.0))

    def let_the_newer_replace(self) -> None:
        def covered_by(sources: list[Searched]) -> Shape:
            # A little more, so that an old shoal does not stay in the crack between two tiles.
            return shapely.buffer(shapely.union_all([each.covered for each in sources]), SEAM_M, join_style="mitre")

        if fit := [each for each in self.searched if not each.wrong_datum]:
            self._replaced, self._recharted = covered_by(fit), covered_by([each for each in fit if each.is_chart])

    def look_in(self, source: Source, *, is_newer: bool) -> None:
        request, file = self._request, source.file
        source.locate(self._plane)
        if (doubt := source.position_doubt_m) > _GREATEST_DOUBT_M:
            cause = f"Positions on {source.system} can be put on WGS 84 only to about {doubt:g} m."
            raise bad_input(cause, "Have the survey exported on WGS 84.", file.label)
        widened = [
            self._plane.corridor(e.track, e.half_width_m + doubt) if doubt else NOWHERE for e in request.corridors
        ]
        regions = [*self.corridors, *widened, *self._stretches]
        replaced = list(shapely.intersection(self.corridors, self._replaced))
        scan = Scan(
            file.name,
            self._plane,
            len(self.corridors),
            [*_without(regions, self._replaced), *replaced],
            _without(regions, self._recharted),
            self._near,
            request.frame and Sketch(request.frame, self._plane),
            partial(self.opening, file.label),
        )
        source.scan(scan)
        wrong_datum = why_not_on_the_datum(
            file.name,
            source.datum,
            request.stated.datum,
            request.ports_datum,
            is_on_chart_datum=source.is_on_chart_datum,
            is_known=source.is_datum_known,
        )
        if scan.sketch and not wrong_datum:
            self._keep(scan.sketch, file.name, is_newer)
        self.searched.append(Searched.of(source, scan, wrong_datum, is_newer=is_newer))

    def _keep(self, sketch: Sketch, name: str, is_newer: bool) -> None:
        if min(sketch.bottom.min(), sketch.dangers.min()) < UNKNOWN:
            self._sketched.append(name)
            kept = self._sketches.setdefault(is_newer, sketch)
            kept.bottom, kept.dangers = np.minimum(kept.bottom, sketch.bottom), np.minimum(kept.dangers, sketch.dangers)

    def outline(self) -> str | None:
        if not (self._sketches and (frame := self._request.frame)):
            return None
        newer, older = (self._sketches.get(each) or Sketch(frame, self._plane) for each in (True, False))
        depths = np.minimum.reduce([replacing(newer.bottom, older.bottom), newer.dangers, older.dangers])
        return written_outline(Outline(frame, depths, list(dict.fromkeys(self._sketched))))


def _without(regions: list[Shape], replaced: Shape) -> list[Shape]:
    return regions if replaced.is_empty else list(shapely.difference(regions, replaced))


def _check_options(searched: list[Searched]) -> None:
    """An option is for the files that do not say. If there are none, the user is mistaken about one that does."""
    needed = {option for each in searched for option in each.options_needed}
    problems = [
        Problem(
            f"This file says that {_WHAT_IT_STATES[option]} {own}, but something else was given.",
            f"Leave out the option '{option}'. If the file is wrong, have it exported again.",
            each.label,
        )
        for each in searched
        for option, own in each.options_contradicted.items()
        if option not in needed
    ]
    if problems:
        raise InputError(*problems[:3])
