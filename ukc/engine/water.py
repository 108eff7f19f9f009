"""How much water a clearance counts. Under the keel it is the least that is vouched for, and overhead the most."""

import math
from dataclasses import dataclass

import numpy as np

from ukc.model.curves import TideCurve
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.quantity import Array, Value

VOUCHED_FOR = 12 * 3600.0
"""A surge above prediction, or a level that was typed, is not taken to last longer than this."""


@dataclass(frozen=True)
class WaterLevels:
    """Heights above chart datum."""

    under_keel: Value
    overhead: Value


def _metres(tide: TideCurve, *sources: str) -> list[float]:
    return [each.metres for each in tide.corrections if each.source in sources]


def surge_deficit(tide: TideCurve) -> float:
    return sum(min(each, 0.0) for each in _metres(tide, "port", "transit", "day"))


def correction_under_keel(tide: TideCurve, *, at_best: bool = False, with_credit: bool = True) -> float:
    """Every deficit counts. Of surges above prediction only one does, and only if the transit vouches for it."""
    deficit = surge_deficit(tide)
    credit = max([0.0, *_metres(tide, "transit")]) if with_credit else 0.0
    by_gauges = [
        each.metres + (each.may_be_more if at_best else -each.may_be_less) + min(deficit - each.station_deficit, 0.0)
        for each in tide.corrections
        if each.source == "gauge"
    ]
    return min([deficit + credit, *by_gauges])


def correction_overhead(tide: TideCurve, *, at_best: bool = False) -> float:
    return max(
        [0.0, *(each.metres + (-each.may_be_less if at_best else each.may_be_more) for each in tide.corrections)]
    )


def is_gauge_in_doubt(tide: TideCurve) -> bool:
    """A reading was compared with a cosine, so a surge cannot be told from the cosine's own error."""
    return any(each.may_be_more or each.may_be_less for each in tide.corrections)


def is_curve_in_doubt(tide: TideCurve) -> bool:
    """Nobody has said how far the tide may stray from a cosine between its high and low waters."""
    return tide.interpolation == "cosine" and tide.curve_allowance is None


def hides_a_surge(tide: TideCurve) -> bool:
    """Between its high and low waters, a surge cannot be told from the error of a cosine."""
    return tide.interpolation == "cosine" and tide.curve_allowance != 0


def counted_levels(
    tide: TideCurve, times: Array, *, at_best: bool = False, credit_ends: float = math.inf
) -> WaterLevels:
    """`at_best` gives her the benefit of any doubt about the curve between high and low water."""
    low = high = tide.at(times)
    allowance = tide.curve_allowance
    if tide.interpolation == "cosine" and (allowance is not None or not at_best):
        lower_turn, higher_turn = tide.neighbouring_turns(times)
        strays = np.inf if allowance is None else allowance
        low, high = np.maximum(low - strays, lower_turn), np.minimum(high + strays, higher_turn)
    if not tide.corrections and not any(each.counted for each in tide.gauges):
        return WaterLevels(low, high)
    under_keel: Value = np.float64(correction_under_keel(tide, at_best=at_best))
    if has_surge_credit(tide):
        later = correction_under_keel(tide, at_best=at_best, with_credit=False)
        under_keel = np.where(times <= credit_ends, under_keel, later)
    overhead: Value = np.float64(correction_overhead(tide, at_best=at_best))
    if tide.gauges:
        # They tell of the same water as any surge that was typed, so the worst counts, and they are not added up.
        lowest, highest = live_residuals(tide, times, at_best=at_best)
        under_keel, overhead = np.minimum(under_keel, lowest), np.maximum(overhead, highest)
    return WaterLevels(low + under_keel, high + overhead)


def live_residuals(tide: TideCurve, times: Array, *, at_best: bool = False) -> tuple[Array, Array]:
    """The lowest and the highest that its gauges count at each time. They are infinite where none counts."""
    lowest, highest = np.full(np.shape(times), np.inf), np.full(np.shape(times), -np.inf)
    for gauge in tide.gauges:
        for each in (each for each in gauge.counted if not (at_best and each.in_doubt)):
            counts, metres = (times >= each.counts_from) & (times <= each.counts_until), each.metres * gauge.factor
            lowest = np.where(counts, np.minimum(lowest, metres + gauge.further_deficit), lowest)
            highest = np.where(counts, np.maximum(highest, metres), highest)
    return lowest, highest


def rests_on_a_doubted_residual(tide: TideCurve, times: Array, *, overhead_too: bool) -> bool:
    if not any(each.in_doubt for gauge in tide.gauges for each in gauge.counted):
        return False
    (lowest, highest), (known_low, known_high) = (live_residuals(tide, times, at_best=each) for each in (False, True))
    is_lower = lowest < np.minimum(known_low, correction_under_keel(tide))
    is_higher = highest > np.maximum(known_high, correction_overhead(tide))
    return bool(is_lower.any() or (overhead_too and is_higher.any()))


def age_of_the_reading(tide: TideCurve) -> float:
    """Of the newest good one at its gauges."""
    return min((each.age for each in tide.gauges if each.age is not None), default=math.inf)


def levels_on(transit: Transit, leg: Leg, times: Array, *, at_best: bool = False) -> WaterLevels:
    if leg.tide:
        credit_ends = transit.departure.timestamp() + VOUCHED_FOR if transit.departure else -math.inf
        return counted_levels(transit.tides[leg.tide], times, at_best=at_best, credit_ends=credit_ends)
    level = np.float64(leg.water_level)
    return WaterLevels(level, level)


def has_passing_level(leg: Leg) -> bool:
    """A typed level is true of one time only, unless it is regulated, or the water can only be safer than that."""
    if leg.water_level is None or leg.steady:
        return False
    return leg.water_level > 0 or leg.overhead is not None


def has_surge_credit(tide: TideCurve) -> bool:
    return any(each > 0 for each in _metres(tide, "transit"))


def counts_on_a_surge(transit: Transit) -> bool:
    return any(map(has_surge_credit, transit.tides.values()))


def holds_for_one_departure(transit: Transit) -> bool:
    return any(map(has_passing_level, transit.legs)) or counts_on_a_surge(transit)


def without_surge_credit(transit: Transit) -> Transit:
    """For other times than her own. A surge above prediction then counts overhead only, as an undated one does."""

    def undated(tide: TideCurve) -> TideCurve:
        corrections = [
            e.model_copy(update={"source": "port"}) if e.source == "transit" else e for e in tide.corrections
        ]
        return tide.changed(corrections=corrections) if has_surge_credit(tide) else tide

    if not counts_on_a_surge(transit):
        return transit
    return transit.changed(tides={key: undated(tide) for key, tide in transit.tides.items()})
