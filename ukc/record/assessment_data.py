"""An assessment as a record holds it. These shapes are the format's, and do not follow the live results.

Values are in SI, and null means not known.
"""

import re
from functools import lru_cache
from typing import Annotated, Any, Literal, NotRequired, TypeAlias

from pydantic import AfterValidator, with_config
from typing_extensions import TypedDict

from ukc.record.parts import EXACT, Instant, Verdict

_MEASURED = "^(required|actual|margin)(_.*)?$"
_RULE_SCHEMA: dict[str, Any] = {
    "patternProperties": {_MEASURED: {"type": ["number", "string", "null"]}},
    "additionalProperties": False,
}


@with_config(EXACT)
class PredictionData(TypedDict):
    formula: str
    value_m: float | None
    eligible: bool
    reasons: list[str]
    severe_side_only: bool
    place: str | None
    bow_m: float | None
    stern_m: float | None
    mean_m: float | None
    note: str


@with_config(EXACT)
class SquatData(TypedDict):
    governing: str | None
    value_m: float | None
    place: str | None
    predictions: list[PredictionData]
    basis: NotRequired[Literal["own", "edge", "fallback", "lock"] | None]
    factor: NotRequired[float | None]


@with_config(EXACT)
class AllowanceData(TypedDict):
    name: str
    value_m: float | None
    method: str


@with_config(EXACT | {"extra": "allow", "json_schema_extra": _RULE_SCHEMA})
class RuleResultData(TypedDict):
    """It also has required, actual and margin, each under a key that ends in the rule's unit."""

    id: str
    policy: str
    source: str | None
    text: str
    advisory: bool
    passed: bool | None
    quantity: str
    comparison: str
    unit: str
    at: Instant | None


@lru_cache(maxsize=256)  # an audit sees the same few sets of keys over and over
def _keys_of_figures(keys: tuple[str, ...]) -> list[str]:
    figures = [key for key in keys if key not in RuleResultData.__required_keys__]
    named = sorted(found[1] if (found := re.match(_MEASURED, key)) else key for key in figures)
    return figures if named == ["actual", "margin", "required"] else []


def _with_its_figures(rule: RuleResultData) -> RuleResultData:
    keys = _keys_of_figures(tuple(rule))
    if not keys or any(isinstance(rule.get(key), (list, dict)) for key in keys):
        raise ValueError("a rule has what is required, what is actual, and its margin")
    return rule


WholeRuleResult: TypeAlias = Annotated[RuleResultData, AfterValidator(_with_its_figures)]


@with_config(EXACT)
class GateData(TypedDict):
    opens: Instant
    closes: Instant
    least_water_level_m: float | None
    greatest_water_level_m: float | None


@with_config(EXACT)
class ConditionOfApprovalData(TypedDict):
    quantity: str
    leg: str | None
    leg_number: int | None
    unit: str
    at_least: float | None
    at_most: float | None
    text: str


@with_config(EXACT)
class LegResultData(TypedDict):
    name: str
    berth: bool
    verdict: Verdict
    reasons: list[str]
    notes: list[str]
    enters: Instant | None
    leaves: Instant | None
    at: Instant | None
    speed_m_s: float | None
    speed_over_ground_m_s: float | None
    charted_depth_m: float
    water_level_m: float | None
    draught_m: float
    static_ukc_m: float | None
    dynamic_ukc_m: float | None
    net_ukc_m: float | None
    overhead_clearance_m: float | None
    makes_contact: bool
    squat: SquatData
    allowances: list[AllowanceData]
    rules: list[WholeRuleResult]
    rules_not_applicable: list[str]
    quantities: dict[str, float | str]
    gate: NotRequired[GateData | None]


@with_config(EXACT)
class ControllingData(TypedDict):
    leg: str
    leg_number: int
    rule: str
    margin_m: float


@with_config(EXACT)
class EdgeData(TypedDict):
    leg: str | None
    rule: str
    because: NotRequired[str]


@with_config(EXACT)
class WindowData(TypedDict):
    opens: Instant
    closes: Instant
    opened_by: EdgeData | None
    closed_by: EdgeData | None


@with_config(EXACT)
class SpeedLimitData(TypedDict):
    name: str
    speed_m_s: float | None
    limited_by: EdgeData | None


@with_config(EXACT)
class AlternativesData(TypedDict):
    next_window: WindowData | None
    draught_m: float | None
    speeds: list[SpeedLimitData]
    sentences: list[str]
    departure: NotRequired[Instant | None]
    departure_margin_m: NotRequired[float | None]


@with_config(EXACT)
class AssessmentData(TypedDict):
    verdict: Verdict
    summary: str
    reasons: list[str]
    notes: list[str]
    controlling: ControllingData | None
    departure: Instant
    arrival: Instant | None
    legs: list[LegResultData]
    holds: WindowData | None
    alternatives: AlternativesData | None
    least_in_span: NotRequired[ControllingData | None]
    conditions: NotRequired[list[ConditionOfApprovalData]]
