"""Tells when one name is really several, as "River, Harbour" is."""

import re
from collections.abc import Iterator

_SURE_JOINTS = re.compile(r" ?[,;|] ?| or ", re.I)
_JOINTS = re.compile(r" ?[,;|/&+] ?(?:and |or )?| (?:and|or|und|oder|et|ou|en|og|och|eller|y) ", re.I)
_RUN_OF_NUMBERS = re.compile(r"(.*?)([0-9]{1,3}) ?(?:[-–]|to) ?([0-9]{1,3})", re.I)


def is_surely_several(name: str) -> bool:
    return len([*filter(None, _SURE_JOINTS.split(name))]) > 1


def readings_as_several(name: str) -> Iterator[list[str]]:
    """The lists that a name might stand for: "Berth 1 and 2" is "Berth 1" and "Berth 2"."""
    if len(pieces := [*filter(None, _JOINTS.split(name))]) > 1:
        yield pieces
        start, end = pieces[0].rpartition(" ")[0], pieces[-1].partition(" ")[2]
        if start:
            yield [pieces[0], *(f"{start} {each}" for each in pieces[1:])]
        if end:
            yield [*(f"{each} {end}" for each in pieces[:-1]), pieces[-1]]
    elif (run := _RUN_OF_NUMBERS.fullmatch(name)) and int(run[2]) < int(run[3]) <= int(run[2]) + 50:
        yield [f"{re.sub('s $', ' ', run[1])}{number}" for number in range(int(run[2]), int(run[3]) + 1)]
