"""Refuses positions that are said to be on a datum other than WGS 84."""

import re

from ukc.errors import bad_input, quoted
from ukc.quantities.geodetic_datums import other_datums_in

_WGS_84 = re.compile(r"wgs[ -]?(?:19)?84|world geodetic system,? (?:19)?84|epsg\W{0,2}4326", re.I)
_SPEAKS_OF_A_DATUM = re.compile(r"\b(?:(?:map)?datums?|crs|ellipsoid|spheroid|(?:coordinate|geodetic) system)\b", re.I)
# A chart datum is a height, and "Datum" is the word for a date in German, Dutch and Swedish.
_NOT_GEODETIC = re.compile(
    r"\b(?:above|below|to) (?:chart )?datum|\b(?:vertical|tidal|sounding|depth) datum|\bchart datum\W*$"
    r"|\b(?:chart )?datum\W+(?:(?:is )?(?:lat|cd|mllw|mlws|msl)\b|[0-9]{1,4}[./-][0-9]{1,2}[./-][0-9]{1,4})",
    re.I,
)


def check_no_other_datum_is_named(text: str, file: str, line: int) -> None:
    """For free text, where the word "datum" alone says nothing of the positions."""
    if named := other_datums_in(text):
        _refuse(named[0], file, line)


def check_datum(text: str, file: str, line: int) -> None:
    """For a title or a label. One that speaks of a datum must say WGS 84, since no list holds all the others."""
    check_no_other_datum_is_named(text, file, line)
    words = " ".join(text.replace("_", " ").split())
    if _SPEAKS_OF_A_DATUM.search(_NOT_GEODETIC.sub("", words)) and not _WGS_84.search(words):
        _refuse(text, file, line)


def _refuse(words: str, file: str, line: int) -> None:
    cause = f"This says {quoted(words)}, but ukc reads positions only on WGS 84."
    raise bad_input(cause, "Export the route on WGS 84. If it is on WGS 84 already, say so here.", file, line)
