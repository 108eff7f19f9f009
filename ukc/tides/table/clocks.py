"""Layouts of the time of day, and the one column of date and time that every table ends up with."""

import re
from dataclasses import replace

from ukc.errors import quoted
from ukc.reading.tables import from_excel_serial, joined_time
from ukc.tides.options import SeriesOptions
from ukc.tides.table.cells import COMPACT_TIME, DATE, is_blank, plain
from ukc.tides.table.grid import Column, Table
from ukc.tides.zone_words import zone_in

OF_THE_SKY = r"sun\w*|moon\w*|dawn|dusk|twilight|rise|set"
_NOT_THE_TIME = rf"{OF_THE_SKY}|updated|created|issued|printed|duration|interval"
_WITH_A_OR_P = re.compile(r"(?i)[0-9]{1,2}:[0-9]{2} ?[ap]")
_WITH_ITS_VALUE = re.compile(
    r"(?i)(?P<clock>[0-9]{1,2}:[0-9]{2}(?: ?[ap]m)?)\s+\(?(?P<value>-?[0-9.,]+ ?(?:c?m|ft)|[0-9]+[.,][0-9]+)\)?"
)
_WITH_A_DASH = re.compile(r"(?i)[0-9]{1,2}:[0-9]{2}(?: ?[ap]m)? [-–—] (?:[0-9.,]+ ?(?:c?m|ft)|[0-9]+[.,][0-9]+)")
_HALF_OF_THE_DAY = re.compile(r"(?i)[ap]\.?m\.?")


def time_and_value_in_one_cell(table: Table, options: SeriesOptions) -> Table:
    """Such as "04:00 5.20m". A number with a point or a unit cannot be an offset from UTC."""
    for column in table.of_kind("clock"):
        if column.mostly(_WITH_A_DASH.fullmatch):
            cell = next(filter(_WITH_A_DASH.fullmatch, column.sample))
            cause = f"The dash in {quoted(cell)} could be a minus sign."
            raise table.error(cause, "Put only a space between a time and its value.", column.cells.index(cell))
        if column.mostly(_WITH_ITS_VALUE.fullmatch):
            found = [_WITH_ITS_VALUE.fullmatch(cell) for cell in column.cells]
            clocks = [each["clock"] if each else cell for each, cell in zip(found, column.cells, strict=True)]
            values = [each["value"] if each else "" for each in found]
            table = table.replacing([column], [column.with_cells(clocks), column.with_cells(values)])
    return table


def times_with_no_colon(table: Table, options: SeriesOptions) -> Table:
    """0310 could be millimetres, so it takes a heading or a leading zero to make it a time."""
    for column in table.of_kind("number"):
        is_headed_so = column.mentions(r"time\d?|hhmm|hours?|zeit|tijd") and not column.mentions("zone|offset")
        are_figures = column.mostly(lambda cell: re.fullmatch("[0-9]{3,4}", cell))
        has_zeros = all(re.fullmatch("[0-2][0-9][0-5][0-9]", cell) for cell in column.sample) and any(
            cell.startswith("0") for cell in column.sample
        )
        is_needed = not table.of_kind("clock") and not any(map(_has_times, table.of_kind("date")))
        if (is_headed_so and are_figures) or (has_zeros and not column.heading and is_needed):
            table = table.replacing([column], [column.with_cells(map(_with_colon, column.cells))])
    return table


def _with_colon(cell: str) -> str:
    """A spreadsheet drops the zeros, so that 0010 becomes 10."""
    return f"{cell.zfill(4)[:2]}:{cell.zfill(4)[2:]}" if re.fullmatch("[0-9]{1,4}", cell) else cell


def times_with_a_point(table: Table, options: SeriesOptions) -> Table:
    """03.10 could be decimal hours, but those have no leading zero, and are not all below .60."""
    for column in table.of_kind("number"):
        are_times = all(is_blank(cell) or re.fullmatch(r"[0-2][0-9]\.[0-5][0-9]", cell) for cell in column.counts)
        could_be_quarters = {cell[3:] for cell in column.sample} in ({"00", "50"}, {"00", "25", "50"})
        if column.mentions("time|zeit|tijd|tid") and are_times and not could_be_quarters:
            table = table.replacing([column], [column.with_cells(cell.replace(".", ":") for cell in column.cells)])
    return table


def a_and_p_for_am_and_pm(table: Table, options: SeriesOptions) -> Table:
    for column in table.of_kind("clock"):
        if column.mostly(_WITH_A_OR_P.fullmatch):
            cells = (f"{cell}m" if _WITH_A_OR_P.fullmatch(cell) else cell for cell in column.cells)
            table = table.replacing([column], [column.with_cells(cells)])
    return table


