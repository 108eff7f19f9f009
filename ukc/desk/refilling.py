"""Fills in the form from an earlier transit, so that it can be superseded."""

from typing import Any

from ukc.api.ports import Port, Ship, Transit, is_a_part_of, questions_for
from ukc.api.rechecks import as_on_file
from ukc.desk.fields import Field, length_as_typed
from ukc.desk.transit_form import DRAUGHTS, IN_SI, OF_THE_DAY, PARTICULARS, SURGE, WEATHER, fields_of, speed_fields
from ukc.quantities.feet import METRES


def _surge_of(transit: Transit) -> float | None:
    """A gauge that read high earns nothing under the keel, so it must not come back as a surge that does."""
    is_gauge = any(each.source == "gauge" for tide in transit.tides.values() for each in tide.corrections)
    return None if is_gauge and (transit.tide_correction or 0) > 0 else transit.tide_correction


def _as_a_choice(answer: str, choices: tuple[str, ...]) -> str:
    if choices == ("yes", "no"):
        answer = {"true": "yes", "y": "yes", "false": "no", "n": "no"}.get(answer.lower(), answer)
    return next((each for each in choices if each.casefold() == answer.casefold()), answer)


def _answer(field: Field, transit: Transit, usual: Ship | None) -> Any:
    """What the transit itself gave. What the port's files give is left to them, since they may have changed."""
    group, _, key = field.name.rpartition(".")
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
    units = port.form.units if port else METRES
    given: dict[str, Any] = {
        "ship": usual and ship.name,
        "route": transit.route,
        "direction": transit.direction,
        "departure": transit.departure and transit.departure.isoformat(timespec="minutes"),
        "units": units,
        **{f"ship.inputs.{name}": text for name, text in ship.inputs.items()},
    }

    def fill(field: Field, value: Any) -> None:
        if isinstance(value, float):
            value = length_as_typed(value, units) if field.unit == "m" else value / IN_SI.get(field.unit, 1)
        given[field.name] = value

    fill(SURGE, _surge_of(transit))
    for field in DRAUGHTS:
        fill(field, getattr(ship.draught, field.name.rpartition(".")[2]))
    for field in (*WEATHER, *OF_THE_DAY, *PARTICULARS):
        group, _, key = field.name.partition(".")
        if group == "weather":  # a sheltered leg's calm must not stand in for weather that was never given
            on_legs = [getattr(leg, key) for leg in transit.legs]
            fill(field, None if None in on_legs else max(on_legs))
        elif group == "ship" and getattr(ship, key) != getattr(usual, key, None):
            fill(field, getattr(ship, key))
    for field in fields_of(questions_for(port)) if port else ():
        if (answer := _answer(field, transit, usual)) is not None:
            fill(field, answer)
    for field, _ in speed_fields(port).get(transit.route or "", ()) if port else ():
        sailed = (leg for leg in transit.legs if leg.name == field.label or is_a_part_of(field.label, leg.name))
        fill(field, next((leg.speed for leg in sailed), None))
    return {
        key: f"{value:.10g}" if isinstance(value, float) else value for key, value in given.items() if value is not None
    }


def what_a_form_cannot_hold(transit: Transit, port: Port | None) -> list[str]:
    """What a file or the API gave her. Without it, the new assessment may be milder than the old."""
    the_ports = {each.policy.name for each in port.policies} if port else set()
    lost = [f"the policy {each.title}" for each in transit.policies if not (each.is_a_notice or each.name in the_ports)]
    lost += [] if transit.route else ["her own legs"]
    if transit.tide_correction and _surge_of(transit) is None:
        lost.append("the gauge reading above prediction")
    usual, in_the_form = as_on_file(transit.ship, port), {*values_of(transit, port)}
    for key, value in transit.ship:
        is_shown = key in ("draught", "inputs", "facts") or f"ship.{key}" in in_the_form
        if value is not None and value != getattr(usual, key, None) and not is_shown:
            lost.append(f"her {key.replace('_', ' ')}")
    if not lost or port is None:
        return []
    return [f"This form cannot carry over {', '.join(lost)}. To keep that, supersede it by a command or the API."]
