"""From a new transit to its assessment, and from that to a signed clearance."""

import secrets
from collections.abc import Mapping
from datetime import datetime
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from ukc.api.issuing import fingerprint, issue
from ukc.api.plans import TransitPlan
from ukc.auditing.replay import recorded_transit
from ukc.desk.access import Form, Who
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.desk.transit_form import field_names, form_context, on_the_ports_clock, plan_from, values_of
from ukc.desk.watch import coming_transits, tide_warnings
from ukc.engine.charting import windows_diagram
from ukc.engine.passage import HOUR
from ukc.engine.plain_words import capitalised
from ukc.engine.windows import find_windows, notes_on_period, quarter_hours
from ukc.errors import InputError
from ukc.quantities.times import written_span
from ukc.record.records import CLEARANCE
from ukc.record.signing import sha256
from ukc.report.front_page import findings, passage_facts, ship_facts
from ukc.report.layout import Block
from ukc.report.leg_drawings import cross_section, squat_chart
from ukc.report.passage_drawings import clearance_profile, tide_chart, windows_chart
from ukc.report.tables import leg_tables, legs_block

router = APIRouter()
_CHANGED = (
    "Nothing was issued. The policy, the depths, the tides or the ship's particulars have changed since this was "
    "shown. Here it is again, as it stands now."
)


def _board(request: Request, desk: Desk, values: Mapping[str, str], errors: dict[str, list[str]]) -> Response:
    port = desk.port
    midnight = datetime.now(desk.zone).replace(hour=0, minute=0, second=0, microsecond=0)
    return page(
        request,
        "board",
        422 if errors else 200,
        values=on_the_ports_clock(values, desk),
        errors=errors,
        coming=coming_transits(desk.office, port, midnight.timestamp()),
        warnings=tide_warnings(port) if port else [],
        **form_context(port),
    )


@router.get("/")
def board(request: Request, desk: TheDesk, replacing: str = "") -> Response:
    values = texts(request.query_params)
    if replacing and (record := desk.office.fetch(replacing)[1].record)["kind"] == CLEARANCE:
        values = values_of(recorded_transit(record), desk.port) | {"supersedes": record["id"]}
    return _board(request, desk, values, {})


@router.get("/assessment")
def assessment_page(request: Request, desk: TheDesk) -> Response:
    values = texts(request.query_params)
    try:
        plan = plan_from(values, desk)
    except InputError as error:
        return _board(request, desk, values, by_field(error.problems, field_names(values, desk.port)))
    return _assessment(request, desk, plan, values)


@router.post("/clearances")
def issue_clearance(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    values = texts(form)
    shown = values.get("shown", "")
    # One assessment, as one page showed it, is issued once however often it is sent.
    key = "desk:" + sha256(f"{account.name} {values.get('page')} {shown}".encode(errors="replace"))
    if stored := desk.office.already_issued(key):
        return see(f"/archive/{stored.record['id']}")
    try:
        plan = plan_from(values, desk)
    except InputError as error:
        return _board(request, desk, values, by_field(error.problems, field_names(values, desk.port)))
    if fingerprint(plan) != shown:
        return _assessment(request, desk, plan, values, 409, _CHANGED)
    try:
        replaces = {"supersedes": values.get("supersedes") or None, "reason": values.get("reason")}
        stored = issue(desk.office, plan, by=account.name, request_key=key, **replaces)
    except InputError as error:
        return _assessment(request, desk, plan, values, 422, f"Nothing was issued. {error}")
    return see(f"/archive/{stored.record['id']}")


def _assessment(
    request: Request, desk: Desk, plan: TransitPlan, values: Mapping[str, str], status: int = 200, alert: str = ""
) -> Response:
    transit, found = plan._assessed.transit, plan._assessed.assessment
    entered = {key: text for key, text in values.items() if text and key in field_names(values, plan._port)}
    legs = []
    for leg, result, curves in zip(transit.legs, found.legs, plan._assessed.squat_curves, strict=True):
        budget, *others = leg_tables(result, found, len(transit.policies) > 1)
        drawings = [
            Block("Cross-section", drawing=cross_section(transit.ship, leg, result), half=True),
            Block("Squat against speed", drawing=squat_chart(result, curves), half=True),
        ]
        reasons = Block("Findings", points=[f"{capitalised(each)}." for each in result.reasons])
        legs.append((result, [reasons, budget, *drawings, *others]))
    has_passed = (found.holds.closes if found.holds else found.departure).timestamp() < datetime.now(
        desk.zone
    ).timestamp()
    return page(
        request,
        "assessment",
        status,
        alert=alert,
        has_passed=has_passed,
        found=found,
        sentence=capitalised(found.summary.partition(": ")[2]),
        ship=transit.ship.name,
        front=[
            *findings(transit, found),
            legs_block(found),
            Block("Clearance along the route", drawing=clearance_profile(transit, found)),
        ],
        back=[
            Block("Ship", ship_facts(transit.ship), half=True),
            Block("Passage", passage_facts(transit, found), half=True),
            Block("Tide", drawing=tide_chart(transit, found)),
            Block("Notes", points=found.notes),
        ],
        legs=legs,
        entered=entered,
        values=values,
        change=f"/?{urlencode(entered)}",
        shown=fingerprint(plan),
        page_id=secrets.token_hex(16),
        tides=_tidal_windows(plan) if plan._transit.tides else None,
    )


def _tidal_windows(plan: TransitPlan) -> dict[str, Any]:
    transit, found = plan._transit, plan._assessed.assessment
    start = found.departure.timestamp() - 8 * HOUR
    following = found.alternatives and found.alternatives.next_window
    if following and following.opens.timestamp() > start + 44 * HOUR:  # she is neaped: show when she next can sail
        start = following.opens.timestamp() - 8 * HOUR
    end = start + 48 * HOUR
    windows = find_windows(transit, plan._rulebook, start, end)
    chart = windows_chart(transit, windows_diagram(transit, plan._rulebook, windows, start, end), pick=True)
    choices = [(written_span(each.opens, each.closes), quarter_hours(each)) for each in windows]
    return {"chart": chart, "choices": choices, "notes": notes_on_period(transit, start, end)}
