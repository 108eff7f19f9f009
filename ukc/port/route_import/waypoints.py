"""What the reader of every layout gives: routes of plain waypoints."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ukc.errors import BadValueError, bad_input, quoted
from ukc.model.leg import MOST_LEGS
from ukc.port.route_import.sailings import Position

MOST_WAYPOINTS = MOST_LEGS + 1
WIDEST_TURN_NM = 10
WIDEST_LIMIT_NM = 10
FASTEST_KN = 100
_MOST_LISTED = 50


@dataclass(frozen=True)
class Waypoint:
    name: str
    position: Position
    line: int
    turn_radius_m: float | None = None
    by_great_circle: bool = False
    """This, the speed and the limit belong to the leg that leads to the waypoint, as in RTZ."""
    top_speed_kn: float | None = None
    cross_track_limit_m: float | None = None
    """The greater of the two sides'."""


@dataclass(frozen=True)
class Reading:
    waypoints: list[Waypoint]
    passed_over: list[str]


@dataclass(frozen=True)
class FoundRoute:
    """It is read only once it is chosen, so that a fault in one route does not bar the others in its file."""

    name: str
    read: Callable[[], Reading]


def check_waypoint_count(count: int, file: str, line: int) -> None:
    if count > MOST_WAYPOINTS:
        cause = f"This route has {count:,} waypoints, which is more than the limit of {MOST_WAYPOINTS}."
        raise bad_input(cause, "Export only the part that lies in the port.", file, line)
    if count < 2:
        cause = f"This route has {'only one waypoint' if count else 'no waypoints'}."
        raise bad_input(cause, "Export a route with at least two.", file, line)


def is_great_circle(sailing: str) -> bool:
    word = re.sub(r"[\s._/-]", "", sailing.casefold())
    if word in ("gc", "greatcircle", "orthodrome"):
        return True
    if word in ("", "rl", "rhumb", "rhumbline", "loxodrome"):
        return False
    raise BadValueError(
        f"{quoted(sailing)} is neither a rhumb line nor a great circle.", "Write Loxodrome or Orthodrome, or RL or GC."
    )


def listed(items: Iterable[str]) -> str:
    """Each item once, for a sentence. A very long list ends with a count of the rest."""
    unique = list(dict.fromkeys(items))
    rest = len(unique) - _MOST_LISTED
    return ", ".join(unique[:_MOST_LISTED]) + (f" and {rest:,} more" if rest > 0 else "")
