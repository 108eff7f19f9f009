import numpy as np

from ukc import UNRESTRICTED, CubicMetres, Metres, Ratio, Squat, formula
from ukc_squat._icorels import ICORELS_ENVELOPE, sinkage_scale


@formula(
    id="icorels-fma",
    source="Finnish Maritime Administration, as given by Serban and Panaitescu, under eq. 1",
    channels=[UNRESTRICTED],
    envelope=ICORELS_ENVELOPE,
)
def icorels_fma(displaced_volume: CubicMetres, lpp: Metres, block_coefficient: Ratio, depth_froude: Ratio) -> Squat:
    """ICORELS with a coefficient that steps up with the fullness of the hull."""
    fullness = block_coefficient + 1e-9  # a Cb of 0.7 worked out from a displacement takes the larger step
    coefficient = np.where(fullness < 0.7, 1.7, np.where(fullness < 0.8, 2.0, 2.4))
    return Squat(bow=coefficient * sinkage_scale(displaced_volume, lpp, depth_froude))
