"""Layouts of the date. Each function takes a table, and returns it as it is unless it has that layout."""

import re
from bisect import bisect
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import pairwise, product

from ukc.errors import BadValueError, quoted
from ukc.quantities.times import DateOrder, month_number, read_clock, read_date
from ukc.reading.tables import Row, settle_date_order, split_heading
from ukc.tides.options import SeriesOptions
from ukc.tides.table.cells import DATE, MONTH, WEEKDAY, is_blank, plain
from ukc.tides.table.grid import Column, Table, filled_down, text_of

_MONTH_TITLE = re.compile(rf"(?i)(?P<month>{MONTH})\.?(?:[ ,-]+(?P<year>[0-9]{{4}}))?")
_PARTS = {
    "year": "year|yr|yyyy|yy|jahr|jaar",
    "month": "month|mon|mo|monat|maand",
    "day": "day|dd|dy|day of month|date|tag|dag",
    "hour": "hours?|hr|hh",
    "minute": "minutes?|mins?|mi|mn",
    "second": "seconds?|secs?|ss",
}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_WEEKDAYS = ("mo", "tu", "we", "th", "fr", "sa", "su")
_ORDERS: tuple[DateOrder, ...] = ("day-first", "month-first")
_LEAP_YEAR = 2000
_CLOCKS_GO_BACK_S = 3600


def date_in_title(row: Row) -> str | None:
    """A line that is only a day or a month, for the rows below it."""
    text = plain(text_of(row)[:80])
    if _MONTH_TITLE.fullmatch(text) and month_number(re.split(r"[ ,-]", text)[0]):
        return text
    found = DATE.fullmatch(text) if sum(map(bool, row.cells)) == 1 else None
    return text if found and not found["clock"] else None


def unheaded_year_month_day(table: Table, options: SeriesOptions) -> Table:
    """Rows such as "2027 1 14 3 10 5.37", or the same with no minutes."""

    def are_within(column: Column, least: int, most: int) -> bool:
        return all(cell.isascii() and cell.isdigit() and least <= int(cell[:9]) <= most for cell in column.sample)

    ranges = {"year": (1900, 2200), "month": (1, 12), "day": (1, 31), "hour": (0, 24), "minute": (0, 59)}
    named = []
    for (name, bounds), column in zip(ranges.items(), table.columns[:-1], strict=False):
        if column.heading or not are_within(column, *bounds):
            break
        named.append(replace(column, heading=name))
    return table.replacing(table.columns[: len(named)], named) if len(named) >= 3 else table


def date_over_columns(table: Table, options: SeriesOptions) -> Table:
    """Year, month and day in columns of their own."""
    year, month, day = (_part(table, name) for name in ("year", "month", "day"))
    if day is None or month is None:
        return table
    years = filled_down(year.cells) if year else [""] * len(table.lines)
    parts = zip(day.cells, filled_down(month.cells), years, strict=True)
    bracketed = " ".join(split_heading(each.heading)[1] for each in (year, month, day) if each).strip()
    dates = Column(
        day.number,
        f"date ({bracketed})" if bracketed else "date",
        [_named_date(day, month, year) if day else "" for day, month, year in parts],
    )
    return table.replacing([year, month, day], [dates])


def _part(table: Table, name: str) -> Column | None:
    """MM is the month before the hours, and the minutes after them."""
    is_past_the_hours = False
    for column in table.columns:
        is_past_the_hours |= column.is_headed(_PARTS["hour"])
        is_mm = column.is_headed("mm") and name == ("minute" if is_past_the_hours else "month")
        fits = column.mostly(lambda cell: re.fullmatch("[0-9]{1,4}", cell) or (name == "month" and month_number(cell)))
        if (column.is_headed(_PARTS[name]) or is_mm) and fits:
            return column
    return None


@cache
def _named_date(day: str, month: str, year: str) -> str:
    """With the month's name, so that there is no doubt of the order."""
    name = _MONTHS[int(month) - 1] if re.fullmatch("0?[1-9]|1[0-2]", month) else month
    return f"{day} {name} {year}".strip()


