import numpy as np

from ukc import CANAL, RESTRICTED, UNRESTRICTED, Limit, Metres, Ratio, Squat, formula


@formula(
    id="romisch",
    source="Römisch (1989), as given by Xia et al., eq. 19-22, and Serban and Panaitescu, eq. 16-23",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[Limit("depth_draught_ratio", at_least=1.19, at_most=2.25), Limit("critical_speed_ratio", at_most=1)],
    notes=[
        "Tested at B/T 2.6, L/B 8.7 and L/T 22.9. No real ship meets those exactly, so they are not limits.",
        "Misprint: Serban and Panaitescu's eq. 12 has V/Vcr for its square.",
        "Misprint: Xia et al.'s eq. 25 has a logarithmic Kc; only the arcsine form gives Römisch's table.",
    ],
)
def romisch(
    block_coefficient: Ratio,
    length_beam_ratio: Ratio,
    depth_draught_ratio: Ratio,
    mean_draught: Metres,
    critical_speed_ratio: Ratio,
) -> Squat:
    """Bow and stern squat, scaled from the squat at the channel's critical speed."""
    speed_factor = 8 * critical_speed_ratio**2 * (np.square(np.square(critical_speed_ratio - 0.5)) + 0.0625)
    stern = speed_factor * 0.155 * np.sqrt(depth_draught_ratio) * mean_draught
    return Squat(stern=stern, bow=stern * (10 * block_coefficient / length_beam_ratio) ** 2)
