"""What a table's titles say of unit, time zone and datum. A mere remark settles nothing, but must not conflict."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

from ukc.errors import BadValueError, bad_input, quoted
from ukc.quantities.measures import Dimension
from ukc.reading.tables import Row, split_heading
from ukc.tides.options import SeriesOptions
from ukc.tides.settling import datum_in, is_land_datum, same_datum, settle_zone, zone_in

STATEMENT = re.compile(r"(?i)[#\s]*(station(?: ?name)?|units?|time ?zone|datum)\s*[:=]?\s+(\S.*)")
_UNIVERSAL = re.compile(r"(?i)greenwich mean time|(?:co-?ordinated )?universal time")
_ZONE_REMARK = re.compile(r"\b(?:GMT|UTC|UT)(?: ?[+-] ?[0-9]{1,2}(?::?[0-9]{2})?)?(?![A-Za-z])")
_UNIT_REMARK = re.compile(r"(?i)\b(?:heights?|levels?|rates?|speeds?)\b[a-z ]{0,20} in ([a-z/]+)")
_DATUM_REMARK = re.compile(r"(?i)\b(?:heights|levels)\b.{0,40}\b(?:above|relative to|referred to) (.{1,30})")


@dataclass(frozen=True)
class Stated:
    unit: str | None
    timezone: str | None
    datum: str | None
    station: str | None = None


def unit_in(heading: str, dimension: Dimension) -> str | None:
    words, bracketed = split_heading(re.sub(r"\bm(?=A?[OC]D\b|LAT\b)", "m ", heading.replace("_m_s", " m/s")))
    for word in re.split(r"[\s_,;]+", f"{bracketed} {words}".lower()):
        try:
            if word not in ("in", "nm", "cb") and dimension.factor_of(word):
                return word
        except BadValueError:
            continue
    return None


def with_titles(
    header: Stated, titles: Sequence[Row], options: SeriesOptions, dimension: Dimension, file: str
) -> Stated:
    """What the header states, with what lines such as "Datum: LAT" add to it."""
    lines = {row.line: _UNIVERSAL.sub("UTC", " ".join(row.cells)[:500]) for row in titles}
    said = {m[1].lower().replace(" ", "")[:4]: m[2] for text in lines.values() if (m := STATEMENT.fullmatch(text))}
    stated = Stated(
        header.unit or unit_in(f"({said.get('unit', '')})", dimension),
        header.timezone or _zone_stated(said.get("time")),
        header.datum or (datum_in(said.get("datu", "")) or said.get("datu")),
        said.get("stat"),
    )
    for line, text in lines.items():
        if conflict := _conflict(text, stated, options, dimension):
            fix = "Correct the header or the option, or remove this line if it is wrong."
            raise bad_input(f"This says {quoted(text)}, but the table would be read {conflict}.", fix, file, line)
    return stated


def _zone_stated(text: str | None) -> str | None:
    """One that cannot be read is still passed on, so that the user is asked and it is not ignored."""
    if text is None:
        return None
    return "local" if "local" in text.lower() and not zone_in(text) else zone_in(text) or text


def _conflict(text: str, stated: Stated, options: SeriesOptions, dimension: Dimension) -> str | None:
    statement = STATEMENT.fullmatch(text)
    about, value = (statement[1].lower()[:4], statement[2]) if statement else ("", "")
    unit = stated.unit or options.unit
    told = value if about == "unit" else remark[1] if (remark := _UNIT_REMARK.search(text)) else ""
    other = unit_in(f"({told})", dimension)
    if unit and other and unit_in(f"({unit})", dimension) and dimension.factor_of(unit) != dimension.factor_of(other):
        return f"in {unit}"
    zone = stated.timezone or options.timezone
    named = _ZONE_REMARK.findall(text) if re.search(r"(?i)\btimes\b|time ?zone", text) else []
    if zone and len(set(named)) == 1 and "local" not in text.lower() and not _is_same_zone(named[0], zone):
        return f"in {zone}"
    datum = stated.datum or getattr(options, "datum", None)
    other = datum_in(value if about == "datu" else remark[1] if (remark := _DATUM_REMARK.search(text)) else "")
    if datum and other and getattr(options, "datum_offset", None) is None:
        return (
            f"as above {datum}"
            if not same_datum(datum, other) or is_land_datum(other) != is_land_datum(datum)
            else None
        )
    return None


def _is_same_zone(one: str, other: str) -> bool:
    try:
        return settle_zone(one, None)[0] == settle_zone(other, None)[0]
    except BadValueError:
        return False
