"""A channel's cross-section. Banks only add squat, so what the formulas give without them still guards."""

import math
from collections.abc import Sequence
from typing import Any

from ukc.engine.squat import SquatField
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity, Value, Values


def cross_section(kind: str, width: Value, bank_slope: Value, trench_height: Value) -> dict[Quantity, Any]:
    open_water = kind == q.UNRESTRICTED
    return {
        q.CHANNEL: kind,
        q.CHANNEL_WIDTH: math.inf if open_water else width,
        q.BANK_SLOPE: 0.0 if open_water else bank_slope,
        q.TRENCH_HEIGHT: 0.0 if open_water else math.inf if kind == q.CANAL else trench_height,
    }


def guarded_field(formulas: Sequence[Formula], values: Values, size: int) -> SquatField:
    channel = values[q.CHANNEL]
    field = SquatField(formulas, values, channel, size)
    if channel != q.UNRESTRICTED:
        in_open_water = values.replacing(cross_section(q.UNRESTRICTED, None, None, None))
        guards = [each for each in formulas if q.UNRESTRICTED in each.channels]
        field.guard_with(SquatField(guards, in_open_water, q.UNRESTRICTED, size))
    if channel == q.CANAL:  # which is a trench whose banks reach the surface
        guards = [each for each in formulas if q.RESTRICTED in each.channels and q.CANAL not in each.channels]
        in_a_trench = values.replacing({q.CHANNEL: q.RESTRICTED, q.TRENCH_HEIGHT: values[q.WATER_DEPTH]})
        field.guard_with(SquatField(guards, in_a_trench, q.RESTRICTED, size))
    return field
