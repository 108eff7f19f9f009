"""The time zone of each time in a table of traffic, from its titles, headings and columns, and the user."""

from collections.abc import Sequence
from datetime import datetime, timedelta, tzinfo

from ukc.errors import BadValueError, quoted
from ukc.port.traffic_headings import Column, in_full
from ukc.port.traffic_notes import Note
from ukc.quantities.times import in_zone, read_zone
from ukc.reading.tables import Row
from ukc.tides.zone_settling import Zones, settle_zones
from ukc.tides.zone_words import StatedZone, zone_called, zone_in


class TableZones:
    def __init__(self, notes: Sequence[Note], columns: Sequence[Column], given: str | None, ports: str | None) -> None:
        """`columns` are those that give a zone for each row. `ports` is the port's own zone."""
        self._in_notes = tuple(dict.fromkeys(each.zone for each in notes if each.zone))
        self._columns, self._given, self._ports = columns, given, ports
        self._settled: dict[tuple[StatedZone, ...], Zones] = {}

    def check_settled(self, times: Sequence[Column]) -> None:
        """So that a title that contradicts a heading is one error, and not one for each row."""
        self._settle(self._stated_for(times))

    def placed(
        self, clock: datetime, text: str, row: Row, times: Sequence[Column], remarks: Sequence[Note], local: str | None
    ) -> datetime:
        """`local` is any word, such as LT, with which the cell says that its time is local."""
        in_the_row = tuple(map(zone_called, filter(None, (local, *(row.cell(each.index) for each in self._columns)))))
        # A remark may be about some other time, so it can object but cannot settle the zone.
        in_remarks = tuple(each.zone for each in remarks if each.zone)
        if clock.tzinfo:  # a time that states its own zone is an exception to the headings
            self._check(clock, text, in_the_row + in_remarks, with_given=False)
            return clock
        stated = self._stated_for(times) + in_the_row
        if (zone := self._settle(stated).read_in) is None:
            raise BadValueError(
                f"{quoted(text)} has no time zone.",
                "Add '(local)' to its heading for the port's time, or '(UTC)', or give the option 'timezone'.",
            )
        moment = in_zone(clock, zone)
        self._check(moment, text, stated + in_remarks, with_given=True)
        return moment

    def is_the_ports(self, moment: datetime) -> bool:
        return bool(self._ports and moment.astimezone(read_zone(self._ports)).utcoffset() == moment.utcoffset())

    def _stated_for(self, times: Sequence[Column]) -> tuple[StatedZone, ...]:
        return (*self._in_notes, *filter(None, (zone_in(in_full(each.heading)) for each in times)))

    def _settle(self, stated: tuple[StatedZone, ...]) -> Zones:
        if stated not in self._settled:
            self._settled[stated] = self._with_the_ports_help(stated, self._given)
        return self._settled[stated]

    def _with_the_ports_help(self, stated: Sequence[StatedZone], given: str | None) -> Zones:
        """The port's zone tells what "local" or "BST" means. A table in UTC need not agree with it."""
        try:
            return settle_zones(stated, given)
        except BadValueError:
            if given or not self._ports:
                raise
        return settle_zones(stated, self._ports)

    def _check(self, moment: datetime, text: str, stated: tuple[StatedZone, ...], *, with_given: bool) -> None:
        zones = self._settle(stated) if with_given else self._with_the_ports_help(stated, None)
        kept = [zones.read_in, *zones.must_agree]
        is_local = any(each.clocks == "local" and not each.names for each in stated)
        # A port file with a fixed offset may leave out its summer time, which the option can then supply.
        if is_local and self._ports and ("/" in self._ports or len(stated) > 1):
            kept.append(read_zone(self._ports))
        if len({moment.utcoffset(), *(_offset_at(moment, zone) for zone in kept if zone)}) > 1:
            said = [quoted(each.text) for each in stated] + ([self._given] if self._given and with_given else [])
            in_the_port = f", in a port that keeps {self._ports}" if self._ports else ""
            raise BadValueError(
                f"At {quoted(text)} the time zones disagree: {' and '.join(said)}{in_the_port}.",
                "Correct the one that is wrong" + (", or leave out the option 'timezone'." if self._given else "."),
            )


def _offset_at(moment: datetime, zone: tzinfo) -> timedelta | None:
    return zone.utcoffset(moment.replace(tzinfo=None))
