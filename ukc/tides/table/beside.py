"""Accounts for what stands beside the values: marks on them, and every other column."""

import re
from collections.abc import Collection
from itertools import islice
from typing import Literal

from ukc.errors import BadValueError, quoted
from ukc.quantities.measures import LENGTH, Dimension, read_number
from ukc.tides.datum_words import datums_in, is_chart_datum_somewhere, read_datum_after_its_key
from ukc.tides.doubts import NO_TIDE, is_another_measure
from ukc.tides.said import Said, in_quotes
from ukc.tides.table.cells import is_blank, turn_of
from ukc.tides.table.clocks import OF_THE_SKY
from ukc.tides.table.grid import Column, Table
from ukc.tides.table.quality import bad_marks, check_is_no_other_mark, is_about_quality, says_it_is_bad
from ukc.tides.table.streams import SLACK, signed_rates, stream_column
from ukc.tides.titles import MOST_TITLES, read_title
from ukc.tides.unit_words import units_in
from ukc.tides.zone_words import zone_called, zone_in, zones_named_in

Turn = Literal["high", "low", "slack"] | None
_MARKED = re.compile(r"(?P<number>[-+]?[0-9.,]*[0-9](?: ?(?:c?m|ft|kn))?) ?(?P<mark>[A-Z]|[HL]W|[*?!†]+)")
_A_MARK = re.compile(r"[A-Za-z]|[*?!†]+")
_OF_SOMETHING_ELSE = rf"{OF_THE_SKY}|wind|waves?|swell|weather|visibility|risk"
_OF_THE_DATUM = r"(?:vertical |height |reference )?datum(?: id| name| code)?|ref(?:erence)?(?: level)?"
_MOST_QUOTED = 5
_ROWS_COMPARED = 200


