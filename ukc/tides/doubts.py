"""Sentences which say that the values are not what they seem. ukc cannot allow for them, so each is an error."""

import re

from ukc.errors import bad_input, quoted
from ukc.quantities.measures import LENGTH, Dimension

BAD_QUALITY = re.compile(
    r"(?i)\b(?:bad|poor|suspect|doubtful|dubious|questionable|uncertain|unreliable|improbable|invalid|erroneous|wrong"
    r"|fault[sy]?|fail(?:ed|ure)?|reject(?:ed)?|spike|outlier|stuck|frozen|off-?line|out of (?:service|order|range)"
    r"|fouled|malfunction\w*|defective|fehlerhaft|ungültig|unplausibel|onbetrouwbaar|douteu(?:x|se)|erronée?"
    r"|not (?:ok|good|valid|reliable)|do not use(?! for| as| in| to))\b"
)
_LEGEND = re.compile(
    r"(?i)^(?:[0-9A-Z*?]{1,2} ?[-=:] |.*\b(?:flag(?:ged|s)?|marked|denotes|indicates|liab\w+|disclaimer)\b)"
)
_CORRECTION = re.compile(
    r"(?i)\b(?:add|subtract|deduct|multiply|divide)\b.{0,25}[0-9]|\btoo (?:high|low|early|late)\b"
    r"|\b(?:scale[ _]factor|multiplier)\W{1,3}(?!1(?:\.0*)?\b(?!\.))[0-9]"
)
_FOR_ANOTHER_USE = re.compile(
    r"(?i)\bfor (?!all\b|every\b|each\b|chart\b|CD\b)|\b(?:at|during|in summer|convert|depths?)\b"
)
_MEASURED_DOWNWARDS = re.compile(
    r"(?i)^(?!.*(?:\b(?:negative|minus|sign|if|when|where|may|can|depths?|soundings?)\b|[0-9]))"
    r".*\b(?:heights?|levels?|values?|met(?:re|er)s|feet|m)\b.{0,20}"
    r"\bbelow (?:the )?(?:chart|CD|LAT|MSL|datum|mean|ordnance|quay|deck|sensor|reference)\b|\bpositive down"
)
NO_TIDE = re.compile(
    r"(?i)(?:(?:storm|tidal|non-tidal|significant|hourly|observed|predicted) )*"
    r"(?:surges?|residuals?|waves?|swell)(?: residuals?| heights?| only| data)*(?: (?:at|for|in) .*|\W*\(.*)?"
)
_OTHER_MEASURES = (
    r"residuals?|anomaly|sigma|std|deviation|error|diff\w*|waves?|swell|wind|gusts?|temp\w*|pressure|salinity|range"
    r"|coeff\w*|latitude|longitude|lon|air gap|ullage|distance|rain\w*|depth|dir|direction|set|bin|cycle|row"
    r"|batt(?:ery)?|volt(?:s|age)?|sst|humidity|conductivity|turbidity|discharge"
)
_WITH_THE_TIDE = r"\+|&|\b(?:and|plus|with|without|no|incl\w*|excl\w*|total|corrected|adjusted)\b"
_POSITIVE, _NEGATIVE = r"(?:\bpositive|\+(?:ve)?)", r"(?:\bnegative|(?<!\w)-(?:ve)?)"
_SIGN = re.compile(rf"(?i)(?P<sign>{_POSITIVE}|{_NEGATIVE})(?![0-9])|\b(?P<stream>ebb|flood|outgoing|incoming)")
_NOT_ALONG_THE_TRACK = re.compile(r"(?i)\b(?:(?:east|north)(?:ward|ing)?[ _](?:\w+[ _]){0,2}(?:velocity|component))")


def check_for_doubts(sentence: str, line: int, file: str, dimension: Dimension, *, is_about_zones: bool) -> None:
    says = f"This says {quoted(sentence)}"
    if BAD_QUALITY.search(sentence) and not _LEGEND.match(sentence):
        fix = "Empty the values that it concerns, to make them gaps, and then remove these words."
        raise bad_input(f"{says}, which may mean that values are wrong.", fix, file, line)
    if _CORRECTION.search(sentence) and not _FOR_ANOTHER_USE.search(sentence) and not is_about_zones:
        fix = "Make the correction in the table, or with the option 'datum_offset', and then remove these words."
        raise bad_input(f"{says}, and ukc does not apply it.", fix, file, line)
    check_what_is_measured(sentence, line, file, dimension)


def is_another_measure(words: str) -> bool:
    """Such as the wind, or the surge without the tide."""
    is_surge = re.search(r"\b(?:surge|weather ?effect)\b", words) and not re.search(_WITH_THE_TIDE, words)
    return bool(is_surge or re.search(rf"\b(?:{_OTHER_MEASURES})\b", words))


def check_what_is_measured(text: str, line: int, file: str, dimension: Dimension) -> None:
    """For a title, or the heading of the values."""
    says = f"This says {quoted(text)}"
    if dimension is LENGTH and (_MEASURED_DOWNWARDS.search(text) or NO_TIDE.fullmatch(text.strip(" ."))):
        fix = "Give the height of the tide above a datum. If the table does, remove these words."
        raise bad_input(f"{says}, so the values may not be heights of tide.", fix, file, line)
    if dimension is not LENGTH and _NOT_ALONG_THE_TRACK.search(text):
        fix = "Give one signed rate along the track, or a column that says flood or ebb."
        raise bad_input(f"{says}, and ukc needs the rate along the track.", fix, file, line)
    if dimension is not LENGTH and positive_stream_in(text) == "ebb":
        fix = "Reverse the signs, so that the flood is positive, and correct these words."
        raise bad_input(f"{says}, so its ebb is positive.", fix, file, line)


def positive_stream_in(text: str) -> str | None:
    """By the first sign and the first stream that it names, as in "+ve = ebb" or "flood is negative"."""
    found = list(_SIGN.finditer(text.replace(" - ", " ")))
    sign = next((each["sign"].lower() for each in found if each["sign"]), None)
    stream = next((each["stream"].lower() for each in found if each["stream"]), None)
    if sign is None or stream is None:
        return None
    return "flood" if (sign[0] in "p+") == (stream in ("flood", "incoming")) else "ebb"
