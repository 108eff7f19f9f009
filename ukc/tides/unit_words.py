"""Finds the unit that a title or a heading names."""

import re

from ukc.errors import BadValueError
from ukc.quantities.measures import LENGTH, Dimension
from ukc.reading.tables import split_heading
from ukc.tides.datum_words import as_words
from ukc.tides.said import Said, Statement

_OTHER_SPELLINGS = {
    r"m[_ ]s(?:-1)?\b|met(?:re|er)s per second": "m/s",
    r"cm[_ ]s(?:-1)?\b|cm/sec|centimet(?:re|er)s per second": "cm/s",
    r"decimet(?:re|er)s?": "dm",
    r"pieds|pies|voet|fu(?:ß|ss)": "ft",
    r"centimètres?|zentimeter\w?": "cm",
    r"mètres?|metros?|metern": "m",
}
_ALSO_WORDS = ("in", "nm", "cb", "'", '"', "cable", "cables", "yard", "yards", "km", "fm", "foot")
_SYSTEMS = {"english": "ft", "imperial": "ft", "metric": "m"}
_OF_THE_VALUES = re.compile(
    r"(?i)\b(?:heights?|hauteurs?|höhen?|levels?|tides?|values?|predictions?|readings?|rates?|speeds?|units?)\b"
)
_OF_SOMETHING_ELSE = re.compile(r"(?i)\b(?:waves?|swell|wind|distances?|depths?|soundings?|draughts?|drafts?)\b")
_MONTHS_OR_MINUTES = re.compile(r"(?i)\b(?:(?:yy|yyyy|dd|hh)[-/:. ]mm|mm[-/:. ](?:yy|yyyy|dd|ss))\b")
_AFTER_A_FIGURE = re.compile(r"(?<![\w.])[0-9]{1,3}(?:[.,][0-9]+)? ?[A-Za-z/]+")


def _spelt_plainly(text: str) -> str:
    text = _MONTHS_OR_MINUTES.sub(" ", text)
    for words, unit in _OTHER_SPELLINGS.items():
        text = re.sub(rf"(?i)(?<![a-z])(?:{words})(?![a-z])", unit, text)
    return as_words(text)


def _is_unit(word: str, dimension: Dimension) -> bool:
    try:
        return word.lower() not in _ALSO_WORDS and bool(dimension.factor_of(word))
    except BadValueError:
        return False


def units_in(heading: str, dimension: Dimension) -> list[str]:
    """Those in brackets come first."""
    words, bracketed = split_heading(_spelt_plainly(heading))
    every = re.split(
        r"[\s,;:()\[\]]+" if dimension is not LENGTH else r"[\s,;:()\[\]]+|/(?![sh])", f"{bracketed} {words}"
    )
    by_size = {dimension.factor_of(word): word.lower() for word in reversed(every) if _is_unit(word, dimension)}
    return list(reversed(by_size.values()))


def read_unit_after_its_key(value: str, text: str, line: int | None, dimension: Dimension, said: Said) -> None:
    units = units_in(value, dimension) or ([_SYSTEMS[value.lower()]] if value.lower() in _SYSTEMS else [])
    if units and (dimension is LENGTH or value.lower() not in _SYSTEMS):
        said.statements.append(Statement("unit", tuple(units), text, line))


def read_unit_in_prose(sentence: str, line: int | None, dimension: Dimension, said: Said) -> None:
    """A unit after a figure, as in "3.1 m", is that figure's own."""
    words = _AFTER_A_FIGURE.sub(" ", _spelt_plainly(sentence))
    is_of_the_values = _OF_THE_VALUES.search(words)
    if _OF_SOMETHING_ELSE.search(words) and not re.search(r"(?i)\b(?:tid\w+|levels|and heights|heights and)\b", words):
        return
    # By itself, an M may be an initial.
    words = re.sub(r"(?<![(\[])(?<!in )(?<!IN )\bM\b", " ", words)
    if units := units_in(words, dimension):
        said.statements.append(Statement("unit", tuple(units), sentence, line, bool(is_of_the_values)))
