"""A sheet with a row for each waypoint, from an ECDIS or a spreadsheet."""

import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from itertools import islice, pairwise, zip_longest

from ukc.errors import BadValueError, InputError, bad_input, quoted
from ukc.model.fields import printable
from ukc.port.route_import.datums import check_datum, check_no_other_datum_is_named
from ukc.port.route_import.headings import LIMITS, is_header, is_row_of_units, read_headings, with_unit_below
from ukc.port.route_import.waypoints import (
    FASTEST_KN,
    WIDEST_LIMIT_NM,
    WIDEST_TURN_NM,
    FoundRoute,
    Reading,
    Waypoint,
    check_waypoint_count,
    is_great_circle,
)
from ukc.quantities.coordinates import LATITUDE, LONGITUDE, Axis, has_hemisphere, read_coordinate
from ukc.quantities.measures import LENGTH, SPEED, Dimension, read_measure, with_unit
from ukc.quantities.units import NAUTICAL_MILE
from ukc.reading.tables import Row, check_width, find_header, with_decimal_points

MOST_ROWS = 5000
_KNOT = NAUTICAL_MILE / 3600
_BLANK = re.compile(r"\*+|[-–]+|n/a", re.I)
_REMARK = re.compile(r"(?:totals?|notes?|remarks?|source|printed|exported|generated|page|end of|datum)\b", re.I)
_JRC_ROUTE_NAME = re.compile(r"//(.{0,200}?)[, ]*<(?!<)[A-Za-z ]+>(?!>)")
_LABELLED_ROUTE_NAME = re.compile(r"[/# ]*route(?: name)? ?[:=,][, ]*(.+)", re.I)
_SPEAKS_OF_MINUTES = re.compile(r"\bdeg\w*\W+(?:and |decimal )*min|\bd{2,3}\W?mm\b(?!\Wyy)|\b(?:dms|ddm)\b", re.I)
_UNIT_OF_RADII = re.compile(
    r"(?i)\bradi(?:i|us)\b\D{0,20}?\b(cables|nm|nautical miles|met(?:re|er)s|m|km|feet|yards)\b"
)
_SPEAKS_OF_OTHER_ANGLES = re.compile(r"\b(?:radians|grads|gons)\b", re.I)


def routes_in_sheet(rows: Iterator[Row], file: str) -> list[FoundRoute]:
    """Empty if no row heads a latitude and a longitude."""
    titles, header, rest = find_header(rows, lambda row: is_header(row.cells))
    if header is None:
        return []
    body = list(islice(rest, MOST_ROWS + 1))
    if len(body) > MOST_ROWS:
        cause = f"This sheet has more than the limit of {MOST_ROWS:,} rows."
        raise bad_input(cause, "Export only the part that lies in the port.", file, body[-1].line)
    sheet = _Sheet(titles, header, body, file)
    return [FoundRoute(name, partial(sheet.read, own_rows)) for name, own_rows in sheet.rows_by_route().items()]


