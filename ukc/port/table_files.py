"""Reads a policy's table from a CSV file. Every line and column is used, or is marked with #, or is an error."""

import re
from collections.abc import Collection, Sequence
from contextlib import suppress

from ukc.engine.amounts import find_quantity
from ukc.engine.lookups import NO_BOUND
from ukc.errors import BadValueError, InputError, bad_input, quoted
from ukc.model.fields import plain_label
from ukc.model.tables import MOST_COLUMNS, MOST_ROWS, Table
from ukc.model.validation import validated
from ukc.port.traffic_columns import is_row_of_units, with_units
from ukc.quantities.measures import with_unit
from ukc.quantities.spelling import plain_key
from ukc.quantities.vocabulary import VOCABULARY
from ukc.reading.stored_files import AnyPath
from ukc.reading.tables import Row, check_width, is_unit, read_rows, split_heading, with_decimal_points
from ukc.reading.text import MEGABYTE, read_file
from ukc.reading.zipped import is_zip

LARGEST_TABLE_FILE = 1 * MEGABYTE
_LIMIT_WORDS = re.compile(r"(?i)\b(?:max(?:imum)?|min(?:imum)?|greatest|least|permitted|required|limit)\b\.?")
_TELLING_WORDS = {
    "tfw|tropical": ["tropical_fresh_water_draught", "draught_at_0.9954_t/m3"],
    "fw|fresh|freshwater": ["fresh_water_draught", "draught_at_1_t/m3"],
    "sw|salt|saltwater": ["salt_water_draught", "draught_at_1.025_t/m3"],
    "air": ["air_draught"],
    "overhead": ["overhead_clearance"],
    **{f"{each} (?:ukc|clearance)": [f"{each}_ukc"] for each in ("static", "dynamic", "net")},
    "ukc|clearance": ["static_ukc", "dynamic_ukc", "net_ukc", "overhead_clearance"],
}
_TO_LEAVE_OUT = "Start a title, a note or a column's heading with # to leave it out."


def read_table_file(table: Table, path: AnyPath, limited: Collection[str]) -> Table:
    """The table with its rows, and the unit of each cell put into it. `limited` is what the rules bound with it."""
    file, content = str(path), read_file(path, LARGEST_TABLE_FILE)
    if is_zip(content):
        raise bad_input("A policy's table cannot be a workbook.", "Save it as CSV.", file)
    lines = [row for row in read_rows(content, file) if not row.is_comment]
    if len(lines) < 2:
        raise bad_input(
            "This has no header with rows below it.", f"Start with one such as: {table.by[0]} (m),bound (m)", file
        )
    header, *rows = lines
    if rows[1:] and is_row_of_units(rows[0]):
        header, rows = with_units(header, rows[0]), rows[1:]
    try:
        sheet = _Sheet(header, with_decimal_points(rows), table, limited, file)
        heads, found = (
            sheet.as_a_list() if len(table.by) == 2 and sheet.column_of(table.by[1]) is not None else sheet.as_a_grid()
        )
    except BadValueError as error:
        raise InputError(error.at(file, header.line)) from None
    if len(found) > MOST_ROWS or len(heads) > MOST_COLUMNS:
        raise bad_input(
            f"This has more than the limit of {MOST_ROWS} rows or {MOST_COLUMNS} columns.", "Shorten it.", file
        )
    return validated(Table, table.as_written() | {"columns": heads, "rows": found}, file)


