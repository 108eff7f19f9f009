"""Reads a policy's lock_squat, which is written like the bound of a rule."""

from collections.abc import Sequence

import numpy as np

from ukc.engine.almanac import Daylight
from ukc.engine.bounds import Bound, read_bound
from ukc.engine.comparisons import Test
from ukc.engine.lookups import Axis, Lookup
from ukc.engine.plain_words import name_of
from ukc.engine.terms import Terms
from ukc.errors import BadValueError, quoted
from ukc.quantities import vocabulary as q
from ukc.quantities.units import TOLERANCE

_BARRED = (q.SQUAT, q.HEEL_ALLOWANCE, q.OTHER_ALLOWANCES, q.TIME, *q.OF_THE_TIDE_CLOCK)


def read_lock_squat(texts: Sequence[str], terms: Terms) -> Test:
    """What the test requires is her squat: of a list, the greatest."""
    found = Test(q.SQUAT, "at_least", tuple(read_bound(text, q.SQUAT, terms.vocabulary, True) for text in texts))
    for bound in found.bounds:
        _check(bound)
    return found


def _check(bound: Bound) -> None:
    if bound.is_fixed and bound.constant < 0:
        raise BadValueError(f"A squat of {quoted(bound.text)} would lift her.", "Give squat as positive downward.")
    for _, term in bound.shares:
        if barred := [each for each in term.rests_on if each in _BARRED or isinstance(each, Daylight)]:
            cause = f"The squat in a lock cannot depend on the {min(map(name_of, barred))}."
            raise BadValueError(cause, "Make it depend on her speed, her draught or the lock.")
    for table in bound.lookups:
        for place, axis in enumerate(table.grid.axes):
            if axis.is_numeric:
                _check_steady(table, place, axis)


def _check_steady(table: Lookup, place: int, axis: Axis) -> None:
    """Or a worse transit could be charged less than a milder one, and an approval's conditions would not hold."""
    sign = 1 if table.grid.takes_the_greater else -1
    lines = np.moveaxis(table.grid.cells, place, -1) * sign
    steps = np.concatenate([np.diff(line[~np.isnan(line)]) for line in lines])
    rises, falls = (steps > TOLERANCE).any(), (steps < -TOLERANCE).any()
    if (rises and falls) or (falls and axis.quantity.severe == "above") or (rises and axis.quantity.severe == "below"):
        change = "both rises and falls" if rises and falls else "falls" if falls else "rises"
        cause = f"In the table {table.name}, the squat in a lock {change} as the {name_of(axis.quantity)} rises."
        raise BadValueError(cause, "Check its figures: a faster or deeper ship, or one in less water, squats no less.")
