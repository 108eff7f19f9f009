from ukc import UNRESTRICTED, CubicMetres, Metres, Ratio, Squat, formula
from ukc_squat._icorels import sinkage_scale


@formula(
    id="hooft",
    source="Hooft (1974), as given by Serban and Panaitescu, eq. 29-30",
    channels=[UNRESTRICTED],
    notes=[
        "No envelope is published. The bow sinks by the mean plus half the length times the trim.",
        "Misprint: Serban and Panaitescu's eq. 29-30 have V/L² for displaced volume over L², and over L³ for trim.",
    ],
)
def hooft(displaced_volume: CubicMetres, lpp: Metres, depth_froude: Ratio) -> Squat:
    """Mean sinkage and bow squat in open shallow water."""
    scale = sinkage_scale(displaced_volume, lpp, depth_froude)
    return Squat(mean=1.46 * scale, bow=1.96 * scale)
