"""Reads format 1 as format 2. Nothing else knows that format 1 exists."""

import re
from typing import Any

_CORRECTION = re.compile(
    r"; (?:a surge|at (?P<gauge>[^;]+) on [^;]+, an observed difference) of (?P<metres>[+-][0-9]+\.[0-9]{2}) m(?=;|$)"
)


def as_format_2(data: dict[str, Any]) -> dict[str, Any]:
    if data["format"] != 1:
        return data
    added: dict[str, Any] = {"format": 2, "errata": []}
    if data["kind"] == "clearance":
        added |= {"tzdata_version": None, "local_times": _local_times(data["transit"]["timezone"], data["assessment"])}
        if tides := data["transit"].get("tides"):
            added["transit"] = data["transit"] | {"tides": {key: _as_predicted(key, data["transit"]) for key in tides}}
    return data | added


def _local_times(zone: str, assessment: dict[str, Any]) -> list[dict[str, str]]:
    """Its results show the offsets of the port's clocks. It did not say in which zones tides were read."""
    holds = assessment["holds"] or {}
    passage = [holds.get("opens"), holds.get("closes"), assessment["arrival"]]
    times = [("departure", assessment["departure"]), *(("passage", each) for each in passage if each)]
    return [{"what": what, "timezone": zone, "at": at} for what, at in times if "/" in zone]


def _as_predicted(key: str, transit: dict[str, Any]) -> dict[str, Any]:
    """Its heights had every correction added in, and only the words of its source say which."""
    tide: dict[str, Any] = transit["tides"][key]
    source = tide.get("source", "")
    if not (found := list(_CORRECTION.finditer(source))):
        return tide
    corrections = []
    for each in _of_the_station(tide, transit):
        # A leg of her own names its file, and only what it follows is the port's.
        is_hers = key.startswith("file ") and "route" not in transit and "; differences of" not in source[each.end() :]
        corrections.append({"source": "transit" if is_hers else "port", "metres": float(each["metres"])})
    included = _total(tide, transit)
    if "tide_correction" in transit:
        metres = float(transit["tide_correction"].removesuffix(" m"))
        included += metres
        if gauge := found[-1]["gauge"]:  # the reading was compared with a tide that had its station's surge in it
            at_gauge = _total(
                next((each for each in transit["tides"].values() if each["name"] == gauge), tide), transit
            )
            corrections.append({"source": "gauge", "metres": metres + at_gauge, "station_deficit": min(at_gauge, 0.0)})
        elif metres:
            corrections.append({"source": "transit", "metres": metres})
    return tide | {
        "source": _CORRECTION.sub(lambda each: each[0] if each["gauge"] else "", source),
        "values": [None if value is None else round(value - included, 12) for value in tide["values"]],
        "corrections": corrections,
    }


def _of_the_station(tide: dict[str, Any], transit: dict[str, Any]) -> list[re.Match[str]]:
    found = list(_CORRECTION.finditer(tide.get("source", "")))
    return found[:-1] if "tide_correction" in transit else found


def _total(tide: dict[str, Any], transit: dict[str, Any]) -> float:
    return sum(float(each["metres"]) for each in _of_the_station(tide, transit))
