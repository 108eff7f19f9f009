"""Keeps one station's rows, where a table has several."""

import re
from bisect import bisect
from collections.abc import Sequence
from dataclasses import replace
from itertools import groupby, pairwise, product
from operator import itemgetter
from statistics import median_low

from ukc.errors import BadValueError
from ukc.quantities.measures import LENGTH, Dimension
from ukc.reading.tables import Row
from ukc.tides.datum_words import datums_in
from ukc.tides.said import Said, in_quotes
from ukc.tides.settling import choose_station
from ukc.tides.table.cells import MONTH, WEEKDAY, is_day_or_month_name, turn_of
from ukc.tides.table.clocks import OF_THE_SKY
from ukc.tides.table.grid import Column, Table, filled_down, text_of
from ukc.tides.table.quality import is_about_quality
from ukc.tides.table.streams import is_a_stream
from ukc.tides.titles import stations_named_in

_STATION = (
    r"(?:tid\w+ )?(?:station|stn|site|location|port|harbou?r|gauge|place|pier|sensor|pegel|locatie|standort)"
    r" ?(?:name|id|no|number|code)?|name|bin"
)
_NO_STATION = rf"{OF_THE_SKY}|remarks?|notes?|comments?|weather|wind|day|phase|trend|state|status|units?|datum|zone"
_OF_THE_TIDE = re.compile(r"(?i)(?:ris|fall|spring|neap|stead|stand|up\b|down\b|flood|ebb|slack)\w*")
_CLOSEST_TURNS_MIN = 270
"""Where two stations' turns are listed together, every other step is at most a quarter of a tide."""
_SAME_FOR_ANY_PLACE = re.compile(
    rf"(?i)\b(?:{MONTH}|{WEEKDAY}|page|of|week|cont(?:inued|d)?|provisional|revised|draft|st|nd|rd|th)\b|[\W\d_]"
)
_NAMES_NO_PLACE = re.compile(
    r"(?i)\b(?:moon|quarter|springs?|neaps?|notes?|totals?|times?|heights?|clocks?|begins?|ends?)\b"
)
_TIME_OF_DAY = re.compile(r"(?:[ T]|, )[0-9]{1,2}[:.h]?[0-9]{2}(?:[^ /0-9].*| [^0-9].*)?$")


def one_station(table: Table, time: Column, wanted: str | None, dimension: Dimension, said: Said) -> Table:
    """The table without the columns that name the station. The time stays its first column."""
    table = replace(table, columns=[time, *(each for each in table.columns if each is not time)])
    named = [each for each in table.columns[1:] if each.is_headed(_STATION) and each.kind != "empty"]
    named = [each for each in named if each.kind == "words" or len(each.counts) * 2 <= max(len(each.cells), 2)]
    named += [each for each in table.of_kind("words") if each not in named and _parts_the_rows(each, time, dimension)]
    if not named:
        return _one_part(table, wanted, said)
    named.sort(key=lambda each: (len(each.counts) == 1, each.kind != "words", each.mentions("id|code")))
    labels = list(zip(*(filled_down(each.cells) for each in named), strict=True))
    chosen = _choose(table, list(dict.fromkeys(labels)), wanted, said)
    for index, label in enumerate(chosen):
        said.add("station id" if index else "station", label, f"{named[index].heading} {label}", table.header_line)
        for datum in datums_in(label):
            said.add("datum", datum, label, table.header_line, firm=False)
    return table.replacing(named, []).keeping([each == chosen for each in labels])


def _choose(table: Table, stations: Sequence[tuple[str, ...]], wanted: str | None, said: Said) -> tuple[str, ...]:
    try:
        chosen = stations[choose_station(stations, wanted)]
    except BadValueError as error:
        raise table.error(error.cause, error.fix) from None
    if others := [each[0] for each in stations if each != chosen]:
        said.passed_over.append(f"The rows of other stations: {in_quotes(', '.join(others[:100]))}")
    return chosen


def _parts_the_rows(column: Column, time: Column, dimension: Dimension) -> bool:
    """Under any heading or none, words are a station's name if they take turns, or the time starts again with them."""
    if column is time or column.mentions(_NO_STATION) or is_about_quality(column) or len(column.counts) < 2:
        return False
    if column.mostly(lambda c: turn_of(c) or is_day_or_month_name(c) or is_a_stream(c) or _OF_THE_TIDE.fullmatch(c)):
        return False
    if "" in column.counts and not column.cells[0]:
        return False
    labels = filled_down(column.cells)
    changes = sum(one != other for one, other in pairwise(labels))
    take_turns = "" not in column.counts and changes > max(len(labels) / 3, 2 * len(column.counts))
    # Words that take turns hours apart say high and low, or flood and ebb, in a language that ukc does not know.
    name_the_turns = dimension is not LENGTH or _minutes_between_rows(time) >= _CLOSEST_TURNS_MIN
    return (take_turns and not name_the_turns) or _time_starts_again(labels, time.cells)


