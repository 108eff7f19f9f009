"""Layouts with several readings to a row. Each is brought to one reading to a row."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain

from ukc.errors import quoted
from ukc.quantities.measures import LENGTH, SPEED
from ukc.reading.tables import split_heading
from ukc.tides.datum_words import abbreviated, datums_in
from ukc.tides.options import SeriesOptions
from ukc.tides.readings import MOST_ROWS, too_many_rows
from ukc.tides.table.cells import hours_in, is_blank
from ukc.tides.table.clocks import dates_of, times_of_day
from ukc.tides.table.dates import seconds_of_day
from ukc.tides.table.grid import Column, Table
from ukc.tides.titles import turns_in
from ukc.tides.unit_words import units_in

_OF_EVERY_GROUP = re.compile(
    r"(?i)\b(?:[0-9](?:st|nd|rd|th)?|first|second|third|fourth|date|time|height|hgt|ht|level|tide|water|type|t|h"
    r"|high|low|hw|lw|[ap]m|morning|afternoon|evening|slack|max(?:imum)?|flood|ebb|rate|speed|m|ft|cm|kn)\b"
)
_AFTERNOON, _MORNING = "afternoon|evening|pm", "morning|am"


def hours_across(table: Table, options: SeriesOptions) -> Table:
    """A day to a row, with a column for each hour."""
    columns = [each for each in table.columns if re.search("[0-9]", each.heading) and each.kind in ("number", "empty")]
    words = [split_heading(each.heading) for each in columns]
    hours = hours_in([hour for hour, _ in words])
    if hours is None or times_of_day(table):
        return table
    _check_size(table, len(columns))
    # What the headings say in brackets, such as the unit, is said of every height.
    heading = f"height ({' '.join(dict.fromkeys(bracketed for _, bracketed in words))})".removesuffix(" ()")
    clocks = Column(columns[0].number, "time", hours * len(table.lines))
    return _unfolded(table, columns, len(columns), [clocks, _interleaved(columns, heading)])


def day_to_a_row(table: Table, options: SeriesOptions) -> Table:
    """A time and a height, and perhaps more, side by side for each tide of the day."""
    groups = _groups(table)
    if not groups:
        return table
    _check_size(table, len(groups))
    labels = [" ".join(each.heading for each in group) for group in groups]
    clock_place = groups[0].index(times_of_day(table)[0])
    groups = [_on_a_24_hour_clock(group, groups) for group in groups]
    # Each heading is kept, so that a unit or a datum in any of them is seen.
    columns = [
        _interleaved(alike, " / ".join(dict.fromkeys(_without_turns(each.heading) for each in alike)))
        for alike in zip(*groups, strict=True)
    ]
    is_filled = [
        not all(map(is_blank, cells)) for cells in zip(*(e.cells for e in columns if e.kind != "date"), strict=True)
    ]
    clocks = [group[clock_place] for group in groups]
    turns = [turns_in(label) or _high_or_low(clock) for label, clock in zip(labels, clocks, strict=True)]
    places = [_place_in(label) for label in labels]
    if all(turn in ("high", "low") for turn in turns):
        columns.append(Column(0, "high or low", [turn or "" for turn in turns] * len(table.lines)))
    if len(set(places)) > 1:
        columns.append(Column(0, "station", places * len(table.lines)))
    elif not any(each.kind == "date" for each in groups[0]):
        for turn in dict.fromkeys(turns):  # the highs may all stand before the lows
            _check_in_order(table, [clock for clock, own in zip(clocks, turns, strict=True) if own == turn])
    return _unfolded(
        table, [each for each in table.columns if each.number in _numbers(groups)], len(groups), columns
    ).keeping(is_filled)


def slack_beside_the_greatest_rate(table: Table) -> Table:
    """A current's row with the time of slack water, then the time of the greatest rate, and that rate."""
    clocks, rates = times_of_day(table), table.of_kind("number")
    if (
        len(clocks) != 2
        or len(rates) != 1
        or not (clocks[0].mentions("slack|turns?") and clocks[1].mentions(r"max\w*"))
    ):
        return table
    _check_size(table, 2)
    _check_in_order(table, clocks)
    zeros = rates[0].with_cells("" if is_blank(cell) else "0" for cell in clocks[0].cells)
    times = _interleaved(clocks, " / ".join(each.heading for each in clocks))
    values = _interleaved([zeros, rates[0]], rates[0].heading)
    is_filled = [not (is_blank(time) and is_blank(rate)) for time, rate in zip(times.cells, values.cells, strict=True)]
    return _unfolded(table, [*clocks, *rates], 2, [times, values]).keeping(is_filled)


