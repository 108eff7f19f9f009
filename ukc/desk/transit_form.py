"""The new-transit form: its fields, the transit that they describe, and the field that each error belongs beside."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import UTC, datetime, tzinfo
from typing import Any

from ukc.api.catalogue import installed_catalogue, shipped_policies
from ukc.api.plans import TransitPlan
from ukc.api.ports import Port, Question, questions_for, questions_of_shipped_policies
from ukc.desk.fields import Field, in_units
from ukc.desk.state import Desk
from ukc.errors import BadValueError, InputError, Problem
from ukc.quantities.feet import FEET, METRES, lengths_in
from ukc.quantities.measures import with_unit
from ukc.quantities.times import both_moments, moment_at, read_moment, zone_label
from ukc.quantities.units import NAUTICAL_MILE, factor
from ukc.quantities.vocabulary import CHANNEL_TYPES, SHIP_TYPES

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
SURGE = Field("surge", "Surge; negative below prediction", "m")
OF_THE_DAY = (
    SURGE,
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
    Field("legs[1].channel.type", "Channel", choices=CHANNEL_TYPES),
    Field("legs[1].channel.width", "Width at the bottom", "m"),
    Field("legs[1].channel.trench_height", "Trench height", "m"),
    Field("legs[1].channel.offset", "Offset from the centre line", "m"),
)
IN_SI = {"kn": factor("knot", "m/s"), "NM": NAUTICAL_MILE, "t": 1000, "deg": factor("degree", "rad"), "t/m3": 1000}
_FOLDS = ("first", "second")
MOST_SHIPS_TO_LIST = 100
"""With more, her name or IMO number is typed."""
_CHOICES = (
    "route",
    "direction",
    "departure",
    "ship",
    "policy",
    "supersedes",
    "repeated_hour",
    "units",
    "confirmed",
    "handover",
)


def speed_fields(port: Port) -> dict[str, list[tuple[Field, str]]]:
    """For each route, its legs under way and their usual speeds."""
    return {
        route: [
            (
                Field(f"speeds.{number}.{leg.name}", leg.name, "kn"),
                f"{leg.speed / IN_SI['kn']:g}" if leg.speed else "",
            )
            for leg in legs
            if not leg.is_berth
        ]
        for number, (route, legs) in enumerate(port.routes.items())
    }


def plugin_fields() -> list[Field]:
    own = {each.name: each for each in installed_catalogue().own_inputs}
    return [Field(f"ship.inputs.{name}", each.description, each.unit) for name, each in sorted(own.items())]


def fields_of(questions: Iterable[Question]) -> list[Field]:
    return [Field(each.field, each.label, each.unit, each.choices) for each in questions]


def _asked_by_the_rules(values: Mapping[str, str], port: Port | None) -> list[Field]:
    return fields_of(questions_for(port) if port else questions_of_shipped_policies().get(values.get("policy", ""), ()))


def _asked_by_which_policies(port: Port | None) -> dict[Field, list[str]]:
    """With no port the policy is yet to be chosen, and the page shows just the fields that it asks for."""
    found: dict[Field, list[str]] = {each: [] for each in fields_of(questions_for(port) if port else ())}
    for policy, questions in () if port else questions_of_shipped_policies().items():
        for field in fields_of(questions):
            found.setdefault(field, []).append(policy)
    return found


def units_of_a_form(values: Mapping[str, str], port: Port | None) -> str:
    """A form says what its bare figures are in, so that a change of the port's units cannot change their meaning."""
    if (given := values.get("units")) in (METRES, FEET):
        return given
    return port.form.units if port else METRES


def form_context(values: Mapping[str, str], port: Port | None) -> dict[str, Any]:
    units, asked = units_of_a_form(values, port), _asked_by_which_policies(port)
    zone = port.time_zone if port else UTC
    twice = both_moments(values.get("departure", ""), zone) or ()
    return {
        "units": units,
        "repeated_hour": {
            fold: f"The {fold}, {zone_label(moment_at(each.timestamp(), zone))}"
            for fold, each in zip(_FOLDS, twice, strict=False)
        },
        "draughts": in_units(DRAUGHTS, units),
        "weather": in_units(WEATHER, units),
        "asked": dict(zip(in_units(asked, units), asked.values(), strict=True)),
        "particulars": in_units([*PARTICULARS, *plugin_fields()], units),
        "of_the_day": in_units(OF_THE_DAY if port else OF_THE_DAY[1:], units),
        "one_leg": () if port else (Field("policy", "Policy", choices=tuple(shipped_policies())), *ONE_LEG),
        "ships": port.ships.in_order if port else [],
        "most_ships_to_list": MOST_SHIPS_TO_LIST,
        "speeds": speed_fields(port) if port else {},
    }


def field_names(values: Mapping[str, str], port: Port | None) -> set[str]:
    return {*_CHOICES, *(each.name for each in _fields(values, port))}


def _fields(values: Mapping[str, str], port: Port | None) -> Iterator[Field]:
    yield from (*DRAUGHTS, *WEATHER, *PARTICULARS, *OF_THE_DAY, *plugin_fields(), *_asked_by_the_rules(values, port))
    yield from (field for field, _ in speed_fields(port).get(values.get("route", ""), ())) if port else ONE_LEG


def what_was_entered(values: Mapping[str, str], port: Port | None) -> dict[str, str]:
    names = field_names(values, port)
    return {key: text for key, text in values.items() if text and key in names} | {
        "units": units_of_a_form(values, port)
    }


def _departure(values: Mapping[str, str], zone: tzinfo) -> datetime:
    if not (text := values.get("departure", "")):
        raise BadValueError("This is missing.", "Give the date and time.")
    if twice := both_moments(text, zone):
        if (chosen := values.get("repeated_hour")) in _FOLDS:
            return twice[_FOLDS.index(chosen)]
        raise BadValueError("This time comes twice, since the clocks go back.", "Choose which is meant.")
    return read_moment(text, zone)


def plan_from(values: Mapping[str, str], desk: Desk, *, timed: bool = True) -> TransitPlan:
    port = desk.port
    data: dict[str, Any] = {"ship": {"draught": {}}, "speeds": {}, "legs[1]": {}}
    problems = []
    for field in in_units(_fields(values, port), units_of_a_form(values, port)):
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
        if timed:
            data["departure"] = _departure(values, desk.zone)
    except BadValueError as error:
        problems.append(error.at(field="departure"))
    try:
        with lengths_in(units_of_a_form(values, port)):  # for the errors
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
    if (without_speed := f"speeds.{problem.cause.removesuffix(' has no speed.')}") in places:
        return Problem("The port gives no usual speed here.", "Fill it in.", field=places[without_speed])
    if "block_coefficient or displacement" in problem.fix:
        return Problem(problem.cause, "Give this, or her displacement.", field="ship.block_coefficient")
    return replace(problem, field=field, fix="Fill it in." if problem.fix.startswith("Add '") else problem.fix)
