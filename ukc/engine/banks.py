"""A channel's cross-section, and whether her squat allows for being off its centre line."""

import math
from functools import reduce
from typing import Any

import numpy as np

from ukc.engine.squat import SquatField
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity, Value, Values
from ukc.quantities.units import TOLERANCE

BANK_DOUBLES_SQUAT = 2.0
"""In a towing tank, a ship near a bank squatted up to twice what the formulas for mid-channel give."""


def cross_section(kind: str, width: Value, bank_slope: Value, trench_height: Value) -> dict[Quantity, Any]:
    open_water, is_walled = kind == q.UNRESTRICTED, kind in (q.CANAL, q.LOCK)
    return {
        q.CHANNEL: kind,
        q.CHANNEL_WIDTH: math.inf if open_water else width,
        q.BANK_SLOPE: 0.0 if open_water else bank_slope,
        q.TRENCH_HEIGHT: 0.0 if open_water else math.inf if is_walled else trench_height,
    }


OPEN_WATER = cross_section(q.UNRESTRICTED, None, None, None) | {q.OFFSET: 0.0}


def is_near_a_bank(values: Values) -> Value:
    """Further than a tenth of the width from the centre line, a formula for mid-channel does not hold."""
    return values[q.OFFSET] > values[q.CHANNEL_WIDTH] / 10 + TOLERANCE


def uses_her_offset(formula: Formula) -> bool:
    return any(q.OFFSET in each.quantity.rests_on for each in formula.parameters)


def allows_for_the_bank(field: SquatField) -> Value:
    eligible = (each.eligible for each in field.predictions if uses_her_offset(each.formula))
    return reduce(np.logical_or, eligible, np.False_)
