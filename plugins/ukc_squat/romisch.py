from collections.abc import Mapping
from typing import Any

import numpy as np

from ukc import CANAL, RESTRICTED, UNRESTRICTED, Erratum, Limit, Metres, Ratio, Squat, formula

_LEAST_LENGTH_IN_BEAMS = 5


def _is_of_a_beamy_ship(record: Mapping[str, Any]) -> bool:
    lpp, beam = (float(record["transit"]["ship"][key].removesuffix(" m")) for key in ("lpp", "beam"))
    return lpp < _LEAST_LENGTH_IN_BEAMS * beam


BEAMY_HULLS = Erratum(
    id="romisch-beamy-hulls",
    sentence=(
        "Version 0.1.0 of romisch was used for a hull of any shape. Its bow factor grows without bound for a beamy "
        "one, so it gave tugs, barges and supply vessels several times too much squat, and could refuse them. It now "
        "needs a ship of at least 5 beams in length."
    ),
    corrects="romisch",
    versions=["0.1.0"],
    affects=_is_of_a_beamy_ship,
)


@formula(
    id="romisch",
    source="Römisch (1989), as given by Xia et al., eq. 19-22, and Serban and Panaitescu, eq. 16-23",
    channels=[UNRESTRICTED, RESTRICTED, CANAL],
    envelope=[
        Limit("depth_draught_ratio", at_least=1.19, at_most=2.25),
        Limit("critical_speed_ratio", at_most=1),
        Limit("length_beam_ratio", at_least=_LEAST_LENGTH_IN_BEAMS),
    ],
    notes=[
        "Tested at B/T 2.6, L/B 8.7 and L/T 22.9. No real ship meets those exactly, so they are not limits.",
        "The limit on L/B is ukc's, and not Römisch's. His bow factor grows without bound for a beamy hull.",
        "Misprint: Serban and Panaitescu's eq. 12 has V/Vcr for its square.",
        "Misprint: Xia et al.'s eq. 25 has a logarithmic Kc; only the arcsine form gives Römisch's table.",
    ],
)
def romisch(
    block_coefficient: Ratio,
    length_beam_ratio: Ratio,
    depth_draught_ratio: Ratio,
    mean_draught: Metres,
    critical_speed_ratio: Ratio,
) -> Squat:
    """Bow and stern squat, scaled from the squat at the channel's critical speed."""
    speed_factor = 8 * critical_speed_ratio**2 * (np.square(np.square(critical_speed_ratio - 0.5)) + 0.0625)
    stern = speed_factor * 0.155 * np.sqrt(depth_draught_ratio) * mean_draught
    return Squat(stern=stern, bow=stern * (10 * block_coefficient / length_beam_ratio) ** 2)
