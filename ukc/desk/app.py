"""Puts the desk together, and answers for whatever goes wrong in it."""

import os
from dataclasses import asdict, replace
from pathlib import Path

from fastapi import Depends, FastAPI, Request, Response
from fastapi.exceptions import RequestValidationError
from starlette.exceptions import HTTPException

from ukc.api.installation import __version__
from ukc.api.offices import open_office
from ukc.api.ports import prepare_for_threads
from ukc.desk import (
    account_pages,
    api,
    archive_pages,
    audit_pages,
    board_pages,
    card_pages,
    change_pages,
    gauge_pages,
    login_pages,
    planning_pages,
    port_pages,
    reference_pages,
    survey_pages,
    tide_pages,
    traffic_pages,
    transit_pages,
    weather_pages,
)
from ukc.desk.access import API, guard
from ukc.desk.background import in_the_background
from ukc.desk.protection import Protection
from ukc.desk.rendering import as_json, page
from ukc.desk.state import OPTIONS_OF_THE_DESK, Desk
from ukc.errors import ConflictError, InputError, NotFoundError, NotGenuineError, Problem, UkcError, with_options_called

PORT_FILE_SETTING, DEMO_SETTING = "UKC_DESK_PORT_FILE", "UKC_DESK_DEMO"
WELCOME_SETTING, DESPITE_SETTING = "UKC_DESK_WELCOME", "UKC_DESK_DESPITE_REGISTER"
_STATUSES = {NotFoundError: 404, ConflictError: 409, NotGenuineError: 409, InputError: 422}


def create_app(desk: Desk) -> FastAPI:
    prepare_for_threads()
    app = FastAPI(
        title="ukc", version=__version__, openapi_url=None, dependencies=[Depends(guard)], lifespan=in_the_background
    )
    app.state.desk = desk
    of_the_port = (port_pages, change_pages, survey_pages, tide_pages, gauge_pages)
    of_the_watch = (board_pages, transit_pages, weather_pages, traffic_pages, planning_pages, archive_pages, card_pages)
    for module in (login_pages, account_pages, *of_the_watch, *of_the_port, audit_pages, reference_pages, api):
        app.include_router(module.router, include_in_schema=module is api)
    for kind in (UkcError, HTTPException, RequestValidationError):
        app.add_exception_handler(kind, _explain)
    app.add_middleware(Protection)
    return app


def app_for_worker() -> FastAPI:
    """Each worker process makes its own, from the settings that `ukc serve` leaves in the environment."""
    port_file = os.environ.get(PORT_FILE_SETTING)
    office = open_office(demonstration=bool(os.environ.get(DEMO_SETTING)))
    desk = Desk(office, Path(port_file) if port_file else None, despite_register=bool(os.environ.get(DESPITE_SETTING)))
    desk.welcome_code = os.environ.get(WELCOME_SETTING, "")
    return create_app(desk)


def _explain(request: Request, error: Exception) -> Response:
    headers = None
    if isinstance(error, HTTPException):
        status, problems, headers = error.status_code, [Problem(error.detail, "")], error.headers
    elif isinstance(error, RequestValidationError):
        status, problems = (
            422,
            [Problem(f"{e['msg']}.", "Correct it.", field=str(e["loc"][-1])) for e in error.errors()],
        )
    else:
        status = next((code for kind, code in _STATUSES.items() if isinstance(error, kind)), 503)
        problems = list(error.problems) if isinstance(error, InputError) else [Problem(str(error), "")]
    problems = [replace(each, fix=with_options_called(each.fix, OPTIONS_OF_THE_DESK)) for each in problems]
    if request.url.path.startswith(API):
        return as_json({"errors": [asdict(each) for each in problems]}, status, headers)
    if status == 401:
        return login_pages.to_the_login(request)
    return page(request, "error", status, problems=problems)
