import numpy as np

from ukc import CANAL, RESTRICTED, UNRESTRICTED, Array, CubicMetres, Example, Limit, Metres, Ratio, Squat, formula
from ukc_squat._icorels import ICORELS_ENVELOPE, sinkage_scale
from ukc_squat._worked_examples import SERBAN_CANAL

# Huuska's K1 as a cubic in blockage: the trench ratio, then a0 to a3.
_K1_FITS = np.array(
    [
        (0.2, 0.46, 15.85, 124.06, -380.04),
        (0.4, 0.21, 28.20, -53.17, 87.97),
        (0.6, 1.10, -5.55, 167.76, -417.72),
        (0.8, 0.82, 6.11, 16.90, -70.86),
        (1.0, 1.0, 0.0, 0.0, 0.0),
    ]
).T


def _k1(blockage: Array, trench_ratio: Array) -> Array:
    a0, a1, a2, a3 = (np.interp(trench_ratio, _K1_FITS[0], column) for column in _K1_FITS[1:])
    held = np.clip(blockage, 0.03, 0.25)  # the cubics turn over beyond
    return np.maximum(a0 + held * (a1 + held * (a2 + held * a3)), 1)


@formula(
    id="huuska-guliev",
    source="Huuska (1976) and Guliev, as given by Serban and Panaitescu, eq. 8-9",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[
        *ICORELS_ENVELOPE,
        Limit("trench_ratio", at_least=0.22, at_most=0.81, channels=[RESTRICTED]),
        Limit("blockage", at_most=0.25, channels=[RESTRICTED]),
    ],
    notes=[
        "K1 comes from the cubic fits in the Finnish Transport Infrastructure Agency's squat calculator, here "
        "interpolated between trench ratios. Which ratio each fit stands for is inferred from that calculator's bands.",
        "Ks is held to at least 1. As published it drops to 0.98 just above s1 = 0.03, so that a little less water "
        "would give less squat. The difference is at most 1.7%, for s1 between 0.030 and 0.032.",
        "Misprint: Serban and Panaitescu have s1 = S·K1 for S/K1; a trench cannot be worse than a canal.",
    ],
    examples=[Example(SERBAN_CANAL, squat="0.52909 m", within="0.0001 m", source="Serban and Panaitescu, Table 4")],
)
def huuska_guliev(
    displaced_volume: CubicMetres, lpp: Metres, depth_froude: Ratio, blockage: Ratio, trench_ratio: Ratio
) -> Squat:
    """Bow squat: ICORELS with a factor for the width of the channel."""
    width_factor = np.maximum(7.45 * blockage / _k1(blockage, trench_ratio) + 0.76, 1)
    return Squat(bow=2.4 * sinkage_scale(displaced_volume, lpp, depth_froude) * width_factor)
