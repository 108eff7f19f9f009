"""Reads a table of many transits for one port. A bad row is set aside, and does not stop the others."""

import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, tzinfo
from difflib import get_close_matches
from itertools import islice
from pathlib import Path
from typing import Any

from ukc.errors import BadValueError, InputError, InputWarning, Problem, bad_input, quoted
from ukc.model.leg import Weather
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.plugins.catalogue import Catalogue
from ukc.port.ports import Port
from ukc.port.transits import read_transit
from ukc.quantities.spelling import plain_key
from ukc.quantities.times import AmbiguousDateError, DateOrder, in_zone, read_clock
from ukc.reading.tables import (
    Row,
    check_width,
    find_header,
    from_excel_serial,
    is_unit,
    joined_time,
    read_rows,
    settle_date_order,
    split_heading,
    with_decimal_points,
    with_unit,
)
from ukc.reading.text import MEGABYTE, read_file
from ukc.reading.yaml_files import ParsedFile
from ukc.tides.settling import settle_zone, zone_in

TABLE_SUFFIXES = (".csv", ".tsv", ".txt", ".xlsx")
LARGEST_TRAFFIC = 10 * MEGABYTE
MOST_TRANSITS = 5000
_PARTICULARS = Ship.model_fields.keys() - {"name", "draught", "inputs"}
_PASSAGE = ("route", "direction", "speed", "surge")
_COLUMNS = {*_PARTICULARS, *_PASSAGE, *Weather.model_fields, "ship", "draught", "forward", "aft", "departure", "date"}
_OTHER_HEADINGS = {
    **dict.fromkeys(("name", "ship_name", "vessel_name"), "ship"),
    **dict.fromkeys(("draught_forward", "forward_draught"), "forward"),
    **dict.fromkeys(("draught_aft", "aft_draught"), "aft"),
    **dict.fromkeys(("time", "departs", "departure_time", "date_time", "etd"), "departure"),
    "departure_date": "date",
    "ship_type": "type",
    "imo_no": "imo",
    "wind": "wind_speed",
    "waves": "wave_height",
    "swell": "swell_height",
}
_OF_THE_SUMS = re.compile(r"(?:^|_)(?:aft|forward|heel|trim|density|tide|air|stw|sog|current)(?:_|$)")
_LEG_SPEED = re.compile(r"(?i)speed(?: on |: ?)(.+)")


@dataclass(frozen=True)
class TrafficRow:
    line: int
    ship: str
    transit: Transit | None
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class _Column:
    index: int
    unit: str


def _key(heading: str) -> str:
    words, bracketed = split_heading(heading)
    if bracketed and not is_unit(bracketed) and not zone_in(heading):  # as in "Draught (fwd)"
        words = f"{words} {bracketed}"
    if leg := _LEG_SPEED.fullmatch(words):
        return f"speed on {leg[1]}"
    key = plain_key(words.rstrip(".:"))
    return _OTHER_HEADINGS.get(key, key)


def _columns(header: Row, file: str) -> dict[str, _Column]:
    columns: dict[str, _Column] = {}
    problems, unused = [], []
    for index, heading in enumerate(header.cells):
        key = _key(heading)
        if key in columns:
            problems.append(Problem(f"Two columns give the {key}.", "Keep one.", file, header.line, heading))
        elif key in _COLUMNS or key.startswith("speed on "):
            columns[key] = _Column(index, split_heading(heading)[1])
        elif heading.startswith("#"):
            continue
        elif (close := _resembling(key)) or is_unit(split_heading(heading)[1]) or _OF_THE_SUMS.search(key):
            fix = "To leave it out, start its heading with #."
            if close:
                fix = f"Did you mean '{close}'? {fix}"
            problems.append(Problem("This column is not known.", fix, file, header.line, heading))
        elif heading:
            unused.append(quoted(heading))
    for key in ("route", "direction", "departure"):
        if key not in columns and not problems and not (key == "departure" and "date" in columns):
            problems.append(Problem(f"There is no column '{key}'.", "Add it.", file, header.line))
    if problems:
        raise InputError(*problems)
    if unused:
        warnings.warn(f"{file}: these columns are not used: {', '.join(unused)}.", InputWarning, stacklevel=2)
    return columns


def _resembling(key: str) -> str | None:
    """A draught or a speed under another heading must not be passed over for the ship file's or the port's."""
    stems = [each for each in ("draught", "speed", "surge", "wave_height", "swell", "wind") if each in key]
    return next(iter([*get_close_matches(key, sorted(_COLUMNS), 1, 0.8), *stems]), None)


