"""Says in sentences what the live gauges read, and what was counted of it."""

import math
from collections.abc import Iterator

import numpy as np

from ukc.engine.plain_words import listed
from ukc.engine.water import age_of_the_reading, live_residuals
from ukc.model.curves import TideCurve
from ukc.model.gauges import Gauge
from ukc.model.transit import Transit
from ukc.quantities.figures import Rounding, figure

_TOO_FAR_OFF = "the gauge does not count, since its reading is more than 12 hours from this time"
_NO_DEFICIT = "the gauge shows no deficit, and water above prediction earns nothing under the keel"


def age_in_words(seconds: float) -> str:
    hours, minutes = divmod(math.ceil(seconds / 60), 60)
    if hours >= 48:
        return f"{hours // 24} days"
    if not hours:
        return f"{minutes} min"
    return f"{hours} h {minutes} min" if minutes else f"{hours} h"


def from_prediction(metres: float, rounding: Rounding = "nearest") -> str:
    return f"{figure(abs(metres), 'm', rounding)} {'below' if metres < 0 else 'above'} prediction"


def gauges_of(transit: Transit) -> list[Gauge]:
    """Each once, though a secondary port shares its standard port's."""
    return [*{each.station: each for tide in transit.tides.values() for each in tide.gauges}.values()]


def no_fresh_reading(tide: TideCurve, oldest: float) -> str:
    if not tide.gauges:
        lack = f"the tide at {tide.name} has no gauge"
    elif math.isinf(age := age_of_the_reading(tide)):
        lack = f"the gauge at {tide.gauges[0].station} has given none"
    else:
        lack = f"the last good one for {tide.name} is {age_in_words(age)} old"
    return f"the policy requires a gauge reading no older than {age_in_words(oldest)}, and {lack}"


def gauge_notes(transit: Transit, start: float, end: float) -> list[str]:
    """For a passage between those times."""
    return [*(" ".join(_on_a_gauge(each)) for each in gauges_of(transit)), *counted_in_words(transit, start, end)]


def _on_a_gauge(gauge: Gauge) -> Iterator[str]:
    name = f"The gauge at {gauge.station} ({gauge.source})"
    if gauge.latest is None or gauge.age is None:
        yield f"{name} has given no good reading."
    else:
        reading = f"{figure(gauge.latest.height)}, which is {from_prediction(gauge.latest.residual)}"
        yield f"{name} read {reading}. That reading was {age_in_words(gauge.age)} old when she was assessed."
    yield from filter(None, (gauge.trouble, gauge.doubt_cleared))


def counted_in_words(transit: Transit, start: float, end: float, *, briefly: bool = False) -> list[str]:
    """`briefly` leaves out the stations at which nothing is counted against her."""
    stations: dict[str, list[str]] = {}
    for key, tide in transit.tides.items():
        if any(each.counted for each in tide.gauges):
            has_bridge = any(leg.overhead and leg.tide == key for leg in transit.legs)
            stations.setdefault(_counted(tide, start, end, has_bridge), []).append(tide.name)
    for words in (_TOO_FAR_OFF, _NO_DEFICIT) if briefly else ():
        stations.pop(words, None)
    return [f"At {listed(dict.fromkeys(names))}, {words}." for words, names in stations.items()]


def _counted(tide: TideCurve, start: float, end: float, has_bridge: bool) -> str:
    edges = [edge for gauge in tide.gauges for each in gauge.counted for edge in (each.counts_from, each.counts_until)]
    times = np.clip([start, end, *edges], start, end)
    (lowest, highest), (known_low, known_high) = (live_residuals(tide, times, at_best=each) for each in (False, True))
    if np.isinf(lowest).all():
        return _TOO_FAR_OFF
    clauses = []
    if lowest.min() < 0:
        doubt = ", which is in doubt" if lowest.min() < known_low.min() else ""
        clauses.append(f"{from_prediction(lowest.min(), 'up')} under the keel{doubt}")
    if has_bridge and highest.max() > 0:
        doubt = ", which is in doubt" if highest.max() > known_high.max() else ""
        clauses.append(f"{from_prediction(highest.max(), 'up')} overhead{doubt}")
    if not clauses:
        return _NO_DEFICIT
    reach = ", for as long as the reading counts" if np.isinf(lowest).any() else ""
    return f"by the gauge, the water is taken as {', and '.join(clauses)}{reach}"
