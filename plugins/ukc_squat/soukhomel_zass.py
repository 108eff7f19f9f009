import numpy as np

from ukc import UNRESTRICTED, Limit, MetresPerSecond, Ratio, Squat, formula

_SAME = 1e-9


@formula(
    id="soukhomel-zass",
    source="Soukhomel and Zass, as given by Serban and Panaitescu, eq. 24-28",
    channels=[UNRESTRICTED],
    envelope=[Limit("length_beam_ratio", at_least=3.5, at_most=9)],
    notes=[
        "Misprint: Serban and Panaitescu's Table 4 has 0.32401 m, the mean sinkage for h/T of 1.4 or more, though "
        "their h/T is 1.289. The stated branch gives 0.3678 m mean and 0.4598 m at the stern."
    ],
)
def soukhomel_zass(length_beam_ratio: Ratio, depth_draught_ratio: Ratio, speed: MetresPerSecond) -> Squat:
    """Mean sinkage and stern squat in open shallow water."""
    depth_factor = np.where(depth_draught_ratio >= 1.4 - _SAME, 1 / np.sqrt(depth_draught_ratio), 1)
    mean = 12.96 * 0.0143 * length_beam_ratio**-1.11 * speed**2 * depth_factor
    stern_factor = np.where(length_beam_ratio < 5 - _SAME, 1.5, np.where(length_beam_ratio < 7 - _SAME, 1.25, 1.1))
    return Squat(mean=mean, stern=mean * stern_factor)
