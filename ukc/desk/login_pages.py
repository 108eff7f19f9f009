"""Logging in and out."""

import secrets

from fastapi import APIRouter, Request, Response

from ukc.api.accounts import SESSION_S, ThrottledError
from ukc.desk.access import LOGIN_COOKIE, SESSION_COOKIE, Form, csrf_token
from ukc.desk.rendering import page, see
from ukc.desk.state import Desk, TheDesk

router = APIRouter()


def _keep(response: Response, request: Request, cookie: str, secret: str) -> Response:
    is_tls = request.url.scheme == "https"
    response.set_cookie(cookie, secret, SESSION_S, secure=is_tls, httponly=True, samesite="lax")
    return response


def _form(request: Request, desk: Desk, status: int = 200, name: str = "", message: str = "") -> Response:
    secret = request.cookies.get(LOGIN_COOKIE, "")
    secret = secret if secret.isascii() and secret.isalnum() else secrets.token_hex(32)
    shown = {"values": {"name": name}, "errors": {"password": [message]} if message else {}}
    response = page(request, "login", status, csrf=csrf_token(secret), no_accounts=not desk.accounts.all(), **shown)
    return _keep(response, request, LOGIN_COOKIE, secret)


@router.get("/login")
def login_page(request: Request, desk: TheDesk) -> Response:
    return _form(request, desk)


@router.post("/login")
def log_in(request: Request, desk: TheDesk, form: Form) -> Response:
    name, password = str(form.get("name", "")), str(form.get("password", ""))
    try:
        secret = desk.accounts.log_in(name, password, request.client.host if request.client else "")
    except ThrottledError as error:
        return _form(request, desk, 429, name, str(error))
    if secret is None:
        return _form(request, desk, 422, name, "The name or the password is wrong.")
    return _keep(see("/"), request, SESSION_COOKIE, secret)


@router.post("/logout")
def log_out(request: Request, desk: TheDesk) -> Response:
    desk.accounts.log_out(request.cookies[SESSION_COOKIE])
    response = see("/login")
    response.delete_cookie(SESSION_COOKIE)
    return response
