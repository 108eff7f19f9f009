"""Where a recorded assessment and a new one differ. Wording and advice are not compared.

A later release may add keys, so only those that are listed here count.
"""

import math
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import datetime
from typing import Any

from ukc.engine.results import REFERRED
from ukc.record.assessment_data import AssessmentData, LegResultData, PredictionData, RuleResultData

SAME_WITHIN = 1e-7
"""Far above the last bits of a float, which differ between machines, and far below anything that can be measured."""
_MOMENTS = frozenset(("departure", "arrival", "enters", "leaves", "at"))
# For each key, the result that an erratum must name to excuse it. None is for a copy of an input, which nothing does.
_OF_A_LEG = {
    "name": None,
    "berth": None,
    "charted_depth_m": None,
    "enters": "times",
    "leaves": "times",
    "at": "worst_moment",
    "speed_m_s": "speed",
    "speed_over_ground_m_s": "speed",
    "water_level_m": "water_level",
    "draught_m": "draught",
    "static_ukc_m": "static_ukc",
    "dynamic_ukc_m": "dynamic_ukc",
    "net_ukc_m": "net_ukc",
    "overhead_clearance_m": "overhead_clearance",
    "makes_contact": "contact",
    "verdict": "verdict",
}
_OF_THE_PASSAGE = {"departure": None, "arrival": "times", "verdict": "verdict"}
_OF_THE_SQUAT = dict.fromkeys(("value_m", "governing", "place", "basis", "factor"), "squat")
_GUARDS = "severe_side_only"
_OF_A_PREDICTION = dict.fromkeys(("value_m", "eligible", _GUARDS, "place", "bow_m", "stern_m", "mean_m"), "squat")
_OF_THE_MARGIN = dict.fromkeys(("margin_m", "rule", "leg", "leg_number"), "margin")


@dataclass(frozen=True)
class Difference:
    result: str | None
    """What an erratum must name to excuse it."""
    text: str
    leg: int | None = None
    """The leg's index; None for the whole passage."""
    about: str | None = None
    """The formula, the rule or the quantity's key, where it is in one of those."""
    checks: frozenset[str] = frozenset()
    """The engine's own checks, where those alone are what now stands against an approval."""


def is_same(then: Any, now: Any, key: str = "") -> bool:
    if then == now:
        return True
    if type(then) in (int, float) and isinstance(now, int | float):
        return math.isclose(then, now, rel_tol=SAME_WITHIN, abs_tol=SAME_WITHIN)
    if key in _MOMENTS and then and now:
        return abs((datetime.fromisoformat(then) - datetime.fromisoformat(now)).total_seconds()) <= 1
    return False


def differences(
    then: AssessmentData, now: AssessmentData, limited_only_by: Mapping[str, Collection[str]]
) -> Iterator[Difference]:
    """`limited_only_by` has each plugin's quantity that no rule reads, with the formulas whose envelopes do."""
    if len(then["legs"]) != len(now["legs"]):
        yield Difference(None, f"it has results for {len(then['legs'])} legs, but its transit has {len(now['legs'])}")
        return
    for index, (leg_then, leg_now) in enumerate(zip(then["legs"], now["legs"], strict=True)):
        yield from (replace(each, leg=index) for each in _in_a_leg(leg_then, leg_now, limited_only_by))
    yield from _in_keys(then["controlling"] or {}, now["controlling"] or {}, _OF_THE_MARGIN, "the least margin's ")
    yield from _in_keys(then, now, _OF_THE_PASSAGE, "the ")


def _in_keys(
    then: Mapping[str, Any],
    now: Mapping[str, Any],
    results: Mapping[str, str | None],
    place: str,
    about: str | None = None,
) -> Iterator[Difference]:
    for key, result in results.items():
        if not is_same(then.get(key), now.get(key), key):
            yield Difference(result, f"{place}{key} {_was_and_is(then.get(key), now.get(key))}", about=about)


def _was_and_is(then: object, now: object) -> str:
    def shown(value: object) -> object:
        return "not known" if value is None else round(value, 7) if isinstance(value, float) else value

    return f"was {shown(then)} and is now {shown(now)}"


