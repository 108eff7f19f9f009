from ukc import UNRESTRICTED, CubicMetres, Example, Metres, Ratio, Squat, formula
from ukc_squat._icorels import ICORELS_ENVELOPE, sinkage_scale
from ukc_squat._worked_examples import HOQUE_OPEN_WATER, SERBAN_CANAL


@formula(
    id="icorels",
    source="ICORELS (1980), as given by Hoque and Mahmud (2023), eq. 1",
    channels=[UNRESTRICTED],
    envelope=ICORELS_ENVELOPE,
    notes=["Misprint: Hoque and Mahmud's Table 1 has 0.248 m at 7 kn and Cb 0.5, for 0.240 m."],
    examples=[
        Example(HOQUE_OPEN_WATER, squat="0.655 m", source="Hoque and Mahmud (2023), Table 1"),
        Example(SERBAN_CANAL, squat="0.34186 m", within="0.0001 m", source="Serban and Panaitescu, Table 4"),
    ],
)
def icorels(displaced_volume: CubicMetres, lpp: Metres, depth_froude: Ratio) -> Squat:
    """Bow squat in open shallow water."""
    return Squat(bow=2.4 * sinkage_scale(displaced_volume, lpp, depth_froude))
