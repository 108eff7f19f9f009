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
    if not tide.corrections:
        return WaterLevels(low, high)
    under_keel: Value = correction_under_keel(tide, at_best=at_best)
    if has_surge_credit(tide):
        later = correction_under_keel(tide, at_best=at_best, with_credit=False)
        under_keel = np.where(times <= credit_ends, under_keel, later)
    return WaterLevels(low + under_keel, high + correction_overhead(tide, at_best=at_best))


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
