"""Changes to one leg, and which of them let many more ships through."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np

from ukc.engine.depth_words import source_in_words
from ukc.engine.vetting.names import LEG, mentions
from ukc.model.depths import NO_DEPTH_YET, depth_at
from ukc.model.fields import plain_label
from ukc.model.leg import Leg
from ukc.port.changes.dangers import danger_changes
from ukc.port.changes.sentences import LAXER_RULES, MORE_WATER, MUCH_MORE_WATER_M, Change, Wording
from ukc.port.changes.tides import mean_level, name_of_curve
from ukc.port.ports import Port
from ukc.quantities.feet import FOOT
from ukc.quantities.units import TOLERANCE
from ukc.quantities.vocabulary import CATZOCS, UNRESTRICTED

_MUCH_WIDER = 1.25
_MUCH_LESS = 0.8
_MUCH_DENSER = 10
_MILDER_WHEN_LESS = ("channel trench height", "channel offset", "wave height", "duration", "current", "cross current")
_CURVES = ("tide", "current_series", "cross_current_series")


def as_in_its_file(leg: Leg, port: Port) -> dict[str, Any]:
    written = {key: value for key, value in leg.as_written().items() if key not in ("shoals", "dangers")}
    if leg.depth_source:
        written["depth_source"] = json.dumps(written["depth_source"])
    return written | {key: name_of_curve(written[key], port) for key in _CURVES if key in written}


def renaming(sentence: str, kind: str, was: str, name: str, old: Port, new: Port) -> Change:
    def is_in_a_rule(wanted: str, port: Port) -> bool:
        named = (each.name for own in port.policies for each in mentions(own.policy, kind))
        return plain_label(wanted) in map(plain_label, named)

    if is_in_a_rule(was, old) == is_in_a_rule(name, new):
        return Change(sentence)
    return Change(sentence, LAXER_RULES, f"The rules that name {was} are not those that name {name}.")


def leg_changes(was: Leg, leg: Leg, old_port: Port, new_port: Port, now: float) -> Iterator[Change]:
    """Each sentence is a clause, to follow the leg's name."""
    words, old, new = Wording.of(new_port), was.as_charted_at(now), leg.as_charted_at(now)
    for key, clause in words.differences(as_in_its_file(old, old_port), as_in_its_file(new, new_port)):
        if key == "later depths":
            continue
        if key == "track":
            yield Change(f"its track is {'removed' if not new.track else 'changed' if old.track else 'given'}")
        elif key == "depth source":
            yield Change(f"its depth is {source_in_words(new)}")
        elif key == "name":
            yield renaming(clause, LEG, old.name, new.name, old_port, new_port)
        elif key == "zone":
            yield Change(clause, LAXER_RULES, f"Other rules now apply on {new.name}, and they may be laxer.")
        else:
            if key == "depth":
                clause = f"depth is set to {words.length(new.depth)}" if old.depth == NO_DEPTH_YET else clause
                warning = _deeper(old, new, words, now) or _lost_again(old, new, words)
            elif key in ("tide", "water level"):
                warning = _higher(_usual_level(new, new_port) - _usual_level(old, old_port), new, words)
            elif _is_milder(key, old, new):
                warning = f"On {new.name}, the {clause}, which may let more ships through."
            else:
                warning = ""
            yield Change(clause, MORE_WATER if warning else None, warning)
    yield from _later_depth_changes(old, new, words, now)
    yield from _changed_in_vain(was, leg, words, now)
    yield from danger_changes(old, new, words, now)


def _later_depth_changes(old: Leg, new: Leg, words: Wording, now: float) -> Iterator[Change]:
    deeper = _deeper(old, new, words, now)
    gives = MORE_WATER if deeper else None
    for each in (each for each in old.later_depths if each not in new.later_depths):
        start = words.moment(each.from_.timestamp())
        yield Change(f"the depth of {words.length(each.depth)} from {start} is cancelled", gives, deeper)
    for each in (each for each in new.later_depths if each not in old.later_depths):
        time = each.from_.timestamp()
        was = new.as_charted_at(time - 1).depth
        yield Change(
            f"depth {words.length(was)} to {words.length(each.depth)}, from {words.moment(time)}", gives, deeper
        )


