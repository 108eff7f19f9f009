"""What ICORELS has in common with the other formulas that are fitted to Tuck's theory."""

import numpy as np

from ukc import Array, Limit

ICORELS_ENVELOPE = (
    Limit("block_coefficient", at_least=0.6, at_most=0.8),
    Limit("beam_draught_ratio", at_least=2.19, at_most=3.5),
    Limit("depth_draught_ratio", at_least=1.1, at_most=2.0),
    Limit("length_beam_ratio", at_least=5.5, at_most=8.5),
    Limit("length_draught_ratio", at_least=16.1, at_most=20.2),
)
MILLWARD_ENVELOPE = (
    Limit("block_coefficient", at_least=0.44, at_most=0.83),
    Limit("depth_draught_ratio", at_least=1.25, at_most=6),
    Limit("length_draught_ratio", at_least=14.9, at_most=23.2),
    Limit("length_depth_ratio", at_least=6, at_most=12),
)


def speed_term(depth_froude: Array) -> Array:
    return depth_froude**2 / np.sqrt(1 - depth_froude**2)


def sinkage_scale(displaced_volume: Array, lpp: Array, depth_froude: Array) -> Array:
    """The length in metres that each of these formulas multiplies by its own coefficient."""
    return displaced_volume / lpp**2 * speed_term(depth_froude)
