from ukc import UNRESTRICTED, Example, Knots, Limit, Ratio, Squat, formula
from ukc_squat._worked_examples import HOQUE_OPEN_WATER


@formula(
    id="norrbin",
    source="Norrbin (1986), as given by Hoque and Mahmud (2023), eq. 4",
    channels=[UNRESTRICTED],
    envelope=[Limit("depth_froude", at_most=0.4)],
    examples=[Example(HOQUE_OPEN_WATER, squat="0.626 m", source="Hoque and Mahmud (2023), Table 4")],
)
def norrbin(block_coefficient: Ratio, length_beam_ratio: Ratio, depth_draught_ratio: Ratio, speed: Knots) -> Squat:
    """Bow squat in open shallow water at low speed."""
    return Squat(bow=block_coefficient / 15 / length_beam_ratio / depth_draught_ratio * speed**2)
