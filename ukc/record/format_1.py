"""Reads format 1 as format 2, which only added to it. Nothing else knows that format 1 exists."""

from typing import Any


def as_format_2(data: dict[str, Any]) -> dict[str, Any]:
    if data["format"] != 1:
        return data
    added: dict[str, Any] = {"format": 2, "errata": []}
    if data["kind"] == "clearance":
        added |= {"tzdata_version": None, "local_times": _local_times(data["transit"]["timezone"], data["assessment"])}
    return data | added


def _local_times(zone: str, assessment: dict[str, Any]) -> list[dict[str, str]]:
    """Its results show the offsets of the port's clocks. It did not say in which zones tides were read."""
    holds = assessment["holds"] or {}
    passage = [holds.get("opens"), holds.get("closes"), assessment["arrival"]]
    times = [("departure", assessment["departure"]), *(("passage", each) for each in passage if each)]
    return [{"what": what, "timezone": zone, "at": at} for what, at in times if "/" in zone]
