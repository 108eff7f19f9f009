from ukc import UNRESTRICTED, Example, Metres, Ratio, Squat, formula
from ukc_squat._icorels import MILLWARD_ENVELOPE
from ukc_squat._worked_examples import HOQUE_OPEN_WATER, SERBAN_CANAL


@formula(
    id="millward-1990",
    source="Millward (1990), as given by Hoque and Mahmud (2023), eq. 2",
    channels=[UNRESTRICTED],
    envelope=MILLWARD_ENVELOPE,
    notes=["It turns negative for a hull so slender that Cb·B/L is below 0.037; such a transit is referred."],
    examples=[
        Example(HOQUE_OPEN_WATER, squat="0.99 m", source="Hoque and Mahmud (2023), Table 2"),
        Example(SERBAN_CANAL, squat="0.29301 m", within="0.0001 m", source="Serban and Panaitescu, Table 4"),
    ],
)
def millward_1990(block_coefficient: Ratio, lpp: Metres, beam: Metres, depth_froude: Ratio) -> Squat:
    """Bow squat in open shallow water, from towed models."""
    hull = 15 * block_coefficient * beam / lpp - 0.55
    return Squat(bow=0.01 * lpp * hull * depth_froude**2 / (1 - 0.9 * depth_froude))
