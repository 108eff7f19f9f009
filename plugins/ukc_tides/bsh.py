"""Germany's Bundesamt für Seeschifffahrt und Hydrographie.

Source: BSH, "description of BSH E-Format", 23 December 2019. Heights may be above the gauge's zero (PNP), and line
D03 says how far chart datum (SKN) is above that. A reading's quality flag is 1 for uncertain, and 7 for an outlier.
"""

import re

from ukc import TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import Account, Turn, bad_download, check_size, turn_called

_TURNS: dict[str, Turn | None] = {"H": "high", "N": "low", "K": None}
_READ = ("A02", "A03", "A04", "C03", "C05", "D03")
# The maker, the year, the position, the method, other datums and mean values. Each row states its own time zone.
_CHANGES_NOTHING = re.compile(r"I_E|LLL|EEE|A0[1678]|A1[123]|B01|C0[124]|C12|D0[12]|[FG]0[12]")
_Line = tuple[int, list[str]]


@tide_reader(id="bsh")
def bsh(file: TideFile) -> list[TideTable] | None:
    """A table for each set of data, which starts with "I_E#"."""
    if not re.search(r"(?m)^\s*I_E#", file.text[:500]):
        return None
    check_size(file, "\n")
    sets: list[list[_Line]] = [[]]
    for number, line in enumerate(file.text.split("\n"), 1):
        cells = [cell.strip() for cell in line.split("#")]
        if cells[0] == "I_E" and any(each[0].startswith("VB") for _, each in sets[-1][-3:]):
            sets.append([])
        if any(cells):
            sets[-1].append((number, cells))
    return [_table(file, lines) for lines in sets]


def _table(file: TideFile, lines: list[_Line]) -> TideTable:
    account, rows = Account(file), []
    about: dict[str, str] = {}
    for number, cells in lines:
        if cells[0].startswith("VB"):
            rows.append(_row(file, number, cells, account))
            if about.setdefault("A03", cells[1]) != cells[1]:
                raise bad_download(file, number, f"This row is for the gauge {cells[1][:20]!r}, not {about['A03']!r}.")
        elif cells[0] in _READ and cells[2:]:
            if about.setdefault(cells[0], cells[2]) != cells[2]:
                raise bad_download(file, number, f"The line {cells[0]} is given twice.")
        elif not _CHANGES_NOTHING.fullmatch(cells[0]):
            account.keep_text(number, " ".join(cells))
    datum, zero, chart_datum = about.get("C03"), 0.0, about.get("D03", "").replace(" ", "")
    if datum == "PNP" and re.fullmatch(r"[+-]?[0-9]+\.[0-9]+", chart_datum) and about.get("C05") == "m":
        datum, zero = "SKN", -float(chart_datum)
    return TideTable(
        rows=rows,
        station=about.get("A04"),
        station_id=about.get("A03"),
        unit=about.get("C05"),
        datum=datum,
        zero_above_datum=zero,
        values="observed" if about.get("A02") == "Beobachtungen" else "predicted",
        notes=account.notes(),
        other_text=account.other_text(),
    )


def _row(file: TideFile, line: int, cells: list[str], account: Account) -> TideRow:
    if len(cells) < 11:
        raise bad_download(file, line, "This row is cut short.")
    _, _, _, turn, _, date, time, height, flag, _, zone = cells[:11]
    if flag not in ("", "0"):
        height = account.set_aside(line, f"quality flag {flag}")
    day = "-".join(reversed(date.replace(" ", "").split(".")))
    return TideRow(line, f"{day} {time}{zone.replace(' ', '')}", height, turn_called(turn, _TURNS, file, line))
