"""The archive: search, one entry and decisions on it, the audit, and verifying a report."""

from collections.abc import Callable
from dataclasses import replace
from datetime import UTC, datetime
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.api import dispensations, issuing
from ukc.api.archive import CLEARANCE, DISPENSED, REVOCATION, WITHDRAWN, OpenedEntry, Query, open_entry, search
from ukc.api.auditing import audit_at, audit_document
from ukc.api.issuing import Stored
from ukc.api.plans import APPROVED
from ukc.api.rechecks import reasons_it_no_longer_holds
from ukc.api.verifying import UNTRUSTED, Verification, verification_blocks, verify_at
from ukc.desk.access import Form, Who
from ukc.desk.editors.ships import address_to_keep
from ukc.desk.refilling import values_of
from ukc.desk.rendering import as_download, by_field, page, see, texts
from ukc.desk.state import LONG_JOB, Desk, TheDesk
from ukc.errors import InputError, UkcError
from ukc.report.decision import allowance_blocks
from ukc.report.entry_facts import entry_blocks

router = APIRouter()
PAGE_SIZE = 50
_WORDS = ("ship", "imo", "verdict", "policy")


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
        return page(request, "archive", 422, values=values, errors=errors, listings=[], older=None)
    rest = found.continues_before
    older = rest and f"/archive?{urlencode(values | {'before': str(rest)})}"
    return page(request, "archive", values=values, listings=found.entries, older=older)


def _entry(request: Request, desk: Desk, reference: str, status: int = 200, **form: object) -> Response:
    entry = open_entry(desk.office, reference)
    return page(
        request,
        "entry",
        status,
        listing=entry.listing,
        blocks=entry_blocks(entry.stored.record, entry.listing.status, []),
        not_given_today=entry.hindsight.not_given_today,
        warnings=entry.hindsight.warnings,
        no_longer_holds=reasons_it_no_longer_holds(desk.office, desk.last_port, entry.listing),
        later=entry.followed_by,
        has_pdf="pdf" in entry.stored.reports,
        is_open=entry.may_be_revoked,
        is_unapproved=entry.needs_dispensation,
        **(_as_it_stands_now(desk, entry.stored) if entry.needs_dispensation else {}),
        keep_her=_address_to_keep(entry, desk),
        **form,
    )


def _address_to_keep(entry: OpenedEntry, desk: Desk) -> str | None:
    """Of the form that adds a new caller to the register."""
    port = desk.last_port
    if not (port and port.revision and entry.stored.record.revision) or entry.listing.ship in port.ships:
        return None
    return address_to_keep(values_of(transit, port)) if (transit := entry.transit()) else None


def _as_it_stands_now(desk: Desk, refusal: Stored) -> dict[str, Any]:
    """What a dispensation would allow, or why none can be given."""
    try:
        found = dispensations.reassessed(desk.office, refusal.record, desk.port)
    except UkcError as error:
        return {"bar_to_dispensation": " ".join(str(error).split())}
    return {"would_allow": allowance_blocks(found.today.transit, found.today.assessment), "shown": found.fingerprint}


@router.get("/archive/{reference}")
def entry_page(request: Request, desk: TheDesk, reference: str) -> Response:
    return _entry(request, desk, reference)


@router.get("/archive/{reference}/report.{kind}")
def download(desk: TheDesk, reference: str, kind: str, view: bool = False) -> Response:
    return as_download(open_entry(desk.office, reference).stored, kind, inline=view)


def _decide(
    request: Request, desk: Desk, reference: str, form: Form, field: str, act: Callable[[], Stored]
) -> Response:
    try:
        return see(f"/archive/{act().record.id}")
    except InputError as error:
        problems = [replace(each, field=field) if each.field == "reason" else each for each in error.problems]
        return _entry(
            request, desk, reference, 422, values=texts(form), errors=by_field(problems, (field, "conditions"))
        )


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


@router.get("/audit")
def audit_page(request: Request) -> Response:
    return page(request, "audit", audit=None)


@router.post("/audit", dependencies=LONG_JOB)
def run_the_audit(request: Request, desk: TheDesk, form: Form) -> Response:
    kept = form.get("checkpoint")
    audit = audit_at(desk.office, kept.file.read() if isinstance(kept, UploadFile) else None)
    return page(request, "audit", audit=audit_document(audit))


@router.get("/verify")
def verify_page(request: Request) -> Response:
    return page(request, "verify", found=None)


@router.post("/verify")
def verify_upload(request: Request, desk: TheDesk, form: Form) -> Response:
    report = form.get("report")
    if not (isinstance(report, UploadFile) and report.size):
        return page(request, "verify", 422, found=None, errors={"report": ["Choose the report's HTML or PDF file."]})
    found = verify_at(desk.office, report.file.read())
    tone, word = _headline(found)
    return page(request, "verify", found=found, tone=tone, word=word, blocks=verification_blocks(found))


def _headline(found: Verification) -> tuple[str, str]:
    """Its tone, and a few words."""
    if not found.valid:
        return "refused", "Untrusted" if found.outcome == UNTRUSTED else "Not genuine"
    if found.withdrawn:
        return "refused", f"Genuine, but {found.status if found.status in WITHDRAWN else 'its standing is not known'}"
    if found.kind == REVOCATION:
        return "refused", "A genuine revocation"
    if found.not_given_today:
        return "refused", "Genuine, but it would not be given today"
    if found.kind == CLEARANCE and found.verdict != APPROVED:
        dispensation = ", with a dispensation" if found.status == DISPENSED else ""
        return "referred", f"Genuine: {found.verdict}{dispensation}"
    last = found.holds_until or found.departure
    if last and datetime.fromisoformat(last) < datetime.now(UTC):
        return "referred", "Genuine, but its time has passed"
    if found.status is None:
        return "referred", "Genuine; standing not known"
    if found.warnings and not found.demonstration:
        return "referred", "Genuine and in force, with warnings"
    return "approved", "Genuine and in force"
