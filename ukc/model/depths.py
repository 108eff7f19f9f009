"""A leg's depth where it changes with time: from a later date, or while a notice reports a shoal."""

import math
from collections.abc import Sequence
from typing import Annotated

import numpy as np
from pydantic import Field

from ukc.model.base import Model
from ukc.model.fields import Day, Moment, Name, measure
from ukc.quantities.measures import LENGTH
from ukc.quantities.quantity import Array, Value

NO_DEPTH_YET = -20.0
"""The least that a leg can have, so that no ship passes while it waits for its survey."""
Depth = Annotated[float, measure(LENGTH, NO_DEPTH_YET, 11_000)]


class Sounding(Model):
    depth: Depth = Field(description="the least depth below chart datum")
    surveyed: Day | None = Field(None, description="the date of its survey")


class LaterDepth(Sounding):
    from_: Moment = Field(alias="from", description="when it takes effect, with the zone")


class Shoal(Model):
    notice: Name
    depth: Depth
    from_: Moment = Field(alias="from")
    before: Moment | None = None

    @property
    def period(self) -> tuple[float, float]:
        return self.from_.timestamp(), self.before.timestamp() if self.before else math.inf


def depth_at(charted: float, later: Sequence[LaterDepth], shoals: Sequence[Shoal], times: Array) -> Value:
    """One number if it is the same at all these times. A shoal never adds water."""
    if not (later or shoals):
        return charted
    depths = np.full(times.shape, charted)
    for each in later:
        depths[times >= each.from_.timestamp()] = each.depth
    for shoal in shoals:
        starts, ends = shoal.period
        depths = np.where((times >= starts) & (times < ends), np.minimum(depths, shoal.depth), depths)
    return float(depths[0]) if depths.size and (depths == depths[0]).all() else depths
