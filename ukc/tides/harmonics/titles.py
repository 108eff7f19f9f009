"""Reads the text round a table of constants. Whatever it says of the phases must be understood in full."""

import re
from contextlib import suppress

from ukc.errors import BadValueError, bad_input, quoted
from ukc.quantities.measures import LENGTH, read_measure
from ukc.tides.harmonics.found import GREENWICH_FIX, FoundConstants
from ukc.tides.titles import read_titles
from ukc.tides.unit_words import units_in

_GREENWICH = {"greenwich", "gmt", "utc", "ut"}
_PLAIN = {
    *(
        "phase",
        "phases",
        "pha",
        "g",
        "lag",
        "lags",
        "epoch",
        "angle",
        "angles",
        "deg",
        "degree",
        "degrees",
        "in",
        "all",
    ),
    *("the", "are", "is", "and", "given", "shown", "referenced", "referred", "relative", "to", "from", "of", "mean"),
    *("time", "times", "zone", "timezone", "meridian", "amplitude", "amplitudes", "harmonic", "constants", "with"),
}
_LOCAL = re.compile(r"(?i)\b(?:local (?:mean |standard )?(?:time|zone|meridian|epoch)|lst|kappa)")
_OF_A_CURRENT = re.compile(r"(?i)\b(?:currents|(?:tidal )(?:current|stream)s?|knots|c?m/s|velocit\w+)\b")
_MEAN_LEVEL = re.compile(
    r"(?i)\b(?:mean (?:sea |water |tide )?level|msl|z0)\b\W*(?:is |of )?(?P<level>[0-9]+(?:[.,][0-9]+)? ?[a-z]+)"
)


def words_in(text: str) -> list[str]:
    return re.findall(r"[^\W_]+", text.lower())


def names_greenwich(text: str) -> bool:
    return not _GREENWICH.isdisjoint(words_in(text))


def _is_plain(text: str) -> bool:
    return all(word in _PLAIN or word in _GREENWICH or units_in(word, LENGTH) for word in words_in(text))


def says_greenwich(text: str, line: int, file: str) -> bool:
    """Of a heading or a sentence that is about the phases. It is an error if it says anything else."""
    if re.search(r"(?i)(?<![a-z])rad", text):
        raise bad_input(f"This says {quoted(text)}, but the phases must be in degrees.", "Convert them.", file, line)
    if not _is_plain(text):
        fix = f"{GREENWICH_FIX} If they are Greenwich phases in degrees, say just that."
        raise bad_input(f"This says {quoted(text)}, so its phases may be local.", fix, file, line)
    return names_greenwich(text)


def read_titles_of_constants(titles: list[tuple[int, str]], found: FoundConstants, file: str) -> None:
    others = []
    for line, text in titles:
        sentences = filter(None, map(str.strip, re.split(r"(?<=[a-zA-Z)])[.;](?:\s|$)", text)))
        if left := [each for each in sentences if not _read_sentence(each, line, found, file)]:
            others.append((line, ". ".join(left)))
    read_titles(others, LENGTH, found.said, file)
    for zone_line, zone in found.said.zones:
        if not names_greenwich(zone.text) or zone.names[1:] or re.search("[1-9]", "".join(zone.names)):
            cause = f"This says {quoted(zone.text)}, so its phases may be local."
            raise bad_input(cause, GREENWICH_FIX, file, zone_line)
    found.said.passed_over = [
        re.sub(r"(?:, apart from its| and) time zone(?=:)", "", e) for e in found.said.passed_over
    ]


def _read_sentence(text: str, line: int, found: FoundConstants, file: str) -> bool:
    """Whether all of it was understood."""
    if _OF_A_CURRENT.search(text):
        raise bad_input(
            f"This says {quoted(text)}, so these may be a current's constants.", "Use the tide's.", file, line
        )
    if _LOCAL.search(text):
        raise bad_input(f"This says {quoted(text)}, so its phases may be local.", GREENWICH_FIX, file, line)
    if stated := _MEAN_LEVEL.search(text):
        with suppress(BadValueError):
            found.levels_in_titles.append((line, text, read_measure(stated["level"], LENGTH)))
    words = words_in(text)
    is_of_amplitudes = not {"amplitude", "amplitudes"}.isdisjoint(words)
    for unit in units_in(text, LENGTH) if is_of_amplitudes else ():
        found.said.add("unit", unit, text, line)
    if not {"phase", "phases"}.isdisjoint(words) or re.match(r"(?i)\W*(?:time ?zone|time meridian)\b", text):
        found.is_from_greenwich |= says_greenwich(text, line, file)
        return True
    return is_of_amplitudes and _is_plain(text)
