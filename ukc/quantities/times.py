"""Reads dates, times and time zones as people write them. Whatever could mean two things is an error."""

import re
from datetime import UTC, date, datetime, timedelta, timezone, tzinfo
from functools import cache
from typing import Literal

from ukc.errors import BadValueError, InputError, quoted, suggest
from ukc.quantities.measures import tidy
from ukc.quantities.zones import find_zone, name_of_zone, offset_in, zone_names

DateOrder = Literal["day-first", "month-first"]
FIRST_YEAR, LAST_YEAR = 1900, 2200

_MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = {name[:size]: number for number, name in enumerate(_MONTH_NAMES.split(), 1) for size in (3, 4, None)}
_OFFSET = re.compile(r"(?:UTC|GMT|UT|Z)? ?(?:([+-]) ?([0-9]{1,2})(?::?([0-9]{2}))?)?", re.I)
_CLOCK = re.compile(
    r"(?P<date>.*?[0-9])(?:,? (?:at )?|T)(?P<hour>[0-9]{1,2})[:.h]?(?P<minute>[0-9]{2})"
    r"(?::?(?P<second>[0-9]{2}(?:[.,][0-9]+)?))? ?(?:(?P<half>[ap])\.?m\b\.?)? ?(?P<zone>[A-Z+-].*)?",
    re.I,
)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.I)
_YEAR_FIRST = re.compile(r"([0-9]{4})([-/. ]?)([0-9]{1,2})\2([0-9]{1,2})")
_YEAR_LAST = re.compile(r"([0-9]{1,2})([-/.]) ?([0-9]{1,2})\2 ?([0-9]{4})")
_DAY_MONTH = re.compile(
    r"(?P<day>[0-9]{1,2})(?:st|nd|rd|th|\.)?[- /]?(?P<month>[a-z]+)[.,]?[- /]?(?P<year>[0-9]{4})", re.I
)
_MONTH_DAY = re.compile(r"(?P<month>[a-z]+)\.? (?P<day>[0-9]{1,2})(?:st|nd|rd|th)?,? (?P<year>[0-9]{4})", re.I)
_SHORT_YEAR = re.compile(
    r"(?:(?P<figures>[0-9]{1,2}([-/.])[0-9]{1,2}\2)|[0-9]{1,2}(?:st|nd|rd|th|\.)?[- /]?[a-z]+[.,]?[- /]?"
    r"|[a-z]+\.? [0-9]{1,2},? )(?P<year>[0-9]{2})",
    re.I,
)
_FIRST_SHORT_YEAR = 1970
_HAS_A_YEAR = re.compile(r"[0-9]{4}|[0-9][-/.][0-9]+[-/.][0-9]|[a-z]-[0-9]|[0-9][ /]?[a-z]{3,9}[ /]?[0-9]{2}$", re.I)


class AmbiguousDateError(BadValueError):
    """Day and month could be either way round."""


class RepeatedHourError(BadValueError):
    """The clocks went back, so this time came twice."""


@cache
def _zone(name: str) -> tzinfo:
    if name and (offset := _OFFSET.fullmatch(name)):
        hours, minutes = int(offset[2] or 0), int(offset[3] or 0)
        if hours <= 14 and minutes < 60:
            shift = timedelta(hours=hours, minutes=minutes)
            return timezone(-shift if offset[1] == "-" else shift) if shift else UTC
    elif re.fullmatch(r"[A-Za-z]+(/[A-Za-z0-9_ +-]+)+", name):
        if zone := find_zone(name):
            return zone
        if (hint := suggest(name, zone_names().values())).startswith("Did"):
            raise BadValueError(f"{quoted(name)} is not a time zone.", hint)
    raise BadValueError(
        f"{quoted(name)} is not a time zone, or is an abbreviation that could mean several.",
        "Write UTC, an offset such as UTC+01:00, or a name such as Europe/London.",
    )


def read_zone(text: object) -> tzinfo:
    return _zone(tidy(text))


def date_order_shown_by(text: str) -> DateOrder | None:
    """The order that a date such as 25/03/2027 gives away, if it does."""
    if parts := _YEAR_LAST.match(_WEEKDAY.sub("", text.strip())):
        return "day-first" if int(parts[1]) > 12 else "month-first" if int(parts[3]) > 12 else None
    return None


def month_number(name: str) -> int | None:
    return _MONTHS.get(name.lower().rstrip("."))


def _with_century(written: str, order: DateOrder | None) -> str:
    if not (parts := _SHORT_YEAR.fullmatch(written)):
        return written
    if parts["figures"] and order is None:
        raise AmbiguousDateError(
            f"{quoted(written)} is ambiguous: the day, the month or the year could come first.",
            "Write the year in full.",
        )
    year = _FIRST_SHORT_YEAR + (int(parts["year"]) - _FIRST_SHORT_YEAR) % 100
    return f"{written[:-2]}{year}"


