"""What a title, a footnote or a remark in a table of traffic says of its times and figures."""

import re
import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

from ukc.errors import BadValueError, quoted
from ukc.port.traffic_headings import DATE_PATTERN, DRAUGHTS, SPEED_ON, Column
from ukc.quantities.measures import LENGTH, SPEED, Dimension
from ukc.quantities.times import DateOrder
from ukc.tides.zone_words import StatedZone, zones_named_in

LONGEST_NOTE = 2000
_LONGEST_ABOUT_A_ZONE = 500
"""As much as `zones_named_in` reads at once."""
_DRAUGHT = r"(?<!air )\bdra(?:ugh|f)ts?\b"
_SUBJECTS = {
    _DRAUGHT: DRAUGHTS,
    r"\bair dra(?:ugh|f)t": ("air_draught",),
    r"\bwave": ("wave_height",),
    r"\bswell": ("swell_height",),
    r"\bsurge": ("surge",),
    r"\b(?:length|loa|lpp|lbp|dimension)": ("loa", "lpp"),
    r"\b(?:beam|breadth|dimension)": ("beam",),
    r"\bwind": ("wind_speed",),
    r"(?<!wind )\bspeed": ("speed",),
    r"\b(?:tid(?:e|al)|depth|height|distance|visibility|current)": (),
}
_LENGTHS = (*DRAUGHTS, "air_draught", "wave_height", "swell_height", "surge", "loa", "lpp", "beam", "gm", "kg", "kb")
_SPEEDS = ("speed", "wind_speed")
_UNIT = re.compile(
    r"(?<![0-9])(?<![0-9] )\b(?:feet|ft|(?:centi|milli)?met(?:re|er)s|fathoms|dm|cm|knots|kts|kn|km/h|mph|m/s)\b"
    r"|(?:(?<=\bin )|(?<=[(\[])|(?<=[:=] ))m\b(?![/.]\w)"
)
_PLAIN_STATEMENT = re.compile(
    r"\W*(?:(?:note|all|the|and|are|is|in|given|shown|stated|decimal|units?|figures|values|times|utc|gmt|local|air|"
    r"dra(?:ugh|f)ts?|waves?|swell|surge|heights?|lengths?|loa|lpp|lbp|beam|dimensions|wind|speeds?|"
    r"feet|ft|met(?:re|er)s|m|dm|cm|knots|kts|kn|km|h|mph|s)\b\W*)+"
)
_FIGURE = r"[0-9] ?(?:m|ft|feet|cm|met(?:re|er)s)\b|(?<![\w.,:])[0-9]{1,2}[.,'][0-9]{1,3}\b(?![.,][0-9])"
_LIMIT = re.compile(r"\b(?:max|limit|restrict|over|under|above|below|exceed|more than|up to|permitted)")
_TIME = r"\b(?:time|eta|etd)s?\b"
_SPAN = r"(?:[0-9]|\b(?:an?|one|two|three|half)) ?(?:h|hrs?|hours?|mins?|minutes)\b"
_MOVED = r"\b(?:add|subtract|deduct|plus|minus|delayed|postponed|later|earlier|ahead|behind|put back|brought forward)\b"
# A note is in doubt if it has every pattern of any one line.
_DOUBTS = {
    "a draught or the water": (
        (_DRAUGHT, r"\b(?:fresh|fw|brackish|dock water|densit|mean|summer|design|scantling|moulded|inch|decimet)"),
        (_DRAUGHT, r"\b(?:add|subtract|deduct|plus|exclud|not includ|without|forward|fwd|aft\b|a?midship)"),
        (r"\b(?:imperial (?:units|measure)|feet (?:and|&) inches|fw$|in fresh ?water)\b|^fresh ?water$",),
        (r"\b(?:density|sag|sagg(?:ed|ing)|trim|trimmed|surge|fw|fwd|aft|a?midships?|draws|drawing)\b", _FIGURE),
        (r"\bdensity\b\D{0,12}(?:10|99)[0-9]|\blist\b\D{0,12}[0-9.]+ ?(?:deg|°)",),
    ),
    "a time": (
        (_TIME, r"(?<![0-9])(?<![0-9] )\b[ap]\.?m\b|\b(?:afternoon|evening)\b"),
        (_TIME, r"\b(?:alongside|all fast|(?:at|on) (?:the )?berth)\b"),
        (r"^\W*(?:[ap]\.?m|afternoon|evening)\W*(?:movements|arrivals|sailings|departures)?$",),
        (r"\bship'?s time\b|\b12[ -]?h(?:ou)?r clock|^(?!.*\beta).*\btimes? (?:are|is) (?:the )?etd",),
        (_MOVED, _SPAN),
        (r"\b(?:delayed|postponed|rescheduled|(?:eta|etd) (?:is )?now|(?:revised|new) (?:eta|etd))\b", r"[0-9]"),
    ),
}
_WHEN_WRITTEN = re.compile(
    r"(?i)\b(?:printed|generated|issued|updated|exported|created|as (?:at|of))\b(?:(?!times\b).){0,40}?"
    r"[0-9]{1,2}:?[0-9]{2}(?::[0-9]{2})? ?(?:[ap]m )?\(?"
    r"(?:(?:utc|gmt)(?:[+-][0-9:]+)?|(?-i:[A-Z]{2,4}|Z)|local(?: time)?)\b"
)


