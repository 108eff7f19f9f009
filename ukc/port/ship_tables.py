"""Reads a spreadsheet of ships. Every line and column is used, or is listed as passed over, or is an error."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ukc.errors import BadValueError, InputError, Problem, bad_input, quoted
from ukc.model.fields import read_imo_number, read_text
from ukc.model.ship import Ship
from ukc.port.traffic_columns import is_row_of_units, with_units
from ukc.port.traffic_headings import DRAUGHT_MARKS, DRAUGHTS, Column, read_heading
from ukc.quantities.measures import with_unit
from ukc.reading.tables import Row, check_width, find_header, read_rows, with_decimal_points
from ukc.reading.text import MEGABYTE, check_size

LARGEST_TABLE_OF_SHIPS = 10 * MEGABYTE
MOST_SHIPS = 5000
_KEYS = {"ship", *DRAUGHTS, *Ship.model_fields} - {"inputs", "facts"}
_LENGTHS = {"lpp", "loa", "beam", "air_draught", "gm", "kg", "kb", *DRAUGHTS}
_UNITS_BY_NAME = {"deadweight": "t", "tpc": "t/cm"}
_OTHER_HEADINGS = {
    "vessel_type": "type",
    "imo_no.": "imo",
    "imo_nr": "imo",
    "length_bp": "lpp",
    "moulded_breadth": "beam",
}
_MAY_MATTER = re.compile(
    r"draught|height|length|breadth|beam|width|displ|block|densit|unit|(?:^|_)(?:air|lo?a|lbp|lpp)(?:_|$)"
)
_SPEAKS_OF_FEET = re.compile(r"(?i)\b(?:feet|foot|ft)\b")
_SPEAKS_OF_METRES = re.compile(r"(?i)\bmet(?:re|er)s\b")
_IN_FEET, _IN_METRES = re.compile(r"(?i)f(?:ee|oo)?t|['’′]"), re.compile(r"(?i)m\b|met")
_OTHER_UNIT = {"m": _IN_FEET, "metres": _IN_FEET, "meters": _IN_FEET, "ft": _IN_METRES, "feet": _IN_METRES}
_THOUSANDS = re.compile(r"(?<=[0-9])[,. ](?=[0-9]{3}\b)")
_NOTHING = ("", "-", "–", "n/a", "na", "?")


@dataclass(frozen=True)
class ShipRow:
    line: int
    particulars: dict[str, Any]


@dataclass(frozen=True)
class ShipTable:
    rows: list[ShipRow]
    passed_over: list[str]


def read_ship_table(
    content: bytes, file: str, *, unit: str | None, sheet: str | None, facts: Collection[str] = ()
) -> ShipTable:
    """`unit` is that of lengths that have none. `facts` are what the port's policies ask of a ship."""
    check_size(len(content), LARGEST_TABLE_OF_SHIPS, file)
    titles, header, rest = find_header(read_rows(content, file, sheet), _is_header)
    if header is None:
        fix = "Start it with a row such as: Name, IMO, LPP (m), Beam (m), Cb"
        raise bad_input("This has no row of headings with the ship's name and one of her particulars.", fix, file)
    rows = list(islice(rest, MOST_SHIPS + 100))
    if rows and is_row_of_units(rows[0]):
        header = with_units(header, rows.pop(0))
    notes = [each for each in rows if each.is_comment or _is_a_note(each)]
    ships = with_decimal_points([each for each in rows if not (each.is_comment or _is_a_note(each))])
    if not 0 < len(ships) <= MOST_SHIPS or len(rows) == MOST_SHIPS + 100:
        amount = f"more than the limit of {MOST_SHIPS:,}" if ships else "no"
        raise bad_input(f"This table has {amount} ships.", "Check the file, or split it.", file)
    for line in (*titles, *notes):
        if unit and (_SPEAKS_OF_FEET if unit == "m" else _SPEAKS_OF_METRES).search(line.text):
            cause = f"{quoted(line.text)} speaks of another unit than {unit}."
            raise bad_input(cause, "Check the option 'unit', or put each unit into its heading.", file, line.line)
    try:
        used, unused = _columns(header, ships, facts)
    except BadValueError as error:
        raise InputError(error.at(file, header.line)) from None
    found, problems = [], list[Problem]()
    for row in ships:
        try:
            check_width(row, len(header.cells))
            found.append(ShipRow(row.line, _particulars(row, used, unit)))
        except BadValueError as error:
            if not any((each.cause, each.fix) == (error.cause, error.fix) for each in problems) and len(problems) < 30:
                problems.append(error.at(file, row.line))
    if problems:
        raise InputError(*problems)
    passed_over = [f"Line {each.line}: {quoted(each.text)}" for each in (*titles, *notes)]
    return ShipTable(
        found, [*passed_over, *(f"The column {quoted(each.heading or each.index + 1)}" for each in unused)]
    )


