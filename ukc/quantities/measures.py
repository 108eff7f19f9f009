"""Reads numbers and quantities as mariners type them.

pint's parser takes "12,5 m" for 125 m and "5 nm" for nanometres. So the number is read strictly here, the unit is
looked up among the spellings for the field's dimension, and pint only converts.
"""

import re
from dataclasses import dataclass, field, replace

from ukc.errors import BadValueError, quoted
from ukc.quantities.units import converts, factor

LONGEST_TEXT = 80
LARGEST_NUMBER = 1e12
_LEAST_VISIBILITY = 30


@dataclass(frozen=True)
class Dimension:
    name: str
    unit: str
    example: str
    spellings: dict[str, str]
    """Each pint unit, with the ways people write it separated by "|"."""
    ambiguous: dict[str, str] = field(default_factory=dict)

    def factor_of(self, spelling: str) -> float:
        """What one of this unit is in SI."""
        word = " ".join(spelling.lower().replace("²", "2").replace("³", "3").replace("^", "").split()).rstrip(".")
        word = word.replace(" /", "/").replace("/ ", "/")
        for unit, words in self.spellings.items():
            if word in words.split("|"):
                return factor(unit, self.unit)
        for words, readings in self.ambiguous.items():
            if word in words.split("|"):
                raise BadValueError(f"{quoted(spelling)} is ambiguous: it can mean {readings}.", "Write the one meant.")
        known = ", ".join(words.split("|")[0] for words in self.spellings.values())
        raise BadValueError(
            f"{quoted(spelling)} is not a unit of {self.name}.", f"Use one of {known}, as in '{self.example}'."
        )


_MILES = {"mile|miles|mi": "nautical miles ('NM') or statute miles ('statute miles')"}
LENGTH = Dimension(
    "length",
    "m",
    "12.5 m",
    {
        "m": "m|metre|metres|meter|meters|mtr|mtrs",
        "dm": "dm",
        "cm": "cm|centimetre|centimetres|centimeter|centimeters",
        "mm": "mm|millimetre|millimetres|millimeter|millimeters",
        "km": "km|kilometre|kilometres|kilometer|kilometers",
        "foot": "ft|foot|feet|'",
        "inch": 'in|inch|inches|"',
        "yard": "yd|yds|yard|yards",
        "fathom": "fathoms|fathom|fm|fms|fth",
        "cable": "cables|cable|cbl|cb",
        "nautical_mile": "nm|nmi|n.m|nautical mile|nautical miles",
        "mile": "statute miles|statute mile",
    },
    _MILES,
)
SPEED = Dimension(
    "speed",
    "m/s",
    "8 kn",
    {
        "knot": "kn|kt|kts|kns|knot|knots",
        "m/s": "m/s|m/sec|mps",
        "cm/s": "cm/s",
        "km/hour": "km/h|kmh|kph|km/hr",
        "mile/hour": "mph",
    },
)
MASS = Dimension(
    "mass",
    "kg",
    "80000 t",
    {
        "tonne": "t|mt|te|tonne|tonnes|metric ton|metric tons|metric tonnes",
        "kg": "kg",
        "long_ton": "long tons|long ton|lt",
        "short_ton": "short tons|short ton",
    },
    {"ton|tons": "tonnes ('t', 1000 kg), long tons ('long tons', 1016 kg) or short tons ('short tons', 907 kg)"},
)
_DEADWEIGHT = replace(MASS, spellings=MASS.spellings | {"tonne": MASS.spellings["tonne"] + "|dwt|t dwt|tdw"})
DENSITY = Dimension(
    "density", "kg/m**3", "1.025 t/m3", {"tonne/m**3": "t/m3|mt/m3|g/cm3|g/ml|kg/l", "kg/m**3": "kg/m3"}
)
AREA = Dimension("area", "m**2", "2500 m2", {"m**2": "m2|sq m|sqm", "foot**2": "ft2|sq ft"})
VOLUME = Dimension("volume", "m**3", "10400 m3", {"m**3": "m3|cu m", "foot**3": "ft3|cu ft"})
ANGLE = Dimension("angle", "rad", "1.5 deg", {"degree": "deg|degree|degrees|°|º", "rad": "rad"})
DURATION = Dimension(
    "time",
    "s",
    "90 min",
    {
        "hour": "h|hr|hrs|hour|hours",
        "minute": "min|mins|minute|minutes",
        "s": "s|sec|second|seconds",
        "day": "days|day|d",
    },
)
IMMERSION = Dimension(
    "immersion", "kg/m", "45 t/cm", {"tonne/cm": "t/cm|mt/cm|tpc|t", "long_ton/inch": "tpi", "kg/m": "kg/m"}
)
DIMENSIONS = {each.unit: each for each in (LENGTH, SPEED, MASS, DENSITY, AREA, VOLUME, ANGLE, DURATION, IMMERSION)}

