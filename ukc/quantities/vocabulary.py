"""Every named quantity, defined once. Formula inputs, envelopes, rules, reports and the docs all draw on this."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from ukc.quantities import boundary_layer
from ukc.quantities.critical_speed import critical_speed
from ukc.quantities.quantity import Quantity, Value
from ukc.quantities.ship_types import SHIP_TYPES as SHIP_TYPES
from ukc.quantities.units import GRAVITY, SEA_WATER_DENSITY

UNRESTRICTED, RESTRICTED, CANAL = CHANNELS = ("unrestricted", "restricted", "canal")
"""Those that a formula can be for."""
LOCK = "lock"
CHANNEL_TYPES = (*CHANNELS, LOCK)
LOADINGS = ("laden", "ballast")
DIRECTIONS = ("inbound", "outbound")
CATZOCS = ("A1", "A2", "B", "C", "D", "U")
MIDSHIP_COEFFICIENT = 0.98

VOCABULARY: dict[str, Quantity] = {}
OTHER_NAMES = {
    "deepest_draught": "draught",
    "static_draught": "draught",
    "swell": "swell_height",
    "significant_wave_height": "wave_height",
    "static_clearance": "static_ukc",
    "dynamic_clearance": "dynamic_ukc",
    "net_clearance": "net_ukc",
    "speed_through_the_water": "speed",
    "speed_over_the_ground": "speed_over_ground",
}
_LATER_OTHER_NAMES = {
    "channel_offset": "offset",
    "dwt": "deadweight",
    "number_of_tugs": "tugs",
    "range_of_tide": "tidal_range",
    "day_of_the_week": "day_of_week",
    "time_of_year": "season",
    "tfw_draught": "tropical_fresh_water_draught",
}
OTHER_NAMES |= _LATER_OTHER_NAMES
LATER_NAMES = frozenset(
    (
        *("gm", "kg", "list", "midships_draught", "sag", "stay", "windage_area", "offset"),
        *("fresh_water_draught", "tropical_fresh_water_draught", "loading", "deadweight", "tugs"),
        *("leg", "route", "visibility", "cross_current", "daylight", "time_of_day", "day_of_week", "season"),
        *("tidal_range", "time_to_low_water", "time_since_low_water", "time_from_low_water"),
        *("time_either_side_of_high_water", "time_either_side_of_low_water"),
        *_LATER_OTHER_NAMES,
    )
)
"""Plugins were free to use these before ukc did, so a plugin's own input or quantity of such a name stays its own."""


def _given(name: str, unit: str, description: str, **traits: Any) -> Quantity:
    VOCABULARY[name] = Quantity(name, unit, description, **traits)
    return VOCABULARY[name]


def _for_rules(name: str, unit: str, description: str, **traits: Any) -> Quantity:
    return _given(name, unit, description, for_formulas=False, **traits)


def _label(name: str, description: str, choices: tuple[str, ...] = ()) -> Quantity:
    return _for_rules(name, "", description, kind="label", choices=choices)


def _derived(name: str, unit: str, description: str, derive: Callable[..., Value], **traits: Any) -> Quantity:
    """A quantity worked out from those that the parameters of `derive` name."""
    needs = tuple(VOCABULARY[need] for need in derive.__code__.co_varnames[: derive.__code__.co_argcount])
    for_formulas = all(need.for_formulas for need in needs)
    return _given(name, unit, description, needs=needs, derive=derive, for_formulas=for_formulas, **traits)


def _ratio(name: str, symbol: str, top: Quantity, bottom: Quantity, **traits: Any) -> Quantity:
    description = f"{top.name} over {bottom.name}".replace("_", " ")
    return _given(name, "", description, symbol=symbol, needs=(top, bottom), derive=np.divide, **traits)


@dataclass(frozen=True, eq=False)
class DraughtAtDensity(Quantity):
    density: float = SEA_WATER_DENSITY


def draught_at(density: float, name: str) -> DraughtAtDensity:
    description = f"deepest static draught at a density of {density / 1000:g} t/m3"
    needs = (FORWARD_DRAUGHT, AFT_DRAUGHT, SAG)
    return DraughtAtDensity(name, "m", description, for_formulas=False, needs=needs, density=density)


def _nearest(time_to: Value, time_since: Value) -> Value:
    return np.minimum(time_to, time_since) * np.where(time_to < time_since, -1.0, 1.0)


