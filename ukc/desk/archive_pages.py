"""The archive: search, one entry and decisions on it, the audit, and verifying a report."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from datetime import UTC, datetime, tzinfo
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.api.issuing import letterhead_of
from ukc.api.verifying import verify_at
from ukc.archive.entries import Listing
from ukc.archive.store import DISPENSED, STANDING, WITHDRAWN, Search
from ukc.auditing.audit import run_audit
from ukc.auditing.audit_report import audit_blocks, audit_sentence
from ukc.auditing.evidence import of_archive
from ukc.auditing.examination import Examiner
from ukc.desk.access import Form, Who
from ukc.desk.rendering import as_download, by_field, page, see, texts
from ukc.desk.state import LONG_JOB, Desk, TheDesk
from ukc.engine.results import APPROVED
from ukc.errors import BadValueError, InputError
from ukc.model.fields import read_text
from ukc.office.issuing import Stored
from ukc.quantities.times import read_period
from ukc.record.records import CLEARANCE, REVOCATION, makes_contact
from ukc.report.entry_facts import entry_blocks

router = APIRouter()
PAGE_SIZE = 50
_WORDS = ("ship", "imo", "verdict", "policy")


def search_page(
    desk: Desk, asked: Mapping[str, str | None], zone: tzinfo, before: int | None, size: int
) -> tuple[list[Listing], int | None]:
    """The entries, newest first, and where the next page starts."""
    words = {}
    for key in _WORDS:
        try:
            words[key] = read_text(text) if (text := (asked.get(key) or "").strip()) else None
        except BadValueError as error:
            raise InputError(error.at(field=key)) from None
    first, last = read_period(asked.get("from") or None, asked.get("to") or None, zone)
    search = replace(Search(departs_from=first, departs_before=last, below_number=before), **words)  # type: ignore[arg-type]
    found = list(desk.office.archive.search(search, size + 1))
    return found[:size], found[size - 1].number if len(found) > size else None


@router.get("/archive")
def archive_page(request: Request, desk: TheDesk) -> Response:
    values = texts(request.query_params)
    before = int(text) if (text := values.get("before", "")).isdecimal() and len(text) < 10 else None
    try:
        found, rest = search_page(desk, values, desk.zone, before, PAGE_SIZE)
    except InputError as error:
        errors = by_field(error.problems, (*_WORDS, "from", "to"))
        return page(request, "archive", 422, values=values, errors=errors, listings=[], older=None)
    older = rest and f"/archive?{urlencode(values | {'before': str(rest)})}"
    return page(request, "archive", values=values, listings=found, older=older)


def _entry(request: Request, desk: Desk, reference: str, status: int = 200, **form: object) -> Response:
    listing, stored = desk.office.fetch(reference)
    later = list(reversed(desk.office.archive.search(Search(subject=listing.id))))
    is_open = listing.status not in WITHDRAWN and listing.kind != REVOCATION
    is_unapproved = listing.kind == CLEARANCE and listing.verdict != APPROVED and listing.status == STANDING
    return page(
        request,
        "entry",
        status,
        listing=listing,
        blocks=entry_blocks(stored.record, listing.status, []),
        later=later,
        has_pdf=stored.entry.pdf is not None,
        is_open=is_open,
        is_unapproved=is_unapproved,
        makes_contact=is_unapproved and makes_contact(stored.record),
        **form,
    )


@router.get("/archive/{reference}")
def entry_page(request: Request, desk: TheDesk, reference: str) -> Response:
    return _entry(request, desk, reference)


@router.get("/archive/{reference}/report.{kind}")
def download(desk: TheDesk, reference: str, kind: str, view: bool = False) -> Response:
    return as_download(desk.office.fetch(reference)[1], kind, inline=view)


def _decide(
    request: Request, desk: Desk, reference: str, form: Form, field: str, act: Callable[[], Stored]
) -> Response:
    try:
        return see(f"/archive/{act().record['id']}")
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
        return desk.office.dispense(
            reference, letterhead_of(desk.last_port), by=account.name, reason=reason, conditions=conditions
        )

    return _decide(request, desk, reference, form, "grounds", act)


@router.post("/archive/{reference}/revocation")
def revoke(request: Request, desk: TheDesk, reference: str, form: Form, account: Who) -> Response:
    def act() -> Stored:
        reason = texts(form).get("reason", "")
        return desk.office.revoke(reference, letterhead_of(desk.last_port), by=account.name, reason=reason)

    return _decide(request, desk, reference, form, "reason", act)


@router.get("/audit")
def audit_page(request: Request) -> Response:
    return page(request, "audit", audit=None)


@router.post("/audit", dependencies=LONG_JOB)
def run_the_audit(request: Request, desk: TheDesk, form: Form) -> Response:
    kept = form.get("checkpoint")
    checkpoints = [("the checkpoint given", kept.file.read())] if isinstance(kept, UploadFile) and kept.size else []
    audit = run_audit(of_archive(desk.office.archive), Examiner(desk.office.keyring.trust()), checkpoints)
    return page(request, "audit", audit=audit, sentence=audit_sentence(audit), blocks=audit_blocks(audit))


@router.get("/verify")
def verify_page(request: Request) -> Response:
    return page(request, "verify", found=None)


@router.post("/verify")
def verify_upload(request: Request, desk: TheDesk, form: Form) -> Response:
    report = form.get("report")
    if not (isinstance(report, UploadFile) and report.size):
        return page(request, "verify", 422, found=None, errors={"report": ["Choose the report's HTML or PDF file."]})
    found = verify_at(desk.office, report.file.read(), desk.office.keyring.trust())
    last = found.holds_until or found.departure
    if not found.valid:
        tone, word = "refused", "Not genuine"
    elif found.withdrawn:
        tone, word = (
            "refused",
            f"Genuine, but {found.status if found.status in WITHDRAWN else 'its standing is not known'}",
        )
    elif found.kind == REVOCATION:
        tone, word = "refused", "A genuine revocation"
    elif found.kind == CLEARANCE and found.verdict != APPROVED:
        tone, word = "referred", f"Genuine: {found.verdict}{', with a dispensation' * (found.status == DISPENSED)}"
    elif last and datetime.fromisoformat(last) < datetime.now(UTC):
        tone, word = "referred", "Genuine, but its time has passed"
    else:
        tone, word = (
            ("approved", "Genuine and in force") if found.status else ("referred", "Genuine; standing not known")
        )
    return page(request, "verify", found=found, tone=tone, word=word, blocks=found._blocks())
