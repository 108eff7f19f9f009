from ukc import CANAL, RESTRICTED, UNRESTRICTED, Knots, Limit, Metres, Ratio, Squat, formula
from ukc_squat._barrass import effective_blockage, placed


@formula(
    id="barrass-1981",
    source="Barrass (1981), as given by Xia et al., eq. 11-12",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[
        Limit("block_coefficient", at_least=0.5, at_most=0.9),
        Limit("depth_draught_ratio", at_least=1.1, at_most=1.4),
    ],
    notes=["Open water, and any channel wider than that, counts as 8 beams wide."],
)
def barrass_1981(
    block_coefficient: Ratio, blockage: Ratio, depth_draught_ratio: Ratio, trim: Metres, speed: Knots
) -> Squat:
    """Greatest squat from the speed of the return flow past the hull."""
    blocked = effective_blockage(blockage, depth_draught_ratio)
    greatest = block_coefficient * (blocked / (1 - blocked)) ** (2 / 3) * speed**2.08 / 30
    return placed(greatest, block_coefficient, trim)
