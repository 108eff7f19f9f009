from ukc import CANAL, GRAVITY, RESTRICTED, UNRESTRICTED, Limit, MetresPerSecond, Ratio, Squat, formula


@formula(
    id="yoshimura",
    source="Yoshimura (1986) with Ohtsu's enhanced speed, as given by Xia et al., eq. 17-18",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[
        Limit("block_coefficient", at_least=0.55, at_most=0.8),
        Limit("beam_draught_ratio", at_least=2.5, at_most=5.5),
        Limit("depth_draught_ratio", at_least=1.2),
        Limit("length_beam_ratio", at_least=3.7, at_most=6),
    ],
    notes=["Misprint: Serban and Panaitescu's eq. 5 squares the last term, which should be cubed."],
)
def yoshimura(
    block_coefficient: Ratio,
    length_beam_ratio: Ratio,
    depth_draught_ratio: Ratio,
    blockage: Ratio,
    speed: MetresPerSecond,
) -> Squat:
    """Bow squat of beamy ships."""
    bluffness = block_coefficient / length_beam_ratio
    hull = (0.7 + 1.5 / depth_draught_ratio) * bluffness + 15 / depth_draught_ratio * bluffness**3
    return Squat(bow=hull * (speed / (1 - blockage)) ** 2 / GRAVITY)
