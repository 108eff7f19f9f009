"""The types of ship. A broad type includes narrower ones, so a rule on gas carriers covers an LNG carrier."""

from collections.abc import Iterable

NARROWER = {
    "bulk carrier": (),
    "container": (),
    "gas carrier": ("LNG carrier", "LPG carrier"),
    "general cargo": (),
    "passenger": ("cruise ship", "foot ferry", "ro-pax"),
    "ro-ro": ("car carrier", "ro-ro cargo", "ro-pax"),
    "tanker": ("oil tanker", "chemical tanker"),
    "other": ("barge", "dredger", "fishing", "naval", "offshore", "special purpose", "tug", "yacht"),
    "ferry": ("foot ferry", "ro-pax"),
}
SHIP_TYPES = tuple(sorted({*NARROWER, *(each for kinds in NARROWER.values() for each in kinds)}, key=str.lower))
_KEPT_APART = {"passenger", "ro-ro"}
"""A ro-pax is both. But whoever gives her only one of these two has chosen which rules she comes under."""

_OTHER_NAMES = {
    "bulk carrier": "bulker|bulk",
    "container": "containership|box ship",
    "gas carrier": "gas tanker|liquefied gas carrier",
    "ro-ro": "roro|ro/ro",
    "car carrier": "vehicle carrier|vehicles carrier|auto carrier|pure car carrier|pcc|pctc",
    "cruise ship": "cruise|cruiseship|cruise liner",
    "ferry": "ferries|passenger ferry|passenger ferries",
    "foot ferry": "passenger only ferry",
    "ro-pax": "ropax|car ferry|ro ro ferry|ro ro passenger|ro ro passenger ferry",
    "ro-ro cargo": "roro cargo|ro ro freight",
    "LNG carrier": "lng|lng tanker|lngc",
    "LPG carrier": "lpg|lpg tanker|lpgc",
    "tug": "tugboat|tug boat|towboat",
    "offshore": "offshore supply|offshore support|supply|platform supply|osv|psv|ahts",
    "naval": "navy|warship|military",
    "fishing": "fishing boat|trawler",
    "yacht": "superyacht|super yacht|motor yacht|sailing yacht|pleasure craft",
}
OTHER_NAMES_OF_TYPES = {
    f"{name}{ending}{plural}": kind
    for kind in SHIP_TYPES
    for name in (kind.lower().replace("-", " "), *filter(None, _OTHER_NAMES.get(kind, "").split("|")))
    for ending in ("", " ship", " vessel")
    for plural in ("", "s")
}


def narrowest(kinds: Iterable[str]) -> set[str]:
    """All that a ship of any of these types can be."""
    return {each for kind in kinds for each in NARROWER.get(kind) or (kind,)}


def is_one_of(kind: str, named: Iterable[str]) -> bool | None:
    """None where her type is given too broadly to tell."""
    hers, covered = narrowest([kind]), narrowest(each for each in named if {each, kind} != _KEPT_APART)
    if hers.isdisjoint(covered):
        return False
    return True if hers <= covered else None
