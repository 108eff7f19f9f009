"""The first page, with the movement board and the form for a new transit, and the board alone for a wall screen."""

import time
from collections.abc import Mapping, Sequence
from hashlib import sha256
from typing import Any

from fastapi import APIRouter, Request, Response

from ukc.api.archive import open_entry
from ukc.api.rechecks import transit_to_assess_again
from ukc.desk.access import Who, may
from ukc.desk.board_view import board_html
from ukc.desk.fields import on_the_clock
from ukc.desk.port_pages import steps_of_setting_up
from ukc.desk.refilling import values_of, what_a_form_cannot_hold
from ukc.desk.rendering import page, texts
from ukc.desk.state import Desk, TheDesk, Today
from ukc.desk.transit_form import form_context, units_of_a_form
from ukc.desk.weather_form import filled_with, weather_summary
from ukc.errors import NotFoundError
from ukc.quantities.times import moment_at, written

router = APIRouter()


def digest_of(questions: Sequence[str]) -> str:
    """So that figures which are confirmed once and then changed are asked about again."""
    return sha256(" ".join(questions).encode()).hexdigest()[:12]


def form_and_weather(desk: Desk, today: Today, values: Mapping[str, str]) -> dict[str, Any]:
    port, fault, weather, zone = today.port, today.fault, today.weather, today.zone
    filled = filled_with(weather, values, units_of_a_form(values, port))
    return {
        "values": filled | {"departure": on_the_clock(values.get("departure", ""), zone)},
        "can_assess": not fault and (port is None or bool(port.form.routes)),
        "is_set_up": bool(desk.port_file or fault) or all(each.is_done for each in steps_of_setting_up(port)),
        "days_weather": weather_summary(weather, today.units, zone),
        **form_context(values, port),
    }


def transit_form_page(
    request: Request, desk: Desk, values: Mapping[str, str], errors: dict[str, list[str]], questions: Sequence[str] = ()
) -> Response:
    context = form_and_weather(desk, desk.today(), values)
    asked = {"questions": questions, "digest": digest_of(questions)}
    return page(request, "board", 422 if errors else 200, errors=errors, board=None, **asked, **context)


def _live(desk: Desk, today: Today, account: Who, *, with_actions: bool) -> dict[str, Any]:
    html = board_html(
        desk,
        today,
        may_assess=with_actions and may(account, "assessment_page"),
        may_decide=with_actions and may(account, "revoke"),
    )
    return {"board": html, "updated": written(moment_at(time.time(), today.zone))}


@router.get("/")
def board(request: Request, desk: TheDesk, account: Who, replacing: str = "") -> Response:
    """An address that fills in the form shows the form alone."""
    values = texts(request.query_params)
    if replacing:
        earlier = open_entry(desk.office, replacing)
        try:
            if transit := transit_to_assess_again(desk.office, earlier, desk.port):
                values = values_of(transit, desk.port) | {"supersedes": earlier.listing.id}
                if may(account, "assessment_page") and (lost := what_a_form_cannot_hold(transit, desk.port)):
                    return transit_form_page(request, desk, values, {"": lost})
        except NotFoundError as error:
            why = f"{error.problems[0].cause} So the form is not filled in."
            return transit_form_page(request, desk, {"supersedes": earlier.listing.id}, {"": [why]})
    if values.keys() - {"saved"} and may(account, "assessment_page"):
        return transit_form_page(request, desk, values, {})
    today = desk.today()
    live = _live(desk, today, account, with_actions=True)
    return page(request, "board", questions=(), **live, **form_and_weather(desk, today, {}))


@router.get("/board")
def board_part(request: Request, desk: TheDesk, account: Who) -> Response:
    """What the first page fetches to refresh itself."""
    return page(request, "live_board", **_live(desk, desk.today(), account, with_actions=True))


@router.get("/wall")
def wall_page(request: Request, desk: TheDesk, account: Who) -> Response:
    return page(request, "wall", **_live(desk, desk.today(), account, with_actions=False))
