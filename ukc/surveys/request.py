"""What is asked of the charts and surveys."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

from ukc.model.outlines import Frame
from ukc.quantities.positions import Position
from ukc.quantities.tracks import Track

UP, DOWN = "up", "down"


@dataclass(frozen=True)
class Corridor:
    track: Track
    half_width_m: float
    stretches: int = 0
    """Into how many equal parts it is also cut, to learn the least depth of each."""


@dataclass(frozen=True)
class Stated:
    """What the user says, for the files that do not say it themselves. The names are those of the options."""

    crs: str | None = None
    unit: float | None = None
    """In metres."""
    positive: str | None = None
    datum: str | None = None
    nodata: float | None = None
    reach: float | None = None
    band: int | None = None
    surveyed: str | None = None


@dataclass(frozen=True)
class Request:
    files: list[str]
    corridors: list[Corridor]
    stated: Stated = Stated()
    newer: list[str] = field(default_factory=list)
    """Further files, which replace the others wherever they have depths."""
    ports_datum: str | None = None
    frame: Frame | None = None
    """Of the outline, if one is wanted."""
    folder: str = field(default_factory=lambda: str(Path.cwd()))
    """Where the files' paths start from."""

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        corridors = [
            Corridor(tuple(Position(*place) for place in each["track"]), each["half_width_m"], each["stretches"])
            for each in data["corridors"]
        ]
        frame = data["frame"] and Frame(*data["frame"])
        return cls(
            data["files"],
            corridors,
            Stated(**data["stated"]),
            data["newer"],
            data["ports_datum"],
            frame,
            data["folder"],
        )
