"""Reads the text around a table. Each line is understood, or listed as passed over, or an error."""

import re
from collections.abc import Iterable

from ukc.errors import bad_input, quoted
from ukc.quantities.measures import LENGTH, Dimension, plain_signs
from ukc.tides.datum_words import abbreviated, as_words, datums_in, read_datum_after_its_key, read_datum_in_prose
from ukc.tides.doubts import BAD_QUALITY, check_for_doubts, is_another_measure, positive_stream_in
from ukc.tides.said import Said, Statement, in_quotes
from ukc.tides.unit_words import read_unit_after_its_key, read_unit_in_prose
from ukc.tides.zone_words import zones_named_in

MOST_TITLES = 2000
LONGEST_TITLE = 2000
_KEYS = {
    "station id": r"(?:station|site|gauge)[ _]?(?:id|no\.?|number|code)",
    "station": r"(?:station|site|location|port|gauge|place|harbou?r)(?:[ _]?name)?",
    "unit": r"(?:data|height)?[ _]?units?|unité|einheit|eenheid|enhet",
    "datum": r"(?:vertical[ _])?datum(?: information)?|ref(?:erence)?[ _]?level(?:code)?|vertical reference",
    "fill value": r"(?:null|missing|fill|no[ _]?data)[ _]?values?",
    "quality": r"(?:qc|quality|flags?)\w*",
    "zone": r"time[ _]?zone|tz",
    "measure": r"parameter|quantity|variable|product",
}
_ANY_KEY = "|".join(_KEYS.values())
_NEXT_KEY = re.compile(
    rf"(?i)(?<!vertical )(?<!chart )(?<!time )(?<!standard )(?<!reference )(?<!primary )\b(?=(?:{_ANY_KEY}) ?[:=])"
)
_KEYED = {
    topic: re.compile(rf"(?i)(?:{key})(?: ?(?P<colon>[:=]) ?| )(?P<value>\S.*?)[ ,;|]*") for topic, key in _KEYS.items()
}
_SKY = r"(?:(?:sun|moon) ?(?:rise|set)?|set|twilight|dawn|dusk)"
_ABOUT_OTHER_TIMES = re.compile(
    r"(?i)(?:\b(?:created|printed|generated|downloaded|issued|updated|exported|retrieved|produced)\b|©|copyright)"
    r"(?:(?!\b(?:times|heights|all)\b)[^;]){0,45}[0-9](?: ?[AP]M)?(?: ?(?-i:[A-Z]{1,5})\b(?:[+-][0-9:]+)?)?"
    r"|\b(?:(?:office|opening) hours|office (?:is )?(?:open|manned|staffed))\b"
    r"(?:(?!\b(?:times|heights|all)\b)[^;])*"
    rf"|(?:^|(?<=[.;:] ))(?:times of )?{_SKY}(?:(?:,| and| &|/) ?{_SKY})*(?: times?)? (?:are|is|in|given|shown)\b"
    r"(?:(?!\b(?:tid\w+|water|heights|all|too|also|as)\b)[^;.,]){0,40}(?=$|[.;])"
)
_HIGH_WATER = re.compile(r"(?i)\b(?:high[ _-]?(?:water|tide)s?|(?-i:HWs?)|highs|hoogwater|hochwasser|pleines? mers?)\b")
_LOW_WATER = re.compile(r"(?i)\b(?:low[ _-]?(?:water|tide)s?|(?-i:LWs?)|lows|laagwater|niedrigwasser|basses? mers?)\b")
_BOTH_WATERS = re.compile(r"(?i)\bhighs?(?: waters?| tides?)? ?(?:and|&|/|-|_|or)? ?lows?\b|\bhilo\b|\bHW.{1,5}[LN]W\b")
PREDICTED = re.compile(r"(?i)\b(?:pred|astronomi|vorausberech)")
OBSERVED = re.compile(r"(?i)\b(?:obs\b|observ|measured|recorded|verified|preliminary)")
_PLAIN_WORD = re.compile(
    r"all|are|is|in|the|of|to|and|given|shown|times?|zone|heights?|levels?|tide|tidal|waters?|above|relative|referred"
    r"|local|standard|summer|british|greenwich|mean|universal|high|low|rates?|speeds?|m|met(?:re|er)s|feet|centimetres"
    r"|knots|datum|chart"
)


def read_titles(titles: Iterable[tuple[int, str]], dimension: Dimension, said: Said, file: str) -> None:
    first_lines: dict[str, int] = {}
    for line, text in titles:
        first_lines.setdefault(text, line)
        if len(first_lines) > MOST_TITLES or len(text) > LONGEST_TITLE:
            cause = f"This has more text than the limit of {MOST_TITLES:,} lines of {LONGEST_TITLE:,} characters."
            raise bad_input(cause, "Keep the table and the lines that describe it.", file, line)
    for text, line in first_lines.items():
        if left := read_title(text, line, dimension, said, file):
            said.passed_over.append(f"Line {line}{left}")


