"""Toitū Te Whenua Land Information New Zealand.

Source: LINZ's description of its tide predictions in CSV, at linz.govt.nz/node/6494. Three lines give the port, the
date of its constituents, and the clocks and unit. Each row is a day, with up to four pairs of time and height.
"""

import re

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import check_size

_CLOCKS = re.compile(r"(?i)local std (or daylight )?time")
_USUAL_CELL = re.compile(
    rf"(?i)|{_CLOCKS.pattern[4:]}|tidal heights in metres\.?|based on constituent set with reference date:"
    r"|[0-9]{1,2}[-/ ]\w{2,3}[-/ ][0-9]{2,4}|[0-9]{1,4}|[0-9]{1,3}\D{1,2}[0-9.]{1,5}\D?[NSEW]"
)


@tide_reader(id="linz")
def linz(file: TideFile) -> TideTable | None:
    """A day to a row: day, weekday, month and year, then pairs of time and height."""
    if not (clocks := _CLOCKS.search(file.text[:1000])):
        return None
    check_size(file, ":")
    header = file.text.count("\n", 0, clocks.start())
    texts = file.text.split("\n")
    separator = next((each for each in ";\t" if each in texts[header]), ",")
    lines = [[cell.strip(' "') for cell in line.split(separator)] for line in texts]
    title = lines[max(header - 2, 0)]
    station = title[1] if len(title) > 1 and header > 1 else None
    return TideTable(
        rows=[row for number, cells in enumerate(lines[header + 1 :], header + 2) for row in _day(file, number, cells)],
        station=station,
        unit="m" if "metres" in texts[header].lower() else None,
        timezone="local" if clocks[1] else "local standard",
        values="predicted",
        other_text=[
            (number, cell)
            for number, cells in enumerate(lines[: header + 1], 1)
            for cell in cells
            if cell != station and not _USUAL_CELL.fullmatch(cell)
        ],
    )


def _day(file: TideFile, line: int, cells: list[str]) -> list[TideRow]:
    while cells and not cells[-1]:
        cells.pop()
    if cells and (len(cells) < 6 or len(cells) % 2):
        fix = "Each row has a day, weekday, month and year, then pairs of time and height."
        raise InputError(Problem("This is not a row of LINZ's table.", fix, file.name, line))
    pairs = zip(cells[4::2], cells[5::2], strict=True)
    return [TideRow(line, f"{cells[3]}-{cells[2]}-{cells[0]} {time}", height) for time, height in pairs]
