"""Layouts with the month in a title, and only the day of the month in each row."""

import re
from bisect import bisect
from dataclasses import replace

from ukc.errors import quoted
from ukc.quantities.times import month_number
from ukc.reading.tables import Row
from ukc.tides.options import SeriesOptions
from ukc.tides.table.cells import MONTH, WEEKDAY
from ukc.tides.table.dates import date_in_title, may_fall_on
from ukc.tides.table.grid import Column, Table, text_of

_DAY = re.compile(
    rf"(?i)(?:(?P<before>{WEEKDAY})\.?,? )?(?P<day>[0-9]{{1,2}})(?:st|nd|rd|th|\.0?)?(?: (?P<after>{WEEKDAY}))?"
)
_OF_THE_TIDES = re.compile(r"(?i)\b(?:tides?|tidal|predictions?|water)\b")
_OF_THE_PRINTING = re.compile(
    r"(?i)©|\b(?:copyright|edition|version|from|to|until|since|as (?:at|of)|(?!predicted)\w{3,}ed)\b"
)


def days_under_a_month(table: Table, options: SeriesOptions) -> Table:
    """Days such as "14", "14th" or "Wed 14", under "July 2027" or "Tides for July 2027"."""
    days = next((each for each in table.columns if _has_days(each)), None)
    months = [(row.line, month) for row in table.titles if (month := _month_in(row))]
    if days is None or not months or table.of_kind("date"):
        return table
    lines, dates, latest = [line for line, _ in months], [], (0, 0)
    for row, (line, cell) in enumerate(zip(table.lines, days.cells, strict=True)):
        place, found = bisect(lines, line), _DAY.fullmatch(cell)
        if not found:
            dates.append(cell)
            continue
        above = {month.lower() for _, month in months[latest[0] : place]}
        if not place or len(above) > 1 or (place, int(found["day"])) < latest:
            fix = "Put one line such as 'July 2027' above each month's rows, and keep its days in order."
            raise table.error("It is not clear which month this row is in.", fix, row)
        latest = (place, int(found["day"]))
        dates.append(f"{found['day']} {months[place - 1][1]}")
        if (weekday := found["before"] or found["after"]) and not may_fall_on(weekday, dates[-1], options.year):
            cause = f"This says {quoted(cell)}, but {dates[-1]} is another day of the week."
            raise table.error(cause, "Check the month and the year.", row)
    table = table.replacing([days], [Column(days.number, days.heading, dates)])
    titles = [row for row in table.titles if not date_in_title(row)]
    return replace(table, titles=titles, month_titles=frozenset(text_of(row) for row in titles if _month_in(row)))


def _has_days(column: Column) -> bool:
    """Half the cells may be weekdays, each under its day."""
    is_headed_so = column.is_headed("day|dd|dy|day of month|date|tag|dag")
    return is_headed_so and 0 < len(column.sample) <= 2 * sum(bool(_DAY.fullmatch(cell)) for cell in column.sample)


def _month_in(title: Row) -> str | None:
    text = text_of(title)[:200]
    if (bare := date_in_title(title)) is not None:
        return bare if month_number(re.split(r"[ ,-]", bare)[0]) else None
    named = [word for word in re.findall(rf"(?i)\b{MONTH}\b", text) if month_number(word)]
    found = re.search(rf"(?i)(?<![0-9] )\b{MONTH}[ ,-]+(?:19|20)[0-9]{{2}}\b", text)
    is_of_the_tides = _OF_THE_TIDES.search(text) and not _OF_THE_PRINTING.search(text)
    return found[0] if found and len(named) == 1 and found[0].startswith(named[0]) and is_of_the_tides else None
