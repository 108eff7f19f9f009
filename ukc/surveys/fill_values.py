"""Finds a number that stands for "no data" and was not declared, before it can pass for deep water."""

import numpy as np

from ukc.errors import bad_input
from ukc.surveys.plane import Numbers

DEEPEST_SEA_M, HIGHEST_LAND_M = 11_000.0, 9_000.0
_NINES = (99, 99.9, 99.99, 99.999, 999, 999.9, 999.99, 999.999, 9999, 9999.9, 9999.99, 99_999, 999_999)
_ENDS_OF_RANGES = (127, 128, 255, 32_767, 32_768, 65_535, 10_000, 1_000_000)
_USUAL = np.array([*_NINES, *_ENDS_OF_RANGES])
_NEVER_A_DEPTH = 9999
_ALONE_WITHIN = 0.1


def check_no_fill_value(written: Numbers, depths: Numbers, file: str) -> None:
    """`written` are the values as the file has them. A real depth of 99 m has others near it, and a fill value none."""
    if not written.size:
        return
    deepest, highest = int(depths.argmax()), int(depths.argmin())
    for index, is_possible in (
        (deepest, depths[deepest] <= DEEPEST_SEA_M),
        (highest, depths[highest] >= -HIGHEST_LAND_M),
    ):
        value = written[index]
        if is_possible and not np.isclose(abs(value), _USUAL, rtol=1e-6, atol=0).any():
            continue
        near = written[np.abs(written - value) <= _ALONE_WITHIN * abs(value)] if is_possible else written[:0]
        is_alone = (near == value).all() or (abs(value) >= _NEVER_A_DEPTH and (near == value).mean() > 0.5)
        if is_alone:
            cause = f"This file has the value {value:.9g}, which seems to stand for “no data”, but is not declared so."
            raise bad_input(cause, f"If it does, give {value:.9g} with the option 'nodata'.", file)


def is_the_fill_value(written: Numbers, fill: float | None) -> np.typing.NDArray[np.bool_]:
    """A 32-bit number holds only seven figures of what was typed."""
    is_fill = np.zeros(written.shape, bool) if fill is None else np.isclose(written, fill, rtol=1e-6, atol=0)
    return is_fill | np.isnan(written)
