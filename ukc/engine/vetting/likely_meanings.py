"""What was probably meant by a bound or a condition that is written as people say it."""

import re

_AMOUNT = r"[-−]?[0-9][0-9.,]*"
_UNIT = r"(?: ?[A-Za-z][A-Za-z/]*[23]?)"
_RANGE = re.compile(
    rf"(?i)(?:between |from )?(?P<low>{_AMOUNT})(?P<first_unit>{_UNIT}??)"
    rf" ?(?:to|and|[-–—]|\.\.+|, ) ?(?P<high>{_AMOUNT})(?P<unit>{_UNIT}?)"
)
_IN_WORDS = {
    "at_least": r"(?:>=|≥|at least|from|min(?:imum)?) ?(.+)|(.+?) ?(?:or more|or over|and over|and above|\+)",
    "at_most": r"(?:<=|≤|at most|up to|max(?:imum)?) ?(.+)|(.+?) (?:or less|or under|and under|and below)",
    "above": r"(?:>|over|above|more than|greater than) ?(.+)",
    "below": r"(?:<|under|below|less than) ?(.+)",
}


def range_in(text: str) -> tuple[str, str] | None:
    """The two ends of "11-14 m", each with its unit."""
    if re.search(r"[0-9][eE]-[0-9]", text) or not (parts := _RANGE.fullmatch(text)):
        return None
    return parts["low"] + (parts["first_unit"] or parts["unit"]), parts["high"] + parts["unit"]


def as_a_range(name: str, low: str, high: str, is_a_condition: bool) -> str:
    if is_a_condition:
        return f"Did you mean '{name}: {{at_least: {low}, at_most: {high}}}'?"
    return f"Did you mean two rules, one with 'at_least: {low}' and one with 'at_most: {high}'?"


def likely_meaning(name: str, text: str, is_a_condition: bool) -> str | None:
    if ends := range_in(text):
        return as_a_range(name, *ends, is_a_condition)
    for comparison, pattern in _IN_WORDS.items():
        if found := re.fullmatch(pattern, text, re.I):
            bound = f"{comparison}: {found[found.lastindex or 0]}"
            return f"Did you mean '{name}: {{{bound}}}'?" if is_a_condition else f"Did you mean '{bound}'?"
    return None
