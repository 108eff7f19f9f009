"""The kinds of value that models are made of. Each is read from text, checked for sense, and held in SI."""

import re
import unicodedata
from collections.abc import Callable, Mapping, Sequence
from datetime import date, datetime
from functools import partial
from typing import Annotated, Any, TypeAlias

from pydantic import BeforeValidator, PlainSerializer, PlainValidator, WithJsonSchema

from ukc.errors import BadValueError, quoted, suggest
from ukc.quantities import measures
from ukc.quantities.feet import FEET, METRES, is_in_feet
from ukc.quantities.figures import figure
from ukc.quantities.measures import Dimension, read_measure, read_number, read_yes_no, write_measure
from ukc.quantities.positions import Position, read_position
from ukc.quantities.ship_types import OTHER_NAMES_OF_TYPES
from ukc.quantities.spelling import LONGEST_NAME as LONGEST_NAME, printable as printable
from ukc.quantities.times import read_clock, read_date, read_moment, read_zone
from ukc.quantities.tracks import NARROWEST_HALF_WIDTH_M, WIDEST_HALF_WIDTH_M, Track, read_track, write_track
from ukc.quantities.units import NAUTICAL_MILE
from ukc.quantities.vocabulary import CATZOCS, CHANNEL_TYPES, DIRECTIONS, LOADINGS, SHIP_TYPES

LONGEST_PROSE = 2000
LIGHTEST_DRAUGHT, DEEPEST_DRAUGHT = 0.05, 40.0
DENSITIES = (990.0, 1050.0)
MOST_TUGS = 20
FURTHEST_VISIBILITY = 200_000.0
FASTEST_SPEED = 60 * NAUTICAL_MILE / 3600
# These reorder the text around them, so a name could make a report read as something else.
_DIRECTION_OVERRIDES = frozenset("\u202a\u202b\u202c\u202d\u202e\u2066\u2067\u2068\u2069")
_OTHER_LABELS = {
    **OTHER_NAMES_OF_TYPES,
    **dict.fromkeys(("loaded", "l"), "laden"),
    **dict.fromkeys(("in ballast", "b"), "ballast"),
    "open water": "unrestricted",
    "in": "inbound",
    "out": "outbound",
    "inward": "inbound",
    "outward": "outbound",
}


class ReadBy:
    """Marks a field as read by one function, with a JSON Schema for editors and the way to write it back."""

    def __init__(self, read: Callable[[Any], Any], schema: dict[str, Any], write: Callable[[Any], Any] | None = None):
        self._marks: list[Any] = [PlainValidator(read), WithJsonSchema(schema)]
        if write:
            self._marks.append(PlainSerializer(write))

    __is_annotated_types_grouped_metadata__ = True

    def __iter__(self) -> Any:
        return iter(self._marks)


def _within(text: Any, value: float, low: float, high: float, unit: str) -> float:
    if not low <= value <= high:
        shown = [
            figure(edge, unit, decimals=1 if unit == "m" and is_in_feet() else 3).partition(" ") for edge in (low, high)
        ]
        span = " and ".join(f"{number.rstrip('0').rstrip('.')} {symbol}".strip() for number, _, symbol in shown)
        raise BadValueError(f"{quoted(text)} is not between {span}.", "Check the number and its unit.")
    return value


def measure(dimension: Dimension, low: float, high: float, read: Callable[[Any], float] | None = None) -> ReadBy:
    """A quantity with its unit. The range, in SI, is wide: it catches slips of unit and sign, not unusual ships."""
    return ReadBy(
        lambda text: _within(text, read(text) if read else read_measure(text, dimension), low, high, dimension.unit),
        {"type": "string", "examples": [dimension.example]},
        lambda value: write_measure(value, dimension),
    )


def number(low: float, high: float) -> ReadBy:
    return ReadBy(lambda text: _within(text, read_number(text), low, high, ""), {"type": ["number", "string"]})


def count(low: int, high: int) -> ReadBy:
    def read(text: Any) -> int:
        if not (value := _within(text, read_number(text), low, high, "")).is_integer():
            raise BadValueError(f"{quoted(text)} is not a whole number.", "Write a whole number.")
        return int(value)

    return ReadBy(read, {"type": "integer", "minimum": low, "maximum": high})


def read_text(text: Any, longest: int = LONGEST_NAME) -> str:
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        raise BadValueError("This is not a piece of text.", "Write text here, in quotes if it has a colon or brackets.")
    words = " ".join(str(text).split())
    if not words:
        raise BadValueError("This is empty.", "Fill it in.")
    if len(words) > longest:
        raise BadValueError(f"This is {len(words)} characters long.", f"Shorten it to {longest}.")
    if words.isascii() and words.isprintable():
        return words
    for letter in words:
        if letter in _DIRECTION_OVERRIDES or letter in "\ufffe\uffff" or unicodedata.category(letter) in ("Cc", "Cs"):
            raise BadValueError(f"{quoted(words)} has a control character, U+{ord(letter):04X}.", "Retype it.")
    return unicodedata.normalize("NFC", words)


def read_path(text: Any) -> str:
    """As typed, but for Windows' separators, so that the same files work on every system."""
    read_text(text, LONGEST_PROSE)
    return str(text).strip().replace("\\", "/")


