"""Named time zones. Their rules come only from the tzdata package: a computer's own may be years out of date."""

import re
from bisect import bisect_left
from collections.abc import Iterator
from datetime import datetime, timedelta, timezone, tzinfo
from functools import cache, lru_cache
from itertools import pairwise
from pathlib import Path
from zoneinfo import ZoneInfo

import tzdata

from ukc.errors import bad_input

OLDEST_RULES = "2026.6"
"""The same as pyproject.toml requires. It is checked again, since not every installer reads that."""
_UPGRADE = "To upgrade tzdata, run: python -m pip install -U tzdata"
_FOLDER = Path(tzdata.__file__).parent
_DAY_S = 86400
_BLOCK_S = 128 * _DAY_S


def rules_version() -> str:
    return str(tzdata.__version__)


def _numbers(version: str) -> list[int]:
    return [int(each) for each in re.findall("[0-9]+", version)]


@cache
def zone_names() -> dict[str, str]:
    """By their lower-case spelling."""
    # Abbreviations are left out: "CET" keeps summer time in the zone database, and does not in a tide table.
    return {name.lower(): name for name in (_FOLDER / "zones").read_text(encoding="ascii").split() if "/" in name}


@cache
def find_zone(name: str) -> ZoneInfo | None:
    # Many computers keep a second copy of every zone under posix/.
    key = zone_names().get(name.lower().replace(" ", "_").removeprefix("posix/"))
    if key is None:
        return None
    if _numbers(rules_version()) < _numbers(OLDEST_RULES):
        cause = f"The time zone rules here, tzdata {rules_version()}, are out of date, so {key} cannot be used."
        raise bad_input(cause, _UPGRADE)
    with (_FOLDER / "zoneinfo" / key).open("rb") as file:
        return ZoneInfo.from_file(file, key)


def latitude_of(zone_name: str) -> int | None:
    """Of the town after which a zone is named, in whole degrees."""
    table = (_FOLDER / "zoneinfo" / "zone.tab").read_text(encoding="utf-8")
    found = re.search(rf"(?m)^\w\w\t([+-][0-9]{{2}})\S*\t{re.escape(zone_name)}\s", table)
    return int(found[1]) if found else None


def old_rules_warning(year: int) -> str | None:
    """Governments change their clocks at a few months' notice."""
    if year <= _numbers(rules_version())[0] + 1:
        return None
    return f"The time zone rules here, tzdata {rules_version()}, may be out of date for {year}. {_UPGRADE}"


def name_of_zone(zone: tzinfo | None) -> str | None:
    """The named zone that this is, or that this fixed offset was taken from. None where no rules are involved."""
    name = str(zone)
    return name if "/" in name and isinstance(zone, ZoneInfo | timezone) else None


def offset_in(zone: tzinfo, offset: timedelta) -> timezone:
    """A fixed offset that remembers the named zone that it came from."""
    name = name_of_zone(zone)
    return timezone(offset, name) if name else timezone(offset)


def each_day(zone: tzinfo, start: float, end: float) -> Iterator[datetime]:
    """Local times a day apart, ends included. That is close enough to show any change of a zone's rules."""
    for seconds in dict.fromkeys([*range(round(start), round(end), _DAY_S), round(end)]):
        yield datetime.fromtimestamp(seconds, zone)


def offsets_between(zone: tzinfo, start: float, end: float) -> list[tuple[float, float]]:
    """The zone's offset in seconds at `start`, and at each moment up to `end` when its clocks change."""
    blocks = range(int(start // _BLOCK_S), int(end // _BLOCK_S) + 1)
    changes = [each for block in blocks for each in _changes_of_clock(zone, block) if start < each <= end]
    return [(each, _offset_at(zone, each)) for each in (start, *changes)]


def _offset_at(zone: tzinfo, seconds: float) -> float:
    return (datetime.fromtimestamp(seconds, zone).utcoffset() or timedelta()).total_seconds()


@lru_cache(maxsize=256)
def _changes_of_clock(zone: tzinfo, block: int) -> list[float]:
    days = [(each, _offset_at(zone, each)) for each in range(block * _BLOCK_S, (block + 1) * _BLOCK_S + 1, _DAY_S)]
    changes: list[float] = []
    for (early, before), (late, after) in pairwise(days):
        if before != after:
            seconds = range(early, late + 1)
            changes.append(seconds[bisect_left(seconds, True, key=lambda e: _offset_at(zone, e) == after)])
    return changes


def as_it_would_be_read_now(moment: datetime, zone_name: str) -> datetime | None:
    """The instant that the same local time means under today's rules. None if that is the same instant."""
    zone = find_zone(zone_name)
    if zone is None:
        return None
    # When the clocks change, a local time has two readings, and either may have been meant.
    readings = [moment.replace(tzinfo=zone, fold=fold).utcoffset() or timedelta() for fold in (0, 1)]
    return None if moment.utcoffset() in readings else moment.replace(tzinfo=timezone(readings[0]))
