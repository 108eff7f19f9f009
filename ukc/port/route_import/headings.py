"""What each column of a route sheet holds, from its heading."""

import re
from dataclasses import dataclass, field

from ukc.errors import BadValueError, quoted
from ukc.quantities.coordinates import LATITUDE, LONGITUDE, Axis
from ukc.quantities.measures import LENGTH, SPEED
from ukc.reading.tables import is_unit, split_heading

_AXES = dict.fromkeys(("lat", "latitude"), LATITUDE) | dict.fromkeys(("lon", "long", "lng", "longitude"), LONGITUDE)
_SAYS_NOTHING = re.compile(r"wp|wpt|waypoint|pos|position|gps|decimal|dec|in|and|of|wgs|(?:wgs)?(?:19)?84")
_PARTS = {
    "degrees": re.compile(r"d{1,8}|deg|degs|degrees?|°"),
    "minutes": re.compile(r"m{2,5}|min|mins|minutes?|'"),
    "seconds": re.compile(r"s{2,4}|sec|secs|seconds?|\""),
    "hemisphere": re.compile(r"ns|ew|hem|hemi|hemisphere|dir"),
}
_WITH_MINUTES = re.compile(r"d{1,3}m{1,2}s{0,2}")  # DDM, DMS, DDMM
_HEMISPHERE = re.compile(r"[nsew]|north|south|east|west")
_WAYPOINT = r"(?:wp|wpt|waypoint|way point|point)"
_RADIUS = r"(?:(?:turn|turning|bend) ?rad(?:ius)?|radius of turn|radius|rad)"
_TOP_SPEED = r"(?:max(?:imum)? ?speed|speed ?max)"
_CROSS_TRACK = r"(?:xt[delw]|cross ?track(?: (?:limit|distance|error))?|half ?width)"
_LIMITS = {
    "port limit": rf"port(?: ?side)?(?: ?{_CROSS_TRACK})?|{_CROSS_TRACK} ?port",
    "starboard limit": rf"(?:stbd|starboard)(?: ?{_CROSS_TRACK})?|{_CROSS_TRACK} ?(?:stbd|starboard)",
    "cross-track limit": _CROSS_TRACK,
}
LIMITS = tuple(_LIMITS)
_ROLES = {
    "route": re.compile(r"(?:route|rte)(?: ?(?:name|id|no))?"),
    "name": re.compile(rf"(?:{_WAYPOINT} ?)?name(?: of {_WAYPOINT})?"),
    "number": re.compile(rf"(?:{_WAYPOINT} ?)?(?:no|nr|number|#)|seq|sequence|order"),
    "label": re.compile(rf"{_WAYPOINT}|(?:{_WAYPOINT} ?)?id|label|mark"),
    "sailing": re.compile(r"sail|sailing|leg ?type|geometry(?: ?type)?|(?:sail )?(?:rl gc|gc rl)"),
    "radius": re.compile(rf"{_RADIUS}(?: (?:in )?(?P<unit>.+))?"),
    "top speed": re.compile(rf"{_TOP_SPEED}(?: (?:in )?(?P<unit>.+))?"),
    **{role: re.compile(rf"(?:{words})(?: (?:in )?(?P<unit>nm|m|cables?))?") for role, words in _LIMITS.items()},
}
# The tab-separated sheet that has these headings gives its radii in nautical miles and its speeds in knots.
_SHEET_WITHOUT_UNITS = {"LEG_TYPE", "TURN_RADIUS", "CHN_LIMIT", "PLANNED_SPEED"}


@dataclass
class CoordinateColumns:
    """A latitude or a longitude may be spread over columns of degrees, minutes, seconds and hemisphere."""

    parts: dict[str, int] = field(default_factory=dict)
    unheaded: list[int] = field(default_factory=list)
    hemisphere: str = ""
    in_minutes: bool = False

    @property
    def in_order(self) -> list[int]:
        return [self.parts[part] for part in _PARTS if part in self.parts] + self.unheaded


@dataclass
class Columns:
    headings: list[str]
    coordinates: dict[Axis, CoordinateColumns]
    roles: dict[str, int] = field(default_factory=dict)
    units: dict[str, str] = field(default_factory=dict)

    @property
    def of_position(self) -> list[int]:
        return [column for each in self.coordinates.values() for column in each.in_order]

    @property
    def width(self) -> int:
        return max(len(self.headings), max(self.of_position) + 1)

    @property
    def unused(self) -> list[int]:
        used = {*self.of_position, *self.roles.values()}
        return [column for column in range(len(self.headings)) if column not in used]


def is_header(cells: list[str]) -> bool:
    if "lat" not in "".join(cells).casefold():  # spares the work for nearly every row
        return False
    return {LATITUDE, LONGITUDE} <= {_axis_named_by(_words(cell)) for cell in cells}


def is_row_of_units(cells: list[str]) -> bool:
    def is_a_unit(cell: str) -> bool:
        words = _words(cell)
        if not words:
            return cell in ("", "-")
        return all(map(_describes_a_coordinate, words)) or is_unit(cell.strip("()[]"))

    return all(map(is_a_unit, cells)) and not any(cell[:1].isdigit() for cell in cells)