class _Sheet:
    def __init__(self, header: Row, rows: list[Row], table: Table, limited: Collection[str], file: str) -> None:
        self._limited = {*map(_name, limited)}
        self._rows, self._table, self._file = rows, table, file
        self._headings: dict[int, tuple[str, str]] = {}
        for index, heading in enumerate(header.cells):
            if not heading.startswith("#") and (heading or any(row.cell(index) for row in rows)):
                self._headings[index] = _words_and_unit(heading)
        self._first = self.column_of(table.by[0])
        if self._first is None:
            cause = f"No column of the header is headed {quoted(table.by[0])}, by which the table goes."
            raise BadValueError(cause, f"Head that column with its name. {_TO_LEAVE_OUT}")
        for row in rows:
            try:
                check_width(row, len(header.cells))
                if not row.cell(self._first) or (len(row.cells) < 2 and not row.cells[0][:1].isdigit()):
                    raise BadValueError(f"{quoted(row.text)} gives no {table.by[0]}.", f"Fill it in. {_TO_LEAVE_OUT}")
            except BadValueError as error:
                raise InputError(error.at(file, row.line)) from None

    def column_of(self, quantity: str) -> int | None:
        found = [index for index, (words, _) in self._headings.items() if _name(words) == _name(quantity)]
        return found[0] if found else None

    def _cell(self, row: Row, index: int) -> str:
        return with_unit(row.cell(index), self._headings[index][1]) or NO_BOUND[0]

    def _bounds_columns(self, *others: int | None) -> list[int]:
        found = [index for index in self._headings if index not in (self._first, *others)]
        for words, unit in (self._headings[index] for index in found):
            if unit and self._table.unit and plain_label(unit) != plain_label(self._table.unit):
                raise BadValueError(
                    f"{quoted(words)} is in {unit}, but the policy says {self._table.unit}.", "Remove one."
                )
        return found

    def _one_of(self, columns: Sequence[int]) -> int:
        if len(columns) != 1:
            raise BadValueError(
                f"This has {len(columns)} columns of bounds, and should have one.", f"Check 'by'. {_TO_LEAVE_OUT}"
            )
        heading = self._headings[columns[0]][0]
        if named := _bounded_by_heading(heading):
            # A plain "draught" does not say in which water, or at which end.
            fitting = [each for each in self._limited if each in named or (named == ["draught"] and "draught" in each)]
            for other in self._limited.difference(fitting):
                cause = f"The bounds are headed {quoted(heading)}, but a rule uses them for '{other}'."
                raise BadValueError(
                    cause, f"Did you mean 'quantity: {named[0]}' in the rule? If not, correct the heading."
                )
        return columns[0]

    def as_a_grid(self) -> tuple[list[str], list[list[str]]]:
        """By two quantities, the second one's values head the columns."""
        assert self._first is not None
        columns = self._bounds_columns()
        heads = [self._headings[index][0] for index in columns] if self._table.by[1:] else []
        if not self._table.by[1:]:
            columns = [self._one_of(columns)]
        elif not (heads and all(heads)):
            raise BadValueError("A column of bounds has no heading.", f"Head each with a value of {self._table.by[1]}.")
        return heads, [[self._cell(row, index) for index in (self._first, *columns)] for row in self._rows]

    def as_a_list(self) -> tuple[list[str], list[list[str]]]:
        """Each row has a value of both quantities, and one bound."""
        second = self.column_of(self._table.by[1])
        assert self._first is not None and second is not None
        bound = self._one_of(self._bounds_columns(second))
        cells: dict[tuple[str, str], str] = {}
        for row in self._rows:
            key = self._cell(row, self._first), self._cell(row, second)
            if key in cells:
                raise bad_input(f"{key[0]} with {key[1]} comes twice.", "Keep one.", self._file, row.line)
            cells[key] = self._cell(row, bound)
        firsts, seconds = (list(dict.fromkeys(each)) for each in zip(*cells, strict=True))
        if len(firsts) > MOST_ROWS or len(seconds) > MOST_COLUMNS:
            return seconds, [[each] for each in firsts]
        return seconds, [[first, *(cells.get((first, each), NO_BOUND[0]) for each in seconds)] for first in firsts]


def _bounded_by_heading(heading: str) -> list[str]:
    """The quantities that a heading of bounds can stand for. None if it does not say."""
    for words, names in _TELLING_WORDS.items():
        if re.search(rf"(?i)\b(?:{words})\b", heading.replace("_", " ")):
            return names
    named = _name(_LIMIT_WORDS.sub("", heading).strip())
    return [named] if named in VOCABULARY else []


def _words_and_unit(heading: str) -> tuple[str, str]:
    words, unit = split_heading(heading)
    if unit and not (is_unit(unit) or unit.lower() == "dwt" or unit.startswith("% of ")):
        raise BadValueError(
            f"{quoted(unit)} in {quoted(heading)} is not a unit.", "Put a unit there, such as (m) or (% of draught)."
        )
    if re.fullmatch(r"[-+]?[0-9.,]+", words):  # in "15 (kn)", the unit is that of the heading's own figure
        return with_unit(words, unit), ""
    return words, unit


def _name(words: str) -> str:
    with suppress(BadValueError):
        return find_quantity(words, VOCABULARY).name
    return plain_key(words)
