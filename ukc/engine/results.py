"""What an assessment found. Field names are the JSON keys; values are in SI, and None means not known."""

from dataclasses import dataclass, field
from datetime import datetime
from functools import cache
from typing import Any, Literal, TypeAlias

Verdict: TypeAlias = Literal["approved", "refused", "referred"]
APPROVED: Verdict = "approved"
REFUSED: Verdict = "refused"
REFERRED: Verdict = "referred"
Basis: TypeAlias = Literal["own", "edge", "fallback", "lock"]
"""Where a squat comes from: a policy's own formula, that at the edge of its envelope, its fallback, or lock_squat."""
AFLOAT = "afloat"
"""Stands in for a rule's id where she would have no net clearance. No policy can switch that check off."""
# The causes of some findings, by which an erratum tells its own effects from others.
BANKS, LAPSED_POLICY, NO_RULE_OVERHEAD, ONE_DEPARTURE = "banks", "lapsed-policy", "no-rule-overhead", "one-departure"
DARKNESS = "darkness"
MAY_NOT_BE_MEANT = "may not say what was meant"
"""A note with these words is about a policy that could let a ship through."""

_PLAIN = frozenset((str, float, bool, int, type(None)))
_KEY_ENDINGS = {"kg/m**3": "kg_m3", "m**2": "m2", "m**3": "m3"}


@cache
def key_with_unit(name: str, unit: str) -> str:
    ending = _KEY_ENDINGS.get(unit) or "".join(c if c.isalnum() else "_" for c in unit.replace("**", "") if c != " ")
    return f"{name}_{ending}" if ending else name


def _plain(value: Any) -> Any:
    if type(value) is list:
        return [each if type(each) is str else _plain(each) for each in value]
    if isinstance(value, Result):
        return value.to_json()
    return value.isoformat() if isinstance(value, datetime) else value


class Result:
    def to_json(self) -> dict[str, Any]:
        """Plain data, as `--json` prints it."""
        return {name: value if type(value) in _PLAIN else _plain(value) for name, value in vars(self).items()}


@dataclass(frozen=True)
class PredictionResult(Result):
    formula: str
    value_m: float | None
    eligible: bool
    reasons: list[str]
    """Every limit that it breaks, and any fault."""
    severe_side_only: bool
    """Excluded only by conditions worse than it was tested in. It never governs, but it can refer a transit."""
    place: str | None
    bow_m: float | None
    stern_m: float | None
    mean_m: float | None
    note: str


@dataclass(frozen=True)
class SquatResult(Result):
    governing: str | None
    value_m: float | None
    place: str | None
    predictions: list[PredictionResult]
    basis: Basis | None = None
    """None outside a lock if no policy has a fallback, or if no formula governs."""
    factor: float | None = None
    """What a calibration multiplied the governing formula by."""


@dataclass(frozen=True)
class AllowanceResult(Result):
    name: str
    value_m: float | None
    """None if it was not assessed."""
    method: str


@dataclass(frozen=True)
class RuleResult(Result):
    """A rule at its own worst moment. In JSON, `required`, `actual` and `margin` end in their unit."""

    id: str
    policy: str
    source: str | None
    text: str
    advisory: bool
    passed: bool | None
    quantity: str
    comparison: str
    unit: str
    required: float | str | None
    actual: float | str | None
    margin: float | None
    at: datetime | None

    def to_json(self) -> dict[str, Any]:
        measured = ("required", "actual", "margin")
        return {key_with_unit(k, self.unit) if k in measured else k: v for k, v in super().to_json().items()}


@dataclass(frozen=True)
class Gate(Result):
    """She must be on the leg only between these times, and only while the water is between these levels."""

    opens: datetime
    closes: datetime
    least_water_level_m: float | None
    """Above chart datum. None where there is no limit."""
    greatest_water_level_m: float | None


@dataclass(frozen=True)
class Condition(Result):
    """A range that she must keep. Several may share one sentence. A bound is None where there is none."""

    quantity: str
    leg: str | None
    """None for the whole passage."""
    leg_number: int | None
    unit: str
    at_least: float | None
    at_most: float | None
    text: str


@dataclass(frozen=True)
class LegResult(Result):
    """A leg at `at`, the moment of its least net clearance."""

    name: str
    berth: bool
    verdict: Verdict
    reasons: list[str]
    notes: list[str]
    enters: datetime | None
    leaves: datetime | None
    at: datetime | None
    speed_m_s: float | None
    speed_over_ground_m_s: float | None
    charted_depth_m: float
    water_level_m: float | None
    draught_m: float
    static_ukc_m: float | None
    dynamic_ukc_m: float | None
    net_ukc_m: float | None
    overhead_clearance_m: float | None
    """The least, at the highest water."""
    makes_contact: bool
    """She would have no net clearance, or would strike something overhead."""
    squat: SquatResult
    allowances: list[AllowanceResult]
    rules: list[RuleResult]
    """Those that apply here, or might."""
    rules_not_applicable: list[str]
    quantities: dict[str, float | str]
    """What the formulas' envelopes and the rules read."""
    gate: Gate | None = None
    """Only in an approval."""


@dataclass(frozen=True)
class Controlling(Result):
    """The least margin over any minimum clearance, staying afloat included."""

    leg: str
    leg_number: int
    rule: str
    margin_m: float


@dataclass(frozen=True)
class Edge(Result):
    """The leg and rule that stop a transit one step beyond a window or a limit."""

    leg: str | None
    rule: str
    because: str | None = None
    """It is DARKNESS where the rule would not stop her by day. JSON has the key only then."""

    def to_json(self) -> dict[str, Any]:
        return {key: value for key, value in super().to_json().items() if key != "because" or value}


@dataclass(frozen=True)
class Window(Result):
    """Every whole minute from `opens` to `closes` is an approved departure. An edge is None where the search ended."""

    opens: datetime
    closes: datetime
    opened_by: Edge | None = None
    closed_by: Edge | None = None


@dataclass(frozen=True)
class DraughtLimit(Result):
    draught_m: float | None
    """The deepest draught that is approved; None if there is none."""
    departure: datetime
    limited_by: Edge | None
    high_water: datetime | None = None


@dataclass(frozen=True)
class SpeedLimit(Result):
    name: str
    speed_m_s: float | None
    """None at a berth, or if no speeds are approved."""
    limited_by: Edge | None


@dataclass(frozen=True)
class Alternatives(Result):
    """Changes of which any one, alone, gets a transit approved."""

    next_window: Window | None
    draught_m: float | None
    speeds: list[SpeedLimit]
    """The legs whose speed must change."""
    sentences: list[str]
    departure: datetime | None = None
    """A departure well inside the next window."""
    departure_margin_m: float | None = None


@dataclass(frozen=True)
class Assessment(Result):
    verdict: Verdict
    summary: str
    """The verdict and its reason, in one sentence."""
    reasons: list[str]
    """Everything that stands against the transit, refusals first. Empty if it is approved."""
    notes: list[str]
    controlling: Controlling | None
    departure: datetime
    arrival: datetime | None
    legs: list[LegResult]
    holds: Window | None = None
    """The departure times for which an approval holds."""
    alternatives: Alternatives | None = None
    least_in_span: Controlling | None = None
    """The least margin of any departure for which an approval holds."""
    conditions: list[Condition] = field(default_factory=list)
    """With the legs' gates, all that an approval rests on."""


def time_shown(leg: LegResult, assessment: Assessment) -> float:
    """The moment that a leg's figures are of. Where that is not known, her departure stands in."""
    return (leg.at or assessment.departure).timestamp()
