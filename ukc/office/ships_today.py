"""A recorded ship, with whatever has been corrected in her particulars on file since she was assessed."""

import math

from ukc.errors import BadValueError, NotFoundError, Problem
from ukc.model.fields import plain_label
from ukc.model.ship import Ship
from ukc.model.validation import attempt
from ukc.office.register import Register
from ukc.port.ports import Port
from ukc.port.ships import reloaded
from ukc.record.records import ClearanceRecord

_HER_NAMES = ("name", "imo")
_FULLNESS = ("block_coefficient", "displacement")
_OF_A_VOYAGE = ("draught", "water_density", "gm", "kg", "kb", "list", "loading", "facts", "inputs")


def as_on_file(ship: Ship, port: Port | None, name: str | None = None) -> Ship | None:
    """What the port's own file would give for this ship at her draught. None if it cannot give that."""
    name = name or ship.name
    if port is None or name not in port.ships:
        return None
    try:
        found, faults = attempt(Ship, reloaded(port.ships[name], {"draught": ship.draught.as_written()}))
    except BadValueError:  # her draught is taken for a slip
        return None
    return None if faults else found


def _name_on_file(ship: Ship, port: Port, her_file: str = "") -> str | None:
    """She is known by her file, her IMO number or her name, since she may have been renamed."""
    fleet = port.ships
    if ship.name in fleet and fleet.imo_numbers[ship.name] == ship.imo:
        return ship.name
    by_file = [name for name, path in fleet.files.items() if str(path) == her_file]
    by_number = [name for name, imo in fleet.imo_numbers.items() if imo and imo == ship.imo]
    by_name = (name for name in fleet if plain_label(name) == plain_label(ship.name))
    return next(iter(by_number or by_file or by_name), None)


def particulars_from_her_file(ship: Ship, port: Port) -> list[str] | None:
    """Those that are as the port's file of her gives them. None if it has no file of her."""
    if (name := _name_on_file(ship, port)) is None:
        return None
    usual = as_on_file(ship, port, name)
    return [key for key in Ship.model_fields if usual and getattr(ship, key) == getattr(usual, key)]


def with_todays_particulars(
    ship: Ship, record: ClearanceRecord, register: Register, today: Port, *, renamed: bool = False
) -> Ship:
    """What the transit gave in place of her file stays. A caller who was kept since takes what her file now gives.

    She keeps her name and number unless `renamed`.
    """
    if record.revision is None:
        following, name = record.from_ship_file, _name_on_file(ship, today)
    elif today.revision and today.revision.number == record.revision.number:
        return ship
    else:
        earlier = register.port_at(record.revision.number)
        was = _name_on_file(ship, earlier)
        name = _name_on_file(ship, today, str(earlier.ships.files[was]) if was else "")
        if was and name and earlier.ships[was] == today.ships[name]:
            return ship
        following = particulars_from_her_file(ship, earlier)
    if name is None:
        if following is None:
            return ship
        cause = f"{ship.name} has been removed from the port's ships."
        raise NotFoundError(Problem(cause, "Assess the transit again."))
    if (now := as_on_file(ship, today, name)) is None:
        if following == []:  # her file did not fit then either, so she was given in full
            return ship
        cause = f"The port's particulars of {name} no longer fit the draught that she was assessed at."
        raise NotFoundError(Problem(cause, "Assess the transit again."))
    if following is None:
        following = [key for key in Ship.model_fields if key not in _OF_A_VOYAGE and getattr(now, key) is not None]
    changes = {key: value for key, value in now if key in following and key not in (*_HER_NAMES, *_FULLNESS)}
    if "block_coefficient" in following and not math.isclose(now.fullness, ship.fullness, rel_tol=1e-4):
        changes |= {key: getattr(now, key) for key in _FULLNESS}
    return ship.model_copy(update=changes | {key: getattr(now, key) for key in _HER_NAMES if renamed})
