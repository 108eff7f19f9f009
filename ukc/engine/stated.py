"""What a transit states about a ship on one leg, of all that can be otherwise on the day."""

from collections.abc import Mapping
from typing import TypeAlias

import numpy as np

from ukc.model.leg import Leg
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Quantity, Value

Stated: TypeAlias = Mapping[Quantity, Value]
"""None is for what was not given. Draughts are as they were read, and not yet in the leg's water."""


def as_stated(ship: Ship, leg: Leg) -> dict[Quantity, Value]:
    return {
        q.FORWARD_DRAUGHT: ship.draught.forward,
        q.AFT_DRAUGHT: ship.draught.aft,
        q.SAG: ship.draught.sag,
        q.AIR_DRAUGHT: ship.air_draught,
        q.LIST: None if ship.list is None else abs(ship.list),
        q.GM: ship.gm,
        q.KG: ship.kg,
        q.WINDAGE_AREA: ship.windage_area,
        q.SPEED: leg.speed,
        q.OFFSET: leg.offset,
        q.STAY: leg.duration or 0.0,
        q.CURRENT: leg.current,
        q.WATER_DENSITY: leg.water_density,
        q.WIND_SPEED: leg.wind_speed,
        q.WAVE_HEIGHT: leg.wave_height,
        q.SWELL_HEIGHT: leg.swell_height,
        q.VISIBILITY: leg.visibility,
        q.CROSS_CURRENT: leg.cross_current,
        q.TUGS: leg.tugs,
    }


def predicted_currents(transit: Transit, leg: Leg, times: Array) -> dict[Quantity, Array]:
    """Those of the leg's currents that change with time."""
    found = {}
    if leg.current_series:
        found[q.CURRENT] = transit.currents[leg.current_series].at(times)
    if leg.cross_current_series:
        rates = transit.currents[leg.cross_current_series].at(times)
        found[q.CROSS_CURRENT] = np.maximum(np.abs(rates), leg.cross_current or 0.0)
    return found


def mean_draught(stated: Stated) -> Value:
    return (stated[q.FORWARD_DRAUGHT] + stated[q.AFT_DRAUGHT]) / 2 + stated[q.SAG]


def loading_ratio(ship: Ship, stated: Stated) -> Value:
    """Her mass at these draughts over her own. She keeps her block coefficient."""
    return mean_draught(stated) / ship.draught.mean
