"""Planning a week: its high and low waters, when she can come, and how deep on each tide."""

import time
from collections.abc import Mapping
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from ukc.api.board import main_tide
from ukc.api.planning import WEEK, Week, draughts_of_the_week, windows_of_the_week
from ukc.api.plans import TransitPlan, ship_at_draught, slips_in, usual_draughts
from ukc.desk.board_pages import digest_of, form_and_weather
from ukc.desk.fields import length_as_typed
from ukc.desk.rendering import by_field, page, texts
from ukc.desk.state import LONG_JOB, Desk, TheDesk
from ukc.desk.transit_form import DRAUGHTS, field_names, plan_from, units_of_a_form, what_was_entered
from ukc.errors import BadValueError, InputError
from ukc.quantities.feet import lengths_in
from ukc.quantities.figures import figure, rounded_length
from ukc.quantities.times import clock, moment_at, read_date, written_weekday, zone_label
from ukc.report.tide_summary import high_and_low_waters

router = APIRouter()
_HOW_DEEP = "deep"


def _start_of(values: Mapping[str, str], desk: Desk) -> float:
    """Today's week starts now."""
    now = time.time()
    try:
        day = read_date(values["from"]) if values.get("from") else None
    except BadValueError as error:
        raise InputError(error.at(field="from")) from None
    if day is None or day == moment_at(now, desk.zone).date():
        return now
    return datetime(day.year, day.month, day.day, tzinfo=desk.zone).timestamp()


def _page(
    request: Request,
    desk: Desk,
    values: Mapping[str, str],
    error: InputError | None = None,
    questions: list[str] | None = None,
    **answer: Any,
) -> Response:
    port, problems = desk.port, error.problems if error else ()
    try:
        start = _start_of(values, desk)
    except InputError as bad_day:
        start, problems = time.time(), (*problems, *bad_day.problems)
    first_day = moment_at(start, desk.zone).replace(hour=0, minute=0, second=0)
    tides = [each for each in port.stations.tides.values() if each] if port else []
    with lengths_in(desk.units):
        waters = [high_and_low_waters(each, first_day.timestamp(), start + WEEK, desk.zone) for each in tides]
    context = form_and_weather(
        desk, desk.today(), {**values, "from": values.get("from") or first_day.date().isoformat()}
    )
    return page(
        request,
        "planning",
        422 if problems else 200,
        errors=by_field(dict.fromkeys(problems), {"from", *field_names(values, port)}),
        has_port=port is not None,
        waters=waters,
        questions=questions or [],
        digest=digest_of(questions or []),
        **({"windows": None, "draughts_by_tide": None, "notes": [], "why_not": None} | answer),
        **context,
    )


@router.get("/planning")
def planning_page(request: Request, desk: TheDesk) -> Response:
    return _page(request, desk, texts(request.query_params))


@router.get("/planning/week", dependencies=LONG_JOB)
def week_page(request: Request, desk: TheDesk) -> Response:
    values, port = texts(request.query_params), desk.port
    is_how_deep, units = values.get("ask") == _HOW_DEEP, units_of_a_form(values, port)
    if is_how_deep and not any(values.get(each.name) for each in DRAUGHTS):
        values |= _as_typed(usual_draughts(port, values.get("ship", "")), units)
    try:
        plan, start = plan_from(values, desk, timed=False), _start_of(values, desk)
        if (questions := slips_in(plan)) and values.get("confirmed") != digest_of(questions):
            return _page(request, desk, values, questions=questions)
        week = (draughts_of_the_week if is_how_deep else windows_of_the_week)(plan, start)
    except InputError as error:
        return _page(request, desk, values, error)
    entered = what_was_entered(values, port)
    with lengths_in(desk.units):
        if is_how_deep:
            return _page(request, desk, values, draughts_by_tide=_draught_rows(week, plan, entered), notes=week.notes)
        why_not = _assessment_at(_first_high_water(desk, start), entered)
        return _page(request, desk, values, windows=_window_rows(week, entered), notes=week.notes, why_not=why_not)


def _first_high_water(desk: Desk, start: float) -> datetime:
    tide = main_tide(desk.port)
    turns = tide.over(start, start + WEEK).main_turns if tide else []
    highs = (moment for moment, turn in turns if turn == "high" and moment > start)
    return moment_at(next(highs, start), desk.zone)


def _as_typed(draughts: Mapping[str, float], units: str) -> dict[str, str]:
    return {f"ship.draught.{mark}": length_as_typed(metres, units) for mark, metres in draughts.items()}


def _assessment_at(departure: datetime, entered: Mapping[str, str]) -> str:
    return f"/assessment?{urlencode({**entered, 'departure': departure.isoformat(timespec='minutes')})}"


def _when(moment: datetime) -> str:
    return f"{written_weekday(moment)} {moment:%H:%M} {zone_label(moment)}"


def _window_rows(week: Week, entered: Mapping[str, str]) -> list[dict[str, str]]:
    return [
        {
            "opens": _when(each.window.opens),
            "closes": clock(each.window.closes, each.window.opens),
            "best": clock(each.departure, each.window.opens),
            "margin": figure(each.margin_m, "m", "down"),
            "closed_by": week.rule_words.edge(each.window.closed_by, "The end of the search, or of the day's weather"),
            "address": _assessment_at(each.departure, entered),
        }
        for each in week.windows
    ]


def _loaded_to(deepest: float, plan: TransitPlan, entered: Mapping[str, str]) -> dict[str, str]:
    """An air draught or a displacement that was typed holds only for the draught that was typed with it."""
    ship, units = ship_at_draught(plan, deepest), entered["units"]
    values = {**entered, **_as_typed({mark: metres for mark, metres in ship.draught if metres}, units)}
    if ship.air_draught and "ship.air_draught" in values:
        values["ship.air_draught"] = length_as_typed(ship.air_draught, units)
    if values.pop("ship.displacement", None):
        values["ship.block_coefficient"] = f"{ship.fullness:.10g}"
    return values


def _draught_rows(week: Week, plan: TransitPlan, entered: Mapping[str, str]) -> list[dict[str, str]]:
    rows = []
    for each in week.tides:
        high_water = each.high_water or each.departure
        row = {"high_water": _when(high_water), "limited_by": week.rule_words.edge(each.limited_by)}
        if each.draught_m:
            deepest = rounded_length(each.draught_m, "down")
            address = _assessment_at(each.departure, _loaded_to(deepest, plan, entered))
            row |= {"draught": figure(deepest), "departure": clock(each.departure, high_water), "address": address}
        rows.append(row)
    return rows
