"""Pages, JSON and downloads."""

import json
from collections.abc import Iterable
from datetime import UTC, datetime
from functools import partial
from typing import Any

from fastapi import Request, Response
from fastapi.responses import HTMLResponse, RedirectResponse
from starlette.datastructures import FormData, QueryParams

from ukc.api.issuing import Stored
from ukc.api.ports import Port
from ukc.desk.access import SESSION_COOKIE, csrf_token, may
from ukc.desk.state import Desk
from ukc.errors import NotFoundError, Problem
from ukc.quantities.times import moment_at, written
from ukc.report.entry_facts import name_of_entry
from ukc.report.html import environment

_MOST_IN_A_BANNER = 5
_REPORT_POLICY = "sandbox; default-src 'none'; style-src 'unsafe-inline'; img-src data:; frame-ancestors 'none'"


def page(request: Request, template: str, status: int = 200, **context: Any) -> HTMLResponse:
    desk: Desk = request.app.state.desk
    account, (port, fault) = getattr(request.state, "account", None), desk.port_and_fault()
    zone, saved = port.time_zone if port else UTC, request.query_params.get("saved", "")
    is_saved = bool(account and port and port.revision and saved == str(port.revision.number))
    common: dict[str, Any] = {
        "account": account,
        "may": partial(may, account),
        "csrf": csrf_token(request.cookies.get(SESSION_COOKIE, "")),
        "here": request.url.path,
        "port_name": port.name if port else "Harbour desk",
        "zone": str(zone),
        "local": lambda moment: written(moment_at(datetime.fromisoformat(moment).timestamp(), zone)),
        "faults": _faults(desk, port, fault) if account else [],
        "port_file": desk.port_file,
        "may_change": may(account, "change_page") and not desk.port_file,
        "saved": is_saved and saved,
        "flagged": desk.rechecker().still_to_be_sailed() if is_saved else [],
        "name_of_entry": name_of_entry,
        "demonstration": desk.office.demonstration,
        "values": {},
        "errors": {},
    }
    html = environment().get_template(f"desk/{template}.html").render(common | context)
    return HTMLResponse(html.encode(errors="replace"), status)


def _faults(desk: Desk, port: Port | None, fault: str) -> list[str]:
    """For a banner on every page."""
    if fault:
        return [f"{fault}\nStanding clearances are not being checked against the port as it now is."]
    found = [desk.why_nothing_can_be_issued(port)]
    if port and port.problems:
        shown = "\n".join(map(str, port.problems[:_MOST_IN_A_BANNER]))
        found.append(f"Some of the port's files cannot be read. Only what needs them is stopped.\n{shown}")
    return [each for each in found if each]


def see(path: str) -> RedirectResponse:
    return RedirectResponse(path, 303)


def texts(sent: FormData | QueryParams) -> dict[str, str]:
    return {key: value.strip() for key, value in sent.items() if isinstance(value, str) and key != "csrf"}


def by_field(problems: Iterable[Problem], fields: Iterable[str]) -> dict[str, list[str]]:
    """Messages by the form's field. Those with none are under ""."""
    known, found = set(fields), dict[str, list[str]]()
    for each in problems:
        beside = each.field if each.field in known else ""
        found.setdefault(beside or "", []).append(f"{each.cause} {each.fix}" if beside else " ".join(str(each).split()))
    return found


def as_json(data: object, status: int = 200, headers: Any = None) -> Response:
    return Response(json.dumps(data, allow_nan=False, check_circular=False), status, headers, "application/json")


def as_download(stored: Stored, kind: str, *, inline: bool = False) -> Response:
    content = stored.reports.get(kind)
    if content is None:
        raise NotFoundError(Problem("This entry has no such file.", "Fetch its HTML."))
    name = f"{stored.file_name}.{kind}"
    headers = {"Content-Disposition": f'{"inline" if inline else "attachment"}; filename="{name}"'}
    headers |= {"Content-Security-Policy": _REPORT_POLICY} if kind == "html" else {}
    return Response(content, headers=headers, media_type="text/html" if kind == "html" else "application/pdf")
