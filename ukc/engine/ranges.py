"""The values that a ship may have on one leg, as a range for each quantity, and the points at which they are tried."""

import math
from typing import TypeAlias

import numpy as np

from ukc.engine.assumptions import cautious_particulars
from ukc.engine.rulebook import Rulebook
from ukc.engine.stated import as_stated
from ukc.model.channels import FURTHEST_OFFSET
from ukc.model.fields import DEEPEST_DRAUGHT, FASTEST_SPEED, FURTHEST_VISIBILITY, LIGHTEST_DRAUGHT, MOST_TUGS
from ukc.model.leg import LONGEST_PASSAGE, Leg
from ukc.model.ship import Ship
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Array, Quantity

Range: TypeAlias = tuple[float, float]
Ranges: TypeAlias = dict[Quantity, Range]
LOW, HIGH = 0, 1

WHOLE_RANGES: Ranges = {
    q.FORWARD_DRAUGHT: (LIGHTEST_DRAUGHT, DEEPEST_DRAUGHT),
    q.AFT_DRAUGHT: (LIGHTEST_DRAUGHT, DEEPEST_DRAUGHT),
    q.TRIM: (-DEEPEST_DRAUGHT, DEEPEST_DRAUGHT),
    q.MIDSHIPS_DRAUGHT: (LIGHTEST_DRAUGHT, DEEPEST_DRAUGHT),
    q.SAG: (0, DEEPEST_DRAUGHT),
    q.AIR_DRAUGHT: (0.01, 600),
    q.LIST: (0, 0.5236),
    q.GM: (0.01, 100),
    q.KG: (0.01, 600),
    q.WINDAGE_AREA: (1, 50_000),
    q.SPEED: (0, FASTEST_SPEED),
    q.OFFSET: (0, FURTHEST_OFFSET),
    q.STAY: (0, LONGEST_PASSAGE),
    q.CURRENT: (-10, 10),
    q.WATER_DENSITY: (990, 1050),
    q.WIND_SPEED: (0, 80),
    q.WAVE_HEIGHT: (0, 30),
    q.SWELL_HEIGHT: (0, 30),
    q.VISIBILITY: (0, FURTHEST_VISIBILITY),
    q.CROSS_CURRENT: (0, 10),
    q.TUGS: (0, MOST_TUGS),
    q.WATER_LEVEL: (-20, 30),
}
"""All that a transit can state. A range that reaches an end of this has no bound there."""
_OF_HER_ENDS = (q.FORWARD_DRAUGHT, q.AFT_DRAUGHT, q.TRIM)
OF_THE_HULL = (*_OF_HER_ENDS, q.MIDSHIPS_DRAUGHT, q.SAG)
OF_THE_SHIP = (*OF_THE_HULL, q.AIR_DRAUGHT, q.LIST, q.GM, q.KG, q.WINDAGE_AREA)
FOR_RULES_ONLY = {q.VISIBILITY: LOW, q.CROSS_CURRENT: HIGH, q.TUGS: LOW}
"""With the end of each that is usually the worse. They cost no clearance, so only a rule can limit them."""
WORSE_END = dict.fromkeys(
    (q.AIR_DRAUGHT, q.LIST, q.WINDAGE_AREA, q.STAY, q.WIND_SPEED, q.WAVE_HEIGHT, q.SWELL_HEIGHT), HIGH
) | {q.GM: LOW}
"""No formula reads these, and they cost more clearance towards this end. Only a rule can object to the other."""
_JUST_OFF = 0.01
_TRIMS_TRIED = (_JUST_OFF, 0.3, 0.7, 1.2, 2.0, 3.0, 5.0)


def with_end(span: Range, end: int, value: float) -> Range:
    return (value, span[HIGH]) if end == LOW else (span[LOW], value)


def current_matters(leg: Leg, rulebook: Rulebook) -> bool:
    """Elsewhere it only makes her early or late, and the gates see to that."""
    return leg.is_berth or _has_a_bend(leg) or not rulebook.read_by_rules.isdisjoint((q.CURRENT, q.SPEED_OVER_GROUND))


def _offset_matters(leg: Leg, rulebook: Rulebook) -> bool:
    squats_between_banks = leg.has_banks and bool(not leg.is_berth or leg.current or leg.current_series)
    is_ruled = (leg.has_banks or leg.is_lock) and q.OFFSET in rulebook.read_by_rules
    return leg.offset is not None or squats_between_banks or is_ruled


def _has_a_bend(leg: Leg) -> bool:
    return not leg.is_berth and leg.bend_radius is not None and math.isfinite(leg.bend_radius)


