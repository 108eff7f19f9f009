from ukc import CANAL, Example, Knots, Limit, Metres, Ratio, Squat, formula
from ukc_squat._barrass import from_coefficient, placed
from ukc_squat._worked_examples import BARRASS_RIVER


@formula(
    id="barrass-river",
    source="Barrass (2004), with his equation for K from the addendum to Helmore (2005)",
    channels=[CANAL],
    envelope=[Limit("depth_draught_ratio", at_least=1.1, at_most=1.3), Limit("mean_width_ratio", at_least=3)],
    notes=["K is held between 1 and 2. A canal with sloping banks counts as a rectangle of the same section."],
    examples=[Example(BARRASS_RIVER, squat="0.36 m", source="Barrass (2004), worked example 1")],
)
def barrass_river(
    block_coefficient: Ratio, mean_width_ratio: Ratio, depth_draught_ratio: Ratio, trim: Metres, speed: Knots
) -> Squat:
    """Greatest squat in a river or canal."""
    k = 6 / (mean_width_ratio * depth_draught_ratio) + 0.4
    return placed(from_coefficient(k, block_coefficient, speed), block_coefficient, trim)
