from ukc import CANAL, RESTRICTED, UNRESTRICTED, Example, Knots, Limit, Metres, Ratio, Squat, formula
from ukc_squat._barrass import effective_blockage, placed
from ukc_squat._worked_examples import SERBAN_CANAL


@formula(
    id="barrass-blockage",
    source="Barrass's blockage form, which gives the figure in Serban and Panaitescu, Table 4",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[
        Limit("block_coefficient", at_least=0.5, at_most=0.85),
        Limit("depth_draught_ratio", at_least=1.1, at_most=1.4),
    ],
    notes=[
        "The envelope is taken over from the 2004 form.",
        "Open water, and any channel wider than that, counts as 8 beams wide.",
    ],
    examples=[Example(SERBAN_CANAL, squat="0.40842 m", within="0.0001 m", source="Serban and Panaitescu, Table 4")],
)
def barrass_blockage(
    block_coefficient: Ratio, blockage: Ratio, depth_draught_ratio: Ratio, trim: Metres, speed: Knots
) -> Squat:
    """Greatest squat as a power of the blockage."""
    greatest = block_coefficient * effective_blockage(blockage, depth_draught_ratio) ** 0.81 * speed**2.08 / 20
    return placed(greatest, block_coefficient, trim)
