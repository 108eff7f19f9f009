"""One stretch of a passage, or a stay at a berth."""

import math
from collections.abc import Iterable
from itertools import pairwise
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, PlainSerializer

from ukc.errors import BadValueError, Conflict, quoted
from ukc.model.base import Conflicts, Model
from ukc.model.channels import FROM_THE_CENTRE_LINE, Channel
from ukc.model.dangers import MOST_DANGERS, Danger
from ukc.model.depth_sources import DepthSource
from ukc.model.depths import Depth, LaterDepth, Shoal, depth_at
from ukc.model.fields import (
    FURTHEST_VISIBILITY,
    Allowance,
    Catzoc,
    Day,
    Density,
    HalfWidth,
    Level,
    Name,
    Positions,
    ReadBy,
    Speed,
    Tugs,
    YesNo,
    measure,
)
from ukc.model.overheads import Overhead
from ukc.model.policy import FixedAllowances
from ukc.model.ship import Inputs
from ukc.quantities.measures import DURATION, LENGTH, SPEED, read_measure, read_visibility, write_measure
from ukc.quantities.quantity import Array, Value
from ukc.quantities.tracks import length_of
from ukc.quantities.units import TOLERANCE
from ukc.quantities.vocabulary import CANAL, LOCK, RESTRICTED
from ukc.quantities.wind import read_wind

MOST_LEGS = 500
LONGEST_PASSAGE = 31 * 86400.0

Duration = Annotated[float, measure(DURATION, 60, LONGEST_PASSAGE)]
CurrentRate = Annotated[float, measure(SPEED, -10, 10)]
Visibility = Annotated[
    float,
    measure(LENGTH, 0, FURTHEST_VISIBILITY, read_visibility),
    PlainSerializer(lambda metres: f"{metres!r} metres"),  # since a few "m" would be refused when read back
]
WindSpeed = Annotated[float, measure(SPEED, 0, 80, read_wind)]


def _read_bend(text: Any) -> float:
    if str(text).strip().lower() == "straight":
        return math.inf
    if (radius := read_measure(text, LENGTH)) < 10:
        raise BadValueError(f"{quoted(text)} is tighter than a ship can turn.", "Give the radius, or write 'straight'.")
    return radius


BendRadius = Annotated[
    float,
    ReadBy(_read_bend, {"type": "string"}, lambda r: "straight" if math.isinf(r) else write_measure(r, LENGTH)),
]


class Weather(Model):
    wind_speed: WindSpeed | None = Field(None, description="the wind, such as 15 kn, F5 or calm; taken as on the beam")
    wave_height: Allowance | None = Field(None, description="the significant wave height")
    swell_height: Allowance | None = Field(
        None, description="the height of the swell; it counts as the waves where it is the greater"
    )
    visibility: Visibility | None = Field(
        None, description="how far one can see, for rules that depend on it, such as 2 NM"
    )


def worst_weather(name: str, given: Iterable[float | None]) -> float | None:
    """`name` is one of the fields of Weather, or the cross-current."""
    known = [each for each in given if each is not None]
    if not known:
        return None
    return min(known) if name == "visibility" else max(known)


