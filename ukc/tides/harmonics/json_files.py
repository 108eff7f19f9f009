"""Harmonic constants as JSON: NOAA's harcon reply, or a station file."""

import json
import re
from typing import Any

from ukc.errors import bad_input, quoted
from ukc.tides.harmonics.found import GREENWICH_FIX, MAY_CHANGE_A_HEIGHT, FoundConstants, WrittenConstant
from ukc.tides.said import Said, in_quotes

_OF_NOAA, _OF_A_STATION = "HarmonicConstituents", "harmonic_constituents"
_KEYS_OF_A_CONSTANT = {"number", "name", "description", "amplitude", "phase", "phase_GMT", "phase_local", "speed"}
_KEYS_OF_A_FILE = {
    *("self", "units", "name", "region", "country", "continent", "latitude", "longitude", "timezone", "source"),
    *("license", "datums", "chart_datum", "type", "epoch", _OF_NOAA, _OF_A_STATION),
}


def holds_constants(text: str) -> bool:
    return any(f'"{key}"' in text for key in (_OF_NOAA, _OF_A_STATION, "phase_GMT"))


def in_json(text: str, file: str) -> FoundConstants:
    def without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(found := dict(pairs)) < len(pairs):
            raise bad_input("A key is given twice.", "Download the file again.", file)
        return found

    try:
        # Figures are kept as written, since their decimals show how exact they are.
        data = json.loads(
            text, parse_float=str, parse_int=str, parse_constant=str, object_pairs_hook=without_duplicates
        )
    except (ValueError, RecursionError) as error:
        line = getattr(error, "lineno", None)
        raise bad_input(
            "This is not whole, valid JSON.", "Save the reply again, with nothing before or after it.", file, line
        ) from None
    try:
        return _of_a_station(data, file)
    except (AttributeError, TypeError, ValueError, KeyError):
        cause = "These harmonic constants are not laid out as NOAA's reply or a station file is."
        raise bad_input(cause, "Give the file of one station, or a table of name, amplitude and phase.", file) from None


def _of_a_station(data: dict[str, Any], file: str) -> FoundConstants:
    is_a_reply, said = _OF_NOAA in data, Said()
    constants = data[_OF_NOAA if is_a_reply else _OF_A_STATION] or []
    if data.get("type", "reference") != "reference" or not constants:
        cause = "This file has no constituents of its own, as for a subordinate station."
        raise bad_input(cause, "Use its reference station, and add this one as a secondary port that follows it.", file)
    phase = "phase_GMT" if is_a_reply or all("phase_GMT" in each for each in constants) else "phase"
    for each in constants:
        if phase not in each and "phase_local" in each:
            raise bad_input(f"{quoted(each.get('name'))} has only a local phase.", GREENWICH_FIX, file)
        _pass_over(each, _KEYS_OF_A_CONSTANT, said, file)
    _pass_over(data, _KEYS_OF_A_FILE, said, file)
    unit, source = data.get("units") or (None if is_a_reply else "m"), data.get("source") or {}
    said.add("unit", unit and str(unit), f"units {unit}")
    in_its_address = re.search(r"/stations/(\w+)/", data.get("self") or "")
    name, number = data.get("name"), in_its_address[1] if in_its_address else source.get("id")
    said.add("station", name and str(name), f"station {name}")
    said.add("station id", number and str(number), f"station {number}")
    keys = ("name", "amplitude", phase, "speed")
    return FoundConstants(
        [WrittenConstant(None, *(str(each.get(key) or "") for key in keys)) for each in constants],
        said,
        is_noaas=is_a_reply or bool(re.search("NOAA|National Oceanic", source.get("name") or "")),
        datums={name: float(level) for name, level in (data.get("datums") or {}).items() if level is not None},
        chart_datum=data.get("chart_datum") and str(data["chart_datum"]),
        place_zone=data.get("timezone") and str(data["timezone"]),
    )


def _pass_over(data: dict[str, Any], known: set[str], said: Said, file: str) -> None:
    for key, value in data.items():
        if key not in known and value:
            if MAY_CHANGE_A_HEIGHT.search(key) and not key.endswith("_source"):
                cause = f"The key {quoted(key)} is not known, and it could change the heights."
                raise bad_input(cause, "If it does not, remove it.", file)
            said.passed_over.append(f"The key {in_quotes(f'{key}: {value}')}")
