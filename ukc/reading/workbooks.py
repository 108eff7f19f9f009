"""The cells of an xlsx workbook, as text."""

import io
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime, time, timedelta
from itertools import islice
from typing import Any
from zipfile import ZipFile

from ukc.errors import InputError, bad_input, quoted, suggest
from ukc.reading.text import MEGABYTE
from ukc.reading.zipped import is_zip, opened_zip

LARGEST_UNPACKED_WORKBOOK = 200 * MEGABYTE
LONGEST_PREAMBLE = 100
EXCEL_DAY_ZERO = datetime(1899, 12, 30)  # noqa: DTZ001
_FIGURE = re.compile(r"[-+]?[0-9]")
_DEFAULT_NAME = re.compile(r"(?i)(?:sheet|tabelle|feuil|blad|ark|hoja) ?[0-9]*")
_CALCULATION_IS_DUE = re.compile(rb"""fullCalcOnLoad=["'](?:1|true)|calc(?:OnSave|Completed)=["'](?:0|false)""")


def workbook_rows(content: bytes, file: str, sheet: str | None) -> Iterator[tuple[int, list[str]]]:
    from openpyxl.utils.cell import get_column_letter

    from ukc.reading.sheet_cells import NoValue, stored_rows
    from ukc.reading.sheet_surroundings import after_the_cells, merged_downwards

    with opened_zip(content, file, LARGEST_UNPACKED_WORKBOOK) as container:
        awaits_calculation = _awaits_calculation(container)
    with _opened_sheet(content, file, sheet) as chosen:
        last_rows = merged_downwards(after_the_cells(chosen))
        merged: dict[int, tuple[int, Any]] = {}
        for line, values in stored_rows(chosen, awaits_calculation):
            if last_rows:
                # A figure that is merged over several rows is that of each. A heading is not repeated.
                figures = {column: each for column, each in values.items() if _FIGURE.match(_cell_text(each))}
                merged |= {column: (last_rows.get((line, column), line), each) for column, each in figures.items()}
                values = {column: each for column, (last, each) in merged.items() if line <= last} | values
            cells = [""] * max(values, default=0)
            for column, value in values.items():
                if isinstance(value, NoValue):
                    place = f"Cell {get_column_letter(column)}{line} of the sheet {quoted(chosen.title)}"
                    raise bad_input(f"{place} {value.cause}.", value.fix, file, line)
                cells[column - 1] = _cell_text(value)
            yield line, cells


def text_around_the_sheet(content: bytes, file: str, sheet: str | None) -> list[tuple[int, str]]:
    """Its name, page headers and comments, and any sheets of notes. Only a comment has a line of its own."""
    if not is_zip(content):
        return []
    from ukc.reading.sheet_cells import stored_rows
    from ukc.reading.sheet_surroundings import after_the_cells, comments, page_headers

    with _opened_sheet(content, file, sheet) as chosen:
        texts = [] if _DEFAULT_NAME.fullmatch(chosen.title) else [chosen.title]
        texts += page_headers(after_the_cells(chosen))
        for other in chosen.parent.worksheets:
            if other is not chosen and not _may_hold_a_table(other):
                rows = (values.values() for _, values in islice(stored_rows(other, False), LONGEST_PREAMBLE))
                texts += [" ".join(each for each in row if isinstance(each, str)) for row in rows]
        return [(line, text) for line, text in (*((1, each) for each in texts), *comments(chosen)) if text.strip()]


@contextmanager
def _opened_sheet(content: bytes, file: str, sheet: str | None) -> Iterator[Any]:
    import openpyxl

    try:
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            book = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
            chosen = _choose_sheet(book.worksheets, sheet, file)
        yield chosen
    except InputError:
        raise
    except Exception as error:  # openpyxl raises many kinds for a damaged file
        raise bad_input(f"This is not a whole xlsx workbook: {error}.", "Save it again as xlsx or CSV.", file) from None


def _awaits_calculation(container: ZipFile) -> bool:
    """A program that cannot calculate, such as XlsxWriter, stores 0 for each formula and leaves this request.

    openpyxl cannot be asked, since it reports fullCalcOnLoad for a workbook that does not have it.
    """
    parts = (each for each in container.infolist() if re.search(r"(?i)workbook[^/]*\.xml$", each.filename))
    return any(_CALCULATION_IS_DUE.search(container.read(each)) for each in parts)


def _choose_sheet(sheets: list[Any], wanted: str | None, file: str) -> Any:
    if wanted:
        for each in sheets:
            if each.title.casefold() == wanted.casefold():
                return each
        raise bad_input(f"There is no sheet {quoted(wanted)}.", suggest(wanted, [s.title for s in sheets]), file)
    tables = sheets if len(sheets) == 1 else [each for each in sheets if _may_hold_a_table(each)]
    if len(tables) > 1:
        cause = f"Several sheets hold a table: {', '.join(quoted(each.title) for each in tables)}."
        raise bad_input(cause, "Choose one with the option 'sheet'.", file)
    return (tables or sheets)[0]


def _may_hold_a_table(sheet: Any) -> bool:
    """A cell with no value may be a number. Otherwise an older sheet would be read in place of an uncalculated one."""
    from ukc.reading.sheet_cells import NoValue, stored_rows

    rows = [[*values.values()] for _, values in islice(stored_rows(sheet, False), LONGEST_PREAMBLE)]
    if any(isinstance(cell, NoValue) and cell.fills_a_range for row in rows for cell in row):
        return True
    has_numbers = any(isinstance(cell, NoValue) or re.search("[0-9]", str(cell)) for row in rows for cell in row[1:])
    return has_numbers and sum(len(row) > 1 for row in rows) > 1


def _cell_text(value: object) -> str:
    if isinstance(value, datetime):
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
    if isinstance(value, time):
        value = datetime.combine(EXCEL_DAY_ZERO, value) - EXCEL_DAY_ZERO
    if isinstance(value, timedelta):
        seconds = round(value.total_seconds())
        return f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
    return "" if value is None else str(value).replace("\u00a0", " ")
