"""Reads a table of measured squat."""

import re
from dataclasses import dataclass
from difflib import get_close_matches
from pathlib import Path

from ukc.analysis.cases import Case, Inputs
from ukc.errors import BadValueError, InputError, Problem, bad_input, quoted
from ukc.quantities.measures import LENGTH, read_measure, with_unit
from ukc.quantities.spelling import plain_key
from ukc.reading.tables import (
    Row,
    check_width,
    find_header,
    is_unit,
    read_rows,
    split_heading,
    with_decimal_points,
)
from ukc.reading.text import MEGABYTE, read_file

LARGEST_MEASUREMENTS = 5 * MEGABYTE
_MOST_PROBLEMS = 20
_SQUATS = ("squat", "max_squat", "bow_squat", "stern_squat")
_UNIT_ENDING = re.compile(r"(.+?)_(m_s|m/s|km_h|kn|kts?|knots|m|cm|mm|ft)")


@dataclass(frozen=True)
class Measurement:
    line: int
    case: Case
    squat: float
    """The greatest that was measured."""


def _column(heading: str, inputs: Inputs) -> tuple[str, str]:
    """Its name and unit, from "Speed (kn)" or "speed_kn"."""
    words, unit = split_heading(heading)
    name = plain_key(words)
    if not unit and name not in inputs.known and (parts := _UNIT_ENDING.fullmatch(name)):
        name, unit = parts[1], parts[2].replace("_", "/")
    try:
        return inputs.name_of(name), unit
    except BadValueError:
        return name, unit


def read_measurements(path: Path, inputs: Inputs, sheet: str | None = None) -> tuple[list[Measurement], list[str]]:
    file, known = str(path), {*inputs.known, *_SQUATS, "canal_width"}
    rows = read_rows(read_file(path, LARGEST_MEASUREMENTS), file, sheet, names_matter=False)
    _, header, rows = find_header(rows, lambda row: sum(_column(c, inputs)[0] in known for c in row.cells) >= 3)
    if header is None:
        fix = "Start with one such as: lpp_m,beam_m,draught_m,block_coefficient,water_depth_m,speed_kn,squat_m"
        raise bad_input("No header was found.", fix, file)
    columns = [_column(heading, inputs) for heading in header.cells]
    names = [name for name, _ in columns]
    for name, heading in zip(names, header.cells, strict=True):
        close = [] if name in known else get_close_matches(name, sorted(known), 1, 0.8)
        matters = is_unit(split_heading(heading)[1]) or re.search("squat|sinkage|channel|canal|width|trench", name)
        if (names.count(name) > 1) if name in known else ((close or matters) and not heading.startswith("#")):
            fix = (f"Did you mean '{close[0]}'? " if close else "") + "To leave it out, start its heading with #."
            raise bad_input(f"The column {quoted(heading)} is not known, or is there twice.", fix, file, header.line)
    found: dict[tuple[str, ...], Measurement] = {}
    problems: list[Problem] = []
    repeats = []
    for row in with_decimal_points(list(rows)):
        try:
            if tuple(row.cells) in found:
                repeats.append(str(row.line))
            elif not row.is_comment:
                found[tuple(row.cells)] = _measurement(row, columns, known, inputs)
        except BadValueError as error:
            problems.append(error.at(file, row.line))
        if len(problems) >= _MOST_PROBLEMS:
            break
    if problems or not found:
        raise InputError(*problems or [Problem("This has no measurements.", "Give one row for each.", file)])
    unused = [
        quoted(heading) for name, heading in zip(names, header.cells, strict=True) if heading and name not in known
    ]
    notes = []
    if unused:
        notes.append(f"These columns are not used: {', '.join(unused)}.")
    if repeats:
        notes.append(f"These lines repeat earlier ones, and count once: {', '.join(repeats[:20])}.")
    return list(found.values()), notes


def _measurement(row: Row, columns: list[tuple[str, str]], known: set[str], inputs: Inputs) -> Measurement:
    check_width(row, len(columns))
    case: Case = {}
    squats = []
    for (name, unit), cell in zip(columns, row.cells, strict=False):
        try:
            if cell and name in _SQUATS:
                squats.append(read_measure(with_unit(cell, unit), LENGTH))
            elif cell and name == "canal_width":
                case = (
                    {"channel": "canal"} | case | {"channel_width": inputs.read("channel_width", with_unit(cell, unit))}
                )
            elif cell and name in known:
                case[name] = inputs.read(name, with_unit(cell, unit))
        except BadValueError as error:
            raise BadValueError(f"Under {name}: {error.cause}", error.fix) from None
    inputs.values(case)
    if not squats:
        raise BadValueError("This row has no measured squat.", f"Give one under {' or '.join(_SQUATS)}.")
    if not 0 <= max(squats) <= case["draught"] / 2:
        cause = f"A squat of {max(squats):g} m is not between 0 and half the draught."
        raise BadValueError(cause, "Give squat as positive downward, and check its unit.")
    return Measurement(row.line, case, max(squats))
