"""Settles a file's unit, time zone and datum between what it says and what the user says. Neither is guessed."""

import re
from datetime import datetime, timedelta, timezone, tzinfo

from ukc.errors import BadValueError, quoted
from ukc.quantities.measures import Dimension
from ukc.quantities.times import read_zone
from ukc.reading.tables import split_heading
from ukc.tides.options import TideOptions

CHART = "chart"
_CHART_NAMES = ("chart", "chartdatum", "cd", "acd", "skn", "zh")
_LOW_WATER_DATUMS = ("lat", "mllw", "mlw", "mlws", "llwlt", "lwd", "crd", "islw", "nllw")
_LAND_DATUMS = (
    "msl",
    "mtl",
    "mhw",
    "mhhw",
    "mhws",
    "hat",
    "navd88",
    "navd",
    "ngvd",
    "stnd",
    "odn",
    "od",
    "nap",
    "nhn",
    "pnp",
    "ahd",
    "nn2000",
)
_DATUM_NAMES = {
    "chart datum": "chart",
    "mean sea level": "msl",
    "ordnance datum|aod": "od",
    "lowest astronomical tide": "lat",
    "mean lower low water": "mllw",
    "station datum|gauge zero": "stnd",
}
# Only abbreviations with one meaning the world over. PST, CST, EST, AST, BST and IST each have several.
_OFFSETS = {
    "HST": -10,
    "AKST": -9,
    "AKDT": -8,
    "PDT": -7,
    "MDT": -6,
    "EDT": -4,
    "NST": -3.5,
    "NDT": -2.5,
    "ADT": -3,
    "WET": 0,
    "WEST": 1,
    "CET": 1,
    "MEZ": 1,
    "CEST": 2,
    "MESZ": 2,
    "EET": 2,
    "EEST": 3,
    "AWST": 8,
    "JST": 9,
    "ACST": 9.5,
    "AEST": 10,
    "AEDT": 11,
    "NZST": 12,
    "NZDT": 13,
}
_LOCAL = {"local": "local", "local time": "local", "lt": "local", "lst/ldt": "local", "lst_ldt": "local"}
_LOCAL |= {"lst": "local standard", "local standard": "local standard", "local standard time": "local standard"}
_ZONE = re.compile(
    r"(?i)(?:UTC|GMT|UT|Z)(?: ?[+-] ?[0-9]{1,2}(?::?[0-9]{2})?)?|[+-][0-9]{2}:[0-9]{2}|[a-z]+/[a-z_/]{4,}"
)


def zone_in(heading: str) -> str | None:
    """The time zone that a heading states: "Time (GMT)", "time_utc"."""
    words, bracketed = split_heading(heading)
    for text in (bracketed, *re.split(r"(?i)\b(?:date|time|and|stamp)\b|/time", words.replace("_", " "))):
        text = text.strip(" ,/")
        if text.lower() in _LOCAL:
            return _LOCAL[text.lower()]
        is_abbreviation = re.fullmatch(r"(?i)[a-z]{1,2}[sd]t", text) and text.lower() not in ("last", "list", "test")
        if (_ZONE.fullmatch(text) and "yy" not in text.lower()) or text.upper() in _OFFSETS or is_abbreviation:
            return text
    return None


def datum_in(heading: str) -> str | None:
    """The datum that a heading states: "Height (m MLLW)", "metres above chart datum"."""
    text = re.sub(r"\bm(?=(?:a?[oc]d|lat)\b)", "m ", heading.lower())
    for name, short in _DATUM_NAMES.items():
        text = re.sub(rf"\b(?:{name})\b", short, text)
    words = re.findall(r"[a-z0-9]+", text)
    return next((word.upper() for word in words if word in (*_CHART_NAMES, *_LOW_WATER_DATUMS, *_LAND_DATUMS)), None)


def settle_unit(stated: str | None, said: str | None, dimension: Dimension) -> str | None:
    if stated and said and dimension.factor_of(stated) != dimension.factor_of(said):
        raise BadValueError(
            f"The file says that its unit is {stated}, but {said} was given.", "Leave out the option 'unit'."
        )
    if unit := stated or said:
        dimension.factor_of(unit)
    return unit


def settle_zone(stated: str | None, said: str | None) -> tuple[tzinfo | None, tzinfo | None]:
    """The zone to read times in, and another that must agree with it at every row."""
    given = read_zone(said) if said else None
    if stated is None:
        return given, None
    if stated.upper() in _OFFSETS:
        return timezone(timedelta(hours=_OFFSETS[stated.upper()])), given
    if _ZONE.fullmatch(stated):
        return read_zone(stated), given
    if given is None:
        raise BadValueError(
            f"The file says that its times are {quoted(stated)}, which does not tell the zone.",
            "Name it with the option 'timezone', as in America/Los_Angeles or UTC-08:00.",
        )
    if stated == "local":
        if isinstance(given, timezone):
            raise BadValueError(
                f"The file is in local clock time, which may change in summer, but the fixed {given} was given.",
                "Name the place's zone with the option 'timezone', as in America/Los_Angeles.",
            )
        return given, None
    if isinstance(given, timezone):
        return given, None
    # One offset all year: the one that the named zone calls by this name.
    seasons = [datetime(2020, month, 15, tzinfo=given) for month in (1, 7)]
    offsets = [each.utcoffset() or timedelta() for each in seasons]
    if stated == "local standard":
        return timezone(min(offsets)), None
    for season, offset in zip(seasons, offsets, strict=True):
        if season.tzname() == stated.upper():
            return timezone(offset), given
    raise BadValueError(
        f"The file says that its times are {quoted(stated)}, which {given} does not keep.",
        "Give the offset with the option 'timezone', as in UTC-08:00.",
    )


def _plain(datum: str) -> str:
    name = re.sub(r"[^a-z0-9]", "", datum.lower())
    return CHART if name in _CHART_NAMES else name


def is_land_datum(datum: str) -> bool:
    return _plain(datum) in _LAND_DATUMS


def same_datum(one: str, other: str) -> bool:
    return CHART in (_plain(one), _plain(other)) or _plain(one) == _plain(other)


def settle_datum(stated: str | None, options: TideOptions, chart_datum: str | None) -> tuple[str, float]:
    """The name of the datum that the heights end up above, and what to add to bring them there."""
    offset_fix = "Give the height of the file's zero above chart datum with the option 'datum_offset'."
    if options.datum_offset is not None:
        return chart_datum or CHART, options.datum_offset
    said = options.datum
    datum = stated or said
    if datum is None:
        raise BadValueError(
            "The file does not say which datum its heights are above.",
            "Say so with the option 'datum': 'chart' if it is the chart's own, or its name.",
        )
    if stated and said and _plain(said) not in (CHART, _plain(stated)):
        raise BadValueError(f"The file's datum is {stated}, but {said} was given.", f"Check both. {offset_fix}")
    if chart_datum and not same_datum(datum, chart_datum):
        raise BadValueError(f"The heights are above {datum}, but chart datum here is {chart_datum}.", offset_fix)
    if _plain(datum) not in (CHART, *_LOW_WATER_DATUMS, _plain(chart_datum or CHART)):
        raise BadValueError(f"The heights are above {datum}, which is not known to be chart datum.", offset_fix)
    return (chart_datum or CHART) if _plain(datum) == CHART else datum, 0.0
