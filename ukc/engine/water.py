"""How much water a clearance counts. Under the keel it is the least that is vouched for, and overhead the most."""

from dataclasses import dataclass

import numpy as np

from ukc.model.curves import TideCurve
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.quantity import Array, Value


@dataclass(frozen=True)
class WaterLevels:
    """Heights above chart datum."""

    under_keel: Value
    overhead: Value


def _metres(tide: TideCurve, *sources: str) -> list[float]:
    return [each.metres for each in tide.corrections if each.source in sources]


def correction_under_keel(tide: TideCurve) -> float:
    """Every deficit counts. Of surges above prediction only one does, and only if the transit vouches for it."""
    deficit = sum(min(each, 0.0) for each in _metres(tide, "port", "transit"))
    credit = max([0.0, *_metres(tide, "transit")])
    return min([deficit + credit, *_metres(tide, "gauge")])


def correction_overhead(tide: TideCurve) -> float:
    return max([0.0, *(each.metres for each in tide.corrections)])


def is_curve_in_doubt(tide: TideCurve) -> bool:
    """Nobody has said how far the tide may stray from a cosine between its high and low waters."""
    return tide.interpolation == "cosine" and tide.curve_allowance is None


def counted_levels(tide: TideCurve, times: Array, *, trusting_the_cosine: bool = False) -> WaterLevels:
    """`trusting_the_cosine` matters only where the curve is in doubt."""
    low = high = tide.at(times)
    allowance = tide.curve_allowance
    if tide.interpolation == "cosine" and (allowance is not None or not trusting_the_cosine):
        lower_turn, higher_turn = tide.neighbouring_turns(times)
        strays = np.inf if allowance is None else allowance
        low, high = np.maximum(low - strays, lower_turn), np.minimum(high + strays, higher_turn)
    if not tide.corrections:
        return WaterLevels(low, high)
    return WaterLevels(low + correction_under_keel(tide), high + correction_overhead(tide))


def levels_on(transit: Transit, leg: Leg, times: Array, *, trusting_the_cosine: bool = False) -> WaterLevels:
    if leg.tide:
        return counted_levels(transit.tides[leg.tide], times, trusting_the_cosine=trusting_the_cosine)
    level = np.float64(leg.water_level)
    return WaterLevels(level, level)


def has_passing_level(leg: Leg) -> bool:
    """A typed level is true of one time only, unless it is regulated, or the water can only be safer than that."""
    if leg.water_level is None or leg.steady:
        return False
    return leg.water_level > 0 or leg.overhead is not None


def has_surge_credit(tide: TideCurve) -> bool:
    return any(each > 0 for each in _metres(tide, "transit"))


def holds_for_one_departure(transit: Transit) -> bool:
    return any(map(has_passing_level, transit.legs)) or any(map(has_surge_credit, transit.tides.values()))


def without_surge_credit(transit: Transit) -> Transit:
    """For other times than her own. A surge above prediction then counts overhead only, as an undated one does."""

    def undated(tide: TideCurve) -> TideCurve:
        corrections = [
            e.model_copy(update={"source": "port"}) if e.source == "transit" else e for e in tide.corrections
        ]
        return tide.changed(corrections=corrections) if has_surge_credit(tide) else tide

    if not any(map(has_surge_credit, transit.tides.values())):
        return transit
    return transit.changed(tides={key: undated(tide) for key, tide in transit.tides.items()})
