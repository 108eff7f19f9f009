"""The United States' NOAA CO-OPS. Its CSV downloads are plain tables, which need no reader of their own."""

import re
from collections.abc import Iterator
from typing import Literal

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader
from ukc_tides._json_events import events, has_key, text_of

_TURNS: dict[str, Literal["high", "low"]] = {"H": "high", "HH": "high", "L": "low", "LL": "low"}
_ZONES = {"LST/LDT": "local", "LST_LDT": "local", "LST": "local standard"}
_UNITS = {"feet": "ft", "english": "ft", "meters": "m", "metric": "m"}
_ROW = re.compile(r"(\S+)\s+[A-Za-z]{3}\s+([0-9:]+(?: ?[AP]M)?)\s+(\S+)(?:\s+(-?[0-9]+))?(?:\s+([HL]{1,2}|-))?", re.I)


@tide_reader(id="noaa-json")
def noaa_json(file: TideFile) -> TideTable | None:
    """The API's predictions, which state no unit, time zone or datum."""
    if not has_key(file, "predictions"):
        return None
    return TideTable(
        rows=(
            TideRow(line, text_of(event, "t"), text_of(event, "v"), _TURNS.get(text_of(event, "type").strip()))
            for line, event in events(file, '"predictions"')
        )
    )


@tide_reader(id="noaa-text")
def noaa_text(file: TideFile) -> TideTable | None:
    """The daily, monthly and annual text tables."""
    if "NOAA/NOS/CO-OPS" not in file.text[:500]:
        return None
    lines = file.text.split("\n")
    header = next((index for index, line in enumerate(lines) if re.match(r"(?i)\s*date\s+day\s+time\s", line)), None)
    if header is None:
        return None
    about = {key.strip().lower(): value.strip() for key, _, value in (line.partition(":") for line in lines[:header])}
    unit = re.match(r"[a-z]*", about.get("units", "").lower())
    zone = about.get("time zone")

    def rows() -> Iterator[TideRow]:
        for number, line in enumerate(lines[header + 1 :], header + 2):
            if cells := _ROW.fullmatch(line.strip()):
                yield TideRow(number, f"{cells[1]} {cells[2]}", cells[3], _TURNS.get((cells[5] or "").upper()))
            elif line.strip():
                fix = "Each row has a date, a day, a time and a height."
                raise InputError(Problem("This is not a row of NOAA's table.", fix, file.name, number))

    return TideTable(
        rows=rows(),
        station=about.get("stationname"),
        unit=_UNITS.get(unit[0] if unit else ""),
        timezone=_ZONES.get(zone or "", zone),
        datum=about.get("datum"),
    )
