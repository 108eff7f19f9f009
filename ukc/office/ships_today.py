"""A recorded ship, with whatever has been corrected in her particulars on file since she was assessed."""

from ukc.model.ship import Ship
from ukc.model.validation import attempt
from ukc.office.register import Register
from ukc.port.ports import Port
from ukc.port.ships import reloaded
from ukc.record.records import ClearanceRecord


def as_on_file(ship: Ship, port: Port | None) -> Ship | None:
    """What the port's own file would give for this ship at her draught. None if it does not know her."""
    if port is None or ship.name not in port.ships:
        return None
    return attempt(Ship, reloaded(port.ships[ship.name], {"draught": ship.draught.as_written()}))[0]


def with_todays_particulars(ship: Ship, record: ClearanceRecord, register: Register, today: Port) -> Ship:
    """What the transit gave in place of her file stays."""
    if record.revision is None or (today.revision and today.revision.number == record.revision.number):
        return ship
    earlier = register.port_at(record.revision.number)
    if ship.name not in earlier.ships or ship.name not in today.ships:
        return ship
    if earlier.ships[ship.name] == today.ships[ship.name]:
        return ship
    then, now = as_on_file(ship, earlier), as_on_file(ship, today)
    from_her_file = (name for name in Ship.model_fields if getattr(ship, name) == getattr(then, name, None))
    return ship.model_copy(update={name: getattr(now, name, getattr(ship, name)) for name in from_her_file})
