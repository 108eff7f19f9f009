"""A latitude or a longitude as mariners write it. One that could be read in two ways is an error."""

import re
from typing import NamedTuple

from ukc.errors import BadValueError, quoted
from ukc.quantities.measures import tidy


class Axis(NamedTuple):
    name: str
    hemispheres: tuple[str, str]
    """The positive one, then the negative one."""
    greatest: int
    example: str


LATITUDE = Axis("latitude", ("N", "S"), 90, "50.1083 or 50 06.5 N")
LONGITUDE = Axis("longitude", ("E", "W"), 180, "-5.0417 or 005 02.5 W")

_HEMISPHERE = re.compile(r"(?<![A-Z])(NORTH|SOUTH|EAST|WEST|[NSEW])(?![A-Z])")
_LAST_FIGURE = r"([0-9]{1,2}(?:\.[0-9]+)?)"
_AFTER_DEGREES = r"(?: ?[°:-] ?| )"
_DECIMAL_DEGREES = re.compile(r"[+-]? ?(?:[0-9]{1,3}(?:\.[0-9]*)?|\.[0-9]+) ?°?")
_DEGREES_AND_MINUTES = re.compile(rf"([0-9]{{1,3}}){_AFTER_DEGREES}{_LAST_FIGURE} ?'?")
_WITH_SECONDS = re.compile(rf"([0-9]{{1,3}}){_AFTER_DEGREES}([0-9]{{1,2}})(?: ?[':-] ?| ){_LAST_FIGURE} ?\"?")
_RUN_TOGETHER = {
    LATITUDE: re.compile(r"([0-9]{2})([0-9]{2}\.[0-9]+)"),
    LONGITUDE: re.compile(r"([0-9]{3})([0-9]{2}\.[0-9]+)"),
}
_WITH_EXPONENT = re.compile(r"-?[0-9](?:[.,][0-9]+)?E[+-][0-9]{2}")  # as a spreadsheet may write 0.00005


def has_hemisphere(text: str) -> bool:
    return bool(_HEMISPHERE.search(text.upper())) and not _WITH_EXPONENT.fullmatch(text.upper())


def read_coordinate(text: str, axis: Axis, *, hemisphere: str = "", in_minutes: bool = False) -> float:
    """Degrees north or east. `hemisphere` and `in_minutes` are what the sheet says of the whole column."""
    how = f"Write it as in {axis.example}."
    written = _in_plain_signs(text)
    if _WITH_EXPONENT.fullmatch(written):
        written = f"{float(written):.12f}"
    letters = {word[0] for word in _HEMISPHERE.findall(written)} | set(hemisphere)
    figures = _HEMISPHERE.sub(" ", written).strip()
    if len(letters) > 1 or not letters <= set(axis.hemispheres):
        cause = f"{quoted(text)} is marked {' and '.join(sorted(letters))}."
        raise BadValueError(cause, f"Mark a {axis.name} either {' or '.join(axis.hemispheres)}, and check its heading.")
    is_south_or_west = axis.hemispheres[1] in letters
    if figures.startswith(("-", "+")) and (has_hemisphere(written) or is_south_or_west):
        raise BadValueError(f"{quoted(text)} is ambiguous: it has both a sign and a hemisphere.", how)
    if _DECIMAL_DEGREES.fullmatch(figures):
        if in_minutes:
            raise BadValueError(f"{quoted(text)} is ambiguous: the sheet speaks of minutes, but this shows none.", how)
        degrees = float(figures.replace(" ", "").rstrip("°"))
    else:
        parts = _degrees_minutes_and_seconds(figures, axis)
        if not parts:
            raise BadValueError(f"{quoted(text)} is not a {axis.name}.", how)
        if not letters:
            raise BadValueError(f"{quoted(text)} is ambiguous: it has no {' or '.join(axis.hemispheres)}.", how)
        if max(parts[1:]) >= 60:
            raise BadValueError(f"{quoted(text)} has 60 or more minutes or seconds.", how)
        degrees = sum(part / 60**place for place, part in enumerate(parts))
    if abs(degrees) > axis.greatest:
        raise BadValueError(f"{quoted(text)} is more than {axis.greatest} degrees of {axis.name}.", how)
    return -degrees if is_south_or_west else degrees


def _in_plain_signs(text: str) -> str:
    # A comma can only be a decimal one here, since no figure of a position reaches a thousand.
    written = re.sub(r"[º˚]|DEG(?:REES)?", "°", tidy(text).upper()).replace(",", ".").replace("''", '"')
    # Charts put the sign before the decimals, as in 50°06'.5.
    return re.sub(r"(['\"°])(\.[0-9]+)", r"\2\1", written)


def _degrees_minutes_and_seconds(figures: str, axis: Axis) -> list[float]:
    for form in (_DEGREES_AND_MINUTES, _WITH_SECONDS, _RUN_TOGETHER[axis]):
        if found := form.fullmatch(figures):
            return [float(part) for part in found.groups()]
    return []
