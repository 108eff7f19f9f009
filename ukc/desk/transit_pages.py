"""From a new transit to its assessment, and from that to a hand-over or a signed clearance."""

import secrets
import time
from collections.abc import Mapping
from hashlib import sha256
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from ukc.api import handovers
from ukc.api.archive import WITHDRAWN, Listing, listing_of
from ukc.api.issuing import SigningRequest, fingerprint, issue, issued_before
from ukc.api.mail import mail_server, read_addresses, send_report
from ukc.api.plans import AssessedTransit, TransitPlan, assessed, slips_in, units_of
from ukc.api.rechecks import twins_of
from ukc.api.windows import quarter_hours, windows_around_departure
from ukc.desk.access import Form, Who
from ukc.desk.board_pages import digest_of, transit_form_page
from ukc.desk.editors.ships import address_to_keep
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import OPTIONS_OF_THE_DESK, Desk, TheDesk
from ukc.desk.transit_form import field_names, plan_from, what_was_entered
from ukc.errors import ConflictError, InputError, Problem, with_options_called
from ukc.quantities.feet import lengths_in
from ukc.report.card import card_blocks, when_she_may_leave
from ukc.report.entry_facts import name_of_entry
from ukc.report.front_page import leg_findings, passage_facts, ship_facts
from ukc.report.layout import Block
from ukc.report.leg_drawings import cross_section, squat_chart
from ukc.report.passage_drawings import clearance_profile, windows_chart
from ukc.report.passage_map import dangers_block, depth_sources_block, map_block
from ukc.report.rule_words import RuleWords
from ukc.report.tables import leg_tables, legs_block, window_in_words

router = APIRouter()
_BESIDE = "beside"
_CHANGED = (
    "Nothing was issued. The policy, the depths, the tides, the day's weather or the ship's particulars have changed "
    "since this was shown. Here it is again, as it stands now."
)


def _back_to_the_form(request: Request, desk: Desk, values: Mapping[str, str], error: InputError) -> Response:
    return transit_form_page(request, desk, values, by_field(error.problems, field_names(values, desk.port)))


@router.get("/assessment")
def assessment_page(request: Request, desk: TheDesk) -> Response:
    values = texts(request.query_params)
    try:
        plan = plan_from(values, desk)
    except InputError as error:
        return _back_to_the_form(request, desk, values, error)
    questions = slips_in(plan)
    if questions and values.get("confirmed") != digest_of(questions):
        return transit_form_page(request, desk, values, {}, questions)
    return _assessment(request, desk, plan, values)


