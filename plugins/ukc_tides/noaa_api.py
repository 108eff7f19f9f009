"""The replies of NOAA CO-OPS's API, as JSON and as XML. Its CSV replies are plain tables.

Source: "CO-OPS API Response Help", at api.tidesandcurrents.noaa.gov/api/prod/responseHelp.html. A reply of water
levels states no unit, time zone or datum. Of the flags in `f`, the first counts outlying samples or marks an inferred
value, and is no fault. The others say that the reading was flat, changed too fast, or was beyond a limit.
"""

import re
from collections.abc import Iterable, Mapping
from typing import Any

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import Account, Turn, bad_download, text_of, turn_called
from ukc_tides._json_events import Events, has_key
from ukc_tides.noaa_tables import TURNS

_LEVEL_KEYS = frozenset(("t", "v", "s", "f", "q", "type", "ty"))
_STATION_KEYS = frozenset(("id", "name", "lat", "lon"))
_NO_FAULT = re.compile(r"(?:[0-9]+(?:, ?0)+)?")
_STREAMS: dict[str, Turn | None] = {"flood": None, "ebb": None, "slack": "slack"}
_CURRENT_KEYS = frozenset(("Time", "Velocity_Major", "Type", "Bin", "Depth", "meanFloodDir", "meanEbbDir"))


@tide_reader(id="noaa-json")
def noaa_json(file: TideFile) -> TideTable | list[TideTable] | None:
    """Predicted or observed water levels, or predicted currents."""
    if has_key(file, "current_predictions"):
        return _currents(file)
    is_predicted = has_key(file, "predictions")
    if not (is_predicted or (has_key(file, "data") and has_key(file, "metadata"))):
        return None
    found, account = Events(file, "predictions" if is_predicted else "data"), Account(file)
    rows = _levels(file, found, account)
    station = found.around.pop("metadata") if isinstance(found.around.get("metadata"), dict) else {}
    account.keep_other_keys(1, found.around, ())
    return _table(rows, station, account, is_predicted=is_predicted)


@tide_reader(id="noaa-api-xml")
def noaa_api_xml(file: TideFile) -> TideTable | None:
    """The same water levels, with the keys of each as the attributes of an element."""
    if not re.search(r"(?s)<data[\s>].*<(?:pr|wl|hr|hl) ", file.text[:2000]):
        return None
    elements, account = file.xml_elements(), Account(file)
    readings = [each for each in elements if each.name in ("pr", "wl", "hr", "hl")]
    stations = [each for each in elements if each.name == "metadata"]
    if stations[1:] or len({each.name for each in readings}) != 1:
        raise bad_download(file, 1, "This is not one reply for one station.")
    for each in elements:
        if each.name not in ("pr", "wl", "hr", "hl", "metadata"):
            account.keep_other_keys(each.line, {**each.attributes, each.name: each.text}, ())
    rows = _levels(file, ((each.line, each.attributes) for each in readings), account)
    station = stations[0].attributes if stations else {}
    return _table(rows, station, account, is_predicted=readings[0].name == "pr")


def _levels(file: TideFile, readings: Iterable[tuple[int, Mapping[str, Any]]], account: Account) -> list[TideRow]:
    rows = []
    for line, keys in readings:
        # Temperatures and pressures have a `v` too, with three flags. Water levels have two or four.
        flags = text_of(keys, "f")
        if ("v" not in keys and "d" in keys) or (flags.count(",") == 2 and "s" not in keys):
            fix = "Ask NOAA for the product water_level, predictions or currents_predictions."
            raise InputError(Problem("This reply does not hold water levels.", fix, file.name, line))
        account.keep_other_keys(line, keys, _LEVEL_KEYS)
        height = text_of(keys, "v") if _NO_FAULT.fullmatch(flags) else account.set_aside(line, f"f {flags}")
        if text_of(keys, "q") not in ("", "p", "v"):
            height = account.set_aside(line, f"q {keys['q']}")
        turn = turn_called(text_of(keys, "type") or text_of(keys, "ty"), TURNS, file, line)
        rows.append(TideRow(line, text_of(keys, "t"), height, turn))
    return rows


def _table(rows: list[TideRow], station: Mapping[str, Any], account: Account, *, is_predicted: bool) -> TideTable:
    account.keep_other_keys(1, station, _STATION_KEYS)
    return TideTable(
        rows=rows,
        station=text_of(station, "name") or None,
        station_id=text_of(station, "id") or None,
        values="predicted" if is_predicted else "observed",
        notes=account.notes(),
        other_text=account.other_text(),
    )


def _currents(file: TideFile) -> list[TideTable]:
    """A table for each bin, which is a depth at the station. `Velocity_Major` is positive on the flood."""
    found, account = Events(file, "cp"), Account(file)
    rows: dict[str, list[TideRow]] = {}
    for line, keys in found:
        if "Velocity_Major" not in keys:
            cause = "This gives the current's compass direction, and ukc needs its rate along the track."
            raise InputError(Problem(cause, "Ask NOAA again, with vel_type=default.", file.name, line))
        account.keep_other_keys(line, keys, _CURRENT_KEYS)
        stream, rate = text_of(keys, "Type").lower(), text_of(keys, "Velocity_Major")
        turn = turn_called(stream, _STREAMS, file, line)
        if turn is None and stream and rate.strip("-0.") and rate.startswith("-") != (stream == "ebb"):
            raise bad_download(file, line, f"The rate {rate[:20]} has the wrong sign for the {stream}.")
        rate = "0" if turn and rate in ("", "-") else rate
        rows.setdefault(text_of(keys, "Bin"), []).append(TideRow(line, text_of(keys, "Time"), rate, turn))
    about = found.around.pop("current_predictions", None)
    if not isinstance(about, dict):
        raise bad_download(file, 1, "This has no list of readings.")
    account.keep_other_keys(1, found.around, ())
    account.keep_other_keys(1, about, ("units",))
    # As in "feet, knots": the unit of the depths, and then that of the rates.
    unit = text_of(about, "units").rpartition(",")[2].strip() or None
    other_text = account.other_text()
    return [
        TideTable(rows=each, unit=unit, station_id=f"bin {name}", is_current=True, other_text=other_text)
        for name, each in rows.items()
    ]
