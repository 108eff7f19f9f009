"""One row of a table of traffic, as a transit."""

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from ukc.errors import BadValueError, InputError, Problem, quoted
from ukc.model.fields import plain_label
from ukc.model.transit import Transit
from ukc.plugins.catalogue import Catalogue
from ukc.port.ports import Port
from ukc.port.traffic_columns import TO_LEAVE_OUT, Columns
from ukc.port.traffic_directions import is_a_movement, read_direction, spelt_out
from ukc.port.traffic_headings import DRAUGHT_MARKS, DRAUGHTS, PARTICULARS, SPEED_ON, WEATHER
from ukc.port.traffic_notes import Note, read_note, unit_of
from ukc.port.traffic_times import Timetable
from ukc.port.transits import read_transit
from ukc.quantities.measures import with_unit
from ukc.reading.tables import Row, check_width
from ukc.reading.yaml_files import ParsedFile

_WITHOUT_A_UNIT = ("ship", "imo", "route", "block_coefficient")
_REMARKS = re.compile(r"^$|remark|note|comment|info|status|instruction")


@dataclass(frozen=True)
class TrafficRow:
    line: int
    ship: str
    transit: Transit | None
    problems: tuple[Problem, ...] = ()


@dataclass(frozen=True)
class RowReader:
    file: str
    columns: Columns
    notes: Sequence[Note]
    timetable: Timetable
    port: Port
    catalogue: Catalogue
    passed_over: list[str]

    def read(self, row: Row) -> TrafficRow:
        cells = {key: text for key, column in self.columns.values.items() if (text := row.cell(column.index))}
        name = cells.get("ship") or cells.get("imo", "")
        try:
            check_width(row, self.columns.width)
            transit, *_ = read_transit(ParsedFile(self.file, self._form(row, cells)), None, self.catalogue, self.port)
        except BadValueError as error:
            return TrafficRow(row.line, name, None, (error.at(self.file, row.line),))
        except InputError as error:
            placed = (replace(each, line=row.line) if each.file == self.file else each for each in error.problems)
            return TrafficRow(row.line, name, None, tuple(placed))
        return TrafficRow(row.line, transit.ship.name, transit.changed(passed_over=self.passed_over))

    def _form(self, row: Row, cells: dict[str, str]) -> dict[str, Any]:
        remarks = self._remarks(row)
        given = {key: self._with_its_unit(key, text, row, remarks) for key, text in cells.items()}
        ship: dict[str, Any] = {key: given[key] for key in PARTICULARS & given.keys()}
        marks = {mark: given[mark] for mark in DRAUGHT_MARKS if mark in given}
        if ("draught" in given) == bool(marks):
            raise BadValueError(
                "This row gives the draught in two ways." if marks else "This row has no draught.",
                "Give either 'draught', or 'draught forward' and 'draught aft', and perhaps 'draught midships'.",
            )
        if missing := [end for end in ("forward", "aft") if marks and end not in marks]:
            raise BadValueError(f"This row has no draught {missing[0]}.", "Give her draught at both ends.")
        if not given.keys() & {"ship", "imo"}:
            raise BadValueError("This row names no ship.", "Give her name under 'ship', or her number under 'imo'.")
        ship["draught"] = marks or given["draught"]
        ship["name" if "lpp" in ship else "known"] = given.get("ship") or given.get("imo")
        direction = self._direction(row)
        form: dict[str, Any] = {key: given[key] for key in ("route", "speed", "surge") if key in given} | {
            "ship": ship,
            "direction": direction,
            "departure": self.timetable.start_of(row, direction, remarks),
            "weather": {key: given[key] for key in WEATHER if key in given},
            "speeds": {key.removeprefix(SPEED_ON): text for key, text in given.items() if key.startswith(SPEED_ON)},
        }
        for question, column in self.columns.answers.items():
            if text := row.cell(column.index):
                is_in_tonnes = "dwt" in column.heading.lower()
                question.answer_in(form, with_unit(text, column.unit or ("t" if is_in_tonnes else "")))
        self._check_no_remark_answers(row, form.get("facts", {}))
        return form

    def _check_no_remark_answers(self, row: Row, answered: Collection[str]) -> None:
        """Her file's answer would count, where a remark may say otherwise."""
        facts = (name for each in self.port.policies for name in each.policy.facts if name not in answered)
        for fact, text in product(
            facts, (row.cell(each.index) for each in self.columns.passed_over if each.key != "#")
        ):
            words = fact.replace("_", " ")
            if re.search(rf"\b{re.escape(words)}\b", plain_label(text)):
                cause = f"{quoted(text)} speaks of the {words}, which the port's rules use."
                raise BadValueError(cause, f"Give the answer in a column headed '{words}'.")

    def _remarks(self, row: Row) -> list[Note]:
        texts = (row.cell(each.index) for each in self.columns.passed_over if _REMARKS.search(each.key))
        try:
            return [read_note(text) for text in texts if text]
        except BadValueError as error:
            raise BadValueError(f"The remark {error.cause}", f"{error.fix} {TO_LEAVE_OUT}") from None

    def _with_its_unit(self, key: str, text: str, row: Row, remarks: Sequence[Note]) -> str:
        if key in _WITHOUT_A_UNIT:
            return text
        column = self.columns.values[key]
        beside = [cell for each in self.columns.draught_units if key in DRAUGHTS and (cell := row.cell(each.index))]
        unit_of(column, [*self.notes, *remarks], beside)  # a remark can object to a unit, but cannot give one
        return with_unit(text, unit_of(column, self.notes, beside))

    def _direction(self, row: Row) -> str:
        columns = sorted(self.columns.directions, key=lambda each: each.key != "direction")
        text, *others = (spelt_out(row.cell(each.index), each.heading) for each in columns)
        direction = read_direction(text)
        for other in others:
            if is_a_movement(other) and read_direction(other) != direction:
                raise BadValueError(f"This row says both {quoted(text)} and {quoted(other)}.", "Correct one of them.")
        return direction