_TYPOGRAPHY = str.maketrans(
    dict.fromkeys("−–\u2012\u2011", "-")
    | dict.fromkeys("’′‘", "'")
    | dict.fromkeys("”″“", '"')
    | dict.fromkeys("\u00a0\u202f\u2009\u3000\t", " ")
    | {chr(code): chr(code - 0xFEE0) for code in range(0xFF01, 0xFF5F)}  # full-width forms, from East Asian keyboards
)
_LEADING_NUMBER = re.compile(r"([+-]? ?[0-9.,][0-9., ]*(?:[eE][+-]?[0-9]{1,3})?) ?(.*)")
_PLAIN = re.compile(r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]{1,3})?")
_DECIMAL_COMMA = re.compile(r"[0-9]*,[0-9]+")
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9][0-9]{0,2},[0-9]{3}")
_GROUPED = re.compile(r"([1-9][0-9]{0,2}(?P<gap>[ ,.])[0-9]{3}(?:(?P=gap)[0-9]{3})*)(?:(?!(?P=gap))[.,]([0-9]+))?")
_SMALL = r"([0-9]+(?:[.,][0-9]{1,2})?)"
_FEET_AND_INCHES = re.compile(
    rf"([+-]?)([0-9]+) ?(?:'|ft\.?|feet|foot)[ -]?{_SMALL} ?(?:\"|''|in\.?|inch|inches)", re.I
)
_WITHOUT_THE_INCH_MARK = re.compile(r"([+-]?)([0-9]+) ?(?:'|ft\.?|feet|foot)[ -]?([0-9]{1,2})", re.I)
_WITH_A_DASH = re.compile(r"([+-]?)([0-9]{1,3})-(0?[0-9]|1[01])(?: ?(?P<unit>[a-z'.]+))?", re.I)
_METRES_THEN_CENTIMETRES = re.compile(r"([0-9]+) ?m ?([0-9]{1,2})(?: ?cm)?", re.I)
_MAY_BE_A_FORCE = re.compile(
    r"(?:(?:[NESW]{1,3}(?:'?ly)?|VRB|variable)[ ,/]*|.*?(?:F|FORCE|BF|BFT|BEAUFORT) ?)"
    r"(?:[0-9]{1,2} ?(?:-|/|TO) ?)?(?:[0-9]|1[0-2])",
    re.I,
)
"""A wind such as F5 or SW 5, to which no unit of speed may be added."""
_MAY_BE_FORCES = re.compile(r"[0-9]{1,2} ?(?:-|/|to) ?(?:[0-9]|1[0-2])", re.I)
_KNOTS = SPEED.spellings["knot"].split("|")
_HOURS_AND_MINUTES = re.compile(rf"([+-]?)([0-9]+) ?(?:h|hr|hrs|hours?) ?{_SMALL} ?(?:m|min|mins|minutes?)", re.I)


def plain_signs(text: str) -> str:
    return text.translate(_TYPOGRAPHY)


def tidy(text: object) -> str:
    """The text with plain signs, quotes and spaces."""
    if isinstance(text, bool) or not isinstance(text, str | int | float):
        raise BadValueError("This is not a single value.", "Write one value here.")
    if len(written := str(text)) > LONGEST_TEXT:
        raise BadValueError(f"{quoted(written)} is too long for a number.", "Write one number and its unit.")
    return " ".join(plain_signs(written).split())


def read_number(text: object) -> float:
    """A finite number, with a decimal point or comma and perhaps grouped thousands."""
    written = tidy(text)
    sign = -1.0 if written.startswith("-") else 1.0
    digits = written[1:].lstrip() if written.startswith(("+", "-")) else written
    if _PLAIN.fullmatch(digits):
        number = float(digits)
    elif _THOUSANDS_OR_DECIMAL.fullmatch(digits):
        whole, decimal = digits.replace(",", ""), digits.replace(",", ".")
        raise BadValueError(
            f"{quoted(written)} is ambiguous: it can mean {whole} or {decimal}.", f"Write {whole} or {decimal}."
        )
    elif _DECIMAL_COMMA.fullmatch(digits):
        number = float(digits.replace(",", "."))
    elif grouped := _GROUPED.fullmatch(digits):
        number = float(f"{grouped[1].replace(grouped['gap'], '')}.{grouped[3] or 0}")
    else:
        raise BadValueError(f"{quoted(written)} is not a number.", "Write it in digits, as in 12.5.")
    if number > LARGEST_NUMBER:
        raise BadValueError(f"{quoted(written)} is far too large.", "Check the number.")
    return sign * number + 0.0  # adding zero turns -0.0 into 0.0


def read_measure(text: object, dimension: Dimension) -> float:
    """A number with its unit, in SI."""
    written = tidy(text)
    if dimension is LENGTH and (metres := _length_in_two_parts(written)) is not None:
        return metres
    if dimension is DURATION and (parts := _HOURS_AND_MINUTES.fullmatch(written)):
        return _two_part(parts, 60, "minutes") * factor("hour", "s")
    if not (parts := _LEADING_NUMBER.fullmatch(written)):
        raise BadValueError(
            f"{quoted(written)} is not a number with a unit of {dimension.name}.",
            f"Write it like '{dimension.example}'.",
        )
    number, spelling = parts[1].strip(), parts[2]
    if not spelling:
        usual = dimension.example.split(" ", 1)[1]
        raise BadValueError(f"{quoted(number)} has no unit.", f"Add the unit, as in '{number} {usual}'.")
    return read_number(number) * dimension.factor_of(spelling)


