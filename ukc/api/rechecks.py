"""Which clearances are still to be sailed, and whether they hold on today's data."""

from ukc.office.rechecks import (
    UpcomingTransit as UpcomingTransit,
    reasons_it_no_longer_holds as reasons_it_no_longer_holds,
    upcoming_transits as upcoming_transits,
)
from ukc.office.ships_today import as_on_file as as_on_file