def ranges_as_assessed(ship: Ship, leg: Leg, rulebook: Rulebook) -> Ranges:
    """Each value that the verdict rests on, as a range of one point. Nothing was allowed for what was not given."""
    stated = as_stated(ship, leg)
    values = {each: stated[each] for each in (q.FORWARD_DRAUGHT, q.AFT_DRAUGHT, q.SAG)}
    values[q.TRIM] = ship.draught.aft - ship.draught.forward
    values[q.WATER_DENSITY] = leg.water_density or ship.reference_density
    for each in (q.STAY if leg.is_berth else q.SPEED, q.LIST, q.WIND_SPEED, q.WAVE_HEIGHT, q.SWELL_HEIGHT):
        values[each] = stated[each] or 0.0
    if _offset_matters(leg, rulebook):
        values[q.OFFSET] = leg.offset or 0.0
    if current_matters(leg, rulebook):
        values[q.CURRENT] = leg.current or 0.0
    for_heel = [*([q.GM, q.KG] if _has_a_bend(leg) else []), *([q.GM, q.WINDAGE_AREA] if leg.wind_speed else [])]
    for each in for_heel:
        values[each] = stated[each] or cautious_particulars(ship)[each]
    for each in (q.GM, q.KG, q.WINDAGE_AREA, q.AIR_DRAUGHT, *FOR_RULES_ONLY):
        if stated[each] is not None and (each in rulebook.read_by_rules or (each is q.AIR_DRAUGHT and leg.overhead)):
            values[each] = stated[each]
    if leg.cross_current_series and q.CROSS_CURRENT in rulebook.read_by_rules:
        values[q.CROSS_CURRENT] = leg.cross_current or 0.0
    # Her other draughts and her sag already say how light she may be midships.
    midships = (LIGHTEST_DRAUGHT, ship.draught.mean)
    return {each: (value, value) for each, value in values.items()} | {q.MIDSHIPS_DRAUGHT: midships}


def has_a_free_end(quantity: Quantity, rulebook: Rulebook) -> bool:
    return quantity in WORSE_END and quantity not in rulebook.read_by_rules and not rulebook.has_bands


def with_free_ends_open(ranges: Ranges, rulebook: Rulebook) -> Ranges:
    opened = dict(ranges)
    for quantity in ranges:
        if has_a_free_end(quantity, rulebook):
            milder = 1 - WORSE_END[quantity]
            opened[quantity] = with_end(ranges[quantity], milder, WHOLE_RANGES[quantity][milder])
    return opened


def points_to_try(ranges: Ranges, rulebook: Rulebook) -> list[dict[Quantity, Array]]:
    """Sets of points, each of which is to be tried with every point of every other set."""
    axes = [_loadings(ranges)]
    # Those that reach the rules only through the budget are all at their worst together, or all at their mildest.
    together = {}
    for quantity, (low, high) in ranges.items():
        if quantity in WORSE_END and quantity not in rulebook.read_by_rules:
            worse_first = [high, low] if WORSE_END[quantity] == HIGH else [low, high]
            together[quantity] = np.array(worse_first if rulebook.has_bands else worse_first[:1], dtype=float)
        elif quantity not in OF_THE_HULL:
            slack_water = [0.0] if low < 0 < high else []
            axes.append({quantity: np.array(sorted({low, high, *slack_water}), dtype=float)})
    return [*axes, together] if together else axes


def _loadings(ranges: Ranges) -> dict[Quantity, Array]:
    """Each pair of draughts forward and aft, with the least and the most sag that she may have at them."""
    least_sag, most_sag = ranges[q.SAG]
    most_midships = ranges[q.MIDSHIPS_DRAUGHT][HIGH]
    loadings = set()
    for forward, aft in _ends(ranges):
        room = round(most_midships - (forward + aft) / 2, 12)
        loadings |= {(forward, aft, least_sag), (forward, aft, max(min(most_sag, room), least_sag))}
    forwards, afts, sags = np.array(sorted(loadings)).T
    return {q.FORWARD_DRAUGHT: forwards, q.AFT_DRAUGHT: afts, q.SAG: sags}


def _ends(ranges: Ranges) -> set[tuple[float, float]]:
    """The corners of what the three ranges allow, and points near her own, where a formula may not yet drop out."""
    (least_forward, most_forward), (least_aft, most_aft), (least_trim, most_trim) = (ranges[e] for e in _OF_HER_ENDS)
    least_trim, most_trim = max(least_trim, least_aft - most_forward), min(most_trim, most_aft - least_forward)
    own = most_aft - most_forward
    corners = (least_trim, most_trim, own, least_aft - least_forward)
    on_the_way = (0.0, *(own + side * each for each in _TRIMS_TRIED for side in (-1, 1)))
    sagged_means, sagged_trims = _where_fully_sagged(ranges)
    pairs = set()
    for wanted in (*corners, *on_the_way, *sagged_trims):
        trim = min(max(wanted, least_trim), most_trim)
        lightest, deepest = max(least_forward, least_aft - trim), min(most_forward, most_aft - trim)
        lighter = (deepest - _JUST_OFF, (lightest + deepest) / 2) if trim == own else ()
        sagged = (min(mean - trim / 2, deepest) for mean in sagged_means)
        for forward in (deepest, *lighter, *sagged, *([lightest] if wanted in corners else [])):
            forward = min(max(forward, lightest), most_forward)
            pairs.add((round(forward, 12), round(min(forward + trim, most_aft), 12)))
    return pairs


def _where_fully_sagged(ranges: Ranges) -> tuple[list[float], list[float]]:
    """With her most sag and her most draught midships at once, the ranges have more corners.

    This gives the mean of her ends there, and the trims at which one end is also at a limit.
    """
    least_sag, most_sag = ranges[q.SAG]
    mean = ranges[q.MIDSHIPS_DRAUGHT][HIGH] - most_sag
    if most_sag == least_sag or mean <= 0:
        return [], []
    forwards, afts = ranges[q.FORWARD_DRAUGHT], ranges[q.AFT_DRAUGHT]
    return [mean], [*(2 * (mean - forward) for forward in forwards), *(2 * (aft - mean) for aft in afts)]
