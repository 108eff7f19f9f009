"""The new-transit form: its fields, the transit that they describe, and the field that each error belongs beside."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

from ukc.api.catalogue import installed_catalogue, shipped_policies
from ukc.api.plans import TransitPlan
from ukc.api.ports import Port, Question, Transit, as_on_file, questions_for, questions_of_shipped_policies
from ukc.desk.state import Desk
from ukc.errors import BadValueError, InputError, Problem
from ukc.quantities.measures import with_unit
from ukc.quantities.times import read_moment
from ukc.quantities.units import factor
from ukc.quantities.vocabulary import CHANNELS, SHIP_TYPES


@dataclass(frozen=True)
class Field:
    name: str
    """Also its place in a transit, as errors give it."""
    label: str
    unit: str = ""
    """Shown beside it, and meant unless another is typed."""
    choices: tuple[str, ...] = ()


DRAUGHTS = (
    Field("ship.draught.forward", "Draught forward", "m"),
    Field("ship.draught.aft", "Draught aft", "m"),
    Field("ship.draught.midships", "Midships, if read", "m"),
)
WEATHER = (Field("weather.wave_height", "Significant wave height", "m"), Field("weather.wind_speed", "Wind", "kn"))
PARTICULARS = (
    Field("ship.name", "Name"),
    Field("ship.imo", "IMO number"),
    Field("ship.type", "Type", choices=SHIP_TYPES),
    Field("ship.lpp", "Length between perpendiculars", "m"),
    Field("ship.loa", "Length overall", "m"),
    Field("ship.beam", "Beam", "m"),
    Field("ship.block_coefficient", "Block coefficient"),
    Field("ship.displacement", "or displacement", "t"),
    Field("ship.air_draught", "Air draught", "m"),
    Field("ship.gm", "GM", "m"),
    Field("ship.kg", "KG", "m"),
    Field("ship.windage_area", "Windage area", "m2"),
)
OF_THE_DAY = (
    Field("surge", "Surge; negative below prediction", "m"),
    Field("weather.swell_height", "Swell", "m"),
    Field("ship.list", "List", "deg"),
    Field("ship.water_density", "Density where draught was read", "t/m3"),
)
ONE_LEG = (
    Field("legs[1].name", "Name of the leg"),
    Field("legs[1].zone", "Zone"),
    Field("legs[1].distance", "Distance", "NM"),
    Field("legs[1].depth", "Charted depth", "m"),
    Field("legs[1].water_level", "Water level above chart datum", "m"),
    Field("legs[1].speed", "Speed through the water", "kn"),
    Field("legs[1].channel.type", "Channel", choices=CHANNELS),
    Field("legs[1].channel.width", "Width at the bottom", "m"),
    Field("legs[1].channel.trench_height", "Trench height", "m"),
)
_IN_SI = {"kn": factor("knot", "m/s"), "NM": 1852, "t": 1000, "deg": factor("degree", "rad"), "t/m3": 1000}
_CHOICES = ("route", "direction", "departure", "ship", "policy", "supersedes")


def speed_fields(port: Port) -> dict[str, list[tuple[Field, str]]]:
    """For each route, its legs under way and their usual speeds."""
    return {
        route: [
            (
                Field(f"speeds.{number}.{leg.name}", leg.name, "kn"),
                f"{leg.speed / _IN_SI['kn']:g}" if leg.speed else "",
            )
            for leg in legs
            if not leg.is_berth
        ]
        for number, (route, legs) in enumerate(port.routes.items())
    }


def _plugin_fields() -> list[Field]:
    own = {each.name: each for each in installed_catalogue().own_inputs}
    return [Field(f"ship.inputs.{name}", each.description, each.unit) for name, each in sorted(own.items())]


def _asked(questions: Iterable[Question]) -> list[Field]:
    return [Field(each.field, each.label, each.unit, each.choices) for each in questions]


def _asked_by_the_rules(values: Mapping[str, str], port: Port | None) -> list[Field]:
    return _asked(questions_for(port) if port else questions_of_shipped_policies().get(values.get("policy", ""), ()))


def _asked_by_which_policies(port: Port | None) -> dict[Field, list[str]]:
    """With no port the policy is yet to be chosen, and the page shows just the fields that it asks for."""
    found: dict[Field, list[str]] = {each: [] for each in _asked(questions_for(port) if port else ())}
    for policy, questions in () if port else questions_of_shipped_policies().items():
        for field in _asked(questions):
            found.setdefault(field, []).append(policy)
    return found


def form_context(port: Port | None) -> dict[str, Any]:
    return {
        "draughts": DRAUGHTS,
        "weather": WEATHER,
        "asked": _asked_by_which_policies(port),
        "particulars": [*PARTICULARS, *_plugin_fields()],
        "of_the_day": OF_THE_DAY if port else OF_THE_DAY[1:],
        "one_leg": () if port else (Field("policy", "Policy", choices=tuple(shipped_policies())), *ONE_LEG),
        "ships": list(port.ships) if port else [],
        "speeds": speed_fields(port) if port else {},
    }


def field_names(values: Mapping[str, str], port: Port | None) -> set[str]:
    return {*_CHOICES, *(each.name for each in _fields(values, port))}


def _fields(values: Mapping[str, str], port: Port | None) -> Iterator[Field]:
    yield from (*DRAUGHTS, *WEATHER, *PARTICULARS, *OF_THE_DAY, *_plugin_fields(), *_asked_by_the_rules(values, port))
    yield from (field for field, _ in speed_fields(port).get(values.get("route", ""), ())) if port else ONE_LEG


def plan_from(values: Mapping[str, str], desk: Desk) -> TransitPlan:
    port = desk.port
    data: dict[str, Any] = {"ship": {"draught": {}}, "speeds": {}, "legs[1]": {}}
    problems = []
    for field in _fields(values, port):
        if text := with_unit(values.get(field.name, ""), field.unit):
            *groups, key = ["speeds", field.label] if field.name.startswith("speeds.") else field.name.split(".")
            place = data
            for group in groups:
                place = place.setdefault(group, {})
            place[key] = text
    leg = data.pop("legs[1]")
    if port:
        data |= {key: values.get(key) or None for key in ("route", "direction")}
        data["ship"] |= {"known": values["ship"]} if values.get("ship") else {}
    else:
        data |= {"legs": [leg], "policy": values.get("policy") or []}
    unchosen = [key for key in ("route", "direction") if port and not values.get(key)]
    try:
        data["departure"] = read_moment(values.get("departure", ""), desk.zone)
    except BadValueError as error:
        empty = Problem("This is missing.", "Give the date and time.", field="departure")
        problems.append(error.at(field="departure") if values.get("departure") else empty)
    try:
        plan = desk.plan(data, timed=False)
    except InputError as error:
        problems += [_in_forms_words(each, values, port) for each in error.problems]
    if unchosen:
        problems = [each for each in problems if each.field not in (None, "route")]
        problems += [Problem("This is missing.", "Choose one.", field=key) for key in unchosen]
    if port and port.ships and data["ship"].keys() == {"draught"}:
        problems = [each for each in problems if each.field not in [field.name for field in PARTICULARS]]
        problems.append(Problem("No ship is chosen.", "Choose one, or enter her particulars below.", field="ship"))
    if problems:
        raise InputError(*problems)
    return plan


def _in_forms_words(problem: Problem, values: Mapping[str, str], port: Port | None) -> Problem:
    places = {f"speeds.{each.label}": each.name for each in _fields(values, port) if each.name.startswith("speeds.")}
    field = places.get(problem.field or "", problem.field)
    if "block_coefficient or displacement" in problem.fix:
        return Problem(problem.cause, "Give this, or her displacement.", field="ship.block_coefficient")
    return replace(problem, field=field, fix="Fill it in." if problem.fix.startswith("Add '") else problem.fix)


def on_the_ports_clock(values: Mapping[str, str], desk: Desk) -> dict[str, str]:
    """The departure without its offset, for the browser's own control, unless only the offset tells which it is."""
    try:
        moment = read_moment(values.get("departure", ""), desk.zone)
        clock = moment.astimezone(desk.zone).replace(tzinfo=None).isoformat(timespec="minutes")
        return {**values, "departure": clock if read_moment(clock, desk.zone) == moment else values["departure"]}
    except BadValueError:
        return dict(values)


