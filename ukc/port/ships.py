"""Ship files, and another loading of the ship that one describes."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from ukc.errors import BadValueError, Conflict, InputError
from ukc.model.base import with_plain_keys
from ukc.model.ship import Draughts, Ship
from ukc.model.validation import attempt
from ukc.quantities.figures import figure
from ukc.quantities.measures import LENGTH, read_measure, write_measure
from ukc.reading.stored_files import AnyPath
from ukc.reading.yaml_files import ParsedFile, read_yaml

SHIP_SUFFIXES = (".yaml", ".yml", ".json")
_DEPENDS_ON_DRAUGHT = ("displacement", "air_draught", "loading")


def read_ship_file(path: AnyPath) -> dict[str, Any]:
    return particulars_in(read_yaml(path))


def particulars_in(document: ParsedFile) -> dict[str, Any]:
    """Checked, and in ukc's own spelling. The draught may be left for each transit to give."""
    data = document.data
    try:
        data = with_plain_keys(data)
        if isinstance(data, dict) and data.keys() == {"ship"}:
            data = with_plain_keys(data["ship"])
            document.lines |= {place[1:]: line for place, line in document.lines.items() if place}
    except BadValueError:
        pass  # reported below
    conflicts = []
    unloaded = isinstance(data, dict) and data.get("draught") is None
    if unloaded:
        fix = "Give the draught that it holds for."
        conflicts = [Conflict((k,), "This depends on the draught.", fix) for k in _DEPENDS_ON_DRAUGHT if data.get(k)]
        data = {key: value for key, value in data.items() if key not in _DEPENDS_ON_DRAUGHT} | {"draught": "1 m"}
    ship, faults = attempt(Ship, data)
    if problems := [*document.problems, *document.located([*conflicts, *faults])]:
        raise InputError(*problems)
    return {key: value for key, value in ship.as_written().items() if not (unloaded and key == "draught")}


def _check_for_slips(usual: Ship, draught: Draughts, air_draught: Any) -> None:
    """Feet for metres, or a slipped decimal point, would otherwise only make her safer."""
    pairs = [("draught", draught.deepest, usual.draught.deepest)]
    with suppress(BadValueError):  # reported with the rest
        pairs += [("air draught", read_measure(air_draught, LENGTH), usual.air_draught or 0)] if air_draught else []
    for name, given, on_file in pairs:
        if given < on_file / 3:
            cause = f"Her {name} of {figure(given)} is under a third of the {figure(on_file)} in her file."
            raise BadValueError(cause, "Check the number and its unit. If it is right, give her particulars in full.")


def _rise(before: Draughts, now: Draughts) -> float:
    """The most that any part of her has risen, since it is not known where her mast stands."""
    rises = [before.forward - now.forward, before.aft - now.aft, 0]
    if before.midships or now.midships:
        rises.append((before.midships or before.mean_of_ends) - (now.midships or now.mean_of_ends))
    return max(rises)


def reloaded(particulars: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """At a new draught she keeps her block coefficient, and when lighter she is taller. Laden or not is asked anew."""
    ship = dict(particulars)
    draught, faults = attempt(Draughts, changes.get("draught"))
    if "draught" in ship and not faults:
        before = Ship.model_validate(ship)
        _check_for_slips(before, draught, changes.get("air_draught"))
        ship.pop("displacement", None)
        if draught != before.draught:
            ship.pop("loading", None)
        ship["block_coefficient"] = before.fullness
        if before.air_draught:
            ship["air_draught"] = write_measure(before.air_draught + _rise(before.draught, draught), LENGTH)
    if changes.keys() & {"displacement", "block_coefficient"}:
        ship.pop("displacement", None)
        ship.pop("block_coefficient", None)
    if "facts" in ship and isinstance(changes.get("facts"), Mapping):
        changes = {**changes, "facts": ship["facts"] | with_plain_keys(changes["facts"])}
    return ship | dict(changes)
