"""The values that one sheet of a workbook stores, and the cells for which it stores none that can be trusted.

openpyxl gives None for an empty cell, for a formula whose result is "" and for one that was never calculated. Only its
parser sees the difference, so this extends the parser, which also keeps the sheet to one pass.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from openpyxl.styles.numbers import BUILTIN_FORMATS_MAX_SIZE
from openpyxl.utils.cell import range_boundaries
from openpyxl.worksheet._reader import FORMULA_TAG, VALUE_TAG, WorkSheetParser

_RECALCULATE = (
    "Open the workbook in a spreadsheet program, recalculate it (Ctrl+Alt+F9 in Excel, Ctrl+Shift+F9 in LibreOffice) "
    "and save it. Or type the value in place of the formula."
)
_UNIT_IN_A_FORMAT = re.compile(r"[#,]*0[0.#]* ?(ft|feet|[cdm]?m|kn|kts|NM)(?:;|$)")
_WIDEST_ARRAY = 256
"""Wider than any table that is read. It bounds the work for each row."""


@dataclass(frozen=True)
class NoValue:
    """Stands in a cell whose value is not known."""

    cause: str
    fix: str
    fills_a_range: bool = False


_NOT_CALCULATED = NoValue("holds a formula with no stored value", _RECALCULATE)
_ARRAY_NOT_CALCULATED = NoValue(_NOT_CALCULATED.cause, _RECALCULATE, fills_a_range=True)
_PLACEHOLDER = NoValue("holds a formula that is still to be calculated, with 0 in place of its value", _RECALCULATE)


def stored_rows(sheet: Any, awaits_calculation: bool) -> Iterator[tuple[int, dict[int, Any]]]:
    """Each row's number, and its values by column, from 1."""
    with sheet._get_source() as source:
        parser = _Parser(source, sheet, awaits_calculation)
        for line, cells in parser.parse():
            values = {cell["column"]: cell["value"] for cell in cells}
            if parser.array_ends:
                parser.array_ends = {column: end for column, end in parser.array_ends.items() if end >= line}
                values = dict.fromkeys(parser.array_ends, _NOT_CALCULATED) | values
            yield line, {column: value for column, value in values.items() if value is not None}


def _units_by_style(book: Any) -> dict[int, str]:
    """A format such as 0.0 "ft" shows a unit that the cell does not store."""
    formats = dict(enumerate(book._number_formats, BUILTIN_FORMATS_MAX_SIZE))
    shown = (re.sub(r'["\\]', "", formats.get(style.numFmtId, "")) for style in book._cell_styles)
    return {index: found[1] for index, each in enumerate(shown) if (found := _UNIT_IN_A_FORMAT.match(each))}


class _Parser(WorkSheetParser):
    def __init__(self, source: Any, sheet: Any, awaits_calculation: bool) -> None:
        book = sheet.parent
        super().__init__(source, sheet._shared_strings, True, book.epoch, book._date_formats, book._timedelta_formats)
        self._awaits_calculation = awaits_calculation
        self._units_by_style = _units_by_style(book)
        self.array_ends: dict[int, int] = {}
        """For each column that an array formula fills, its last row. Only the first cell holds the formula."""

    def parse_cell(self, element: Any) -> Any:
        cell: Any = super().parse_cell(element)
        formula = element.find(FORMULA_TAG)
        is_array = formula is not None and formula.get("t") in ("array", "dataTable")
        if is_array:
            self._note_array(formula.get("ref"))
        if cell["data_type"] == "e":
            cause = f"holds the error {str(cell['value'] or 'value')[:20]}"
            cell["value"] = NoValue(cause, "Correct the cell, or type its value.", is_array)
        elif formula is not None or self.array_ends.get(cell["column"], 0) >= cell["row"]:
            stored = element.findtext(VALUE_TAG)
            if cell["value"] is None and not (stored == "" and element.get("t") == "str"):
                cell["value"] = _ARRAY_NOT_CALCULATED if is_array else _NOT_CALCULATED
            elif self._awaits_calculation and stored in ("0", "0.0") and element.get("t") != "s":
                cell["value"] = _PLACEHOLDER
        if (unit := self._units_by_style.get(cell["style_id"])) and isinstance(cell["value"], int | float):
            cell["value"] = f"{cell['value']} {unit}"
        return cell

    def _note_array(self, reference: str | None) -> None:
        first, _, last, end = range_boundaries(reference) if reference else (None,) * 4
        if first and last and end:
            self.array_ends |= dict.fromkeys(range(first, min(last, _WIDEST_ARRAY) + 1), end)