def time_over_columns(table: Table, options: SeriesOptions) -> Table:
    """The hour, and perhaps the minute and the second, in columns of their own. A row may have several such."""
    if table.of_kind("clock"):
        return table
    while (hour := _part(table, "hour")) and hour.mostly(lambda cell: len(cell) <= 2):
        table = _with_one_clock(table, hour, _part(table, "minute"), _part(table, "second"))
    return table


def _with_one_clock(table: Table, hour: Column, minute: Column | None, second: Column | None) -> Table:
    zeros = ["0"] * len(table.lines)
    parts = zip(hour.cells, minute.cells if minute else zeros, second.cells if second else zeros, strict=True)
    clocks = [f"{hour}:{minute:0>2}:{second:0>2}" if hour and minute else hour for hour, minute, second in parts]
    bracketed = " ".join(split_heading(each.heading)[1] for each in (hour, minute, second) if each).strip()
    heading = f"time ({bracketed})" if bracketed else "time"
    return table.replacing([hour, minute, second], [Column(hour.number, heading, clocks)])


def weekday_under_the_date(table: Table, options: SeriesOptions) -> Table:
    """As printed tables have it, with the day's name in the row of its second tide."""
    for column in table.of_kind("date") or [each for each in table.columns if each.is_headed("day|date")]:
        if not any(map(_is_only_a_weekday, column.counts)):
            continue
        cells = list(column.cells)
        for row, (above, cell) in enumerate(pairwise(column.cells), 1):
            if _is_only_a_weekday(cell) and DATE.fullmatch(above):
                if not may_fall_on(cell, above, options.year):
                    cause = f"{quoted(cell)} stands under {quoted(above)}, which is another day of the week."
                    raise table.error(cause, "Give the date on the first row of each day.", row)
                cells[row] = ""
        table = table.replacing([column], [column.with_cells(cells)])
    return table


def _is_only_a_weekday(cell: str) -> bool:
    return len(cell) <= len("Wednesday") and cell.rstrip(".").isalpha() and bool(_weekday(cell))


def may_fall_on(weekday: str, date: str, year: int | None) -> bool:
    """The order of day and month is settled later, and the year may have moved on."""
    found = set()
    for text, order in product([_in_year(date, year + n)[0] for n in (0, 1)] if year else [date], _ORDERS):
        with suppress(BadValueError):
            found.add(_WEEKDAYS[read_date(text, order).weekday()])
    return not found or _weekday(weekday) in found


def date_in_titles(table: Table, options: SeriesOptions) -> Table:
    """A line with the day above its times."""
    dated = [(row, date) for row in table.titles if (date := date_in_title(row))]
    dates = table.of_kind("date")
    if not dated or (dates and not all(map(is_blank, dates[0].cells[:1]))):
        return table
    lines = [row.line for row, _ in dated]
    above = [dated[place - 1][1] if (place := bisect(lines, line)) else "" for line in table.lines]
    # On the first row of each day only, so that the order of the others is checked.
    cells = [date if date != before else "" for date, before in zip(above, ["", *above], strict=False)]
    cells = [own or date for own, date in zip(dates[0].cells, cells, strict=True)] if dates else cells
    empty = next((each for each in table.of_kind("empty") if each.is_headed("date")), None)
    table = table.replacing([empty, *dates[:1]], [Column(0, dates[0].heading if dates else "date", cells)])
    return replace(table, titles=[row for row in table.titles if not date_in_title(row)])


