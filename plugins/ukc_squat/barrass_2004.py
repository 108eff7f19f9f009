import numpy as np

from ukc import CANAL, RESTRICTED, UNRESTRICTED, Knots, Limit, Metres, Ratio, Squat, formula
from ukc_squat._barrass import from_coefficient, on_even_keel, placed


@formula(
    id="barrass-2004",
    source="Barrass (2004), as given by Serban and Panaitescu, eq. 2-4",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[
        Limit("block_coefficient", at_least=0.5, at_most=0.85),
        Limit("depth_draught_ratio", at_least=1.1, at_most=1.4),
        Limit("blockage", at_most=0.25),
    ],
    notes=[
        "K is held between 1 and 2. The other end's squat is known only in unrestricted water on even keel.",
        "Misprint: Serban and Panaitescu's Table 4 has 0.40842 m for this formula. That is barrass-blockage; "
        "their printed equation gives 0.4442 m.",
    ],
)
def barrass_2004(block_coefficient: Ratio, blockage: Ratio, trim: Metres, speed: Knots) -> Squat:
    """Greatest squat, with a coefficient that doubles from open water to a narrow channel."""
    greatest = from_coefficient(5.74 * blockage**0.76, block_coefficient, speed)
    share = np.maximum(1 - 40 * (0.7 - block_coefficient) ** 2, 0)
    other_end = np.where(np.logical_and(blockage == 0, on_even_keel(trim)), share * greatest, np.nan)
    return placed(greatest, block_coefficient, trim, other_end)
