"""Where rules are applied: the port's clock and position, and when a date of effect begins there."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import UTC, date, datetime, tzinfo
from typing import Self, TypeAlias

from ukc.model.policy import InForce, Policy, on_the_clock
from ukc.model.transit import Transit
from ukc.quantities.positions import Position
from ukc.quantities.times import read_zone

Offsets: TypeAlias = tuple[tuple[float, float], ...]
"""Moments in order, each with a zone's offset in seconds from then on."""


@dataclass(frozen=True)
class RecordedTimes:
    """What a record says of named zones, so that a replay needs no zone rules. Each key starts with a zone's name."""

    dates_of_effect: Mapping[tuple[str, datetime], datetime] = field(default_factory=dict)
    offsets: Mapping[str, Offsets] = field(default_factory=dict)


@dataclass(frozen=True)
class Place:
    zone: tzinfo = UTC
    position: Position | None = None
    recorded: RecordedTimes = field(default_factory=RecordedTimes)
    depth_changes: tuple[float, ...] = ()
    """When the depth of one of her legs changes. The evaluator treats these as it does dates of effect."""

    @classmethod
    def of(cls, transit: Transit, recorded: RecordedTimes | None = None) -> Self:
        changes = tuple(time for leg in transit.legs for time in leg.depth_changes)
        return cls(transit.zone, transit.position, recorded or RecordedTimes(), changes)

    def zone_name(self, policy: Policy) -> str:
        return policy.timezone or str(self.zone)

    def moment_of(self, when: date, policy: Policy) -> datetime:
        """When a date of effect begins: in the zone that it states, or the policy's own, or else this one."""
        clock = on_the_clock(when)
        if clock.tzinfo:
            return clock
        if recorded := self.recorded.dates_of_effect.get((self.zone_name(policy), clock)):
            return recorded
        return clock.replace(tzinfo=read_zone(policy.timezone) if policy.timezone else self.zone)

    def period_in_force(self, dates: Sequence[InForce | None], policy: Policy) -> tuple[float, float]:
        """From when, and until when, all of these are in force."""
        starts = [self.moment_of(each.from_, policy).timestamp() for each in dates if each and each.from_]
        ends = [self.moment_of(each.before, policy).timestamp() for each in dates if each and each.before]
        return max(starts, default=-math.inf), min(ends, default=math.inf)
