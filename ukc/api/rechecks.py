"""Which clearances are still to be sailed, and whether they hold on today's data."""

from datetime import datetime
from pathlib import Path

from ukc.api.archive import OpenedEntry
from ukc.api.plans import TransitPlan, loaded
from ukc.archive.entries import Listing
from ukc.model.transit import Transit
from ukc.office.issuing import Office
from ukc.office.rechecks import Recheck as Recheck, Rechecker as Rechecker, UpcomingTransit as UpcomingTransit
from ukc.office.ships_today import as_on_file as as_on_file, with_todays_particulars
from ukc.office.twins import standing_beside
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port, read_port
from ukc.record.records import CLEARANCE


def rechecker_for(office: Office, port_file: Path | None = None) -> Rechecker:
    """With no port file, each clearance is checked on the register, or else on the file that it was issued from."""
    port = read_port(port_file, installed_catalogue(), in_part=True) if port_file else None
    return Rechecker(office, port, looks_for_ports=True)


def rechecks_as_json(upcoming: list[UpcomingTransit]) -> dict[str, object]:
    return {
        "clearances": [
            {"id": each.listing.id, "ship": each.listing.ship, "departure": each.listing.departure}
            | {"dispensation": each.movement and each.movement.dispensation}
            | each.recheck.to_json()
            for each in upcoming
        ]
    }


def twins_of(office: Office, plan: TransitPlan) -> list[Listing]:
    """The clearances that already let her sail at about that time."""
    transit = loaded(plan).transit
    return standing_beside(office, transit.ship.name, transit.ship.imo, transit.departure) if transit.departure else []


def twins_of_an_entry(office: Office, listing: Listing) -> list[Listing]:
    """The other clearances that still let her sail at about its time."""
    near = standing_beside(office, listing.ship, listing.imo, datetime.fromisoformat(listing.departure))
    return [each for each in near if each.id not in (listing.id, listing.subject)]


def transit_to_assess_again(office: Office, entry: OpenedEntry, port: Port | None) -> Transit | None:
    """Her ship has the particulars that are on file today, so that superseding cannot undo a correction."""
    transit, record = entry.transit(), entry.stored.record
    if transit is None or port is None or record.kind != CLEARANCE:
        return transit
    return transit.changed(ship=with_todays_particulars(transit.ship, record, office.register, port, renamed=True))
