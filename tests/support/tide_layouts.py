"""Writes one known tide in many layouts, each of which is a choice of every field of `Layout`."""

import math
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta, timezone
from itertools import groupby

from hypothesis import strategies as st

from support.saving import workbook

FIRST_MIDNIGHT = datetime(2027, 7, 11, tzinfo=UTC)
HALF_A_TIDE = timedelta(minutes=372)
DATES = {
    "iso": (["Date"], lambda t: [f"{t:%Y-%m-%d}"]),
    "day first": (["Date"], lambda t: [f"{t:%d/%m/%Y}"]),
    "month first": (["Date"], lambda t: [f"{t:%m/%d/%Y}"]),
    "named": (["Date"], lambda t: [f"{t:%d-%b-%Y}"]),
    "with weekday": (["Day", "Date"], lambda t: [f"{t:%a}", f"{t:%d.%m.%Y}"]),
    "split": (["Year", "Month", "Day"], lambda t: [str(t.year), str(t.month), str(t.day)]),
    "no year": (["Date"], lambda t: [f"{t:%d-%b}"]),
}
CLOCKS = {
    "plain": (["Time"], lambda t: [f"{t:%H:%M}"]),
    "no colon": (["Time"], lambda t: [f"{t:%H%M}"]),
    "12-hour": (["Time"], lambda t: [f"{t:%I:%M %p}"]),
    "am or pm apart": (["Time", "AM/PM"], lambda t: [f"{t:%I:%M}", f"{t:%p}"]),
    "split": (["Hour", "Minute"], lambda t: [str(t.hour), str(t.minute)]),
}
PLACES = ("user", "title", "footnote", "heading", "row of units", "column")
UNITS = {"m": ("metres", 1, 2), "cm": ("centimetres", 0.01, 0), "ft": ("feet", 0.3048, 2)}


@dataclass(frozen=True)
class Layout:
    is_a_series: bool = False
    shape: str = "a row each"
    date: str = "iso"
    clock: str = "plain"
    unit: str = "m"
    hours_ahead: int = 0
    zone_in: str = "user"
    unit_in: str = "user"
    datum_in: str = "user"
    has_another_station: bool = False
    separator: str = ","

    @property
    def zone(self):
        return f"UTC{self.hours_ahead:+03}:00" if self.hours_ahead else "UTC"

    @property
    def options(self):
        """The truth, as far as the file does not state it."""
        stated = {
            "timezone": (self.zone, self.zone_in),
            "unit": (self.unit, self.unit_in),
            "datum": ("LAT", self.datum_in),
        }
        options = {name: value for name, (value, place) in stated.items() if place == "user"}
        if self.date == "no year":
            options["year"] = 2027
        return options | ({"station": "North Quay"} if self.has_another_station else {})


LAYOUTS = st.builds(
    Layout,
    is_a_series=st.booleans(),
    shape=st.sampled_from(("a row each", "date once a day", "a day to a row", "hours across")),
    date=st.sampled_from(list(DATES)),
    clock=st.sampled_from(list(CLOCKS)),
    unit=st.sampled_from(list(UNITS)),
    hours_ahead=st.sampled_from((0, 1, -5, 10)),
    zone_in=st.sampled_from(PLACES),
    unit_in=st.sampled_from(PLACES),
    datum_in=st.sampled_from(PLACES),
    has_another_station=st.booleans(),
    separator=st.sampled_from((",", ";", "\t", "  ", "workbook")),
)


def readings(layout, days=4):
    """Each time, and its height in metres. Hours across needs a series, and a day to a row needs turns."""
    start = FIRST_MIDNIGHT.replace(tzinfo=timezone(timedelta(hours=layout.hours_ahead)))
    if layout.shape == "hours across" or (layout.is_a_series and layout.shape != "a day to a row"):
        return [(start + timedelta(hours=n), round(3 + 2 * math.sin(n * math.tau / 12.4), 2)) for n in range(24 * days)]
    turns = range(round(timedelta(days=days) / HALF_A_TIDE))
    return [(start + timedelta(minutes=25) + n * HALF_A_TIDE, (5.1, 0.8)[n % 2] + n % 7 / 20) for n in turns]


def written(layout, days=4, title=None, column=None):
    """`title` is one more line above the table, and `column` one more heading with its cell."""
    headings, rows = _table(layout, readings(layout, days))
    if layout.has_another_station:
        _, others = _table(layout, [(time, height + 0.5) for time, height in readings(layout, days)])
        rows = [*(["South Quay", *row] for row in others), *(["North Quay", *row] for row in rows)]
        headings = ["Station", *headings]
    above, below, units = [[title]] if title else [], [], [""] * len(headings)
    columns = [column] if column else []
    statements = (
        (layout.zone_in, ("Date",), layout.zone, f"All times are {layout.zone}", "Time zone"),
        (layout.unit_in, ("Height", "0"), layout.unit, f"Heights in {UNITS[layout.unit][0]}", "Unit"),
        (layout.datum_in, ("Height", "0"), "LAT", "Heights are above Lowest Astronomical Tide", "Datum"),
    )
    bracketed = list(units)
    for place, under, word, sentence, heading in statements:
        own = [
            i for i, each in enumerate(headings) if each in under or (under == ("Date",) and each in ("Time", "Hour"))
        ]
        if place in ("heading", "row of units") and own:
            for index in own:
                cells = bracketed if place == "heading" else units
                cells[index] = f"{cells[index]} {word}".strip()
        elif place == "column":
            columns.append((heading, word))
        elif place != "user":
            (below if place == "footnote" else above).append([sentence])
    headings = [f"{each} ({words})" if words else each for each, words in zip(headings, bracketed, strict=True)]
    table = [
        [*headings, *(heading for heading, _ in columns)],
        *([units] if any(units) else []),
        *([*row, *(cell for _, cell in columns)] for row in rows),
    ]
    return _saved(above, table, below, layout.separator)


def _table(layout, tide):
    (date_headings, date), (clock_headings, clock) = DATES[layout.date], CLOCKS[layout.clock]
    _, size, places = UNITS[layout.unit]
    days = [
        [(time, f"{height / size:.{places}f}") for time, height in day]
        for _, day in groupby(tide, lambda each: each[0].date())
    ]
    if layout.shape == "hours across":
        return [*date_headings, *map(str, range(24))], [
            [*date(day[0][0]), *(height for _, height in day)] for day in days
        ]
    if layout.shape == "a day to a row":
        headings = [*date_headings, *[*clock_headings, "Height"] * 4]
        rows = [[*date(day[0][0]), *(cell for time, height in day for cell in (*clock(time), height))] for day in days]
        return headings, [row + [""] * (len(headings) - len(row)) for row in rows]
    rows = [
        [
            *([""] * len(date_headings) if index and layout.shape == "date once a day" else date(time)),
            *clock(time),
            height,
        ]
        for day in days
        for index, (time, height) in enumerate(day)
    ]
    return [*date_headings, *clock_headings, "Height"], rows


def _saved(above, table, below, separator):
    if separator == "workbook":
        return workbook([*above, *table, *below])
    if separator == "  ":
        widths = [max(len(row[index]) for row in table if row[index:]) for index in range(len(table[0]))]
        table = [[cell.ljust(width) for cell, width in zip(row, widths, strict=False)] for row in table]
    return "".join(separator.join(row) + "\n" for row in [*above, *table, *below]).encode()