def _changed_in_vain(was: Leg, leg: Leg, words: Wording, now: float) -> Iterator[Change]:
    """A new sounding that is written as `depth`, where a later depth has already replaced that."""
    begun = [each for each in leg.later_depths if each.from_.timestamp() <= now]
    if begun and leg.depth not in (was.depth, was.as_charted_at(now).depth) and leg.depth < begun[-1].depth:
        depth, since = words.length(leg.depth), words.moment(begun[-1].from_.timestamp())
        yield Change(
            f"its former depth, which no longer counts, {words.length(was.depth)} to {depth}",
            MORE_WATER,
            f"{depth} has no effect on {leg.name}, which has had {words.length(begun[-1].depth)} since {since}. "
            "If this is a new sounding, remove that date from its 'later_depths'.",
        )


def _lost_again(old: Leg, new: Leg, words: Wording) -> str:
    """A depth that was entered for a later date may be older news than this sounding."""
    if new.depth >= old.depth or not new.later_depths:
        return ""
    if (later := new.later_depths[0]).depth <= new.depth + TOLERANCE:
        return ""
    return (
        f"From {words.moment(later.from_.timestamp())}, {new.name} is still to have {words.length(later.depth)}. "
        "If that no longer holds, cancel the later depth too."
    )


def _higher(rise: float, leg: Leg, words: Wording) -> str:
    if rise > MUCH_MORE_WATER_M:
        return f"The water on {leg.name} is about {words.length(round(rise, 2))} higher."
    return ""


def _deeper(old: Leg, new: Leg, words: Wording, now: float) -> str:
    if old.depth == NO_DEPTH_YET and new.depth != NO_DEPTH_YET:
        is_surveyed = new.source_of_depth and new.source_of_depth.files
        return "" if is_surveyed else f"{new.name} was waiting for a survey, and {words.length(new.depth)} is typed."
    times = np.array([now, *(each.from_.timestamp() for each in (*old.later_depths, *new.later_depths))])
    before, after = (np.broadcast_to(depth_at(e.depth, e.later_depths, (), times), times.shape) for e in (old, new))
    most = int(np.argmax(after - before))
    if (gain := after[most] - before[most]) <= MUCH_MORE_WATER_M + TOLERANCE:
        return ""
    warning = f"{new.name} becomes {words.length(gain)} deeper."
    if 0.8 < after[most] * FOOT / max(before[most], 0.1) < 1.25:
        warning += f" Was {after[most]:g} ft meant, and not {after[most]:g} m?"
    return warning


def _usual_level(leg: Leg, port: Port) -> float:
    tide = port.stations.tides.get(leg.tide or "")
    return mean_level(tide) if tide else leg.water_level or 0.0


def _is_milder(key: str, old: Leg, new: Leg) -> bool:
    """Much milder, or so that an allowance or a check no longer applies."""
    if key.startswith("overhead"):
        before, after = (
            e.overhead.clearance + e.overhead.reference_level if e.overhead else math.inf for e in (old, new)
        )
        return after > before + MUCH_MORE_WATER_M and not key.endswith(("name", "position"))
    if key == "channel type":
        return bool(old.channel) and (
            new.channel is None or new.channel.type == UNRESTRICTED or old.is_lock != new.is_lock
        )
    if key == "catzoc":
        return old.catzoc is not None and (new.catzoc is None or CATZOCS.index(new.catzoc) < CATZOCS.index(old.catzoc))
    if key == "distance":  # at a berth she has no squat, and the rules for ships under way do not apply
        return new.is_berth
    if key.endswith("current series"):
        return getattr(new, key.replace(" ", "_")) is None
    if key in ("sheltered", "steady"):
        return bool(getattr(new, key))
    if key == "water density":
        return old.water_density is not None and (new.water_density or math.inf) > old.water_density + _MUCH_DENSER
    was, now = (_number(key, each) for each in (old, new))
    if key in ("channel width", "bend radius"):
        return was is not None and (now or math.inf) > was * _MUCH_WIDER
    if key.startswith("allowances") or key in _MILDER_WHEN_LESS:
        return was is not None and abs(now or 0) < abs(was) * _MUCH_LESS
    return False


def _number(key: str, leg: Leg) -> float | None:
    group, _, rest = key.partition(" ")
    owner, name = (getattr(leg, group), rest) if group in ("channel", "allowances") else (leg, key)
    value = getattr(owner, name.replace(" ", "_"), None)
    return value if isinstance(value, float) else None