@dataclass(frozen=True)
class Note:
    text: str
    zone: StatedZone | None
    units: dict[str, str]
    """The unit that it gives to each key."""
    date_order: DateOrder | None
    is_plain: bool
    """Whether it states its units in so many words. If not, it can object to a heading but cannot stand in for one."""

    @property
    def says_something(self) -> bool:
        return bool(self.zone or self.units or self.date_order)

    @property
    def meaning(self) -> object:
        return (self.zone and (self.zone.names, self.zone.clocks), *self.units.items(), self.date_order, self.is_plain)


def read_note(text: str) -> Note:
    """Raises if it could change a time or a draught in a way that is not understood."""
    words = " ".join(text.lower().split())
    if len(words) > LONGEST_NOTE:
        raise BadValueError(f"{quoted(text)} is too long to be checked.", f"Keep it to {LONGEST_NOTE} characters.")
    doubts = [what for what, kinds in _DOUBTS.items() if any(all(re.search(p, words) for p in each) for each in kinds)]
    if re.search(_DRAUGHT, words) and re.search(_FIGURE, words) and not _LIMIT.search(words):
        doubts.append("a draught")
    if doubts:
        raise BadValueError(
            f"{quoted(text)} could change {doubts[0]}, and ukc cannot allow for it.",
            "Put what it says in the table's own columns, such as 'water density' for fresh water. Then remove it.",
        )
    return Note(text, _zone(text), _units(words, text), date_order_in(text), _is_plain(words))


def _zone(text: str) -> StatedZone | None:
    # The zone in "Printed at 08:00 UTC" need not be that of the table.
    about_the_table = _WHEN_WRITTEN.sub("", text)
    lines = textwrap.wrap(about_the_table, _LONGEST_ABOUT_A_ZONE, break_on_hyphens=False)
    zones = [*filter(None, map(zones_named_in, lines))]
    if len({(each.names, each.clocks) for each in zones}) > 1:
        raise BadValueError(f"{quoted(text)} speaks of several time zones.", "Keep that of the table's times.")
    return zones[0] if zones else None


def _is_plain(words: str) -> bool:
    clauses = re.split(r"[;,.] | - ", words)
    return all(_PLAIN_STATEMENT.fullmatch(each) for each in clauses if _UNIT.search(each))


def _units(words: str, text: str) -> dict[str, str]:
    """Each unit belongs to what is named before it. With nothing named, it is that of every such figure."""
    start, units = 0, dict[str, str]()
    for found in _UNIT.finditer(words):
        before = words[start : found.start()]
        named = _subjects(re.split(r"[;.] | - ", before)[-1]) or _subjects(before)
        start, unit = found.end(), found[0]
        if not named and re.match(r"ft\.? [a-z]", words[found.start() :]):  # a place, such as Ft Pierce
            continue
        for key in chain(*named) if named else (*_LENGTHS, *_SPEEDS):
            if (size := _size(unit, key)) and _size(units.setdefault(key, unit), key) != size:
                raise BadValueError(f"{quoted(text)} names two units.", "Put the unit in each heading or cell instead.")
    return units


def _subjects(words: str) -> list[tuple[str, ...]]:
    return [keys for pattern, keys in _SUBJECTS.items() if re.search(pattern, words)]


def _dimension(key: str) -> Dimension | None:
    return LENGTH if key in _LENGTHS else SPEED if key in _SPEEDS else None


def _size(unit: str, key: str) -> float | None:
    try:
        return dimension.factor_of(unit) if (dimension := _dimension(key)) else None
    except BadValueError:
        return None


def unit_of(column: Column, notes: Iterable[Note], beside: Iterable[str] = ()) -> str:
    """The one unit that its heading, the notes and any cell `beside` it give. Empty if none does."""
    key = "speed" if column.key.startswith(SPEED_ON) else column.key
    said = [(column.heading, each) for each in column.units]
    said += [(each, each) for each in beside]
    about_it = [note for note in notes if key in note.units]
    is_stated = bool(said) or any(note.is_plain for note in about_it)
    said += [(note.text, note.units[key]) for note in about_it]
    for text, unit in said[1:]:
        if (_size(unit, key) or unit) != (_size(said[0][1], key) or said[0][1]):
            name, first = key.replace("_", " "), quoted(said[0][0])
            cause = f"{quoted(text)} gives the {name} in {unit}, but {first} gives it in {said[0][1]}."
            raise BadValueError(cause, "Correct the one that is wrong.")
    return said[0][1] if is_stated else ""


def date_order_in(text: str) -> DateOrder | None:
    """The order that a pattern such as dd/mm/yy states."""
    if not (pattern := DATE_PATTERN.search(text)) or pattern[0].lower().startswith("yyyy"):
        return None
    if pattern[0].lower().startswith("yy"):
        raise BadValueError(f"{quoted(text)} puts a year of two digits first.", "Write the years in full.")
    return "day-first" if pattern[0].lower().startswith("d") else "month-first"
