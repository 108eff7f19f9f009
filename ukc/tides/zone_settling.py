"""Settles the time zone between what a file says and what the user says. It is never guessed."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache

from ukc.errors import BadValueError, quoted
from ukc.quantities.times import read_zone
from ukc.tides.zone_words import HOURS_AHEAD, SUMMER_TIME, StatedZone, possible_hours_ahead

_CLOCKS_THAT_KEEP = {
    frozenset(("UTC", "BST")): "Europe/London",
    frozenset(("WET", "WEST")): "Europe/Lisbon",
    frozenset(("CET", "CEST")): "Europe/Berlin",
    frozenset(("MEZ", "MESZ")): "Europe/Berlin",
    frozenset(("EET", "EEST")): "Europe/Helsinki",
}
"""To check a fixed offset that the user gives for a file that keeps one of these pairs."""
_YEARS_FOR_NAMES = (2020, 2027)
_NAME_THE_PLACE = "Name the place's zone with the option 'timezone', as in Europe/London."


@dataclass(frozen=True)
class Zones:
    read_in: tzinfo | None
    """None where neither the file nor the user says, so that each row must."""
    must_agree: tuple[tzinfo, ...] = ()
    given: tzinfo | None = None
    """The user's own, which tells what an abbreviation in a row means."""

    def check(self, moment: float, offset: float, text: str) -> None:
        """Raises unless every zone that was stated or given has this offset at this moment, both in seconds."""
        for zone in filter(None, (self.read_in, *self.must_agree)):
            kept = datetime.fromtimestamp(moment, zone).utcoffset() or timedelta()
            if kept.total_seconds() != offset:
                raise BadValueError(
                    f"The file puts {quoted(text)} in {timezone(timedelta(seconds=offset))}, but the time zone "
                    f"{zone} is then {timezone(kept)}.",
                    "The file states its zone: leave out the option 'timezone', or give the file's own offset.",
                )


def settle_zones(stated: Sequence[StatedZone], said: str | None) -> Zones:
    """Read each time in `read_in`, and then `check` it: zones can agree in winter and not in summer."""
    given = read_zone(said) if said else None
    meant: dict[tzinfo, StatedZone] = {}
    # "Times are GMT" and, on another line, "Add one hour in summer": the second asks nothing of the user.
    has_a_fixed_zone = any(len(each.names) == 1 and each.clocks != "changing" for each in stated)
    for each in stated:
        if each.names or each.clocks == "changing" or not has_a_fixed_zone or (each.clocks == "local" and not given):
            for zone in _zones_meant(each, given):
                meant.setdefault(zone, each)
    fixed = [zone for zone in meant if isinstance(zone, timezone)]
    if fixed[1:]:
        first, second = (quoted(meant[zone].text) for zone in fixed[:2])
        raise BadValueError(f"The file says both {first} and {second}.", "Correct the one that is wrong.")
    read_in = next(iter([*fixed, *meant]), given)
    if isinstance(given, timezone) and fixed and fixed[0] != given:
        raise BadValueError(
            f"The file says {quoted(meant[fixed[0]].text)}, but {given} was given.", "Leave out the option 'timezone'."
        )
    others = [zone for zone in meant if zone != read_in]
    if given and given != read_in and not any(isinstance(zone, StandardTime) for zone in meant):
        others.append(given)
    return Zones(read_in, tuple(dict.fromkeys(others)), given)


def _zones_meant(stated: StatedZone, given: tzinfo | None) -> list[tzinfo]:
    places = [read_zone(name) for name in stated.names if _is_a_place(name)]
    if places:
        return [StandardTime(zone) for zone in places] if stated.clocks == "standard" else places
    if len(stated.names) == 1 and stated.clocks != "changing":
        zone = zone_for_name(stated.names[0], given, stated.text)
        # "Local time (UTC+1)" is also written above tables that keep summer time.
        if stated.clocks == "local" and given is None:
            raise _does_not_tell(stated.text)
        return [zone]
    if given is None:
        raise _does_not_tell(stated.text)
    if stated.clocks == "standard":
        return [given if isinstance(given, timezone) else StandardTime(given)]
    if not isinstance(given, timezone):
        for name in stated.names:
            _offset_called(name, given, stated.text)
        return [given]
    if place := _CLOCKS_THAT_KEEP.get(frozenset(stated.names)):
        return [given, read_zone(place)]
    raise BadValueError(
        f"The file says {quoted(stated.text)}. Such clocks may change in summer, but the fixed {given} was given.",
        _NAME_THE_PLACE,
    )