class _Sheet:
    def __init__(self, titles: list[Row], header: Row, body: list[Row], file: str) -> None:
        self._file, self._header_line = file, header.line
        self._unread_limits: list[str] = []
        headings = header.cells
        if body and is_row_of_units(body[0].cells):
            pairs = zip_longest(headings, body.pop(0).cells, fillvalue="")
            headings = [with_unit_below(heading, unit) for heading, unit in pairs]
        check_no_other_datum_is_named(", ".join(headings), file, header.line)
        with self._errors_at(header.line):
            self._columns = read_headings(headings)
        self._remarks = titles + [row for row in body if self._is_remark(row)]
        self._rows = with_decimal_points([row for row in body if not self._is_remark(row)])
        self._speaks_of_minutes = any(_SPEAKS_OF_MINUTES.search(row.text) for row in self._remarks)

    def rows_by_route(self) -> dict[str, list[Row]]:
        routes: dict[str, list[Row]] = defaultdict(list)
        name = self._name_in_titles()
        for row in self._rows:
            name = self._cell(row, "route") or name  # it is often written only on a route's first row
            routes[name].append(row)
        return routes or {name: []}

    def read(self, rows: list[Row]) -> Reading:
        check_waypoint_count(len(rows), self._file, self._header_line)
        passed_over = [*map(self._account_for_remark, self._remarks), *self._account_for_columns(rows)]
        waypoints = [*map(self._waypoint, rows, self._rows_of_legs(rows))]
        self._check_no_part_is_missing(rows)
        self._check_hemispheres(rows)
        self._check_order(rows)
        return Reading(waypoints, [*passed_over, *self._unread_limits])

    @contextmanager
    def _errors_at(self, line: int, field: str | None = None) -> Iterator[None]:
        try:
            yield
        except BadValueError as error:
            raise InputError(error.at(self._file, line, field)) from None

    def _cell(self, row: Row, role: str) -> str:
        cell = row.cell(self._columns.roles.get(role))
        return "" if _BLANK.fullmatch(cell) else cell

    def _is_remark(self, row: Row) -> bool:
        if row.cells[0].startswith("//") or row.cells[0].casefold().rstrip(":") in ("total", "totals", "sum"):
            return True
        if all(re.search("[0-9]", self._coordinate_text(row, axis)) for axis in (LATITUDE, LONGITUDE)):
            return False
        return row.is_comment or bool(_REMARK.match(row.text))

    def _name_in_titles(self) -> str:
        for row in self._remarks:
            if found := _JRC_ROUTE_NAME.match(row.text) or _LABELLED_ROUTE_NAME.match(row.text):
                return found[1].strip()
        return ""

    def _account_for_remark(self, row: Row) -> str:
        text = row.text
        check_datum(text, self._file, row.line)
        if unit := _SPEAKS_OF_OTHER_ANGLES.search(text):
            cause = f"This says {quoted(unit[0])}, but ukc reads positions only in degrees."
            raise bad_input(cause, "Give them in degrees, and correct this line.", self._file, row.line)
        named = _UNIT_OF_RADII.search(text)
        if named and LENGTH.factor_of(self._columns.units.get("radius", named[1])) != LENGTH.factor_of(named[1]):
            cause = f"This says {quoted(text)}, but the radii are headed {self._columns.units['radius']}."
            raise bad_input(cause, "Correct the one that is wrong.", self._file, row.line)
        return f"Line {row.line} is not a waypoint: '{printable(text[:1000])}'."

    def _account_for_columns(self, rows: list[Row]) -> Iterator[str]:
        for column in self._columns.unused:
            heading, filled = self._columns.headings[column], [row for row in rows if row.cell(column)]
            if not filled and " " in heading:  # a remark beside the headings, such as "Datum: Potsdam"
                check_datum(heading, self._file, self._header_line)
            for row in filled:
                check_no_other_datum_is_named(row.cell(column), self._file, row.line)
                if re.search(r"(?i)datum|crs|epsg", heading) and not _BLANK.fullmatch(row.cell(column)):
                    check_datum(f"{heading}: {row.cell(column)}", self._file, row.line)
            if heading:
                yield f"The column {quoted(heading)} was not used."
            elif filled:
                yield f"Column {column + 1}, which has no heading, was not used."

    def _rows_of_legs(self, rows: list[Row]) -> list[Row]:
        """For each waypoint, the row that describes the leg leading to it. The row left blank shows which that is."""
        first, last = (self._cell(row, "sailing") or self._cell(row, "top speed") for row in (rows[0], rows[-1]))
        if not (first or last):
            first, last = ("".join(self._cell(row, each) for each in LIMITS) for row in (rows[0], rows[-1]))
        return [rows[-1], *rows[:-1]] if first and not last else rows

    def _waypoint(self, row: Row, leg_row: Row) -> Waypoint:
        with self._errors_at(row.line):
            check_width(row, self._columns.width)
            self._check_decimal_commas(row)
        with self._errors_at(leg_row.line, "sailing"):
            by_great_circle = is_great_circle(self._cell(leg_row, "sailing"))
        top_speed = self._measure(leg_row, "top speed", SPEED, FASTEST_KN * _KNOT)
        label = self._cell(row, "label") or self._cell(row, "number")
        return Waypoint(
            name=self._cell(row, "name") or (f"WP {label}" if label.isdigit() else label),
            position=(self._coordinate(row, LATITUDE), self._coordinate(row, LONGITUDE)),
            line=row.line,
            turn_radius_m=self._measure(row, "radius", LENGTH, WIDEST_TURN_NM * NAUTICAL_MILE),
            by_great_circle=by_great_circle,
            top_speed_kn=round(top_speed / _KNOT, 2) if top_speed else None,
            cross_track_limit_m=self._cross_track_limit(leg_row),
        )

    def _cross_track_limit(self, row: Row) -> float | None:
        try:
            return (
                max(self._measure(row, each, LENGTH, WIDEST_LIMIT_NM * NAUTICAL_MILE) or 0 for each in LIMITS) or None
            )
        except InputError as error:  # the leg then has no half-width, and a survey asks for one
            self._unread_limits.append(f"The limits on line {row.line} were not used. {error.problems[0].cause}")
            return None

    def _coordinate_text(self, row: Row, axis: Axis) -> str:
        return " ".join(map(row.cell, self._columns.coordinates[axis].in_order)).strip()

    def _coordinate(self, row: Row, axis: Axis) -> float:
        columns = self._columns.coordinates[axis]
        with self._errors_at(row.line, axis.name):
            if not (text := self._coordinate_text(row, axis)):
                raise BadValueError(
                    f"This row has no {axis.name}.", "Give it, or start the row with // if it is a note."
                )
            in_minutes = columns.in_minutes or self._speaks_of_minutes
            if "degrees" not in columns.parts:
                raise BadValueError("No column gives its degrees.", f"Head that column '{axis.name}'.")
            return read_coordinate(text, axis, hemisphere=columns.hemisphere, in_minutes=in_minutes)

    def _measure(self, row: Row, role: str, dimension: Dimension, greatest: float) -> float | None:
        if not (cell := self._cell(row, role)):
            return None
        unit = self._columns.units.get(role, "")
        with self._errors_at(row.line, role):
            if not unit and cell[-1].isdigit():
                raise BadValueError(f"{quoted(cell)} has no unit.", "Put it in the heading, as in 'Turn radius (NM)'.")
            if not 0 <= (value := read_measure(written := with_unit(cell, unit), dimension)) <= greatest * 1.000001:
                raise BadValueError(f"{quoted(written)} cannot be a ship's {role}.", "Check it, and its column's unit.")
        return value or None

    def _check_decimal_commas(self, row: Row) -> None:
        """In a file separated by commas, 50,1,-5,2 would spill into the next columns and pass for 50 N 1 E."""
        position = self._columns.of_position
        cells = ",".join(row.cells[min(position) :][:4])
        if len(position) == 2 and re.fullmatch(r"-?[0-9]+,[0-9]+,-?[0-9]+,[0-9]+", cells):
            fix = "Write each latitude and longitude with a decimal point."
            raise BadValueError(f"{quoted(cells)} is ambiguous: it may be one position with decimal commas.", fix)

    def _check_no_part_is_missing(self, rows: list[Row]) -> None:
        """Without its degrees, 50,06.0,N would pass for 6 N."""
        for column in self._columns.of_position:
            empty = [row for row in rows if not row.cell(column)]
            if 0 < len(empty) < len(rows):
                cause = f"Part of this position is missing: column {column + 1} is empty."
                raise bad_input(cause, "Fill it in, as in the other rows.", self._file, empty[0].line)

    def _check_hemispheres(self, rows: list[Row]) -> None:
        """A figure with no sign is north or east, unless the sheet gives hemispheres elsewhere."""
        for axis, columns in self._columns.coordinates.items():
            bare = [row for row in rows if not has_hemisphere(self._coordinate_text(row, axis))]
            unsigned = [row for row in bare if self._coordinate_text(row, axis)[0].isdigit()]
            has_column_of_letters = any(
                all(row.cell(column).upper() in axis.hemispheres for row in rows) for column in self._columns.unused
            )
            if unsigned and not columns.hemisphere and (len(bare) < len(rows) or has_column_of_letters):
                letters = "/".join(axis.hemispheres)
                cause = f"This {axis.name} is ambiguous: it has no hemisphere, but the sheet gives them elsewhere."
                fix = f"Write the letter beside each {axis.name}, or in a column headed {letters}."
                raise bad_input(cause, fix, self._file, unsigned[0].line)

    def _check_order(self, rows: list[Row]) -> None:
        """Numbers that go back show a sheet that was sorted, or a second route below the first."""
        numbered = [(row, int(cell)) for row in rows if re.fullmatch("[0-9]{1,9}", cell := self._cell(row, "number"))]
        for (_, earlier), (row, later) in pairwise(numbered):
            if later < earlier:
                fix = "Number the rows in the order that she sails them, with one route to a sheet."
                raise bad_input(f"Waypoint {later} comes after waypoint {earlier}.", fix, self._file, row.line)
