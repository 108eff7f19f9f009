"""Reads a table of measured squat."""

import hashlib
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from itertools import chain, repeat
from pathlib import Path

import numpy as np

from ukc.analysis.cases import Case, Inputs
from ukc.errors import BadValueError, InputError, Problem, bad_input, quoted
from ukc.model.fields import read_text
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
_TRANSIT = "transit"
_OTHER_NAMES = dict.fromkeys(("transit_id", "transit_no", "transit_number"), _TRANSIT)
_USUAL_COLUMNS = (
    "The usual ones are lpp, beam, draught, block coefficient, water depth, speed (through the water), canal width, "
    "offset, and squat, bow squat or stern squat."
)
_UNIT_ENDING = re.compile(r"(.+?)_(m_s|m/s|km_h|kn|kts?|knots|m|cm|mm|ft)")


@dataclass(frozen=True)
class Measurement:
    line: int
    case: Case
    squat: float
    """The greatest that was measured."""
    transit: str
    """As the file names it; or else her dimensions and draught, which all points of one transit share."""


@dataclass(frozen=True)
class MeasurementFile:
    path: Path
    digest: str
    measurements: list[Measurement]
    names_transits: bool
    notes: list[str]


def in_batches(measurements: Sequence[Measurement]) -> Iterator[tuple[list[int], Case]]:
    """The places of those that give the same inputs in one kind of channel, and those inputs as arrays."""
    alike = defaultdict(list)
    for index, each in enumerate(measurements):
        alike[each.case.get("channel"), frozenset(each.case)].append(index)
    for (channel, names), indices in alike.items():
        yield (
            indices,
            {n: channel if n == "channel" else np.array([measurements[i].case[n] for i in indices]) for n in names},
        )


def _column(heading: str, inputs: Inputs) -> tuple[str, str]:
    """Its name and unit, from "Speed (kn)" or "speed_kn"."""
    words, unit = split_heading(heading)
    name = plain_key(words)
    if not unit and name not in inputs.known and (parts := _UNIT_ENDING.fullmatch(name)):
        name, unit = parts[1], parts[2].replace("_", "/")
    try:
        return inputs.name_of(name), unit
    except BadValueError:
        return _OTHER_NAMES.get(name, name), unit


def _units_in(row: Row) -> list[str]:
    """Empty unless this is a row of units, such as "[m], [-], [kn]"."""
    units = [cell.strip("()[] ") for cell in row.cells]
    return ["" if each == "-" else each for each in units] if all(map(is_unit, filter(None, units))) else []


def _with_units(header: Row, units: list[str], inputs: Inputs, file: str, line: int) -> Row:
    headings = []
    for heading, below in zip(header.cells, chain(units, repeat("")), strict=False):
        own = _column(heading, inputs)[1]
        if below and own not in ("", below):
            cause = f"The heading {quoted(heading)} has another unit than the {quoted(below)} below it."
            raise bad_input(cause, "Give its unit in one place only.", file, line)
        headings.append(f"{heading} ({below})" if below and not own else heading)
    return Row(header.line, headings)


def read_measurements(
    path: Path, inputs: Inputs, sheet: str | None = None, *, by_transit: bool = False
) -> MeasurementFile:
    file, known = str(path), {*inputs.known, *_SQUATS, "canal_width", *([_TRANSIT] if by_transit else [])}
    content = read_file(path, LARGEST_MEASUREMENTS)
    rows = read_rows(content, file, sheet, names_matter=False)
    _, header, rows = find_header(rows, lambda row: sum(_column(c, inputs)[0] in known for c in row.cells) >= 3)
    if header is None:
        fix = "Start with one such as: lpp_m,beam_m,draught_m,block_coefficient,water_depth_m,speed_kn,squat_m"
        raise bad_input("No header was found.", fix, file)
    body = list(rows)
    if body and (units := _units_in(body[0])):
        header = _with_units(header, units, inputs, file, body.pop(0).line)
    columns = [_column(heading, inputs) for heading in header.cells]
    names = [name for name, _ in columns]
    for name, heading in zip(names, header.cells, strict=True):
        close = [] if name in known else get_close_matches(name, sorted(known), 1, 0.8)
        matters = is_unit(split_heading(heading)[1]) or re.search(
            "squat|sinkage|channel|canal|width|trench|offset", name
        )
        if (names.count(name) > 1) if name in known else ((close or matters) and not heading.startswith("#")):
            cause = f"The column {quoted(heading)} is {'there twice' if name in known else 'not known'}."
            fix = "" if name in known else f"Did you mean '{close[0]}'? " if close else f"{_USUAL_COLUMNS} "
            raise bad_input(cause, f"{fix}To leave it out, start its heading with #.", file, header.line)
    found: dict[tuple[str, ...], Measurement] = {}
    problems: list[Problem] = []
    repeats = []
    for row in with_decimal_points(body):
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
    digest = f"sha256:{hashlib.sha256(content).hexdigest()}"
    return MeasurementFile(path, digest, list(found.values()), _TRANSIT in names, notes)


def _measurement(row: Row, columns: list[tuple[str, str]], known: set[str], inputs: Inputs) -> Measurement:
    check_width(row, len(columns))
    case: Case = {}
    squats = []
    transit = ""
    for (name, unit), cell in zip(columns, row.cells, strict=False):
        try:
            if cell and name in _SQUATS:
                squats.append(read_measure(with_unit(cell, unit), LENGTH))
            elif cell and name == _TRANSIT and name in known:
                transit = read_text(cell)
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
    if not transit and _TRANSIT in known and any(name == _TRANSIT for name, _ in columns):
        raise BadValueError("This row does not say which transit it is from.", "Fill in 'transit' on every row.")
    hull = f"{case['lpp']:g} by {case['beam']:g} m, at {case['draught']:g} m"
    return Measurement(row.line, case, max(squats), transit or hull)
