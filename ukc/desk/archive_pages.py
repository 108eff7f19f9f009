"""The archive: its search, one entry, and what is done with it."""

import time
from collections.abc import Callable
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response

from ukc.api import dispensations, issuing
from ukc.api.archive import CLEARANCE, DISPENSED, WITHDRAWN, Listing, OpenedEntry, Query, open_entry, search
from ukc.api.board import FLAGGED, State, state_of
from ukc.api.cards import card_link, desk_url, link_lapses
from ukc.api.issuing import Stored
from ukc.api.mail import mail_about, mail_server, read_addresses, send_report
from ukc.api.rechecks import Rechecker, twins_of_an_entry
from ukc.desk.access import Form, Who
from ukc.desk.editors.ships import address_to_keep
from ukc.desk.refilling import values_of
from ukc.desk.rendering import as_download, by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.errors import InputError, Problem, UkcError
from ukc.quantities.feet import lengths_in
from ukc.quantities.times import moment_at, written
from ukc.report.decision import allowance_blocks
from ukc.report.entry_facts import entry_blocks
from ukc.report.qr_codes import qr_code
from ukc.report.rule_words import RuleWords

router = APIRouter()
PAGE_SIZE = 50
_WORDS = ("ship", "imo", "verdict", "policy", "reference", "status", "kind")
_LONGEST_REASON = 2000
_FRAMING_POLICY = (
    "default-src 'none'; style-src 'self' 'unsafe-inline'; script-src 'self'; img-src 'self' data:; font-src data:; "
    "frame-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)


@router.get("/archive")
def archive_page(request: Request, desk: TheDesk) -> Response:
    values = texts(request.query_params)
    before = int(text) if (text := values.get("before", "")).isdecimal() and len(text) < 10 else None
    words = {key: values.get(key) for key in _WORDS}
    query = Query(**words, start=values.get("from"), end=values.get("to"), zone=desk.zone, before_number=before)
    try:
        found = search(desk.office, query, PAGE_SIZE)
    except InputError as error:
        errors = by_field(error.problems, (*_WORDS, "from", "to"))
        return page(request, "archive", 422, values=values, errors=errors, entries=[], older=None)
    rest = found.continues_before
    older = rest and f"/archive?{urlencode(values | {'before': str(rest)})}"
    return page(request, "archive", values=values, entries=_with_states(desk.rechecker(), found.entries), older=older)


def _with_states(rechecker: Rechecker, listings: list[Listing]) -> list[tuple[Listing, State]]:
    return [(each, state_of(each, rechecker.recheck(each))) for each in listings]


def _entry(
    request: Request,
    desk: Desk,
    reference: str,
    status: int = 200,
    values: dict[str, str] | None = None,
    errors: dict[str, list[str]] | None = None,
) -> Response:
    entry, rechecker = open_entry(desk.office, reference), desk.rechecker()
    recheck = rechecker.recheck(entry.listing)
    state = state_of(entry.listing, recheck)
    why = " ".join(recheck.reasons)[:_LONGEST_REASON] if state is FLAGGED else ""
    return page(
        request,
        "entry",
        status,
        listing=entry.listing,
        state=state,
        reasons=recheck.reasons,
        is_flagged=state is FLAGGED,
        is_unknown=recheck.is_unknown,
        is_revoking="revoke" in request.query_params,
        values={"reason": why} | (values or {}),
        errors=errors or {},
        blocks=entry_blocks(entry.stored.record, state.word, []),
        not_given_today=entry.hindsight.not_given_today,
        warnings=entry.hindsight.warnings,
        later=_with_states(rechecker, entry.followed_by),
        twins=twins_of_an_entry(desk.office, entry.listing) if entry.may_be_revoked else [],
        card=_card_of(request, desk, entry),
        can_email=mail_server() is not None,
        mail=mail_about(desk.office, entry.listing.id),
        has_pdf="pdf" in entry.stored.reports,
        is_open=entry.may_be_revoked,
        is_unapproved=entry.needs_dispensation,
        **(_as_it_stands_now(desk, entry.stored) if entry.needs_dispensation else {}),
        keep_her=_address_to_keep(entry, desk),
    )


def _card_of(request: Request, desk: Desk, entry: OpenedEntry) -> dict[str, str] | None:
    """Its link, while that works. A ship that has a dispensation sails on the card of that."""
    record = entry.stored.record
    link = card_link(record, desk_url() or str(request.base_url).rstrip("/"))
    if not link or entry.listing.status == DISPENSED or link_lapses(record) < time.time():
        return None
    return {"link": link, "qr_code": qr_code(link), "lapses": written(moment_at(link_lapses(record), desk.zone))}


def _address_to_keep(entry: OpenedEntry, desk: Desk) -> str | None:
    """Of the form that adds a new caller to the register."""
    port = desk.last_port
    if not (port and port.revision and entry.stored.record.revision) or entry.listing.ship in port.ships:
        return None
    return address_to_keep(values_of(transit, port), port.form.units) if (transit := entry.transit()) else None


def _as_it_stands_now(desk: Desk, refusal: Stored) -> dict[str, Any]:
    """What a dispensation would allow, or why none can be given."""
    try:
        found = dispensations.reassessed(desk.office, refusal.record, desk.port)
    except UkcError as error:
        assert refusal.record.kind == CLEARANCE
        words = RuleWords.of_a_record(refusal.record.assessment)
        return {"bar_to_dispensation": words.in_text(" ".join(str(error).split()))}
    with lengths_in(found.today.transit.units):
        return {
            "would_allow": allowance_blocks(found.today.transit, found.today.assessment),
            "shown": found.fingerprint,
        }


@router.get("/archive/{reference}")
def entry_page(request: Request, desk: TheDesk, reference: str) -> Response:
    return _entry(request, desk, reference)


@router.get("/archive/{reference}/report.{kind}")
def download(request: Request, desk: TheDesk, reference: str, kind: str, view: bool = False) -> Response:
    """A download is always the signed file. One that is only to be read is framed, if it cannot be relied on."""
    entry = open_entry(desk.office, reference)
    file = as_download(entry.stored, kind, inline=view)
    if not view or not (recheck := desk.rechecker().recheck(entry.listing)).reasons:
        return file
    framed = page(
        request,
        "framed_report",
        listing=entry.listing,
        state=state_of(entry.listing, recheck),
        reasons=[] if entry.listing.status in WITHDRAWN else recheck.reasons,
        signed_page=entry.stored.entry.signed.page.decode(errors="replace"),
    )
    framed.headers["Content-Security-Policy"] = _FRAMING_POLICY
    return framed


@router.post("/archive/{reference}/mail")
def email_report(request: Request, desk: TheDesk, reference: str, form: Form) -> Response:
    listing, values = open_entry(desk.office, reference).listing, texts(form)
    try:
        if not (addresses := read_addresses(values.get("email", ""), "email")):
            raise InputError(Problem("This is empty.", "Give an address.", field="email"))
        sent = send_report(desk.office, desk.rechecker(), listing.id, addresses, again=True)
    except InputError as error:
        return _entry(request, desk, reference, 422, values, by_field(error.problems, ("email",)))
    desk.mail_is_due.set()
    return see(f"/archive/{sent}#sending")


def _decide(
    request: Request, desk: Desk, reference: str, form: Form, field: str, act: Callable[[], Stored]
) -> Response:
    try:
        decision = act()
    except InputError as error:
        problems = [replace(each, field=field) if each.field == "reason" else each for each in error.problems]
        return _entry(
            request, desk, reference, 422, values=texts(form), errors=by_field(problems, (field, "conditions"))
        )
    desk.mail_is_due.set()
    return see(f"/archive/{decision.record.id}")


@router.post("/archive/{reference}/dispensation")
def dispense(request: Request, desk: TheDesk, reference: str, form: Form, account: Who) -> Response:
    def act() -> Stored:
        conditions = [line for line in texts(form).get("conditions", "").splitlines() if line.strip()]
        reason = texts(form).get("grounds", "")
        return dispensations.dispense(
            desk.office,
            reference,
            desk.port,
            by=account.name,
            reason=reason,
            conditions=conditions,
            shown=texts(form).get("shown"),
            despite_register=desk.despite_register,
        )

    return _decide(request, desk, reference, form, "grounds", act)


@router.post("/archive/{reference}/revocation")
def revoke(request: Request, desk: TheDesk, reference: str, form: Form, account: Who) -> Response:
    def act() -> Stored:
        reason = texts(form).get("reason", "")
        return issuing.revoke(desk.office, reference, desk.last_port, by=account.name, reason=reason)

    return _decide(request, desk, reference, form, "reason", act)