class Beside:
    """The values and the turns, as the columns beside them leave them."""

    def __init__(self, table: Table, value: Column, dimension: Dimension, said: Said) -> None:
        self._table, self._value, self._dimension, self._said = table, value, dimension, said
        self.values = list(value.cells)
        self.turns: list[Turn] = [None] * len(self.values)
        self.is_by_flood_and_ebb = value.mentions("velocity major")
        others = [each for each in table.columns[1:] if each is not value]
        if dimension is not LENGTH and (streams := stream_column(table, others)):
            self.values = signed_rates(table, self.values, streams)
            self.turns = ["slack" if SLACK.fullmatch(cell) else None for cell in streams.cells]
            self.is_by_flood_and_ebb = True
            others.remove(streams)
        self._read_marks_on_the_values(value)
        for column in others:
            try:
                self._account_for(column)
            except BadValueError as error:
                raise table.error(error.cause, error.fix) from None

    def _read_marks_on_the_values(self, value: Column) -> None:
        """Such as 5.197M, which is improbable. On every value, M is metres."""
        marked = {
            cell: found for cell in value.counts if not cell[-1:].isdigit() and (found := _MARKED.fullmatch(cell))
        }
        if not marked:
            return
        marks = {each["mark"] for each in marked.values()}
        are_all_marked = not any(cell[-1:].isdigit() for cell in value.counts)
        if are_all_marked and marks == {"M"}:
            return
        if self._dimension is not LENGTH and marks <= {"F", "E"}:
            rates = {
                cell: ("-" if each["mark"] == "E" else "") + each["number"].lstrip("+-")
                for cell, each in marked.items()
            }
            self.values, self.is_by_flood_and_ebb = [rates.get(cell, cell) for cell in self.values], True
        elif are_all_marked and self._dimension is LENGTH and all(map(turn_of, marks)):
            self.turns = [turn_of(marked[cell]["mark"]) if cell in marked else None for cell in value.cells]
            self.values = [marked[cell]["number"] if cell in marked else cell for cell in value.cells]
        else:
            self._set_aside(value, marked)

    def _account_for(self, column: Column) -> None:
        if column.is_left_out:
            self._said.passed_over.append(f"The column {column.name}, since its heading starts with #")
        elif self._is_of_turns(column):
            turns = {cell: turn_of(cell) for cell in column.counts}
            self.turns = [turns[cell] or turn for cell, turn in zip(column.cells, self.turns, strict=True)]
            self._read_remarks(column, [cell for cell, turn in turns.items() if not turn])
        elif is_about_quality(column):
            self._set_aside(column, bad_marks(column))
        elif column.is_headed(_OF_THE_DATUM) and column.kind == "words":
            for line, cell in self._different_cells(column, column.counts):
                read_datum_after_its_key(cell, f"{column.heading} {cell}", line, self._said)
        elif column.is_headed("time ?zone|zone|tz") and column.kind != "empty":
            cells = self._different_cells(column, column.counts)
            self._said.zones += [(line, zone_called("UTC" if cell == "0" else cell)) for line, cell in cells]
        else:
            self._read_heading(column)
            self._read_remarks(column, column.counts if column.kind == "words" else ())

    def _is_of_turns(self, column: Column) -> bool:
        is_something_else = column.mentions(f"{_OF_SOMETHING_ELSE}|confidence|quality")
        return self._dimension is LENGTH and not is_something_else and column.mostly(turn_of)

    def _read_heading(self, column: Column) -> None:
        line = self._table.header_line
        if column.kind in ("words", "empty") and not _is_of_another_series(column):
            read_title(column.heading, line, self._dimension, self._said, self._table.file)
        elif not column.mentions(_OF_SOMETHING_ELSE) and not is_another_measure(column.words):
            check_is_no_other_mark(column)
            if column.kind == "number" and (zone := zones_named_in(column.heading)):
                self._said.zones.append((line, zone))
            # Another series of heights is likely to have the same unit and datum, where ours states none.
            for unit in units_in(column.heading, self._dimension)[:1]:
                self._said.add("unit", unit, column.heading, line, firm=False)
            for datum in datums_in(column.heading) if not column.is_headed("lat") else ():
                if not _are_one_tide_above_two_datums(self._value, column):
                    self._said.add("datum", datum, column.heading, line, firm=False)
                elif is_chart_datum_somewhere(datum):
                    other = f"another datum than {datum}"
                    self._said.add("datum", other, f"{column.heading}, with other heights", line, firm=False)

    def _read_remarks(self, column: Column, cells: Collection[str]) -> None:
        is_ours = not column.mentions(_OF_SOMETHING_ELSE) and column.kind == "words"
        may_have_marks = not column.heading or column.mentions("remarks?|notes?|comments?|marks?|code|status")
        bad, unread = [], []
        for line, cell in self._different_cells(column, cells) if is_ours else ():
            is_rare = 2 * column.counts[cell] < len(column.cells)
            if says_it_is_bad(cell, is_rare=is_rare) or (may_have_marks and is_rare and _A_MARK.fullmatch(cell)):
                bad.append(cell)
            elif len(column.counts) == 1 and NO_TIDE.fullmatch(cell):
                raise self._table.error(f"{column.name} says that the values are {quoted(cell)}.", "Give the tide.")
            elif NO_TIDE.fullmatch(cell) or self._read_cell(cell, line):
                unread.append(cell)
        self._set_aside(column, set(bad))
        if unread:
            more = ", ..." if unread[_MOST_QUOTED:] else ""
            self._said.passed_over.append(
                f"The column {column.name}: {in_quotes(', '.join(unread[:_MOST_QUOTED]) + more)}"
            )
        elif not is_ours and (column.heading or column.kind != "empty"):
            self._said.passed_over.append(f"The column {column.name}")

    def _read_cell(self, cell: str, line: int) -> bool:
        """Whether any of it is left unread."""
        said, before = self._said, len(self._said.statements)
        if " " not in cell and (zone := zone_in(cell)) and (cell.isupper() or zone.clocks):
            said.zones.append((line, zone))
            return False
        if units_in(cell, self._dimension) == [cell.lower()]:
            said.add("unit", cell.lower(), cell, line)
            return False
        is_unread = read_title(cell, line, self._dimension, said, self._table.file) is not None
        # In a row, a datum is no mere mention, and "high water" or a year is about that row alone.
        for each in said.statements[before:]:
            if each.about == "datum":
                said.add("datum", each.values[0], cell, line)
        said.statements[before:] = [each for each in said.statements[before:] if each.about not in ("turns", "year")]
        return is_unread

    def _different_cells(self, column: Column, cells: Collection[str]) -> list[tuple[int, str]]:
        """Each with the first line that has it."""
        wanted = {cell for cell in cells if not is_blank(cell)}
        if len(wanted) > MOST_TITLES:
            cause = f"{column.name} has more than the limit of {MOST_TITLES:,} different remarks to check."
            raise self._table.error(cause, "To leave it out, start its heading with #.")
        lines = dict(zip(reversed(column.cells), reversed(self._table.lines), strict=True)) if wanted else {}
        return sorted((lines[cell], cell) for cell in wanted)

    def _set_aside(self, column: Column, marks: Collection[str]) -> None:
        rows = [row for row, cell in enumerate(column.cells) if cell in marks] if marks else []
        for row in rows:
            self.values[row] = ""
        if rows:
            shown = ", ".join(map(quoted, list(dict.fromkeys(column.cells[row] for row in rows))[:_MOST_QUOTED]))
            self._said.notes.append(
                f"{column.name} marks {len(rows):,} of the readings with {shown}, from line "
                f"{self._table.lines[rows[0]]}. They are not used."
            )


def _are_one_tide_above_two_datums(one: Column, other: Column) -> bool:
    """They differ by the same amount in each row, apart from rounding."""
    pairs = (pair for pair in zip(one.cells, other.cells, strict=True) if not any(map(is_blank, pair)))
    try:
        differences = [read_number(first) - read_number(second) for first, second in islice(pairs, _ROWS_COMPARED)]
    except BadValueError:
        return False
    return len(differences) > 1 and min(map(abs, differences)) > 5 * (max(differences) - min(differences)) + 0.01


def _is_of_another_series(column: Column) -> bool:
    """As an empty "Verified (m)" is, or the wind's direction."""
    is_of_heights = column.mentions("verified|preliminary|observed|predicted|height|level")
    return is_of_heights or column.mentions(_OF_SOMETHING_ELSE) or is_another_measure(column.words)
