"""Finds the table in a file: its rows, their headings, and the titles around them."""

import re
from array import array
from collections.abc import Iterator, Sequence
from itertools import chain, islice, repeat, zip_longest

from ukc.errors import BadValueError, InputError, bad_input, quoted
from ukc.quantities.measures import LENGTH, SPEED
from ukc.reading.tables import LONGEST_PREAMBLE, Row, check_width, read_rows, split_heading
from ukc.reading.zipped import is_zip
from ukc.tides.datum_words import datums_in
from ukc.tides.readings import MOST_ROWS, too_many_rows
from ukc.tides.replies import error_reply
from ukc.tides.table.cells import hours_in, is_day_or_month_name, kind_of, turn_of
from ukc.tides.table.dates import date_in_title
from ukc.tides.table.grid import Column, Table, filled_down, text_of
from ukc.tides.table.spaced import is_spaced, spaced_rows
from ukc.tides.unit_words import units_in
from ukc.tides.zone_words import zone_in

_ROWS_TO_JUDGE_BY = 50
_MOST_SHARED = 100_000
_TIME_HEADING = re.compile(r"(?i)date|time|day|hour|year|month|datum|zeit|tijd")
_FORMAT = re.compile(r"(?i)[(\[]?(?:[ymdhsfi]{1,4}\b[-/:. ]*)+[)\]]?|degrees?\w*|[(\[].*[)\]]")
_NAMED_COLUMN = re.compile(r"(?i)[#\s]*(?P<key>series|column) ?(?P<number>[0-9]{1,2})[ :=]+(?P<heading>.+)")


def find_table(content: bytes, text: str, file: str, sheet: str | None) -> Table:
    if not is_zip(content) and is_spaced(text):
        rows = spaced_rows(text, file)
    else:
        rows = read_rows(content, file, sheet, names_matter=False)
    start = list(islice(rows, LONGEST_PREAMBLE + _ROWS_TO_JUDGE_BY))
    readings = [row for row in start if _is_a_reading(row)]
    if not readings and any(map(date_in_title, start)):  # "0310,5.37" is a reading only under a line with its date
        readings = [row for row in start if row.cells[1:] and re.fullmatch("[0-2][0-9][0-5][0-9]", row.cells[0])]
    if not readings:
        if reply := error_reply(text, file):
            raise reply
        fix = "Give a row for each time, such as '2027-01-15 06:30,3.42', under a header."
        raise bad_input("No row with a date, a time and a value was found.", fix, file, start[0].line if start else 1)
    readings = _without_dated_titles(readings)
    first = start.index(readings[0])
    header_rows = _header_rows(start[:first], readings)
    headings = _headings(header_rows)
    titles = [row for row in start[:first] if row not in header_rows]
    several_times = sum(kind_of(cell) == "clock" for row in readings for cell in row.cells) > len(readings)
    width = len(headings) or (max(len(row.cells) for row in readings) if several_times else len(readings[0].cells))
    lines, cells = _body(chain(start[first:], rows), header_rows, width, titles, file)
    headings = headings or _headings_in_titles(titles)
    columns = [Column(index + 1, Row(0, headings).cell(index), each) for index, each in enumerate(cells)]
    return Table(file, header_rows[0].line if header_rows else readings[0].line, lines, columns, titles)


def _is_a_reading(row: Row) -> bool:
    """A time with something else, and not a title that happens to have a date in it."""
    if row.cells[0].startswith("#") or any(cell.endswith(":") for cell in row.cells) or _has_hours_as_headings(row):
        return False
    kinds = [kind_of(cell) for cell in row.cells]
    if "date" in kinds:
        return "number" in kinds or "clock" in kinds or (kinds[0] == "date" and ":" in row.cells[0])
    return ("clock" in kinds and "number" in kinds) or kinds.count("number") >= 3


def _has_hours_as_headings(row: Row) -> bool:
    figures = [split_heading(cell)[0] for cell in row.cells if cell[:1].isdigit()]
    return kind_of(row.cells[0]) in ("words", "empty") and hours_in(figures) is not None


def _starts_with_a_label(row: Row) -> bool:
    return kind_of(row.cells[0]) == "words" and not is_day_or_month_name(row.cells[0])


def _without_dated_titles(readings: list[Row]) -> list[Row]:
    """A title such as "Printed,02/01/2027,10:30" has a label where the rows below it have a figure."""
    start_with_figures = sum(kind_of(row.cells[0]) in ("date", "clock", "number") for row in readings)
    are_labelled = sum(map(_starts_with_a_label, readings))
    if start_with_figures > are_labelled:
        return [row for row in readings if not _starts_with_a_label(row)]
    return readings


def _header_rows(above: list[Row], readings: list[Row]) -> list[Row]:
    """The headings, with any row of groups above them and any row of units below them."""
    above = [row for row in above if re.search(r"\w", text_of(row)) and not date_in_title(row)]
    # A remark, or a line that shows the format, may stand between the headings and the rows.
    last = next((index for index in reversed(range(len(above))) if above[index].cells[1:]), -1)
    if last >= 0 and len(above) - last <= 3 and _is_a_header_or_its_units(above[: last + 1]):
        above = above[: last + 1]
    if not above or len(above[-1].cells) < 2 or re.match(r"[^(\[]*[:=](?![0-9]|mm)", above[-1].cells[0]):
        return []
    if above[1:] and _is_a_row_of_units(above[-1]) and _TIME_HEADING.search(text_of(above[-2])):
        rows = above[-2:] if len(above[-2].cells) >= 2 else above[-1:]
    else:
        rows = above[-1:]
    if len(rows[0].cells) < min(len(row.cells) for row in readings) and not _TIME_HEADING.search(text_of(rows[0])):
        return []
    for groups in reversed(above[: -len(rows)][-2:]):
        repeats = [cell for cell in rows[0].cells if cell and rows[0].cells.count(cell) > 1]
        if not (repeats and sum(map(bool, groups.cells)) >= 2):
            break
        rows = [groups, *rows]
    return rows


