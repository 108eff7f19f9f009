"""The transit that a record holds, as the engine takes it."""

import json
from datetime import datetime, timedelta, timezone
from functools import lru_cache

from ukc.engine.results import Gate
from ukc.model.policy import Policy
from ukc.model.transit import Transit
from ukc.model.validation import validated
from ukc.record.assessment_data import AssessmentData
from ukc.record.records import ClearanceRecord, DispensationRecord
from ukc.record.transit_data import PolicyData


def recorded_transit(record: ClearanceRecord | DispensationRecord) -> Transit:
    """In its own time zone, to be assessed afresh under today's rules. A dispensation of format 1 has none."""
    assert record.transit is not None
    policies = [_policy(json.dumps(each)) for each in record.transit["policies"]]
    return validated(Transit, {**record.transit, "policies": policies})


def transit_without_zone_rules(record: ClearanceRecord) -> Transit:
    """Timed at the offset of its departure. Each policy names the zone under which its clock is recorded."""
    offset = datetime.fromisoformat(record.assessment["departure"]).utcoffset() or timedelta()
    fixed = timezone(timedelta(minutes=offset // timedelta(minutes=1)))
    policies = [_policy_in_named_zone(each, record.transit["timezone"]) for each in record.transit["policies"]]
    return validated(Transit, {**record.transit, "timezone": str(fixed), "policies": policies})


def recorded_gates(assessment: AssessmentData) -> list[Gate | None]:
    """One for each leg. It is None unless she was approved or dispensed, by a release that gave gates."""
    return [
        Gate(
            datetime.fromisoformat(gate["opens"]),
            datetime.fromisoformat(gate["closes"]),
            gate["least_water_level_m"],
            gate["greatest_water_level_m"],
        )
        if (gate := leg.get("gate"))
        else None
        for leg in assessment["legs"]
    ]


def _policy_in_named_zone(data: PolicyData, transits_zone: str) -> Policy:
    # Reading a zone's name would look up its rules, so it is put back afterwards.
    policy = _policy(json.dumps({key: value for key, value in data.items() if key != "timezone"}))
    return policy.model_copy(update={"timezone": data.get("timezone", transits_zone)})


@lru_cache(maxsize=64)
def _policy(written: str) -> Policy:
    """A year of records has only a few."""
    return validated(Policy, json.loads(written))
