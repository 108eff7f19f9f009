"""Who may do what. A route that is not listed here is closed to everyone."""

import hashlib
import hmac
from typing import Annotated

from fastapi import Depends, HTTPException, Request
from starlette.concurrency import run_in_threadpool
from starlette.datastructures import FormData

from ukc.api.accounts import AUDITOR, HARBOUR_MASTER, OFFICER, ROLES, SESSION, TOKEN, Account
from ukc.desk.state import TheDesk

API = "/api/v1"
SESSION_COOKIE, LOGIN_COOKIE = "ukc_session", "ukc_login"
ANYONE: tuple[str, ...] = ()
_ROUTES_FOR = {
    ANYONE: (
        *("login_page", "log_in", "welcome_page", "make_first_account", "verify_page", "verify_upload", "static_file"),
        *("card_page", "api_verify", "api_description"),
        "api_post_readings",  # it takes a gauge's token, which is no account's
    ),
    ROLES: (
        *("board", "log_out", "archive_page", "entry_page", "download", "policy_page", "formulas_page", "tides_page"),
        *("port_page", "history_page", "ships_page", "ship_names", "password_page", "change_password"),
        *("board_part", "wall_page", "weather_page", "planning_page", "gauges_page"),
        *("api_search", "api_fetch", "api_download", "api_recheck", "api_recheck_all"),
    ),
    (OFFICER, HARBOUR_MASTER): (
        *("assessment_page", "hand_over", "close_handover", "enter_weather", "email_report"),
        *("traffic_page", "upload_traffic", "week_page", "api_assess", "api_windows", "api_limits"),
    ),
    (HARBOUR_MASTER,): (
        *("issue_clearance", "dispense", "revoke", "upload_tide", "accept_tide", "issue_traffic"),
        *("api_issue", "api_supersede", "api_dispense", "api_revoke"),
        *("change_page", "make_a_change", "accounts_page", "change_accounts", "clear_gauge_doubt", "set_gauge_token"),
        *("survey_page", "start_survey"),
    ),
    (HARBOUR_MASTER, AUDITOR): ("audit_page", "run_the_audit"),
}
_ROLES_FOR = {name: roles for roles, names in _ROUTES_FOR.items() for name in names}


def may(account: Account | None, route: str) -> bool:
    roles = _ROLES_FOR.get(route)
    return roles is not None and (roles == ANYONE or (account is not None and account.role in roles))


def csrf_token(secret: str) -> str:
    """Another site can make a browser send the cookie, but cannot read it, so cannot know this."""
    return hashlib.sha256(f"csrf {secret}".encode(errors="replace")).hexdigest()


def bearer_token(request: Request) -> str:
    scheme, _, secret = request.headers.get("authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else ""


async def guard(request: Request, desk: TheDesk) -> None:
    route = request.scope["route"].name
    is_api = route.startswith("api_")
    # The API is by token only, so that no cookie can be ridden.
    secret = bearer_token(request) if is_api else request.cookies.get(SESSION_COOKIE, "")
    account = await run_in_threadpool(desk.accounts.holder, secret, TOKEN if is_api else SESSION) if secret else None
    request.state.account = account
    if not may(account, route):
        if account is None:
            raise HTTPException(401, "This needs a login, or for the API a token.", {"WWW-Authenticate": "Bearer"})
        raise HTTPException(403, f"The role {account.role} may not do this.")
    # Verifying changes nothing, and needs no login to ride on.
    if request.method != "GET" and not is_api and route != "verify_upload":
        secret = request.cookies.get(LOGIN_COOKIE, "") if route in ("log_in", "make_first_account") else secret
        sent = str((await _form(request)).get("csrf", "")).encode(errors="replace")
        if not (secret and hmac.compare_digest(sent, csrf_token(secret).encode())):
            raise HTTPException(403, "This form has expired, or came from another site. Go back, and load it again.")


async def _form(request: Request) -> FormData:
    route = request.scope["route"].name
    most_fields = 15_500 if route == "make_a_change" else 1000  # a route has 29 fields for each of up to 500 legs
    return await request.form(max_files=500 if route == "start_survey" else 1, max_fields=most_fields)


async def _account(request: Request) -> Account:
    account: Account = request.state.account
    return account


Form = Annotated[FormData, Depends(_form)]
Who = Annotated[Account, Depends(_account)]
