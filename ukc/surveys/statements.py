"""What a file's titles, headings and tags say of its depths, so that no option can pass over it."""

import re
from dataclasses import dataclass, field
from typing import Any

from ukc.errors import bad_input, quoted
from ukc.surveys.request import DOWN
from ukc.surveys.system_names import CODE, may_name_a_system
from ukc.tides.datum_words import CHART, datums_in, one_datum, plain_datum

_METRES_IN = {
    r"m|met(?:re|er)s?": 1.0,
    r"dm|decimet(?:re|er)s?": 0.1,
    r"cm|centimet(?:re|er)s?": 0.01,
    r"mm|millimet(?:re|er)s?": 0.001,
    r"(?:us ?(?:survey )?|international |intl? ?)?(?:s?ft|feet|foot)(?: ?us)?|'": 0.3048,
    r"fathoms?": 1.8288,
}
_ANY_UNIT = "|".join(_METRES_IN)
_UNIT_BY_ITSELF = re.compile(rf"(?<![0-9a-z])(?<![0-9][ -])(?:{_ANY_UNIT})(?![0-9a-z/]|\. [a-z])")
_OF_THE_DEPTHS = re.compile(
    r"\b(?:depths?|soundings?|elevations?|vertical|z)(?: (?:values|units?))?"
    rf"(?:[ :=(\[,;]|are |is |in )+({_ANY_UNIT})(?![0-9a-z/])"
)
_OF_POSITIONS = re.compile(
    r"horiz|coordinate|position|grid|east|north|\bx ?y\b|spacing|resolution|zone|projection|plane"
)
_A_NAME = re.compile(r"\bFt\.? [A-Z][a-z]+|(?i:\b(?:[mrs]/?v|vessel|boat|launch)\b:? *(?:[mrs]/?v )?\w+)")
_ABOUT_UNITS = re.compile(r"unit|\bin f|datum")
_DIRECTION = re.compile(r"\bpositive[ :=-]+(up|down)")
_DATUM_BY_ITS_KEY = re.compile(
    r"(?i)(?:^\W*|\b(?:vert\w*|depth|sounding|tidal|height|z) ?)datum *[:=,;\t][ ,;\t]*([^,;]+)"
)
_A_DATUM_OF_POSITIONS = re.compile(r"(?i)(?:wgs|etrs|euref|nad|osgb|gda|ed|itrf) ?-?[0-9]{2,4}")
_NOT_REDUCED = re.compile(r"\b(?:not (?:been |yet )?|un)(?:reduced|corrected)|\bno tid(?:e|al) (?:correction|applied)")
_ABOVE_THE_EARTH = re.compile(r"\b(?:heights?|depths?|elevations?)\b.*?\b(egm ?[0-9]+|ellipsoid|geoid)")
_ELLIPSOIDAL = re.compile(r"\b(ellipsoid)al (?:heights?|depths?|elevations?)")
_BELOW_SOMETHING = re.compile(
    r"(?i)\b(?:depths?|soundings?)\b.{0,30}?\b(?:below|(?:reduced|relative|referred) to) (?:the )?([^,;.(]+)"
)
_OF_OTHER_HEIGHTS = re.compile(
    r"(?i)bridge|clearance|bench ?mark|position|gnss|gps|antenna|^\W*(?:the )?(?:tide )?gauge zero is\b"
)
_ON_THE_SHAPE_OF_THE_EARTH = re.compile(
    r"(?i)\W*(?:(?:reference )?(?:ellipsoid|spheroid|geoid)(?: model| name)? *[:=,;\t]|horizontal|projection|geodetic)"
)
_OF_THE_VERTICAL = re.compile(r"(?i)depth|sounding|vertical|height|elevation|\bz\b")
_HOW_FAR_FROM_ANOTHER = re.compile(r"(?i)[0-9][0-9.,]* ?[a-z']{0,6} (?:above|below)\b")
_WITH_AN_OFFSET = re.compile(r"(?i)\b[a-z]{2,6} ?(?:[+-]|plus|minus) ?[0-9]+(?:[.,][0-9]+| ?(?:c?m|ft)\b)")
_HEIGHTS = re.compile(r"\W*(?:elev|elevations?|heights?)\b")


def unit_named(text: str) -> float | None:
    """In metres."""
    word = " ".join(re.split(r"[\s_-]+", text.casefold().strip(" ()[]")))
    return next((metres for words, metres in _METRES_IN.items() if re.fullmatch(words, word)), None)


