"""The lines of the clearance budget, other than squat. The methods are in docs/budget.md."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ukc.engine.assumptions import CAUTIOUS_WAVE_FACTOR, WAVE_FACTOR, cautious_particulars
from ukc.engine.plain_words import listed
from ukc.engine.rulebook import Rulebook
from ukc.engine.stated import Stated, loading_ratio, mean_draught
from ukc.model.leg import Leg
from ukc.model.policy import FIXED_ALLOWANCES
from ukc.model.ship import Ship
from ukc.quantities import vocabulary as q
from ukc.quantities.figures import figure
from ukc.quantities.quantity import Array, Quantity, Value, anywhere, value_at
from ukc.quantities.units import GRAVITY

AIR_DENSITY = 1.25
TURNING_HEEL_FACTOR = 1.5
WIND_COEFFICIENT = 1.3
NO_WAVE_FACTOR = "no policy in force sets a wave_factor"
HEELS = ("list", "heel_in_turn", "heel_in_wind")
# The IHO's depth accuracy for each zone of confidence: metres, plus a share of the depth.
_SURVEY_ACCURACY = {"A1": (0.5, 0.01), "A2": (1.0, 0.02), "B": (1.0, 0.02), "C": (2.0, 0.05)}


@dataclass(frozen=True)
class Allowance:
    name: str
    value: Value | None
    """In metres; None if it was not assessed."""
    method: str
    """How it was worked out, or why it was not."""
    needed: Value = False
    """Where the hazard is known to be there, but cannot be allowed for. She is referred."""
    assumed: tuple[str, ...] = ()
    """The inputs that were not given, for which a cautious value can stand in."""


def _shown(value: Value, unit: str = "m", decimals: int | None = None) -> str:
    return figure(value_at(value, 0), unit, decimals=decimals)


def sinkage_in(density: Value, ship: Ship, stated: Stated) -> tuple[Value, str]:
    """How much deeper she floats in this water than where her draught was read, and by which method."""
    if ship.tpc:
        mass = ship.mass * loading_ratio(ship, stated)
        fresh_water_allowance = mass / (40 * ship.tpc)  # displacement in t over 4 TPC gives millimetres
        return fresh_water_allowance * (ship.reference_density - density) / 25, "fresh water allowance from TPC"
    share = ship.fullness / ship.waterplane_coefficient if ship.waterplane_coefficient else 1.0
    method = "from the waterplane" if ship.waterplane_coefficient else "as for a box, the waterplane being unknown"
    return mean_draught(stated) * share * (ship.reference_density / density - 1), method


def density_allowance(density: Value | None, ship: Ship, stated: Stated) -> Allowance:
    if density is None:
        return Allowance("density", None, "the leg's water density is not given")
    sinkage, method = sinkage_in(density, ship, stated)
    if anywhere(sinkage < 0) and not (ship.water_density and (ship.tpc or ship.waterplane_coefficient)):
        sinkage = np.maximum(sinkage, 0.0)
        method = "no credit for denser water without the ship's own density and waterplane"
    change = f"{figure(ship.reference_density, 'kg/m**3')} to {_shown(density, 'kg/m**3')}"
    return Allowance("density", sinkage, f"{change}; {method}")


def draught_in(density: float, ship: Ship, stated: Stated) -> Value:
    deepest = np.maximum(np.maximum(stated[q.FORWARD_DRAUGHT], stated[q.AFT_DRAUGHT]), mean_draught(stated))
    return deepest + density_allowance(density, ship, stated).value


def air_draught_on_the_leg(ship: Ship, stated: Stated) -> Value | None:
    """She rises in denser water. Sinking deeper, in lighter water or by squat, is given no credit."""
    air_draught, density = stated[q.AIR_DRAUGHT], stated[q.WATER_DENSITY]
    if air_draught is None or density is None:
        return air_draught
    return air_draught - np.minimum(sinkage_in(density, ship, stated)[0], 0)


class Heels:
    """Unless `assuming`, a heel that needs a particular which was not given is left out."""

    def __init__(self, ship: Ship, stated: Stated, afloat_at: Value, *, assuming: bool) -> None:
        """`afloat_at` is her mean draught in the leg's water."""
        self._ship, self._stated, self._draught, self._assuming = ship, stated, afloat_at, assuming

    def of_list(self) -> Allowance:
        if (angle := self._stated[q.LIST]) is None:
            return Allowance("list", None, "her list is not given")
        return self._heeled("list", np.tan(angle), f"{_shown(angle, 'rad')} of list")

    def in_turn(self, leg: Leg, speed: Value) -> Allowance:
        if leg.is_berth or leg.bend_radius == math.inf:
            return Allowance("heel_in_turn", 0.0, "no turn")
        if leg.bend_radius is None:
            return Allowance("heel_in_turn", None, "the leg's bend radius is not given")
        ship, gm, kg = self._ship, self._particular(q.GM), self._particular(q.KG)
        lever = (ship.turning_heel_factor or TURNING_HEEL_FACTOR) * (kg - (ship.kb or self._draught / 2))
        tangent = lever * speed**2 / (GRAVITY * leg.bend_radius * gm)
        cause = f"a turn of radius {figure(leg.bend_radius, decimals=0)}"
        return self._heeled("heel_in_turn", tangent, cause, q.GM, q.KG)

    def in_wind(self) -> Allowance:
        if (wind := self._stated[q.WIND_SPEED]) is None:
            return Allowance("heel_in_wind", None, "the wind speed is not given")
        if not anywhere(wind != 0):
            return Allowance("heel_in_wind", 0.0, "no wind")
        ship, gm, area = self._ship, self._particular(q.GM), self._particular(q.WINDAGE_AREA)
        force = AIR_DENSITY / 2 * (ship.wind_coefficient or WIND_COEFFICIENT) * area * wind**2
        weight = ship.mass * loading_ratio(ship, self._stated) * GRAVITY
        tangent = force * (self._draught / 2 + area / (2 * ship.lpp)) / (weight * gm)
        cause = f"{_shown(wind, 'm/s', 0)} of wind on the beam"
        return self._heeled("heel_in_wind", tangent, cause, q.GM, q.WINDAGE_AREA)

    def _particular(self, quantity: Quantity) -> Value:
        given = self._stated[quantity]
        return cautious_particulars(self._ship)[quantity] if given is None else given

    def _heeled(self, name: str, tangent: Value, cause: str, *needs: Quantity) -> Allowance:
        missing = [each for each in needs if self._stated[each] is None]
        assumed = tuple(each.name for each in missing)
        if missing and not self._assuming:
            return Allowance(name, None, f"the ship's {listed(assumed)} would be needed", assumed=assumed)
        if missing:
            values = (f"{each.label} {_shown(self._particular(each), each.unit)}" for each in missing)
            cause = f"{cause}, assuming {listed(values)}"
        reach = (self._ship.bilge_factor or 1) * self._ship.beam / 2
        return Allowance(name, reach * np.sin(np.arctan(np.abs(tangent))), f"{cause}; Fk (B/2) sin φ", assumed=assumed)