def read_date(text: object, order: DateOrder | None = None, *, short_years: bool = False) -> date:
    """With `short_years`, as for tables, a date may end in two digits that stand for 1970 to 2069."""
    if isinstance(text, date) and not isinstance(text, datetime):
        return text
    written = _WEEKDAY.sub("", tidy(text))
    if short_years:
        written = _with_century(written, order)
    if (parts := _YEAR_FIRST.fullmatch(written)) and (parts[2] or len(written) == 8):
        year, month, day = int(parts[1]), int(parts[3]), int(parts[4])
    elif parts := _YEAR_LAST.fullmatch(written):
        day, month, year = int(parts[1]), int(parts[3]), int(parts[4])
        order = order or date_order_shown_by(written)
        if order is None and day != month and day and month:
            readings = f"{year}-{month:02}-{day:02} or {year}-{day:02}-{month:02}"
            raise AmbiguousDateError(
                f"{quoted(written)} is ambiguous: it can mean {readings}.",
                "Write the year first, or the month's name.",
            )
        day, month = (month, day) if order == "month-first" else (day, month)
    elif (parts := _DAY_MONTH.fullmatch(written) or _MONTH_DAY.fullmatch(written)) and parts[
        "month"
    ].lower() in _MONTHS:
        year, month, day = int(parts["year"]), _MONTHS[parts["month"].lower()], int(parts["day"])
    else:
        raise BadValueError(f"{quoted(written)} is not a date.", "Write it like 2027-01-15, with the year in full.")
    try:
        if not FIRST_YEAR <= year <= LAST_YEAR:
            raise ValueError
        return date(year, month, day)
    except ValueError:
        raise BadValueError(
            f"{quoted(written)} is not a day between {FIRST_YEAR} and {LAST_YEAR}.", "Check the day, month and year."
        ) from None


def read_clock(text: object, order: DateOrder | None = None, *, short_years: bool = False) -> datetime:
    """A date and time, with the zone that it states or none."""
    written = text.isoformat() if isinstance(text, date) else tidy(text)
    not_a_time = BadValueError(f"{quoted(written)} is not a date and time.", "Write it like 2027-01-15T06:30+01:00.")
    parts = _CLOCK.fullmatch(written)
    # Without its time, "15 Jan 2027" would be taken for 20:27 on "15 Jan".
    if not parts or not _HAS_A_YEAR.search(parts["date"]):
        raise not_a_time
    hour, minute, second = int(parts["hour"]), int(parts["minute"]), float((parts["second"] or "0").replace(",", "."))
    if parts["half"]:
        if not 1 <= hour <= 12:
            raise not_a_time
        hour = hour % 12 + (12 if parts["half"].lower() == "p" else 0)
    if minute > 59 or second >= 60 or (hour, minute, second) > (24, 0, 0):
        raise not_a_time
    day = read_date(parts["date"], order, short_years=short_years)
    midnight = datetime(day.year, day.month, day.day)  # noqa: DTZ001
    clock = midnight + timedelta(hours=hour, minutes=minute, seconds=second)
    moment = in_zone(clock, _zone(parts["zone"])) if parts["zone"] else clock
    if isinstance(text, datetime) and (name := name_of_zone(text.tzinfo)):
        return _by_our_rules(moment, name)
    return moment


def _by_our_rules(moment: datetime, zone_name: str) -> datetime:
    """A Python program's zone has the computer's rules. If those are wrong, either its clock or its instant is."""
    if (zone := find_zone(zone_name)) is None:
        return moment
    offset = moment.astimezone(zone).utcoffset() or timedelta()
    if offset != moment.utcoffset():
        raise BadValueError(
            f"This computer puts {moment:%Y-%m-%d %H:%M} in {zone} at {moment.tzinfo}, but the present rules say "
            f"{timezone(offset)}.",
            f"Give the time as text, such as '{moment:%Y-%m-%d %H:%M} {zone}', or in UTC.",
        )
    return moment.replace(tzinfo=offset_in(zone, offset))