@router.post("/handovers")
def hand_over(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    values = texts(form)
    try:
        plan = plan_from(values, desk)
    except InputError as error:
        return _back_to_the_form(request, desk, values, error)
    entered = what_was_entered(values, desk.port)
    earlier, note = handovers.find_handover(desk.office, entered.pop("handover", "")), values.get("note", "")
    try:
        handovers.hand_over(desk.office, plan, urlencode(entered), by=account.name, note=note, replacing=earlier)
    except InputError as error:
        return _assessment(request, desk, plan, values, 422, f"Nothing was handed over. {error}")
    return see("/")


@router.post("/handovers/{reference}/closing")
def close_handover(desk: TheDesk, reference: str) -> Response:
    if handover := handovers.find_handover(desk.office, reference):
        handovers.close_handover(desk.office, handover)
    return see("/")


@router.post("/clearances")
def issue_clearance(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    values = texts(form)
    shown = values.get("shown", "")
    # One assessment, as one page showed it, is issued once however often it is sent.
    key = "desk:" + sha256(f"{account.name} {values.get('page')} {shown}".encode(errors="replace")).hexdigest()
    if not (stored := issued_before(desk.office, key)):
        try:
            plan = plan_from(values, desk)
        except InputError as error:
            return _back_to_the_form(request, desk, values, error)
        if fingerprint(plan) != shown:
            return _assessment(request, desk, plan, values, 409, _CHANGED)
        try:
            read_addresses(values.get("email", ""), "email")
            with desk.issuing:  # so that two who issue at once see each other's clearance
                stored = issued_before(desk.office, key) or issue(
                    desk.office,
                    plan,
                    by=account.name,
                    request=SigningRequest(key),
                    supersedes=_to_supersede(values, twins_of(desk.office, plan)),
                    reason=values.get("reason"),
                    despite_register=desk.despite_register,
                )
        except InputError as error:
            alert = f"Nothing was issued. {with_options_called(str(error), OPTIONS_OF_THE_DESK)}"
            return _assessment(request, desk, plan, values, 409 if isinstance(error, ConflictError) else 422, alert)
    handover = handovers.find_handover(desk.office, values.get("handover", ""))
    if handover and handover.ship == stored.record.facts.ship:
        handovers.close_handover(desk.office, handover)
    send_report(desk.office, desk.rechecker(), stored.record.id, read_addresses(values.get("email", ""), "email"))
    desk.mail_is_due.set()
    return see(f"/archive/{stored.record.id}")


def _to_supersede(values: Mapping[str, str], twins: list[Listing]) -> str | None:
    """Whoever signs must have seen every other clearance of hers, and chosen."""
    named, choice = values.get("supersedes"), values.get("twin")
    others = [each.id for each in twins if each.id != named]
    if others and (choice not in (_BESIDE, *others) or not {*others} <= {*values.get("twins", "").split()}):
        cause = "Another clearance already lets her sail at about this time."
        raise ConflictError(Problem(cause, "Choose whether to supersede it."))
    return named or (choice if choice in others else None)


def _assessment(
    request: Request, desk: Desk, plan: TransitPlan, values: Mapping[str, str], status: int = 200, alert: str = ""
) -> Response:
    shown = assessed(plan)
    transit, found = shown.transit, shown.assessment
    entered = what_was_entered(values, desk.last_port)
    earlier = listing_of(desk.office, entered.get("supersedes", ""))
    if earlier and earlier.status in WITHDRAWN:
        del entered["supersedes"]
        alert = alert or f"{earlier.id} has already been {earlier.status}, so this will not supersede it."
    with lengths_in(units_of(plan)):
        working, windows, sentence = _working(shown), _tidal_windows(plan), when_she_may_leave(transit, found)
    return page(
        request,
        "assessment",
        status,
        alert=alert,
        has_passed=(found.holds.closes if found.holds else found.departure).timestamp() < time.time(),
        found=found,
        word=name_of_entry("clearance", found.verdict),
        sentence=sentence,
        ship=transit.ship.name,
        days_weather=transit.days_weather,
        twins=[each for each in twins_of(desk.office, plan) if each.id != entered.get("supersedes")],
        handover=handovers.find_handover(desk.office, entered.get("handover", "")),
        other_handovers=handovers.other_handovers(desk.office, plan, entered.get("handover", "")),
        can_email=mail_server() is not None,
        entered=entered,
        values={"reason": "She was assessed again.", **values},
        change=f"/?{urlencode(entered)}",
        keep_her=transit.port and not values.get("ship") and address_to_keep(values, entered["units"]),
        shown=fingerprint(plan),
        page_id=secrets.token_hex(16),
        tides=windows,
        **working,
    )


def _working(shown: AssessedTransit) -> dict[str, Any]:
    transit, found = shown.transit, shown.assessment
    words, legs = RuleWords.of(found), []
    for leg, result, curves in zip(transit.legs, found.legs, shown.squat_curves, strict=True):
        budget, *others = leg_tables(result, found, len(transit.policies) > 1)
        drawings = [
            Block("Cross-section", drawing=cross_section(transit.ship, leg, result), half=True),
            Block("Squat against speed", drawing=squat_chart(result, curves), half=True),
        ]
        legs.append((result, words.in_blocks([leg_findings(result.reasons), budget, *drawings, *others])))
    passage = [
        *([legs_block(found)] if found.holds else []),
        map_block(transit, found),
        Block("Clearance along the route", drawing=clearance_profile(transit, found)),
        Block("Ship", ship_facts(transit.ship), half=True),
        Block("Passage", passage_facts(transit, found), half=True),
        *([depth_sources_block(transit, found)] if any(leg.depth_source for leg in transit.legs) else []),
        dangers_block(transit, found),
        Block("Notes", points=found.notes),
    ]
    return {"card": card_blocks(transit, found), "passage": words.in_blocks(passage), "legs": legs}


def _tidal_windows(plan: TransitPlan) -> dict[str, Any] | None:
    if (search := windows_around_departure(plan)) is None:
        return None
    choices = [(window_in_words(each), quarter_hours(each)) for each in search.windows]
    return {"chart": windows_chart(search.diagram(), pick=True), "choices": choices, "notes": search.notes}
