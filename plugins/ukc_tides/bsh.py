"""Germany's Bundesamt für Seeschifffahrt und Hydrographie."""

import re
from collections.abc import Iterator
from typing import Literal

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader

_TURNS: dict[str, Literal["high", "low"]] = {"H": "high", "N": "low"}


@tide_reader(id="bsh")
def bsh(file: TideFile) -> TideTable | None:
    """Predictions in the "I_E#" layout. Heights may be above the gauge's zero (PNP), metres below chart datum."""
    if not re.search(r"(?m)^\s*I_E#", file.text[:500]):
        return None
    lines = [[cell.strip() for cell in line.split("#")] for line in file.text.split("\n")]
    about = {cells[0]: cells[2].replace(" ", "") for cells in lines if len(cells) > 2 and cells[0][:2] != "VB"}

    def rows() -> Iterator[TideRow]:
        for number, cells in enumerate(lines, 1):
            if cells[0].startswith("VB"):
                if len(cells) < 11:
                    raise InputError(Problem("This row is cut short.", "Download the file again.", file.name, number))
                day = "-".join(reversed(cells[5].replace(" ", "").split(".")))
                yield TideRow(number, f"{day} {cells[6]}{cells[10].replace(' ', '')}", cells[7], _TURNS.get(cells[3]))

    datum, zero = about.get("C03"), 0.0
    if datum == "PNP" and re.fullmatch(r"[+-]?[0-9]+\.[0-9]+", about.get("D03", "")) and about.get("C05") == "m":
        datum, zero = "SKN", -float(about["D03"])
    return TideTable(
        rows=rows(),
        station=next((cells[2] for cells in lines if cells[0] == "A04" and len(cells) > 2), None),
        unit=about.get("C05"),
        datum=datum,
        zero_above_datum=zero,
    )
