"""The API under /api/v1. Its answers have the keys that `--json` prints."""

import json
from dataclasses import asdict
from hashlib import sha256
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Header, Query, Request, Response

from ukc.api import archive, plans
from ukc.api.archive import open_entry
from ukc.api.issuing import fingerprint, fingerprinted, issue, issued_before
from ukc.api.verifying import verify_at
from ukc.api.windows import search_windows
from ukc.desk.access import API, Who
from ukc.desk.archive_pages import PAGE_SIZE
from ukc.desk.openapi import described, description
from ukc.desk.rendering import as_download, as_json
from ukc.desk.state import LONG_JOB, Desk, TheDesk
from ukc.errors import ConflictError, InputError, Problem

router = APIRouter(prefix=API)
LONGEST_SEARCH_DAYS = 366


async def _body(request: Request) -> bytes:
    return await request.body()


Body = Annotated[bytes, Depends(_body)]


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(Problem("This key is given twice.", "Keep one.", field=key))
        found[key] = value
    return found


def _transit(body: bytes) -> dict[str, Any]:
    try:
        data = json.loads(body, object_pairs_hook=_without_duplicates)
    except (ValueError, RecursionError) as error:
        raise InputError(Problem(f"This is not valid JSON: {error}.", "Send a transit.", field="body")) from None
    if not isinstance(data, dict):
        raise InputError(Problem("This is not a JSON object.", "Send a transit.", field="body"))
    return data


@router.post("/assessments", **described("Assessment", sends="Transit"))
def api_assess(desk: TheDesk, body: Body) -> Response:
    """Assess a transit. Nothing is stored."""
    assessment, shown = fingerprinted(desk.plan(_transit(body)))
    return as_json(assessment | {"fingerprint": shown})


@router.post("/windows", dependencies=LONG_JOB, **described("Windows", sends="Transit"))
def api_windows(
    desk: TheDesk,
    body: Body,
    start: Annotated[str, Query(alias="from", examples=["2027-01-15T00:00Z"])],
    end: Annotated[str, Query(alias="to", examples=["2027-01-17T00:00Z"])],
) -> Response:
    """Find every approved departure in a period of up to a year."""
    plan = desk.plan(_transit(body), timed=False)
    return as_json(search_windows(plan, start, end, longest_days=LONGEST_SEARCH_DAYS).to_json())


@router.post("/limits", dependencies=LONG_JOB, **described("Limits", sends="Transit"))
def api_limits(desk: TheDesk, body: Body) -> Response:
    """Find the deepest approved draught at her speeds, and the fastest approved speeds at her draught."""
    plan = desk.plan(_transit(body))
    return as_json(plans.max_draught(plan).to_json() | {"legs": [each.to_json() for each in plans.max_speed(plan)]})


def _entry(desk: Desk, reference: str) -> dict[str, Any]:
    entry = open_entry(desk.office, reference)
    files = [f"{API}/clearances/{entry.listing.id}/report.{kind}" for kind in entry.stored.reports]
    return entry.to_json() | {"files": files}


@router.post("/clearances", status_code=201, **described("Entry", sends="Transit", statuses=(200, 201)))
def api_issue(
    desk: TheDesk,
    body: Body,
    account: Who,
    key: Annotated[str, Header(alias="Idempotency-Key", min_length=1, max_length=200)],
    shown: Annotated[str, Query(alias="fingerprint", description="From an assessment: issue exactly that.")] = "",
) -> Response:
    """Sign and archive a transit, whatever its verdict. Sent again, it gives the same entry, with 200."""
    data = _transit(body)
    request_key = "api:" + sha256(json.dumps([account.name, key]).encode()).hexdigest()
    sent = sha256(json.dumps(data, sort_keys=True).encode()).hexdigest()
    if not (stored := issued_before(desk.office, request_key)):
        plan = desk.plan(data)
        if shown and shown != fingerprint(plan):
            raise ConflictError(Problem("The assessment has changed.", "Assess it again.", field="fingerprint"))
        stored = issue(
            desk.office,
            plan,
            by=account.name,
            request_key=request_key,
            request_sha256=sent,
            despite_register=desk.despite_register,
        )
    if stored.record.request_sha256 != sent:
        cause = f"This key was used for another transit, {stored.record.id}."
        raise ConflictError(Problem(cause, "Use a new key for each.", field="Idempotency-Key"))
    reference = stored.record.id
    return as_json(
        _entry(desk, reference), 201 if stored.is_new else 200, {"Location": f"{API}/clearances/{reference}"}
    )


@router.get("/clearances", **described("Entries"))
def api_search(
    desk: TheDesk,
    ship: str = "",
    imo: str = "",
    verdict: Literal["", "approved", "refused", "referred"] = "",
    policy: str = "",
    start: Annotated[str, Query(alias="from", description="Departing from this time, or day in UTC.")] = "",
    end: Annotated[str, Query(alias="to")] = "",
    before: Annotated[int, Query(ge=0, lt=2**31, description="The `next` of the page before.")] = 0,
    limit: Annotated[int, Query(ge=1, le=500)] = PAGE_SIZE,
) -> Response:
    """Search the archive, newest first."""
    query = archive.Query(
        ship=ship, imo=imo, verdict=verdict, policy=policy, start=start, end=end, before_number=before or None
    )
    found = archive.search(desk.office, query, limit)
    return as_json({"entries": [asdict(each) for each in found.entries], "next": found.continues_before})


@router.get("/clearances/{reference}", **described("Entry"))
def api_fetch(desk: TheDesk, reference: str) -> Response:
    """One entry by id or number, with its status and its signed record."""
    return as_json(_entry(desk, reference))


@router.get("/clearances/{reference}/report.{kind}", response_class=Response, **described(None))
def api_download(desk: TheDesk, reference: str, kind: Literal["html", "pdf"]) -> Response:
    """An entry's report, byte for byte as it was issued."""
    return as_download(open_entry(desk.office, reference).stored, kind)


@router.post("/verifications", **described("Verification", sends="report", public=True))
def api_verify(desk: TheDesk, body: Body) -> Response:
    """Check the HTML or PDF report that is the body. It needs no token."""
    return as_json(verify_at(desk.office, body).to_json())


@router.get("/openapi.json", include_in_schema=False)
def api_description(request: Request) -> Response:
    return as_json(description(request.app))
