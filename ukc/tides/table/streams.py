"""Gives the rates in a table of currents their signs, from a column that says flood, ebb or slack."""

import re

from ukc.errors import quoted
from ukc.tides.table.cells import is_blank, is_day_or_month_name
from ukc.tides.table.grid import Column, Table
from ukc.tides.table.quality import is_about_quality

_FLOOD = re.compile(r"(?i)(?:(?:max|min)\w*\.? )?flood(?:ing)?|f|in-?going|flot|vloed|flut")
_EBB = re.compile(r"(?i)(?:(?:max|min)\w*\.? )?ebb(?:ing)?|e|out-?going|jusant|eb|ebbe")
SLACK = re.compile(r"(?i)slack(?: water)?(?:,? (?:before )?(?:flood|ebb)(?: begins)?)?|s|[ée]tale|kentering")
_COMPASS = "dir|direction|set|bearing|deg|degrees|richtung|richting|retning"


def is_a_stream(cell: str) -> bool:
    return any(each.fullmatch(cell) for each in (_FLOOD, _EBB, SLACK))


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
