"""Finds what a title or a heading says of the time zone. It does not judge it: zone_settling does that."""

import re
from dataclasses import dataclass
from typing import Literal

from ukc.quantities.measures import plain_signs
from ukc.tides.offset_words import hours_called, offset_in_words

HOURS_AHEAD: dict[str, float] = {
    "HST": -10, "AKST": -9, "AKDT": -8, "PDT": -7, "MDT": -6, "EDT": -4, "NST": -3.5, "NDT": -2.5, "ADT": -3,
    "WET": 0, "WEST": 1, "CET": 1, "MEZ": 1, "CEST": 2, "MESZ": 2, "EET": 2, "EEST": 3,
    "AWST": 8, "JST": 9, "ACST": 9.5, "ACDT": 10.5, "AEST": 10, "AEDT": 11, "NZST": 12, "NZDT": 13,
    "SAST": 2, "MSK": 3, "HKT": 8, "SGT": 8, "KST": 9, "WIB": 7, "WITA": 8, "BRT": -3,
}  # fmt: skip
"""Abbreviations with one meaning the world over."""
SEVERAL_MEANINGS: dict[str, tuple[float, ...]] = {
    "BST": (1, 6, 11), "IST": (1, 2, 5.5), "PST": (-8, 8), "MST": (-7, 6.5, 8), "CST": (-6, -5, 8, 9.5),
    "CDT": (-5, -4), "EST": (-5, 10), "AST": (-4, 3), "GST": (-2, 4), "SST": (-11, 8), "MET": (1, 2),
}  # fmt: skip
SUMMER_TIME = "summer time"
_SUMMER_NAMES = frozenset(
    ("BST", "WEST", "CEST", "MESZ", "EEST", SUMMER_TIME, *(name for name in (*HOURS_AHEAD, "CDT") if name[-2:] == "DT"))
)
_IN_FULL = {
    r"greenwich(?: mean)? time|(?:co-?ordinated )?universal time(?: co-?ordinated)?|zulu": "UTC",
    r"british summer ?time": "BST",
    r"(central|eastern|western) european summer time": "{}EST",
    r"(central|eastern|western) european(?: standard)? time": "{}ET",
    r"new zealand (standard|daylight)(?: saving)? time": "NZ{}T",
    r"australian (eastern|central|western) (standard|daylight)(?: saving)? time": "A{}{}T",
    r"(pacific|mountain|central|eastern|atlantic|newfoundland|indian?) (standard|daylight)(?: saving)? time": "{}{}T",
}
_REGIONS = "Africa|America|Antarctica|Arctic|Asia|Atlantic|Australia|Europe|Indian|Pacific|Etc|US|Canada"
_OFFSET = r"[+-] ?[0-9]{1,2}(?:[:.]?[0-9]{1,2})?(?![0-9])"
_FROM_UTC = re.compile(rf"(?i)(?<![a-z/])(?:UTC|GMT|(?-i:UT))(?![a-z])(?: ?(?P<offset>{_OFFSET}))?")
_NAMED = re.compile(rf"(?i)\b(?:{_REGIONS})(?:/[a-z_-]+[0-9+-]*){{1,2}}")
_ALSO_WORDS = frozenset(("WEST", "WET", "IST", "MET", "AST", "GST", "SST", "SGT", "Z"))
_ABBREVIATION = re.compile(r"(?<![A-Za-z])[A-Za-z]{1,5}(?![A-Za-z])")
_BEFORE_A_ZONE = re.compile(r"(?i)(?:\b(?:times?|zone|tz)(?: are| is| given| shown| quoted| in|[ :=(\[])*|/)$")
_KEY = re.compile(
    r"(?i)\b(?:time[ _-]?zone|tz|zeitzone|tijdzone|tidssone|fuseau(?: horaire)?|[fh]uso hor[aá]rio|time kept"
    r"|zone(?= ?[:=]| [+-]))\b(?: hours)?[ :=]*(?P<value>.*)"
)

