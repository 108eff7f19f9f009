"""Reads a wind as a forecast gives it. Its direction is not used, since the wind is taken as on the beam."""

import re

from ukc.errors import BadValueError, quoted
from ukc.quantities.measures import SPEED, read_measure, read_number, tidy
from ukc.quantities.units import factor

_BEAUFORT_TOPS_KN = (1, 3, 6, 10, 16, 21, 27, 33, 40, 47, 55, 63)
"""The greatest speed of forces 0 to 11. Force 12 has none."""
_DIRECTION = re.compile(
    r"(?:(?:[NESW]{1,3}(?:'?ly)?|VRB|variable)(?![a-z])[ ,/]*"
    r"|[0-3][0-9]{2} ?(?:/|°[ ,/]*|(?=[0-9]{2}(?:G[0-9]{2})?KT$)))(?P<rest>.+)",
    re.I,
)
_FORCES = r"(?:(?P<low>[0-9]{1,2}) ?(?:-|/|to) ?)?(?P<high>[0-9]{1,2})"
_NAMED_FIRST = re.compile(rf"(?:f|force|bf|bft|beaufort) ?{_FORCES}", re.I)
_NAMED_LAST = re.compile(rf"{_FORCES} ?(?:bf|bft|beaufort)", re.I)
_TWO_SPEEDS = re.compile(r"([0-9.]+) ?(?:-|to|g|gusts?|gusting) ?([0-9.]+)(.*)", re.I)


def read_wind(text: object) -> float:
    """Of a force, a range or a wind with gusts, the greatest speed counts."""
    written = tidy(text)
    if written.lower() == "calm":
        return 0.0
    directed = _DIRECTION.fullmatch(written)
    speed = directed["rest"] if directed else written
    if force := _NAMED_FIRST.fullmatch(speed) or _NAMED_LAST.fullmatch(speed):
        if (highest := max(int(force["low"] or 0), int(force["high"]))) >= len(_BEAUFORT_TOPS_KN):
            raise BadValueError(f"{quoted(written)} has no greatest speed.", "Give the speed, as in '70 kn'.")
        return _BEAUFORT_TOPS_KN[highest] * factor("knot", "m/s")
    bare = re.fullmatch(_FORCES, speed)
    if bare and (directed or bare["low"]) and int(bare["high"]) <= len(_BEAUFORT_TOPS_KN):
        cause = f"{quoted(written)} is ambiguous: it can mean a speed or a Beaufort force."
        raise BadValueError(cause, f"Write '{bare['high']} kn' or 'F{bare['high']}'.")
    if both := _TWO_SPEEDS.fullmatch(speed):
        speed = max(both[1], both[2], key=read_number) + both[3]
    if not re.match("[0-9.,+-]", speed):
        raise BadValueError(f"{quoted(written)} is not a wind.", "Write it like '15 kn', 'SW 15 kn', 'F5' or 'calm'.")
    return read_measure(speed, SPEED)
