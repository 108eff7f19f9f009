"""Finds the datum that a title, a heading or an identifier names."""

import re

from ukc.errors import BadValueError
from ukc.quantities.measures import LENGTH, read_measure
from ukc.tides.said import DatumLevel, Said

CHART = "chart"
GAUGE_ZERO = "STND"
_CHART_NAMES = ("chart", "chartdatum", "cd", "acd", "skn", "zh")
_LOW_WATER_DATUMS = ("lat", "mllw", "mlw", "mlws", "llwlt", "lwd", "crd", "islw", "nllw")
_OTHER_DATUMS = (
    "msl", "mtl", "mwl", "mhw", "mhhw", "mhws", "mhwn", "mlwn", "hat", "stnd", "ellipsoid", "geoid",
    "navd88", "navd", "ngvd29", "ngvd", "igld", "igld85", "cgvd28", "cgvd2013", "ahd", "nzvd2016",
    "od", "odn", "odm", "nap", "taw", "nhn", "pnp", "nn2000", "nn1954", "dvr90", "rh2000", "n2000", "ngf", "ign69",
)  # fmt: skip
_KNOWN = frozenset((*_CHART_NAMES, *_LOW_WATER_DATUMS, *_OTHER_DATUMS)) - {"chart"}
_IN_FULL = {
    r"(?:admiralty )?chart datum|seekartennull|z[ée]ro hydrographique|sj[øo]kartnull": "CD",
    r"mean sea ?level|amsl|m?asl|a\.s\.l\.?|niveau moyen|nivel medio|middelvann": "MSL",
    r"mean tide level": "MTL",
    r"mean water level": "MWL",
    r"ordnance datum(?: \(?(?:newlyn|malin(?: head)?|belfast|dublin)\)?)?": "OD",
    r"a?od ?(?:malin|newlyn)|aodn?|newlyn datum": "OD",
    r"lowest astronomical tide": "LAT",
    r"highest astronomical tide": "HAT",
    r"mean lower low water": "MLLW",
    r"mean higher high water": "MHHW",
    r"mean low water springs?": "MLWS",
    r"mean high water springs?": "MHWS",
    r"mean low water(?: neaps?)?": "MLW",
    r"mean high water(?: neaps?)?": "MHW",
    r"navd[ -]?(?:19)?88|north american vertical datum(?: of 1988)?": "NAVD88",
    r"normaal amsterdams peil|n\.a\.p\.?": "NAP",
    r"ngf[- /]?ign ?69": "IGN69",
    r"australian height datum": "AHD",
    r"normal(?:höhen)?null": "NHN",
    r"(?:station|gauge) (?:datum|zero)|zero of the (?:tide )?gauge|pegelnull(?:punkt)?": GAUGE_ZERO,
    r"c\.d\.?": "CD",
    r"(?:a\.)?o\.d\.?": "OD",
    r"m\.s\.l\.?": "MSL",
}
_SPELT_OUT = [(re.compile(rf"(?i)\b(?:{words})(?!\w)"), name) for words, name in _IN_FULL.items()]
_AFTER_ITS_UNIT = re.compile(r"(?i)\b(c?m|ft)(?=(?:a?odn?|a?cd|lat|nap|ahd|taw|msl|mllw)\b)")
_RUN_ON = re.compile(r"(?i)(?<=[a-z]{3})(msl|mllw|navd(?:88)?|odmalin)\b")
_ALSO_WORDS = ("lat", "hat", "nap", "taw", "od", "cd", "zh")
_LEAD_IN = r"(?:above|over|(?:relative|referred|referenced|reduced|related|respect) to|wrt|t\.o\.v\.?|über)"
_LEADS_TO_A_DATUM = re.compile(rf"(?i)\b(?:{_LEAD_IN}|datum|ref|reference|level|to|c?m|ft|met(?:re|er)s|feet)[ :=(]*$")
_ABOVE_SOMETHING = re.compile(rf"(?i)\b{_LEAD_IN} (?:the )?(?P<name>[^\W\d][\w' -]{{1,40}})")
_NAMES_NO_DATUM = re.compile(
    r"(?i)(?:\w+ )?(?:prediction|predicted|normal|average)|(?:reference |vertical )?datum"
    r"|zero|time|a |an |one |\w+ days"
)
_OF_THE_HEIGHTS = re.compile(r"(?i)\b(?:heights?|levels?|datum|ref|reference|zero|met(?:re|er)s|feet|c?m|ft)\b")
_OF_SOMETHING_ELSE = re.compile(r"(?i)\b(?:depths?|soundings?|clearances?|bridges?|land|drying|dries)\b")
_FIGURE_FOLLOWS = re.compile(
    r"[ :=)]*(?:is )?[+-]?(?:[0-9]+[.,][0-9]|[0-9]{1,3} ?(?:°|c?m\b|ft\b|[0-9NS]\b|[0-9]{2}))|/ ?[Ll]"
)
_RELATION = re.compile(
    r"(?i)(?<![0-9])(?P<distance>[0-9]{1,3}(?:[.,][0-9]+)? ?(?:c?m|ft|feet|met(?:re|er)s?))\.? "
    r"(?P<side>above|below) (?:the )?(?P<other>\w+)"
)
_ENDS_WITH_A_LENGTH = re.compile(r"[0-9] ?(?:c?m|ft)\W*$")
_ANOTHER_THAN_IT_NAMES = re.compile(
    rf"(?i)\b(?:(?:old|former|previous|superseded) (?:CD|LAT|datum)|not {_LEAD_IN} (?:the )?(?:CD|LAT|MLLW)"
    r"|(?:CD|LAT|MLLW) ?(?:[+-]|plus|minus) ?[0-9.,]+ ?(?:c?m|ft)(?! (?:above|below|relative|A?OD))"
    r"|depths? (?:of water )?(?:over|above|on) (?:the )?(?:[sc]ill|bar))\b"
)
_OF_POSITIONS = re.compile(r"(?i)(?:wgs|etrs|euref|nad|osgb|gda|ed) ?-?[0-9]{2,4}\W*")


