"""Learns from the top of a file of soundings how its lines are laid out."""

import re
from dataclasses import dataclass, field
from itertools import pairwise

from ukc.errors import bad_input, quoted
from ukc.surveys.statements import Statements, unit_named

NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?|[+-]?nan", re.I)
COMMENT = ("#", "//", "%", "!")
_ROLES = {
    "x": re.compile(r"x|e|east|eastings?"),
    "y": re.compile(r"y|n|north|northings?"),
    "longitude": re.compile(r"lon|long|lng|longitude"),
    "latitude": re.compile(r"lat|latitude"),
    "z": re.compile(r"z|d|depths?|soundings?|elev|elevations?|heights?|levels?"),
}
_PLANS = (("longitude", "latitude"), ("x", "y"))
_SAYS_NOTHING_MORE = re.compile(
    r"coord(?:inate)?|deg|degrees?|dd|decimal|wgs|(?:wgs)?(?:19)?84|in|utm|value|point|footprint|corrected|reduced"
)
_OF_ANOTHER_THING = re.compile(
    r"unc\w*|err\w*|std\w*|dev\w*|acc\w*|tvu|thu|tpu|sigma|raw|tide|draft|draught|antenna|gps|gnss|heave"
)
_MAY_BE_A_DEPTH = re.compile(rf"{_ROLES['z'].pattern}|shoal\w*|shallow\w*|least|min|minimum|corrected|reduced")
_STATED_IN_A_COLUMN = {
    "unit": re.compile(r"(?:(?:depth|z|vertical) )?units?"),
    "datum": re.compile(r"(?:vertical )?datum"),
}
_HEAD_THEM = "Put a line of headings above them, such as: Easting, Northing, Depth."


@dataclass
class Layout:
    first_line: int
    """The number of the first line of soundings."""
    separator: str | None
    """None for spaces and tabs."""
    has_decimal_commas: bool
    width: int
    said: Statements
    columns: tuple[int, int, int] = (0, 1, 2)
    """Of east, north and depth."""
    has_headings: bool = False
    is_in_degrees: bool = False
    stating: dict[int, str] = field(default_factory=dict)
    """The columns that give each line's unit or datum."""
    passed_over: list[str] = field(default_factory=list)
    remarks: int = 0
    """How many have been met among the soundings."""


def unquoted(text: str) -> str:
    """Words in quotes stay one value, whatever is between them."""
    if '"' not in text:
        return text
    return re.sub(
        r'"([^"\n]*)"', lambda e: re.sub(r"[,;]", " ", e[1]) if re.search("[A-Za-z]{2}", e[1]) else e[1], text
    ).replace('"', "")


def cells_of(line: str, separator: str | None) -> list[str]:
    cells = [each.strip() for each in unquoted(line).split(separator)]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _separator_of(line: str) -> tuple[bool, str | None]:
    """Whether it is a line of soundings, and if so what parts its values."""
    for separator in (";", "\t", None, ","):
        cells = cells_of(line, separator)
        figures = [each for each in cells if NUMBER.fullmatch(each) and not each.endswith(",")]
        if len(figures) >= 3 and 2 * len(figures) >= len(cells) and not line.lstrip().startswith(COMMENT):
            has_spaces_in_a_cell = len(line.split()) != len(cells)
            return True, None if separator == "\t" and not has_spaces_in_a_cell else separator
    return False, None


def layout_of(lines: list[str], file: str, *, prefers_a_grid: bool) -> Layout:
    """`lines` are the file's first. `prefers_a_grid` is for a file that has its positions in degrees too."""
    filled = [(number, _separator_of(line)[0]) for number, line in enumerate(lines) if line.strip()]
    # A title may have three numbers too, but then no sounding follows it.
    first = next((one[0] for one, other in pairwise([*filled, (0, True)]) if one[1] and other[1]), None)
    if first is None:
        cause = "This is not a chart or a survey that ukc reads. No line near its top has a position and a depth."
        fix = (
            "ukc reads S-57 cells, S-102, BAG, GeoTIFF, and text with x, y and z on each line. Those must be plain "
            "numbers, with no letters and nothing between the thousands."
        )
        raise bad_input(cause, fix, file)
    if re.search(r'"-?[0-9]{1,3}(?:,[0-9]{3})+\.[0-9]*"', lines[first]):
        raise bad_input("These numbers have commas between the thousands.", "Export it without them.", file, first + 1)
    separator = _separator_of(lines[first])[1]
    figures = [cell for line in lines[first:] for cell in cells_of(line, separator) if NUMBER.fullmatch(cell)]
    has_commas = any("," in each for each in figures)
    if has_commas and any("." in each for each in figures):
        fix = "Export it with decimal points, and with nothing between the thousands."
        raise bad_input("These numbers have both points and commas, so they are ambiguous.", fix, file, first + 1)
    layout = Layout(first + 1, separator, has_commas, len(cells_of(lines[first], separator)), Statements(file))
    above = [(number, line.strip()) for number, line in enumerate(lines[:first], 1) if line.strip(' \t,;"\n')]
    plans = _PLANS[::-1] if prefers_a_grid else _PLANS
    heading = next((each for each in reversed(above) if _take_headings(layout, each[1], plans, each[0])), None)
    if heading is None and layout.width != 3:
        cause = f"These lines have {layout.width} values, and no headings say which are the position and the depth."
        raise bad_input(cause, _HEAD_THEM, file, first + 1)
    for number, line in (each for each in above if each != heading):
        _take_title(layout, line, file, number)
    take_what_it_states(layout, cells_of(lines[first], separator), first + 1)
    return layout


