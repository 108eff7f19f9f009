"""Layouts with the month in a title, and only the day of the month in each row."""

import re
from bisect import bisect
from dataclasses import replace

from ukc.errors import bad_input, quoted
from ukc.quantities.times import month_number
from ukc.reading.tables import Row
from ukc.tides.options import SeriesOptions
from ukc.tides.table.cells import MONTH, WEEKDAY, is_day_or_month_name
from ukc.tides.table.dates import date_in_title, may_fall_on
from ukc.tides.table.grid import Column, Table, text_of

_DAY = re.compile(
    rf"(?i)(?:(?P<before>{WEEKDAY})\.?,? )?(?P<day>[0-9]{{1,2}})(?:st|nd|rd|th|\.0?)?(?: (?P<after>{WEEKDAY}))?"
)
_OF_THE_TIDES = re.compile(r"(?i)\b(?:tides?|tidal|predictions?|water)\b")
_OF_THE_PRINTING = re.compile(
    r"(?i)©|\b(?:copyright|edition|version|from|to|until|since|as (?:at|of)|(?!predicted)\w{3,}ed)\b"
)
_MONTH_AND_YEAR = re.compile(rf"(?i)(?<![0-9] )\b(?P<month>{MONTH})\.?[ ,-]+(?P<year>(?:19|20)[0-9]{{2}})\b")
_YEAR = re.compile(r"(?<![0-9.])(?:19|20)[0-9]{2}(?![0-9])")
_WHICH_MONTH = "Put one line such as 'July 2027' above each month's rows, and keep its days in order."


def days_under_a_month(table: Table, options: SeriesOptions) -> Table:
    """Days such as "14", "14th" or "Wed 14", under "July 2027" or "Tides for July 2027"."""
    days = next((each for each in table.columns if _has_days(each)), None)
    months = [(row.line, month) for row in table.titles if (month := _month_in(row))]
    if days is None or not months or table.of_kind("date"):
        return table
    months = _with_years_carried_on(table, months)
    _check_for_unread_months(table, months)
    lines, dates, latest = [line for line, _ in months], [], (0, 0)
    for row, (line, cell) in enumerate(zip(table.lines, days.cells, strict=True)):
        place, found = bisect(lines, line), _DAY.fullmatch(cell)
        if not found:
            dates.append(cell)
            continue
        above = {month.lower() for _, month in months[latest[0] : place]}
        if not place or len(above) > 1 or (place, int(found["day"])) < latest:
            raise table.error("It is not clear which month this row is in.", _WHICH_MONTH, row)
        latest = (place, int(found["day"]))
        dates.append(f"{found['day']} {months[place - 1][1]}")
        if (weekday := found["before"] or found["after"]) and not may_fall_on(weekday, dates[-1], options.year):
            cause = f"This says {quoted(cell)}, but {dates[-1]} is another day of the week."
            raise table.error(cause, "Check the month and the year.", row)
    table = table.replacing([days], [Column(days.number, days.heading, dates)])
    titles = [row for row in table.titles if not date_in_title(row)]
    return replace(table, titles=titles, month_titles=frozenset(text_of(row) for row in titles if _month_in(row)))


def _has_days(column: Column) -> bool:
    """Weekdays may stand among them, each under its day."""
    others = [cell for cell in column.sample if not is_day_or_month_name(cell)]
    is_headed_so = column.is_headed("day|dd|dy|day of month|date|tag|dag")
    return is_headed_so and 0 < len(others) <= 2 * sum(bool(_DAY.fullmatch(cell)) for cell in others)


def _month_in(title: Row) -> str | None:
    text = text_of(title)[:200]
    if (bare := date_in_title(title)) is not None:
        return bare if month_number(re.split(r"[ ,-]", bare)[0]) else None
    found = _MONTH_AND_YEAR.search(text)
    if not found or _months_named(text) != [month_number(found["month"])]:
        return None
    is_of_the_tides = _OF_THE_TIDES.search(text) and not _OF_THE_PRINTING.search(text)
    has_only_a_remark = found.start() == 0 and re.fullmatch(r" ?\([^()]*\)", text[found.end() :])
    return f"{found['month']} {found['year']}" if is_of_the_tides or has_only_a_remark else None


def _months_named(text: str) -> list[int]:
    words = re.findall(rf"(?i)\b{MONTH}\b", text)
    return [number for word in words if word != "may" and (number := month_number(word))]


def _with_years_carried_on(table: Table, months: list[tuple[int, str]]) -> list[tuple[int, str]]:
    """A bare "January" after "December 2026" is in 2027."""
    carried = months[:1]
    for line, month in months[1:]:
        if (before := _MONTH_AND_YEAR.match(carried[-1][1])) and not _YEAR.search(month):
            earlier, later = (_months_named(each.title())[0] for each in (before["month"], month))
            if (later - earlier) % 12 > 1:
                raise bad_input(f"The year of {quoted(month)} is not clear.", "Add it to this line.", table.file, line)
            month = f"{month} {int(before['year']) + (later < earlier)}"
        carried.append((line, month))
    return carried


def _check_for_unread_months(table: Table, months: list[tuple[int, str]]) -> None:
    """The rows under a title that was not understood would otherwise go into the month before."""
    lines = [line for line, _ in months]
    for title in table.titles:
        place, row = bisect(lines, title.line), bisect(table.lines, title.line)
        is_among_the_rows = place and 0 < row < len(table.lines)
        if not is_among_the_rows or _month_in(title) or place != bisect(lines, table.lines[row]):
            continue
        text = _OF_THE_PRINTING.split(text_of(title)[:200])[0]
        named = _months_named(text)
        if (named or _YEAR.search(text)) and set(named) != set(_months_named(months[place - 1][1].title())):
            cause = f"This says {quoted(text_of(title))}, so it is not clear which month the rows below are in."
            raise bad_input(cause, _WHICH_MONTH, table.file, title.line)