def in_zone(clock: datetime, zone: tzinfo) -> datetime:
    """The one moment at which a zone's clocks showed this, with a fixed offset."""
    earlier, later = zone.utcoffset(clock.replace(fold=0)), zone.utcoffset(clock.replace(fold=1))
    assert earlier is not None and later is not None
    if earlier < later:
        raise BadValueError(
            f"{clock:%Y-%m-%d %H:%M} never came in {zone}: the clocks went forward.", "Check the time and its zone."
        )
    if earlier > later:
        first, second = (clock.replace(tzinfo=timezone(shift)).isoformat("T", "minutes") for shift in (earlier, later))
        raise RepeatedHourError(
            f"{clock:%Y-%m-%d %H:%M} came twice in {zone}: the clocks went back.", f"Write {first} or {second}."
        )
    return clock.replace(tzinfo=offset_in(zone, earlier))


def both_moments(text: object, zone: tzinfo) -> tuple[datetime, datetime] | None:
    """The first and the second, for a time that came twice in that zone. None for any other text."""
    try:
        read_moment(text, zone)
    except RepeatedHourError:
        try:
            clock = read_clock(text)
        except RepeatedHourError:  # it names a zone of its own
            return None
        offsets = (zone.utcoffset(clock.replace(fold=fold)) or timedelta() for fold in (0, 1))
        first, second = (clock.replace(tzinfo=offset_in(zone, each)) for each in offsets)
        return first, second
    except BadValueError:
        pass
    return None


def read_moment(text: object, zone: tzinfo | None = None) -> datetime:
    """A moment. It must state its zone, unless `zone` says whose clock it is."""
    clock = read_clock(text)
    if clock.tzinfo:
        return clock
    if zone:
        return in_zone(clock, zone)
    shown = clock.isoformat("T", "minutes")
    raise BadValueError(f"{quoted(text)} has no time zone.", f"Add one, as in {shown}Z for UTC or {shown}+01:00.")


def read_period(start: object, end: object, zone: tzinfo | None) -> tuple[datetime | None, datetime | None]:
    """The two ends of a search. With a zone, a day alone will do, and the last day counts in full."""

    def read(text: object, clock: str, name: str) -> datetime | None:
        try:
            is_day = zone and isinstance(text, str) and len(text) <= 20 and not re.search(r"[0-9][:T]|Z$", text)
            return None if text is None else read_moment(f"{read_date(text)} {clock}" if is_day else text, zone)
        except BadValueError as error:
            raise InputError(error.at(field=name)) from None

    return read(start, "00:00", "from"), read(end, "24:00", "to")


def moment_at(seconds: float, zone: tzinfo) -> datetime:
    """Seconds since 1970 as a time to the second, with the zone's offset and short name at that moment."""
    local = datetime.fromtimestamp(round(seconds), zone)
    offset, name = local.utcoffset() or timedelta(), local.tzname() or ""
    return local.replace(tzinfo=timezone(offset, name) if name.isalpha() else timezone(offset), fold=0)


def recorded_moment(text: str, zone_name: str) -> datetime:
    """A time from a record. It gets its zone's short name only if today's rules still give it that offset."""
    moment = datetime.fromisoformat(text)
    try:
        named = moment_at(moment.timestamp(), read_zone(zone_name))
    except (BadValueError, InputError):  # a record must open even where the rules of its zone are not to be had
        return moment
    return moment.replace(tzinfo=named.tzinfo) if named.utcoffset() == moment.utcoffset() else moment


def zone_label(moment: datetime) -> str:
    """Such as CST. Where the zone has no short name, it is the offset."""
    name = moment.tzname() or ""
    return name if name.isalpha() else str(timezone(moment.utcoffset() or timedelta()))


def written_day(day: date) -> str:
    # Not strftime's %b, which follows the computer's language.
    return f"{day.day} {_MONTH_NAMES.split()[day.month - 1][:3].title()} {day.year}"


def written_weekday(day: date) -> str:
    """Such as "Fri 15 Jan"."""
    return f"{('Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun')[day.weekday()]} {written_day(day).rpartition(' ')[0]}"


def written(moment: datetime) -> str:
    """A moment as people read it: "15 Jan 2027 06:30 CET"."""
    return f"{written_day(moment)} {moment:%H:%M} {zone_label(moment)}"


def written_span(start: datetime, end: datetime) -> str:
    """Two moments, without repeating a day or a zone that they share."""
    if start.utcoffset() != end.utcoffset():
        return f"{written(start)} to {written(end)}"
    day = "" if start.date() == end.date() else f"{written_day(end)} "
    return f"{written_day(start)} {start:%H:%M} to {day}{end:%H:%M} {zone_label(end)}"


def clock(moment: datetime | None, day_of: datetime) -> str:
    """A time of day, with its date and zone where they are not those of `day_of`."""
    if moment is None:
        return "not known"
    if moment.utcoffset() != day_of.utcoffset():
        return written(moment)
    if moment.date() != day_of.date():
        return f"{written_day(moment)[:-5]} {moment:%H:%M}"
    return f"{moment:%H:%M}"
