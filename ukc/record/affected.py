"""Which records each of ukc's errata can affect. A test is kept narrow, since an erratum excuses what it affects."""

from collections.abc import Callable, Iterator
from datetime import UTC, datetime, timedelta
from functools import wraps
from typing import TypeAlias

from ukc.model.turns import LONGEST_DOUBLE
from ukc.quantities.measures import LENGTH, read_measure
from ukc.record.local_times import moved_local_time
from ukc.record.records import ClearanceRecord
from ukc.record.transit_data import LegData, PolicyData, TideData

RecordTest: TypeAlias = Callable[[ClearanceRecord], bool]


def has_a_date_of_effect_in_doubt(record: ClearanceRecord) -> bool:
    reach = timedelta(hours=14 + 12)  # the greatest offset of any zone, and the longest that an approval holds
    first = datetime.fromisoformat(record.assessment["departure"]) - reach
    last = datetime.fromisoformat(record.assessment["arrival"] or record.assessment["departure"]) + reach
    for policy in record.transit["policies"]:
        zone = policy.get("timezone", record.transit["timezone"])
        if "/" in zone and any(first <= day <= last for day in _dates_of_effect(policy)):
            shown = [each for each in record.local_times if each.timezone == zone]
            if not shown or moved_local_time(shown):
                return True
    return False


def _dates_of_effect(policy: PolicyData) -> list[datetime]:
    periods = [policy.get("in_force", {}), *(rule.get("in_force", {}) for rule in policy["rules"])]
    days = [day for each in periods for day in (each.get("from"), each.get("before")) if day]
    return [datetime.fromisoformat(day).replace(tzinfo=UTC) for day in days]


def _unless_it_contradicts_itself(test: RecordTest) -> RecordTest:
    """No release approved a leg with a rule that failed, or a passage with a leg that was not approved."""

    @wraps(test)
    def affects(record: ClearanceRecord) -> bool:
        if not test(record):
            return False
        for leg in record.assessment["legs"]:
            fails = leg["reasons"] or not all(rule["passed"] or rule["advisory"] for rule in leg["rules"])
            if fails and "approved" in (leg["verdict"], record.assessment["verdict"]):
                return False
        return True

    return affects


def _tides(record: ClearanceRecord) -> Iterator[tuple[LegData, TideData]]:
    return ((leg, record.transit["tides"][leg["tide"]]) for leg in record.transit["legs"] if "tide" in leg)


def _has_a_reason_with(record: ClearanceRecord, *phrases: str) -> bool:
    return any(phrase in reason for leg in record.assessment["legs"] for reason in leg["reasons"] for phrase in phrases)


def has_a_typed_level(record: ClearanceRecord) -> bool:
    typed = [leg for leg in record.transit["legs"] if "water_level" in leg]
    return any(read_measure(leg["water_level"], LENGTH) > 0 or "overhead" in leg for leg in typed)


@_unless_it_contradicts_itself
def has_a_correction_that_was_credited(record: ClearanceRecord) -> bool:
    for leg, tide in _tides(record):
        corrections = tide.get("corrections", [])
        if corrections and (
            "overhead" in leg or corrections[1:] or corrections[0]["metres"] > 0 or len(record.transit["tides"]) > 1
        ):
            return True
    return False


@_unless_it_contradicts_itself
def has_only_high_and_low_waters(record: ClearanceRecord) -> bool:
    return any(tide.get("interpolation") == "cosine" for _, tide in _tides(record))


def has_a_double_water(record: ClearanceRecord) -> bool:
    turn_times = [tide.get("turn_times", []) for _, tide in _tides(record)]
    return any(
        later - first < LONGEST_DOUBLE for times in turn_times for first, later in zip(times, times[2:], strict=False)
    )


@_unless_it_contradicts_itself
def has_a_hazard_left_to_a_rule(record: ClearanceRecord) -> bool:
    policies = record.transit["policies"]
    has_a_swell = any(read_measure(leg.get("swell_height", "0 m"), LENGTH) for leg in record.transit["legs"])
    has_no_factor = not any("wave_factor" in each.get("allowances", {}) for each in policies)
    dated = [each for each in policies if "in_force" in each]
    allows_or_requires = any(each.get("allowances") for each in dated)
    has_its_own_formulas = any(each.get("formulas") != other.get("formulas") for each in dated for other in policies)
    return (has_a_swell and has_no_factor) or allows_or_requires or has_its_own_formulas


def has_a_policy_that_ends(record: ClearanceRecord) -> bool:
    return any("before" in each.get("in_force", {}) for each in record.transit["policies"])


def has_banks(record: ClearanceRecord) -> bool:
    return any(leg["channel"]["type"] != "unrestricted" for leg in record.transit["legs"] if "channel" in leg)


def passes_under_something(record: ClearanceRecord) -> bool:
    return any("overhead" in leg for leg in record.transit["legs"])


@_unless_it_contradicts_itself
def lacked_a_particular(record: ClearanceRecord) -> bool:
    return _has_a_reason_with(record, "would be needed", "sets no wave_factor", "the wave height is not given")


@_unless_it_contradicts_itself
def had_no_formula(record: ClearanceRecord) -> bool:
    return _has_a_reason_with(record, "no squat formula is eligible")
