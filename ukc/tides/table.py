"""Finds the times and the values in a plain table: CSV, TSV or xlsx."""

import re
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass
from itertools import chain, islice
from typing import Literal

from ukc.errors import BadValueError, InputError, bad_input, quoted, suggest
from ukc.plugins.tide_reader import TideRow, TideTable
from ukc.quantities.measures import SPEED, Dimension
from ukc.reading.tables import (
    LONGEST_PREAMBLE,
    Row,
    check_width,
    from_excel_serial,
    joined_time,
    read_rows,
    split_heading,
)
from ukc.tides.options import SeriesOptions
from ukc.tides.settling import datum_in, zone_in
from ukc.tides.titles import STATEMENT, Stated, unit_in, with_titles

_DATE = re.compile(
    r"(?i)(?:[a-z]{3,9}\.?,? )?(?:[0-9]{1,4}[-/. ] ?[0-9]{1,2}[-/. ] ?[0-9]{1,4}|[0-9]{8}"
    r"|[0-9]{1,2}(?:st|nd|rd|th|\.)?[- ]?[a-z]{3,9}[.,]?[- ]?[0-9]{2,4}"
    r"|[a-z]{3,9}\.? [0-9]{1,2}(?:st|nd|rd|th)?,? [0-9]{4})"
    r"(?P<clock>[ T,].*[0-9].*)?"
)
_CLOCK = re.compile(r"(?i)[0-9]{1,2}[:h][0-9]{2}.*|[0-9]{4}")
_NUMBER = re.compile(r"[-+−–]? ?[0-9.,]*[0-9].{0,12}")
_TURNS: dict[str, Literal["high", "low"]] = {
    **dict.fromkeys(("h", "hh", "hw", "high", "high water", "high tide", "highwater"), "high"),
    **dict.fromkeys(("l", "ll", "lw", "low", "low water", "low tide", "lowwater"), "low"),
}
_FLOOD = re.compile(r"(?i)(?:max\w*\.? )?flood(?:ing)?|f")
_EBB = re.compile(r"(?i)(?:max\w*\.? )?ebb(?:ing)?|e")
_SLACK = re.compile(r"(?i)slack(?: water)?|s")
_VALUE_WORDS = re.compile(r"(?i)pred|height|level|tide|current|rate|speed|velocity|value|met(?:re|er)s|feet|knots")
BY_FLOOD_AND_EBB = "Flood is taken as inbound, and ebb as outbound."


@dataclass(frozen=True)
class _Layout:
    date: int
    clock: int | None
    value: int
    turn: int | None
    stream: int | None
    width: int


def _date_column(row: Row) -> int | None:
    return next((i for i, cell in enumerate(row.cells) if _DATE.fullmatch(from_excel_serial(cell[:80]))), None)


def _is_data(row: Row) -> bool:
    """A date and a time with something else, and not a title that happens to have a date in it."""
    date = _date_column(row)
    if date is None or row.cells[0].startswith("#") or any(cell.endswith(":") for cell in row.cells):
        return False
    others = row.cells[:date] + row.cells[date + 1 :]
    return any(_NUMBER.fullmatch(cell) for cell in others) or (date == 0 and ":" in row.cells[0])


def read_table(content: bytes, file: str, options: SeriesOptions, dimension: Dimension) -> TideTable:
    rows = read_rows(content, file, options.sheet, names_matter=False)
    start = list(islice(rows, LONGEST_PREAMBLE + 50))
    first = next((index for index, row in enumerate(start) if _is_data(row)), None)
    if first is None:
        fix = "Give a row for each time, such as '2027-01-15 06:30,3.42', under a header."
        raise bad_input("No row with a date, a time and a value was found.", fix, file, start[0].line if start else 1)
    sample = [row for row in start[first:] if _is_data(row)]
    above = [row for row in start[:first] if any(re.search(r"\w", cell) for cell in row.cells)]
    header, units = _header(above, sample)
    headings = [f"{header.cell(i)} {units.cell(i) and f'({units.cell(i)})'}".strip() for i in range(len(header.cells))]
    try:
        layout = _layout(headings, sample, options, dimension)
    except BadValueError as error:
        raise InputError(error.at(file, header.line or sample[0].line)) from None

    def heading(column: int | None) -> str:
        return Row(0, headings).cell(column)

    value, zone = heading(layout.value), zone_in(heading(layout.clock)) or zone_in(heading(layout.date))
    titles = [row for row in above if row.line < header.line or not header.line]
    stated = with_titles(Stated(unit_in(value, dimension), zone, datum_in(value)), titles, options, dimension, file)
    notes = [f"The column {quoted(heading(layout.value))} is used."] if layout.width > 2 and headings else []
    if layout.stream is not None:
        notes.append(BY_FLOOD_AND_EBB)
    return TideTable(
        rows=_rows(chain(start[first:], rows), header, layout, file, notes),
        **asdict(stated),
        notes=notes,
    )


def _header(above: list[Row], sample: list[Row]) -> tuple[Row, Row]:
    """The row of headings and any row of units below it; empty rows where the table has none."""
    none = Row(0, [])
    width = min(len(row.cells) for row in sample)
    wide = [row for row in above[-2:] if len(row.cells) >= max(width, 2) or (row is above[-1] and len(row.cells) > 1)]
    if (
        not wide
        or wide[-1] is not above[-1]
        or (STATEMENT.fullmatch(" ".join(wide[-1].cells)) and ":" in wide[-1].cells[0])
    ):
        return none, none
    if len(wide) == 2 and re.search("(?i)date|time", " ".join(wide[0].cells)) and len(wide[1].cells[-1]) <= 3:
        return wide[0], Row(wide[1].line, [cell.strip("()[]") for cell in wide[1].cells])
    return wide[-1], none