def plain_datum(datum: str) -> str:
    name = re.sub(r"[\W_]", "", datum.lower())
    return CHART if name in _CHART_NAMES else name


def is_chart_datum_somewhere(datum: str) -> bool:
    return plain_datum(datum) in (CHART, *_LOW_WATER_DATUMS)


def same_datum(one: str, other: str) -> bool:
    """'chart' is the same as any, since it is the user's word for whichever the chart has."""
    return CHART in (plain_datum(one), plain_datum(other)) or one_datum(one, other)


def one_datum(one: str, other: str) -> bool:
    """Under the same name or another: NAVD and NAVD88, or OD and ODN."""
    shorter, longer = sorted((plain_datum(abbreviated(one)), plain_datum(abbreviated(other))), key=len)
    return shorter == longer or (shorter in ("od", "navd", "ngvd", "igld") and longer.startswith(shorter))


def as_words(identifier: str) -> str:
    """Parts the words of "Water_Level_ODMalin" or "heightMSL"."""
    text = re.sub(r"_|(?<=[a-z])(?=[A-Z])|(?<=[A-Z]{2})(?=[A-Z][a-z]{2})", " ", identifier)
    return _RUN_ON.sub(r" \1", _AFTER_ITS_UNIT.sub(r"\1 ", text))


def abbreviated(text: str) -> str:
    for words, name in _SPELT_OUT:
        text = words.sub(name, text)
    return text


def datums_in(text: str, *, is_about_heights: bool = False) -> list[str]:
    """The known datums that it names. "LAT 50°N" is a latitude, and "MHWS 5.3 m" is only a level."""
    words, found = abbreviated(as_words(text)), []
    # In the Baltic, "chart datum (MSL)" is no contradiction.
    words = re.sub(rf"(?i)\bCD \((?:{'|'.join(_OTHER_DATUMS)})\)", "CD", words)
    for word in re.finditer(r"[^\W_]+", words):
        name, before, after = word[0].lower(), words[: word.start()], words[word.end() :]
        is_led_to = is_about_heights or (_LEADS_TO_A_DATUM.search(before) and not _ENDS_WITH_A_LENGTH.search(before))
        is_a_plain_word = name in _ALSO_WORDS and (not word[0].isupper() or re.match(r" [A-Z]{3}", after))
        if name in _KNOWN and (is_led_to or not (is_a_plain_word or _FIGURE_FOLLOWS.match(after))):
            found.append(name.upper())
    return found


def unknown_datum_in(text: str) -> str | None:
    """Such as "the sill" in "heights above the sill"."""
    found = _ABOVE_SOMETHING.search(as_words(text))
    return found["name"].strip() if found and not _NAMES_NO_DATUM.match(found["name"]) else None


def read_datum_in_prose(sentence: str, line: int | None, said: Said) -> None:
    words = abbreviated(as_words(sentence))
    if relation := _RELATION.search(words):
        _read_relation(words[: relation.start()], relation, sentence, line, said)
        words = words[: relation.start()]
        if not re.search(rf"(?i)\b(?:{_LEAD_IN}|datum of \w+[ :=]*|datum ?[:=]) ?\w", words):
            return
    if other := _ANOTHER_THAN_IT_NAMES.search(words):
        is_of_the_heights = re.search(r"(?i)\b(?:heights|levels|datum ?[:=])", words)
        said.add("datum", other[0], sentence, line, firm=bool(is_of_the_heights))
        return
    if _OF_SOMETHING_ELSE.search(words) and not re.search(r"(?i)\b(?:tid\w+|levels|and heights|heights and)\b", words):
        return
    is_firm = bool(_OF_THE_HEIGHTS.search(words))
    named = datums_in(words)
    for datum in named:
        said.add("datum", datum, sentence, line, firm=is_firm)
    if is_firm and not named:
        said.add("datum", unknown_datum_in(words), sentence, line)


def read_datum_after_its_key(value: str, text: str, line: int | None, said: Said) -> None:
    """What follows "Datum:" is a datum even if it is not known, unless it is that of the position, or a date."""
    if _RELATION.search(value) or _ANOTHER_THAN_IT_NAMES.search(abbreviated(value)):
        read_datum_in_prose(f"Datum: {value}", line, said)
    elif not _OF_POSITIONS.fullmatch(value) and not re.match(r"[0-9]+[-./]", value):
        for datum in datums_in(value, is_about_heights=True) or [value]:
            said.add("datum", datum, text, line)


def _read_relation(before: str, relation: re.Match[str], text: str, line: int | None, said: Said) -> None:
    subject = next(reversed(datums_in(before, is_about_heights=True)), None)
    other = next(iter(datums_in(relation["other"], is_about_heights=True)), None)
    is_from_chart = other is not None and plain_datum(other) == CHART
    if subject is None and is_from_chart and re.search(r"(?i)\b(?:datum|zero)\b", before):
        subject = GAUGE_ZERO
    if subject == GAUGE_ZERO:  # a file that says where its gauge's zero lies may well be measured from there
        said.add("datum", GAUGE_ZERO, text, line, firm=False)
    try:
        higher = read_measure(relation["distance"], LENGTH) * (1 if relation["side"].lower() == "above" else -1)
    except BadValueError:
        return
    if subject and is_from_chart:
        said.datum_levels.append(DatumLevel(subject, higher, text, line))
    elif subject and other and plain_datum(subject) == CHART:
        said.datum_levels.append(DatumLevel(other, -higher, text, line))
