"""Rows of text from CSV, TSV or xlsx, as spreadsheets save them. Every table reader comes through here."""

import csv
import io
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from contextlib import suppress
from datetime import timedelta
from itertools import chain, islice
from typing import NamedTuple

from ukc.errors import BadValueError, InputError, bad_input
from ukc.quantities.measures import DIMENSIONS
from ukc.quantities.times import DateOrder, date_order_shown_by
from ukc.reading.text import MEGABYTE, decode
from ukc.reading.workbooks import EXCEL_DAY_ZERO, LONGEST_PREAMBLE as LONGEST_PREAMBLE, workbook_rows
from ukc.reading.zipped import is_zip

LARGEST_TABLE = 100 * MEGABYTE
MOST_COLUMNS = 200
MOST_LINES = 4_000_000
_HEADING = re.compile(r"(.*?)\s*[(\[]([^)\]]*)[)\]]\s*(.*)")


class Row(NamedTuple):
    line: int
    cells: list[str]
    """Trimmed, and without empty cells at the end."""

    @property
    def is_comment(self) -> bool:
        """Not merely a row that starts with a number such as #2."""
        return self.cells[0].startswith("#") and not any(cell[:1].isdigit() for cell in self.cells[1:])

    @property
    def text(self) -> str:
        return ", ".join(filter(None, self.cells))

    def cell(self, column: int | None) -> str:
        return self.cells[column] if column is not None and column < len(self.cells) else ""


def read_rows(content: bytes, file: str, sheet: str | None = None, *, names_matter: bool = True) -> Iterator[Row]:
    """Every row that has anything in it."""
    if is_zip(content):
        raw = workbook_rows(content, file, sheet)
    else:
        raw = _text_rows(decode(content, file, names_matter=names_matter), file)
    for line, cells in raw:
        cells = [cell.strip() for cell in cells]
        while cells and not cells[-1]:
            cells.pop()
        if len(cells) > MOST_COLUMNS or line > MOST_LINES:
            raise too_large(file, line)
        if cells:
            yield Row(line, cells)


def too_large(file: str, line: int) -> InputError:
    cause = f"This table has more than the limit of {MOST_COLUMNS} columns or {MOST_LINES:,} lines."
    return bad_input(cause, "Keep only what is needed.", file, line)


def _text_rows(text: str, file: str) -> Iterator[tuple[int, list[str]]]:
    declared = re.match(r'(?i)\s*"?sep=(.)"?\n', text)
    separator = declared[1] if declared else separator_of(text)
    if separator is None:
        wide = bool(re.search(r"\S {2,}\S", text[-2000:]))
        lines = enumerate(io.StringIO(text), 1)
        yield from ((number, re.split(r" {2,}" if wide else " +", line.strip())) for number, line in lines)
        return
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # An open quote swallows the rows after it.
            if reader.line_num - line > 1 and any(cell.count(separator) > 1 and "\n" in cell for cell in cells):
                raise csv.Error("a quotation mark is not closed")
            if not (declared and cells and cells[0].lower().startswith("sep=")):
                yield line, cells
            line = reader.line_num + 1
    except csv.Error as error:
        raise bad_input(f"This row cannot be read: {error}.", "Check its quotation marks.", file, line) from None


def separator_of(text: str) -> str | None:
    """The one that splits most lines alike. A comma comes last, since it may be a decimal comma."""
    sample = [line for line in re.sub(r'"[^"\n]*"', "x", text[:40_000]).split("\n")[:300] if line.strip()]
    counts = {each: Counter(line.count(each) for line in sample if each in line) for each in "\t;|,"}
    best = max(counts, key=lambda each: counts[each].total() * (0.8 if each == "," else 1))
    return best if counts[best].total() * 4 >= len(sample) > 0 else None


def from_excel_serial(text: str) -> str:
    """A date that a spreadsheet left as a count of days, as a date and time. Anything else is unchanged."""
    if len(text) < 5 or text[4] == "-" or not re.fullmatch(r"[3-7][0-9]{4}([.,][0-9]+)?", text):
        return text
    # To the minute: a serial is often cut to a few decimals.
    return (EXCEL_DAY_ZERO + timedelta(minutes=round(float(text.replace(",", ".")) * 1440))).isoformat(" ", "minutes")


def joined_time(day: str, clock: str) -> str:
    """A date cell and a time cell as one."""
    day = from_excel_serial(day).removesuffix(" 00:00:00").removesuffix(" 00:00").removesuffix("T00:00:00")
    if clock == "1900-01-01 00:00:00":  # how a spreadsheet stores 24:00
        clock = "24:00"
    return f"{day} {clock}"


def split_heading(heading: str) -> tuple[str, str]:
    """A heading's words, and what it has in brackets: "Height (m)" is "Height" and "m"."""
    parts = _HEADING.fullmatch(" ".join(heading[:200].replace("\uff08", "(").replace("\uff09", ")").split()))
    return (f"{parts[1]} {parts[3]}".strip(), parts[2].strip()) if parts else (heading.strip(), "")


def with_decimal_points(rows: list[Row]) -> list[Row]:
    """By itself 12,956 is ambiguous. It is not in a table that has 0,651 or 32,2, and no decimal point."""
    numbers = [cell for row in rows for cell in row.cells if re.fullmatch(r"[-−]?[0-9]+[.,][0-9]+", cell)]
    if any("." in each for each in numbers) or all(re.fullmatch(r"[-−]?[1-9][0-9]{0,2},[0-9]{3}", n) for n in numbers):
        return rows
    known = set(numbers)
    return [Row(row.line, [cell.replace(",", ".") if cell in known else cell for cell in row.cells]) for row in rows]


def is_unit(text: str) -> bool:
    for dimension in DIMENSIONS.values():
        with suppress(BadValueError):
            return bool(dimension.factor_of(text))
    return text == "-"


def find_header(rows: Iterator[Row], is_header: Callable[[Row], bool]) -> tuple[list[Row], Row | None, Iterator[Row]]:
    """The titles above a table, its header if one is found, and the rest."""
    above: list[Row] = []
    for row in islice(rows, LONGEST_PREAMBLE):
        if is_header(row):
            return above, row, (each for each in rows if each.cells != row.cells)  # a header may repeat on each page
        above.append(row)
    return [], None, chain(above, rows)


def check_width(row: Row, width: int) -> None:
    if len(row.cells) > width:
        raise BadValueError(
            f"This row has {len(row.cells)} cells, but the table has {width} columns.",
            "If a number has a decimal comma, use a point, or save the file with semicolons.",
        )


def settle_date_order(dates: Iterable[str], stated: DateOrder | None) -> DateOrder | None:
    """The order of day and month in a column, from what the user said or any date that gives it away."""
    shown = {order for text in dates if (order := date_order_shown_by(text))}
    if len(shown) > 1:
        raise BadValueError("Some dates have the day first, and others the month.", "Write them all the same way.")
    if stated and shown - {stated}:
        raise BadValueError(f"The dates are {shown.pop()}, but were said to be {stated}.", "Check the option 'dates'.")
    return stated or next(iter(shown), None)