def _length_in_two_parts(written: str) -> float | None:
    if parts := _FEET_AND_INCHES.fullmatch(written) or _WITHOUT_THE_INCH_MARK.fullmatch(written):
        return _two_part(parts, 12, "inches") * factor("foot", "m")
    if parts := _WITH_A_DASH.fullmatch(written):
        sign, feet, inches, unit = parts[1], int(parts[2]), int(parts[3]), (parts["unit"] or "").lower().rstrip(".")
        may_be_a_range = feet < inches and not parts[3].startswith("0")
        if unit in LENGTH.spellings["foot"].split("|") and not may_be_a_range:
            return _two_part(parts, 12, "inches") * factor("foot", "m")
        other = f"{inches} {unit or 'm'}" if may_be_a_range else f"{sign}{feet}.{parts[3]} m"
        raise BadValueError(
            f"{quoted(written)} is ambiguous: a dash can mark feet and inches, or a range.",
            f"Write one value with its units, such as '{sign}{feet} ft {inches} in' or '{other}'.",
        )
    if parts := _METRES_THEN_CENTIMETRES.fullmatch(written):
        if len(parts[2]) == 1 and not written.lower().endswith("cm"):
            meanings = f"{parts[1]}.{parts[2]}0 m or {parts[1]}.0{parts[2]} m"
            raise BadValueError(f"{quoted(written)} is ambiguous: it can mean {meanings}.", f"Write {meanings}.")
        return float(f"{parts[1]}.{parts[2]:0>2}")
    return None


def read_visibility(text: object) -> float:
    """On a chart M is a nautical mile, so a few of them may be either."""
    metres = read_measure(text, LENGTH)
    if 0 < metres <= _LEAST_VISIBILITY and (parts := re.fullmatch(r"(.*[0-9]) ?[mM]\.?", tidy(text))):
        cause = f"{quoted(text)} is ambiguous as a visibility: it can mean metres or miles."
        raise BadValueError(cause, f"Write '{parts[1]} NM' or '{parts[1]} metres'.")
    return metres


def check_is_not_thousands(text: object) -> None:
    """For what nobody gives to three decimals, so that a point or comma before three figures may mark the thousands."""
    if parts := re.fullmatch(r"([1-9][0-9]{0,2})[.,]([0-9]{3})((?: ?(?!kg)[A-Za-z].*)?)", tidy(text)):
        cause = f"{quoted(text)} is ambiguous: it can mean {parts[1]}{parts[2]}, or little more than {parts[1]}."
        raise BadValueError(cause, f"Write thousands with no point or comma, as in '{parts[1]}{parts[2]}{parts[3]}'.")


def read_deadweight(text: object) -> float:
    check_is_not_thousands(text)
    return read_measure(text, _DEADWEIGHT)


def _two_part(parts: re.Match[str], per_whole: int, small_unit: str) -> float:
    small = read_number(parts[3])
    if small >= per_whole:
        raise BadValueError(f"{quoted(parts[0])} has {small:g} {small_unit}.", f"Write fewer than {per_whole}.")
    return (-1 if parts[1] == "-" else 1) * (read_number(parts[2]) + small / per_whole)


def read_in_unit(text: object, unit: str) -> float:
    """A value for a quantity whose pint unit is `unit`, in that unit."""
    if not unit:
        return read_number(text)
    dimension = DIMENSIONS.get(unit) or next((d for d in DIMENSIONS.values() if converts(d.unit, unit)), None)
    if dimension is None:  # a plugin's own dimension, which has the one spelling that the plugin declared
        return read_measure(text, Dimension(f"'{unit}'", unit, f"1.5 {unit}", {unit: unit.lower().replace("^", "")}))
    return read_measure(text, dimension) * factor(dimension.unit, unit)


def with_unit(cell: str, unit: str) -> str:
    """A cell with its column's unit, unless it has its own."""
    if unit.lower() in _KNOTS:  # a wind may have other letters before its figure
        has_its_own = _MAY_BE_A_FORCE.fullmatch(cell) or _MAY_BE_FORCES.fullmatch(cell)
    else:
        has_its_own = re.search(r"[a-df-z'’′]|[0-9] ?(?:M|FT)", cell) or _MAY_BE_A_FORCE.fullmatch(cell)
    return f"{cell} {unit}" if unit and unit != "-" and cell[-1:].isdigit() and not has_its_own else cell


def write_measure(value: float, dimension: Dimension) -> str:
    """Text that `read_measure` turns back into exactly this value."""
    return f"{value!r} {dimension.unit.replace('**', '')}"


def read_yes_no(text: object) -> bool:
    word = str(text).strip().lower()
    if word not in ("true", "yes", "y", "false", "no", "n"):
        raise BadValueError(f"{quoted(text)} is neither yes nor no.", "Write true or false.")
    return word in ("true", "yes", "y")