def _high_or_low(clock: Column) -> str | None:
    """Over a column of times, the bare word is enough."""
    named = [turn for turn in ("high", "low") if clock.mentions(rf"{turn}s?[0-9]?")]
    return named[0] if len(named) == 1 else None


def _numbers(groups: list[list[Column]]) -> set[int]:
    return {each.number for group in groups for each in group}


def _groups(table: Table) -> list[list[Column]]:
    """Runs of columns that repeat, each with one time of day and a number."""
    places = [table.columns.index(each) for each in times_of_day(table)]
    if len(places) < 2:
        return []
    width, dates = places[1] - places[0], dates_of(table)
    for start in range(places[0], max(places[0] - width, -1), -1):
        groups = []
        for first in range(start, len(table.columns) - width + 1, width):
            group = table.columns[first : first + width]
            if any(a.kind not in (b.kind, "empty") for a, b in zip(group, table.columns[start:], strict=False)):
                break
            groups.append(group)
        inside = [each for group in groups for each in group]
        has_them_all = all(table.columns[place] in inside for place in places)
        dates_inside = [each for each in dates if each in inside]
        if has_them_all and len(dates_inside) in (0, len(dates)) and any(each.kind == "number" for each in inside):
            return groups
    return []


def _without_turns(heading: str) -> str:
    words = re.sub(r"(?i)\b(?:high|low)[ _-]?(?:water|tide)\b|\b[HL]W(?![A-Z])", "", abbreviated(heading))
    return " ".join(words.split())


def _place_in(label: str) -> str:
    """What is left of a group's headings without the words that any table has: the name of a station, if anything."""
    words = re.sub(r"[(\[][^)\]]*[)\]]|[_.]|(?<=[A-Za-z])(?=[0-9]\b)", " ", label)
    left = [word for word in _OF_EVERY_GROUP.sub(" ", words).split() if re.search(r"\w", word)]
    named = [each for each in left if not (datums_in(each) or units_in(each, LENGTH) or units_in(each, SPEED))]
    return " ".join(dict.fromkeys(named))


def _on_a_24_hour_clock(group: list[Column], groups: list[list[Column]]) -> list[Column]:
    """Under "Morning" and "Afternoon", the times may be those of a 12-hour clock."""
    afternoons = [each for one in groups for each in one if each.kind == "clock" and each.mentions(_AFTERNOON)]
    cells = [cell for each in afternoons for cell in each.counts if not is_blank(cell)]
    if not cells or not all(re.fullmatch(r"(?:0?[0-9]|1[0-2]):[0-9:]+", cell) for cell in cells):
        return group

    def with_its_half(column: Column) -> Column:
        half = "PM" if column.mentions(_AFTERNOON) else "AM" if column.mentions(_MORNING) else None
        if column.kind != "clock" or half is None:
            return column
        return column.with_cells(c if is_blank(c) else f"{re.sub('^0?0:', '12:', c)} {half}" for c in column.cells)

    return [with_its_half(each) for each in group]


def _check_in_order(table: Table, clocks: list[Column]) -> None:
    for row, cells in enumerate(zip(*(each.cells for each in clocks), strict=True)):
        seconds = [each for cell in cells if (each := seconds_of_day(cell)) is not None]
        if seconds != sorted(seconds):
            cause = f"The times in this row do not follow each other: {quoted(', '.join(filter(None, cells)))}."
            raise table.error(cause, "Use the 24-hour clock, and put a time after midnight in the next day's row.", row)


def _check_size(table: Table, to_a_row: int) -> None:
    if len(table.lines) * to_a_row > MOST_ROWS:
        raise too_many_rows(table.file, table.lines[MOST_ROWS // to_a_row])


def _interleaved(columns: Sequence[Column], heading: str) -> Column:
    cells = chain.from_iterable(zip(*(each.cells for each in columns), strict=True))
    return Column(columns[0].number, heading, list(cells))


def _unfolded(table: Table, old: Sequence[Column], to_a_row: int, new: list[Column]) -> Table:
    others = [_interleaved([each] * to_a_row, each.heading) for each in table.columns if each not in old]
    return replace(table, lines=[line for line in table.lines for _ in range(to_a_row)], columns=[*others, *new])
