"""Accounts for every column of a table of traffic: it is read, or passed over, or an error."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from difflib import get_close_matches

from ukc.errors import BadValueError, InputError, Problem, quoted
from ukc.port.questions import BUILT_IN, Question
from ukc.port.traffic_directions import is_a_movement, spelt_out
from ukc.port.traffic_headings import DATE_PATTERN, DRAUGHTS, EITHER, KEYS, Column, read_heading
from ukc.reading.tables import Row, is_unit
from ukc.tides.zone_words import zone_in, zones_named_in

TO_LEAVE_OUT = "To leave it out, start its heading with #."
_NOT_ASKED = [each.quantity.name for each in BUILT_IN]
"""Where no policy reads one of these, it can change nothing."""
_YES_OR_NO = re.compile(r"\??_y(?:es)?/no?$")
HALF_OF_DAY = re.compile(r"(?i)[ap]\.? ?m\.?")
_OF_THE_SUMS = re.compile(
    r"(?:^|[_/])(?:aft|forward|a?mid(?:ships?)?|sag|hog|heel|trim|density|salinity|fw|fwa|dwa|tide|air|stw|sog|current"
    r"|e\.?t\.?[ad]|at[ad]|offset|dst|delay|deepest|feet|ft|inch(?:es)?|ins)(?:[_/]|$)|^(?:in|cm)$"
)
_ANOTHER_TIME = re.compile(r"arriv|depart|sail|revis|amend|new|actual|resched|delay|pob|pilot|board|start|off_port")
_MOVEMENT = re.compile(r"move(?:ment)?(?:_type)?|type_of_move(?:ment)?|dir|bound|in_?/?_?out|i/o|a/d|job(?:_type)?")
_ZONE_HEADING = re.compile(r"timezone|tz|time_?basis|(?:utc|gmt|local|lt)_?/_?(?:utc|gmt|local|lt)")
_UNIT_HEADING = re.compile(r"(draught_)?(?:units?|uom)")
_OF_A_DRAUGHT = re.compile(r"(?i)m|ft|feet|met(?:re|er)s|dm|cm")
_LIGHTER_WATER = re.compile(r"(?i)fresh(?: ?water)?|fw|brackish(?: water)?|dock water")
_HAS_A_CLOCK = re.compile(r"[0-9]:[0-9]{2}|(?:^| )[0-2][0-9][0-5][0-9]$")
_IS_A_FIGURE = re.compile(r"[0-9][.,:'][0-9]|^[0-9]+ ?(?:m|ft)$")


@dataclass
class Columns:
    width: int
    values: dict[str, Column] = field(default_factory=dict)
    times: dict[tuple[str, str], Column] = field(default_factory=dict)
    directions: list[Column] = field(default_factory=list)
    halves_of_day: list[Column] = field(default_factory=list)
    zones: list[Column] = field(default_factory=list)
    draught_units: list[Column] = field(default_factory=list)
    passed_over: list[Column] = field(default_factory=list)
    answers: dict[Question, Column] = field(default_factory=dict)
    """To what the port's policies ask."""


def is_header(row: Row) -> bool:
    known = {each.key for index, cell in enumerate(row.cells) if (each := read_heading(index, cell)).is_known}
    return len(known) >= 3


def is_subheading(row: Row) -> bool:
    """Such as "Fwd" and "Aft" under one merged "Draught"."""
    return not row.cell(0) and all(read_heading(0, cell).is_known for cell in row.cells if cell)


def is_row_of_units(row: Row) -> bool:
    cells = [cell.strip("()[] ") for cell in row.cells if cell]
    says_something = any(cell.strip("-") and not is_a_movement(cell) for cell in cells)  # "in" is a unit too
    return (
        says_something
        and len(row.cells) > 1
        and all(is_unit(cell) or _is_a_zone(cell) or _is_a_pattern(cell) for cell in cells)
    )


def with_units(header: Row, units: Row) -> Row:
    """The header, with what stands under each heading put in brackets after it."""
    width = range(max(len(header.cells), len(units.cells)))
    pairs = ((header.cell(index), units.cell(index).strip("()[] ")) for index in width)
    return Row(header.line, [f"{heading} ({unit})" if unit.strip("-") else heading for heading, unit in pairs])


def _is_a_zone(cell: str) -> bool:
    return " " not in re.sub(r"(?i) time$| ?([+-]) ?", "", cell) and bool(zone_in(cell))


def _is_a_pattern(cell: str) -> bool:
    return not re.sub(r"(?i)hh:?mm(?::ss)?|\s", "", DATE_PATTERN.sub("", cell))


def read_columns(header: Row, rows: Sequence[Row], file: str, questions: Sequence[Question]) -> Columns:
    """The rows are needed too, since a heading such as "Zone", or none at all, does not say what is under it."""
    columns, problems = Columns(len(header.cells)), []
    before = Column(-1, "", "")
    for index, heading in enumerate(header.cells):
        column = read_heading(index, heading)
        cells = [*dict.fromkeys(filter(None, (row.cell(index) for row in rows)))]
        try:
            if not _is_an_answer(column, questions, columns):
                _place(column, cells, before, columns)
        except BadValueError as error:
            problems.append(error.at(file, header.line, heading or f"column {index + 1}"))
        before = column
    needed = {"route": "route" in columns.values, "direction": columns.directions, "departure": columns.times}
    for name in () if problems else (name for name, found in needed.items() if not found):
        fix = "Add it, or the columns ETA and ETD." if name == "departure" else "Add it."
        problems.append(Problem(f"There is no column '{name}'.", fix, file, header.line))
    if problems:
        raise InputError(*problems)
    return columns