# The ship
LPP = _given("lpp", "m", "length between perpendiculars", symbol="L")
LOA = _given("loa", "m", "length overall", symbol="LOA")
BEAM = _given("beam", "m", "moulded breadth")
FORWARD_DRAUGHT = _given("forward_draught", "m", "static draught forward, in the leg's water", severe="above")
AFT_DRAUGHT = _given("aft_draught", "m", "static draught aft, in the leg's water", severe="above")
SAG = _derived(
    "sag",
    "m",
    "how much deeper she is midships than the mean of forward and aft; 0 if she is hogged, or it is not given",
    lambda: 0.0,
    severe="above",
)
MIDSHIPS_DRAUGHT = _derived(
    "midships_draught",
    "m",
    "static draught midships, in the leg's water; never less than the mean of forward and aft",
    lambda forward_draught, aft_draught, sag: (forward_draught + aft_draught) / 2 + sag,
    severe="above",
)
DRAUGHT = _derived(
    "draught",
    "m",
    "deepest static draught, in the leg's water",
    lambda forward_draught, midships_draught, aft_draught: np.maximum(
        np.maximum(forward_draught, aft_draught), midships_draught
    ),
    severe="above",
)
# A sagged hull's true mean is less than her midships draught, and a hogged one's is less than that of her ends.
MEAN_DRAUGHT = _derived(
    "mean_draught",
    "m",
    "mean static draught, in the leg's water; her midships draught if she is sagged",
    lambda midships_draught: midships_draught,
    severe="above",
)
TRIM = _derived(
    "trim",
    "m",
    "static trim, positive by the stern",
    lambda forward_draught, aft_draught: aft_draught - forward_draught,
)
_NAMED_WATERS = {"salt_water": SEA_WATER_DENSITY, "fresh_water": 1000.0, "tropical_fresh_water": 995.4}
VOCABULARY |= {f"{name}_draught": draught_at(density, f"{name}_draught") for name, density in _NAMED_WATERS.items()}
AIR_DRAUGHT = _for_rules("air_draught", "m", "height of the ship above the waterline, in the leg's water")
BLOCK_COEFFICIENT = _given("block_coefficient", "", "displaced volume over length, beam and mean draught", symbol="Cb")
WATERPLANE_COEFFICIENT = _given("waterplane_coefficient", "", "waterplane area over length and beam", symbol="Cwp")
DISPLACED_VOLUME = _derived(
    "displaced_volume",
    "m**3",
    "volume of water that the ship displaces",
    lambda block_coefficient, lpp, beam, mean_draught: block_coefficient * lpp * beam * mean_draught,
    severe="above",
)
DISPLACEMENT = _given("displacement", "kg", "mass of the ship", severe="above")
PROPELLERS = _given("propellers", "", "number of propellers")
BULBOUS_BOW = _given("bulbous_bow", "", "whether she has a bulbous bow", kind="yes/no")
TRANSOM_STERN = _given("transom_stern", "", "whether she has a transom stern", kind="yes/no")
LIST = _for_rules("list", "rad", "her static list, to either side")
GM = _for_rules("gm", "m", "metacentric height, corrected for free surface", symbol="GM")
KG = _for_rules("kg", "m", "height of her centre of gravity above the keel", symbol="KG")
WINDAGE_AREA = _for_rules("windage_area", "m**2", "her side area above water")
SHIP_TYPE = _label("ship_type", "kind of ship", SHIP_TYPES)
LOADING = _label("loading", "whether she is laden or in ballast", LOADINGS)
DEADWEIGHT = _for_rules("deadweight", "kg", "her summer deadweight")
TUGS = _for_rules("tugs", "", "number of tugs in attendance")

# The leg
ZONE = _label("zone", "the port's name for the waters that the leg lies in")
LEG = _label("leg", "the leg's name")
ROUTE = _label("route", "the name of the port's route that she follows")
DIRECTION = _label("direction", "which way the ship is going", DIRECTIONS)
CHANNEL = _label("channel", "type of channel", CHANNEL_TYPES)
CATZOC = _label("catzoc", "the survey's zone of confidence", CATZOCS)
BERTH = _for_rules("berth", "", "whether the ship lies at a berth", kind="yes/no")
STAY = _for_rules("stay", "s", "how long she lies at a berth; 0 under way")
CHARTED_DEPTH = _given("charted_depth", "m", "depth below chart datum", severe="below")
WATER_LEVEL = _given("water_level", "m", "height of the water above chart datum", severe="below")
WATER_DEPTH = _derived(
    "water_depth",
    "m",
    "charted depth plus water level",
    lambda charted_depth, water_level: charted_depth + water_level,
    severe="below",
)
WATER_DENSITY = _given("water_density", "kg/m**3", "density of the leg's water")
CHANNEL_WIDTH = _given("channel_width", "m", "width at the bottom; infinite in unrestricted water", severe="below")
BANK_SLOPE = _given("bank_slope", "", "run over rise of the banks", severe="below")
TRENCH_HEIGHT = _given(
    "trench_height", "m", "height of the banks above the bottom; 0 if unrestricted, infinite in a canal", severe="above"
)
OFFSET = _given("offset", "m", "her distance from the channel's centre line; 0 if it is not given", severe="above")
SPEED = _given("speed", "m/s", "speed through the water", severe="above")

