"""Reads a plain table of tides or currents: CSV, TSV, xlsx, or columns set apart by spaces.

It finds the table, brings its layout to one row for each time, keeps one station, and accounts for every column.
A new layout is one more function in LAYOUTS.
"""

import re
from collections.abc import Callable

from ukc.plugins.tide_reader import TideRow, TideTable
from ukc.quantities.measures import LENGTH, Dimension
from ukc.reading.workbooks import text_around_the_sheet
from ukc.tides.datum_words import read_datum_in_prose
from ukc.tides.options import SeriesOptions
from ukc.tides.said import Said
from ukc.tides.table import across, clocks, dates, months
from ukc.tides.table.beside import Beside
from ukc.tides.table.cells import is_blank
from ukc.tides.table.finding import find_table
from ukc.tides.table.grid import Table, text_of
from ukc.tides.table.sky import without_sun_and_moon
from ukc.tides.table.stations import one_station
from ukc.tides.table.streams import with_slack_as_zero
from ukc.tides.table.values import read_value_heading, value_column
from ukc.tides.titles import turns_in
from ukc.tides.zone_words import zone_in

LAYOUTS: tuple[Callable[[Table, SeriesOptions], Table], ...] = (
    dates.unheaded_year_month_day,
    dates.date_over_columns,
    dates.time_over_columns,
    clocks.time_and_value_in_one_cell,
    clocks.times_with_no_colon,
    clocks.times_with_a_point,
    clocks.a_and_p_for_am_and_pm,
    clocks.am_pm_in_a_column,
    clocks.zone_in_a_column,
    months.days_under_a_month,
    dates.weekday_under_the_date,
    dates.date_in_titles,
    dates.dates_with_no_year,
    dates.date_once_a_day,
    across.day_to_a_row,
    across.hours_across,
)
_CLOCKS_CHANGE = re.compile(r"(?i)\bclocks? (?:go|change|move)|\b(?:[A-Z]{1,2}[SD]T|time|saving) (?:begin|start|end)")


def read_table(
    content: bytes, text: str, file: str, options: SeriesOptions, dimension: Dimension, said: Said
) -> TideTable:
    table = find_table(content, text, file, options.sheet)
    for layout in LAYOUTS:
        table = layout(table, options)
    if dimension is not LENGTH:
        table = across.slack_beside_the_greatest_rate(with_slack_as_zero(table))
    table = one_station(*clocks.with_one_time(without_sun_and_moon(table, said)), options.station, dimension, said)
    _note_changes_of_the_clocks(table, said)
    said.month_titles = table.month_titles
    time, value = table.columns[0], value_column(table, options, dimension, said)
    _read_time_heading(time.heading, table.header_line, said)
    read_value_heading(value.heading, table.header_line, dimension, said, file)
    beside = Beside(table, value, dimension, said)
    for row, (when, what) in enumerate(zip(time.cells, beside.values, strict=True)):
        if not when and not is_blank(what):
            raise table.error("This row has a value but no time.", "Add its date and time.", row)
    return TideTable(
        rows=map(TideRow, table.lines, time.cells, beside.values, beside.turns),
        notes=[f"The column {value.name} is used."] if table.columns[2:] and value.heading else [],
        is_current=dimension is not LENGTH and beside.is_by_flood_and_ebb,
        other_text=[
            *((row.line, text_of(row)) for row in table.titles),
            *text_around_the_sheet(content, file, options.sheet),
        ],
    )


def _note_changes_of_the_clocks(table: Table, said: Said) -> None:
    for title in table.titles:
        if table.lines and table.lines[0] < title.line < table.lines[-1] and _CLOCKS_CHANGE.search(text_of(title)):
            said.add("clock change", "yes", text_of(title), title.line)


def _read_time_heading(heading: str, line: int, said: Said) -> None:
    for part in re.split(r"\n| / ", heading):
        if zone := zone_in(part):
            said.zones.append((line, zone))
        read_datum_in_prose(part, line, said)
    if (turns := turns_in(heading)) is not None:
        said.add("turns", turns, " ".join(heading.split()), line, firm=turns != "both")
