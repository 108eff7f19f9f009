"""What one heading of a table of traffic means."""

import re
from dataclasses import dataclass

from ukc.model.leg import Weather
from ukc.model.ship import Ship
from ukc.quantities.spelling import plain_key
from ukc.reading.tables import is_unit
from ukc.tides.zone_words import zone_in

PARTICULARS = Ship.model_fields.keys() - {"name", "draught", "inputs", "facts", "loading", "deadweight"}
WEATHER = Weather.model_fields.keys() - {"visibility"}
"""Those left out of these two are read only where a policy asks for them."""
DRAUGHT_MARKS = ("forward", "midships", "aft")
DRAUGHTS = ("draught", *DRAUGHT_MARKS)
KEYS = {*PARTICULARS, *DRAUGHTS, *WEATHER, "ship", "route", "direction", "speed", "surge"}
SPEED_ON = "speed on "
DATE_PATTERN = re.compile(r"(?i)\b(?:dd|mmm?|yy(?:yy)?)(?:[-/. ](?:dd|mmm?|yy(?:yy)?)){2}\b")

# The events that a column can time. START is ukc's own word for the start of a transit, whichever way she goes.
ETA, ARRIVAL, ATA, ETD, ATD, START, EITHER, UNNAMED = "ETA", "arrival", "ATA", "ETD", "ATD", "departure", "ETA/ETD", ""
DATE, CLOCK, WHOLE = "date", "time", "date and time"
ARRIVALS, SAILINGS = (ETA, ARRIVAL, ATA), (ETD, ATD)
_EVENTS = {
    "eta": ETA,
    "ata": ATA,
    "atd": ATD,
    **dict.fromkeys(("arrival", "arrives", "arriving", "arr"), ARRIVAL),
    **dict.fromkeys(("etd", "ets", "sailing", "sails", "dep"), ETD),
    **dict.fromkeys(("departure", "departs"), START),
}
_EXPECTED = {"estimated", "expected", "planned", "scheduled"}
_FILLERS = {*_EXPECTED, "actual", "date", "time", "datetime", "of", "and", "or", "in", "hrs", "hh", "mm", "ss", "hhmm"}
_ZONE_WORDS = {"lt", "standard", "summer", "z", "clock"}
_OTHER_HEADINGS = {
    **dict.fromkeys(("name", "ship_name", "vessel_name"), "ship"),
    "ship_type": "type",
    "imo_no": "imo",
    "wind": "wind_speed",
    "waves": "wave_height",
    "swell": "swell_height",
    **dict.fromkeys(("dwt", "summer_dwt", "sdwt", "summer_deadweight", "dead_weight"), "deadweight"),
    **dict.fromkeys(("laden/ballast", "laden_/_ballast", "laden_or_ballast", "loading_condition"), "loading"),
    **dict.fromkeys(("no_of_tugs", "no._of_tugs", "number_of_tugs", "tug"), "tugs"),
    "vis": "visibility",
    "crosscurrent": "cross_current",
}
_BRACKETS = re.compile(r"[(\[\uff08]([^()\[\]\uff08\uff09]*)[)\]\uff09]")
_LEG_SPEED = re.compile(r"(?i)speed(?: on |: ?)(.+)")
_ZONE_BY_NAME = re.compile(r"(?i)\b[a-z]+(?:/[a-z_-]+[0-9+]*)+|(?:(?:utc|gmt|ut) ?|(?<=[(\[]))[+\u2212-] ?[0-9:.]+")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    key: str
    """Its words in ukc's own spelling, whether or not ukc knows them."""
    units: tuple[str, ...] = ()
    times: tuple[str, str] | None = None
    """For a column of times: the event, and whether it has the date, the clock time or the whole."""

    @property
    def unit(self) -> str:
        return self.units[0] if self.units else ""

    @property
    def is_known(self) -> bool:
        return bool(self.key in KEYS or self.key.startswith(SPEED_ON) or self.times)


def read_heading(index: int, heading: str) -> Column:
    if heading.startswith("#"):
        return Column(index, heading, "#")
    text = " ".join(heading[:200].split())
    units = tuple(each.strip() for each in _BRACKETS.findall(text) if is_unit(each.strip()))
    words = " ".join(_BRACKETS.sub(lambda found: " " if found[1].strip() in units else f" {found[1]} ", text).split())
    times = _times(in_full(text))
    return Column(index, heading, _key(words), tuple(each for each in units if each != "-"), times)


def in_full(heading: str) -> str:
    """At the start of a heading, "Est." means estimated. Elsewhere EST is a time zone."""
    return re.sub(r"(?i)^est\b\.? ?(?=arr|dep|sail|time of)", "estimated ", heading)


def _key(words: str) -> str:
    if leg := _LEG_SPEED.fullmatch(words):
        return SPEED_ON + leg[1]
    key = plain_key(words.rstrip(".:?"))
    mark = plain_key(key.removeprefix("draught_").removesuffix("_draught").rstrip("."))
    return mark if mark in DRAUGHT_MARKS else _OTHER_HEADINGS.get(key, key)


def _times(heading: str) -> tuple[str, str] | None:
    """Only if every word is understood: "ETA next port" does not time this transit."""
    text = _ZONE_BY_NAME.sub(lambda found: " " if _is_only_a_zone(found[0]) else found[0], heading)
    text = DATE_PATTERN.sub(" ", re.sub(r"(?i)\b24 ?h(?:rs?|ours?)?\b|(?<=\b[a-z])\.", "", text))
    words = set(re.findall(r"[^\W_]+", text.lower()))
    unknown = words - _EVENTS.keys() - _FILLERS - _ZONE_WORDS
    if not all(zone_in(f"time {word.upper()}") for word in unknown):
        return None
    events = {_EVENTS[word] for word in words & _EVENTS.keys()}
    has_date, has_clock = bool(words & {"date", "datetime"}), bool(words & {"time", "datetime"})
    part = WHOLE if has_date == has_clock else DATE if has_date else CLOCK
    if not events:
        return (UNNAMED, part) if (has_date or has_clock) and not words & {"in", "standard", "summer"} else None
    if len(events) > 1:
        arrives = events.intersection(ARRIVALS)
        return (EITHER, part) if arrives and events - arrives else None
    event = events.pop()
    if "actual" in words:
        return (ATA if event in ARRIVALS else ATD), part
    return ({ARRIVAL: ETA, START: ETD}.get(event, event) if words & _EXPECTED else event), part


def _is_only_a_zone(text: str) -> bool:
    """Such as "Europe/London", but not "ETA/UTC"."""
    return (
        bool(zone_in(f"time ({text})"))
        and _EVENTS.keys().isdisjoint(parts := text.lower().split("/"))
        and "time" not in parts
    )
