"""From a new transit to its assessment, and from that to a signed clearance."""

import secrets
import time
from collections.abc import Mapping
from datetime import UTC, datetime
from hashlib import sha256
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from ukc.api.archive import open_entry
from ukc.api.issuing import fingerprint, issue, issued_before
from ukc.api.plans import TransitPlan, assessed
from ukc.api.ports import tide_warnings, zone_warning
from ukc.api.rechecks import transit_to_assess_again, upcoming_transits
from ukc.api.windows import quarter_hours, windows_around_departure
from ukc.desk.access import Form, Who
from ukc.desk.editors.ships import address_to_keep
from ukc.desk.fields import on_the_clock
from ukc.desk.port_pages import steps_of_setting_up
from ukc.desk.refilling import values_of
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import OPTIONS_OF_THE_DESK, Desk, TheDesk
from ukc.desk.transit_form import field_names, form_context, plan_from
from ukc.errors import InputError, NotFoundError, with_options_called
from ukc.report.front_page import findings, leg_findings, passage_facts, ship_facts, verdict_sentence
from ukc.report.layout import Block
from ukc.report.leg_drawings import cross_section, squat_chart
from ukc.report.passage_drawings import clearance_profile, tide_chart, windows_chart
from ukc.report.tables import leg_tables, legs_block, window_in_words

router = APIRouter()
_CHANGED = (
    "Nothing was issued. The policy, the depths, the tides or the ship's particulars have changed since this was "
    "shown. Here it is again, as it stands now."
)


def _board(request: Request, desk: Desk, values: Mapping[str, str], errors: dict[str, list[str]]) -> Response:
    port, fault = desk.port_and_fault()
    zone = port.time_zone if port else UTC
    midnight = datetime.now(zone).replace(hour=0, minute=0, second=0, microsecond=0)
    return page(
        request,
        "board",
        422 if errors else 200,
        values={**values, "departure": on_the_clock(values.get("departure", ""), zone)},
        can_assess=not fault and (port is None or bool(port.form.routes)),
        is_set_up=bool(desk.port_file or fault) or all(each.is_done for each in steps_of_setting_up(port)),
        errors=errors,
        upcoming=upcoming_transits(desk.office, port, midnight.timestamp()),
        warnings=tide_warnings(port, time.time()) if port else [],
        zone_warning=port and zone_warning(port, time.time()),
        **form_context(port),
    )


@router.get("/")
def board(request: Request, desk: TheDesk, replacing: str = "") -> Response:
    values = texts(request.query_params)
    if replacing:
        earlier = open_entry(desk.office, replacing)
        try:
            if transit := transit_to_assess_again(desk.office, earlier, desk.port):
                values = values_of(transit, desk.port) | {"supersedes": earlier.listing.id}
        except NotFoundError as error:
            why = f"{error.problems[0].cause} So the form is not filled in."
            return _board(request, desk, {"supersedes": earlier.listing.id}, {"": [why]})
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
    key = "desk:" + sha256(f"{account.name} {values.get('page')} {shown}".encode(errors="replace")).hexdigest()
    if stored := issued_before(desk.office, key):
        return see(f"/archive/{stored.record.id}")
    try:
        plan = plan_from(values, desk)
    except InputError as error:
        return _board(request, desk, values, by_field(error.problems, field_names(values, desk.port)))
    if fingerprint(plan) != shown:
        return _assessment(request, desk, plan, values, 409, _CHANGED)
    try:
        stored = issue(
            desk.office,
            plan,
            by=account.name,
            request_key=key,
            supersedes=values.get("supersedes") or None,
            reason=values.get("reason"),
            despite_register=desk.despite_register,
        )
    except InputError as error:
        alert = f"Nothing was issued. {with_options_called(str(error), OPTIONS_OF_THE_DESK)}"
        return _assessment(request, desk, plan, values, 422, alert)
    return see(f"/archive/{stored.record.id}")


def _assessment(
    request: Request, desk: Desk, plan: TransitPlan, values: Mapping[str, str], status: int = 200, alert: str = ""
) -> Response:
    shown = assessed(plan)
    transit, found = shown.transit, shown.assessment
    entered = {key: text for key, text in values.items() if text and key in field_names(values, desk.last_port)}
    legs = []
    for leg, result, curves in zip(transit.legs, found.legs, shown.squat_curves, strict=True):
        budget, *others = leg_tables(result, found, len(transit.policies) > 1)
        drawings = [
            Block("Cross-section", drawing=cross_section(transit.ship, leg, result), half=True),
            Block("Squat against speed", drawing=squat_chart(result, curves), half=True),
        ]
        reasons = leg_findings(result.reasons)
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
        sentence=verdict_sentence(found),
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
        keep_her=transit.port and not values.get("ship") and address_to_keep(values),
        shown=fingerprint(plan),
        page_id=secrets.token_hex(16),
        tides=_tidal_windows(plan),
    )


def _tidal_windows(plan: TransitPlan) -> dict[str, Any] | None:
    if (search := windows_around_departure(plan)) is None:
        return None
    choices = [(window_in_words(each), quarter_hours(each)) for each in search.windows]
    return {"chart": windows_chart(search.diagram(), pick=True), "choices": choices, "notes": search.notes}
