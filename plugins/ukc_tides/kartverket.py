"""The Norwegian Mapping Authority. Its text downloads are plain tables, which need no reader of their own.

Source: Kartverket, "API for water level data. Communication protocol", at vannstand.kartverket.no. The datum is
`reflevelcode`, which is an element in the reply for a position, and an attribute of the series in that for a station.
"""

import re
from typing import Any

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import Account, Turn, bad_download

_TURNS: dict[str, Turn] = {"high": "high", "low": "low"}
_FLAG_OF_EACH_SERIES = {"prediction": "pre", "observation": "obs"}
_PLACE_KEYS = frozenset(("name", "code", "latitude", "longitude", "delay", "factor", "obsname", "obscode", "descr"))
_SERIES_KEYS = frozenset(("type", "unit", "reflevelcode", "qualityFlag", "qualityClass", "qualityDescription"))
_GOOD_QUALITY = ("1", "2")
_STRUCTURE = ("tide", "locationdata", "stationdata", "location", "reflevelcode", "data", "waterlevel")


@tide_reader(id="kartverket")
def kartverket(file: TideFile) -> list[TideTable] | None:
    """A table for each place. Of the series side by side, it takes the prediction unless `column` says otherwise."""
    if not re.search(r"<(\w+:)?tide[\s>]", file.text[:2000]):
        return None
    elements = file.xml_elements()
    if not any(each.name == "waterlevel" for each in elements):
        return None  # ukc shows the words of an error reply
    starts = [index for index, each in enumerate(elements) if each.name == "location"] or [0]
    ends = [*starts[1:], len(elements)]
    return [_place(file, elements[: starts[0]] + elements[start:end]) for start, end in zip(starts, ends, strict=True)]


def _place(file: TideFile, elements: list[Any]) -> TideTable:
    account, place = Account(file), {}
    every = [each for each in elements if each.name == "data"]
    series = _chosen(file, every)
    for each in elements:
        if each.name == "location":
            place = each.attributes
            account.keep_other_keys(each.line, place, _PLACE_KEYS)
        elif each.name == "reflevelcode":
            account.keep_text(each.line, f"reflevelcode: {each.text}")
        elif each.name == "data" and each is not series:
            account.keep_text(each.line, f"data type {each.attributes.get('type')}")
        elif each.name not in _STRUCTURE:
            account.keep_other_keys(each.line, {**each.attributes, each.name: each.text}, ())
    about = series.attributes
    account.keep_other_keys(series.line, about, _SERIES_KEYS)
    if about.get("qualityFlag", "1") not in _GOOD_QUALITY:
        words = about.get("qualityDescription") or about.get("qualityClass") or about["qualityFlag"]
        cause = f"Kartverket flags the quality of this series. It says: {words[:400]!r}"
        raise InputError(Problem(cause, "Use the series of a place nearer to a gauge.", file.name, series.line))
    rows = [_row(each, _FLAG_OF_EACH_SERIES[about["type"]], account) for each in series.children]
    return TideTable(
        rows=rows,
        station=place.get("name"),
        station_id=place.get("code"),
        unit=about.get("unit"),
        datum=about.get("reflevelcode"),
        values="predicted" if about["type"] == "prediction" else "observed",
        notes=account.notes(),
        other_text=account.other_text(),
    )


def _chosen(file: TideFile, every: list[Any]) -> Any:
    kinds = [each.attributes.get("type") for each in every]
    wanted = file.column or ("prediction" if "prediction" in kinds else "observation")
    if wanted not in _FLAG_OF_EACH_SERIES or wanted not in kinds:
        cause = f"This file has no series of heights of type {wanted[:40]!r}."
        fix = "Download predictions or observations. The option 'column' can be prediction or observation."
        raise InputError(Problem(cause, fix, file.name))
    if kinds.count(wanted) > 1:
        raise bad_download(file, None, f"This file has {kinds.count(wanted)} series of type {wanted!r} for one place.")
    return every[kinds.index(wanted)]


def _row(level: Any, usual_flag: str, account: Account) -> TideRow:
    if level.name != "waterlevel":  # such as `nodata`
        return TideRow(level.line, "", "")
    account.keep_other_keys(level.line, level.attributes, ("value", "time", "flag"))
    flag, height = level.attributes.get("flag", usual_flag), level.attributes.get("value", "")
    if flag != usual_flag and flag not in _TURNS:
        height = account.set_aside(level.line, f"flag {flag}")
    return TideRow(level.line, level.attributes.get("time", ""), height, _TURNS.get(flag))
