"""A transit as a record holds it. These shapes are the format's, and do not follow the live model.

A key is left out where the transit did not give it.
"""

from typing import Literal, NotRequired, Required

from pydantic import with_config
from typing_extensions import TypedDict

from ukc.record.parts import EXACT, Day, DayOrTime, Instant, Measure


@with_config(EXACT)
class DraughtsData(TypedDict):
    forward: Measure
    midships: NotRequired[Measure]
    aft: Measure


@with_config(EXACT)
class ShipData(TypedDict, total=False):
    name: Required[str]
    imo: str
    type: str
    lpp: Required[Measure]
    loa: Measure
    beam: Required[Measure]
    draught: Required[DraughtsData]
    water_density: Measure
    block_coefficient: float
    displacement: Measure
    deadweight: Measure
    loading: str
    propellers: int
    bulbous_bow: bool
    transom_stern: bool
    air_draught: Measure
    tpc: Measure
    waterplane_coefficient: float
    list: Measure
    bilge_factor: float
    gm: Measure
    kg: Measure
    kb: Measure
    turning_heel_factor: float
    windage_area: Measure
    wind_coefficient: float
    inputs: dict[str, str]
    facts: dict[str, str]


@with_config(EXACT)
class ChannelData(TypedDict, total=False):
    type: Required[str]
    width: Measure
    bank_slope: float
    trench_height: Measure
    offset: Measure


@with_config(EXACT)
class OverheadData(TypedDict):
    name: str
    clearance: Measure
    reference_level: Measure
    position: NotRequired[str]


@with_config(EXACT)
class SourceFileData(TypedDict):
    name: str
    sha256: str
    edition: NotRequired[int]
    update: NotRequired[int]


@with_config(EXACT)
class DepthSourceData(TypedDict, total=False):
    """It is the source of the leg's depth only while its own depth and corridor are the leg's."""

    depth: Required[Measure]
    corridor: str
    files: list[SourceFileData]
    feature: str
    position: str
    datum: str
    typed_by: str
    despite: str


@with_config(EXACT)
class DangerData(TypedDict):
    feature: str
    position: str
    file: str
    depth: NotRequired[Measure]
    sha256: NotRequired[str]
    overhead: NotRequired[bool]
    clearance: NotRequired[Measure]
    reference_level: NotRequired[Measure]
    as_of: Day


@with_config(EXACT)
class FixedAllowancesData(TypedDict, total=False):
    siltation: Measure
    tide_prediction: Measure
    draught_reading: Measure


LaterDepthData = TypedDict("LaterDepthData", {"from": Instant, "depth": Measure, "surveyed": NotRequired[Day]})
ShoalData = TypedDict("ShoalData", {"notice": str, "depth": Measure, "from": Instant, "before": NotRequired[Instant]})
with_config(EXACT)(LaterDepthData)
with_config(EXACT)(ShoalData)


@with_config(EXACT)
class LegData(TypedDict, total=False):
    name: Required[str]
    zone: str
    distance: Measure
    duration: Measure
    track: str
    half_width: Measure
    depth: Required[Measure]
    depth_source: DepthSourceData
    dangers: list[DangerData]
    later_depths: list[LaterDepthData]
    shoals: list[ShoalData]
    surveyed: Day
    catzoc: str
    channel: ChannelData
    water_level: Measure
    steady: bool
    water_density: Measure
    sheltered: bool
    bend_radius: str
    overhead: OverheadData
    allowances: FixedAllowancesData
    inputs: dict[str, str]
    wind_speed: Measure
    wave_height: Measure
    swell_height: Measure
    visibility: Measure
    speed: Measure
    tide: str
    current: Measure
    current_series: str
    cross_current: Measure
    cross_current_series: str
    tugs: int


@with_config(EXACT)
class CurveData(TypedDict, total=False):
    """Values in SI at times in seconds since 1970. A null value marks a gap."""

    name: Required[str]
    source: str
    interpolation: Literal["linear", "cosine"]
    times: Required[list[float]]
    values: Required[list[float | None]]
    timezones: list[str]
    passed_over: list[str]