def _surge_of(transit: Transit) -> float | None:
    """A gauge that read high earns nothing under the keel, so it must not come back as a surge that does."""
    is_gauge = any(each.source == "gauge" for tide in transit.tides.values() for each in tide.corrections)
    return None if is_gauge and (transit.tide_correction or 0) > 0 else transit.tide_correction


def _as_a_choice(answer: str, choices: tuple[str, ...]) -> str:
    if choices == ("yes", "no"):
        answer = {"true": "yes", "y": "yes", "false": "no", "n": "no"}.get(answer.lower(), answer)
    return next((each for each in choices if each.casefold() == answer.casefold()), answer)


def _answer(field: Field, transit: Transit, port: Port | None) -> Any:
    """What the transit itself gave. What the port's files give is left to them, since they may have changed."""
    group, _, key = field.name.rpartition(".")
    usual = as_on_file(transit.ship, port)
    if group == "facts":
        answer = transit.all_facts.get(key)
        if key not in transit.facts and usual and usual.facts.get(key) == answer:
            return None
        return answer and _as_a_choice(answer, field.choices)
    if group == "ship":
        return None if getattr(transit.ship, key) == getattr(usual, key, None) else getattr(transit.ship, key)
    # Each leg has the worse of hers and its own, so hers is the best of them.
    on_legs = [getattr(leg, key) for leg in transit.legs]
    return None if None in on_legs else float(max(on_legs) if key == "visibility" else min(on_legs))


def values_of(transit: Transit, port: Port | None) -> dict[str, str]:
    """The form as it would be filled in for an earlier transit."""
    ship, usual = transit.ship, as_on_file(transit.ship, port)
    given: dict[str, Any] = {
        "ship": usual and ship.name,
        "route": transit.route,
        "direction": transit.direction,
        "departure": transit.departure and transit.departure.isoformat(timespec="minutes"),
        "surge": _surge_of(transit),
        **{f"ship.draught.{mark}": metres for mark, metres in ship.draught},
        **{f"ship.inputs.{name}": text for name, text in ship.inputs.items()},
    }

    def fill(field: Field, value: Any) -> None:
        given[field.name] = value / _IN_SI.get(field.unit, 1) if isinstance(value, float) else value

    for field in (*WEATHER, *OF_THE_DAY, *PARTICULARS):
        group, _, key = field.name.partition(".")
        if group == "weather":  # a sheltered leg's calm must not stand in for weather that was never given
            on_legs = [getattr(leg, key) for leg in transit.legs]
            fill(field, None if None in on_legs else max(on_legs))
        elif group == "ship" and getattr(ship, key) != getattr(usual, key, None):
            fill(field, getattr(ship, key))
    for field in _asked(questions_for(port)) if port else ():
        if (answer := _answer(field, transit, port)) is not None:
            fill(field, answer)
    for field, _ in speed_fields(port).get(transit.route or "", ()) if port else ():
        fill(field, next((leg.speed for leg in transit.legs if leg.name == field.label), None))
    return {
        key: f"{value:.10g}" if isinstance(value, float) else value for key, value in given.items() if value is not None
    }
