from ukc import UNRESTRICTED, Example, Metres, Ratio, Squat, formula
from ukc_squat._icorels import MILLWARD_ENVELOPE, speed_term
from ukc_squat._worked_examples import HOQUE_OPEN_WATER


@formula(
    id="millward-1992",
    source="Millward (1992), as given by Hoque and Mahmud (2023), eq. 3",
    channels=[UNRESTRICTED],
    envelope=MILLWARD_ENVELOPE,
    examples=[Example(HOQUE_OPEN_WATER, squat="0.697 m", source="Hoque and Mahmud (2023), Table 3")],
)
def millward_1992(block_coefficient: Ratio, lpp: Metres, mean_draught: Metres, depth_froude: Ratio) -> Squat:
    """Bow squat in open shallow water: Millward's tests recast in Tuck's form."""
    return Squat(bow=0.01 * lpp * (61.7 * block_coefficient * mean_draught / lpp - 0.6) * speed_term(depth_froude))
