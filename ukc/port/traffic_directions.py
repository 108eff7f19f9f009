"""The words with which a list of movements says which way a ship is going."""

import re

from ukc.errors import BadValueError, quoted

INBOUND, OUTBOUND = "inbound", "outbound"
_WORDS = {
    INBOUND: re.compile(r"in(?:bound|wards?|coming)?|i|ib|arr(?:ivals?|ives?|iving)?|enter(?:ing)?|entry"),
    OUTBOUND: re.compile(r"out(?:bound|wards?|going)?|o|ob|dep(?:artures?|arts?|arting)?|sail(?:s|ings?)?|leaving"),
}
_SHIFT = re.compile(r"(?:berth)?(?:shift(?:s|ing)?|shft)(?:berth|ship)?|move|removal|warp(?:ing)?")


def _letters(text: str) -> str:
    return re.sub(r"[\s./-]", "", text.lower())


def spelt_out(cell: str, heading: str) -> str:
    """A and D mean other things in other languages, so only a heading such as "Arr/Dep" makes them clear."""
    is_headed_so = re.fullmatch(r"ad|da|arr\w*dep\w*|dep\w*arr\w*", _letters(heading))
    return {"a": "arrival", "d": "departure"}.get(cell.lower(), cell) if is_headed_so else cell


def direction_in(text: str) -> str | None:
    return next((direction for direction, words in _WORDS.items() if words.fullmatch(_letters(text))), None)


def is_a_movement(text: str) -> bool:
    return bool(direction_in(text) or _SHIFT.fullmatch(_letters(text)))


def read_direction(text: str) -> str:
    if direction := direction_in(text):
        return direction
    if is_a_movement(text):
        raise BadValueError(
            f"{quoted(text)} is a move within the port, which is neither inbound nor outbound.",
            "Give the route that she takes and her direction along it, or assess her in a transit file of her own.",
        )
    cause = f"{quoted(text)} is not a direction." if text else "This row has no direction."
    raise BadValueError(cause, "Write inbound or outbound, IN or OUT, or ARR or DEP.")