@with_config(EXACT)
class CorrectionData(TypedDict, total=False):
    source: Required[Literal["port", "transit", "gauge", "day"]]
    metres: Required[float]
    station_deficit: float
    may_be_more: float
    may_be_less: float


@with_config(EXACT)
class ReadingData(TypedDict):
    at: float
    height: float
    residual: float


@with_config(EXACT)
class CountedResidualData(TypedDict):
    seen: float
    metres: float
    counts_from: float
    counts_until: float
    in_doubt: NotRequired[bool]


@with_config(EXACT)
class GaugeData(TypedDict, total=False):
    """What a live gauge said when she was assessed. Times are seconds since 1970, and the age is in seconds."""

    station: Required[str]
    source: Required[str]
    factor: float
    further_deficit: float
    latest: ReadingData
    age: float
    trouble: str
    doubt_cleared: str
    counted: list[CountedResidualData]


@with_config(EXACT)
class TideData(CurveData, total=False):
    """The values are the prediction, without the corrections."""

    datum: str
    corrections: list[CorrectionData]
    gauges: list[GaugeData]
    curve_allowance: float
    turn_times: list[float]
    turns: list[Literal["high", "low", "gap"]]


# "is" and "from" cannot be names in a class.
ConditionData = TypedDict(
    "ConditionData",
    {
        "at_least": list[str],
        "at_most": list[str],
        "above": list[str],
        "below": list[str],
        "is": list[str],
        "is_not": list[str],
    },
    total=False,
)
InForceData = TypedDict("InForceData", {"from": DayOrTime, "before": DayOrTime}, total=False)
with_config(EXACT)(ConditionData)
with_config(EXACT)(InForceData)


@with_config(EXACT)
class RuleData(ConditionData, total=False):
    id: Required[str]
    source: str
    quantity: Required[str]
    when: dict[str, ConditionData]
    advisory: bool
    otherwise: Literal["refer"]
    in_force: InForceData
    temporary: bool
    as_meant: list[str]


@with_config(EXACT)
class FactData(TypedDict, total=False):
    kind: str
    choices: list[str]
    description: str


@with_config(EXACT)
class TableData(TypedDict, total=False):
    """Its rows are here even if they were read from a file."""

    by: Required[list[str]]
    columns: list[str]
    rows: Required[list[list[str]]]
    unit: str
    interpolate: bool
    file: str


@with_config(EXACT)
class AllowancesData(FixedAllowancesData, total=False):
    wave_factor: float
    survey_d: Measure
    survey_u: Measure
    lock_squat: list[str]
    require: list[str]


@with_config(EXACT)
class SpanData(TypedDict, total=False):
    at_least: str
    at_most: str


@with_config(EXACT)
class CalibrationData(TypedDict, total=False):
    factor: Required[float]
    transits: int
    data: str
    channels: list[str]
    ranges: dict[str, SpanData]


@with_config(EXACT)
class FormulaChoiceData(TypedDict, total=False):
    id: Required[str]
    version: str
    digest: str
    calibration: CalibrationData


@with_config(EXACT)
class PolicyData(TypedDict, total=False):
    name: Required[str]
    version: str
    description: str
    timezone: str
    in_force: InForceData
    temporary: bool
    daylight: str
    fresh_reading: Measure
    zones: list[str]
    legs: list[str]
    routes: list[str]
    facts: dict[str, FactData]
    tables: dict[str, TableData]
    rules: Required[list[RuleData]]
    allowances: AllowancesData
    formulas: list[FormulaChoiceData]
    fallback: list[FormulaChoiceData]


@with_config(EXACT)
class TransitData(TypedDict, total=False):
    ship: Required[ShipData]
    port: str
    chart_datum: str
    timezone: Required[str]
    units: str
    position: str
    route: str
    direction: str
    departure: Required[Instant]
    legs: Required[list[LegData]]
    tides: dict[str, TideData]
    tide_correction: Measure
    days_weather: str
    earliest_departure: Instant
    currents: dict[str, CurveData]
    policies: Required[list[PolicyData]]
    facts: dict[str, str]
    passed_over: list[str]
