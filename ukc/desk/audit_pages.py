"""The audit, and verifying one report."""

import time
from datetime import datetime

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.api.archive import CLEARANCE, DISPENSED, REVOCATION, WITHDRAWN
from ukc.api.auditing import audit_at, audit_document
from ukc.api.plans import APPROVED
from ukc.api.verifying import UNTRUSTED, Verification, verification_blocks, verify_at
from ukc.desk.access import Form
from ukc.desk.rendering import page
from ukc.desk.state import LONG_JOB, TheDesk

router = APIRouter()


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
    found = verify_at(desk.office, report.file.read(), rechecker=desk.rechecker())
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
    if found.holds_now is False:
        return "refused", "Genuine, but it no longer holds"
    if found.reasons:
        return "referred", "Genuine, but not checked"
    if found.kind == CLEARANCE and found.verdict != APPROVED:
        dispensation = ", with a dispensation" if found.status == DISPENSED else ""
        return "referred", f"Genuine: {found.verdict}{dispensation}"
    last = found.holds_until or found.departure
    if last and datetime.fromisoformat(last).timestamp() < time.time() and not found.holds_now:
        return "referred", "Genuine, but its time has passed"
    if found.status is None:
        return "referred", "Genuine; standing not known"
    if found.warnings and not found.demonstration:
        return "referred", "Genuine and in force, with warnings"
    return "approved", "Genuine and in force"