def am_pm_in_a_column(table: Table, options: SeriesOptions) -> Table:
    for column in table.of_kind("words"):
        if column.mostly(_HALF_OF_THE_DAY.fullmatch) and "BM" not in column.counts:  # in French, PM is high water
            table = _joined_to_its_time(table, column, [cell or "AM or PM?" for cell in column.cells])
    return table


def zone_in_a_column(table: Table, options: SeriesOptions) -> Table:
    """Where it differs from row to row. One zone for all the rows is checked as a title is."""
    for column in table.columns:
        is_offset = column.kind in ("number", "clock") and column.mentions(
            "(?:utc|gmt|zone|tz) offset|offset (?:from )?utc"
        )
        if is_offset:
            zones = [cell and f"UTC{'' if cell[0] in '+-' else '+'}{cell}" for cell in column.cells]
            table = _joined_to_its_time(table, column, zones)
        elif column.kind == "words" and len(column.counts) > 1 and column.mostly(_is_a_zone) and not column.is_left_out:
            table = _joined_to_its_time(table, column, column.cells)
    return table


def _is_a_zone(cell: str) -> bool:
    return " " not in cell and bool((zone := zone_in(cell)) and len(zone.names) == 1)


def _joined_to_its_time(table: Table, column: Column, words: list[str]) -> Table:
    """That is the nearest to its left, or failing that the first."""
    times = [each for each in table.columns if each.kind == "clock" or _has_times(each)]
    times = [each for each in times if each is not column and not each.mentions(_NOT_THE_TIME)]
    if not times:
        return table
    place = table.columns.index(column)
    time = next((each for each in reversed(times) if table.columns.index(each) < place), times[0])
    cells = [cell if is_blank(cell) else f"{cell} {word}".strip() for cell, word in zip(time.cells, words, strict=True)]
    return table.replacing([time], [time.with_cells(cells)]).replacing([column], [])


def _has_times(column: Column) -> bool:
    """Whether it has dates with their times. A spreadsheet gives a bare date the time 00:00."""

    def time_in(cell: str) -> str:
        found = DATE.fullmatch(_as_date_and_time(cell[:80]))
        return re.sub(r"[\D0]", "", found["clock"] or "") if found else ""

    return column.kind == "date" and any(map(time_in, column.sample))


def _as_date_and_time(cell: str) -> str:
    if len(cell) >= 10 and cell[4].isdigit() and (found := COMPACT_TIME.fullmatch(cell)):
        return f"{found[1]} {found[2]}{found[3] or '00'}"
    return from_excel_serial(plain(cell))


def times_of_day(table: Table) -> list[Column]:
    return [each for each in table.of_kind("clock") if not each.mentions(_NOT_THE_TIME)]


def dates_of(table: Table) -> list[Column]:
    """A station's number can look like a date, and so can a wind of 3-4."""
    dates = [each for each in table.of_kind("date") if not each.mentions(f"{_NOT_THE_TIME}|station|id")]
    headed = [each for each in dates if each.mentions("date|day|time|datetime|timestamp|datum")]
    return headed or dates


def with_one_time(table: Table) -> tuple[Table, Column]:
    """The table with one column in place of the date and the time, and that column."""
    dates, clocks = dates_of(table), times_of_day(table)
    if len(dates) == 2 and not clocks:
        timed = [each for each in dates if _has_times(each)]
        timed = [each for each in timed if len(each.counts) > 1] or timed  # and not when the file was last checked
        in_utc = [each for each in timed if (zone := zone_in(each.heading)) and zone.names == ("UTC",)]
        dates = timed if len(timed) == 1 else in_utc if len(in_utc) == 1 else dates
    if not dates:
        fix = "Give each day's date in full, or a line such as 'July 2027' above a column headed 'Day'."
        raise table.error("No column holds dates.", fix)
    if len(dates) > 1 or len(clocks) > 1:
        fix = "Keep one date and one time in each row. To leave a column out, start its heading with #."
        raise table.error("It is not clear which column holds the time.", fix)
    date = dates[0]
    unread = [each for each in table.of_kind("number") if each.is_headed("time")]
    if unread and not clocks and not _has_times(date):
        cause = f"{unread[0].name} could be hours and minutes, or decimal hours."
        raise table.error(cause, "Write each time with a colon, as in 09:22.")
    if clocks:
        cells = [
            "" if is_blank(clock) else joined_time(day, clock).strip()
            for day, clock in zip(date.cells, clocks[0].cells, strict=True)
        ]
        time = replace(date, heading=f"{date.heading}\n{clocks[0].heading}", cells=cells)
    else:
        time = date.with_cells(map(_as_date_and_time, date.cells))
    return table.replacing([date, *clocks], [time]), time
