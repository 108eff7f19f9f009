"""A day's traffic: it is uploaded, looked over, and issued."""

import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.api import traffic_uploads
from ukc.api.board import state_of
from ukc.api.issuing import fingerprint
from ukc.api.plans import APPROVED
from ukc.api.traffic_uploads import Row, Upload
from ukc.desk.access import Form, Who
from ukc.desk.refilling import values_of
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import LONG_JOB, OPTIONS_OF_THE_DESK, Desk, TheDesk
from ukc.desk.tide_form import OPTIONS, beside_its_option
from ukc.errors import InputError, UkcError, with_options_called
from ukc.quantities.feet import lengths_in
from ukc.quantities.times import DateOrder, written
from ukc.report.card import margin_in_words, when_she_may_leave
from ukc.report.entry_facts import name_of_entry
from ukc.report.front_page import draught_in_words

router = APIRouter()
_OPTIONS = [each for each in OPTIONS if each.name in ("timezone", "dates", "sheet")]
_KEPT = ("held", "held_name", *(each.name for each in _OPTIONS))
_DATE_ORDERS: dict[str, DateOrder] = {"day-first": "day-first", "month-first": "month-first"}
_ISSUE = "issue"


def _read(desk: Desk, values: Mapping[str, str]) -> Upload:
    try:
        return traffic_uploads.read_held(
            desk.office,
            desk.port,
            values.get("held", ""),
            values.get("held_name", ""),
            values.get("timezone") or None,
            _DATE_ORDERS.get(values.get("dates", "")),
            values.get("sheet") or None,
        )
    except InputError as error:
        raise InputError(*map(beside_its_option, error.problems)) from None


def _address(values: Mapping[str, str]) -> str:
    return f"/traffic?{urlencode({key: values[key] for key in _KEPT if values.get(key)})}"


def _page(request: Request, desk: Desk, values: Mapping[str, str], faults: Mapping[int, str]) -> Response:
    upload, errors = None, {}
    try:
        upload = _read(desk, values) if "held" in values else None
    except InputError as error:
        errors = by_field(error.problems, ("file", *(each.name for each in _OPTIONS)))
    with lengths_in(desk.units):
        rows = [_looked_over(desk, each) | {"fault": faults.get(each.line)} for each in upload.rows] if upload else []
    return page(
        request,
        "traffic",
        422 if errors else 409 if faults else 200,
        has_port=desk.port is not None,
        kept={key: values[key] for key in _KEPT if values.get(key)},
        values=values,
        errors=errors,
        options=_OPTIONS,
        units=desk.units,
        upload=upload,
        rows=rows,
    )


def _looked_over(desk: Desk, row: Row) -> dict[str, Any]:
    shown: dict[str, Any] = {"line": row.line, "ship": row.ship}
    if (plan := row.plan) is None:
        problems = (replace(beside_its_option(replace(each, line=None)), file=None) for each in row.problems)
        return shown | {"error": " ".join(map(str, problems))}
    transit, found, history = plan.transit, plan.assessed.assessment, traffic_uploads.history_of(desk.office, plan)
    doubts = [*row.doubts, *history.revocations]
    doubts += [f"{each.id} already lets her sail at about this time." for each in history.twins]
    if (found.holds.closes if found.holds else found.departure).timestamp() < time.time():
        doubts.append("This departure is in the past.")
    choices = {_ISSUE: f"Issue the {name_of_entry('clearance', found.verdict)}{' as well' if history.twins else ''}"}
    issued = history.issued_as
    return shown | {
        "movement": ", ".join(filter(None, (transit.direction, transit.route))),
        "draught": draught_in_words(transit.ship),
        "departs": written(found.departure),
        "margin": margin_in_words(found, transit.units),
        "verdict": found.verdict,
        "sentence": when_she_may_leave(transit, found),
        "doubts": [] if issued else doubts,
        "issued": issued and (issued, state_of(issued, desk.rechecker().recheck(issued))),
        "choices": choices | {each.id: f"Supersede {each.id}" for each in history.twins},
        "chosen": _ISSUE if found.verdict == APPROVED and not doubts else "",
        "shown": _as_shown(fingerprint(plan), history),
        "address": f"/assessment?{urlencode(values_of(transit, desk.port))}",
    }


def _as_shown(assessment: str, history: traffic_uploads.History) -> str:
    return " ".join([assessment, *(each.id for each in history.twins)])


@router.get("/traffic", dependencies=LONG_JOB)
def traffic_page(request: Request, desk: TheDesk) -> Response:
    return _page(request, desk, texts(request.query_params), {})


@router.post("/traffic")
def upload_traffic(desk: TheDesk, form: Form) -> Response:
    values, sent = texts(form), form.get("file")
    if isinstance(sent, UploadFile) and sent.size:
        values |= {
            "held": traffic_uploads.hold(desk.office, sent.file.read()),
            "held_name": (sent.filename or "")[:200],
        }
    return see(_address(values | {"held": values.get("held") or "none"}))


@router.post("/traffic/issuing", dependencies=LONG_JOB)
def issue_traffic(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    """A row that cannot be issued does not stop the others."""
    values, faults = texts(form), {}
    # All are compared before any is issued, since one row's clearance may be the twin of another's.
    chosen = []
    for row in _read(desk, values).rows:
        if row.plan is None or not (choice := values.get(f"row.{row.line}")):
            continue
        history = traffic_uploads.history_of(desk.office, row.plan)
        if history.issued_as:
            continue
        if values.get(f"shown.{row.line}") == _as_shown(fingerprint(row.plan), history):
            chosen.append((row.line, row.plan, None if choice == _ISSUE else choice))
        else:
            faults[row.line] = "Not issued, since something has changed since it was shown. Look at it again."
    for line, plan, supersedes in chosen:
        try:
            traffic_uploads.issue_row(
                desk.office, plan, by=account.name, supersedes=supersedes, despite_register=desk.despite_register
            )
        except UkcError as error:
            faults[line] = f"Not issued. {with_options_called(str(error), OPTIONS_OF_THE_DESK)}"
    desk.mail_is_due.set()
    return _page(request, desk, values, faults) if faults else see(_address(values))