def _in_a_leg(
    then: LegResultData, now: LegResultData, limited_only_by: Mapping[str, Collection[str]]
) -> Iterator[Difference]:
    place = f"on {then['name']}, "
    counted = {each["formula"] for each in then["squat"]["predictions"] if _counted(each, then)}
    counted |= {each["formula"] for each in now["squat"]["predictions"] if _referred_her(each, now)}
    if now["squat"]["governing"]:
        counted.add(now["squat"]["governing"])
    # The squat comes first, since that is where a difference most often starts.
    yield from _in_predictions(then, now, counted, place)
    yield from _in_keys(then["squat"], now["squat"], _OF_THE_SQUAT, f"{place}the squat's ")
    yield from _in_allowances(then, now, place)
    yield from _in_keys(then, now, _OF_A_LEG, place)
    yield from _in_rules(then, now, place)
    # An envelope may have come to limit other quantities, so only those that both read are compared.
    for key in then["quantities"]:
        if key in now["quantities"] and (key not in limited_only_by or counted.intersection(limited_only_by[key])):
            yield from _in_keys(then["quantities"], now["quantities"], {key: "quantities"}, place, key)


def _counted(prediction: PredictionData, leg: LegResultData) -> bool:
    return prediction["eligible"] or _referred_her(prediction, leg)


def _referred_her(prediction: PredictionData, leg: LegResultData) -> bool:
    """A formula that is excluded only on its severe side can still refer a transit, and the reason then names it."""
    is_named = (prediction["formula"] in reason.split() for reason in leg["reasons"])
    return prediction["severe_side_only"] and leg["verdict"] == REFERRED and any(is_named)


def _in_predictions(then: LegResultData, now: LegResultData, counted: set[str], place: str) -> Iterator[Difference]:
    recorded, found = ({each["formula"]: each for each in leg["squat"]["predictions"]} for leg in (then, now))
    if list(recorded) != list(found) or len(recorded) != len(then["squat"]["predictions"]):
        yield Difference(None, f"{place}its predictions are not those of the formulas that it names")
        return
    for name in recorded:
        if name in counted:
            # A formula that has come to be a guard changes only the verdict.
            now_guards = found[name]["severe_side_only"] and not recorded[name]["eligible"]
            keys = {key: result for key, result in _OF_A_PREDICTION.items() if not (now_guards and key == _GUARDS)}
            yield from _in_keys(recorded[name], found[name], keys, f"{place}{name}, ", name)


def _in_allowances(then: LegResultData, now: LegResultData, place: str) -> Iterator[Difference]:
    recorded, found = ({each["name"]: each["value_m"] for each in leg["allowances"]} for leg in (then, now))
    # A new kind of allowance changes nothing where it takes nothing off.
    names = [*recorded, *(name for name, metres in found.items() if metres and name not in recorded)]
    yield from _in_keys(recorded, found, dict.fromkeys(names, "allowances"), f"{place}the allowance for ")


def _in_rules(then: LegResultData, now: LegResultData, place: str) -> Iterator[Difference]:
    tried_then, tried_now = (Counter(rule["id"] for rule in leg["rules"]) for leg in (then, now))
    idle_then, idle_now = (Counter(leg["rules_not_applicable"]) for leg in (then, now))
    for name in tried_then | tried_now | idle_then | idle_now:
        if tried_then[name] != tried_now[name]:
            change = (
                "applied, and now does not" if tried_then[name] > tried_now[name] else "did not apply, and now does"
            )
            yield Difference("rules", f"{place}rule {name} {change}", about=name)
        elif idle_then[name] != idle_now[name]:
            yield Difference("rules", f"{place}rule {name} has left or joined those that do not apply", about=name)
        else:  # stacked policies may each have a rule with this id
            namesakes = ([rule for rule in leg["rules"] if rule["id"] == name] for leg in (then, now))
            for recorded, found in zip(*namesakes, strict=True):
                yield from _in_a_rule(recorded, found, place)


def _in_a_rule(then: RuleResultData, now: RuleResultData, place: str) -> Iterator[Difference]:
    # A rule that asks for a label says so in words.
    wording = ("text", "required") if then["comparison"] in ("is", "is_not") else ("text",)
    keys = {key: "rules" for key in then if not key.startswith(wording)}
    return _in_keys(then, now, keys, f"{place}rule {then['id']}, ", then["id"])