def read_traffic(
    path: Path,
    port: Port,
    catalogue: Catalogue,
    timezone: str | None = None,
    dates: DateOrder | None = None,
    sheet: str | None = None,
) -> Iterator[TrafficRow]:
    file = str(path)
    every_row = read_rows(read_file(path, LARGEST_TRAFFIC), file, sheet)
    _, header, rest = find_header(every_row, lambda row: len(_COLUMNS.intersection(map(_key, row.cells))) >= 3)
    if header is None:
        raise bad_input("No header was found.", "Start with one such as: ship,draught,route,direction,departure", file)
    columns = _columns(header, file)
    rows = [row for row in islice(rest, MOST_TRANSITS + 1) if not row.is_comment]
    if not 0 < len(rows) <= MOST_TRANSITS:
        cause = f"This has {'more than the limit of ' + format(MOST_TRANSITS, ',') if rows else 'no'} transits."
        raise bad_input(cause, "Give one row for each transit, or split the file.", file, header.line)
    rows = with_decimal_points(rows)
    timed = [columns[key] for key in ("departure", "date") if key in columns]
    try:
        stated = next(filter(None, (zone_in(header.cells[each.index]) for each in timed)), None)
        zones = settle_zone(stated, timezone or (port.form.timezone if stated == "local" else None))
        order = settle_date_order((row.cell(timed[-1].index) for row in rows), dates)
    except BadValueError as error:
        raise InputError(error.at(file, header.line)) from None
    reader = _RowReader(file, header, columns, port, catalogue, zones, order)
    return map(reader.read, rows)


@dataclass(frozen=True)
class _RowReader:
    file: str
    header: Row
    columns: dict[str, _Column]
    port: Port
    catalogue: Catalogue
    zones: tuple[tzinfo | None, tzinfo | None]
    order: DateOrder | None

    def read(self, row: Row) -> TrafficRow:
        cells = {key: row.cell(column.index) for key, column in self.columns.items() if row.cell(column.index)}
        name = cells.get("ship") or cells.get("imo", "")
        try:
            check_width(row, len(self.header.cells))
            transit, *_ = read_transit(ParsedFile(self.file, self._form(cells)), None, self.catalogue, self.port)
        except BadValueError as error:
            return TrafficRow(row.line, name, None, (error.at(self.file, row.line),))
        except InputError as error:
            placed = (replace(each, line=row.line) if each.file == self.file else each for each in error.problems)
            return TrafficRow(row.line, name, None, tuple(placed))
        return TrafficRow(row.line, transit.ship.name, transit)

    def _form(self, cells: dict[str, str]) -> dict[str, Any]:
        given = {key: with_unit(text, self.columns[key].unit) for key, text in cells.items()}
        given |= {key: cells[key] for key in ("ship", "imo", "route", "block_coefficient") if key in cells}
        ship: dict[str, Any] = {key: given[key] for key in _PARTICULARS & given.keys()}
        ends = {end: given[end] for end in ("forward", "aft") if end in given}
        if ("draught" in given) == bool(ends):
            cause = "This row gives the draught in two ways." if ends else "This row has no draught."
            raise BadValueError(cause, "Give either 'draught', or 'draught forward' and 'draught aft'.")
        ship["draught"] = ends or given["draught"]
        ship["name" if "lpp" in ship else "known"] = given.get("ship") or given.get("imo")
        return {key: given[key] for key in _PASSAGE if key in given} | {
            "ship": ship,
            "departure": self._departure(cells),
            "weather": {key: given[key] for key in Weather.model_fields if key in given},
            "speeds": {key[9:]: text for key, text in given.items() if key.startswith("speed on ")},
        }

    def _departure(self, cells: dict[str, str]) -> datetime:
        parts = [cells[key] for key in ("date", "departure") if key in cells]
        # A spreadsheet stores a date with no time as its midnight.
        if len(parts) < len(self.columns.keys() & {"date", "departure"}) or re.fullmatch(
            r"\d{5}|\S+ 00:00:00", parts[-1]
        ):
            raise BadValueError(
                "The date or the time of departure is missing.", "Give both. For midnight, write 24:00."
            )
        try:
            moment = read_clock(joined_time(*parts) if parts[1:] else from_excel_serial("".join(parts)), self.order)
        except AmbiguousDateError as error:
            raise BadValueError(error.cause, "Settle it with the option 'dates': day-first or month-first.") from None
        if moment.tzinfo is None and self.zones[0] is None:
            fix = (
                "Head the column 'departure (local)' for the port's time or 'departure (UTC)', "
                "or give the option 'timezone'."
            )
            raise BadValueError(f"{quoted(' '.join(parts))} has no time zone.", fix)
        readings = [moment] if moment.tzinfo else [in_zone(moment, zone) for zone in self.zones if zone]
        if readings[0] != readings[-1]:
            raise BadValueError(
                "The header's time zone and the one given disagree.", "Leave out the option 'timezone'."
            )
        return readings[0]