@dataclass
class Statements:
    file: str
    unit: float | None = None
    positive: str | None = None
    datum: str | None = None
    on_positions: set[str] = field(default_factory=set)
    """The titles that may name the coordinate system."""
    _spoken_of: dict[float, str] = field(default_factory=dict)
    """Units that may or may not be those of the depths, each with the words that have it."""
    _called_heights: str = ""

    def read_title(self, text: str, line: int | None = None) -> bool:
        """False if it says nothing of the depths."""
        spaced = text.replace("_", " ").replace('"', "")
        plain, datums = spaced.casefold(), _datums_of_the_depths(spaced)
        if may_name_a_system(text):
            self.on_positions.add(text)
        if _NOT_REDUCED.search(plain):
            cause = f"This file says {quoted(text)}, so its depths may not be below any datum."
            raise bad_input(cause, "Ask the surveyor for depths that are reduced to chart datum.", self.file, line)
        said = {"unit": [*map(unit_named, _OF_THE_DEPTHS.findall(plain))], "positive": _DIRECTION.findall(plain)}
        for what, found in {**said, "datum": datums}.items():
            self.take(what, found, line)
        if not (said["unit"] or _OF_POSITIONS.search(plain)):
            words = plain if _ABOUT_UNITS.search(plain) else _A_NAME.sub("", spaced).casefold()
            self._spoken_of |= {unit_named(each) or 0: text for each in _UNIT_BY_ITSELF.findall(words) if len(each) > 1}
        return bool(datums or any(said.values()) or CODE.search(text))

    def read_heading(self, text: str, line: int | None = None) -> None:
        """Of the column or band that has the depths."""
        plain = re.sub(r"(?<=[a-z])(?=[A-Z])|_", " ", text).casefold()
        self.take("unit", [*map(unit_named, _UNIT_BY_ITSELF.findall(plain))], line)
        self.take("positive", _DIRECTION.findall(plain), line)
        self.take("datum", datums_in(text, is_about_heights=True), line)
        self._called_heights = text if _HEIGHTS.match(plain) else ""

    def take(self, what: str, found: list[Any], line: int | None = None) -> None:
        for each in (each for each in found if each):
            known = getattr(self, what)
            if what == "datum" and known and CHART in (plain_datum(known), plain_datum(each)):
                self.datum = each if plain_datum(known) == CHART else known  # as in "Chart datum (LAT)"
                continue
            if known and not (one_datum(known, each) if what == "datum" else are_alike(known, each)):
                cause = (
                    f"This file is ambiguous: its depths have more than one {what.replace('positive', 'direction')}."
                )
                raise bad_input(
                    cause, "Correct it, or remove the words that are not about its depths.", self.file, line
                )
            setattr(self, what, known or each)

    def settle(self, unit: float, positive: str) -> None:
        """With what will be used. Whatever the file says later must agree with it."""
        if self.unit is None and self._spoken_of and not any(are_alike(unit, each) for each in self._spoken_of):
            cause = f"This file says {quoted(next(iter(self._spoken_of.values())))}, but another unit was given."
            fix = "Check the option 'unit'. If those words are not about the depths, head their column as in Depth (m)."
            raise bad_input(cause, fix, self.file)
        if self._called_heights and positive == DOWN and not self.positive:
            cause = f"Its values are called {quoted(self._called_heights)}, which count upwards, but down was given."
            raise bad_input(cause, "Check the option 'positive'. If they are depths, have them called so.", self.file)
        self.unit, self.positive = unit, positive


def _datums_of_the_depths(title: str) -> list[str]:
    """A name that ukc does not know is given as it is written."""
    if _OF_OTHER_HEIGHTS.search(title) and not re.search(r"(?i)depth|sounding|vertical", title):
        return []
    if (shifted := _WITH_AN_OFFSET.search(title)) and datums_in(shifted[0], is_about_heights=True):
        return [shifted[0]]
    # In "Sill, 2 m above LAT" the datum is the sill, and "LAT is 2 m below MSL" names none for the depths.
    words = _HOW_FAR_FROM_ANOTHER.split(title)[0]
    named = _DATUM_BY_ITS_KEY.search(words) or _BELOW_SOMETHING.search(words)
    if words != title and not named:
        return []
    known = datums_in(named[1] if named and words != title else words)
    if _ON_THE_SHAPE_OF_THE_EARTH.match(title) and not _OF_THE_VERTICAL.search(title):
        known = [each for each in known if plain_datum(each) not in ("ellipsoid", "geoid")]
    if known:
        return known
    if named and not (_A_DATUM_OF_POSITIONS.match(named[1]) and not re.search(r"(?i)vert|depth|height", words)):
        return [named[1].strip(" (")]
    return _ABOVE_THE_EARTH.findall(words.casefold())[:1] or _ELLIPSOIDAL.findall(words.casefold())[:1]


def are_alike(one: Any, other: Any) -> bool:
    """The two kinds of foot are as good as one for a depth."""
    return bool(abs(one - other) <= 1e-5 * one if isinstance(one, float) else one == other)
