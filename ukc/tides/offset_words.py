"""Finds an offset from UTC that is put in words. It never settles a zone, but the user's zone must agree with it.

"UTC offset: +2" and "BST is an hour ahead of GMT" both name UTC, and in neither need the table keep it.
"""

import re

_UTC = r"(?:UTC|GMT|UT|Greenwich|Z)"
_AHEAD, _BEHIND = r"ahead of|fast on|east of", r"behind|slow on|west of"
_FORWARD = re.compile(rf"(?i)\b(?:(?:{_AHEAD}) (?:time )?{_UTC}|{_UTC} plus)\b|\bZ ?\+")
_BACKWARD = re.compile(rf"(?i)\b(?:(?:{_BEHIND}) (?:time )?{_UTC}|{_UTC} (?:minus|less))\b|\bZ ?-[0-9]")
_EITHER_WAY = re.compile(
    rf"(?i)\b{_UTC}[ _]?(?:offset|diff\w*)|\b(?:offset|difference|hours?|hrs?)[ _](?:from|to|with|on)[ _]{_UTC}\b"
    rf"|\b(?:add|subtract|deduct)\b.{{0,30}}\b(?:for|get|obtain|to|from) (?:time )?{_UTC}\b"
)
_MERIDIAN = re.compile(r"(?i)\b(?:time|zone|standard) meridian\D{0,3}([0-9]{1,3}(?:\.[0-9])?) ?°? ?([EW])")
_NUMBER_WORDS = (
    "zero",
    "one",
    "two",
    "three",
    "four",
    "five",
    "six",
    "seven",
    "eight",
    "nine",
    "ten",
    "eleven",
    "twelve",
)
_HOURS = re.compile(
    rf"(?i)(?<![0-9.:])([01]?[0-9])(?::?([0-5][0-9])|\.(5))?(?![0-9])|\b({'|'.join(_NUMBER_WORDS)}|an(?= hour))\b"
)
_MINUTES_ALONE = re.compile(r"(?i)^\D*([1-9][0-9]{1,2}) ?min")
_NAME = re.compile(r"(?P<sign>[+-]|±)(?P<hours>[0-9.]+) hours")


def offset_in_words(words: str) -> str | None:
    """A name such as "+2 hours", with ± where the words leave the direction in doubt."""
    if meridian := _MERIDIAN.search(words):
        return f"{'+' if meridian[2] in 'Ee' else '-'}{float(meridian[1]) / 15:g} hours"
    sign = "+" if _FORWARD.search(words) else "-" if _BACKWARD.search(words) else "±"
    if sign == "±" and not _EITHER_WAY.search(words):
        return None
    if in_minutes := _MINUTES_ALONE.search(words):
        return f"{sign}{int(in_minutes[1]) / 60:g} hours"
    if not (found := _HOURS.search(words)):
        return words
    hours, minutes, half, word = found.groups()
    if word:
        return f"{sign}{1 if word.lower() == 'an' else _NUMBER_WORDS.index(word.lower())} hours"
    size = int(hours) + int(minutes or 0) / 60 + (0.5 if half else 0)
    return f"{sign}{size:g} hours" if size else None


def hours_called(name: str) -> tuple[float, ...]:
    if not (parts := _NAME.fullmatch(name)):
        return ()
    hours = float(parts["hours"])
    return {"+": (hours,), "-": (-hours,), "±": (hours, -hours)}[parts["sign"]]
