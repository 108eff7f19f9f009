"""Learns from the top of a file of soundings how its lines are laid out."""

import re
from dataclasses import dataclass, field

from ukc.errors import bad_input, quoted
from ukc.quantities.measures import LENGTH
from ukc.tides.datum_words import datums_in

NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?|[+-]?nan", re.I)
COMMENT = ("#", "//", "%", "!")
_ROLES = {
    "x": re.compile(r"x|e|east|eastings?"),
    "y": re.compile(r"y|n|north|northings?"),
    "longitude": re.compile(r"lon|long|lng|longitude"),
    "latitude": re.compile(r"lat|latitude"),
    "z": re.compile(r"z|depths?|soundings?|elev|elevations?|heights?|levels?"),
}
_SAYS_NOTHING_MORE = re.compile(r"coord(?:inate)?|deg|degrees?|dd|decimal|wgs|(?:wgs)?(?:19)?84|in|utm|value")
_OF_ANOTHER_THING = re.compile(r"unc\w*|err\w*|std\w*|dev\w*|acc\w*|tvu|thu|raw|tide|draft|draught")
_UNIT = re.compile(r"m|met(?:re|er)s?|cm|dm|ft|feet|foot|fathoms?")
_UNIT_IN_A_TITLE = re.compile(
    r"(?i)\b(?:depths?|soundings?|elevations?|vertical units?|z units?)\b[ :=(]*"
    rf"(?:are |is )?(?:in )?(?:us survey )?({_UNIT.pattern})\b"
)
_DIRECTION_IN_A_TITLE = re.compile(r"(?i)\bpositive[ :=-]+(up|down)")
_HEAD_THEM = "Put a line of headings above them, such as: Easting, Northing, Depth."


@dataclass
class Layout:
    first_line: int
    """The number of the first line of soundings."""
    separator: str | None
    """None for spaces and tabs."""
    has_decimal_commas: bool
    width: int
    columns: tuple[int, int, int] = (0, 1, 2)
    """Of east, north and depth."""
    is_in_degrees: bool = False
    unit: float | None = None
    positive: str | None = None
    datum: str | None = None
    passed_over: list[str] = field(default_factory=list)
    remarks: int = 0
    """How many have been met among the soundings."""


def cells_of(line: str, separator: str | None) -> list[str]:
    cells = [each.strip() for each in line.replace('"', "").split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _separator_of(line: str) -> tuple[bool, str | None]:
    """Whether it is a line of soundings, and if so what parts its values."""
    for separator in (";", "\t", None, ","):
        cells = cells_of(line, separator)
        figures = [each for each in cells if NUMBER.fullmatch(each) and not each.endswith(",")]
        if len(figures) >= 3 and 2 * len(figures) >= len(cells) and not line.lstrip().startswith(COMMENT):
            return True, separator if separator != "\t" or (
                " " in line.strip() and len(line.split()) != len(cells)
            ) else None
    return False, None


def layout_of(lines: list[str], file: str) -> Layout:
    """`lines` are the file's first."""
    first = next((number for number, line in enumerate(lines) if _separator_of(line)[0]), None)
    if first is None:
        cause = "This is not a chart or a survey that ukc reads. No line near its top has a position and a depth."
        raise bad_input(
            cause, "ukc reads S-57 cells, S-102, BAG, GeoTIFF, and text with x, y and z on each line.", file
        )
    separator = _separator_of(lines[first])[1]
    figures = [cell for line in lines[first:] for cell in cells_of(line, separator) if NUMBER.fullmatch(cell)]
    has_commas = any("," in each for each in figures)
    if has_commas and any("." in each for each in figures):
        fix = "Export it with decimal points, and with nothing between the thousands."
        raise bad_input("These numbers have both points and commas, so they are ambiguous.", fix, file, first + 1)
    layout = Layout(first + 1, separator, has_commas, len(cells_of(lines[first], separator)))
    above = [(number, line.strip()) for number, line in enumerate(lines[:first], 1) if line.strip(' \t,;"\n')]
    heading = next((each for each in reversed(above) if _take_headings(layout, each[1], file, each[0])), None)
    if heading is None and layout.width != 3:
        cause = f"These lines have {layout.width} values, and no headings say which are the position and the depth."
        raise bad_input(cause, _HEAD_THEM, file, first + 1)
    for number, line in (each for each in above if each != heading):
        _take_title(layout, line, file, number)
    return layout


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def _role_of(heading: str) -> str | None:
    words = [each for each in _words(heading) if not _SAYS_NOTHING_MORE.fullmatch(each)]
    if not words or any(map(_OF_ANOTHER_THING.fullmatch, words)):
        return None
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(words[0])), None)