def with_unit_below(heading: str, below: str) -> str:
    """A heading with what the row of units adds to it."""
    unit = below.strip("()[]-")
    return heading if unit.casefold() in ("", split_heading(heading)[1].casefold()) else f"{heading} ({unit})"


def read_headings(headings: list[str]) -> Columns:
    columns = Columns(headings, _coordinate_columns(headings))
    for column in columns.unused:
        _take_role(columns, column)
    if set(headings) >= _SHEET_WITHOUT_UNITS:
        columns.units = {"radius": "NM", "top speed": "kn"} | columns.units
    for role in ("top speed", *LIMITS):
        if role not in columns.units:
            columns.roles.pop(role, None)  # no assessment needs it, so it is not worth an error
    if "name" in columns.roles:
        columns.roles.pop("label", None)
    return columns


def _take_role(columns: Columns, column: int) -> None:
    heading = columns.headings[column]
    title, unit = split_heading(heading)
    words = " ".join(_words(title)) or title.strip("/ ")
    for role, pattern in _ROLES.items():
        if not (found := pattern.fullmatch(words)):
            continue
        if role in columns.roles:
            if role in ("label", "number", *LIMITS):
                return
            raise _given_twice(role, columns.headings[columns.roles[role]], heading)
        columns.roles[role] = column
        if "unit" in pattern.groupindex and (unit := " ".join(filter(None, (found["unit"], unit)))):
            if role in LIMITS and not is_unit(unit):  # as in "Port (UN/LOCODE)"
                return
            (SPEED if role == "top speed" else LENGTH).factor_of(unit)
            columns.units[role] = unit
        return


def _coordinate_columns(headings: list[str]) -> dict[Axis, CoordinateColumns]:
    found = {LATITUDE: CoordinateColumns(), LONGITUDE: CoordinateColumns()}
    axis = None
    for column, heading in enumerate(headings):
        words = _words(heading)
        continues_the_last = all(map(_describes_a_coordinate, words)) and (
            not heading or any(map(_part_named_by, words))
        )
        axis = _axis_named_by(words) or _axis_of_hemispheres(words) or (axis if continues_the_last else None)
        if axis and heading:
            _add_part(found[axis], axis, headings, column)
        elif axis:
            found[axis].unheaded.append(column)
    if axis:  # empty headings at the end of the row are lost, so the last coordinate is as wide as the other
        missing = max(len(each.unheaded) for each in found.values()) - len(found[axis].unheaded)
        found[axis].unheaded += range(len(headings), len(headings) + missing)
    return found


def _add_part(coordinate: CoordinateColumns, axis: Axis, headings: list[str], column: int) -> None:
    heading = headings[column]
    words = [word for word in _words(heading) if _AXES.get(word) != axis]
    if unknown := [word for word in words if not _describes_a_coordinate(word)]:
        raise BadValueError(
            f"The heading {quoted(heading)} says {quoted(unknown[0])}, which is not a way of writing a {axis.name}.",
            f"Head the column '{axis.name}', and give degrees on WGS 84, as in {axis.example}.",
        )
    parts = [part for part in _PARTS if part in map(_part_named_by, words)]
    is_whole = any(map(_WITH_MINUTES.fullmatch, words)) or (_axis_named_by(_words(heading)) and parts == ["hemisphere"])
    # "Lat (N/S)" may head the whole latitude, or only its letters beside another column.
    part = "degrees" if not parts or (is_whole and "degrees" not in coordinate.parts) else parts[0]
    if part in coordinate.parts:
        raise _given_twice(axis.name, headings[coordinate.parts[part]], heading)
    coordinate.parts[part] = column
    coordinate.in_minutes |= "minutes" in parts or "seconds" in parts or any(map(_WITH_MINUTES.fullmatch, words))
    coordinate.hemisphere += "".join(word[0].upper() for word in words if _HEMISPHERE.fullmatch(word))


def _given_twice(what: str, first: str, second: str) -> BadValueError:
    return BadValueError(f"Both {quoted(first)} and {quoted(second)} give the {what}.", "Remove or rename one of them.")


def _words(heading: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading[:200]).casefold().replace("º", "°")
    paired = re.sub(r"\b(n|e) ?(?:/|or) ?(s|w)\b", r"\1\2", spaced.replace("_", " "))
    return re.findall(r"[^\W_]+|[°'\"]|(?<=\w )#|(?<=\w)#", paired)


def _axis_named_by(words: list[str]) -> Axis | None:
    """By its first word, since "Depth below LAT" is not a latitude."""
    first = next((word for word in words if not _SAYS_NOTHING.fullmatch(word)), "")
    return None if "name" in words else _AXES.get(first)


def _axis_of_hemispheres(words: list[str]) -> Axis | None:
    return {"ns": LATITUDE, "ew": LONGITUDE}.get("".join(words))


def _part_named_by(word: str) -> str | None:
    return next((part for part, pattern in _PARTS.items() if pattern.fullmatch(word)), None)


def _describes_a_coordinate(word: str) -> bool:
    return any(each.fullmatch(word) for each in (_SAYS_NOTHING, _WITH_MINUTES, _HEMISPHERE, *_PARTS.values()))