def date_once_a_day(table: Table, options: SeriesOptions) -> Table:
    """A row with no date has that of the row above, so long as its time is later."""
    dates, clocks = table.of_kind("date"), table.of_kind("clock")
    if len(dates) != 1 or not clocks or not dates[0].counts.keys() & {"", '"', "〃"}:
        return table
    filled, latest = filled_down(dates[0].cells), -1.0
    for row, (own, date, clock) in enumerate(zip(dates[0].cells, filled, clocks[0].cells, strict=True)):
        seconds = seconds_of_day(clock)
        if own != date and seconds is not None and seconds < latest - _CLOCKS_GO_BACK_S:
            cause = f"This row has no date, and {quoted(clock)} is earlier than the time above it."
            raise table.error(cause, "Give the date on the first row of each day.", row)
        latest = seconds if seconds is not None else -1.0 if own == date else latest
    return table.replacing(dates, [dates[0].with_cells(filled)])


@cache
def seconds_of_day(clock: str) -> float | None:
    try:
        moment = read_clock(f"{_LEAP_YEAR}-01-01 {re.sub(r' (?![AaPp][.]?[Mm])[A-Za-z]+$', '', clock)}")
    except BadValueError:
        return None
    return (moment.day - 1) * 86400 + moment.hour * 3600 + moment.minute * 60


def dates_with_no_year(table: Table, options: SeriesOptions) -> Table:
    """The user gives the year of the first row. It moves on where January follows December."""
    for column in table.columns:
        is_headed_so = column.is_headed("date") and column.mostly(lambda cell: re.fullmatch(r"\d\d?\.\d\d", cell))
        if is_headed_so:
            table = table.replacing([column], [column := column.with_cells(c and f"{c}." for c in column.cells)])
        if column.kind == "date" and column.mostly(lambda cell: (m := DATE.fullmatch(cell)) and m["no_year"]):
            if column.heading and not column.mentions("date|day|time|datum") and len(table.of_kind("date")) > 1:
                continue  # such as a wind of 3-4
            table = table.replacing([column], [column.with_cells(_with_years(table, column, options))])
    return table


def _with_years(table: Table, column: Column, options: SeriesOptions) -> list[str]:
    if options.year is None:
        raise table.error("The dates have no year.", "Give the year of the first row with the option 'year'.")
    weekdays = next((each for each in table.of_kind("words") if each.mostly(_weekday)), column)
    title_lines = {row.line for row in table.titles}
    year, month, dates, row = options.year, 0, [], 0
    try:
        in_a_leap_year = {cell: _in_year(cell, _LEAP_YEAR)[0] for cell in column.counts}
        order = settle_date_order(in_a_leap_year.values(), options.dates)
        for row, cell in enumerate(column.cells):
            if is_blank(cell):
                dates.append("")
                continue
            before, month = month, read_date(in_a_leap_year[cell], order).month
            follows_a_title = row > 0 and not title_lines.isdisjoint(range(table.lines[row - 1], table.lines[row]))
            if month < before and ((before, month) != (12, 1) or follows_a_title):
                raise BadValueError("The dates go back here, so their year is not clear.", "Write the years in.")
            year += month < before
            date, clock = _in_year(cell, year)
            day = read_date(date, order)
            if _weekday(weekdays.cells[row]) not in (None, _WEEKDAYS[day.weekday()]):
                cause = f"The file gives {quoted(weekdays.cells[row])} for {day}, which is another day of the week."
                raise BadValueError(cause, "Check the option 'year'.")
            dates.append(f"{day}{clock}")
    except BadValueError as error:
        fix = "Give the option 'dates': day-first or month-first." if "ambiguous" in error.cause else error.fix
        raise table.error(error.cause, fix, row) from None
    return dates


def _in_year(cell: str, year: int) -> tuple[str, str]:
    """Its date, and any time that follows."""
    found = DATE.fullmatch(plain(cell[:80]))
    if not (found and found["no_year"]):
        return cell, ""
    date = found["no_year"].rstrip(".")
    between = next((each for each in "-/." if each in date and not re.search("[A-Za-z]", date)), " ")
    return f"{date.replace('-', between)}{between}{year}", found["clock"] or ""


def _weekday(cell: str) -> str | None:
    is_a_weekday = cell.lower() in _WEEKDAYS or re.match(rf"(?i){WEEKDAY}\b", cell)
    return cell[:2].lower() if is_a_weekday else None