def _take_headings(layout: Layout, line: str, file: str, number: int) -> bool:
    bare = re.sub(r"\s+(?=[(\[])", "", line.lstrip("#/%! "))
    ways = (cells_of(bare, each) for each in (layout.separator, "\t", ",", ";", None))
    headings = next((each for each in ways if sum(map(bool, map(_role_of, each))) >= 2), [])
    roles = [_role_of(each) for each in headings]
    plan = next((each for each in (("longitude", "latitude"), ("x", "y")) if set(each) <= set(roles)), None)
    if plan is None:
        return False
    if len(headings) != layout.width and line.startswith(COMMENT) and layout.width == 3 and len(headings) > 3:
        return False  # a sentence that only speaks of them
    if (
        len(headings) < layout.width
        or (layout.separator is None and len(headings) > layout.width)
        or any(roles.count(each) != 1 for each in (*plan, "z"))
    ):
        cause = (
            f"The headings {quoted(line)} do not name one position and one depth among the {layout.width} values below."
        )
        raise bad_input(cause, f"Keep one column of depths. {_HEAD_THEM}", file, number)
    layout.columns = (roles.index(plan[0]), roles.index(plan[1]), roles.index("z"))
    layout.width = len(headings)
    layout.is_in_degrees = plan[0] == "longitude"
    for column in layout.columns[:2] if layout.is_in_degrees else ():
        unknown = [each for each in _words(headings[column])[1:] if not _SAYS_NOTHING_MORE.fullmatch(each)]
        if unknown not in ([], ["n"], ["e"]):
            cause = f"The heading {quoted(headings[column])} says {quoted(unknown[0])}, which ukc cannot allow for."
            fix = "Give signed decimal degrees under Latitude and Longitude, and their system with the option 'crs'."
            raise bad_input(cause, fix, file, number)
    depth = headings[layout.columns[2]]
    units = [each for each in _words(depth)[1:] if _UNIT.fullmatch(each)]
    _take(layout, "unit", [LENGTH.factor_of(each) for each in units], file, number)
    _take(layout, "datum", datums_in(depth, is_about_heights=True), file, number)
    if unused := [quoted(each) for column, each in enumerate(headings) if column not in layout.columns]:
        layout.passed_over.append(f"the columns {', '.join(unused)}")
    return True


def _take_title(layout: Layout, line: str, file: str, number: int) -> None:
    if re.match(r"(?i)ncols\b", line):
        raise bad_input("This is an ASCII grid, which ukc does not read.", "Export it as a GeoTIFF.", file, number)
    words = [word for cell in re.split(r"[\s,;]+", line) if (word := cell.strip('"'))]
    if len(words) >= 2 and all(map(NUMBER.fullmatch, words[:2])):
        raise bad_input(f"{quoted(line)} is not a whole sounding.", "Correct or remove this line.", file, number)
    if (
        {"latitude", "longitude"} <= set(map(_role_of, words))
        and not layout.is_in_degrees
        and layout.columns == (0, 1, 2)
    ):
        roles = [*map(_role_of, words)]
        if roles.index("latitude") < roles.index("longitude"):
            raise bad_input("This speaks of the latitude first, but no headings say so.", _HEAD_THEM, file, number)
    _take(layout, "unit", [LENGTH.factor_of(each) for each in _UNIT_IN_A_TITLE.findall(line)], file, number)
    _take(layout, "positive", [each.lower() for each in _DIRECTION_IN_A_TITLE.findall(line)], file, number)
    _take(layout, "datum", datums_in(line), file, number)
    layout.passed_over.append(f"line {number}, {quoted(line)}")


def _take(layout: Layout, what: str, found: list[str] | list[float], file: str, number: int) -> None:
    for each in found:
        if getattr(layout, what) not in (None, each):
            cause = (
                f"The top of this file is ambiguous: it gives more than one {what.replace('positive', 'direction')}."
            )
            raise bad_input(cause, "Remove the words that are not about its depths.", file, number)
        setattr(layout, what, each)
