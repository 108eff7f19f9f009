"""The cautious values that stand in for what is not known. Failing on one refers her, and never refuses her."""

from collections.abc import Collection

import numpy as np

from ukc.engine.plain_words import listed
from ukc.model.ship import Ship
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.quantity import Quantity, Value

WAVE_FACTOR = "wave_factor"
CURVE_ALLOWANCE = "curve_allowance"
GAUGE = "gauge"
DOUBTED_RESIDUAL = "doubted_residual"
CAUTIOUS_WAVE_FACTOR = 6.0
_CAUTIOUS_GM = 0.10
_SIDE_AREA_OVER_LENGTH_AND_BEAM = 1.5
_ROOM_OVERHEAD, _SHARE_OF_AIR_DRAUGHT = 2.0, 0.05


def cautious_particulars(ship: Ship) -> dict[Quantity, float]:
    side_area = _SIDE_AREA_OVER_LENGTH_AND_BEAM * ship.lpp * ship.beam
    return {q.GM: _CAUTIOUS_GM, q.KG: ship.beam, q.WINDAGE_AREA: side_area}


def cautious_room_overhead(air_draught: Value) -> Value:
    """For a bridge or cable that no rule covers."""
    return np.maximum(_ROOM_OVERHEAD, _SHARE_OF_AIR_DRAUGHT * air_draught)


def assumptions_in_words(names: Collection[str], ship: Ship) -> str:
    particulars = cautious_particulars(ship).items()
    words = [f"a {each.label} of {figure(value, each.unit)}" for each, value in particulars if each.name in names]
    if WAVE_FACTOR in names:
        words.append(f"a wave factor of {CAUTIOUS_WAVE_FACTOR:g}")
    if CURVE_ALLOWANCE in names:
        words.append("the worst that the tide can do between high and low water")
    if GAUGE in names:
        words.append("the worst surge that a gauge read between high and low water can mean")
    if DOUBTED_RESIDUAL in names:
        words.append("that the water is as far from its prediction as a doubted reading of the gauge shows")
    return listed(words)


def remedies_in_words(names: Collection[str]) -> str:
    """What to supply, so that nothing need be assumed."""
    particulars = [each.label for each in (q.GM, q.KG, q.WINDAGE_AREA) if each.name in names]
    words = [f"her {listed(particulars)}"] if particulars else []
    if WAVE_FACTOR in names:
        words.append("a wave_factor in the policy")
    if CURVE_ALLOWANCE in names:
        words.append("either a full series of heights or a curve_allowance for the tide")
    if GAUGE in names:
        words.append("either a reading at high or low water or a full series to compare it with")
    if DOUBTED_RESIDUAL in names:
        words.append("either a good reading from the gauge or a harbour master's word that the doubt is cleared")
    return ", and ".join(words)