def plain_label(text: str) -> str:
    """A label as it is compared: "Outer_Channel" is "outer channel"."""
    return " ".join(re.split(r"[\s_-]+", text.strip().casefold()))


def read_choice(text: Any, choices: Sequence[str]) -> str:
    if text in choices:
        return str(text)
    word = plain_label(read_text(text))
    for choice in choices:
        if plain_label(choice) == word or _OTHER_LABELS.get(word) == choice:
            return choice
    raise BadValueError(f"{quoted(text)} is not one of {', '.join(choices)}.", suggest(word, choices))


def one_of(choices: Sequence[str]) -> ReadBy:
    return ReadBy(partial(read_choice, choices=choices), {"type": "string", "enum": list(choices)})


def read_imo_number(text: Any) -> str:
    digits = re.sub(r"(?i)^imo\s*", "", read_text(text))
    if not re.fullmatch(r"[0-9]{7}", digits):
        raise BadValueError(f"{quoted(text)} is not an IMO number.", "Write its seven digits.")
    if sum(int(digit) * weight for digit, weight in zip(digits, range(7, 1, -1), strict=False)) % 10 != int(digits[6]):
        raise BadValueError(f"IMO number {digits} fails its check digit.", "Check it against the ship's papers.")
    return digits


def read_day_or_time(text: Any) -> date:
    """A day, or a day with its time. A time that states no zone is left without one."""
    has_a_time = isinstance(text, datetime) or re.search(r"[0-9]:[0-9]|[0-9]T[0-9]|[0-9]{4}.* [0-9]{4}", str(text))
    return read_clock(text) if has_a_time else read_date(text)


def as_word(value: Any) -> Any:
    """A program may give True where a file has "true"."""
    return str(value).lower() if isinstance(value, bool) else value


def as_list(value: Any) -> Any:
    return [value] if isinstance(value, str | int | float | Mapping) else value


OneOrMany = BeforeValidator(as_list)
_STRING = {"type": "string"}

Name: TypeAlias = Annotated[str, ReadBy(read_text, {"type": ["string", "number"], "maxLength": LONGEST_NAME})]
Word: TypeAlias = Annotated[
    str, ReadBy(lambda value: read_text(as_word(value)), {"type": ["string", "number", "boolean"]})
]
Prose: TypeAlias = Annotated[str, ReadBy(partial(read_text, longest=LONGEST_PROSE), _STRING)]
FilePath: TypeAlias = Annotated[str, ReadBy(read_path, _STRING)]
YesNo: TypeAlias = Annotated[bool, ReadBy(read_yes_no, {"type": "boolean"})]
ImoNumber: TypeAlias = Annotated[str, ReadBy(read_imo_number, {"type": ["string", "integer"]})]
Moment: TypeAlias = Annotated[
    datetime, ReadBy(read_moment, {"type": "string", "examples": ["2027-01-15T06:30+01:00"]}, datetime.isoformat)
]
Day: TypeAlias = Annotated[date, ReadBy(read_date, {"type": "string", "examples": ["2027-01-15"]}, date.isoformat)]
DayOrTime: TypeAlias = Annotated[
    date,
    ReadBy(
        read_day_or_time, {"type": "string", "examples": ["2027-01-15", "2027-01-15 13:00"]}, lambda e: e.isoformat()
    ),
]
LatitudeAndLongitude: TypeAlias = Annotated[
    Position, ReadBy(read_position, {"type": ["string", "array", "object"], "examples": ["50.10 -5.05"]}, str)
]
Positions: TypeAlias = Annotated[
    Track, ReadBy(read_track, {"type": ["string", "array"], "examples": ["50.10 -5.05; 50.12 -5.04"]}, write_track)
]
HalfWidth: TypeAlias = Annotated[float, measure(measures.LENGTH, NARROWEST_HALF_WIDTH_M, WIDEST_HALF_WIDTH_M)]
ZoneName: TypeAlias = Annotated[
    str, ReadBy(lambda text: str(read_zone(text)), {"type": "string", "examples": ["Europe/London", "UTC+01:00"]})
]
ChannelType: TypeAlias = Annotated[str, one_of(CHANNEL_TYPES)]
ShipType: TypeAlias = Annotated[str, one_of(SHIP_TYPES)]
Loading: TypeAlias = Annotated[str, one_of(LOADINGS)]
Direction: TypeAlias = Annotated[str, one_of(DIRECTIONS)]
Units: TypeAlias = Annotated[str, one_of((METRES, FEET))]
Catzoc: TypeAlias = Annotated[str, one_of(CATZOCS)]

ShipLength: TypeAlias = Annotated[float, measure(measures.LENGTH, 1, 600)]
Draught: TypeAlias = Annotated[float, measure(measures.LENGTH, LIGHTEST_DRAUGHT, DEEPEST_DRAUGHT)]
Height: TypeAlias = Annotated[float, measure(measures.LENGTH, 0.01, 600)]
Level: TypeAlias = Annotated[float, measure(measures.LENGTH, -20, 30)]
Allowance: TypeAlias = Annotated[float, measure(measures.LENGTH, 0, 30)]
Speed: TypeAlias = Annotated[float, measure(measures.SPEED, 0, FASTEST_SPEED + 1e-9)]
Tugs: TypeAlias = Annotated[int, count(0, MOST_TUGS)]
Density: TypeAlias = Annotated[float, measure(measures.DENSITY, *DENSITIES)]
