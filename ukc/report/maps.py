"""A route from above. Each kind of line and area has a pattern of its own, so that it reads without colour."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from ukc.model.outlines import LAND, UNKNOWN, Frame, Outline
from ukc.quantities.positions import Position
from ukc.quantities.tracks import Track, length_of, part_of
from ukc.quantities.units import NAUTICAL_MILE
from ukc.report.map_areas import by_nearest_track, rows_through, traced
from ukc.report.svg import GREY, INK, Drawing

Point: TypeAlias = tuple[float, float]
Box: TypeAlias = tuple[float, float, float, float]
_WIDTH, _LINE_OF_THE_KEY = 700, 15
_PAPER, _SHORE, _SHALLOWS, _HATCHING = "#fff", "#c4ae7c", "#e2f0f9", "#3f769d"
_LONGEST_PATHS = {"unknown": 6_000, "dots": 4_000, "shallow": 26_000, "land": 18_000}
_MOST_LABELS, _MOST_MARKS, _MOST_POINTS = 30, 48, 600
_LETTER = 5.7
_SCALES_NM = (0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 20, 50, 100, 200, 500, 1000)
_FILLS = {"unknown": "#f1f1f1", "shallow": _SHALLOWS, "land": _SHORE}
_HATCH_SPACING, _DOT_SPACING = 8, 5


class Pen(NamedTuple):
    meaning: str
    colour: str
    width: float
    dashes: str | None = None


@dataclass(frozen=True)
class MappedLeg:
    track: Track
    label: str
    pen: Pen
    needs_m: float
    """Water near it that is charted as less than this is shown as too shallow."""


class Mark(NamedTuple):
    position: Position
    label: str
    is_overhead: bool = False
    has_a_symbol: bool = True
    """False where nothing is known to lie at that very place."""


class _Map(Drawing):
    def __init__(self, frame: Frame, description: str) -> None:
        self.frame, self.scale = frame, _WIDTH / frame.columns
        self.foot = int(frame.rows * self.scale)
        super().__init__(_WIDTH, self.foot, description)
        self._taken: list[Box] = []
        self._on_the_tracks: list[Point] = []
        self._labels: list[tuple[Box, str, bool]] = []

    def point(self, position: Position) -> Point:
        column, row = self.frame.place_of(position)
        return column * self.scale, row * self.scale

    def areas(self, outline: Outline, legs: Sequence[MappedLeg]) -> list[str]:
        """It gives the kinds that there are."""
        needed = by_nearest_track(self.frame, [each.track for each in legs], [each.needs_m for each in legs])
        depths = outline.depths
        kinds = {"unknown": depths == UNKNOWN, "shallow": depths / 10 < needed - 1e-6, "land": depths == LAND}
        paths = {kind: traced(cells, _LONGEST_PATHS[kind]) for kind, cells in kinds.items()}
        in_cells = {"transform": f"scale({self.scale:.5f})", "stroke_width": "0.4"}
        # All is hatched, and the deep water is then painted over, since a report refers to no pattern or other part.
        self.swatch((0, 0, _WIDTH, self.foot), "shallow")
        deep_water = f"M0 0h{self.frame.columns}v{self.frame.rows}H0z{paths['shallow']}"
        self.add("path", d=deep_water, fill=_PAPER, fill_rule="evenodd", stroke=_HATCHING, **in_cells)
        self.add("path", d=paths["unknown"], fill=_FILLS["unknown"], **in_cells)
        self._dots(rows_through(kinds["unknown"], _DOT_SPACING, _LONGEST_PATHS["dots"]), self.scale)
        self.add("path", d=paths["land"], fill=_SHORE, stroke="#4a4130", **in_cells)
        return [kind for kind, cells in kinds.items() if cells.any()]

    def swatch(self, box: Box, kind: str) -> None:
        left, top, right, foot = map(round, box)
        self.box(left, top, right, foot, _FILLS[kind], GREY)
        if kind == "unknown":
            self._dots(f"M{left + 4} {top + 5}H{right}", 1)
        elif kind == "shallow":
            starts = range(left + _HATCH_SPACING // 2, right + foot - top, _HATCH_SPACING)
            ends = [(min(each, right), max(each - foot + top, left), each + top) for each in starts]
            lines = "".join(f"M{x0} {both - x0}L{x1} {both - x1}" for x0, x1, both in ends)
            self.add("path", d=lines, fill="none", stroke=_HATCHING, stroke_width="0.8")

    def _dots(self, lines: str, scale: float) -> None:
        spaced = f"1 {_DOT_SPACING - 1}"
        self.add("path", d=lines, fill="none", stroke="#777", stroke_dasharray=spaced, transform=f"scale({scale:.5f})")

    def tracks(self, legs: Sequence[MappedLeg]) -> None:
        every = math.ceil(sum(len(each.track) for each in legs) / _MOST_POINTS)
        lines = [[*map(self.point, (*each.track[:-1:every], each.track[-1]))] for each in legs]
        self.add(
            "path", d="".join(map(_path_along, lines)), fill="none", stroke=_PAPER, stroke_width=4, stroke_opacity="0.8"
        )
        for pen in dict.fromkeys(each.pen for each in legs):
            self.stroke("".join(_path_along(e) for e, leg in zip(lines, legs, strict=True) if leg.pen == pen), pen)
        ends = "".join(f"M{x:.0f} {y:.0f}h0" for x, y in dict.fromkeys(e[at] for e in lines for at in (0, -1)))
        for colour, width in ((INK, 6), (_PAPER, 3)):
            self.add("path", d=ends, stroke=colour, stroke_width=width, stroke_linecap="round")
        for (x0, y0), (x1, y1) in (pair for each in lines for pair in pairwise([each[0], *each])):
            steps = int(math.hypot(x1 - x0, y1 - y0) / 6) + 1
            self._on_the_tracks += [(x0 + (x1 - x0) * i / steps, y0 + (y1 - y0) * i / steps) for i in range(steps)]

    def stroke(self, path: str, pen: Pen) -> None:
        self.add("path", d=path, fill="none", stroke=pen.colour, stroke_width=pen.width, stroke_dasharray=pen.dashes)

    def symbol(self, at: Point, *, is_overhead: bool) -> None:
        x, y = at
        if is_overhead:
            arch = [(-7, 5), (-7, -5), (7, -5), (7, 5), (4, 5), (4, 1), (0, -2), (-4, 1), (-4, 5)]
            self.shape([(x + across, y + down) for across, down in arch], INK, _PAPER)
        else:
            self.shape([(x, y - 7), (x + 6.5, y + 4.5), (x - 6.5, y + 4.5)], INK, _PAPER)
        self._taken.append((x - 7, y - 7, x + 7, y + 7))

    def label(self, at: Point, words: str, *, bold: bool = False) -> None:
        """In the nearest free place, with a line to it. If there is none, it is left out."""
        width = (_LETTER + 0.6 * bold) * len(words) + 8
        for x, y in _places_around(at, width):
            box = (x - width / 2, y - 7.5, x + width / 2, y + 7.5)
            if self._is_free(box):
                self.shape(
                    [at, (min(max(at[0], box[0]), box[2]), min(max(at[1], box[1]), box[3]))], stroke=INK, width="0.6"
                )
                self._taken.append(box)
                self._labels.append((box, words, bold))
                return

    def write_labels(self) -> None:
        """Last, so that no line crosses one."""
        for box, words, bold in self._labels:
            self.plate(box)
            self.text((box[0] + box[2]) / 2, box[3] - 4, words, "middle", bold=bold)

    def _is_free(self, box: Box) -> bool:
        left, top, right, foot = box[0] - 3, box[1] - 3, box[2] + 3, box[3] + 3
        if left < 0 or top < 0 or right > _WIDTH or foot > self.foot:
            return False
        if any(left < x1 and x0 < right and top < y1 and y0 < foot for x0, y0, x1, y1 in self._taken):
            return False
        return not any(left < x < right and top < y < foot for x, y in self._on_the_tracks)

    def plate(self, box: Box) -> None:
        self.box(*box, _PAPER, GREY)
        self._taken.append(box)

    def north_and_warning(self) -> None:
        self.plate((6, 6, 28, 44))
        self.shape([(17, 10), (23, 28), (17, 24), (11, 28)], INK)
        self.text(17.0, 40.0, "N", "middle", bold=True)
        self.plate((_WIDTH - 138, 6, _WIDTH - 6, 22))
        self.text(_WIDTH - 72.0, 17.5, "NOT FOR NAVIGATION", "middle", bold=True)

    def scale_bar(self) -> None:
        per_mile = NAUTICAL_MILE / self.frame.cell_m * self.scale
        miles = max((each for each in _SCALES_NM if each * per_mile <= 150), default=_SCALES_NM[0])
        y, end = self.foot - 12.0, 14 + miles * per_mile
        self.plate((6, y - 18, max(end, 70) + 8, y + 6))
        self.shape([(14, y - 4), (14, y), (end, y), (end, y - 4)], stroke=INK, width=1.5)
        self.text(14.0, y - 7, f"{miles:g} NM")

    def key(self, pens: list[Pen], areas: dict[str, str], symbols: dict[bool, str]) -> None:
        x, y = 2.0, self.foot + 13.0

        def room_for(words: str) -> float:
            nonlocal x, y
            if x + 30 + 5.2 * len(words) > _WIDTH:
                x, y = 2.0, y + _LINE_OF_THE_KEY
            self.text(x + 28, y + 3.5, words)
            left, x = x, x + 42 + 5.2 * len(words)
            return left

        for pen in pens:
            left = room_for(pen.meaning)
            self.stroke(_path_along([(left, y), (left + 24, y)]), pen)
        for kind, words in areas.items():
            left = room_for(words)
            self.swatch((left, y - 5, left + 24, y + 5), kind)
        for is_overhead, words in symbols.items():
            left = room_for(words)
            self.symbol((left + 14, y), is_overhead=is_overhead)
        self.height = int(y) + 10


def _path_along(points: Sequence[Point]) -> str:
    return "M" + " ".join(f"{x:.1f} {y:.1f}" for x, y in points)


def _places_around(at: Point, width: float) -> Iterator[Point]:
    for reach, eighth in product((12, 26, 44, 66), (7, 3, 0, 4, 6, 2, 1, 5)):
        across, down = math.cos(eighth * math.pi / 4), math.sin(eighth * math.pi / 4)
        yield at[0] + across * reach + round(across) * width / 2, at[1] + down * reach + round(down) * 7.5


def middle_of(track: Track) -> Position:
    return part_of(track, length_of(track) / 2, length_of(track))[0]


def fitting(outline: Outline | None, legs: Sequence[MappedLeg]) -> Outline | None:
    """None if the route has since been moved off it."""
    return outline if outline and all(outline.frame.holds(e) for leg in legs for e in leg.track) else None


def route_map(
    legs: Sequence[MappedLeg], marks: Sequence[Mark], outline: Outline | None, *, shallow: str, shoal: str
) -> str:
    """`shallow` and `shoal` are what the key says of the hatched water, and of a mark that is not overhead."""
    frame = outline.frame if outline else Frame.around([position for each in legs for position in each.track])
    drawing = _Map(frame, "The route from above. Not for navigation.")
    drawing.box(0, 0, _WIDTH, drawing.foot, _PAPER)
    meanings = {"shallow": shallow, "land": "land", "unknown": "depth not known"}
    areas = {kind: meanings[kind] for kind in reversed(drawing.areas(outline, legs))} if outline else {}
    drawing.tracks(legs)
    drawing.add("rect", width=_WIDTH, height=drawing.foot, fill="none", stroke=GREY)
    drawing.north_and_warning()
    drawing.scale_bar()
    shown = [each for each in marks[:_MOST_MARKS] if frame.holds(each.position)]
    for mark in (each for each in shown if each.has_a_symbol):
        drawing.symbol(drawing.point(mark.position), is_overhead=mark.is_overhead)
    for mark in (each for each in shown if each.label):
        drawing.label(drawing.point(mark.position), mark.label, bold=mark.has_a_symbol and not mark.is_overhead)
    for leg in (each for each in legs[:: math.ceil(len(legs) / _MOST_LABELS)] if each.label):
        drawing.label(drawing.point(middle_of(leg.track)), leg.label)
    drawing.write_labels()
    symbols = {
        each.is_overhead: "bridge or cable" if each.is_overhead else shoal for each in shown if each.has_a_symbol
    }
    drawing.key(list(dict.fromkeys(each.pen for each in legs)), areas, symbols)
    return drawing.svg()
