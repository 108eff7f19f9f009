"""Whether the port's data in a record are those of the revision that it names."""

from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ukc.model.curves import Curve, TideCurve
from ukc.model.endless_tides import EndlessTide
from ukc.model.leg import Leg, Weather, worst_weather
from ukc.model.validation import validated
from ukc.port.notices import policies_of_notices, with_shoals
from ukc.port.outbound import currents_outbound, legs_outbound
from ukc.port.ports import Port
from ukc.record.errata import ERRATA
from ukc.record.local_times import moved_local_time
from ukc.record.records import CLEARANCE, REVOCATION, Record, RevisionNamed

_AT_LEAST_AS_BAD = (*Weather.model_fields, "cross_current")
_THE_TRANSITS_OWN = ("speed", "tugs")
_SAME_PREDICTION_M, _SAME_TURN_S = 0.002, 1800


@dataclass(frozen=True)
class PortDataUsed:
    revision: RevisionNamed
    is_set_aside: bool
    transit: Mapping[str, Any]
    may_be_read_otherwise: bool
    """A reader of files, or a time zone, has been corrected since it was made."""

    @classmethod
    def of(cls, record: Record) -> "PortDataUsed | None":
        if record.kind == REVOCATION or not (named := record.revision or record.revision_set_aside):
            return None
        lacks_a_correction = any(each.layouts and each.id not in record.errata for each in ERRATA)
        has_moved = record.kind == CLEARANCE and bool(moved_local_time(record.local_times))
        return cls(named, record.revision is None, record.transit or {}, lacks_a_correction or has_moved)


def other_port_data(transit: Mapping[str, Any], port: Port) -> Iterator[str]:
    """What differs, but for tides and currents. Her own particulars are not compared, since a transit may give any."""
    form = port.form
    for key, value in (("port", form.name), ("timezone", form.timezone), ("chart_datum", form.chart_datum)):
        if transit.get(key) != value:
            yield f"its {key.replace('_', ' ')}"
    if form.position and transit.get("position") != str(form.position):
        yield "its position"
    legs = [validated(Leg, each) for each in transit["legs"]]
    charted = [with_shoals(each, form.notices) for each in legs]
    if route := transit.get("route"):
        charted = port.legs_of(route)
        charted = legs_outbound(charted) if transit.get("direction") == "outbound" else charted
    if [each.name for each in legs] != [each.name for each in charted]:
        yield "the legs of its route"
    else:
        for leg, on_the_chart in zip(legs, charted, strict=True):
            yield from (f"the {key.replace('_', ' ')} on {leg.name}" for key in _keys_that_differ(leg, on_the_chart))
    recorded = [_without_paths(each) for each in transit["policies"]]
    for policy in (*(each.policy for each in port.policies), *policies_of_notices(form.notices, legs)):
        if _without_paths(policy.as_written()) not in recorded:
            yield f"the policy {policy.title}"


def _keys_that_differ(recorded: Leg, charted: Leg) -> Iterator[str]:
    for key in Leg.model_fields.keys() - {*_THE_TRANSITS_OWN}:
        hers, its = getattr(recorded, key), getattr(charted, key)
        if hers != (worst_weather(key, (hers, its)) if key in _AT_LEAST_AS_BAD else its):
            yield key


def _without_paths(policy: Mapping[str, Any]) -> dict[str, Any]:
    """A table's file may have another path in the register than in a port file that is otherwise the same."""
    tables = {name: {**table, "file": None} for name, table in policy.get("tables", {}).items()}
    return {**policy, "tables": tables}


def other_curves(transit: Mapping[str, Any], port: Port) -> Iterator[str]:
    """On her own legs, only those that bear the name of one of the port's stations are compared."""
    on_a_route, currents = "route" in transit, port.stations.currents
    if on_a_route and transit.get("direction") == "outbound":
        currents = currents_outbound(currents)
    kinds: list[tuple[str, Mapping[str, Curve | None], Mapping[str, object]]] = [
        ("tide", port.stations.tides, port.form.tide_stations),
        ("current", currents, port.form.current_stations),
    ]
    for kind, curves, stations in kinds:
        for key, recorded in transit.get(f"{kind}s", {}).items():
            if (on_a_route or key in stations) and not _is_part_of(recorded, curves.get(key)):
                yield f"the {kind} at {recorded['name']}"


def _is_part_of(recorded: Mapping[str, Any], curve: Curve | None) -> bool:
    if curve is None or recorded.get("interpolation", "linear") != curve.interpolation:
        return False

    def is_a_stretch(times: list[float], values: list[Any], all_times: list[float], all_values: list[Any]) -> bool:
        first = bisect_left(all_times, times[0]) if times else 0
        stretch = slice(first, first + len(times))
        return (all_times[stretch], all_values[stretch]) == (times, values)

    if isinstance(curve, TideCurve):
        the_ports = [each for each in recorded.get("corrections", ()) if each["source"] == "port"]
        if the_ports != [each.as_written() for each in curve.corrections]:
            return False
        if recorded.get("curve_allowance") != curve.curve_allowance:
            return False
        if isinstance(curve, EndlessTide):
            return _is_as_predicted(recorded, curve)
        if not is_a_stretch(recorded.get("turn_times", []), recorded.get("turns", []), curve.turn_times, curve.turns):
            return False
    return is_a_stretch(recorded["times"], recorded["values"], curve.times, curve.values)


def _is_as_predicted(recorded: Mapping[str, Any], tide: EndlessTide) -> bool:
    """Not to the last figure, which another computer may round otherwise."""
    times, heights = np.array(recorded["times"]), np.array(recorded["values"], dtype=float)
    if not times.size:
        return False
    hers = TideCurve.model_construct(name="", times=recorded["times"], values=recorded["values"])
    between = tide.knots_between(times[0], times[-1])
    pairs = ((heights, tide.at(times)), (hers.at(between), tide.at(between)))
    predicted = tide.over(times[0], times[-1])
    turns = [*zip(predicted.turn_times, predicted.turns, strict=True)]
    return all(
        np.allclose(one, other, rtol=0, atol=_SAME_PREDICTION_M, equal_nan=True) for one, other in pairs
    ) and all(
        any(turn == its_turn and abs(time - its_time) <= _SAME_TURN_S for its_time, its_turn in turns)
        for time, turn in zip(recorded.get("turn_times", ()), recorded.get("turns", ()), strict=True)
    )
