"""Joins waypoints into legs, each with the tightest turn at its ends."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from ukc.errors import bad_input, quoted
from ukc.model.fields import printable
from ukc.port.route_import.sailings import Track, along_the_great_circle, great_circle, rhumb_line
from ukc.port.route_import.waypoints import Waypoint
from ukc.quantities import tracks
from ukc.quantities.positions import Position

_SHORTEST_LEG_M = 1.0
_MOST_ON_A_GREAT_CIRCLE = 40  # so that the route file stays within the limit for YAML
_SLIGHTEST_TURN_DEGREES = 1.0
_LONGEST_WAYPOINT_NAME = 90  # two of them must fit in the name of a leg


@dataclass(frozen=True)
class Turn:
    waypoint: str
    degrees: float
    radius_m: float | None


@dataclass(frozen=True)
class ImportedLeg:
    name: str
    distance_m: float
    turns: tuple[Turn, ...]
    """Those at its two ends. A ship starts her turn before the waypoint and ends it after."""
    top_speed_kn: float | None
    track: tracks.Track
    """It is empty near a pole."""
    half_width_m: float | None

    @property
    def bend_radius_m(self) -> float | None:
        """The tightest that is known. A leg with no radius gets no allowance for heel, so one is never dropped."""
        return min((turn.radius_m for turn in self.turns if turn.radius_m), default=None)

    @property
    def turns_without_radius(self) -> list[Turn]:
        return [turn for turn in self.turns if not turn.radius_m]


def without_repeats(waypoints: list[Waypoint], file: str) -> tuple[list[Waypoint], list[str]]:
    """The waypoints, all named and each apart from the last, and a sentence for each that was merged."""
    kept: list[Waypoint] = []
    merged = []
    for number, waypoint in enumerate(waypoints, 1):
        name = printable(waypoint.name)[:_LONGEST_WAYPOINT_NAME] or f"WP {number}"
        if not kept or _track(kept[-1], waypoint).distance_m >= _SHORTEST_LEG_M:
            kept.append(replace(waypoint, name=name))
            continue
        radii = [each.turn_radius_m for each in (kept[-1], waypoint) if each.turn_radius_m]
        kept[-1] = replace(kept[-1], turn_radius_m=min(radii, default=None))
        merged.append(
            f"The waypoint {quoted(name)} on line {waypoint.line} repeats the position of {quoted(kept[-1].name)}, "
            "and was merged with it."
        )
    if len(kept) < 2:
        raise bad_input("All the waypoints are in one place.", "Check their positions.", file, waypoints[-1].line)
    return kept, merged


def legs_between(waypoints: list[Waypoint]) -> list[ImportedLeg]:
    courses = [_track(start, end) for start, end in pairwise(waypoints)]
    turns = [None, *map(_turn_at, waypoints[1:-1], courses, courses[1:]), None]
    legs: list[ImportedLeg] = []
    for index, (start, end) in enumerate(pairwise(waypoints)):
        name = f"{start.name} to {end.name}"
        while any(leg.name.casefold() == name.casefold() for leg in legs):
            name += f" ({index + 1})"
        at_its_ends = tuple(turn for turn in turns[index : index + 2] if turn)
        track = _positions(start, end)
        half_width = math.ceil(round(end.cross_track_limit_m, 3)) if track and end.cross_track_limit_m else None
        legs.append(ImportedLeg(name, courses[index].distance_m, at_its_ends, end.top_speed_kn, track, half_width))
    return legs


def _positions(start: Waypoint, end: Waypoint) -> tracks.Track:
    found = [start.position, end.position]
    if end.by_great_circle:
        found = along_the_great_circle(start.position, end.position, _MOST_ON_A_GREAT_CIRCLE)
    if any(abs(latitude) > tracks.FURTHEST_LATITUDE for latitude, _ in found):
        return ()
    return tuple(Position(round(latitude, 6), round(longitude, 6)) for latitude, longitude in found)


def _track(start: Waypoint, end: Waypoint) -> Track:
    return (great_circle if end.by_great_circle else rhumb_line)(start.position, end.position)


def _turn_at(waypoint: Waypoint, arriving: Track, leaving: Track) -> Turn | None:
    degrees = abs((leaving.first_course - arriving.last_course + 180) % 360 - 180)
    return Turn(waypoint.name, degrees, waypoint.turn_radius_m) if degrees >= _SLIGHTEST_TURN_DEGREES else None