def _is_a_header_or_its_units(rows: list[Row]) -> bool:
    return _is_a_header(rows[-1]) or bool(rows[1:] and _is_a_row_of_units(rows[-1]) and _is_a_header(rows[-2]))


def _is_a_row_of_units(row: Row) -> bool:
    def is_a_unit(cell: str) -> bool:
        return bool(_FORMAT.fullmatch(cell) or units_in(cell, LENGTH) or units_in(cell, SPEED) or datums_in(cell))

    cells = [cell for cell in row.cells if cell]
    has_headings = any(re.match(r"(?i)(?:date|time|day|height|level)\b", cell) for cell in cells)
    return not has_headings and any(is_a_unit(cell) or zone_in(cell) or len(cell) <= 3 for cell in cells)


def _headings(rows: list[Row]) -> list[str]:
    """One for each column, such as "High water Height (m)"."""
    has_units = len(rows) > 1 and _is_a_row_of_units(rows[-1])
    *groups, names = [row.cells for row in (rows[:-1] if has_units else rows)] or [[]]
    units = [f"({cell.strip('()[]')})" if cell else "" for cell in rows[-1].cells] if has_units else []
    spread = [filled_down(each + [""] * (len(names) - len(each))) for each in groups]
    headings = [" ".join(filter(None, parts)) for parts in zip_longest(*spread, names, units, fillvalue="")]
    headings = [heading.replace(") (", " ") for heading in headings]
    if headings and _TIME_HEADING.search(headings[0]):  # the header is written as a comment
        headings[0] = headings[0].lstrip("# ")
    return [heading[:200] for heading in headings]


def _headings_in_titles(titles: list[Row]) -> list[str]:
    """From lines such as "#Series2: Predicted tide", which counts from the column after the time."""
    named: dict[int, str] = {}
    for row in list(titles):
        if found := _NAMED_COLUMN.fullmatch(text_of(row)[:200]):
            named[int(found["number"]) + (found["key"].lower() == "series")] = found["heading"]
            titles.remove(row)
    return [named.get(number, "") for number in range(1, max(named, default=0) + 1)]


def _body(
    rows: Iterator[Row], header_rows: list[Row], width: int, titles: list[Row], file: str
) -> tuple[Sequence[int], list[list[str]]]:
    """The line of each row, and the cells of each column. Lines that are not rows go to the titles."""
    lines = array("q")
    columns: list[list[str]] = [[] for _ in range(width)]
    repeated = [_in_lower_case(row) for row in header_rows]
    shared: dict[str, str] = {}  # ten years of rows have few different cells
    for row in rows:
        cells = row.cells
        starts_as_rows_do = cells[0][:1].isdigit() or (cells[0] != "" and cells[0] in shared)
        if not (starts_as_rows_do and len(cells) > 1) and _is_a_title(row):
            if _in_lower_case(row) not in repeated:
                _check_is_no_other_header(row, file)
                titles.append(row)
            continue
        if len(cells) > width:
            _check_has_only_words_beyond(row, width, file)
            columns += [[""] * len(lines) for _ in cells[len(columns) :]]
        if len(lines) == MOST_ROWS:
            raise too_many_rows(file, row.line)
        lines.append(row.line)
        for column, cell in zip(columns, chain(cells, repeat("")), strict=False):
            column.append(shared.setdefault(cell, cell) if len(shared) < _MOST_SHARED else shared.get(cell, cell))
    return lines, columns


def _in_lower_case(row: Row) -> str:
    return " ".join(text_of(row).lower().split())


def _is_a_title(row: Row) -> bool:
    if row.cells[0].startswith("#") or date_in_title(row) or _has_hours_as_headings(row):
        return True
    kinds = [kind_of(cell) for cell in row.cells]
    if "date" in kinds or "clock" in kinds or (kinds[1:] and any(map(turn_of, row.cells)) and not _is_a_header(row)):
        return False
    if kinds[0] == "words":
        return kinds.count("number") < (2 if is_day_or_month_name(row.cells[0]) else 3)
    return "number" not in kinds


def _is_a_header(row: Row) -> bool:
    return any(re.match(r"(?i)(?:date|time)(?![a-z])|datetime", cell) for cell in row.cells)


def _check_is_no_other_header(row: Row, file: str) -> None:
    """The rows below it might have their columns in another order."""
    is_a_header = _has_hours_as_headings(row) or (row.cells[1:] and _is_a_header(row) and ":" not in row.cells[0])
    if is_a_header and not row.cells[0].lower().startswith(("#", "time zone")):
        cause = f"A second table starts here, with the headings {quoted(text_of(row))}."
        raise bad_input(cause, "Keep one table in the file, or give each part the same headings.", file, row.line)


def _check_has_only_words_beyond(row: Row, width: int, file: str) -> None:
    """A remark may stand beside a row. A number there may be the end of one that has a decimal comma."""
    try:
        if any(kind_of(cell) not in ("words", "empty") for cell in row.cells[width:]):
            check_width(row, width)
    except BadValueError as error:
        raise InputError(error.at(file, row.line)) from None
