"""A cell whose value the workbook does not hold is never taken for an empty one."""

import io
import zipfile

import openpyxl
import pytest

from support import EXAMPLE_PORT, problems, write
from ukc.reading.tables import read_rows

HEAD = '<row r="1"><c r="A1"><v>1</v></c><c r="B1"><v>2</v></c></row>'
TABLE = HEAD + '<row r="2"><c r="A2"><v>3</v></c><c r="B2"><v>4</v></c></row>'


def book(calculation="", **sheets):
    """Each sheet is given as the XML of its rows, since no library writes all that other programs do."""
    blank, saved, changed = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    blank.remove(blank.active)
    for title in sheets:
        blank.create_sheet(title)
    blank.save(saved)
    with zipfile.ZipFile(saved) as old, zipfile.ZipFile(changed, "w") as new:
        parts = {name: old.read(name).decode() for name in old.namelist()}
        parts["xl/workbook.xml"] = parts["xl/workbook.xml"].replace('fullCalcOnLoad="1"', calculation)
        for number, rows in enumerate(sheets.values(), 1):
            parts[f"xl/worksheets/sheet{number}.xml"] = (
                '<worksheet xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
                f"<sheetData>{rows}</sheetData></worksheet>"
            )
        for name, text in parts.items():
            new.writestr(name, text)
    return changed.getvalue()


def with_cell(cell):
    return f'{HEAD}<row r="2"><c r="A2"><v>3</v></c>{cell}</row>'


def cells(content, sheet=None):
    return [row.cells for row in read_rows(content, "book.xlsx", sheet)]


@pytest.mark.parametrize(
    ("cell", "words"),
    [
        ('<c r="B2"><f>0-1</f></c>', "no stored value"),
        ('<c r="B2"><f>0-1</f><v/></c>', "no stored value"),
        ('<c r="B2" t="str"><f>0-1</f></c>', "no stored value"),
        ('<c r="B2"><f t="shared" si="0"/></c>', "no stored value"),
        ('<c r="B2"><f t="array" ref="B2:B9">C2:C9</f></c>', "no stored value"),
        ("<c><f>0-1</f></c>", "no stored value"),
        ('<c r="B2" t="e"><f>1/0</f><v>#DIV/0!</v></c>', "#DIV/0!"),
        ('<c r="B2" t="e"><v>#N/A</v></c>', "#N/A"),
    ],
)
def test_a_cell_with_no_value_is_named(cell, words):
    (problem,) = problems(cells, book(Day=with_cell(cell)))
    assert "Cell B2 of the sheet 'Day'" in problem.cause and words in problem.cause and problem.line == 2


@pytest.mark.parametrize(
    ("cell", "calculation", "row"),
    [
        ('<c r="B2"><f>0-1</f><v>-1</v></c>', "", ["3", "-1"]),
        ('<c r="B2"><f>0-1</f><v>-1</v></c>', 'fullCalcOnLoad="1"', ["3", "-1"]),
        ('<c r="B2"><f t="shared" si="0"/><v>5</v></c>', "", ["3", "5"]),
        ('<c r="B2"><f>1-1</f><v>0</v></c>', "", ["3", "0"]),
        ('<c r="B2"><v>0</v></c>', 'fullCalcOnLoad="1"', ["3", "0"]),
        ('<c r="B2" t="str"><f>""</f><v></v></c>', "", ["3"]),
    ],
)
def test_a_stored_value_is_read(cell, calculation, row):
    assert cells(book(calculation, Day=with_cell(cell)))[1] == row


@pytest.mark.parametrize("calculation", ['fullCalcOnLoad="1"', 'calcMode="manual" calcOnSave="0"'])
def test_a_zero_that_awaits_calculation_is_not_a_value(calculation):
    (problem,) = problems(cells, book(calculation, Day=with_cell('<c r="B2"><f>0-1</f><v>0</v></c>')))
    assert "with 0 in place of its value" in problem.cause


@pytest.mark.parametrize("below", ["", '<c r="B3"/>', '<c r="B3"><v>0</v></c>'])
def test_every_cell_of_an_array_needs_its_value(below):
    first = with_cell('<c r="B2"><f t="array" ref="B2:B3">C2:C3</f><v>7</v></c>')
    content = book('fullCalcOnLoad="1"', Day=f'{first}<row r="3"><c r="A3"><v>5</v></c>{below}</row>')
    assert "Cell B3" in problems(cells, content)[0].cause


def test_an_array_ends_where_it_says():
    first = with_cell('<c r="B2"><f t="array" ref="B2">C2</f><v>7</v></c>')
    assert cells(book(Day=f'{first}<row r="3"><c r="A3"><v>5</v></c></row>'))[1:] == [["3", "7"], ["5"]]


def test_a_sheet_that_is_not_read_does_not_matter():
    notes = '<row r="1"><c r="A1" t="e"><v>#REF!</v></c><c r="B1"><f>NOW()</f></c></row>'
    assert cells(book(Notes=notes, Day=TABLE)) == [["1", "2"], ["3", "4"]]
    assert cells(book(Old=with_cell("<c><f>A1</f></c>"), Day=TABLE), "day") == [["1", "2"], ["3", "4"]]


@pytest.mark.parametrize(
    "today",
    ["<row><c><f>Z1</f></c><c><f>Z2</f></c></row>" * 2, '<row><c><f t="array" ref="A1">SORT(Old!A1:B2)</f></c></row>'],
)
def test_an_old_sheet_is_not_read_in_place_of_one_that_was_not_calculated(today):
    assert "Several sheets" in problems(cells, book(Today=today, Old=TABLE))[0].cause


@pytest.mark.parametrize(
    "command", [("check", "--port", EXAMPLE_PORT / "port.yaml"), ("tide",), ("validate",)], ids=lambda each: each[0]
)
def test_it_is_an_error_in_every_kind_of_table(run, command):
    result = run(command[0], write("book.xlsx", book(Day=with_cell('<c r="B2"><f>0-1</f></c>'))), *command[1:])
    assert result.code == 2 and "B2" in result.err