# Ship and channel together
DEPTH_DRAUGHT_RATIO = _ratio("depth_draught_ratio", "h/T", WATER_DEPTH, MEAN_DRAUGHT, severe="below")
BEAM_DRAUGHT_RATIO = _ratio("beam_draught_ratio", "B/T", BEAM, MEAN_DRAUGHT, severe="below")
LENGTH_DRAUGHT_RATIO = _ratio("length_draught_ratio", "L/T", LPP, MEAN_DRAUGHT, severe="below")
LENGTH_BEAM_RATIO = _ratio("length_beam_ratio", "L/B", LPP, BEAM)
LENGTH_DEPTH_RATIO = _ratio("length_depth_ratio", "L/h", LPP, WATER_DEPTH, severe="above")
WIDTH_BEAM_RATIO = _ratio("width_beam_ratio", "W/B", CHANNEL_WIDTH, BEAM, severe="below")
MEAN_WIDTH = _derived(
    "mean_width",
    "m",
    "width of the channel at half depth; infinite in unrestricted water",
    lambda channel_width, bank_slope, water_depth: channel_width + bank_slope * water_depth,
    severe="below",
)
MEAN_WIDTH_RATIO = _ratio("mean_width_ratio", "mean width/B", MEAN_WIDTH, BEAM, severe="below")
BLOCKAGE = _derived(
    "blockage",
    "",
    "midship section (0.98 B T) over the channel's section; 0 in unrestricted water",
    lambda beam, mean_draught, mean_width, water_depth: (
        MIDSHIP_COEFFICIENT * beam * mean_draught / (mean_width * water_depth)
    ),
    severe="above",
)
TRENCH_RATIO = _derived(
    "trench_ratio",
    "",
    "trench height over water depth, at most 1; 0 in unrestricted water, 1 in a canal",
    lambda trench_height, water_depth: np.minimum(trench_height / water_depth, 1.0),
    symbol="hT/h",
    severe="above",
)
DEPTH_FROUDE = _derived(
    "depth_froude",
    "",
    "speed over the speed of a long wave, V/sqrt(g h)",
    lambda speed, water_depth: speed / np.sqrt(GRAVITY * water_depth),
    symbol="depth Froude number",
    severe="above",
)
CRITICAL_SPEED = _derived(
    "critical_speed",
    "m/s",
    "speed at which the return flow chokes (Römisch, as given by Serban and Panaitescu, eq. 16-23)",
    critical_speed,
    severe="below",
)
CRITICAL_SPEED_RATIO = _ratio("critical_speed_ratio", "V/Vcr", SPEED, CRITICAL_SPEED, severe="above")
BOUNDARY_LAYER = _derived(
    "boundary_layer_thickness",
    "m",
    "thickness of the turbulent boundary layer at the stern; 0 at rest",
    lambda lpp, speed: boundary_layer.thickness(lpp, speed),
)

