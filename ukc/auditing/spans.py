"""Whether what an approval allows still holds: its span of departures, its gates and its conditions."""

from collections.abc import Iterator
from datetime import datetime

from ukc.auditing.differences import Difference
from ukc.engine.assess import departure_of
from ukc.engine.results import APPROVED, ONE_DEPARTURE, Condition
from ukc.engine.rulebook import Rulebook
from ukc.engine.situation import WorkedLevels
from ukc.engine.sweep import Sweep
from ukc.engine.verifying import gates_that_fail, legs_with_loose_conditions
from ukc.engine.water import holds_for_one_departure
from ukc.engine.water_words import why_for_one_departure
from ukc.engine.windows import HOLDS_AT_MOST, as_times, runs, whole_minutes
from ukc.model.transit import Transit
from ukc.quantities.times import moment_at, written, written_span
from ukc.record.assessment_data import AssessmentData
from ukc.record.errata import CONDITIONS_LEFT_OUT
from ukc.record.records import ClearanceRecord
from ukc.record.replayable import recorded_gates

SPAN = "holds"


def span_difference(
    then: AssessmentData, transit: Transit, rulebook: Rulebook, worked: WorkedLevels
) -> Difference | None:
    holds = then["holds"]
    if (holds is None) == (then["verdict"] == APPROVED):
        return Difference("verdict", "an approval, and nothing else, states the departures for which it holds")
    if holds is None:
        return None
    opens, closes = (datetime.fromisoformat(each).timestamp() for each in (holds["opens"], holds["closes"]))
    departure = departure_of(transit)
    reach = 0 if holds_for_one_departure(transit) and not transit.tides else HOLDS_AT_MOST
    # Times are recorded to the second.
    if not all(-1 <= apart <= reach + 1 for apart in (departure - opens, closes - departure)):
        return Difference(None, "the span that it states is not one that ukc gives for its departure")
    if opens >= closes:
        return None
    stated = written_span(datetime.fromisoformat(holds["opens"]), datetime.fromisoformat(holds["closes"]))
    if holds_for_one_departure(transit):
        text = f"it allows departures from {stated}, but holds for her own only, since {why_for_one_departure(transit)}"
        return Difference(SPAN, text, checks=frozenset({ONE_DEPARTURE}))
    departures = as_times(whole_minutes(opens, closes))
    sweep = Sweep(transit, rulebook, departures, worked)
    if sweep.approved.all():
        return None
    now = "not all of those are now approved"
    for first, last in runs(sweep.approved):
        if departures[first] <= departure <= departures[last]:
            left = written_span(moment_at(departures[first], transit.zone), moment_at(departures[last], transit.zone))
            now = f"now holds only from {left}"
    return Difference(SPAN, f"it allows departures from {stated}, but {now}", checks=only_checks(sweep.causes))


def only_checks(causes: set[str]) -> frozenset[str]:
    return frozenset() if "" in causes else frozenset(causes)


def differences_in_the_conditions(
    record: ClearanceRecord, transit: Transit, rulebook: Rulebook
) -> Iterator[Difference]:
    gates = [each for each in recorded_gates(record.assessment) if each]
    if record.assessment["verdict"] != APPROVED or (not gates and CONDITIONS_LEFT_OUT not in record.errata):
        return
    if len(gates) != len(transit.legs):
        yield Difference(None, "an approval has a gate for every leg, and this has not")
        return
    for leg, time in gates_that_fail(transit, rulebook, gates):
        yield Difference(SPAN, f"its gate on {leg.name} includes {written(time)}, when she would not pass")
    conditions = [Condition(**each) for each in record.assessment.get("conditions", ())]
    for leg in legs_with_loose_conditions(transit, rulebook, gates, conditions):
        yield Difference(SPAN, f"she could keep its conditions and still not pass on {leg.name}")
