"""Reads the time at which each ship in a table of traffic starts her route."""

import re
from collections.abc import Sequence
from contextlib import suppress
from datetime import datetime

from ukc.errors import BadValueError, quoted
from ukc.port.traffic_columns import HALF_OF_DAY, Columns
from ukc.port.traffic_directions import INBOUND
from ukc.port.traffic_headings import ARRIVALS, ETD, START
from ukc.port.traffic_notes import Note, date_order_in
from ukc.port.traffic_timings import Timing, timings_for, timings_of
from ukc.port.traffic_zones import TableZones
from ukc.quantities.times import AmbiguousDateError, DateOrder, read_clock
from ukc.reading.tables import Row, from_excel_serial, joined_time, settle_date_order

_ONE_COLUMN = "Or give every ship's time in one column headed 'departure', and start the other headings with #."
_WITH_WORDS_AFTER = re.compile(
    r"(?i)(?P<clock>.*[0-9]{2})(?: ?(?:hrs?|hours))?(?: ?\(?(?P<local>LT|local(?: time)?)\)?)?"
)


class Timetable:
    def __init__(
        self, columns: Columns, rows: Sequence[Row], notes: Sequence[Note], zones: TableZones, dates: DateOrder | None
    ) -> None:
        self._timings, self._zones = timings_of(columns), zones
        headings = [each.heading for each in columns.times.values()]
        orders = {dates, *map(date_order_in, headings), *(each.date_order for each in notes)} - {None}
        if len(orders) > 1:
            cause = "A title, a heading or the option says that the day comes first, and another that the month does."
            raise BadValueError(cause, "Correct the one that is wrong, or leave out the option 'dates'.")
        self._stated_order = next(iter(orders), None)
        cells = (row.cell(each.index) for row in rows for each in columns.times.values())
        self._order = settle_date_order(cells, self._stated_order)
        for timing in self._timings:
            zones.check_settled(timing.columns)

    def start_of(self, row: Row, direction: str, remarks: Sequence[Note]) -> datetime:
        hers = timings_for(direction, self._timings)
        given = [each for each in hers if each.is_given_in(row)]
        arrivals = [each for each in hers if each.event in ARRIVALS]
        if not given or (arrivals and [each.event for each in given] == [START]):
            raise self._untimed(row, direction, arrivals or hers)
        start, *others = (self._moment(row, each, remarks) for each in given)
        if differing := [each for each, moment in zip(given[1:], others, strict=True) if moment != start]:
            raise BadValueError(
                f"{given[0].name} and {differing[0].name} differ, and either could time an {direction} ship.",
                "Start the heading of the one that does not with #.",
            )
        for other in (each for each in self._timings if each not in hers):
            self._check_order(row, given[0], start, other)
        return start

    def _untimed(self, row: Row, direction: str, hers: Sequence[Timing]) -> BadValueError:
        others = [each for each in self._timings if each not in hers and each.is_given_in(row)]
        if hers and not others:
            return BadValueError(f"The date or the time of departure is missing from {hers[0].name}.", "Give both.")
        wanted = hers[0].name if hers else "an ETA" if direction == INBOUND else "an ETD"
        instead = f", but has only {others[0].name}" if others else ""
        return BadValueError(f"She is {direction}, so is timed by {wanted}{instead}.", f"Give that. {_ONE_COLUMN}")

    def _check_order(self, row: Row, hers: Timing, start: datetime, other: Timing) -> None:
        """A ship arrives and then sails. The other way round, they may be the ends of a passage, or on two days."""
        is_inbound = other.event not in ARRIVALS
        if not (hers.event in ARRIVALS and other.event in (ETD, START) if is_inbound else hers.shares_its_day):
            return
        try:
            moment = self._moment(row, other, ())
        except BadValueError:  # such as "TBA", in a column that does not time her
            return
        if is_inbound and moment < start:
            cause = f"Her {other.name} is before her {hers.name}, so it is not clear when she starts the route."
        elif not is_inbound and other.shares_its_day and start < moment:
            cause = f"Her {hers.name} is before her {other.name}, so it is not clear which of them the date is for."
        else:
            return
        raise BadValueError(cause, f"Give each its own date, or empty the one that does not apply. {_ONE_COLUMN}")

    def _moment(self, row: Row, timing: Timing, remarks: Sequence[Note]) -> datetime:
        parts = [row.cell(each.index) for each in timing.columns]
        # A spreadsheet stores a date with no time as its midnight, and 24:00 as the first of 1900.
        if not all(parts) or re.fullmatch(r"\d{5}|(?!1900-01-01)\S+ 00:00:00", parts[-1]):
            raise BadValueError(
                "The date or the time of departure is missing.", "Give both. For midnight, write 24:00."
            )
        if re.fullmatch(r"0[.,][0-9]+", parts[-1]):
            raise BadValueError(f"{quoted(parts[-1])} could be a time or a share of a day.", "Write it like 06:00.")
        written = _WITH_WORDS_AFTER.fullmatch(parts[-1])
        clock = self._with_half_of_day(written["clock"] if written else parts[-1], row, timing)
        moment = self._on_the_day(parts[0], clock) if timing.day else self._read(from_excel_serial(clock))
        self._check_is_no_span(clock, moment)
        own_zone = written["local"] if written else None
        return self._zones.placed(moment, " ".join(parts), row, timing.columns, remarks, own_zone)

    def _check_is_no_span(self, clock: str, moment: datetime) -> None:
        """08:00-09:00 has the form of a time with its offset. It is one only where the port keeps that offset."""
        span = re.search(r"(?:^|\s)([0-9]{1,2}:?[0-9]{2}) ?[-\u2013] ?([0-9]{2}:?[0-9]{2})$", clock)
        if span and moment.tzinfo and not self._zones.is_the_ports(moment):
            raise BadValueError(
                f"{quoted(clock)} could be a span of time, or a time with its offset from UTC.",
                "Give the one time at which she starts. Write an offset as in 08:00 UTC-09:00.",
            )

    def _with_half_of_day(self, clock: str, row: Row, timing: Timing) -> str:
        if timing.half_of_day is None:
            return clock
        if not HALF_OF_DAY.fullmatch(half := row.cell(timing.half_of_day.index)):
            raise BadValueError(f"{quoted(clock)} has {quoted(half)} in place of AM or PM.", "Write one of the two.")
        return f"{clock} {half[0]}m"

    def _on_the_day(self, day: str, clock: str) -> datetime:
        try:
            return self._read(joined_time(day, clock))
        except BadValueError:
            with suppress(BadValueError):  # the time may repeat the date
                if (moment := self._read(from_excel_serial(clock))).date() == self._read(
                    joined_time(day, "12:00")
                ).date():
                    return moment
            raise

    def _read(self, text: str) -> datetime:
        try:
            with suppress(BadValueError):
                return read_clock(text, self._order)
            # With a year of two digits, no other row can show the order: 27/01/15 may have its year first.
            return read_clock(text, self._stated_order, short_years=True)
        except AmbiguousDateError as error:
            raise BadValueError(error.cause, "Settle it with the option 'dates': day-first or month-first.") from None
