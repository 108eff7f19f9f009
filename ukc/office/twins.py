"""Other clearances that let the same ship sail at about the same time. Revoking one would leave the other standing."""

import time
from datetime import datetime, timedelta

from ukc.archive.entries import Listing, is_same_ship
from ukc.archive.store import Search
from ukc.engine.windows import HOLDS_AT_MOST
from ukc.errors import NotGenuineError
from ukc.office.issuing import Office
from ukc.office.movements import lets_her_sail, movement_of
from ukc.record.records import CLEARANCE


def standing_beside(office: Office, ship: str, imo: str | None, departure: datetime) -> list[Listing]:
    """In either direction, newest first. One whose passage is over does not count."""
    reach, departs = timedelta(seconds=2 * HOLDS_AT_MOST), departure.timestamp()

    def is_near(listing: Listing) -> bool:
        try:
            movement = movement_of(office, listing)
        except NotGenuineError:
            return True
        is_close = abs(movement.departure - departs) <= HOLDS_AT_MOST or movement.opens <= departs <= movement.ends
        return is_close and movement.ends >= min(time.time(), departs)

    search = Search(kind=CLEARANCE, departs_from=departure - reach, departs_before=departure + reach)
    hers = (each for each in office.archive.search(search) if is_same_ship(each.ship, each.imo, ship, imo))
    return [each for each in hers if lets_her_sail(each) and is_near(each)]
