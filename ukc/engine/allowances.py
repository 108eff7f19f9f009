"""The lines of the clearance budget, other than squat. The methods are in docs/budget.md."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ukc.engine.plain_words import listed
from ukc.engine.rulebook import Rulebook
from ukc.model.leg import Leg
from ukc.model.policy import FIXED_ALLOWANCES
from ukc.model.ship import Ship
from ukc.quantities.figures import figure
from ukc.quantities.quantity import Value
from ukc.quantities.units import GRAVITY, SEA_WATER_DENSITY

AIR_DENSITY = 1.25
TURNING_HEEL_FACTOR = 1.5
WIND_COEFFICIENT = 1.3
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
    needed: bool = False
    """The hazard is known to be there, so a transit is referred if this was not assessed."""


def sinkage_in(density: float, ship: Ship) -> tuple[float, str]:
    """How much deeper she floats in this water than where her draught was read, and by which method."""
    if ship.tpc:
        fresh_water_allowance = ship.mass / (40 * ship.tpc)  # displacement in t over 4 TPC gives millimetres
        return fresh_water_allowance * (ship.reference_density - density) / 25, "fresh water allowance from TPC"
    share = ship.fullness / ship.waterplane_coefficient if ship.waterplane_coefficient else 1.0
    method = "from the waterplane" if ship.waterplane_coefficient else "as for a box, the waterplane being unknown"
    return ship.draught.mean * share * (ship.reference_density / density - 1), method


def density_allowance(density: float | None, ship: Ship) -> Allowance:
    if density is None:
        return Allowance("density", None, "the leg's water density is not given")
    sinkage, method = sinkage_in(density, ship)
    if sinkage < 0 and not (ship.water_density and (ship.tpc or ship.waterplane_coefficient)):
        sinkage, method = 0.0, "no credit for denser water without the ship's own density and waterplane"
    change = f"{figure(ship.reference_density, 'kg/m**3')} to {figure(density, 'kg/m**3')}"
    return Allowance("density", sinkage, f"{change}; {method}")


def salt_water_draught(ship: Ship) -> float:
    return ship.draught.deepest + float(density_allowance(SEA_WATER_DENSITY, ship).value or 0)


def air_draught_in(density: float | None, ship: Ship) -> float | None:
    """She rises in denser water. Sinking deeper, in lighter water or by squat, is given no credit."""
    return ship.air_draught and ship.air_draught - min(sinkage_in(density, ship)[0] if density else 0, 0)


def heel_allowances(ship: Ship, leg: Leg, mean_draught: float, turning_speed: Value) -> Iterator[Allowance]:
    reach = (ship.bilge_factor or 1) * ship.beam / 2

    def heeled(name: str, tangent: Value, cause: str) -> Allowance:
        return Allowance(name, reach * np.sin(np.arctan(np.abs(tangent))), f"{cause}; Fk (B/2) sin φ")

    def lacking(name: str, **needs: float | None) -> Allowance:
        missing = listed(key for key, value in needs.items() if value is None)
        return Allowance(name, None, f"the ship's {missing} would be needed", needed=True)

    if ship.list is None:
        yield Allowance("list", None, "her list is not given")
    else:
        yield heeled("list", math.tan(ship.list), f"{figure(abs(ship.list), 'rad')} of list")

    if leg.is_berth or leg.bend_radius == math.inf:
        yield Allowance("heel_in_turn", 0.0, "no turn")
    elif leg.bend_radius is None:
        yield Allowance("heel_in_turn", None, "the leg's bend radius is not given")
    elif ship.gm is None or ship.kg is None:
        yield lacking("heel_in_turn", gm=ship.gm, kg=ship.kg)
    else:
        lever = (ship.turning_heel_factor or TURNING_HEEL_FACTOR) * (ship.kg - (ship.kb or mean_draught / 2))
        tangent = lever * turning_speed**2 / (GRAVITY * leg.bend_radius * ship.gm)
        yield heeled("heel_in_turn", tangent, f"a turn of radius {figure(leg.bend_radius, decimals=0)}")

    if leg.wind_speed is None:
        yield Allowance("heel_in_wind", None, "the wind speed is not given")
    elif leg.wind_speed == 0:
        yield Allowance("heel_in_wind", 0.0, "no wind")
    elif ship.gm is None or ship.windage_area is None:
        yield lacking("heel_in_wind", gm=ship.gm, windage_area=ship.windage_area)
    else:
        force = AIR_DENSITY / 2 * (ship.wind_coefficient or WIND_COEFFICIENT) * ship.windage_area * leg.wind_speed**2
        tangent = force * (mean_draught / 2 + ship.windage_area / (2 * ship.lpp)) / (ship.mass * GRAVITY * ship.gm)
        yield heeled("heel_in_wind", tangent, f"{figure(leg.wind_speed, 'm/s', decimals=0)} of wind on the beam")


def other_allowances(leg: Leg, rulebook: Rulebook) -> Iterator[Allowance]:
    yield _waves(leg, rulebook)
    yield _survey(leg, rulebook)
    for name in FIXED_ALLOWANCES:
        given = {"policy": rulebook.allowances.get(name), "leg": getattr(leg.allowances, name, None)}
        if lengths := [(length, source) for source, length in given.items() if length is not None]:
            yield Allowance(name, max(lengths)[0], f"fixed by the {max(lengths)[1]}")
        else:
            yield Allowance(name, None, "neither the policy nor the leg sets it")


def _waves(leg: Leg, rulebook: Rulebook) -> Allowance:
    wave_factor = rulebook.allowances.get("wave_factor")
    # A swell is part of the waves, unless the policy deals with it by a rule and has no factor.
    swell = 0.0 if wave_factor is None and rulebook.has_rule_on_swell else leg.swell_height or 0.0
    if leg.wave_height is None:
        return Allowance("waves", None, "the wave height is not given", needed=bool(wave_factor or swell))
    if (height := max(leg.wave_height, swell)) == 0:
        return Allowance("waves", 0.0, "sheltered water" if leg.sheltered else "no waves")
    if wave_factor is None:
        return Allowance("waves", None, "the policy sets no wave_factor", needed=True)
    kind = "swell" if swell > leg.wave_height else "significant wave height"
    return Allowance("waves", wave_factor * height, f"{wave_factor:g} × {kind} of {figure(height)}")


def _survey(leg: Leg, rulebook: Rulebook) -> Allowance:
    if leg.catzoc is None:
        return Allowance("survey", None, "the leg's CATZOC is not given")
    if accuracy := _SURVEY_ACCURACY.get(leg.catzoc):
        fixed, share = accuracy
        method = f"CATZOC {leg.catzoc}: {fixed:g} m + {share:.0%} of charted depth"
        return Allowance("survey", fixed + share * abs(leg.depth), method)
    key = f"survey_{leg.catzoc.lower()}"
    if key in rulebook.allowances:
        return Allowance("survey", rulebook.allowances[key], f"CATZOC {leg.catzoc}: fixed by the policy")
    return Allowance("survey", None, f"CATZOC {leg.catzoc} has no bound and the policy sets no {key}", needed=True)
