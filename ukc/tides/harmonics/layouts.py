"""Finds harmonic constants in a file: NOAA's harcon reply, a station file, or a table."""

import json
import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, NamedTuple

from ukc.errors import InputError, bad_input, quoted
from ukc.quantities.measures import LENGTH
from ukc.reading.tables import Row, find_header, read_rows, with_decimal_points
from ukc.reading.text import MEGABYTE, decode
from ukc.reading.zipped import is_zip
from ukc.tides.said import Said, in_quotes
from ukc.tides.titles import read_titles

_LARGEST, _MOST_ROWS = 2 * MEGABYTE, 1000
_OF_NOAA, _OF_A_STATION = "HarmonicConstituents", "harmonic_constituents"
_KEYS_OF_A_CONSTANT = {"number", "name", "description", "amplitude", "phase", "phase_GMT", "phase_local", "speed"}
_KEYS_OF_A_FILE = {
    *("self", "units", "name", "region", "country", "continent", "latitude", "longitude", "timezone", "source"),
    *("license", "datums", "chart_datum", "type", "epoch", _OF_NOAA, _OF_A_STATION),
}
_HEADINGS = {
    "name": r"(?:(?:tidal|harmonic) )?(?:name|constituents?(?: name)?|const|component|symbol)",
    "amplitude": r"(?:amplitudes?|ampl?|h|a)(?: (?:in )?(?P<unit>\w+))?",
    "phase": r"(?:.* )?(?:phases?|pha|epoch|kappa|g)(?: .*)?",
    "speed": r"speed(?: deg\w*(?: per)? h\w*)?",
    "remark": r"description|number|no|constituent no",
}
_MAY_CHANGE_A_HEIGHT = re.compile(r"(?i)offset|unit|datum|phase|zone|scale|factor|level|z0")
_GREENWICH = re.compile(r"(?i)\b(?:greenwich|gmt|utc?)\b(?! ?[-+−] ?[0:]*[1-9])")
_LOCAL = re.compile(r"(?i)\b(?:local|lst|kappa)\b|\b(?:gmt|utc?) ?[-+−] ?[0:]*[1-9]")
GREENWICH_FIX = "Give Greenwich phases, which NOAA calls phase_GMT. Local phases would put the tide out by hours."


class WrittenConstant(NamedTuple):
    line: int | None
    name: str
    amplitude: str
    phase: str
    speed: str = ""


@dataclass
class FoundConstants:
    rows: list[WrittenConstant]
    said: Said
    is_from_greenwich: bool = True
    """False where the file does not say."""
    is_noaas: bool = False
    datums: dict[str, float] = field(default_factory=dict)
    """In the file's unit, above any one zero."""
    chart_datum: str | None = None
    place_zone: str | None = None


def find_constants(content: bytes, file: str, sheet: str | None) -> FoundConstants | None:
    """None for a file of any other kind."""
    if len(content) > _LARGEST:
        return None
    try:
        text = "" if is_zip(content) else decode(content, file, names_matter=False)
    except InputError:  # a third party's reader may know it
        return None
    if text.lstrip().startswith(("{", "[", "<")):
        return _in_json(text, file) if f'"{_OF_NOAA}"' in text or f'"{_OF_A_STATION}"' in text else None
    if text and not re.search(r"(?i)amp|const", text[:20_000]):
        return None
    try:
        above, header, rows = find_header(read_rows(content, file, sheet, names_matter=False), _is_header)
    except InputError:  # the reader of tide tables says what is wrong with it
        return None
    return _in_a_table(above, header, [*islice(rows, _MOST_ROWS)], file) if header else None


def _in_json(text: str, file: str) -> FoundConstants:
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
        raise bad_input("This is not whole, valid JSON.", "Check that the download finished.", file, line) from None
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
            if _MAY_CHANGE_A_HEIGHT.search(key) and not key.endswith("_source"):
                cause = f"The key {quoted(key)} is not known, and it could change the heights."
                raise bad_input(cause, "If it does not, remove it.", file)
            said.passed_over.append(f"The key {in_quotes(f'{key}: {value}')}")


