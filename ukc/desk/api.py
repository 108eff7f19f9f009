"""The API under /api/v1. Its answers have the keys that `--json` prints."""

import json
from collections.abc import Callable
from hashlib import sha256
from typing import Annotated, Any, Literal

from fastapi import APIRouter, Depends, Header, HTTPException, Query, Request, Response

from ukc.api import archive, gauges, issuing, plans
from ukc.api.archive import open_entry
from ukc.api.cards import card_link, desk_url
from ukc.api.dispensations import dispense
from ukc.api.gauges import GaugedStation
from ukc.api.issuing import SigningRequest, Stored, fingerprint, fingerprinted, issued_before
from ukc.api.rechecks import rechecks_as_json, twins_of, twins_of_an_entry
from ukc.api.verifying import verify_at
from ukc.api.windows import search_windows
from ukc.desk.access import API, Who, bearer_token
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
Key = Annotated[str, Header(alias="Idempotency-Key", min_length=1, max_length=200)]
Fingerprint = Annotated[str, Query(alias="fingerprint", description="From an assessment: issue exactly that.")]
_KINDS: dict[type, str] = {str: "text", list: "a list", dict: "an object"}


def _without_duplicates(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in pairs:
        if key in found:
            raise InputError(Problem("This key is given twice.", "Keep one.", field=key))
        found[key] = value
    return found


def _object(body: bytes, fix: str = "Send a transit.") -> dict[str, Any]:
    try:
        data = json.loads(body, object_pairs_hook=_without_duplicates)
    except (ValueError, RecursionError) as error:
        raise InputError(Problem(f"This is not valid JSON: {error}.", fix, field="body")) from None
    if not isinstance(data, dict):
        raise InputError(Problem("This is not a JSON object.", fix, field="body"))
    return data


def _decision(body: bytes, **kinds: type) -> dict[str, Any]:
    """It must have these keys, and no others."""
    fix = f"Send an object with {' and '.join(kinds)}."
    data = _object(body, fix)
    problems = [Problem("This key is not known.", fix, field=key) for key in data if key not in kinds]
    for key, kind in kinds.items():
        if not isinstance(data.get(key), kind):
            problems.append(Problem(f"This is missing, or is not {_KINDS[kind]}.", fix, field=key))
    if problems:
        raise InputError(*problems)
    return data


@router.post("/assessments", **described("Assessment", sends="Transit"))
def api_assess(desk: TheDesk, body: Body) -> Response:
    """Assess a transit. Nothing is stored."""
    plan = desk.plan(_object(body))
    assessment, shown = fingerprinted(plan)
    twins = [each.id for each in twins_of(desk.office, plan)]
    return as_json(assessment | {"fingerprint": shown} | ({"standing_beside": twins} if twins else {}))


@router.post("/windows", dependencies=LONG_JOB, **described("Windows", sends="Transit"))
def api_windows(
    desk: TheDesk,
    body: Body,
    start: Annotated[str, Query(alias="from", examples=["2027-01-15T00:00Z"])],
    end: Annotated[str, Query(alias="to", examples=["2027-01-17T00:00Z"])],
) -> Response:
    """Find every approved departure in a period of up to a year."""
    plan = desk.plan(_object(body), timed=False)
    return as_json(search_windows(plan, start, end, longest_days=LONGEST_SEARCH_DAYS).to_json())


@router.post("/limits", dependencies=LONG_JOB, **described("Limits", sends="Transit"))
def api_limits(desk: TheDesk, body: Body) -> Response:
    """Find the deepest approved draught at her speeds, and the fastest approved speeds at her draught."""
    plan = desk.plan(_object(body))
    return as_json(plans.max_draught(plan).to_json() | {"legs": [each.to_json() for each in plans.max_speed(plan)]})


def _entry(desk: Desk, reference: str) -> dict[str, Any]:
    entry = open_entry(desk.office, reference)
    files = [f"{API}/clearances/{entry.listing.id}/report.{kind}" for kind in entry.stored.reports]
    return entry.to_json(desk.rechecker()) | {
        "files": files,
        "card": card_link(entry.stored.record, desk_url()) or None,
        "standing_beside": [
            each.id for each in twins_of_an_entry(desk.office, entry.listing) if each.number < entry.listing.number
        ],
    }


def _signed_once(
    desk: Desk, account: Who, key: str, asked: object, sign: Callable[[SigningRequest], Stored]
) -> Response:
    """`asked` is all that the request says, so that another use of its key is told from a retry."""
    request_key = "api:" + sha256(json.dumps([account.name, key]).encode()).hexdigest()
    sent = sha256(json.dumps(asked, sort_keys=True).encode()).hexdigest()
    stored = issued_before(desk.office, request_key) or sign(SigningRequest(request_key, sent))
    reference = stored.record.id
    if stored.record.request_sha256 != sent:
        cause = f"This key was used for another request, which gave {reference}."
        raise ConflictError(Problem(cause, "Use a new key for each.", field="Idempotency-Key"))
    desk.mail_is_due.set()
    return as_json(
        _entry(desk, reference), 201 if stored.is_new else 200, {"Location": f"{API}/clearances/{reference}"}
    )


def _issuing(
    desk: Desk, account: Who, data: dict[str, Any], shown: str, supersedes: str | None = None, reason: str | None = None
) -> Callable[[SigningRequest], Stored]:
    def sign(request: SigningRequest) -> Stored:
        plan = desk.plan(data)
        if shown and shown != fingerprint(plan):
            raise ConflictError(Problem("The assessment has changed.", "Assess it again.", field="fingerprint"))
        return issuing.issue(
            desk.office,
            plan,
            by=account.name,
            request=request,
            supersedes=supersedes,
            reason=reason,
            despite_register=desk.despite_register,
        )

    return sign


@router.post("/clearances", status_code=201, **described("Entry", sends="Transit", statuses=(200, 201)))
def api_issue(desk: TheDesk, body: Body, account: Who, key: Key, shown: Fingerprint = "") -> Response:
    """Sign and archive a transit, whatever its verdict. Sent again, it gives the same entry, with 200."""
    data = _object(body)
    return _signed_once(desk, account, key, data, _issuing(desk, account, data, shown))


@router.post("/clearances/{reference}/supersession", status_code=201, **described("Entry", "Supersession", (200, 201)))
def api_supersede(
    desk: TheDesk, reference: str, body: Body, account: Who, key: Key, shown: Fingerprint = ""
) -> Response:
    """Issue a transit in place of this clearance."""
    given = _decision(body, transit=dict, reason=str)
    sign = _issuing(desk, account, given["transit"], shown, reference, given["reason"])
    return _signed_once(desk, account, key, ["supersede", reference, given], sign)


@router.post("/clearances/{reference}/dispensation", status_code=201, **described("Entry", "Dispensation", (200, 201)))
def api_dispense(desk: TheDesk, reference: str, body: Body, account: Who, key: Key) -> Response:
    """Allow a refused or referred transit. It is assessed again first, and 409 says why none can be given."""
    given = _decision(body, reason=str, conditions=list)

    def sign(request: SigningRequest) -> Stored:
        return dispense(
            desk.office,
            reference,
            desk.port,
            by=account.name,
            despite_register=desk.despite_register,
            request=request,
            **given,
        )

    return _signed_once(desk, account, key, ["dispense", reference, given], sign)


@router.post("/clearances/{reference}/revocation", status_code=201, **described("Entry", "Revocation", (200, 201)))
def api_revoke(desk: TheDesk, reference: str, body: Body, account: Who, key: Key) -> Response:
    """Withdraw a clearance or a dispensation."""
    given = _decision(body, reason=str)

    def sign(request: SigningRequest) -> Stored:
        return issuing.revoke(desk.office, reference, desk.last_port, by=account.name, request=request, **given)

    return _signed_once(desk, account, key, ["revoke", reference, given], sign)


@router.get("/rechecks", **described("Rechecks"))
def api_recheck_all(desk: TheDesk) -> Response:
    """Whether each clearance that is still to be sailed holds on today's data."""
    return as_json(rechecks_as_json(desk.rechecker().still_to_be_sailed()))


@router.get("/clearances/{reference}/recheck", **described("RecheckedEntry"))
def api_recheck(desk: TheDesk, reference: str) -> Response:
    """Whether one entry holds on today's data."""
    listing = open_entry(desk.office, reference).listing
    return as_json({"id": listing.id} | desk.rechecker().recheck(listing).to_json())


@router.get("/clearances", **described("Entries"))
def api_search(
    desk: TheDesk,
    ship: str = "",
    imo: str = "",
    verdict: Literal["", "approved", "refused", "referred"] = "",
    policy: str = "",
    reference: Annotated[str, Query(description="An entry's number, or any part of its id.")] = "",
    status: Literal["", "standing", "dispensed", "revoked", "superseded"] = "",
    kind: Literal["", "clearance", "dispensation", "revocation"] = "",
    start: Annotated[str, Query(alias="from", description="Departing from this time, or day in UTC.")] = "",
    end: Annotated[str, Query(alias="to")] = "",
    before: Annotated[int, Query(ge=0, lt=2**31, description="The `next` of the page before.")] = 0,
    limit: Annotated[int, Query(ge=1, le=500)] = PAGE_SIZE,
) -> Response:
    """Search the archive, newest first."""
    query = archive.Query(
        ship=ship,
        imo=imo,
        verdict=verdict,
        policy=policy,
        reference=reference,
        status=status,
        kind=kind,
        start=start,
        end=end,
        before_number=before or None,
    )
    found, rechecker = archive.search(desk.office, query, limit), desk.rechecker()
    return as_json(
        {
            "entries": [archive.listing_as_json(each, rechecker) for each in found.entries],
            "next": found.continues_before,
        }
    )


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
    return as_json(verify_at(desk.office, body, rechecker=desk.rechecker()).to_json())


def _gauge(request: Request, desk: TheDesk) -> GaugedStation:
    if station := gauges.holder_of_gauge_token(desk.office, desk.last_port, bearer_token(request)):
        return station
    raise HTTPException(401, "This needs the token of one of the port's own gauges.", {"WWW-Authenticate": "Bearer"})


@router.post("/gauge-readings", **described("Gauge", sends="PostedReadings"))
def api_post_readings(desk: TheDesk, station: Annotated[GaugedStation, Depends(_gauge)], body: Body) -> Response:
    """Post the readings of the port's own gauge. It needs that gauge's token, from 'ukc gauge token'."""
    port = desk.last_port
    assert port
    answer = gauges.post_readings(desk.office, port, station, _object(body, "Send an object with datum and readings."))
    desk.mail_is_due.set()
    return as_json(answer)


@router.get("/openapi.json", include_in_schema=False)
def api_description(request: Request) -> Response:
    return as_json(description(request.app))
