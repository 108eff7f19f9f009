"""Harmonic constants as a file has them, before they are checked."""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from ukc.tides.said import Said

MAY_CHANGE_A_HEIGHT = re.compile(r"(?i)offset|unit|datum|phase|zone|scale|factor|level|z0")
GREENWICH_FIX = "Give Greenwich phases, which NOAA calls phase_GMT. Local phases would put the tide out by hours."


class WrittenConstant(NamedTuple):
    line: int | None
    name: str
    amplitude: str
    phase: str
    speed: str = ""


@dataclass
class FoundConstants:
    rows: list[WrittenConstant]
    said: Said
    is_from_greenwich: bool = True
    """False where the file does not say."""
    is_noaas: bool = False
    datums: dict[str, float] = field(default_factory=dict)
    """In the file's unit, above any one zero."""
    chart_datum: str | None = None
    place_zone: str | None = None
    levels_in_titles: list[tuple[int, str, float]] = field(default_factory=list)
    """Each mean level that a title gives, in metres, after its line and its words."""
