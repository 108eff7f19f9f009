"""Whether lengths are shown in metres, or in feet and inches. Every value stays in SI: only the words change."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

METRES, FEET = "metres", "feet"
FOOT, INCH = 0.3048, 0.0254
_units: ContextVar[str] = ContextVar("units", default=METRES)


@contextmanager
def lengths_in(units: str) -> Iterator[None]:
    """For every figure that is worded within it, in this thread."""
    before = _units.set(units)
    try:
        yield
    finally:
        _units.reset(before)


def is_in_feet() -> bool:
    return _units.get() == FEET


def height_unit() -> tuple[str, float]:
    """For the axis of a chart: its symbol, and its size in metres."""
    return ("ft", FOOT) if is_in_feet() else ("m", 1.0)


def feet_and_inches(inches: float, decimals: int = 0) -> str:
    """Such as "34 ft 6 in". The inches have already been rounded to these decimals."""
    feet, rest = divmod(round(abs(inches), decimals), 12)
    sign = "-" if inches < 0 else ""
    return f"{sign}{feet:.0f} ft {rest:.{decimals}f} in" if feet else f"{sign}{rest:.{decimals}f} in"
