"""Keys and names as people write them, and as ukc holds them."""

import re

LONGEST_NAME = 200
_OTHER_WORDS = {"draft": "draught", "drafts": "draught", "draughts": "draught", "fwd": "forward", "fore": "forward"}
_OTHER_KEYS = {
    "lbp": "lpp",
    "length_between_perpendiculars": "lpp",
    "length_overall": "loa",
    "breadth": "beam",
    "cb": "block_coefficient",
    "cwp": "waterplane_coefficient",
    "imo_number": "imo",
    "time_zone": "timezone",
    "vessel": "ship",
    **dict.fromkeys(("mid", "mids", "midship", "mid_ship", "mid_ships", "amidship", "amidships"), "midships"),
    "formulae": "formulas",
}


def plain_key(key: object) -> str:
    """A key in ukc's own spelling: "Air Draft" is air_draught."""
    words = re.split(r"[\s_-]+", str(key).strip().lower())
    joined = "_".join(_OTHER_WORDS.get(word, word) for word in words)
    return _OTHER_KEYS.get(joined, joined)


def printable(text: str) -> str:
    """A name from a file, fit to stand in a record."""
    return " ".join("".join(letter if letter.isprintable() else " " for letter in text).split())[:LONGEST_NAME].strip()