# Time, tide and weather
TIME = Quantity("time", "s", "seconds since 1970 began, UTC", for_formulas=False)
CURRENT = _for_rules("current", "m/s", "current along the track, positive when it is with the ship")
CURRENT_SPEED = _derived("current_speed", "m/s", "rate of the current, either way", lambda current: np.abs(current))
CROSS_CURRENT = _for_rules("cross_current", "m/s", "rate of the current across the track, from either side")
SPEED_OVER_GROUND = _for_rules("speed_over_ground", "m/s", "speed through the water plus the current; 0 at a berth")
TIDE_STATE = _label("tide_state", "flood while the water rises towards high water, and otherwise ebb", ("flood", "ebb"))
TIME_TO_HIGH_WATER = _for_rules("time_to_high_water", "s", "time until the next high water")
TIME_SINCE_HIGH_WATER = _for_rules("time_since_high_water", "s", "time since the last high water")
TIME_FROM_HIGH_WATER = _derived(
    "time_from_high_water",
    "s",
    "time from the nearest high water, negative before it",
    lambda time_to_high_water, time_since_high_water: _nearest(time_to_high_water, time_since_high_water),
)
TIME_EITHER_SIDE_OF_HIGH_WATER = _derived(
    "time_either_side_of_high_water",
    "s",
    "time from the nearest high water, whether before it or after",
    lambda time_from_high_water: np.abs(time_from_high_water),
)
TIME_TO_LOW_WATER = _for_rules("time_to_low_water", "s", "time until the next low water")
TIME_SINCE_LOW_WATER = _for_rules("time_since_low_water", "s", "time since the last low water")
TIME_FROM_LOW_WATER = _derived(
    "time_from_low_water",
    "s",
    "time from the nearest low water, negative before it",
    lambda time_to_low_water, time_since_low_water: _nearest(time_to_low_water, time_since_low_water),
)
TIME_EITHER_SIDE_OF_LOW_WATER = _derived(
    "time_either_side_of_low_water",
    "s",
    "time from the nearest low water, whether before it or after",
    lambda time_from_low_water: np.abs(time_from_low_water),
)
TIDAL_RANGE = _for_rules("tidal_range", "m", "predicted rise of the present flood, or fall of the present ebb")
OF_THE_TIDE_CLOCK = (
    TIDE_STATE,
    TIME_TO_HIGH_WATER,
    TIME_SINCE_HIGH_WATER,
    TIME_TO_LOW_WATER,
    TIME_SINCE_LOW_WATER,
    TIDAL_RANGE,
)
# Each policy has its own copy of these four, for its own clock and its own meaning of daylight.
DAYLIGHT = _for_rules("daylight", "", "whether it is day at the port's position", kind="yes/no")
TIME_OF_DAY = _for_rules("time_of_day", "", "the time on the port's clock, as in 22:00 to 06:00", kind="period")
DAY_OF_WEEK = _for_rules("day_of_week", "", "the day in the port, as in Monday to Friday", kind="period")
SEASON = _for_rules("season", "", "the date in the port, as in 1 Nov to 31 Mar", kind="period")
OF_THE_ALMANAC = (DAYLIGHT, TIME_OF_DAY, DAY_OF_WEEK, SEASON)
WIND_SPEED = _for_rules("wind_speed", "m/s", "wind speed, taken on the beam")
WAVE_HEIGHT = _for_rules("wave_height", "m", "significant wave height")
SWELL_HEIGHT = _for_rules("swell_height", "m", "height of the swell")
VISIBILITY = _for_rules("visibility", "m", "how far one can see")

# The budget
SQUAT = _for_rules(
    "squat", "m", "the largest prediction among the eligible formulas; in a lock, the policy's allowance"
)
HEEL_ALLOWANCE = _for_rules("heel_allowance", "m", "draught gained by list and by heel in turns and wind")
OTHER_ALLOWANCES = _for_rules(
    "other_allowances", "m", "waves, survey, siltation, tide prediction and draught reading together"
)
STATIC_UKC = _derived(
    "static_ukc",
    "m",
    "water depth less the deepest static draught",
    lambda water_depth, draught: water_depth - draught,
    symbol="static clearance",
    severe="below",
)
DYNAMIC_UKC = _derived(
    "dynamic_ukc",
    "m",
    "static clearance less squat and heel",
    lambda static_ukc, squat, heel_allowance: static_ukc - squat - heel_allowance,
    symbol="dynamic clearance",
)
NET_UKC = _derived(
    "net_ukc",
    "m",
    "dynamic clearance less waves and the other allowances",
    lambda dynamic_ukc, other_allowances: dynamic_ukc - other_allowances,
    symbol="net clearance",
)
CLEARANCES = (STATIC_UKC, DYNAMIC_UKC, NET_UKC)
OVERHEAD_HEIGHT = _for_rules(
    "overhead_height", "m", "height of a bridge or cable above chart datum; infinite under open sky"
)
OVERHEAD_CLEARANCE = _derived(
    "overhead_clearance",
    "m",
    "room between the masthead and a bridge or cable; infinite under open sky",
    lambda overhead_height, water_level, air_draught: np.where(
        np.isinf(overhead_height), np.inf, overhead_height - water_level - air_draught
    ),
)