def take_what_it_states(layout: Layout, cells: list[str], line: int) -> None:
    for column, what in layout.stating.items():
        text = "".join(cells[column : column + 1])
        if what == "unit" and text and not unit_named(text):
            raise bad_input(f"{quoted(text)} is not a unit of depth.", "Correct it.", layout.said.file, line)
        layout.said.take(what, [unit_named(text) if what == "unit" else text], line)


def _words(heading: str) -> list[str]:
    return re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold())


def _role_of(heading: str) -> str | None:
    words = [each for each in _words(heading) if not _SAYS_NOTHING_MORE.fullmatch(each)]
    if not words or any(map(_OF_ANOTHER_THING.fullmatch, words)):
        return None
    return next((role for role, pattern in _ROLES.items() if pattern.fullmatch(words[0])), None)


def _take_headings(layout: Layout, line: str, plans: tuple[tuple[str, str], ...], number: int) -> bool:
    file, bare = layout.said.file, re.sub(r"\s+(?=[(\[])", "", line.lstrip("#/%! "))
    ways = (cells_of(bare, each) for each in (layout.separator, "\t", ",", ";", None))
    headings = next((each for each in ways if sum(map(bool, map(_role_of, each))) >= 2), [])
    roles = [_role_of(each) for each in headings]
    plan = next((each for each in plans if set(each) <= set(roles)), None)
    if plan is None:
        return False
    if len(headings) != layout.width and line.startswith(COMMENT) and layout.width == 3 and len(headings) > 3:
        return False  # a sentence that only speaks of them
    if (
        len(headings) < layout.width
        or (len(headings) > layout.width and (layout.separator is None or headings == bare.split()))
        or any(roles.count(each) != 1 for each in (*plan, "z"))
    ):
        cause = (
            f"The headings {quoted(line)} do not name one position and one depth among the {layout.width} values below."
        )
        raise bad_input(cause, f"Keep one column of depths. {_HEAD_THEM}", file, number)
    layout.columns = (roles.index(plan[0]), roles.index(plan[1]), roles.index("z"))
    layout.width, layout.has_headings = len(headings), True
    layout.is_in_degrees = plan[0] == "longitude"
    for column in layout.columns[:2] if layout.is_in_degrees else ():
        unknown = [each for each in _words(headings[column])[1:] if not _SAYS_NOTHING_MORE.fullmatch(each)]
        if unknown not in ([], ["n"], ["e"]):
            cause = f"The heading {quoted(headings[column])} says {quoted(unknown[0])}, which ukc cannot allow for."
            fix = "Give signed decimal degrees under Latitude and Longitude, and their system with the option 'crs'."
            raise bad_input(cause, fix, file, number)
    layout.said.read_heading(headings[layout.columns[2]], number)
    _account_for_other_columns(layout, headings, number)
    return True


def _account_for_other_columns(layout: Layout, headings: list[str], number: int) -> None:
    unused = []
    for column, heading in (each for each in enumerate(headings) if each[0] not in layout.columns):
        words = _words(heading)
        if what := next((what for what, name in _STATED_IN_A_COLUMN.items() if name.fullmatch(" ".join(words))), None):
            layout.stating[column] = what
        elif any(map(_MAY_BE_A_DEPTH.fullmatch, words)) and not any(map(_OF_ANOTHER_THING.fullmatch, words)):
            cause = f"Either {quoted(headings[layout.columns[2]])} or {quoted(heading)} may be the depth."
            fix = "Keep only the column that has the least depth below chart datum, and head it Depth."
            raise bad_input(cause, fix, layout.said.file, number)
        else:
            unused.append(quoted(heading))
    layout.passed_over += [f"the columns {', '.join(unused)}"] if unused else []


def _is_a_sounding_of(layout: Layout, line: str) -> bool:
    cells = cells_of(line, layout.separator)
    return all(column < len(cells) and NUMBER.fullmatch(cells[column]) for column in layout.columns)


def _take_title(layout: Layout, line: str, file: str, number: int) -> None:
    if re.match(r"(?i)ncols\b", line):
        raise bad_input("This is an ASCII grid, which ukc does not read.", "Export it as a GeoTIFF.", file, number)
    words = [word for cell in re.split(r"[\s,;]+", line) if (word := cell.strip('"'))]
    if (len(words) >= 2 and all(map(NUMBER.fullmatch, words[:2]))) or _is_a_sounding_of(layout, line):
        raise bad_input(f"{quoted(line)} is not a whole sounding.", "Correct or remove this line.", file, number)
    named = [each for each in map(_role_of, words) if each in ("latitude", "longitude")]
    if not layout.has_headings and named[:2] == ["latitude", "longitude"]:
        raise bad_input("This speaks of the latitude first, but no headings say so.", _HEAD_THEM, file, number)
    cells = cells_of(line.lstrip("#/%! "), layout.separator)
    unit = unit_named(cells[layout.columns[2]]) if layout.columns[2] < len(cells) <= layout.width else None
    if unit and all(
        unit_named(cells[column]) or "deg" in cells[column] for column in layout.columns if column < len(cells)
    ):
        layout.said.take("unit", [unit], number)
    elif not layout.said.read_title(line, number):
        layout.passed_over.append(f"line {number}, {quoted(line)}")
