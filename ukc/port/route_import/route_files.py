"""An imported route, and the route file that is written from it."""

import json
from dataclasses import dataclass

from ukc.errors import quoted
from ukc.port.route_import.legs import ImportedLeg, Turn
from ukc.port.route_import.waypoints import listed
from ukc.quantities.tracks import write_track
from ukc.quantities.units import NAUTICAL_MILE


@dataclass(frozen=True)
class ImportedRoute:
    name: str
    legs: list[ImportedLeg]
    passed_over: list[str]

    @property
    def warnings(self) -> list[str]:
        turns = [_described(turn) for leg in self.legs for turn in leg.turns_without_radius]
        if not turns:
            return []
        return [
            f"The route turns at {listed(turns)}, but gives no radius there. Until the legs on both sides have the "
            "bend_radius of their tightest turn, her heel in such a turn is not allowed for."
        ]

    def as_yaml(self) -> str:
        lines = [
            _comment(self.name),
            "# Fill in each leg's depth, channel and tide. Legs go inbound: reverse them if this route leads out.",
            "# 'ukc route survey' can take the depths from charts and surveys.",
            *(_comment(f"Warning: {each}") for each in self.warnings),
            *(["# Passed over:"] if self.passed_over else []),
            *(_comment(f"- {each}") for each in self.passed_over),
            "legs:",
        ]
        for leg in self.legs:
            lines += [
                f"  - name: {json.dumps(leg.name, ensure_ascii=False)}",
                f"    distance: {leg.distance_m / NAUTICAL_MILE:.4f} NM",
                *([f"    track: {write_track(leg.track)}"] if leg.track else []),
                *([f"    half_width: {leg.half_width_m:g} m"] if leg.half_width_m else []),
                "    depth:        # the least charted depth; not the route's safety depth",
                "    channel:      # unrestricted, or {type: canal, width: ...}",
                "    tide:         # one of the port's stations",
                *(f"    {line}" for line in _bend_lines(leg)),
            ]
            if leg.top_speed_kn:
                lines.append(f"    # planned for at most {leg.top_speed_kn:g} kn over the ground")
        return "\n".join(lines) + "\n"


def _bend_lines(leg: ImportedLeg) -> list[str]:
    if not leg.turns:
        return ["bend_radius: straight"]
    places = " and ".join(map(_described, leg.turns_without_radius))
    if leg.bend_radius_m is None:
        return [_comment(f"bend_radius: the route turns at {places}, but gives no radius")]
    lines = [f"bend_radius: {leg.bend_radius_m:.0f} m"]
    if places:
        lines.append(_comment(f"the route also turns at {places}, but gives no radius: use that one if it is tighter"))
    return lines


def _described(turn: Turn) -> str:
    return f"{quoted(turn.waypoint)} (by {turn.degrees:.0f} deg)"


def _comment(text: str) -> str:
    """A line break in a user's text would end the comment, and what followed would be read as keys."""
    return "# " + "".join(letter if letter.isprintable() else " " for letter in text)
