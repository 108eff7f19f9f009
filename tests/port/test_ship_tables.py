import io

import openpyxl
import pytest

from support import problems
from ukc.port.ship_tables import read_ship_table
from ukc.port.ships import particulars_in
from ukc.reading.yaml_files import ParsedFile

CLEAN = "Name,IMO,LPP (m),Beam (m),Cb,Draught (m)\nSjøfart,9074729,118.5,17.1,0.667,7.5\n"


def read(content, unit=None, sheet=None):
    return read_ship_table(content if isinstance(content, bytes) else content.encode(), "a.csv", unit=unit, sheet=sheet)


def first_ship(*given, **options):
    return particulars_in(ParsedFile(None, read(*given, **options).rows[0].particulars))


def workbook(*rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace(",", ";").replace(".", ","),
        CLEAN.replace("9074729", '"9,074,729"'),
        "Regular callers\n\n" + CLEAN + ",,,,,\nKept by the agents\n",
        "Vessel,IMO No.,LBP,Breadth,Block coefficient,Draft\n,,m,m,,m\nSjøfart,IMO 9074729,118.5,17.1,0.667,7.5\n",
        "Ship,IMO,LPP,Beam,Cb,Draught,GM\nSjøfart,9074729,118.5 m,17.1m,0.667,750 cm,n/a\n",
        workbook(CLEAN.splitlines()[0].split(","), ["Sjøfart", 9074729, 118.5, 17.1, 0.667, 7.5]),
    ],
    ids=range(9),
)
def test_as_people_save_it(content):
    ship = first_ship(content)
    assert (ship["name"], ship["imo"], ship["block_coefficient"]) == ("Sjøfart", "9074729", 0.667)
    assert (ship["lpp"], ship["beam"], ship["draught"]["aft"]) == ("118.5 m", "17.1 m", "7.5 m")


def test_feet():
    in_feet = "Name,LPP,Beam (m),Cb,Draught\nA,400,17.1,0.7,25'6\"\n"
    ship = first_ship(in_feet, unit="ft")
    metres = [float(each.split()[0]) for each in (ship["lpp"], ship["beam"], ship["draught"]["aft"])]
    assert metres == pytest.approx([121.92, 17.1, 7.7724])


def test_what_is_not_used_is_listed():
    table = read("Regular callers\n" + CLEAN.replace("(m)\n", "(m),Agent\n").replace("7.5", "7.5,Smith"))
    assert table.passed_over == ["Line 1: 'Regular callers'", "The column 'Agent'"]


@pytest.mark.parametrize(
    "content, unit, cause",
    [
        (CLEAN.replace("LPP (m)", "LPP"), None, "has no unit"),
        ("All in feet\n" + CLEAN.replace(" (m)", ""), "m", "another unit"),
        (CLEAN.replace("Cb", "Breadth (m)"), None, "the same thing"),
        (CLEAN.replace("Draught (m)", "Summer draught (m)"), None, "may matter"),
        (CLEAN.replace("Sjøfart", ""), None, "no ship's name"),
        (CLEAN.replace("118.5", "118,5"), None, "cells"),
        (CLEAN.replace("9074729", "9074728"), None, "IMO"),
        (CLEAN.replace("7.5", "7.5 ft"), None, "another unit than its heading"),
        (CLEAN.splitlines()[0], None, "no ships"),
        (CLEAN + "A,,90,14,0.7,5\n" * 5000, None, "limit of 5,000"),
    ],
    ids=range(10),
)
def test_nothing_is_guessed(content, unit, cause):
    (problem,) = problems(read, content, unit)
    assert cause in problem.cause and problem.file == "a.csv" and problem.fix
