"""Unit conversion by pint, in private registries. Only unit names written in code ever reach pint."""

from functools import cache
from typing import Any

GRAVITY = 9.80665
NAUTICAL_MILE = 1852.0
SEA_WATER_DENSITY = 1025.0
TOLERANCE = 1e-9
"""Comparisons allow this much, so that 1.0 m meets "at least 1.0 m" whatever the last bits say."""

# Loading pint's full list takes longer than a whole check, so the units of seafaring get a registry of their own.
_SEAFARING = (
    "meter = [length] = m = metre",
    "second = [time] = s",
    "kilogram = [mass] = kg",
    "radian = [] = rad",
    "degree = 0.017453292519943295 * radian = deg",
    "millimeter = 0.001 * meter = mm",
    "centimeter = 0.01 * meter = cm",
    "decimeter = 0.1 * meter = dm",
    "kilometer = 1000 * meter = km",
    "inch = 0.0254 * meter",
    "foot = 0.3048 * meter = ft",
    "yard = 0.9144 * meter",
    "fathom = 1.8288 * meter",
    "mile = 1609.344 * meter",
    "nautical_mile = 1852 * meter",
    "cable = 185.2 * meter",
    "minute = 60 * second",
    "hour = 3600 * second",
    "day = 86400 * second",
    "knot = nautical_mile / hour",
    "tonne = 1000 * kilogram",
    "long_ton = 1016.0469088 * kilogram",
    "short_ton = 907.18474 * kilogram",
)


@cache
def _seafaring_registry() -> Any:
    import pint  # here, since the process that reads charts seldom needs it

    registry: Any = pint.UnitRegistry(None)
    for definition in _SEAFARING:
        registry.define(definition)
    return registry


@cache
def _full_registry() -> Any:
    import pint

    return pint.UnitRegistry()


@cache
def factor(unit: str, target: str) -> float:
    """What to multiply by to turn `unit` into `target`. Raises ValueError where there is no such number."""
    if unit == target:
        return 1.0
    import pint

    try:
        try:
            return float(_seafaring_registry().convert(1.0, unit, target))
        except pint.UndefinedUnitError:
            if _full_registry().convert(0.0, unit, target) != 0:
                raise ValueError("their zeros differ") from None
            return float(_full_registry().convert(1.0, unit, target))
    except Exception as error:  # pint's parser raises many kinds
        raise ValueError(f"'{unit or 'a plain number'}' does not convert to '{target or 'a plain number'}'") from error


def converts(unit: str, target: str) -> bool:
    try:
        factor(unit, target)
    except ValueError:
        return False
    return True
