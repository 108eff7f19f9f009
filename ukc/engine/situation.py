"""The ship on one leg at a set of moments: every quantity, the squat and the budget. No rule is applied here."""

import math
from enum import Enum, auto
from functools import cached_property, partial, reduce
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ukc.engine import allowances
from ukc.engine.amounts import value_if_readable
from ukc.engine.assumptions import CURVE_ALLOWANCE, DOUBTED_RESIDUAL, GAUGE
from ukc.engine.banks import cross_section
from ukc.engine.rulebook import Rulebook
from ukc.engine.selection import guarded_field
from ukc.engine.squat import SquatField
from ukc.engine.stated import Stated, as_stated, loading_ratio, mean_draught, predicted_currents
from ukc.engine.too_fast import least_squat
from ukc.engine.water import WaterLevels, is_curve_in_doubt, is_gauge_in_doubt, levels_on, rests_on_a_doubted_residual
from ukc.model.channels import Channel
from ukc.model.leg import Leg
from ukc.model.ship import Ship
from ukc.model.transit import Transit
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import UNKNOWN, Array, Quantity, Value, Values, anywhere

LEVEL_STEPS_PER_METRE = 1000
"""Squat on a tide is worked out at the level rounded down to a millimetre, so a long search runs each level once."""
LEAST_SQUAT = Quantity("least_squat", "m", "the least that she can squat where she is too fast for every formula")
_OPEN_WATER = Channel.model_construct(type=q.UNRESTRICTED)


class Outlook(Enum):
    """How what is not known is taken."""

    CAUTIOUS = auto()
    """An approval rests on this."""
    AT_BEST = auto()
    """Nothing is assumed against her. A refusal rests on this."""
    MOST_WATER = auto()
    """As cautious, but with the level that counts overhead, for rules that more water can break."""


WorkedLevels: TypeAlias = dict[tuple[int, Outlook, float], tuple[Array, Values, SquatField]]
"""For each leg of one transit, by identity, at each of its depths: levels in millimetres, and the squat at each."""