def _minutes_between_rows(time: Column) -> float:
    clocks = filter(None, (re.search(r"([0-9]{1,2}):([0-9]{2})", cell) for cell in time.sample))
    minutes = [int(clock[1]) * 60 + int(clock[2]) for clock in clocks]
    # Half a day is left out of each step, since the clock may have 12 hours.
    return median_low([(later - earlier) % 720 for earlier, later in pairwise(minutes)] or [0])


def _time_starts_again(labels: Sequence[object], times: list[str]) -> bool:
    """Whether the rows under a new label cover days that earlier rows did, other than the day of the change."""
    seen: set[str] = set()
    last = ""
    for _, run in groupby(zip(labels, times, strict=True), itemgetter(0)):
        own = [time for _, time in run if time]
        days = {_TIME_OF_DAY.sub("", time) for time in own}
        goes_back_in_one_day = own[1:] and days == seen and own[0] < last and own[0] < own[1]
        if (days & seen) - {_TIME_OF_DAY.sub("", last)} or goes_back_in_one_day:
            return True
        seen |= days
        last = own[-1] if own else last
    return False


def _places_in_titles(table: Table, starts: list[int], above: dict[int, list[Row]]) -> list[str]:
    """For each part, any title that has taken the place of the first part's, as "Tides at Deal" of "Tides at Dover"."""

    def wording(start: int) -> dict[str, Row]:
        rows = (row for row in above.get(start, []) if not _NAMES_NO_PLACE.search(text_of(row)))
        words = {" ".join(_SAME_FOR_ANY_PLACE.sub(" ", text_of(row)[:200]).lower().split()): row for row in rows}
        return {each: row for each, row in words.items() if each}

    first, places = wording(0), [""] * len(starts)
    named: dict[str, str] = {}
    for index, start in enumerate(starts[1:], 1):
        own = wording(start)
        gone, new = ([each for each in one if each not in other] for one, other in ((first, own), (own, first)))
        for old, words in product(gone[:10], new[:10]):
            has_headings_below = table.lines[start] - own[words].line > 1
            are_bare_names = " " not in old + words
            if has_headings_below or are_bare_names or any(old.split()[end] == words.split()[end] for end in (0, -1)):
                places[0] = places[0] or text_of(first[old])[:200]
                places[index] = named.setdefault(words, text_of(own[words])[:200])
        if own and not new:
            places[index] = places[0]
    return places


def _one_part(table: Table, wanted: str | None, said: Said) -> Table:
    """Parts of a table that each stand under a title of their own."""
    above: dict[int, list[Row]] = {}
    for title in table.titles:
        above.setdefault(bisect(table.lines, title.line), []).append(title)
    below = above.pop(len(table.lines), [])
    starts = sorted({0, *above})
    if not starts[1:]:
        return table
    names = [
        tuple(name for row in above.get(start, []) for name in stations_named_in(text_of(row))) for start in starts
    ]
    parts = [bisect(starts, row) - 1 for row in range(len(table.lines))]
    if len({each[0] for each in names if each}) > 1:
        for index in range(1, len(names)):  # a new page need not name the station again
            names[index] = names[index] or names[index - 1]
    elif len(set(filter(None, places := _places_in_titles(table, starts, above)))) > 1:
        names = [(each, re.sub(r"(?i).*\b(?:for|at) ", "", each)) for each in filled_down(places)]
    elif _time_starts_again(parts, table.columns[0].cells):
        names = [tuple(text_of(row)[:200] for row in reversed(above.get(start, []))) for start in starts]
    else:
        return table
    names = [each or (f"the rows from line {table.lines[start]}",) for each, start in zip(names, starts, strict=True)]
    chosen = _choose(table, list(dict.fromkeys(names)), wanted, said)
    for name in chosen:
        said.add("station", name, name)
    # What stands above the first part may be said of them all.
    titles = [row for row in above.get(0, []) if names[0] == chosen or not stations_named_in(text_of(row))]
    titles += [row for start, name in zip(starts[1:], names[1:], strict=True) if name == chosen for row in above[start]]
    return replace(table, titles=[*titles, *below]).keeping([names[part] == chosen for part in parts])
