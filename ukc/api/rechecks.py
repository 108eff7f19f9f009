"""Which clearances are still to be sailed, and whether they hold on today's data."""

from ukc.api.archive import OpenedEntry
from ukc.model.transit import Transit
from ukc.office.issuing import Office
from ukc.office.rechecks import (
    UpcomingTransit as UpcomingTransit,
    reasons_it_no_longer_holds as reasons_it_no_longer_holds,
    upcoming_transits as upcoming_transits,
)
from ukc.office.ships_today import as_on_file as as_on_file, with_todays_particulars
from ukc.port.ports import Port
from ukc.record.records import CLEARANCE


def transit_to_assess_again(office: Office, entry: OpenedEntry, port: Port | None) -> Transit | None:
    """Her ship has the particulars that are on file today, so that superseding cannot undo a correction."""
    transit, record = entry.transit(), entry.stored.record
    if transit is None or port is None or record.kind != CLEARANCE:
        return transit
    return transit.changed(ship=with_todays_particulars(transit.ship, record, office.register, port, renamed=True))