class Waterway(Weather):
    """What is true of a leg whoever sails it, and whenever."""

    name: Name = Field(description="the leg's name")
    zone: Name | None = Field(None, description="the port's name for these waters, for rules that depend on it")
    distance: Annotated[float, measure(LENGTH, 1, 2e7)] | None = Field(None, description="its length, such as 2 NM")
    duration: Duration | None = Field(None, description="for a berth, in place of distance and speed: the stay")
    track: Positions | None = Field(None, description="positions on WGS 84, such as 50.10 -5.05; 50.12 -5.04")
    half_width: HalfWidth | None = Field(None, description="how far from the track any part of a ship may be")
    depth: Depth = Field(description="the least depth below chart datum, such as 10 m")
    depth_source: DepthSource | None = Field(None, description="where it came from; 'ukc route survey' writes this")
    dangers: list[Danger] = Field(
        [], max_length=MOST_DANGERS, description="what its figures may not allow for; 'ukc route survey' writes this"
    )
    later_depths: list[LaterDepth] = Field([], max_length=50, description="depths that replace it from later dates")
    surveyed: Day | None = Field(None, description="the date of the survey; printed in the report")
    catzoc: Catzoc | None = Field(None, description="the survey's zone of confidence, which sets the survey allowance")
    channel: Channel | None = Field(None, description="the cross-section; a berth may leave it out")
    water_level: Level | None = Field(None, description="a fixed height of water above chart datum; or give tide")
    steady: YesNo = Field(False, description="true where that water level is regulated, as in a dock, and so stays")
    water_density: Density | None = Field(None, description="the density of the water, such as 1.000 t/m3")
    sheltered: YesNo = Field(False, description="true where the transit's waves and swell do not reach")
    bend_radius: BendRadius | None = Field(None, description="the radius of the tightest turn, or 'straight'")
    overhead: Overhead | None = Field(None, description="a bridge or cable over the leg")
    allowances: FixedAllowances | None = Field(
        None, description="fixed allowances here; where a policy gives one too, the greater counts"
    )
    inputs: Inputs = Field({}, description="values that plugins ask for, each with its unit")

    @property
    def is_berth(self) -> bool:
        return self.duration is not None

    @property
    def is_lock(self) -> bool:
        return self.channel is not None and self.channel.type == LOCK

    @property
    def has_banks(self) -> bool:
        return self.channel is not None and self.channel.type in (RESTRICTED, CANAL)

    @property
    def offset(self) -> float | None:
        """Her distance from the centre line, where that is given."""
        return None if self.channel is None or self.channel.offset is None else abs(self.channel.offset)

    @property
    def source_of_depth(self) -> DepthSource | None:
        """None once the depth or the corridor has been changed by hand."""
        source = self.depth_source
        return source if source and source.vouches_for(self.depth, self.track, self.half_width) else None

    @property
    def surveyed_half_width(self) -> float | None:
        """Where its depth was looked for only so far from the track."""
        return self.half_width if self.depth_source and self.depth_source.corridor else None

    def check_half_width(self) -> Conflicts:
        if self.half_width and not self.track:
            yield Conflict(("half_width",), "A half-width is measured from a track.", "Add 'track:', or remove this.")

    def check_extent(self) -> Conflicts:
        if self.distance is None and self.duration is None:
            yield Conflict((), "This leg has no distance.", "Add 'distance:', such as 2 NM; for a berth, 'duration:'.")
        if self.distance is not None and self.duration is not None:
            yield Conflict(("duration",), "A leg has a distance, and a berth has a duration.", "Remove one.")

    def check_later_depths(self) -> Conflicts:
        if any(later.from_ <= earlier.from_ for earlier, later in pairwise(self.later_depths)):
            yield Conflict(("later_depths",), "These are not in order of date.", "Give one for each, earliest first.")

    def check_steady(self) -> Conflicts:
        if self.steady and self.water_level is None:
            yield Conflict(
                ("steady",), "Only a typed water level can be steady.", "Remove this, or give 'water_level:'."
            )

    def check_channel(self) -> Conflicts:
        if self.channel is None and not self.is_berth:
            yield Conflict((), "This leg has no channel.", "Add 'channel: unrestricted', or a canal with its width.")