def _words(heading: str) -> str:
    return " ".join(re.sub(r"[\W_]+", " ", heading.replace("#", " no ")[:200]).lower().split())


def _role(heading: str) -> str | None:
    return next((role for role, words in _HEADINGS.items() if re.fullmatch(words, _words(heading))), None)


def _is_header(row: Row) -> bool:
    roles = {*map(_role, row.cells)}
    return {"name", "amplitude"} <= roles or {"amplitude", "phase"} <= roles


def _in_a_table(above: list[Row], header: Row, rows: list[Row], file: str) -> FoundConstants:
    said, columns = Said(), _columns(header, file)
    for index, heading in enumerate(header.cells):
        if index not in columns.values() and _role(heading) != "remark":
            if _role(heading) is None and _MAY_CHANGE_A_HEIGHT.search(heading):
                cause = f"The column {quoted(heading)} is not known, and it could change the heights."
                raise bad_input(cause, "If it does not, remove it.", file, header.line)
            said.passed_over.append(f"The column {in_quotes(heading)}")
    amplitude = header.cells[columns["amplitude"]]
    if (parts := re.fullmatch(_HEADINGS["amplitude"], _words(amplitude))) and parts["unit"]:
        said.add("unit", parts["unit"], amplitude, header.line)
    titles = [(row.line, row.text) for row in (*above, *(each for each in rows if _is_a_footnote(each)))]
    for line, text in titles:
        if stated := re.search(r"(?i)\bamplitudes? (?:are |given |shown )*in (\w+)", text):
            said.add("unit", stated[1], text, line)
    read_titles(titles, LENGTH, said, file)
    on_phases = [(header.line, header.cells[columns["phase"]].replace("_", " ")), *titles]
    for line, text in on_phases:
        if _LOCAL.search(text):
            raise bad_input(f"This says {quoted(text)}, so its phases may be local.", GREENWICH_FIX, file, line)
    for zone_line, zone in said.zones:
        if not _GREENWICH.search(zone.text) or zone.names[1:]:
            raise bad_input(
                f"This says {quoted(zone.text)}, so its phases may be local.", GREENWICH_FIX, file, zone_line
            )
    if re.search(r"(?i)\brad", on_phases[0][1]):
        raise bad_input("The phases are in radians.", "Give them in degrees.", file, header.line)
    written = []
    for row in with_decimal_points([each for each in rows if not _is_a_footnote(each)]):
        if len(row.cells) > len(header.cells):
            fix = "If a number has a decimal comma, use a point, or save the file with semicolons."
            raise bad_input("This row has more cells than the table has headings.", fix, file, row.line)
        written.append(WrittenConstant(row.line, *(row.cell(columns.get(e)) for e in WrittenConstant._fields[1:])))
    return FoundConstants(written, said, is_from_greenwich=any(_GREENWICH.search(text) for _, text in on_phases))


def _is_a_footnote(row: Row) -> bool:
    """A row with only a constituent's name is not one, and nor is a row of figures that starts with #."""
    return row.is_comment or (len(row.cells) == 1 and len(row.cells[0].split()) > 3)


def _columns(header: Row, file: str) -> dict[str, int]:
    columns = {}
    for role in WrittenConstant._fields[1:]:
        found = [index for index, heading in enumerate(header.cells) if _role(heading) == role]
        if role == "phase" and found[1:]:
            found = [index for index in found if _GREENWICH.search(header.cells[index].replace("_", " "))] or found
        if role == "name" and found[1:]:
            found = [index for index in found if "name" in _words(header.cells[index])] or found
        if len(found) == 1:
            columns[role] = found[0]
        elif found or role != "speed":
            cause = f"This table of harmonic constants has {len(found) or 'no'} columns for the {role}."
            raise bad_input(cause, "Head them: name, amplitude (m), Greenwich phase.", file, header.line)
    return columns
