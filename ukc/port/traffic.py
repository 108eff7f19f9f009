"""Reads a table of many transits for one port. A bad row is set aside, and does not stop the others.

Every line and column is understood, or is listed as passed over, or is an error.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Literal

from ukc.engine.plain_words import listed
from ukc.errors import BadValueError, InputError, bad_input, quoted
from ukc.model.fields import printable
from ukc.plugins.catalogue import Catalogue
from ukc.port.ports import Port
from ukc.port.questions import questions_of
from ukc.port.traffic_columns import is_header, is_row_of_units, is_subheading, read_columns, with_units
from ukc.port.traffic_lines import Lines
from ukc.port.traffic_notes import Note, read_note, unit_of
from ukc.port.traffic_rows import RowReader, TrafficRow
from ukc.port.traffic_times import Timetable
from ukc.port.traffic_zones import TableZones
from ukc.quantities.times import DateOrder
from ukc.reading.tables import Row, find_header, read_rows, with_decimal_points
from ukc.reading.text import MEGABYTE
from ukc.reading.workbooks import text_around_the_sheet
from ukc.tides.said import in_quotes, shortened

LARGEST_TRAFFIC = 10 * MEGABYTE
MOST_TRANSITS = 5000
MOST_OTHER_LINES = 5000


@dataclass(frozen=True)
class PassedOver:
    line: int
    kind: Literal["title", "column", "note", "totals"]
    text: str


@dataclass(frozen=True)
class TrafficTable:
    rows: list[TrafficRow]
    passed_over: list[PassedOver]
    warnings: list[str]


@dataclass(frozen=True)
class _Layout:
    header: Row
    ships: list[Row]
    notes: list[Row]
    """The titles above the header, and the footnotes and comments below it."""
    totals: list[Row]


def read_traffic(
    content: bytes,
    file: str,
    port: Port,
    catalogue: Catalogue,
    timezone: str | None = None,
    dates: DateOrder | None = None,
    sheet: str | None = None,
) -> TrafficTable:
    layout = _layout(read_rows(content, file, sheet), Lines(port), file)
    around = [Row(line, [text]) for line, text in text_around_the_sheet(content, file, sheet)[:MOST_OTHER_LINES]]
    header, ships = layout.header, with_decimal_points(layout.ships)
    questions = questions_of([each.policy for each in port.policies], catalogue)
    columns = read_columns(header, ships, file, questions)
    warnings = []
    if unanswered := [
        each.quantity.label for each in questions if each not in columns.answers and not port.knows(each)
    ]:
        warning = f"{file}: the port's rules use the {listed(unanswered)}, for which this has no column."
        warnings.append(f"{warning} A ship is referred where a rule needs what is not given.")
    notes = [(row.line, _note(row, file)) for row in (*layout.notes, *around)]
    # A title is often repeated on every page.
    telling = [*{each.meaning: each for _, each in notes if each.says_something}.values()]
    try:
        for column in columns.values.values():
            unit_of(column, telling)
        zones = TableZones(telling, columns.zones, timezone, port.form.timezone)
        timetable = Timetable(columns, ships, telling, zones, dates)
    except BadValueError as error:
        raise InputError(error.at(file, header.line)) from None
    passed_over = [
        *(
            PassedOver(line, "title" if line < header.line else "note", printable(note.text))
            for line, note in notes
            if not note.says_something
        ),
        *(
            PassedOver(header.line, "column", printable(each.heading) or f"column {each.index + 1}")
            for each in columns.passed_over
        ),
        *(PassedOver(row.line, "totals", printable(row.text)) for row in layout.totals),
    ]
    passed_over.sort(key=lambda each: each.line)
    # A note may name another ship, so a report lists only the titles and the columns.
    in_reports = [f"The {each.kind} {in_quotes(each.text)}" for each in passed_over if each.kind in ("title", "column")]
    reader = RowReader(file, columns, telling, timetable, port, catalogue, shortened(in_reports))
    return TrafficTable([*map(reader.read, ships)], passed_over, warnings)


def _layout(every_row: Iterator[Row], lines: Lines, file: str) -> _Layout:
    titles, header, rest = find_header(every_row, is_header)
    if header is None:
        raise bad_input("No header was found.", "Start with one such as: ship,draught,route,direction,departure", file)
    for row in filter(lines.is_a_whole_transit, titles):
        raise bad_input("This transit is above the header.", "Move it below.", file, row.line)
    rows = [*islice(rest, MOST_TRANSITS + MOST_OTHER_LINES + 1)]
    is_cut_short = len(rows) > MOST_TRANSITS + MOST_OTHER_LINES
    if rows and is_row_of_units(units := rows[0]):
        header, rows = with_units(header, units), [row for row in rows if row.cells != units.cells]
    layout = _Layout(header, [], titles, [])
    for row in rows:
        _check_is_not_a_heading(row, file)
        (layout.totals if lines.is_totals(row) else layout.notes if lines.is_note(row) else layout.ships).append(row)
    if is_cut_short or not 0 < len(layout.ships) <= MOST_TRANSITS:
        amount = f"more than the limit of {MOST_TRANSITS:,}" if layout.ships or is_cut_short else "no"
        fix = "Give one row for each transit, or split the file."
        raise bad_input(f"This has {amount} transits.", fix, file, header.line)
    return layout


def _check_is_not_a_heading(row: Row, file: str) -> None:
    """The rows below it would be read under the first header, in the wrong unit or as the wrong time."""
    has_figures = any(cell[:1].isdigit() for cell in row.cells)
    if not has_figures and not row.is_comment and (is_header(row) or is_row_of_units(row) or is_subheading(row)):
        raise bad_input(
            f"{quoted(row.text)} is another row of headings or units.",
            "Give each column one heading, on one line, and each table a file or sheet of its own.",
            file,
            row.line,
        )


def _note(row: Row, file: str) -> Note:
    try:
        return read_note(row.text)
    except BadValueError as error:
        raise InputError(error.at(file, row.line)) from None