class Leg(Waterway):
    speed: Speed | None = None
    tide: Name | None = None
    """The key of a curve in the transit's `tides`."""
    current: CurrentRate | None = None
    """A steady current, positive when it is with the ship."""
    current_series: Name | None = None
    """The key of a curve in the transit's `currents`."""
    cross_current: CurrentRate | None = None
    """A steady rate across the track, which is never negative."""
    cross_current_series: Name | None = None
    """Another key in `currents`. Where the leg has a steady rate too, the greater counts."""
    tugs: Tugs | None = None
    shoals: list[Shoal] = []
    """From the port's notices."""

    def depth_at(self, times: Array) -> Value:
        return depth_at(self.depth, self.later_depths, self.shoals, times)

    @property
    def greatest_depth(self) -> float:
        """At any time."""
        return max([self.depth, *(each.depth for each in self.later_depths)])

    @property
    def depth_changes(self) -> list[float]:
        """The moments at which its depth may change."""
        edges = [edge for each in self.shoals for edge in each.period if math.isfinite(edge)]
        return [*(each.from_.timestamp() for each in self.later_depths), *edges]

    def as_charted_at(self, time: float) -> Self:
        """With the depth and survey of that moment, and only the later depths that are still to come."""
        begun = [each for each in self.later_depths if each.from_.timestamp() <= time]
        if not begun:
            return self
        coming = self.later_depths[len(begun) :]
        return self.model_copy(
            update={
                "depth": begun[-1].depth,
                "surveyed": begun[-1].surveyed,
                "later_depths": coming,
                "depth_source": self.depth_source and self.depth_source.replaced_by(begun[-1].depth),
            }
        )

    def dangers_at(self, time: float) -> list[Danger]:
        """Those that its figures do not allow for then."""
        if not self.dangers:
            return []
        depth, surveyed = float(np.min(self.depth_at(np.array([time])))), self.as_charted_at(time).surveyed
        return [e for e in self.dangers if not e.is_allowed_for(depth, surveyed, self.overhead)]

    @property
    def dangers_overhead(self) -> list[Danger]:
        """Those that its own overhead does not allow for."""
        return [e for e in self.dangers if e.overhead and not e.is_allowed_for(self.depth, None, self.overhead)]

    def dangers_since(self, earlier: "Leg", time: float) -> list[Danger]:
        """Those that a report on the earlier leg did not name."""
        named = earlier.dangers_at(time)
        return [each for each in self.dangers_at(time) if each not in named]

    def shoal_at(self, time: float) -> Shoal | None:
        """The one that gives the depth then, if any does."""
        depth = self.depth_at(np.array([time]))
        return next((e for e in self.shoals if e.period[0] <= time < e.period[1] and e.depth == depth), None)

    @property
    def current_keys(self) -> list[str]:
        return [each for each in (self.current_series, self.cross_current_series) if each]

    def check_water(self) -> Conflicts:
        yield from water_conflicts(self.water_level, self.tide)

    def check_speed(self) -> Conflicts:
        yield from speed_conflicts(self, self.speed)


def is_a_part_of(name: str, whole: str) -> bool:
    """By the names that legs get when one is split."""
    return name.startswith(f"{whole} (part ")


def water_conflicts(water_level: float | None, tide: object) -> Conflicts:
    if water_level is None and tide is None:
        yield Conflict(
            (), "This leg has no water level.", "Add 'water_level:' above chart datum (0 m for none), or 'tide:'."
        )
    if water_level is not None and tide is not None:
        yield Conflict(("water_level",), "This leg has both a water level and a tide.", "Remove one.")


def speed_conflicts(leg: Waterway, speed: float | None) -> Conflicts:
    if speed is None and not leg.is_berth:
        yield Conflict((), "This leg has no speed.", "Add 'speed:' with the speed through the water, such as 8 kn.")
    if speed and leg.is_berth and leg.distance is None:
        yield Conflict(("speed",), "A berth has no speed.", "Remove it, or give a distance in place of the duration.")


def too_short(length: float, leg: Waterway) -> Conflicts:
    if not (leg.is_berth and leg.track and leg.surveyed_half_width):
        return
    if length >= (known := length_of(leg.track) + 2 * leg.surveyed_half_width):
        yield Conflict(
            ("track",),
            f"The ship's length, {length:g} m, does not fit in the {known:.0f} m over which the depth is known.",
            "Give the berth a track from one end to the other, and read its surveys again.",
        )


def too_narrow(beam: float, leg: Waterway) -> Conflicts:
    if (half_width := leg.surveyed_half_width) and beam >= 2 * half_width:
        yield Conflict(
            ("half_width",),
            f"The ship's beam, {beam:g} m, does not fit in the {2 * half_width:g} m over which the depth is known.",
            "Check the beam. If it is right, give the leg a greater half-width, and read its surveys again.",
        )
    if leg.channel is None or (width := leg.channel.width) is None:
        return
    if beam >= width:
        place = "lock" if leg.is_lock else "channel"
        yield Conflict(
            ("channel", "width"),
            f"The ship's beam, {beam:g} m, does not fit in a {place} {width:g} m wide.",
            "Check the beam and the width at the bottom.",
        )
    elif leg.offset and (room := (width - beam) / 2) + TOLERANCE < leg.offset < width / 2:
        yield Conflict(
            ("channel", "offset"),
            f"At an offset of {leg.offset:g} m, her side is outside a channel {width:g} m wide. "
            f"With a beam of {beam:g} m, she has room for {room:g} m.",
            FROM_THE_CENTRE_LINE,
        )
