"""Vertical datums: their codes in charts, and whether a source's is the port's."""

import re

from ukc.errors import quoted
from ukc.tides.datum_words import (
    CHART,
    abbreviated,
    as_words,
    datums_in,
    is_chart_datum_somewhere,
    one_datum,
    plain_datum,
)

# The values of VERDAT in S-57, which S-100 keeps and adds to. 24 is "local datum", which says nothing.
_BY_CODE = {
    1: "MLWS", 2: "MLLWS", 3: "MSL", 4: "LLW", 5: "MLW", 6: "LLWS", 7: "approximate MLWS", 8: "ISLW", 9: "LWS",
    10: "approximate LAT", 11: "NLLW", 12: "MLLW", 13: "LW", 14: "approximate MLW", 15: "approximate MLLW", 16: "MHW",
    17: "MHWS", 18: "HW", 19: "approximate MSL", 20: "HWS", 21: "MHHW", 22: "ESLW", 23: "LAT", 25: "IGLD85", 26: "MWL",
    27: "LLWLT", 28: "HHWLT", 29: "NHHW", 30: "HAT", 44: "BSCD2000", 49: "CD",
}  # fmt: skip
LOCAL_DATUM = 24


def datum_of_code(code: int | None) -> str | None:
    """None if the code does not say which it is."""
    return None if code in (None, 0, LOCAL_DATUM, 255) else _BY_CODE.get(code or 0, f"datum {code}")


def says_nothing(name: str) -> bool:
    return bool(
        re.fullmatch(r"(?i)(?:\W|unknown|unspecified|undefined|not known|none|null|n/?a|local|vertical|datum)*", name)
    )


def datum_named(text: str) -> str | None:
    """None for a name that ukc does not know."""
    if re.search(r"(?i)(?:[+-]|plus|minus) ?[0-9]+(?:[.,][0-9]| ?(?:c?m|ft)\b)", text):  # as in "LAT +2.0 m"
        return None
    if re.search(r"(?i)ellips|wgs ?-?_?(19)?84|nad ?_?83|etrs|itrf", text):
        return "ellipsoid"
    if re.search(r"(?i)geoid|egm ?[0-9]", text):
        return "geoid"
    if re.search(r"(?i)mean lower low water springs?", words := as_words(text)):
        return "MLLWS"
    if re.search(r"(?i)\b(?:ngvd|national geodetic vertical datum)", words):
        return "NGVD29"
    named = set(datums_in(re.sub(r"(?i)(vertical datum) (1988)", r"\1 of \2", words), is_about_heights=True))
    return named.pop() if len(named) == 1 else None


def is_same_datum(own: str, wanted: str, *, is_on_chart_datum: bool = False) -> bool:
    """A port may call its datum just "chart datum". A chart is on that whatever its name, but a survey need not be."""
    if plain_datum(abbreviated(wanted)) == CHART:
        return is_on_chart_datum or is_chart_datum_somewhere(abbreviated(own))
    return plain_datum(abbreviated(own)) == CHART or one_datum(own, wanted)


def why_not_on_the_datum(
    file: str, own: str | None, stated: str | None, ports: str | None, *, is_on_chart_datum: bool, is_known: bool
) -> str | None:
    """`own` is what the file says, and `stated` what the user says."""
    stated = None if stated and says_nothing(stated) else stated
    if own and not is_known:
        if stated and plain_datum(abbreviated(stated)) == CHART:
            return None
        if not any(each and one_datum(own, each) for each in (ports, stated)):
            remedy = "If that is the port's chart datum, give 'chart' with the option 'datum'."
            return f"{file} calls its vertical datum {quoted(own)}, which ukc does not know. {remedy}"
    datum = own or stated
    if datum is None:
        return f"The vertical datum of {file} is not known. If you know it, give it with the option 'datum'."
    wanted = ports or stated
    if wanted and not is_same_datum(datum, wanted, is_on_chart_datum=is_on_chart_datum):
        whose = "the port's chart datum" if ports else "the datum that was given"
        return f"The vertical datum of {file} is {quoted(datum)}, but {whose} is {quoted(wanted)}. ukc converts none."
    if own and stated and not is_on_chart_datum and not is_same_datum(own, stated):
        return f"{file} says that its vertical datum is {quoted(own)}, but {quoted(stated)} was given."
    if datum in ("ellipsoid", "geoid"):
        return f"The vertical datum of {file} is the {datum}, which is no chart's. ukc converts none."
    return None
