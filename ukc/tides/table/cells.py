"""What a cell looks like: a date, a time of day, a number or words."""

import re
from typing import Literal

from ukc.quantities.measures import plain_signs
from ukc.reading.tables import from_excel_serial
from ukc.tides.readings import BLANKS

Kind = Literal["date", "clock", "number", "words", "empty"]
MONTH = r"(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]{0,6}"
WEEKDAY = r"(?:mon|tue|wed|thu|fri|sat|sun)(?:day|s|sday|nesday|r|rs|rsday|urday)?"
_DAY = r"[0-9]{1,2}(?:st|nd|rd|th|\.)?"
DAY_AND_MONTH = rf"{_DAY}[- /]?{MONTH}|{MONTH}\.?[- ]{_DAY}|[0-9]{{1,2}}[-/][0-9]{{1,2}}|[0-9]{{1,2}}\.[0-9]{{1,2}}\."
_WITH_A_YEAR = (
    r"[0-9]{1,4}[-/. ] ?[0-9]{1,2}[-/. ] ?[0-9]{1,4}|(?:19|20)[0-9]{6}"
    rf"|{_DAY}[- /]?[a-z]{{3,9}}[.,]?[- /]?[0-9]{{2,4}}|[a-z]{{3,9}}\.? {_DAY},? [0-9]{{4}}"
)
DATE = re.compile(
    rf"(?i)(?P<weekday>{WEEKDAY}\.?,? )?(?:(?P<full>{_WITH_A_YEAR})|(?P<no_year>{DAY_AND_MONTH}))"
    r"(?P<clock>[ T,].*[0-9].*)?"
)
COMPACT_TIME = re.compile(r"((?:19|20)[0-9]{2}(?:0[1-9]|1[0-2])[0-3][0-9])([0-2][0-9])((?:[0-5][0-9]){0,2})")
CLOCK = re.compile(r"(?i)[0-9]{1,2}[:h][0-9]{2}.*|[0-9]{1,2}(?:\.[0-9]{2})? ?[ap]\.?m\.?|1900-01-01 00:00:00")
NUMBER = re.compile(r"(?![0-9]+(?i:st|nd|rd|th)\b)[-+]? ?[0-9.,]*[0-9].{0,12}")
_TURNS: dict[Literal["high", "low"], re.Pattern[str]] = {
    "high": re.compile(
        r"(?i)h|hh|h\.?h?w\.? ?[12]?|high|(?:\w+ )?high[ _-]?(?:water|tide)\b.*|ho(?:og|ch)wa\w+er|pleine mer"
        r"|pm|max(?:imum)?|h[øö]g?y?va\w+|flo|pleamar|preia-mar|alta(?: marea)?"
    ),
    "low": re.compile(
        r"(?i)l|ll|l\.?l?w\.? ?[12]?|low|(?:\w+ )?low[ _-]?(?:water|tide)\b.*|(?:laag|niedrig)wa\w+er|basse mer"
        r"|bm|nw|min(?:imum)?|l[aå][vg]va\w+|fjære|bajamar|baixa-mar|baja|bassa(?: marea)?"
    ),
}


def plain(cell: str) -> str:
    return cell if cell.isascii() else plain_signs(cell)


def is_blank(cell: str) -> bool:
    return cell.lower() in BLANKS


def kind_of(cell: str) -> Kind:
    text = plain(cell[:80])
    if is_blank(text):
        return "empty"
    if CLOCK.fullmatch(text):
        return "clock"
    if DATE.fullmatch(from_excel_serial(text)) or COMPACT_TIME.fullmatch(text):
        return "date"
    return "number" if NUMBER.fullmatch(text) else "words"


def turn_of(cell: str) -> Literal["high", "low"] | None:
    return next((turn for turn, words in _TURNS.items() if words.fullmatch(cell[:80])), None)


def is_day_or_month_name(cell: str) -> bool:
    return bool(re.fullmatch(rf"(?i)(?:{WEEKDAY}|{MONTH}|mo|tu|we|th|fr|sa|su)\.?,?", cell))


def hours_in(headings: list[str]) -> list[str] | None:
    """The times of day that headings such as 0, 1, 2 or 00:00, 00:30 stand for, if they step evenly through a day."""
    found = [
        re.fullmatch(r"(?i)(?:h|hr|hour)? ?([0-9]{1,2})(?:[:h.]?([0-9]{2})(?::00)?)? ?(?:h|hrs?)?", each)
        for each in headings
    ]
    if len(found) < 4 or not all(found):
        return None
    minutes = [int(each[1]) * 60 + int(each[2] or 0) for each in found if each]
    step = minutes[1] - minutes[0]
    # 1 to 12 could be months, and 1 to 31 days.
    are_times = step * len(minutes) == 1440 or all(":" in each for each in headings)
    if step <= 0 or not are_times or minutes != list(range(minutes[0], min(minutes[-1], 1440) + 1, step)):
        return None
    return [f"{each // 60:02}:{each % 60:02}" for each in minutes]
