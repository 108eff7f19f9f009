"""Changes to routes, their legs, and the notices that are posted on them."""

import math
from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

from ukc.engine.plain_words import listed
from ukc.model.depths import depth_at
from ukc.model.leg import Leg
from ukc.port.changes.sentences import FOOT, LAXER_RULES, MORE_WATER, MUCH_MORE_WATER_M, Change, Wording
from ukc.port.changes.tides import mean_level
from ukc.port.notices import Notice
from ukc.port.ports import Port
from ukc.quantities.units import TOLERANCE
from ukc.quantities.vocabulary import CATZOCS, UNRESTRICTED

_MUCH_WIDER = 1.25
_MUCH_LESS = 0.8
_MUCH_DENSER = 10


def route_changes(old: Port | None, new: Port, now: float) -> Iterator[Change]:
    words, before = Wording.of(new), old.routes if old else {}
    yield from (Change(f"The route {name} is removed.") for name in before if name not in new.routes)
    on_routes: dict[tuple[str, Change], list[str]] = {}
    for name, legs in new.routes.items():
        if name not in before:
            yield Change(f"The route {name} is added.")
        pairs = _paired(before.get(name, []), legs)
        for was, leg in pairs:
            if was is None:
                yield _added(name, leg, before, words, now)
            elif old:
                for change in _leg_changes(was.as_charted_at(now), leg.as_charted_at(now), old, new, now):
                    on_routes.setdefault((was.name, change), []).append(name)
        kept = [was.name for was, _ in pairs if was]
        for was in (each for each in before.get(name, []) if each.name not in kept):
            warning = f"Ships on {name} are no longer checked on {was.name}."
            yield Change(f"{name}: the leg {was.name} is removed.", MORE_WATER, warning)
        if kept != [each.name for each in before.get(name, []) if each.name in kept]:
            yield Change(f"{name}: its legs are now in the order {listed(each.name for each in legs)}.")
    for (name, change), routes in on_routes.items():
        is_everywhere = len(routes) == sum(leg.name == name for legs in before.values() for leg in legs)
        where = name if is_everywhere else f"{name}, on {listed(routes)}"
        yield replace(change, sentence=f"{where}: {change.sentence}.")


def _paired(old: list[Leg], new: list[Leg]) -> list[tuple[Leg | None, Leg]]:
    """Each leg with what it was: the one of its name, or else one that has gone from the same place."""
    by_name, names = {each.name: each for each in old}, {each.name for each in new}
    renamed = {place: each for place, each in enumerate(old) if each.name not in names and len(old) == len(new)}
    return [(by_name.get(leg.name) or renamed.get(place), leg) for place, leg in enumerate(new)]


def _charted(leg: Leg) -> dict[str, Any]:
    return {key: value for key, value in leg.as_written().items() if key not in ("shoals", "later_depths")}


def _added(route: str, leg: Leg, before: dict[str, list[Leg]], words: Wording, now: float) -> Change:
    leg = leg.as_charted_at(now)
    about = words.summary({key: value for key, value in leg.as_written().items() if key not in ("name", "shoals")})
    namesakes = (each for legs in before.values() for each in legs if each.name == leg.name)
    warning = next(filter(None, (_deeper(each.as_charted_at(now), leg, words, now) for each in namesakes)), "")
    return Change(f"{route}: the leg {leg.name} is added, with {about}.", MORE_WATER if warning else None, warning)


def _leg_changes(old: Leg, new: Leg, old_port: Port, new_port: Port, now: float) -> Iterator[Change]:
    words = Wording.of(new_port)
    deeper = _deeper(old, new, words, now)
    for key, clause in words.differences(_charted(old), _charted(new)):
        if key == "depth":
            warning = deeper
        elif key in ("tide", "water level"):
            rise = _usual_level(new, new_port) - _usual_level(old, old_port)
            warning = f"The water on {new.name} is about {words.length(round(rise, 2))} higher."
            warning = warning if rise > MUCH_MORE_WATER_M else ""
        elif key == "zone":
            yield Change(clause, LAXER_RULES, f"Other rules now apply on {new.name}, and they may be laxer.")
            continue
        else:
            warning = (
                f"On {new.name}, the {clause}, which lets more ships through." if _is_milder(key, old, new) else ""
            )
        yield Change(clause, MORE_WATER if warning else None, warning)
    gives = MORE_WATER if deeper else None
    for each in (each for each in old.later_depths if each not in new.later_depths):
        start = words.moment(each.from_.timestamp())
        yield Change(f"the depth of {words.length(each.depth)} from {start} is cancelled", gives, deeper)
    for each in (each for each in new.later_depths if each not in old.later_depths):
        time = each.from_.timestamp()
        was = old.as_charted_at(time).depth
        yield Change(
            f"depth {words.length(was)} to {words.length(each.depth)}, from {words.moment(time)}", gives, deeper
        )


