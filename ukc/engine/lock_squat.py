"""Reads a policy's lock_squat, which is written like the bound of a rule."""

from collections import defaultdict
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
from ukc.quantities.quantity import Quantity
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
    shares: dict[Quantity, float] = defaultdict(float)
    for share, term in bound.shares:
        shares[term] += share
        if barred := [each for each in term.rests_on if each in _BARRED or isinstance(each, Daylight)]:
            cause = f"The squat in a lock cannot depend on the {min(map(name_of, barred))}."
            raise BadValueError(cause, "Make it depend on her speed, her draught or the lock.")
    for term, share in shares.items():
        _check_direction(f"In {quoted(bound.text)}", term, rises=share > 0, falls=share < 0)
    for table in bound.lookups:
        for place, axis in enumerate(table.grid.axes):
            if axis.is_numeric:
                _check_steady(table, place, axis)


def _check_steady(table: Lookup, place: int, axis: Axis) -> None:
    sign = 1 if table.grid.takes_the_greater else -1
    lines = np.moveaxis(table.grid.cells, place, -1) * sign
    steps = np.concatenate([np.diff(line[~np.isnan(line)]) for line in lines])
    rises, falls = bool((steps > TOLERANCE).any()), bool((steps < -TOLERANCE).any())
    _check_direction(f"In the table {table.name}", axis.quantity, rises=rises, falls=falls)


def _check_direction(where: str, quantity: Quantity, *, rises: bool, falls: bool) -> None:
    """Or a worse transit could be charged less than a milder one, and an approval's conditions would not hold."""
    severe = "above" if quantity is q.SPEED_OVER_GROUND else quantity.severe
    if (rises and falls) or (falls and severe == "above") or (rises and severe == "below"):
        change = "both rises and falls" if rises and falls else "falls" if falls else "rises"
        cause = f"{where}, the squat in a lock {change} as the {name_of(quantity)} rises."
        raise BadValueError(cause, "Check its figures: a faster or deeper ship, or one in less water, squats no less.")
