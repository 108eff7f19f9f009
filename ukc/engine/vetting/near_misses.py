"""Tells a misspelt name from another name. "Rivr" is a slip for "River", but "Berth 2" is none for "Berth 1"."""

import re
import unicodedata
from difflib import SequenceMatcher
from functools import lru_cache

_NUMBER_WORDS = "zero one two three four five six seven eight nine ten eleven twelve"
_ROMAN = "i ii iii iv v vi vii viii ix x xi xii"
_IN_FULL = {
    **{word: str(number) for number, word in enumerate(_NUMBER_WORDS.split())},
    **{word: str(number) for number, word in enumerate(_ROMAN.split(), 1) if word not in ("v", "x")},
    "n": "north",
    "s": "south",
    "e": "east",
    "w": "west",
    "st": "saint",
    "pt": "point",
    "ch": "channel",
    "chan": "channel",
    "hbr": "harbour",
    "appr": "approach",
    "ent": "entrance",
}
_LEFT_OUT = ("the", "no", "nr", "number", "area", "zone")
_MARK = re.compile(r"[0-9]+|.|[a-z]{2}|x{0,3}(?:ix|iv|v?i{0,3})|north|south|east|west")
"""A word that tells one berth or reach from the next, so that any difference in it is meant."""
_OPPOSITES = [
    re.compile(each)
    for each in (
        "north|south|east|west",
        "inner|outer|upper|lower|middle",
        "noord|zuid|oost|west",
        "nord|sud|syd|ost|west|vest",
        "norte|sur|sul|oeste|leste|este",
        "ouest|est|ovest",
        "wewn|zewn",
        "^(?:in|out|up|down|on|off)",
    )
]
_SEA_WORDS = """
    bank bar barge basin bay beach bend berth bight boat bridge buoy canal cape channel coal coast cove creek cut deep
    dock east fleet flood ford fort gap gas gate grain gulf harbour haven head hole inlet inner isle lake land lane
    leg link lock long low lower main marina marine mole mouth narrows new north oil old ore outer pass pier point
    pool port quay race reach reef ridge river road rock run sand sea shoal shore sill slip sound south spit strait
    stream tank tower town track turn upper wall water way weir west wharf yard
"""
_WORDS_OF_THE_SEA = frozenset(_SEA_WORDS.split())


@lru_cache(maxsize=8192)
def _words(name: str) -> tuple[str, ...]:
    plain = "".join(each for each in unicodedata.normalize("NFKD", name.casefold()) if not unicodedata.combining(each))
    found = re.findall(r"[0-9]+|[^\W0-9_]+", re.sub("['’]", "", plain))
    return tuple(
        str(int(e[:50])) if e.isascii() and e.isdigit() else _IN_FULL.get(e, e) for e in found if e not in _LEFT_OUT
    )


@lru_cache(maxsize=8192)
def _outline(name: str) -> tuple[tuple[str, ...], frozenset[str]]:
    """Its numbers and its letters, which tell most names apart at once."""
    return tuple(each for each in _words(name) if each.isdigit()), frozenset("".join(_words(name)))


def is_near_miss(one: str, other: str) -> bool:
    """Two names that are the same but for case and spacing count as near too."""
    (numbers, letters), (other_numbers, other_letters) = _outline(one), _outline(other)
    if numbers != other_numbers or len(letters ^ other_letters) > 4 or not (letters and other_letters):
        return False
    first, second = _words(one), _words(other)
    joined = "".join(first), "".join(second)
    if joined[0] == joined[1] or (sorted(first) == sorted(second) and sum(map(len, first)) > 2 * len(first)):
        return True
    if len(first) == len(second):
        return all(_is_misspelt(*pair) for pair in zip(first, second, strict=True) if pair[0] != pair[1])
    has_a_mark = any(_MARK.fullmatch(each) for each in {*first} ^ {*second})
    return not has_a_mark and _is_misspelt(*joined)


def known_words_in(name: str) -> int:
    """Of two names that are nearly the same, the one with more of these is likelier to be right."""
    return len(_WORDS_OF_THE_SEA.intersection(_words(name)))


def _is_misspelt(one: str, other: str) -> bool:
    if (_MARK.fullmatch(one) and _MARK.fullmatch(other)) or {one, other} <= _WORDS_OF_THE_SEA:
        return False
    if any(each.search(one) and each.sub("#", one) == each.sub("#", other) for each in _OPPOSITES):
        return False
    if any(unicodedata.east_asian_width(each) == "W" for each in {*one} ^ {*other}):  # each of these is a whole word
        return False
    longer = max(len(one), len(other))
    matched = sum(each.size for each in SequenceMatcher(None, one, other).get_matching_blocks())
    if longer - matched <= 1:  # one letter is added, dropped, changed or moved
        return longer >= 3
    # Names that end alike, as in "-haven", are short where they differ.
    is_compound = one[-3:] == other[-3:] and matched < min(len(one), len(other))
    return longer >= 7 and longer - matched == 2 and one[0] == other[0] and not is_compound