def _deeper(old: Leg, new: Leg, words: Wording, now: float) -> str:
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
        return after > before + MUCH_MORE_WATER_M and not key.endswith("name")
    if key == "channel type":
        return bool(old.channel) and (
            new.channel is None or new.channel.type == UNRESTRICTED or old.is_lock != new.is_lock
        )
    if key == "catzoc":
        return old.catzoc is not None and (new.catzoc is None or CATZOCS.index(new.catzoc) < CATZOCS.index(old.catzoc))
    if key in ("sheltered", "steady"):
        return bool(getattr(new, key))
    if key == "water density":
        return old.water_density is not None and (new.water_density or math.inf) > old.water_density + _MUCH_DENSER
    was, now = (_number(key, each) for each in (old, new))
    if key in ("channel width", "bend radius"):
        return was is not None and (now or math.inf) > was * _MUCH_WIDER
    if key.startswith("allowances") or key in ("channel trench height", "channel offset", "wave height", "duration"):
        return was is not None and abs(now or 0) < abs(was) * _MUCH_LESS
    return False


def _number(key: str, leg: Leg) -> float | None:
    group, _, rest = key.partition(" ")
    owner, name = (getattr(leg, group), rest) if group in ("channel", "allowances") else (leg, key)
    value = getattr(owner, name.replace(" ", "_"), None)
    return value if isinstance(value, float) else None


def notice_in_words(notice: Notice, words: Wording) -> str:
    effects = [
        notice.closed and "is closed",
        notice.depth is not None and f"has a least depth of {words.length(notice.depth)}",
        notice.speed_limit is not None and f"has a speed limit of {words.value('', f'{notice.speed_limit} m/s')}",
    ]
    until = f"until {words.moment(notice.before.timestamp())}" if notice.before else "until further notice"
    start = words.moment(notice.from_.timestamp())
    return f"{notice.leg} {listed(each for each in effects if each)}, from {start} {until}"


def notice_changes(old: Port | None, new: Port, now: float) -> Iterator[Change]:
    words, before = Wording.of(new), old.form.notices if old else []
    pairs = [
        pair for name, legs in new.routes.items() for pair in _paired(old.routes.get(name, []) if old else [], legs)
    ]
    for each in (each for each in before if each not in new.form.notices):
        sentence = f"The notice “{each.name}” is taken down: {notice_in_words(each, words)}."
        if each.has_ended(now) or all(
            any(other.is_about(leg) and _is_as_strict(other, each, now) for other in new.form.notices)
            for was, leg in pairs
            if each.is_about(was or leg)
        ):
            yield Change(sentence)
        else:
            gives = LAXER_RULES if each.depth is None else MORE_WATER
            yield Change(sentence, gives, f"The notice “{each.name}” for {each.leg} is lifted before its end.")
    for each in (each for each in new.form.notices if each not in before):
        yield Change(f"The notice “{each.name}” is posted: {notice_in_words(each, words)}.")


def _is_as_strict(new: Notice, old: Notice, now: float) -> bool:
    def is_within(limit: float | None, was: float | None) -> bool:
        return was is None or (limit is not None and limit <= was)

    lasts = new.before is None or (old.before is not None and new.before >= old.before)
    covers = new.from_.timestamp() <= max(old.from_.timestamp(), now) and lasts
    limits = is_within(new.depth, old.depth) and is_within(new.speed_limit, old.speed_limit) and not old.closed
    return covers and (new.closed or limits)
