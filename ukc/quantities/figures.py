"""Figures for people to read. Rounding never helps: what is had rounds down, and what is lost rounds up."""

import math
from typing import Literal

from ukc.quantities.feet import FOOT, INCH, METRES, feet_and_inches, is_in_feet, lengths_in
from ukc.quantities.units import TOLERANCE, factor

Rounding = Literal["down", "up", "nearest"]

_COUNT, _WHOLE_METRES = "a count", "whole metres"
# For each SI unit: the pint unit that mariners read, its symbol, and the usual number of decimals.
_SHOWN_AS = {
    "": ("", "", 2),
    "m": ("m", " m", 2),
    "m/s": ("knot", " kn", 1),
    "s": ("minute", " min", 0),
    "kg": ("tonne", " t", 0),
    "kg/m**3": ("tonne/m**3", " t/m³", 3),
    "m**2": ("m**2", " m²", 0),
    "m**3": ("m**3", " m³", 0),
    "rad": ("degree", "°", 1),
    _COUNT: ("", "", 0),
    _WHOLE_METRES: ("m", " m", 0),
}
_SHOWN_WHOLE = {("tugs", ""): _COUNT, ("visibility", "m"): _WHOLE_METRES}
_INCHES = " in"
_CENTIMETRES = 2
"""Decimals of a metre. A whole inch stands in for them."""
_MOST_EXTRA_DECIMALS = 4
_MOST_DECIMALS = 9
# A speed that was given in one of these is no round number of knots.
_OTHER_SPEEDS = {"m/s": " m/s", "km/hour": " km/h", "mile/hour": " mph"}


def rounded(value: float, rounding: Rounding, decimals: int = 2) -> float:
    scale = 10.0**decimals
    if rounding == "down":
        return math.floor((value + TOLERANCE) * scale) / scale
    if rounding == "up":
        return math.ceil((value - TOLERANCE) * scale) / scale
    return round(value, decimals) + 0.0


def rounded_length(metres: float, rounding: Rounding) -> float:
    """To the centimetre or the inch, as `figure` shows it."""
    return rounded(metres / INCH, rounding, 0) * INCH if is_in_feet() else rounded(metres, rounding)


def _is_in_inches(unit: str) -> bool:
    return unit == "m" and is_in_feet()


def _in_words(number: float, symbol: str, decimals: int) -> str:
    return feet_and_inches(number, decimals) if symbol == _INCHES else f"{number:.{decimals}f}{symbol}"


def _shown_as(unit: str) -> tuple[float, str, int]:
    if _is_in_inches(unit):
        return 1 / INCH, _INCHES, 0
    if unit == _WHOLE_METRES and is_in_feet():
        return 1 / FOOT, " ft", 0
    shown, symbol, decimals = _SHOWN_AS.get(unit, (unit, f" {unit}", 2))
    return 1.0 if unit in (_COUNT, _WHOLE_METRES) else factor(unit, shown), symbol, decimals


def unit_to_show(quantity: str, unit: str) -> str:
    """What to give the functions here as a quantity's unit. Nobody counts tugs to two decimals."""
    return _SHOWN_WHOLE.get((quantity, unit), unit)


def figure(value: float | None, unit: str = "m", rounding: Rounding = "nearest", decimals: int | None = None) -> str:
    """An SI value in the unit that mariners use, such as "8.0 kn"."""
    if value is None or not math.isfinite(value):
        return "not known"
    scale, symbol, usual = _shown_as(unit)
    if decimals is None:
        decimals = usual
    elif _is_in_inches(unit) and decimals < _CENTIMETRES:
        scale, symbol = 1 / FOOT, " ft"
    elif _is_in_inches(unit):
        decimals -= _CENTIMETRES
    return _in_words(rounded(value * scale, rounding, decimals), symbol, decimals)


def limit_figure(
    limit: float, unit: str, rounding: Rounding, stated: float | None = None, most_decimals: int = _MOST_DECIMALS
) -> str:
    """A limit, rounded inwards, with as many decimals as it takes for the stated value to keep it."""
    if unit == "s":
        return _duration(limit, rounding)
    scale, symbol, usual = _shown_as(unit)
    choices = [(scale, symbol, decimals) for decimals in range(usual, most_decimals + 1)]
    if unit == "m/s":
        choices[2:2] = [(factor(unit, other), name, d) for d in (1, 2) for other, name in _OTHER_SPEEDS.items()]
    for scale, symbol, decimals in choices[:2] if _is_in_inches(unit) else choices:
        shown = rounded(limit * scale, rounding, decimals) + 0.0
        words = _in_words(shown, symbol, decimals)
        if stated is None or (shown / scale - stated) * (1 if rounding == "down" else -1) >= -TOLERANCE:
            return words
    if _is_in_inches(unit) and stated is not None and round(stated / FOOT, 9) == rounded(limit / FOOT, rounding):
        return f"{stated / FOOT:.2f} ft"
    if _is_in_inches(unit):  # what was given in metres is no round number of inches
        with lengths_in(METRES):
            return f"{words} ({limit_figure(limit, unit, rounding, stated, most_decimals)})"
    return words


def exactly(value: float, unit: str) -> str:
    """With the decimals that it was given with: 37 ft is "11.2776 m"."""
    return limit_figure(value, unit, "down", value)


def _duration(seconds: float, rounding: Rounding) -> str:
    minutes, rest = divmod(int(rounded(seconds, rounding, 0)), 60)
    parts = zip((*divmod(minutes, 60), rest), ("h", "min", "s"), strict=True)
    return " ".join(f"{count} {name}" for count, name in parts if count) or "0 min"


def compared(required: float, actual: float, unit: str, minimum: bool) -> tuple[str, str, str]:
    """Required, actual and margin, rounded against the ship, so that they add up and still show who is right."""
    scale, symbol, usual = _shown_as(unit)
    sign = 1 if minimum else -1
    holds = sign * (actual - required) >= -TOLERANCE
    for decimals in range(usual, usual + _MOST_EXTRA_DECIMALS + 1):
        needed = rounded(required * scale, "up" if minimum else "down", decimals)
        had = rounded(actual * scale, "down" if minimum else "up", decimals)
        if (sign * (had - needed) >= 0) == holds:
            break
    margin = sign * (had - needed) + 0.0
    return _in_words(needed, symbol, decimals), _in_words(had, symbol, decimals), _in_words(margin, symbol, decimals)


def beside(value: float, limit: float) -> str:
    """A value to three figures, or as many more as it takes to tell it from the limit."""
    if not math.isfinite(value):
        return str(value).replace("inf", "infinity")
    if abs(value) >= 1000:
        return f"{value:.0f}" if round(value) != round(limit) else f"{value:.12g}"
    for digits in range(3, 12):
        if (shown := float(f"{value:.{digits}g}")) != limit and (shown > limit) == (value > limit):
            break
    return f"{shown:.12g}"
