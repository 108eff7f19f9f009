import numpy as np

from ukc import GRAVITY, RESTRICTED, UNRESTRICTED, Limit, Metres, MetresPerSecond, Ratio, Squat, formula


@formula(
    id="eryuzlu-1994",
    source="Eryuzlu et al. (1994), as given by Xia et al., eq. 13-14",
    channels=[UNRESTRICTED, RESTRICTED],
    envelope=[
        Limit("block_coefficient", at_least=0.8),
        Limit("beam_draught_ratio", at_least=2.4, at_most=2.9),
        Limit("depth_draught_ratio", at_least=1.1, at_most=2.5),
        Limit("length_beam_ratio", at_least=6.7, at_most=6.8),
    ],
)
def eryuzlu_1994(water_depth: Metres, mean_draught: Metres, width_beam_ratio: Ratio, speed: MetresPerSecond) -> Squat:
    """Bow squat of full ships with bulbous bows."""
    width_factor = np.where(width_beam_ratio < 9.61, 3.1 / np.sqrt(width_beam_ratio), 1)
    draught_froude = speed / np.sqrt(GRAVITY * mean_draught)
    depth_term = water_depth**2 / mean_draught * (water_depth / mean_draught) ** -2.972
    return Squat(bow=0.298 * depth_term * draught_froude**2.289 * width_factor)
