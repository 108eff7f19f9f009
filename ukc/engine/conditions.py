"""The ship on one leg at a set of moments: every quantity, the squat and the budget. No rule is applied here."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ukc.engine import allowances
from ukc.engine.rulebook import Rulebook
from ukc.engine.squat import SquatField
from ukc.model.leg import Channel, Leg
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.plugins.formula import Formula
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import UNKNOWN, Array, Quantity, Value, Values, anywhere

LEVEL_STEPS_PER_METRE = 1000
"""Squat on a tide is worked out at the level rounded down to a millimetre, so a long search runs each level once."""
WorkedLevels: TypeAlias = dict[int, tuple[Array, Values, SquatField]]
"""For each leg of one transit, by identity: levels in millimetres, in order, and the squat at each."""
_OPEN_WATER = Channel.model_construct(type=q.UNRESTRICTED)


def particulars(ship: Ship, leg: Leg) -> dict[Quantity, Any]:
    """The quantities that do not change while she is on the leg."""
    channel = leg.channel or _OPEN_WATER
    sinkage = allowances.density_allowance(leg.water_density, ship).value or 0.0
    return {
        q.LPP: ship.lpp,
        q.LOA: ship.loa,
        q.BEAM: ship.beam,
        q.FORWARD_DRAUGHT: ship.draught.forward + sinkage,
        q.AFT_DRAUGHT: ship.draught.aft + sinkage,
        q.SALT_WATER_DRAUGHT: lambda: allowances.salt_water_draught(ship),
        q.AIR_DRAUGHT: lambda: allowances.air_draught_in(leg.water_density, ship),
        q.BLOCK_COEFFICIENT: ship.fullness,
        q.WATERPLANE_COEFFICIENT: ship.waterplane_coefficient,
        q.DISPLACEMENT: ship.mass,
        q.PROPELLERS: ship.propellers,
        q.BULBOUS_BOW: ship.bulbous_bow,
        q.TRANSOM_STERN: ship.transom_stern,
        q.SHIP_TYPE: ship.type,
        q.ZONE: leg.zone,
        q.CATZOC: leg.catzoc,
        q.BERTH: leg.is_berth,
        q.CHARTED_DEPTH: leg.depth,
        q.WATER_DENSITY: leg.water_density,
        q.WIND_SPEED: leg.wind_speed,
        q.WAVE_HEIGHT: leg.wave_height,
        q.SWELL_HEIGHT: leg.swell_height,
        q.OVERHEAD_HEIGHT: leg.overhead.clearance + leg.overhead.reference_level if leg.overhead else math.inf,
        **cross_section(channel.type, channel.width, channel.bank_slope, channel.trench_height),
    }


def cross_section(kind: str, width: Value, bank_slope: Value, trench_height: Value) -> dict[Quantity, Any]:
    open_water = kind == q.UNRESTRICTED
    return {
        q.CHANNEL: kind,
        q.CHANNEL_WIDTH: math.inf if open_water else width,
        q.BANK_SLOPE: 0.0 if open_water else bank_slope,
        q.TRENCH_HEIGHT: 0.0 if open_water else math.inf if kind == q.CANAL else trench_height,
    }


def _places_among(levels: Array, steps: Array, lowest: float, highest: float) -> NDArray[np.intp] | None:
    """Where each step stands among the levels; None unless all are there."""
    if lowest < levels[0] or highest > levels[-1]:
        return None
    if levels[-1] - levels[0] + 1 == levels.size:
        places: NDArray[np.intp] = (steps - levels[0]).astype(np.intp)
        return places
    places = levels.searchsorted(steps)
    return places if (levels[places] == steps).all() else None


class Conditions:
    """Callers silence NumPy's warnings: NaN stands for whatever is not known."""

    def __init__(
        self, transit: Transit, leg: Leg, rulebook: Rulebook, times: Array, worked: WorkedLevels | None = None
    ) -> None:
        self.transit, self.leg, self.times = transit, leg, times
        self.tide = transit.tides.get(leg.tide or "")
        self.level: Value = self.tide.at(times) if self.tide else np.float64(leg.water_level)
        current = transit.currents[leg.current_series].at(times) if leg.current_series else leg.current
        stream = np.float64(0) if current is None else current
        # At a berth the current is her speed through the water.
        self.speed: Value = np.abs(stream) if leg.is_berth else np.float64(leg.speed)
        over_ground = np.float64(0) if leg.is_berth else self.speed + stream

        given = particulars(transit.ship, leg)
        inputs = transit.ship.inputs | leg.inputs
        formulas = [each.item for each in rulebook.formulas.values()]
        self._find_squat(formulas, given, inputs, {} if worked is None else worked)

        mean_draught = (given[q.FORWARD_DRAUGHT] + given[q.AFT_DRAUGHT]) / 2
        # A fair current makes her cover a bend of the same radius faster.
        heels = [*allowances.heel_allowances(transit.ship, leg, mean_draught, np.maximum(self.speed, over_ground))]
        others = [*allowances.other_allowances(leg, rulebook)]
        self.allowances = [allowances.density_allowance(leg.water_density, transit.ship), *heels, *others]

        given = given | {
            q.TIME: times,
            q.DIRECTION: transit.direction,
            q.WATER_LEVEL: self.level,
            q.SPEED: self.speed,
            q.CURRENT: current,
            # With no current given, a limit on speed over the ground cannot be vouched for.
            q.SPEED_OVER_GROUND: None if current is None and not leg.is_berth else over_ground,
            q.SQUAT: self.under_way(self.field.governing),
            q.HEEL_ALLOWANCE: sum(each.value for each in heels if each.value is not None),
            q.OTHER_ALLOWANCES: sum(each.value for each in others if each.value is not None),
        }
        if tide := self.tide:
            given[q.TIDE_STATE] = lambda: tide.state(times)
            given[q.TIME_TO_HIGH_WATER] = lambda: tide.time_to_high_water(times)
            given[q.TIME_SINCE_HIGH_WATER] = lambda: tide.time_since_high_water(times)
        self.values = Values(given, inputs)

    def _find_squat(
        self, formulas: Sequence[Formula], given: dict[Quantity, Any], inputs: dict[str, str], worked: WorkedLevels
    ) -> None:
        def field_at(level: Value) -> tuple[Values, SquatField]:
            values = Values(given | {q.WATER_LEVEL: level, q.SPEED: self.speed}, inputs)
            return values, SquatField(formulas, values, given[q.CHANNEL], max(np.size(level), np.size(self.speed)))

        self._field_points: NDArray[np.intp] | None = None
        steps = np.floor(self.level * LEVEL_STEPS_PER_METRE + 1e-6)
        lowest, highest = (np.fmin.reduce(steps), np.fmax.reduce(steps)) if self.tide else (np.nan, np.nan)
        if np.ndim(self.speed) or lowest != lowest:
            self.field_values, self.field = field_at(steps / LEVEL_STEPS_PER_METRE if self.tide else self.level)
            return
        steps = np.fmax(steps, lowest)  # where the tide is not known, she is referred whatever her squat
        earlier = worked.get(id(self.leg))
        if earlier is None or (points := _places_among(earlier[0], steps, lowest, highest)) is None:
            levels = np.arange(lowest, highest + 1) if highest - lowest < steps.size else np.unique(steps)
            earlier = worked[id(self.leg)] = (levels, *field_at(levels / LEVEL_STEPS_PER_METRE))
            points = _places_among(levels, steps, lowest, highest)
        self._field_points, (_, self.field_values, self.field) = points, earlier

    def field_point(self, moment: int) -> int:
        """Which of the squat field's points stands for a moment."""
        if self._field_points is not None:
            return int(self._field_points[moment])
        return moment if self.field.governing.size > 1 else 0

    def at_moments(self, field_value: Value) -> Value:
        """A value of the squat field, spread over the moments."""
        if np.size(field_value) == 1:
            return np.ravel(field_value)[0]
        return field_value if self._field_points is None else field_value.take(self._field_points)

    def under_way(self, squat: Array) -> Value:
        """A squat spread over the moments. A ship at rest does not squat, whatever the formulas' envelopes say."""
        spread = self.at_moments(squat)
        if self.tide and anywhere(unknown := np.isnan(self.level)):
            spread = np.where(unknown, UNKNOWN, spread)
        if not np.ndim(self.speed) and self.speed > 0:
            return spread
        return np.where(self.speed == 0, 0.0, spread)

    @cached_property
    def squat_matters(self) -> Value:
        """Where she is moving through the water, and is afloat before any squat."""
        return (self.speed > 0) & (self.values[q.STATIC_UKC] > 0)
