"""Finds a number that stands for "no data" and was not declared, before it can pass for deep water."""

import numpy as np
from numpy.typing import NDArray

from ukc.errors import bad_input
from ukc.surveys.plane import Numbers

DEEPEST_SEA_M, HIGHEST_LAND_M = 11_000.0, 9_000.0
_NINES = (99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99_999, 999_999)
_ENDS_OF_RANGES = (127, 128, 255, 32_767, 32_768, 65_535, 1000, 10_000, 1_000_000)
_USUAL = np.array([*_NINES, *_ENDS_OF_RANGES])
_NEVER_A_DEPTH = 9999
_BEYOND_ANY_DEPTH = 1e30
_ALONE_WITHIN = 0.1
_SHALLOWEST_PIT_M, _TIMES_AS_DEEP = 90.0, 3.0


def check_no_fill_value(written: Numbers, depths: Numbers, file: str) -> None:
    """`written` are the values as the file has them. A real depth of 99 m has others near it, and a fill value none."""
    if not written.size:
        return
    for index in (int(depths.argmax()), int(depths.argmin())):
        value, is_possible = written[index], -HIGHEST_LAND_M <= depths[index] <= DEEPEST_SEA_M
        if not is_possible or _is_a_usual_one(value, written) or _is_a_flat_pit(depths[index], depths):
            cause = f"This file has the value {value:.9g}, which seems to stand for “no data”, but is not declared so."
            raise bad_input(cause, f"If it does, give {value:.9g} with the option 'nodata'.", file)


def _is_a_usual_one(value: float, written: Numbers) -> bool:
    if not np.isclose(abs(value), _USUAL, rtol=1e-6, atol=0).any():
        return False
    is_itself = written[np.abs(written - value) <= _ALONE_WITHIN * abs(value)] == value
    return bool(is_itself.all() or (abs(value) >= _NEVER_A_DEPTH and is_itself.mean() > 0.5))


def _is_a_flat_pit(depth: float, depths: Numbers) -> bool:
    """Several places, but not most, are at exactly one depth, which is far below all the others."""
    if depth < _SHALLOWEST_PIT_M or not 1 < np.count_nonzero(is_itself := depths == depth) < depths.size / 2:
        return False
    return bool(depth > _TIMES_AS_DEEP * depths[~is_itself].max())


def is_the_fill_value(written: Numbers, fill: float | None) -> NDArray[np.bool_]:
    """A 32-bit number holds only seven figures of what was typed."""
    if fill is None:
        return np.asarray(np.isnan(written))
    within = 1e-4 if abs(fill) > _BEYOND_ANY_DEPTH else 1e-6  # the largest such number is often written with fewer
    return np.asarray(np.isclose(written, fill, rtol=within, atol=0) | np.isnan(written))
