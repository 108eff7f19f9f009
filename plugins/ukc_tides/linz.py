"""Toitū Te Whenua Land Information New Zealand."""

import re
from collections.abc import Iterator

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader

_CLOCKS = re.compile(r"(?i)local std (or daylight )?time")


@tide_reader(id="linz")
def linz(file: TideFile) -> TideTable | None:
    """A day to a row: day, weekday, month and year, then pairs of time and height."""
    if not (clocks := _CLOCKS.search(file.text[:1000])):
        return None
    header = file.text.count("\n", 0, clocks.start())
    texts = file.text.split("\n")
    separator = next((each for each in ";\t" if each in texts[header]), ",")
    lines = [[cell.strip(' "') for cell in line.split(separator)] for line in texts]

    def rows() -> Iterator[TideRow]:
        for number, cells in enumerate(lines[header + 1 :], header + 2):
            while cells and not cells[-1]:
                cells.pop()
            if cells and (len(cells) < 6 or len(cells) % 2):
                fix = "Each row has a day, weekday, month and year, then pairs of time and height."
                raise InputError(Problem("This is not a row of LINZ's table.", fix, file.name, number))
            for time, height in zip(cells[4::2], cells[5::2], strict=True):
                yield TideRow(number, f"{cells[3]}-{cells[2]}-{cells[0]} {time}", height)

    title = lines[max(header - 2, 0)]
    return TideTable(
        rows=rows(),
        station=title[1] if len(title) > 1 and header > 1 else None,
        unit="m" if "metres" in texts[header].lower() else None,
        timezone="local" if clocks[1] else "local standard",
    )