def read_title(text: str, line: int, dimension: Dimension, said: Said, file: str) -> str | None:
    """Adds what the line states. Returns the words to list it by, unless all of it was understood."""
    words = " ".join(plain_signs(text).split()).lstrip("#/ ")
    topics = ["month"] if text in said.month_titles else []
    is_understood = True
    for part in filter(None, map(str.strip, _NEXT_KEY.split(words))):
        statements, zones = len(said.statements), len(said.zones)
        is_keyed = _read_keyed(part, line, dimension, said, file)
        if not is_keyed:
            _read_prose(part, line, dimension, said, file)
        found = [each for each in said.statements[statements:] if each.about in ("unit", "datum") and each.is_firm]
        topics += [*(each.about for each in found), *("time zone" for _ in said.zones[zones:])]
        used = {word.lower() for each in found for word in each.values}
        used |= {word.lower() for _, zone in said.zones[zones:] for word in (*zone.names, "utc", "gmt")}
        rest = [word for word in re.findall(r"[^\W_]+", abbreviated(part).lower()) if word not in used]
        rest = [word for word in rest if not _PLAIN_WORD.fullmatch(word)]
        is_understood &= is_keyed or not re.search(r"\w", part) or (bool(used) and not rest)
    if is_understood:
        return None
    apart = f", apart from its {' and '.join(dict.fromkeys(topics))}" if topics else ""
    return f"{apart}: {in_quotes(words)}"


def stations_named_in(text: str) -> list[str]:
    found = (_keyed(part.strip()) for part in _NEXT_KEY.split(" ".join(text[:LONGEST_TITLE].split()).lstrip("#/ ")))
    return [value for topic, value in filter(None, found) if topic in ("station", "station id")]


def _keyed(part: str) -> tuple[str, str] | None:
    for topic, pattern in _KEYED.items():
        if found := pattern.fullmatch(part):
            # With no colon, "Port Talbot tides" and "Datum is not known" are sentences.
            is_a_sentence = topic in ("quality", "measure") or re.match(r"(?i)(?:is|are|of|for)\b", found["value"])
            is_a_name = topic == "station" and not re.match(r"(?i)station|\w+[ _]?name\b", part)
            if found["colon"] or not (is_a_sentence or is_a_name):
                return topic, found["value"]
    return None


def _read_keyed(part: str, line: int, dimension: Dimension, said: Said, file: str) -> bool:
    """Whether it is a key and a value, as in "Datum: LAT", and nothing of it is left over."""
    topic, value = _keyed(part) or ("", "")
    before = len(said.statements)
    if topic in ("unit", "measure") and dimension is LENGTH:
        _check_measures_the_tide(value, part, line, file)
    if topic == "station" or topic == "station id":
        said.add("station" if topic == "station" else "station id", value, part, line)
    elif topic == "fill value":
        said.add("fill value", value.split()[0], part, line)
    elif topic == "unit":
        read_unit_after_its_key(value, part, line, dimension, said)
    elif topic == "datum":
        read_datum_after_its_key(value, part, line, said)
        read_unit_in_prose(value, line, dimension, said)
    elif topic == "quality" and (BAD_QUALITY.fullmatch(value) or re.fullmatch("[3-9]", value)):
        raise bad_input(f"This says {quoted(part)}.", "Use readings that are not flagged.", file, line)
    if topic in ("station", "station id", "unit", "zone", "datum"):  # as in "Units: metres above MSL, times in GMT"
        if zone := zones_named_in(part):
            said.zones.append((line, zone))
        for datum in datums_in(value) if topic != "datum" else ():
            said.add("datum", datum, part, line, firm=topic != "station")
        if topic == "zone":
            read_unit_in_prose(value, line, dimension, said)
            return True
    return len(said.statements) > before


def _check_measures_the_tide(value: str, part: str, line: int, file: str) -> None:
    """A list, as in "Units: metres, wind in knots", covers several columns."""
    if all(is_another_measure(each) for each in re.split(r"[,;]| and ", as_words(value).lower())):
        fix = "Give the height of the tide above a datum. If the table does, remove these words."
        raise bad_input(f"This says {quoted(part)}, so the values may not be heights of tide.", fix, file, line)


def _read_prose(text: str, line: int, dimension: Dimension, said: Said, file: str) -> None:
    about_the_table = _ABOUT_OTHER_TIMES.sub(" ", text)
    if zone := zones_named_in(about_the_table):
        said.zones.append((line, zone))
    for sentence in re.split(r"(?<=[a-zA-Z)]{2})[.;] ", about_the_table):
        read_datum_in_prose(sentence, line, said)
        read_unit_in_prose(sentence, line, dimension, said)
        read_turns_in(sentence, line, said)
        check_for_doubts(sentence, line, file, dimension, is_about_zones=zone is not None)
        if dimension is not LENGTH:
            said.add("positive stream", positive_stream_in(sentence), sentence, line)
    if years := re.findall(r"(?<![\w.])(?:19|20)[0-9]{2}(?![0-9]|\.[0-9]{3})", about_the_table):
        said.statements.append(Statement("year", tuple(years), text, line))
    if bool(PREDICTED.search(text)) != bool(OBSERVED.search(text)):
        said.add("values", "predicted" if PREDICTED.search(text) else "observed", text, line, firm=False)


def turns_in(text: str) -> str | None:
    """Whether it speaks of "high" waters, "low" waters or "both"."""
    words = abbreviated(re.sub(r"_|(?<=[HL]W)(?=[0-9])", " ", text))
    high, low = _HIGH_WATER.search(words), _LOW_WATER.search(words)
    return "both" if (high and low) or _BOTH_WATERS.search(words) else "high" if high else "low" if low else None


def read_turns_in(text: str, line: int | None, said: Said) -> None:
    if turns := turns_in(text):
        is_only = turns != "both" and re.search(
            r"(?i)\bonly (?:the )?(?:high|low|[HL]W)|(?:waters?|tides?|Ws?|times|heights)\W+(?:only|alone)\b", text
        )
        said.add("turns", turns, text, line, firm=bool(is_only))
