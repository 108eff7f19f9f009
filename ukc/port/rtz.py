"""Starts a route from an ECDIS route exchange file (RTZ, IEC 61174), or the ZIP that holds one (RTZP)."""

import json
import math
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from ukc.errors import BadValueError, InputError, bad_input
from ukc.model.fields import printable
from ukc.model.leg import MOST_LEGS
from ukc.port.route_import import sailings
from ukc.port.route_import.sailings import NAUTICAL_MILE
from ukc.quantities.measures import read_number
from ukc.reading.text import MEGABYTE, decode, read_file
from ukc.reading.xml_files import Element, read_elements
from ukc.reading.zipped import is_zip, opened_zip

LARGEST_ROUTE = 20 * MEGABYTE
_SLIGHTEST_TURN = 1.0


@dataclass(frozen=True)
class ImportedLeg:
    name: str
    distance_m: float
    bend_radius_m: float | None
    """The tighter of the turns at its ends: infinite if there is none, None if a turn has no radius."""
    top_speed_kn: float | None


@dataclass(frozen=True)
class ImportedRoute:
    name: str
    legs: list[ImportedLeg]

    def as_yaml(self) -> str:
        lines = [
            f"# {self.name}",
            "# Fill in each leg's depth, channel and tide. Legs go inbound: reverse them if this route leads out.",
            "legs:",
        ]
        for leg in self.legs:
            radius = leg.bend_radius_m
            lines += [
                f"  - name: {json.dumps(leg.name, ensure_ascii=False)}",
                f"    distance: {leg.distance_m / NAUTICAL_MILE:.4f} NM",
                "    depth:        # the least charted depth; not the route's safety depth",
                "    channel:      # unrestricted, or {type: canal, width: ...}",
                "    tide:         # one of the port's stations",
                "    # bend_radius: the route turns here, but gives no radius"
                if radius is None
                else f"    bend_radius: {'straight' if math.isinf(radius) else f'{radius:.0f} m'}",
                *([f"    # planned for at most {leg.top_speed_kn:g} kn over the ground"] if leg.top_speed_kn else []),
            ]
        return "\n".join(lines) + "\n"


def import_route(path: Path) -> ImportedRoute:
    content, file = read_file(path, LARGEST_ROUTE), str(path)
    if is_zip(content):
        with opened_zip(content, file, LARGEST_ROUTE) as container:
            names = [n for n in container.namelist() if n.lower().endswith(".rtz") and not n.startswith("__MACOSX")]
            if len(names) != 1:
                raise bad_input(f"This holds {len(names)} RTZ files.", "Export one route at a time.", file)
            content = container.read(names[0])
    root = read_elements(decode(content, file), file)[0]
    holder, info = root.child("waypoints"), root.child("routeInfo")
    points = [each for each in holder.children if each.name == "waypoint"] if holder and root.name == "route" else []
    if holder is None or not 2 <= len(points) <= MOST_LEGS + 1:
        cause = f"This has {len(points)} RTZ waypoints; a route has 2 to {MOST_LEGS + 1}."
        raise bad_input(cause, "Export the part that lies in the port as RTZ.", file, (holder or root).line)
    name = printable(info.attributes.get("routeName", "") if info else "") or printable(path.stem)
    return ImportedRoute(name, _Waypoints(points, holder.child("defaultWaypoint"), file).legs())


class _Waypoints:
    def __init__(self, points: list[Element], default: Element | None, file: str) -> None:
        self._points, self._default, self._file = points, default, file

    def _number(self, owners: list[Element | None], key: str, low: float, high: float) -> float | None:
        for owner in owners:
            if owner and owner.attributes.get(key):
                try:
                    if not low <= (value := read_number(owner.attributes[key])) <= high:
                        raise BadValueError(f"{value:g} is not between {low:g} and {high:g}.", "Correct it.")
                except BadValueError as error:
                    raise InputError(error.at(self._file, owner.line, key)) from None
                return value
        return None

    def _position(self, point: Element) -> tuple[float, float]:
        place = [point.child("position")]
        latitude, longitude = self._number(place, "lat", -90, 90), self._number(place, "lon", -180, 180)
        if latitude is None or longitude is None:
            raise bad_input("This waypoint has no position.", "Give its lat and lon.", self._file, point.line)
        return latitude, longitude

    def _leg_settings(self, end: Element) -> list[Element | None]:
        """A leg belongs to the waypoint that it leads to."""
        return [end.child("leg"), self._default and self._default.child("leg")]

    def legs(self) -> list[ImportedLeg]:
        tracks = []
        for start, end in pairwise(self._points):
            kinds = (each.attributes.get("geometryType") for each in self._leg_settings(end) if each)
            great_circle = (next(filter(None, kinds), "") or "").lower() == "orthodrome"
            track = (sailings.great_circle if great_circle else sailings.rhumb_line)(
                self._position(start), self._position(end)
            )
            if track[0] < 1:
                raise bad_input("This waypoint is where the last one is.", "Remove it.", self._file, end.line)
            tracks.append(track)
        turns: list[float | None] = [math.inf]
        for point, (arriving, leaving) in zip(self._points[1:], pairwise(tracks), strict=False):
            radius = self._number([point, self._default], "radius", 0, 10)
            is_turn = abs((leaving[1] - arriving[2] + 180) % 360 - 180) >= _SLIGHTEST_TURN
            turns.append(math.inf if not is_turn else radius * NAUTICAL_MILE if radius else None)
        names = [printable(p.attributes.get("name", ""))[:90] or f"WP {n}" for n, p in enumerate(self._points, 1)]
        legs: list[ImportedLeg] = []
        for index, radii in enumerate(pairwise([*turns, math.inf])):
            name = f"{names[index]} to {names[index + 1]}"
            if any(each.name.casefold() == name.casefold() for each in legs):
                name += f" ({index + 1})"
            tightest = None if None in radii else min(filter(None, radii))
            top_speed = self._number(self._leg_settings(self._points[index + 1]), "speedMax", 0, 100)
            legs.append(ImportedLeg(name, tracks[index][0], tightest, top_speed))
        return legs
