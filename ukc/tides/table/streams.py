"""Gives the rates in a table of currents their signs, from words that say flood, ebb or slack."""

import re
from itertools import pairwise

from ukc.errors import quoted
from ukc.tides.table.cells import is_blank, is_day_or_month_name, kind_of, plain
from ukc.tides.table.grid import Column, Table
from ukc.tides.table.quality import is_about_quality

_FLOOD = re.compile(r"(?i)(?:(?:max|min)\w*\.? )?flood(?:ing)?|f|in-?going|flot|vloed|flut")
_EBB = re.compile(r"(?i)(?:(?:max|min)\w*\.? )?ebb(?:ing)?|e|out-?going|jusant|eb|ebbe")
SLACK = re.compile(r"(?i)slack(?: water)?(?:,? (?:before )?(?:flood|ebb)(?: begins)?)?|s|[ée]tale|kentering")
_DASH = re.compile("[-–—]+")
_SHARE_BY_TURNS = 0.7
_COMPASS = "dir|direction|set|bearing|deg|degrees|richtung|richting|retning"


def is_a_stream(cell: str) -> bool:
    return any(each.fullmatch(cell) for each in (_FLOOD, _EBB, SLACK))


def with_slack_as_zero(table: Table) -> Table:
    """Where the column of rates itself has the word "slack", or a dash between a flood and an ebb."""
    for column in table.columns:
        rates = [cell for cell in column.sample if not SLACK.fullmatch(cell)]
        if rates and not column.is_left_out and all(kind_of(cell) == "number" for cell in rates):
            cells = ["0" if len(cell) > 1 and SLACK.fullmatch(cell) else cell for cell in column.cells]
            table = table.replacing([column], [column.with_cells(_dashes_at_slack(cells))])
    return table


def _dashes_at_slack(cells: list[str]) -> list[str]:
    """A dash could be a missing rate, unless the rates are floods and ebbs by turns."""
    if not any(map(_DASH.fullmatch, set(cells))):
        return cells
    ways = [_way_of(cell) for cell in cells]
    changes = [one != other for one, other in pairwise(filter(None, ways))]
    if not changes or sum(changes) < _SHARE_BY_TURNS * len(changes):
        return cells
    around = [-ways[1], *ways, -ways[-2]]
    return ["0" if _DASH.fullmatch(cell) and around[n] * around[n + 2] < 0 else cell for n, cell in enumerate(cells)]


def _way_of(rate: str) -> int:
    return 0 if not re.search("[1-9]", rate) else -1 if plain(rate).startswith("-") or rate.endswith("E") else 1


def stream_column(table: Table, others: list[Column]) -> Column | None:
    """Beside a rate, any column of words may tell which way it runs, so it is read as that or refused."""
    worded = [each for each in others if each.kind == "words" and not each.is_left_out and not is_about_quality(each)]
    streams = [
        each
        for each in worded
        if each.mostly(is_a_stream)
        or not (each.mentions("name|day|units?|zone|remarks?|notes?|comments?") or each.mostly(is_day_or_month_name))
    ]
    # Under "direction", E is east and not ebb.
    if streams[1:] or any(len(cell) == 1 for each in streams if each.mentions(_COMPASS) for cell in each.counts):
        raise table.error("It is not clear which way the current runs.", "Keep one column that says flood or ebb.")
    # NOAA gives the mean direction of the flood and of the ebb beside a rate that has its sign.
    bearings = [each for each in others if each.kind == "number" and each.mentions(_COMPASS) and not each.is_left_out]
    if not streams and any(not each.mentions("flood|ebb") for each in bearings):
        raise table.error(
            "This gives the current's compass direction, and ukc needs its rate along the track.",
            "Give one signed rate, or a column that says flood or ebb.",
        )
    return next(iter(streams), None)


def signed_rates(table: Table, rates: list[str], streams: Column) -> list[str]:
    signed = []
    for row, (rate, stream) in enumerate(zip(rates, streams.cells, strict=True)):
        if SLACK.fullmatch(stream):
            signed.append("0" if is_blank(rate) else rate)
        elif is_blank(rate):
            signed.append("")
        elif _EBB.fullmatch(stream):
            signed.append("-" + rate.lstrip("+-−"))
        elif _FLOOD.fullmatch(stream) and not rate.startswith(("-", "−")):
            signed.append(rate)
        else:
            fix = "Write flood, ebb or slack; or remove this column, and give the rates their signs."
            raise table.error(f"{quoted(stream)} does not tell which way the rate {quoted(rate)} runs.", fix, row)
    return signed
