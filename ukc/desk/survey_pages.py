"""Sending charts and surveys, and waiting while they are read. What they propose is then a change like any other."""

from dataclasses import replace
from urllib.parse import urlencode

from fastapi import APIRouter, Request, Response
from starlette.datastructures import UploadFile

from ukc.api import editing, register
from ukc.api.route_surveys import RouteToSurvey, route_in_a_draft
from ukc.api.survey_jobs import FILES, NEWER, Sent, SurveyJob, job_of, start_job
from ukc.desk.access import Form
from ukc.desk.editors.base import address
from ukc.desk.editors.surveys import READING_FIELDS, SURVEY, with_fields_named
from ukc.desk.fields import in_units
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.errors import ConflictError, Problem, option_named_in
from ukc.quantities.measures import with_unit

router = APIRouter()
_REFRESH_S = "2"


def _route(desk: Desk, name: str) -> RouteToSurvey:
    if desk.port_file:
        raise ConflictError(Problem("This port is kept in files.", "Use the command 'ukc route survey'."))
    return route_in_a_draft(editing.draft_of(desk.office, register.last_revision(desk.office)), name)


@router.get(SURVEY)
def survey_page(request: Request, desk: TheDesk, of: str = "", job: str = "", again: str = "") -> Response:
    route, found = _route(desk, of), job_of(desk.office.home, job) if job else None
    problems = found.problems if found else []
    if found and not (problems or again):
        if found.is_done:
            return see(address("survey", of=route.name, within=found.ticket))
        response = page(request, "survey_progress", route=route.name, percent=found.percent)
        response.headers["Refresh"] = _REFRESH_S
        return response
    return _form(request, desk, route, found, problems)


def _form(
    request: Request, desk: Desk, route: RouteToSurvey, job: SurveyJob | None, problems: list[Problem]
) -> Response:
    fields = in_units(READING_FIELDS, desk.units)
    placed = [
        replace(
            each,
            cause=f"{each.file}{f', line {each.line}' if each.line else ''}: {each.cause}" if each.file else each.cause,
            fix=with_fields_named(each.fix),
            file=None,
            line=None,
            field=each.field or option_named_in(each.fix),
        )
        for each in problems
    ]
    return page(
        request,
        "survey",
        422 if problems else 200,
        route=route.name,
        untracked=[each.name for each in route.legs if not each.track],
        is_wholly_untracked=not any(each.track for each in route.legs),
        half_width=fields[0] if any(each.track and not each.half_width for each in route.legs) else None,
        fields=fields[1:],
        values=job.typed if job else {},
        held={kind: job.names(kind) if job else [] for kind in (FILES, NEWER)},
        ticket=job.ticket if job else "",
        errors=by_field(placed, [FILES, *(each.name for each in fields)]),
    )


@router.post(SURVEY)
def start_survey(desk: TheDesk, form: Form) -> Response:
    typed, home = texts(form), desk.office.home
    route = _route(desk, typed.get("of", ""))
    options = {
        each.name: with_unit(typed[each.name], each.unit)
        for each in in_units(READING_FIELDS, desk.units)
        if typed.get(each.name)
    }
    sent = [
        Sent(kind, each.filename, each.file)
        for kind in (FILES, NEWER)
        for each in form.getlist(kind)
        if isinstance(each, UploadFile) and each.filename
    ]
    job = start_job(home, route, options, sent, job_of(home, typed["job"]) if typed.get("job") else None)
    return see(f"{SURVEY}?{urlencode({'of': route.name, 'job': job.ticket})}")