def _layout(headings: list[str], sample: list[Row], options: SeriesOptions, dimension: Dimension) -> _Layout:
    width = len(headings) or len(sample[0].cells)
    columns = [[cell for row in sample if (cell := row.cell(index))] for index in range(width)]

    def mostly(index: int, test: Callable[[str], object]) -> bool:
        return 2 * sum(bool(test(cell[:80])) for cell in columns[index]) > len(columns[index])

    def find(test: Callable[[str], object], skip: tuple[int | None, ...] = ()) -> list[int]:
        return [index for index in range(width) if index not in skip and mostly(index, test)]

    dates = find(lambda cell: _DATE.fullmatch(from_excel_serial(cell)))
    clocks = [i for i in find(_CLOCK.fullmatch, tuple(dates)) if _may_be_clock(columns[i], Row(0, headings).cell(i))]
    if len(dates) != 1 or len(clocks) > 1:
        raise BadValueError("It is not clear which column holds the time.", "Keep one date and one time in each row.")
    date, clock = dates[0], next(iter(clocks), None)
    numbers = find(_NUMBER.fullmatch, (date, clock))
    is_current = dimension is SPEED
    turn = None if is_current else next(iter(find(lambda cell: cell.lower() in _TURNS)), None)
    # Beside a rate, any column of words may tell which way it runs, so it is read as that or refused.
    worded = [i for i in find(lambda cell: not _NUMBER.fullmatch(cell), (date, clock)) if is_current]
    streams = [i for i in worded if not re.search(r"(?i)station|name|day|unit", Row(0, headings).cell(i))]
    compass = [i for i in streams if re.search(r"(?i)\b(dir|set\b)", Row(0, headings).cell(i))]
    if streams[1:] or any(len(cell) == 1 for index in compass for cell in columns[index]):
        raise BadValueError("It is not clear which way the current runs.", "Keep one column that says flood or ebb.")
    stream = next(iter(streams), None)
    if is_current and any(re.search(r"(?i)\b(dir|set\b)", Row(0, headings).cell(index)) for index in numbers):
        raise BadValueError(
            "This gives the current's compass direction, and ukc needs its rate along the track.",
            "Give one signed rate, or a column that says flood or ebb.",
        )
    return _Layout(date, clock, _value_column(headings, numbers, options, dimension), turn, stream, width)


def _may_be_clock(cells: list[str], heading: str) -> bool:
    return not cells[0].isdigit() or "time" in heading.lower()  # 1230 could be millimetres


def _value_column(headings: list[str], numbers: list[int], options: SeriesOptions, dimension: Dimension) -> int:
    if options.column:
        for index, heading in enumerate(headings):
            if options.column.casefold() in (heading.casefold(), split_heading(heading)[0].casefold()):
                return index
        raise BadValueError(f"There is no column {quoted(options.column)}.", suggest(options.column, headings))
    named = {index: headings[index] for index in numbers if headings and headings[index]}
    predicted = [index for index, heading in enumerate(headings) if re.search(r"(?i)\bpred", heading)]
    likely = [i for i, heading in named.items() if _VALUE_WORDS.search(heading) or unit_in(heading, dimension)]
    # A first column that counts the rows has no heading.
    for candidates in (predicted, likely, [*named], numbers):
        if len(candidates) == 1:
            return candidates[0]
        if candidates:
            choices = ", ".join(quoted(headings[i]) if headings else f"column {i + 1}" for i in candidates)
            raise BadValueError(
                f"Several columns could hold the values: {choices}.",
                "Choose one by its heading with the option 'column'. A decimal comma needs semicolons.",
            )
    raise BadValueError("No column holds numbers.", "Give a value beside each time.")


def _rows(rows: Iterator[Row], header: Row, layout: _Layout, file: str, notes: list[str]) -> Iterator[TideRow]:
    remarks = []
    for row in rows:
        day = row.cell(layout.date)
        if row.cells[0].startswith("#") or (not day[:1].isdigit() and _is_remark(row, header, layout)):
            remarks.append(row.line)
            continue
        try:
            check_width(row, layout.width)
            value = row.cell(layout.value)
            if layout.stream is not None:
                value = _signed(value, row.cell(layout.stream))
        except BadValueError as error:
            raise InputError(error.at(file, row.line)) from None
        time = from_excel_serial(day) if layout.clock is None else joined_time(day, row.cell(layout.clock))
        if not time.strip() and value:
            raise bad_input("This row has a value but no time.", "Add its date and time.", file, row.line)
        yield TideRow(row.line, time.strip(), value, _TURNS.get(row.cell(layout.turn).lower()))
    if remarks:
        more = "..." if len(remarks) > 10 else ""
        notes.append(f"Lines with no reading were passed over: {', '.join(map(str, remarks[:10]))}{more}.")


def _is_remark(row: Row, header: Row, layout: _Layout) -> bool:
    """A repeated header, or a footnote."""
    if row.cell(layout.turn).lower() in _TURNS or _DATE.fullmatch(row.cell(layout.date)[:80]):
        return False
    return row.cells == header.cells or not (
        _NUMBER.fullmatch(row.cell(layout.value)) or row.cell(layout.clock)[:1].isdigit()
    )


def _signed(rate: str, stream: str) -> str:
    if _EBB.fullmatch(stream):
        return rate and "-" + rate.lstrip("+-−")
    if _SLACK.fullmatch(stream) or (_FLOOD.fullmatch(stream) and not rate.startswith(("-", "−"))):
        return rate
    fix = "Write flood, ebb or slack; or remove this column, and give the rates their signs."
    raise BadValueError(f"{quoted(stream)} does not tell which way the rate {quoted(rate)} runs.", fix)