def wave_allowance(
    leg: Leg, stated: Stated, rulebook: Rulebook, times: Array, swell_has_a_rule: Value, *, assuming: bool
) -> Allowance:
    factor, has_factor = _of_the_policies(WAVE_FACTOR, rulebook, times)
    waves, swell = stated[q.WAVE_HEIGHT], stated[q.SWELL_HEIGHT]
    # A swell is part of the waves, unless the policy deals with it by a rule and has no factor.
    swell = 0.0 if swell is None else swell * (has_factor | ~swell_has_a_rule)
    if waves is None:
        needed = has_factor & ((factor > 0) | (swell > 0))
        if anywhere(needed | rulebook.requires("waves", times)) or not anywhere(swell > 0):
            least = factor * swell if anywhere(factor * swell > 0) else None
            method = "the wave height is not given" + ("" if least is None else ", so only the swell is allowed for")
            return Allowance("waves", least, method, needed=needed | (swell > 0))
        waves = 0.0
    if not anywhere((height := np.maximum(waves, swell)) > 0):
        return Allowance("waves", 0.0, "sheltered water" if leg.sheltered else "no waves")
    kind = "swell" if anywhere(swell > waves) else "significant wave height"
    times_height = f"× {kind} of {figure(float(np.max(height)))}"
    if not anywhere(~has_factor):
        return Allowance("waves", factor * height, f"{np.max(factor):g} {times_height}")
    if assuming:
        method = f"{CAUTIOUS_WAVE_FACTOR:g} {times_height}, assumed as {NO_WAVE_FACTOR}"
        metres = np.where(has_factor, factor, CAUTIOUS_WAVE_FACTOR) * height
        return Allowance("waves", metres, method, assumed=(WAVE_FACTOR,))
    metres = factor * height if anywhere(has_factor) else None
    return Allowance("waves", metres, NO_WAVE_FACTOR, assumed=(WAVE_FACTOR,))


def _of_the_policies(name: str, rulebook: Rulebook, times: Array) -> tuple[Value, Value]:
    """Its value, which is 0 while no policy sets it; and when one does."""
    if (value := rulebook.allowance(name, times)) is None:
        return 0.0, np.False_
    return np.fmax(value, 0.0), value == value


def fixed_allowances(leg: Leg, rulebook: Rulebook, times: Array) -> Iterator[Allowance]:
    for name in FIXED_ALLOWANCES:
        (policys, is_set), legs = _of_the_policies(name, rulebook, times), getattr(leg.allowances, name, None)
        if legs is None and not anywhere(is_set):
            yield Allowance(name, None, "neither the policy nor the leg sets it")
        else:
            source = "policy" if anywhere(is_set & (policys >= (legs or 0))) else "leg"
            yield Allowance(name, np.maximum(policys, legs or 0.0), f"fixed by the {source}")


def survey_allowance(leg: Leg, depth: Value, rulebook: Rulebook, times: Array) -> Allowance:
    if leg.catzoc is None:
        return Allowance("survey", None, "the leg's CATZOC is not given")
    if accuracy := _SURVEY_ACCURACY.get(leg.catzoc):
        fixed, share = accuracy
        method = f"CATZOC {leg.catzoc}: {figure(fixed, 'm', 'up')} + {share:.0%} of charted depth"
        return Allowance("survey", fixed + share * abs(depth), method)
    key = f"survey_{leg.catzoc.lower()}"
    metres, is_set = _of_the_policies(key, rulebook, times)
    if not anywhere(~is_set):
        return Allowance("survey", metres, f"CATZOC {leg.catzoc}: fixed by the policy")
    method = f"CATZOC {leg.catzoc} has no bound and the policy sets no {key}"
    return Allowance("survey", metres if anywhere(is_set) else None, method, needed=~is_set)
