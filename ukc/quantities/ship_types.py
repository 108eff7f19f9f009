"""The types of ship. A broad type includes narrower ones, so a rule on gas carriers covers an LNG carrier."""

from collections.abc import Collection

NARROWER = {
    "bulk carrier": (),
    "container": (),
    "gas carrier": ("LNG carrier", "LPG carrier"),
    "general cargo": (),
    "passenger": ("cruise ship", "passenger ferry", "ro-pax"),
    "ro-ro": ("car carrier", "ro-ro cargo", "ro-pax"),
    "tanker": (),
    "other": ("barge", "dredger", "fishing", "naval", "offshore", "special purpose", "tug", "yacht"),
}
SHIP_TYPES = (*NARROWER, *sorted({each for kinds in NARROWER.values() for each in kinds}, key=str.lower))

_OTHER_NAMES = {
    "bulk carrier": "bulker|bulk",
    "container": "containership|box ship",
    "gas carrier": "gas tanker|liquefied gas carrier",
    "ro-ro": "roro|ro/ro",
    "car carrier": "vehicle carrier|vehicles carrier|auto carrier|pure car carrier|pcc|pctc",
    "cruise ship": "cruise|cruiseship|cruise liner",
    "ro-pax": "ropax|car ferry|ro ro passenger",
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


def is_one_of(kind: str, named: Collection[str]) -> bool | None:
    """None where her type is given too broadly to tell."""
    if kind in named or any(kind in NARROWER.get(each, ()) for each in named):
        return True
    narrower = [each in named for each in NARROWER.get(kind, ())]
    if not any(narrower):
        return False
    return True if all(narrower) else None
