"""Which route and leg each one was before, so that a new name hides no other change."""

from collections.abc import Mapping
from typing import NamedTuple

from ukc.model.fields import plain_label
from ukc.model.leg import Leg


class PairedRoute(NamedTuple):
    was: str | None
    name: str
    legs: list[tuple[Leg | None, Leg]]


def paired_routes(old: Mapping[str, list[Leg]], new: Mapping[str, list[Leg]]) -> list[PairedRoute]:
    """A route of a new name is the one that has gone, and that has the most legs of the same name or length."""
    gone, found = [each for each in old if each not in new], []
    for name, legs in new.items():
        alike = {each: _legs_in_common(old[each], legs) for each in gone}
        was = name if name in old else max(alike, key=alike.__getitem__) if any(alike.values()) else None
        gone = [each for each in gone if each != was]
        found.append(PairedRoute(was, name, _paired_legs(old[was] if was else [], legs)))
    return found


def _legs_in_common(old: list[Leg], new: list[Leg]) -> float:
    """As a share of the longer route."""
    alike = sum(any(is_a_namesake(was, leg) or was.distance == leg.distance for was in old) for leg in new)
    return alike / max(len(old), len(new))


def is_a_namesake(one: Leg, other: Leg) -> bool:
    return plain_label(one.name) == plain_label(other.name)


def _paired_legs(old: list[Leg], new: list[Leg]) -> list[tuple[Leg | None, Leg]]:
    """Each leg with what it was: the one of its name, or else one that has gone from the same place."""
    by_name, names = {each.name: each for each in old}, {each.name for each in new}
    renamed = {place: each for place, each in enumerate(old) if each.name not in names and len(old) == len(new)}
    return [(by_name.get(leg.name) or renamed.get(place), leg) for place, leg in enumerate(new)]
