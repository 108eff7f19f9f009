"""Says in sentences what the live gauges read, and what was counted of it."""

import math
from collections.abc import Iterator
from datetime import tzinfo

import numpy as np

from ukc.engine.plain_words import listed
from ukc.engine.water import age_of_the_reading, live_residuals
from ukc.model.curves import TideCurve
from ukc.model.gauges import Gauge
from ukc.model.transit import Transit
from ukc.quantities.figures import Rounding, figure, rounded_length
from ukc.quantities.times import moment_at, written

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
    if rounding == "nearest" and not rounded_length(abs(metres), rounding):
        return "as predicted"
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


def beyond_the_reading(transit: Transit, arrival: float) -> str:
    """For advice on a later passage. It is empty unless that outlasts a deficit."""
    deficits = [each for gauge in gauges_of(transit) for each in gauge.counted if each.metres < 0]
    if not deficits or arrival <= max(each.counts_until for each in deficits):
        return ""
    lowest = from_prediction(min(each.metres for each in deficits), "up")
    return f" That is too far ahead for the gauge, which has shown the water {lowest}. It may still be low then."


def _on_a_gauge(gauge: Gauge) -> Iterator[str]:
    name = f"The gauge at {gauge.station} ({gauge.source})"
    if gauge.latest is None or gauge.age is None:
        yield f"{name} has given no good reading."
    else:
        reading = f"{figure(gauge.latest.height)}, which is {from_prediction(gauge.latest.residual)}"
        yield f"{name} last gave a good reading {age_in_words(gauge.age)} before she was assessed. It was {reading}."
    yield from filter(None, (gauge.trouble, gauge.doubt_cleared))


def counted_in_words(transit: Transit, start: float, end: float, *, briefly: bool = False) -> list[str]:
    """`briefly` leaves out the stations at which nothing is counted against her."""
    stations: dict[str, list[str]] = {}
    for key, tide in transit.tides.items():
        if any(each.counted for each in tide.gauges):
            has_bridge = any(leg.overhead and leg.tide == key for leg in transit.legs)
            stations.setdefault(_counted(tide, start, end, has_bridge, transit.zone), []).append(tide.name)
    for words in (_TOO_FAR_OFF, _NO_DEFICIT) if briefly else ():
        stations.pop(words, None)
    return [f"At {listed(dict.fromkeys(names))}, {words}." for words, names in stations.items()]


def _counted(tide: TideCurve, start: float, end: float, has_bridge: bool, zone: tzinfo) -> str:
    edges = [edge for gauge in tide.gauges for each in gauge.counted for edge in (each.counts_from, each.counts_until)]
    times = np.clip([start, end, *edges], start, end)
    (lowest, highest), (known_low, known_high) = (live_residuals(tide, times, at_best=each) for each in (False, True))
    if np.isinf(lowest).all():
        return _TOO_FAR_OFF
    sides = [(-1, "under the keel", -lowest.min(), -known_low.min())]
    sides += [(1, "overhead", highest.max(), known_high.max())] if has_bridge else []
    clauses = []
    for sign, where, cautious, known in sides:
        if known > 0:
            reading = _source(tide, start, end, zone, sign=sign, in_doubt=False)
            clauses.append(f"the water is taken as {from_prediction(sign * known, 'up')} {where}, by {reading}")
        if cautious > max(known, 0):
            reading = _source(tide, start, end, zone, sign=sign, in_doubt=True)
            clauses.append(
                f"{reading} has the water {from_prediction(sign * cautious, 'up')}"
                f", which an approval allows for {where}, but on which no refusal rests"
            )
    if not clauses:
        return _NO_DEFICIT
    reach = ". That counts for 12 hours, and the prediction alone is used beyond" if np.isinf(lowest).any() else ""
    return "; ".join(clauses) + reach


def _source(tide: TideCurve, start: float, end: float, zone: tzinfo, *, sign: int, in_doubt: bool) -> str:
    """The reading that gives the furthest residual to that side."""
    counting = [
        (sign * each.metres * gauge.factor, each.seen)
        for gauge in tide.gauges
        for each in gauge.counted
        if each.in_doubt == in_doubt and each.counts_from <= end and start <= each.counts_until
    ]
    return f"{'a doubted' if in_doubt else 'the'} gauge reading of {written(moment_at(max(counting)[1], zone))}"
