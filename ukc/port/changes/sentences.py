"""One change, and the words for the values that it is between."""

import re
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass
from datetime import date, datetime, tzinfo
from typing import Any

from ukc.engine.plain_words import date_of_effect, listed
from ukc.port.ports import Port
from ukc.quantities.feet import FEET, FOOT, INCH, feet_and_inches
from ukc.quantities.times import moment_at, written
from ukc.quantities.units import NAUTICAL_MILE, factor

MORE_WATER, LAXER_RULES, SMALLER_SHIP, UNDO_THEIRS = "more water", "laxer rules", "smaller ship", "undo theirs"
"""The words in which each kind of change is confirmed."""
KEEP_THE_DEPTH, REFER_THEM = "keep the depth", "refer them"
MUCH_MORE_WATER_M = 0.5

_MEASURE = re.compile(r"(-?[0-9.]+(?:e[-+]?[0-9]+)?) (m|metres|m/s|kg|kg/m3|kg/m|rad|s)")
_SHOWN_IN = {
    "m/s": ("kn", factor("knot", "m/s")),
    "kg": ("t", 1000),
    "kg/m3": ("t/m3", 1000),
    "kg/m": ("t/cm", 100_000),
    "rad": ("deg", factor("degree", "rad")),
    "s": ("h", 3600),
}
_LABELS = {
    "catzoc": "CATZOC",
    "imo": "IMO number",
    "lpp": "length between perpendiculars",
    "loa": "length overall",
    "gm": "GM",
    "kg": "KG",
    "kb": "KB",
    "tpc": "TPC",
    "surveyed": "survey date",
    "timezone": "time zone",
    "speed": "usual speed",
    "duration": "stay",
    "half width": "half-width",
    "depth source": "the depth",
    "current series": "current station",
    "cross current series": "cross-current station",
}


@dataclass(frozen=True)
class Change:
    sentence: str
    gives: str | None = None
    """The words in which it must be confirmed, if it must."""
    warning: str = ""
    """What is to be confirmed."""
    is_cosmetic: bool = False
    """It can change no assessment."""


def flattened(data: Mapping[str, Any], under: str = "") -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in data.items():
        name = f"{under} {key}".strip().replace("_", " ")
        found |= flattened(value, name) if isinstance(value, dict) else {name: value}
    return found


@dataclass(frozen=True)
class Wording:
    """In a port's own units and on its clock."""

    zone: tzinfo
    in_feet: bool

    @classmethod
    def of(cls, port: Port) -> "Wording":
        return cls(port.time_zone, port.form.units == FEET)

    def length(self, metres: float) -> str:
        if self.in_feet and (inches := round(metres / INCH, 6)).is_integer():
            return feet_and_inches(inches)
        return f"{round(metres / FOOT, 3):g} ft" if self.in_feet else f"{round(metres, 4):g} m"

    def moment(self, seconds: float) -> str:
        return written(moment_at(seconds, self.zone))

    def value(self, key: str, value: Any) -> str:
        if isinstance(value, bool):
            return "yes" if value else "no"
        if isinstance(value, list) and value and isinstance(value[0], list):  # the rows of a table
            return f"({'; '.join(', '.join(self.value(key, cell) for cell in row) for row in value)})"
        if isinstance(value, list):
            return listed(self.value(key, each) for each in value)
        if isinstance(value, dict):
            return f"({self.summary(value)})"
        if measure := _MEASURE.fullmatch(text := str(value)):
            return self._measure(key, float(measure[1]), measure[2])
        if re.match(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", text):
            with suppress(ValueError):
                return date_of_effect(date.fromisoformat(text) if len(text) == 10 else datetime.fromisoformat(text))
        return f"{value:g}" if isinstance(value, float) else text

    def _measure(self, key: str, amount: float, unit: str) -> str:
        if key == "distance":
            return f"{amount / NAUTICAL_MILE:.5g} NM"
        if unit == "s" and key != "duration":
            return f"{amount / 60:g} min"
        if unit not in _SHOWN_IN:
            return self.length(amount)
        shown, size = _SHOWN_IN[unit]
        return f"{amount / size:.7g} {shown}"

    def summary(self, data: Mapping[str, Any]) -> str:
        return ", ".join(f"{_LABELS.get(key, key)} {self.value(key, each)}" for key, each in flattened(data).items())

    def differences(self, old: Mapping[str, Any], new: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
        """Each key that differs, with a clause such as "depth 8.2 m to 7.9 m"."""
        before, after = flattened(old), flattened(new)
        for key in (each for each in before | after if before.get(each) != after.get(each)):
            label = _LABELS.get(key, key)
            if key not in after:
                yield key, f"{label} {self.value(key, before[key])} is removed"
            elif key not in before:
                yield key, f"{label} is set to {self.value(key, after[key])}"
            else:
                yield key, f"{label} {self.value(key, before[key])} to {self.value(key, after[key])}"
