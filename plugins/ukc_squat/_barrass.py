"""What Barrass's formulas have in common."""

import numpy as np
from numpy.typing import ArrayLike

from ukc import Array, Squat

LEVEL_SINKING_BLOCK_COEFFICIENT = 0.7
_SAME = 1e-9


def effective_blockage(blockage: Array, depth_draught_ratio: Array) -> Array:
    """Barrass treats open water as a channel 8 beams wide."""
    return np.maximum(blockage, 0.98 / (8 * depth_draught_ratio))


def from_coefficient(k: Array, block_coefficient: Array, knots: Array) -> Array:
    return np.clip(k, 1, 2) * block_coefficient * knots**2 / 100


def on_even_keel(trim: Array) -> ArrayLike:
    return np.abs(trim) <= _SAME


def placed(greatest: Array, block_coefficient: Array, trim: Array, other_end: ArrayLike = np.nan) -> Squat:
    """At the deeper end of a trimmed ship; on even keel, at the bow of a full hull and the stern of a fine one."""
    by_the_stern = np.where(on_even_keel(trim), LEVEL_SINKING_BLOCK_COEFFICIENT - block_coefficient, trim)
    return Squat(
        bow=_where_known(np.where(by_the_stern <= _SAME, greatest, other_end)),
        stern=_where_known(np.where(by_the_stern >= -_SAME, greatest, other_end)),
        maximum=greatest,
    )


def _where_known(squat: Array) -> ArrayLike | None:
    unknown = np.isnan(squat)
    if not (count := np.count_nonzero(unknown)):
        return squat
    return None if count == squat.size else np.ma.masked_array(squat, unknown)
