from ukc import UNRESTRICTED, CubicMetres, Metres, Ratio, Squat, formula
from ukc_squat._icorels import ICORELS_ENVELOPE, sinkage_scale


@formula(
    id="icorels-full-form",
    source="PIANC (1997), as given by Hoque and Mahmud (2023), under eq. 1",
    channels=[UNRESTRICTED],
    envelope=ICORELS_ENVELOPE,
)
def icorels_full_form(displaced_volume: CubicMetres, lpp: Metres, depth_froude: Ratio) -> Squat:
    """ICORELS with the smaller coefficient that is sometimes used for full hulls."""
    return Squat(bow=1.75 * sinkage_scale(displaced_volume, lpp, depth_froude))