_SUMMER = r"(?:summer ?time|daylight(?:[ -]savings?)? time|daylight[ -]saving|dst|sommerzeit|zomertijd|heure d'été)"
_ANY_SUMMER = re.compile(rf"(?i)\b(?:{_SUMMER}|in (?:the )?summer)")
_OF_SUMMER = rf"(?:{_SUMMER}|{'|'.join(_SUMMER_NAMES)}|summer)\b"
_ALLOWED_FOR = r"(?:adjust|correct|allow|includ|appl|account|take)"
_NOT_APPLIED = re.compile(
    rf"(?i)(?<!not )(?<!n't )(?<!need to )\badd (?:one|an|1) ?h[^.;]{{0,30}}\b{_OF_SUMMER}"
    rf"|\b(?:not (?:been )?|no |without |un){_ALLOWED_FOR}[^.;,]{{0,30}}\b{_OF_SUMMER}"
    rf"|\b(?:not|no|without|excluding) (?:time )?{_OF_SUMMER}"
    rf"|\b{_OF_SUMMER}(?: time| is| has|,)* (?:not (?:been )?{_ALLOWED_FOR}|add (?:one|an|1) ?h)"
)
_APPLIED = re.compile(r"(?i)\b(?:adjust|correct|includ|allow|appl|account|observ|added|where|when|during|from)")
_DATES_OF_CHANGE = re.compile(r"(?i)\b(?:begins?|starts?|commences?|ends?)\b")
_CHANGING = re.compile(r"(?i)\blst[/_ ]ldt\b|\b(?:std|standard) (?:or|and|/) ?daylight\b|\bclock time\b")
_AS_WINDOWS_NAMES_IT = re.compile(r"(?:^|[:=] ?)\((?:UTC|GMT)(?:[+-][0-9:]+)?\) (?!Height|Time|Date)[A-Z][a-z]")
"""Such as "(UTC+01:00) Amsterdam, Berlin", which keeps summer time too."""
_NOT_UTC = re.compile(r"(?i)\bnot (?:in )?(?:time )?(?:UTC|GMT|UT)\b")
_STANDARD = re.compile(r"(?i)\b(?:lst|(?:standard|std|winter) ?time|local (?:standard|std)|normaltid|wintertijd)\b")
_LOCAL = re.compile(
    r"(?i)\blocal(?: mean)? times?\b|\btimes?\b(?: are| given| shown| in|[ :=(\[,-])*(?:local|lt)\b|\(local\)"
    r"|\btimes\b(?: are| given| shown| in)+ [\w' ]{2,30} time\b|\b(?:pacific|eastern|central|mountain|uk) time\b"
    r"|\btimes(?: are| in)+ (?:eastern|central|mountain|pacific|atlantic)\b|\b(?:legal|civil|ship's) time\b"
    r"|\b(?:gesetzlicher? zeit|ortszeit|lokale tijd|lokal tid|hora (?:local|oficial)|heures? (?:locale|légale)s?)\b"
)
Clocks = Literal["changing", "standard", "local"]


@dataclass(frozen=True)
class StatedZone:
    text: str
    """The words that say it, for messages."""
    names: tuple[str, ...] = ()
    """Such as "UTC+01:00", "BST" or "Europe/London". Several are the winter and summer times of one clock."""
    clocks: Clocks | None = None
    """Whether the times are said to follow summer time, not to follow it, or only to be local."""


def zones_named_in(text: str) -> StatedZone | None:
    """What a line of prose says, such as "All times are BST" or "TZ: UT(GMT)/BST". None if it says nothing."""
    return _stated(text, is_about_time=False)


def zone_in(heading: str) -> StatedZone | None:
    """What the heading of a column of times says, such as "Time (GMT)" or "time_utc". Also for a zone by itself."""
    words = heading if _NAMED.search(heading) else re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", heading)
    if stated := _stated(words, is_about_time=True):
        return StatedZone(heading, stated.names, stated.clocks)
    return StatedZone(heading, clocks="local") if re.search(r"(?i)\b(?:local|lt|ldt)\b", words) else None


def zone_called(name: str) -> StatedZone:
    """Where something is known to be a zone. One that cannot be read is kept, so that the user is asked."""
    return zone_in(name) or StatedZone(name, (name,))


