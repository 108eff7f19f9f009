from ukc import CANAL, Example, Knots, Limit, Metres, Ratio, Squat, formula
from ukc_squat._barrass import from_coefficient, placed
from ukc_squat._worked_examples import BARRASS_RIVER


@formula(
    id="helmore-2005",
    source="Helmore (2005)",
    channels=[CANAL],
    envelope=[
        Limit("depth_draught_ratio", at_least=1.1, at_most=1.3),
        Limit("mean_width_ratio", at_least=3, at_most=8.5),
    ],
    notes=["K is held between 1 and 2. Its author says to prefer barrass-river."],
    examples=[Example(BARRASS_RIVER, squat="0.37 m", source="Helmore (2005), worked example 1")],
)
def helmore_2005(
    block_coefficient: Ratio, mean_width_ratio: Ratio, depth_draught_ratio: Ratio, trim: Metres, speed: Knots
) -> Squat:
    """Barrass's river squat, with K from a cubic fitted to his diagram."""
    depth, width = depth_draught_ratio, mean_width_ratio
    k = (
        5.0583915
        + depth * (-0.2569568 + depth * (-0.4883445 + depth * 0.1240496))
        + width * (-1.0814519 + width * (0.1306850 - width * 0.0057542))
    )
    return placed(from_coefficient(k, block_coefficient, speed), block_coefficient, trim)