def particulars(ship: Ship, leg: Leg, stated: Stated | None = None) -> dict[Quantity, Any]:
    """The quantities that do not change while she is on the leg."""
    channel = leg.channel or _OPEN_WATER
    stated = stated or as_stated(ship, leg)
    sinkage = allowances.density_allowance(stated[q.WATER_DENSITY], ship, stated).value
    sinkage = 0.0 if sinkage is None else sinkage
    return {
        **stated,
        q.LPP: ship.lpp,
        q.LOA: ship.loa,
        q.BEAM: ship.beam,
        q.FORWARD_DRAUGHT: stated[q.FORWARD_DRAUGHT] + sinkage,
        q.AFT_DRAUGHT: stated[q.AFT_DRAUGHT] + sinkage,
        q.AIR_DRAUGHT: lambda: allowances.air_draught_on_the_leg(ship, stated),
        q.BLOCK_COEFFICIENT: ship.fullness,
        q.WATERPLANE_COEFFICIENT: ship.waterplane_coefficient,
        q.DISPLACEMENT: lambda: ship.mass * loading_ratio(ship, stated),
        q.PROPELLERS: ship.propellers,
        q.BULBOUS_BOW: ship.bulbous_bow,
        q.TRANSOM_STERN: ship.transom_stern,
        q.SHIP_TYPE: ship.type,
        q.LOADING: ship.loading,
        q.DEADWEIGHT: ship.deadweight,
        q.OFFSET: 0.0 if stated[q.OFFSET] is None else stated[q.OFFSET],
        q.ZONE: leg.zone,
        q.LEG: leg.name,
        q.CATZOC: leg.catzoc,
        q.BERTH: leg.is_berth,
        q.CHARTED_DEPTH: leg.depth,
        q.OVERHEAD_HEIGHT: leg.overhead.clearance + leg.overhead.reference_level if leg.overhead else math.inf,
        **cross_section(channel.type, channel.width, channel.bank_slope, channel.trench_height),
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


class Situation:
    """Callers silence NumPy's warnings: NaN stands for whatever is not known."""

    def __init__(
        self,
        transit: Transit,
        leg: Leg,
        rulebook: Rulebook,
        times: Array,
        worked: WorkedLevels | None = None,
        outlook: Outlook = Outlook.CAUTIOUS,
        varied: Stated | None = None,
    ) -> None:
        """`varied` has values, one for each moment, in place of the transit's own. It gives the water level too."""
        self.transit, self.leg, self.rulebook, self.times, self.outlook = transit, leg, rulebook, times, outlook
        self.tide = transit.tides.get(leg.tide or "")
        self.is_varied = bool(varied and varied.keys() - {q.WATER_LEVEL})
        stated = self._stated(varied or {})
        self.water = self._water(varied)
        self.level: Value = self.water.overhead if outlook is Outlook.MOST_WATER else self.water.under_keel
        current = stated[q.CURRENT]
        stream = np.float64(0) if current is None else current
        # At a berth the current is her speed through the water.
        self.speed: Value = np.abs(stream) if leg.is_berth else np.float64(stated[q.SPEED])
        over_ground = np.float64(0) if leg.is_berth else self.speed + stream

        depth = leg.depth_at(times)
        given = particulars(transit.ship, leg, stated) | {q.CHARTED_DEPTH: depth}
        inputs = transit.ship.inputs | leg.inputs
        self._field_points: NDArray[np.intp] | None = None
        if not leg.is_lock:
            self._find_squat(given, inputs, {} if worked is None else worked)
        given = given | self._of_the_tide(given, inputs) | self._for_the_rules(stated)
        given[q.DIRECTION], given[q.SPEED] = transit.direction, self.speed
        # With no current given, a limit on speed over the ground cannot be vouched for.
        given[q.SPEED_OVER_GROUND] = None if current is None and not leg.is_berth else over_ground
        if leg.is_lock:
            self.field_values = Values(dict(given), inputs)
            self.field = SquatField([], times.size, rulebook.lock_squat(self.field_values, is_a_stay=leg.is_berth))
        given[q.SQUAT] = self.under_way(self.field.governing)
        if outlook is Outlook.AT_BEST:
            given[LEAST_SQUAT] = self.under_way(least_squat(rulebook.formula_list, self.field_values, self.field))

        assuming = outlook is not Outlook.AT_BEST
        heeling = allowances.Heels(transit.ship, stated, mean_draught(given), assuming=assuming)
        # A fair current makes her cover a bend of the same radius faster.
        heels = [heeling.of_list(), heeling.in_turn(leg, np.maximum(self.speed, over_ground)), heeling.in_wind()]
        given[q.HEEL_ALLOWANCE] = sum(each.value for each in heels if each.value is not None)
        before_waves = Values(given, inputs)
        swell_has_a_rule = reduce(np.logical_or, (e.covers_swell(before_waves) for e in rulebook.on_swell), np.False_)
        others = [
            allowances.wave_allowance(leg, stated, rulebook, times, swell_has_a_rule, assuming=assuming),
            allowances.survey_allowance(leg, depth, rulebook, times),
            *allowances.fixed_allowances(leg, rulebook, times),
        ]
        self.allowances = [allowances.density_allowance(stated[q.WATER_DENSITY], transit.ship, stated), *heels, *others]
        other_allowances = sum(each.value for each in others if each.value is not None)
        self.values = Values(given | {q.OTHER_ALLOWANCES: other_allowances}, inputs)

    def _stated(self, varied: Stated) -> Stated:
        return {
            **as_stated(self.transit.ship, self.leg),
            **predicted_currents(self.transit, self.leg, self.times),
            **varied,
        }

    def _for_the_rules(self, stated: Stated) -> dict[Quantity, Any]:
        transit, rulebook = self.transit, self.rulebook
        found: dict[Quantity, Any] = {q.ROUTE: transit.route}
        for fact in rulebook.facts:
            found[fact] = value_if_readable(transit.all_facts.get(fact.name), fact)
        for draught in rulebook.draughts:
            found[draught] = partial(allowances.draught_in, draught.density, transit.ship, stated)
        return found

    def _water(self, varied: Stated | None) -> WaterLevels:
        if varied is not None:
            return WaterLevels(varied[q.WATER_LEVEL], varied[q.WATER_LEVEL])
        return levels_on(self.transit, self.leg, self.times, at_best=self.outlook is Outlook.AT_BEST)

    def _of_the_tide(self, given: dict[Quantity, Any], inputs: dict[str, str]) -> dict[Quantity, Any]:
        times = self.times
        found: dict[Quantity, Any] = {q.TIME: times, q.WATER_LEVEL: self.level}
        if self.leg.overhead:
            at_its_highest = Values(given | {q.WATER_LEVEL: self.water.overhead}, inputs)
            found[q.OVERHEAD_CLEARANCE] = at_its_highest[q.OVERHEAD_CLEARANCE]
        if tide := self.tide:
            found[q.TIDE_STATE] = lambda: tide.state(times)
            found[q.TIME_TO_HIGH_WATER] = lambda: tide.time_to("high", times)
            found[q.TIME_SINCE_HIGH_WATER] = lambda: tide.time_since("high", times)
            found[q.TIME_TO_LOW_WATER] = lambda: tide.time_to("low", times)
            found[q.TIME_SINCE_LOW_WATER] = lambda: tide.time_since("low", times)
            found[q.TIDAL_RANGE] = lambda: tide.range_at(times)
        return found

    @cached_property
    def assumed(self) -> list[str]:
        """The inputs that were not given, for which this takes a cautious value."""
        if self.outlook is Outlook.AT_BEST or self.is_varied:
            return []
        names = [name for each in self.allowances for name in each.assumed]
        if self.tide and is_curve_in_doubt(self.tide):
            names.append(CURVE_ALLOWANCE)
        if self.tide and is_gauge_in_doubt(self.tide):
            names.append(GAUGE)
        if self.tide and rests_on_a_doubted_residual(self.tide, self.times, overhead_too=bool(self.leg.overhead)):
            names.append(DOUBTED_RESIDUAL)
        return list(dict.fromkeys(names))

    def _find_squat(self, given: dict[Quantity, Any], inputs: dict[str, str], worked: WorkedLevels) -> None:
        depth = given[q.CHARTED_DEPTH]

        def field_at(level: Value) -> tuple[Values, SquatField]:
            values = Values(given | {q.WATER_LEVEL: level, q.SPEED: self.speed}, inputs)
            size = max(np.size(level), np.size(self.speed), np.size(depth))
            return values, guarded_field(self.rulebook.selections, values, size)

        steps = np.floor(self.level * LEVEL_STEPS_PER_METRE + 1e-6)
        lowest, highest = (np.fmin.reduce(steps), np.fmax.reduce(steps)) if self.tide else (np.nan, np.nan)
        if self.is_varied or np.ndim(self.speed) or np.ndim(depth) or lowest != lowest:
            self.field_values, self.field = field_at(steps / LEVEL_STEPS_PER_METRE if self.tide else self.level)
            return
        steps = np.fmax(steps, lowest)  # where the tide is not known, she is referred whatever her squat
        key = (id(self.leg), self.outlook, depth)
        earlier = worked.get(key)
        if earlier is None or (points := _places_among(earlier[0], steps, lowest, highest)) is None:
            levels = np.arange(lowest, highest + 1) if highest - lowest < steps.size else np.unique(steps)
            earlier = worked[key] = (levels, *field_at(levels / LEVEL_STEPS_PER_METRE))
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
        """A squat spread over the moments. A ship at rest does not squat, whatever the formulas' envelopes say.

        A stay in a lock is not rest, since she must enter and leave it.
        """
        spread = self.at_moments(squat)
        if self.tide and anywhere(unknown := np.isnan(self.level)):
            spread = np.where(unknown, UNKNOWN, spread)
        if self.leg.is_lock or (not np.ndim(self.speed) and self.speed > 0):
            return spread
        return np.where(self.speed == 0, 0.0, spread)

    @cached_property
    def squat_matters(self) -> Value:
        """Where she is moving through the water, and is afloat before any squat."""
        return ((self.speed > 0) | self.leg.is_lock) & (self.values[q.STATIC_UKC] > 0)
