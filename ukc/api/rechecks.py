"""Which clearances are still to be sailed, and whether they hold on today's data."""

from ukc.office.rechecks import upcoming_transits as upcoming_transits
