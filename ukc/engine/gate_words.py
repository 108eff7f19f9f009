"""A leg's gate as a pilot reads it."""

from datetime import datetime, timedelta

import numpy as np

from ukc.engine.passage import HOUR, MINUTE, moments_between
from ukc.engine.results import Assessment, LegResult
from ukc.engine.water import levels_on
from ukc.model.leg import Leg
from ukc.model.transit import Transit
from ukc.quantities.figures import limit_figure
from ukc.quantities.times import moment_at, written_day

_MILLIMETRES = 3
ONLY_AS_PREDICTED = "only with the tide and current as they are predicted"


def gate_sentence(transit: Transit, assessment: Assessment, index: int, pace: str, only_as_predicted: bool) -> str:
    """`pace` is the range of her speed, or at a berth of her stay, in words."""
    leg, result = transit.legs[index], assessment.legs[index]
    opens, closes = gate_times(transit, assessment, result)
    if not leg.is_berth:
        clauses = [f"enter after {opens}", f"be clear by {closes}", pace]
    elif index == 0 and leg.duration == MINUTE:
        clauses = [f"let go after {opens}", f"be clear by {closes}"]
    else:
        clauses = [f"lie there only after {opens}", f"leave by {closes}", f"stay {pace}"]
    if levels := _levels(transit, leg, result):
        clauses.append(levels)
    if only_as_predicted:
        clauses.append(f"and {ONLY_AS_PREDICTED}")
    return f"{', '.join(clauses)}."


def gate_times(transit: Transit, assessment: Assessment, result: LegResult) -> tuple[str, str]:
    assert result.gate and result.enters and result.leaves
    # After a time on another day, a bare time would be read as of that day.
    is_dated = {result.gate.opens.date(), result.gate.closes.date()} != {assessment.departure.date()}
    is_zoned = _do_the_clocks_change(transit, assessment)
    opens = _written(_inward(result.gate.opens, result.enters, is_opening=True), is_dated, is_zoned)
    closes = _written(_inward(result.gate.closes, result.leaves, is_opening=False), is_dated, is_zoned)
    return opens, closes


def _do_the_clocks_change(transit: Transit, assessment: Assessment) -> bool:
    """During any gate, or within an hour of one, when a time of day may come twice."""
    gates = [leg.gate for leg in assessment.legs if leg.gate]
    first, last = min(each.opens for each in gates), max(each.closes for each in gates)
    moments = (first.timestamp() - HOUR, assessment.departure.timestamp(), last.timestamp() + HOUR)
    return len({moment_at(each, transit.zone).utcoffset() for each in moments}) > 1


def _inward(edge: datetime, hers: datetime, *, is_opening: bool) -> datetime:
    """To the minute, unless that would shut out her own passage."""
    minute = edge.replace(second=0) + timedelta(minutes=1 if is_opening and edge.second else 0)
    keeps_her_passage = minute <= hers if is_opening else minute >= hers
    return minute if keeps_her_passage else edge


def _written(moment: datetime, is_dated: bool, is_zoned: bool) -> str:
    day = f"{written_day(moment)[:-5]} " if is_dated else ""
    zone = f" {moment.tzinfo}" if is_zoned else ""
    return f"{day}{moment:%H:%M}{f':{moment:%S}' if moment.second else ''}{zone}"


def gate_levels(transit: Transit, leg: Leg, result: LegResult) -> tuple[str | None, str | None]:
    """The least and the greatest, above chart datum. Each is None where there is no limit."""
    assert result.gate and result.enters and result.leaves
    passage = (result.enters.timestamp(), result.leaves.timestamp())
    hers = levels_on(transit, leg, np.concatenate((passage, moments_between(transit, leg, None, *passage))))
    lowest, highest = float(np.fmin.reduce(hers.under_keel, None)), float(np.fmax.reduce(hers.overhead, None))
    least, greatest = result.gate.least_water_level_m, result.gate.greatest_water_level_m
    floor = None if least is None else limit_figure(least, "m", "up", lowest, _MILLIMETRES)
    ceiling = None if greatest is None else limit_figure(greatest, "m", "down", highest, _MILLIMETRES)
    return floor, ceiling


def _levels(transit: Transit, leg: Leg, result: LegResult) -> str:
    floor, ceiling = gate_levels(transit, leg, result)
    if floor and not floor.startswith("-"):
        height = f"at least {floor} and at most {ceiling} above" if ceiling else f"at least {floor} above"
    elif ends := [f"no {side} than {_from_datum(end)}" for side, end in (("lower", floor), ("higher", ceiling)) if end]:
        height = f"the water {' and '.join(ends)}"
    else:
        return ""
    tide = transit.tides.get(leg.tide or "")
    datum = transit.chart_datum or (tide.datum if tide else "chart")
    named = "" if datum.lower() in ("chart", "chart datum", "cd") else f" ({datum})"
    return f"with {height} chart datum{named}{f' at {tide.name}' if tide else ''}"


def _from_datum(level: str) -> str:
    return f"{level.replace('-', '')} below" if level.startswith("-") else f"{level} above"
