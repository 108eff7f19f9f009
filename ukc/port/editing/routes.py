"""Routes, their legs, and new soundings. A leg that several routes share is changed on all of them."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ukc.engine.plain_words import listed
from ukc.engine.vetting.names import LEG, ROUTE
from ukc.errors import InputError, Problem, quoted
from ukc.model.depths import Sounding
from ukc.model.fields import plain_label
from ukc.model.leg import Leg
from ukc.model.validation import validated
from ukc.port.changes.sentences import Wording
from ukc.port.editing.drafts import Draft, gone, path_of, typed_name
from ukc.port.editing.long_form import Data
from ukc.port.editing.renaming import rename_in_notices, rename_in_rules
from ukc.port.forms import LegForm, RouteForm
from ukc.port.ports import Port
from ukc.quantities.times import moment_at, read_moment, written_day
from ukc.reading.yaml_writing import unshared

_OF_A_SOUNDING = ("depth", "surveyed")


class Water(NamedTuple):
    """One stretch of water. Legs are the same water if they have the same name, length and depth."""

    leg: Leg
    places: list[tuple[str, int]]
    """Each route that has it, and its position there."""


def waters(port: Port, now: float) -> dict[str, Water]:
    """By its name, with its routes too where another water has that name."""
    found: dict[object, Water] = {}
    for route, legs in port.routes.items():
        for index, leg in enumerate(each.as_charted_at(now) for each in legs):
            key = (leg.name, leg.depth, leg.distance)
            found.setdefault(key, Water(leg, [])).places.append((route, index))
    names = [each.leg.name for each in found.values()]
    return {
        each.leg.name + (f", on {listed(r for r, _ in each.places)}" if names.count(each.leg.name) > 1 else ""): each
        for each in found.values()
    }


def written_legs(draft: Draft, route: str) -> list[Data]:
    """To be changed in place."""
    if (entry := draft.port_file.get("routes", {}).get(route)) is None:
        raise gone("route", route)
    legs: list[Data] = (draft.document(path_of(entry["file"])) if "file" in entry else entry)["legs"]
    return legs


def bring_up_to_date(leg: Data, now: float) -> Data:
    """A later depth whose date has come is now simply its depth."""
    while (later := leg.get("later_depths")) and read_moment(later[0]["from"]).timestamp() <= now:
        leg.pop("surveyed", None)
        leg |= {key: value for key, value in later.pop(0).items() if key in _OF_A_SOUNDING}
        if corridor := (leg.pop("depth_source", None) or {}).get("corridor"):  # ships must still keep within it
            leg["depth_source"] = {"depth": leg["depth"], "corridor": corridor}
    if not leg.get("later_depths"):
        leg.pop("later_depths", None)
    return leg


def legs_of(draft: Draft, route: str) -> list[Data]:
    return [bring_up_to_date(unshared(each), draft.now) for each in written_legs(draft, route)]


def _sound(draft: Draft, leg: Data, sounding: Data) -> None:
    bring_up_to_date(leg, draft.now)
    if draft.starts is None:
        leg.pop("surveyed", None)
        leg |= sounding
        _say_it_was_typed(draft, leg)
        return
    others = [each for each in leg.get("later_depths", []) if read_moment(each["from"]) != draft.starts]
    later = [*others, {"from": draft.starts.isoformat(), **sounding}]
    leg["later_depths"] = sorted(later, key=lambda each: read_moment(each["from"]))


def _say_it_was_typed(draft: Draft, leg: Data) -> None:
    """It keeps its corridor, so that ships must still keep within that."""
    if (old := leg.get("depth_source")) and draft.author:
        corridor = {key: value for key, value in old.items() if key == "corridor"}
        leg["depth_source"] = {"depth": leg["depth"], "typed_by": draft.author, **corridor}


def enter_sounding(draft: Draft, water: str, sounding: Data, catzoc: str | None) -> None:
    if (found := waters(draft.port, draft.now).get(water)) is None:
        raise InputError(Problem("No leg of the port is chosen.", "Choose one.", field="leg"))
    typed = validated(Sounding, sounding)
    _check_the_survey_date(draft, typed, found.leg)
    if catzoc and catzoc != found.leg.catzoc:
        draft.cannot_wait("A change of CATZOC")
    for route, index in found.places:
        leg = written_legs(draft, route)[index]
        _sound(draft, leg, sounding)
        leg |= {"catzoc": catzoc} if catzoc else {}
    draft.advice += about_other_depths(draft, found, typed.depth)


def _check_the_survey_date(draft: Draft, sounding: Sounding, leg: Leg) -> None:
    counts_from = draft.starts.timestamp() if draft.starts else draft.now
    if sounding.surveyed and sounding.surveyed > moment_at(counts_from, draft.port.time_zone).date():
        fix = "Check the date. For a depth that is yet to be dredged, say when it takes effect."
        raise InputError(Problem("This is in the future.", fix, field="surveyed"))
    if sounding.surveyed and leg.surveyed and sounding.surveyed < leg.surveyed:
        draft.advice.append(f"This survey is older than the one that it replaces, of {written_day(leg.surveyed)}.")


def about_other_depths(draft: Draft, water: Water, depth: float) -> Iterator[str]:
    words, name = Wording.of(draft.port), water.leg.name
    start = draft.starts.timestamp() if draft.starts else draft.now
    for each in (each for each in water.leg.later_depths if each.from_.timestamp() > start):
        when = words.moment(each.from_.timestamp())
        yield f"From {when}, the depth on {name} is still to be {words.length(each.depth)}."
    for shoal in (each for each in water.leg.shoals if each.period[1] > start and each.depth < depth):
        yield f"The notice “{shoal.notice}” still gives {words.length(shoal.depth)} on {name} while it stands."
    for label, other in waters(draft.port, draft.now).items():
        if other.places != water.places and plain_label(other.leg.name) == plain_label(name):
            yield f"{label} is taken to be other water, and keeps its depth of {words.length(other.leg.depth)}."


def cancel_later_depths(draft: Draft, water: str) -> None:
    if (found := waters(draft.port, draft.now).get(water)) is None:
        raise gone("leg", water)
    for route, index in found.places:
        bring_up_to_date(written_legs(draft, route)[index], draft.now).pop("later_depths", None)


def set_route(draft: Draft, was: str | None, name: str, legs: Sequence[tuple[str | None, Data]]) -> None:
    """Each leg comes with the name that it had, if it is not new."""
    name, routes = typed_name(name, "name"), draft.port_file.setdefault("routes", {})
    if any(plain_label(each) == plain_label(name) for each in routes if each != was):
        raise InputError(Problem(f"There is a route {quoted(name)} already.", "Choose another name.", field="name"))
    validated(RouteForm, {"legs": [leg for _, leg in legs]})
    for leg in (leg for old_name, leg in legs if old_name is None):
        _take_over_later_depths(draft, leg)
    if with_no_speed := [leg["name"] for _, leg in legs if "speed" not in leg and "duration" not in leg]:
        draft.advice.append(f"With no usual speed for {listed(with_no_speed)}, each transit must give one.")
    if was is None:
        draft.cannot_wait("A new route")
        routes[name] = {"legs": [leg for _, leg in legs]}
        return
    before = {
        leg.name: (index, data)
        for index, (leg, data) in enumerate(zip(draft.port.legs_of(was), legs_of(draft, was), strict=True))
    }
    if name != was or [old_name for old_name, _ in legs] != list(before):
        draft.cannot_wait("A change to a route's name or its list of legs")
    own, finished = written_legs(draft, was), []
    for old_name, new in legs:
        if old_name is None or old_name not in before:
            finished.append(new)
            continue
        index, old = before[old_name]
        if new != old:
            water = next(each for each in waters(draft.port, draft.now).values() if (was, index) in each.places)
            for twin in {
                id(leg): leg for leg in (written_legs(draft, route)[at] for route, at in water.places)
            }.values():
                _change_leg(draft, twin, old, new)
            if new["depth"] != old["depth"]:
                depth = validated(Sounding, {"depth": new["depth"]}).depth
                draft.advice += about_other_depths(draft, water, depth)
            if new["name"] != old["name"]:
                _rename_leg(draft, old_name, new["name"])
        finished.append(own[index])
    own[:] = finished
    if name != was:
        rename_in_rules(draft, ROUTE, was, name)
    draft.port_file["routes"] = {name if key == was else key: value for key, value in routes.items()}


def _take_over_later_depths(draft: Draft, leg: Data) -> None:
    """A new leg that is the same water as one on another route has the same depths to come."""
    typed = validated(LegForm, leg)
    for water in waters(draft.port, draft.now).values():
        if (water.leg.name, water.leg.depth, water.leg.distance) == (typed.name, typed.depth, typed.distance):
            route, index = water.places[0]
            leg |= {key: value for key, value in legs_of(draft, route)[index].items() if key == "later_depths"}


def _change_leg(draft: Draft, leg: Data, old: Data, new: Data) -> None:
    """Only what differs between `old` and `new`, since another route may give it another usual speed."""
    changed = [key for key in old | new if old.get(key) != new.get(key)]
    if any(key in _OF_A_SOUNDING for key in changed):
        _sound(draft, leg, {key: new[key] for key in _OF_A_SOUNDING if key in new})
    for key in (each for each in changed if each not in _OF_A_SOUNDING):
        draft.cannot_wait(f"Of a leg, only its depth can wait. Its {key.replace('_', ' ')}")
        if key in new:
            leg[key] = unshared(new[key])
        else:
            leg.pop(key, None)
    if "depth_source" in leg and {"track", "half_width"} & {*changed}:
        draft.advice.append(f"The depth on {leg['name']} counts as typed until its surveys are read again.")


def _rename_leg(draft: Draft, old: str, new: str) -> None:
    namesakes = sum(plain_label(each.leg.name) == plain_label(old) for each in waters(draft.port, draft.now).values())
    rename_in_notices(draft, old, new, old_name_stays=namesakes > 1)
    rename_in_rules(draft, LEG, old, new, old_name_stays=namesakes > 1)


def remove_route(draft: Draft, name: str) -> None:
    if draft.port_file.get("routes", {}).pop(name, None) is None:
        raise gone("route", name)
