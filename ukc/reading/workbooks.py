"""The cells of an xlsx workbook, as text."""

import io
import re
import warnings
from collections.abc import Iterator
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any

from ukc.errors import InputError, bad_input, quoted, suggest
from ukc.reading.text import MEGABYTE
from ukc.reading.zipped import opened_zip

LARGEST_UNPACKED_WORKBOOK = 200 * MEGABYTE
LONGEST_PREAMBLE = 100
EXCEL_DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001


def workbook_rows(content: bytes, file: str, sheet: str | None) -> Iterator[tuple[int, list[str]]]:
    import openpyxl

    with opened_zip(content, file, LARGEST_UNPACKED_WORKBOOK):
        pass
    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
        for each in book.worksheets:
            each.reset_dimensions()  # some programs state a smaller range than they wrote
        for line, values in enumerate(_choose_sheet(book.worksheets, sheet, file).values, 1):
            yield line, [_cell_text(value) for value in values]
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise bad_input(f"This is not a whole xlsx workbook: {error}.", "Save it again as xlsx or CSV.", file) from None


def _choose_sheet(sheets: list[Any], wanted: str | None, file: str) -> Any:
    if wanted:
        for each in sheets:
            if each.title.casefold() == wanted.casefold():
                return each
        raise bad_input(f"There is no sheet {quoted(wanted)}.", suggest(wanted, [s.title for s in sheets]), file)

    def is_table(each: Any) -> bool:
        rows = [[cell for cell in row if cell is not None] for row in islice(each.values, LONGEST_PREAMBLE)]
        return sum(len(row) > 1 for row in rows) > 1 and any(re.search("[0-9]", str(row[1:])) for row in rows)

    tables = sheets if len(sheets) == 1 else [each for each in sheets if is_table(each)]
    if len(tables) > 1:
        cause = f"Several sheets hold a table: {', '.join(quoted(each.title) for each in tables)}."
        raise bad_input(cause, "Choose one with the option 'sheet'.", file)
    return (tables or sheets)[0]


def _cell_text(value: object) -> str:
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, time):
        value = datetime.combine(EXCEL_DAY_ZERO, value) - EXCEL_DAY_ZERO
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "" if value is None else str(value).replace("\u00a0", " ")
