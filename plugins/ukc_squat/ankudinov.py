import numpy as np

from ukc import CANAL, RESTRICTED, UNRESTRICTED, Array, Limit, Metres, Ratio, Squat, formula


def _least_and_most(fitted: Array | None, effect: float) -> tuple[Array | float, Array | float]:
    return (0.0, effect) if fitted is None else (fitted * effect, fitted * effect)


@formula(
    id="ankudinov",
    source="Ankudinov et al. (2000), as given by Xia et al., eq. 26-42",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[Limit("depth_froude", at_most=0.6)],
    notes=[
        "No published worked example was found, so it is tested against hand calculation only. "
        "It predicts well above tank measurements, and so often governs.",
        "Where propellers, bulb or transom are not given, each end takes the worst of the possibilities.",
        "The channel depth factor is multiplied by the trench ratio, so that both channel factors are 1 in "
        "unrestricted water. The channel's trim factor is not allowed below 0.",
        "Misprint: Xia et al.'s eq. 29 has 0.04 Cb² for 0.004 Cb², which would give 4 to 7 times the measured sinkage.",
    ],
)
def ankudinov(
    lpp: Metres,
    beam: Metres,
    mean_draught: Metres,
    trim: Metres,
    block_coefficient: Ratio,
    depth_draught_ratio: Ratio,
    depth_froude: Ratio,
    blockage: Ratio,
    trench_ratio: Ratio,
    propellers: Ratio | None = None,
    bulbous_bow: Ratio | None = None,
    transom_stern: Ratio | None = None,
) -> Squat:
    """Mean sinkage and running trim, with the effects of propellers, bulb and transom."""
    hull = 1.7 * block_coefficient * beam * mean_draught / lpp**2 + 0.004 * block_coefficient**2
    scale = lpp * hull * depth_froude ** (1.8 + 0.4 * depth_froude)
    confinement = block_coefficient * blockage / depth_draught_ratio * trench_ratio
    channel = 1 + 10 * confinement - 1.5 * (1 + confinement) * np.sqrt(confinement)
    sinkage = scale * (1 + 0.35 / depth_draught_ratio**2) * channel

    # The bounds only keep a ship at rest or aground from dividing by zero.
    shallowness = 1 - np.exp(np.minimum(2.5 * (1 - depth_draught_ratio) / np.maximum(depth_froude, 1e-12), 0))
    half_trim = 0.85 * scale * shallowness * np.maximum(1 - 5 * confinement, 0)
    by_the_head = block_coefficient ** (2 + 0.8 * channel / block_coefficient) - trim / (2 * mean_draught)
    least_bulb, most_bulb = _least_and_most(bulbous_bow, 0.1)
    least_transom, most_transom = _least_and_most(transom_stern, 0.04)

    means, bows, sterns = [], [], []
    for twin in (np.False_, np.True_) if propellers is None else (propellers >= 2,):
        suction = np.where(twin, 0.13, 0.15)
        driven = by_the_head - 0.15 * suction - np.where(twin, 0.20, 0.15)
        means.append((1 + suction) * sinkage)
        bows.append(means[-1] + half_trim * (driven - least_bulb - least_transom))
        sterns.append(means[-1] - half_trim * (driven - most_bulb - most_transom))

    fittings = {"propellers": propellers, "bulbous bow": bulbous_bow, "transom stern": transom_stern}
    assumed = ", ".join(name for name, given in fittings.items() if given is None)
    return Squat(
        bow=np.maximum(bows[0], bows[-1]),
        stern=np.maximum(sterns[0], sterns[-1]),
        mean=means[0],
        note=f"Not given, so the worst case is taken: {assumed}." if assumed else "",
    )
