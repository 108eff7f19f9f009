"""A latitude and a longitude written together."""

import re
from typing import NamedTuple

from ukc.errors import BadValueError, quoted
from ukc.quantities.coordinates import LATITUDE, LONGITUDE, read_coordinate
from ukc.quantities.measures import tidy

_HOW = "Write the latitude and then the longitude, as in 50.10 -5.05 or 50 06.0 N 005 03.0 W."
_LATITUDES_SIDE = r"(?<![A-Z])(?:NORTH|SOUTH|N|S)(?![A-Z])"
_LONGITUDES_SIDE = r"(?<![A-Z])(?:EAST|WEST|E|W)(?![A-Z])"
_LAYOUTS = [
    re.compile(each, re.I)
    for each in (
        rf"([0-9].*?{_LATITUDES_SIDE})[ ,;/]*(.+)",
        rf"({_LATITUDES_SIDE}.+?)[ ,;/]*({_LONGITUDES_SIDE}.+)",
        r"([^ ;/]*[0-9°]) ?[,;/]? ([^ ;/]+)",
        r"([^ ;/]+)[;/]([^ ;/]+)",
        r"([+-]?[0-9]+\.[0-9]+°?),([+-]?[0-9]+\.[0-9]+°?)",
    )
]
_LABEL = re.compile(r"(?i)\b(?:lat(?:itude)?|long?(?:itude)?)\b\.?:? ?")


class Position(NamedTuple):
    latitude: float
    longitude: float
    """Degrees north and east."""

    def __str__(self) -> str:
        return f"{self.latitude:.6f} {self.longitude:.6f}"

    @property
    def in_words(self) -> str:
        north, east = "NS"[self.latitude < 0], "EW"[self.longitude < 0]
        return f"{abs(self.latitude):.2f}° {north}, {abs(self.longitude):.2f}° {east}"

    @property
    def as_on_a_chart(self) -> str:
        """In degrees and minutes, to about two metres."""
        parts = []
        for angle, figures, sides in ((self.latitude, 2, "NS"), (self.longitude, 3, "EW")):
            degrees, thousandths = divmod(round(abs(angle) * 60_000), 60_000)
            parts.append(f"{degrees:0{figures}d}°{thousandths / 1000:06.3f}'{sides[angle < 0]}")
        return " ".join(parts)


def read_position(given: object) -> Position:
    latitude, longitude = _two_parts(given)
    # To about a decimetre, so that a record holds exactly what was used.
    return Position(round(read_coordinate(latitude, LATITUDE), 6), round(read_coordinate(longitude, LONGITUDE), 6))


def _two_parts(given: object) -> tuple[str, str]:
    if isinstance(given, dict):
        parts = {str(key).lower()[:3]: value for key, value in given.items()}
        if len(given) != 2 or parts.keys() != {"lat", "lon"}:
            raise BadValueError("This is not a latitude and a longitude.", _HOW)
        return tidy(parts["lat"]), tidy(parts["lon"])
    if isinstance(given, list | tuple) and len(given) == 2:
        return tidy(given[0]), tidy(given[1])
    written = tidy(given)
    if not re.match(r"(?i)lon", written):
        for layout in _LAYOUTS:
            if found := layout.fullmatch(_LABEL.sub("", written)):
                return found[1], found[2]
    raise BadValueError(f"{quoted(written)} is not a latitude followed by a longitude.", _HOW)