def _is_a_place(name: str) -> bool:
    try:
        return not isinstance(read_zone(name), timezone)
    except BadValueError:
        return False


def _does_not_tell(text: str) -> BadValueError:
    return BadValueError(
        f"The file says {quoted(text)}, which does not tell the time zone.",
        "Name it with the option 'timezone', as in America/Los_Angeles or UTC-08:00.",
    )


def _fixed_zone(name: str) -> tzinfo | None:
    if name in HOURS_AHEAD:
        return timezone(timedelta(hours=HOURS_AHEAD[name]))
    try:
        return read_zone(name) if name.startswith("UTC") else None
    except BadValueError:
        return None


def zone_for_name(name: str, given: tzinfo | None, text: str) -> tzinfo:
    """The one offset that a name stands for. For one such as BST or EST, the user's zone tells which is meant."""
    if zone := _fixed_zone(name):
        return zone
    if given is None:
        raise _does_not_tell(text)
    if not isinstance(given, timezone):
        return timezone(_offset_called(name, given, text))
    possible = possible_hours_ahead(name)
    is_summer_in_utc = name == SUMMER_TIME and not given.utcoffset(None)
    if is_summer_in_utc or (possible and given.utcoffset(None) / timedelta(hours=1) not in possible):
        raise BadValueError(f"The file says {quoted(text)}, but {given} was given.", _NAME_THE_PLACE)
    return given


def _offset_called(name: str, place: tzinfo, text: str) -> timedelta:
    fixed = _fixed_zone(name)
    seasons = [datetime(year, month, 15, tzinfo=place) for year in _YEARS_FOR_NAMES for month in (1, 7)]
    offsets = [each.utcoffset() or timedelta() for each in seasons]
    for season, offset in zip(seasons, offsets, strict=True):
        if (
            season.tzname() == name
            or (fixed and fixed.utcoffset(None) == offset)
            or offset / timedelta(hours=1) in possible_hours_ahead(name)
            or (name == SUMMER_TIME and offset > min(offsets))
        ):
            return offset
    raise BadValueError(
        f"The file says {quoted(text)}, which {place} does not keep.",
        "Check the option 'timezone', or give it as an offset, as in UTC-08:00.",
    )


@dataclass(frozen=True)
class StandardTime(tzinfo):
    """A place's clocks without summer time. Places change their standard time, so it is found for each year."""

    place: tzinfo

    def utcoffset(self, moment: datetime | None) -> timedelta | None:
        if moment is None:
            return None
        standard, changes = _standard_offset(self.place, moment.year)
        if changes and _without_summer_time(moment.replace(tzinfo=self.place)) != standard:
            raise BadValueError(
                f"The file is in standard time, and {self.place} changed its standard time during {moment.year}.",
                "Give the file's own offset with the option 'timezone', as in UTC-08:00.",
            )
        return standard

    def dst(self, moment: datetime | None) -> timedelta:
        return timedelta()

    def tzname(self, moment: datetime | None) -> str:
        return str(self)

    def __str__(self) -> str:
        return f"the standard time of {self.place}"


def _without_summer_time(moment: datetime) -> timedelta:
    return (moment.utcoffset() or timedelta()) - max(moment.dst() or timedelta(), timedelta())


@cache
def _standard_offset(place: tzinfo, year: int) -> tuple[timedelta, bool]:
    """That with which the year began, and whether it changed."""
    first, middle, last = (datetime(year, *day, 12, tzinfo=place) for day in ((1, 1), (7, 1), (12, 31)))
    if first.utcoffset() != last.utcoffset():
        return _without_summer_time(first), True
    # Not by `dst`: in the zone database, Ireland's standard time is its summer time.
    return min(each.utcoffset() or timedelta() for each in (first, middle)), False