def _key_of(column: Column) -> str:
    return _OTHER_HEADINGS.get(column.key, column.key)


def _is_header(row: Row) -> bool:
    keys = {_key_of(read_heading(0, cell)) for cell in row.cells}
    return "ship" in keys and len(keys & _KEYS) > 1


def _is_a_note(row: Row) -> bool:
    return sum(map(bool, row.cells)) == 1


def _columns(header: Row, ships: list[Row], facts: Collection[str]) -> tuple[dict[str, Column], list[Column]]:
    used, unused = dict[str, Column](), []
    for column in (read_heading(index, cell) for index, cell in enumerate(header.cells)):
        key = _key_of(column)
        if key in used:
            cause = f"The columns {quoted(used[key].heading)} and {quoted(column.heading)} give the same thing."
            raise BadValueError(cause, "Start one's heading with # to leave it out.")
        if len(set(column.units)) > 1 and key in _KEYS:
            raise BadValueError(f"The heading {quoted(column.heading)} has two units.", "Keep one.")
        if key in _KEYS or key in facts:
            used[key] = column
        elif any(row.cell(column.index) for row in ships):
            if _MAY_MATTER.search(key):
                raise BadValueError(
                    f"It is not known what the column {quoted(column.heading)} gives, and it may matter.",
                    "Head it LPP, LOA, Beam, Draught or Air draught, or start its heading with # to leave it out.",
                )
            unused.append(column)
    if "draught" in used and used.keys() & {*DRAUGHT_MARKS}:
        raise BadValueError("This gives both one draught and those at her marks.", "Start one heading with #.")
    return used, unused


def _particulars(row: Row, columns: dict[str, Column], unit: str | None) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, column in columns.items():
        if (cell := " ".join(row.cell(column.index).split())).lower() in _NOTHING:
            continue
        if key == "ship":
            found["name"] = read_text(cell)
            continue
        if key == "imo":
            found["imo"] = read_imo_number(_THOUSANDS.sub("", cell.removesuffix(".0")))
            continue
        its_unit = column.unit or (unit if key in _LENGTHS else _UNITS_BY_NAME.get(key)) or ""
        if key in _LENGTHS and not its_unit and with_unit(cell, "m") != cell:
            raise BadValueError(
                f"The column {quoted(column.heading)} has no unit.",
                f"Head it as in '{column.heading} (m)', or give the option 'unit'.",
            )
        if key in _LENGTHS and (other := _OTHER_UNIT.get(column.unit or "")) and other.search(cell):
            cause = f"{quoted(cell)} is in another unit than its heading {quoted(column.heading)}."
            raise BadValueError(cause, "Check the cell and its format, or take the unit out of the heading.")
        text = with_unit(cell, its_unit)
        if key == "draught":
            found["draught"] = {"forward": text, "aft": text}
        elif key in DRAUGHT_MARKS or key not in _KEYS:
            found.setdefault("draught" if key in DRAUGHT_MARKS else "facts", {})[key] = text
        else:
            found[key] = text
    if "name" not in found:
        raise BadValueError("This row has no ship's name.", "Fill it in, or start the row with # to leave it out.")
    return found