def _is_an_answer(column: Column, questions: Sequence[Question], columns: Columns) -> bool:
    """Notes it if so. A ship's file may hold another answer, so a misspelt heading is an error."""
    asked = {key: each for each in questions for key in (read_heading(0, each.label).key, each.quantity.name)}
    if column.is_known or column.key == "#":
        return False
    if question := asked.get(_YES_OR_NO.sub("", column.key)):
        if columns.answers.setdefault(question, column) is not column:
            raise BadValueError(f"Two columns give the {question.quantity.label}.", "Keep one.")
        return True
    if close := [*get_close_matches(column.key, asked, 1, 0.8), *(e for e in asked if f"_{e}_" in f"_{column.key}_")]:
        meant = asked[close[0]].quantity.label
        raise BadValueError("This column is not known.", f"Did you mean '{meant}'? {TO_LEAVE_OUT}")
    return False


def _place(column: Column, cells: Sequence[str], before: Column, columns: Columns) -> None:
    if column.key == "#" or column.key in _NOT_ASKED:
        columns.passed_over.append(column)
    elif _gives_the_direction(column, cells):
        columns.directions.append(column)
    elif _gives_the_zone(column, cells, before):
        columns.zones.append(column)
    elif column.times:
        if (other := columns.times.setdefault(column.times, column)) is not column:
            raise BadValueError(f"This and {quoted(other.heading)} give the same time.", "Keep one.")
    elif column.is_known:
        if columns.values.setdefault(column.key, column) is not column:
            raise BadValueError(f"Two columns give the {column.key}.", "Keep one.")
    elif any(HALF_OF_DAY.fullmatch(cell) for cell in cells) and (
        before.times or all(map(HALF_OF_DAY.fullmatch, cells))
    ):
        columns.halves_of_day.append(column)
    elif _gives_the_draughts_unit(column, cells, before):
        columns.draught_units.append(column)
    elif column.heading or cells:
        _check_harmless(column, cells, before)
        columns.passed_over.append(column)


def _gives_the_direction(column: Column, cells: Sequence[str]) -> bool:
    may_give_it = _MOVEMENT.fullmatch(column.key) or (column.times and column.times[0] == EITHER)
    return column.key == "direction" or bool(
        may_give_it and any(is_a_movement(spelt_out(cell, column.heading)) for cell in cells)
    )


def _gives_the_zone(column: Column, cells: Sequence[str], before: Column) -> bool:
    if _ZONE_HEADING.fullmatch(column.key):
        return True
    zones = [] if column.is_known else [cell for cell in cells if _is_a_zone(cell)]
    # Elsewhere, LT may be a flag and WEST a berth.
    is_likely = before.times or column.key == "zone"
    return bool(zones) and len(zones) == len(cells) and bool(is_likely or any(map(zones_named_in, zones)))


def _gives_the_draughts_unit(column: Column, cells: Sequence[str], before: Column) -> bool:
    named = _UNIT_HEADING.fullmatch(column.key)
    has_units = any(map(_OF_A_DRAUGHT.fullmatch, cells))
    return bool(named and named[1]) or (before.key in DRAUGHTS and has_units)


def _check_harmless(column: Column, cells: Sequence[str], before: Column) -> None:
    """A draught, a time or a speed under another heading must not be passed over."""
    stems = [each for each in ("draught", "speed", "surge", "wave_height", "swell", "wind") if each in column.key]
    likely = sorted({*KEYS, "departure", "date"} - ({"air_draught"} if "ir" not in column.key else set()))
    if close := [*get_close_matches(column.key, likely, 1, 0.8), *stems]:
        raise BadValueError("This column is not known.", f"Did you mean '{close[0]}'? {TO_LEAVE_OUT}")
    states_a_zone = _is_a_zone(column.heading) or (
        re.search("times|zone", column.key) and zones_named_in(column.heading)
    )
    if column.units or _OF_THE_SUMS.search(column.key) or states_a_zone:
        raise BadValueError("This column is not known.", TO_LEAVE_OUT)
    if cell := next((each for each in cells if _may_matter(each, column, before)), None):
        raise BadValueError(
            f"This column is not known, and its {quoted(cell)} could change a time or a draught.",
            f"Put that in the column that it belongs to. {TO_LEAVE_OUT}",
        )


def _may_matter(cell: str, column: Column, before: Column) -> bool:
    if not column.heading:  # the second half of a merged heading, perhaps
        follows_a_figure = before.times or before.key in DRAUGHTS
        if _IS_A_FIGURE.search(cell) or (follows_a_figure and re.search("[0-9]", cell)):
            return True
    return bool(
        _LIGHTER_WATER.fullmatch(cell)
        or (_is_a_zone(cell) and (before.times or column.key == "zone"))
        or (_UNIT_HEADING.fullmatch(column.key) and is_unit(cell))
        or cell.lower() in ("ft", "feet")
        or (_ANOTHER_TIME.search(column.key) and _HAS_A_CLOCK.search(cell))
    )