def _stated(text: str, *, is_about_time: bool) -> StatedZone | None:
    words = " ".join(plain_signs(text[:500]).split())
    words = _abbreviated(words)
    if not _NAMED.search(words) and not _NOT_APPLIED.search(words) and (offset := offset_in_words(words)):
        return StatedZone(text, (offset,), "changing" if _ANY_SUMMER.search(words) else None)
    words, denies_utc = _NOT_UTC.subn("", words)
    key = _KEY.search(words)
    names = _names(words, is_about_time=is_about_time)
    clocks: Clocks | None = None
    if _LOCAL.search(words) or (denies_utc and not names) or (key and "local" in key["value"].lower()):
        clocks = "local"
    if _STANDARD.search(words):
        clocks = "standard"

    speaks_of_summer = _ANY_SUMMER.search(words) or _SUMMER_NAMES.intersection(names)
    all_year = [name for name in names if name not in _SUMMER_NAMES]
    if _NOT_APPLIED.search(words):  # "add one hour for BST"
        names, clocks = all_year, "standard"
    elif speaks_of_summer and _DATES_OF_CHANGE.search(words) and not all_year and not clocks:
        return None  # "BST begins on 28 March" is true whatever the table keeps
    elif (
        _CHANGING.search(words)
        or _AS_WINDOWS_NAMES_IT.search(words)
        or names[1:]
        or (speaks_of_summer and (_APPLIED.search(words) or all_year))
    ):
        clocks = "changing"
    elif _ANY_SUMMER.search(words) and not names:
        names = [SUMMER_TIME]
    if key and key["value"] and not names and not clocks:
        names = [_zone_after_its_key(key["value"])]
    return StatedZone(text, tuple(names), clocks) if names or clocks else None


def _abbreviated(words: str) -> str:
    for pattern, initials in _IN_FULL.items():
        for found in re.finditer(rf"(?i)\b(?:{pattern})\b", words):
            words = words.replace(found[0], f"time {initials.format(*(word[0].upper() for word in found.groups()))}")
    return words


def _names(words: str, *, is_about_time: bool) -> list[str]:
    names = _NAMED.findall(words)
    words = _NAMED.sub("", words)
    names += [f"UTC{_as_hours_and_minutes(found['offset'])}" for found in _FROM_UTC.finditer(words)]
    words = _FROM_UTC.sub("", words)
    if is_about_time or _KEY.search(words):
        names += [f"UTC{offset}" for offset in re.findall(r"(?<![\w:])[+-][0-9]{2}:[0-9]{2}", words)]
    for found in _ABBREVIATION.finditer(words):
        name, before, after = found[0].upper(), words[: found.start()], words[found.end() :]
        is_known = name in HOURS_AHEAD or name in SEVERAL_MEANINGS or name == "Z"
        has_the_form = re.fullmatch(r"[A-Z]{1,3}[SD]T", found[0]) and name not in ("LST", "LDT", "DST", "LAST", "FIRST")
        stands_as_a_zone = is_about_time or (_BEFORE_A_ZONE.search(before) and not re.match(r" [A-Za-z]{4}", after))
        is_unmistakable = is_known and name not in _ALSO_WORDS and found[0].isupper() and not re.match(r"\.? 1", after)
        if is_unmistakable or (stands_as_a_zone and (is_known or has_the_form)):
            names.append("UTC" if name == "Z" else name)
    # "UTC+01:00 (MEZ)" names one time twice.
    by_offset = {_hours_ahead(name): name for name in reversed(names)}
    glosses = [name for name in by_offset.values() if by_offset.keys() & set(SEVERAL_MEANINGS.get(name, ()))]
    return [name for name in reversed(by_offset.values()) if name not in glosses]


def _hours_ahead(name: str) -> float | str:
    """The name itself where that does not tell."""
    if parts := re.fullmatch(r"UTC(?:([+-])([0-9]{2}):([0-9]{2}))?", name):
        return float(f"{parts[1]}1") * (int(parts[2]) + int(parts[3]) / 60) if parts[1] else 0.0
    return HOURS_AHEAD.get(name, name)


def _as_hours_and_minutes(offset: str | None) -> str:
    if not offset:
        return ""
    sign, digits = offset[0], offset[1:].strip()
    if re.fullmatch(r"[0-9]+\.[05]", digits):  # 5.5 is half an hour past, and so is 5.30
        digits = f"{digits[:-2]}:{int(digits[-1]) * 6:02}"
    digits = re.sub(r"[:.]", "", digits)
    hours, minutes = (digits[:-2], digits[-2:]) if len(digits) > 2 else (digits, "00")
    return f"{sign}{int(hours):02}:{minutes}" if int(digits) else ""


def _zone_after_its_key(value: str) -> str:
    return "UTC" if re.fullmatch(r"[+-]?0+(?:[.:]0+)?", value) else value


def possible_hours_ahead(name: str) -> tuple[float, ...]:
    """What a name that does not settle the zone could mean. Empty if that is not known."""
    # Admiralty tables write the zone that is an hour ahead of UTC as -0100, and others as +0100.
    if parts := re.fullmatch(r"[+-]? ?([0-9]{1,2})(?::?([0-9]{2}))?", name):
        hours = int(parts[1]) + int(parts[2] or 0) / 60
        return hours, -hours
    return SEVERAL_MEANINGS.get(name, hours_called(name))
