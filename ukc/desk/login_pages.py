"""Logging in and out, and making the first account."""

import hmac
import re
import secrets
from base64 import urlsafe_b64decode, urlsafe_b64encode
from contextlib import suppress
from typing import Any
from urllib.parse import quote

from fastapi import APIRouter, HTTPException, Request, Response

from ukc.api.accounts import HARBOUR_MASTER, SESSION_S, ThrottledError
from ukc.desk.access import LOGIN_COOKIE, SESSION_COOKIE, Form, csrf_token
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.errors import InputError, Problem

router = APIRouter()
_WANTED_COOKIE = "ukc_wanted"
_NOT_PAGES = ("/board", "/ships/names")
_LONGEST_COOKIE = 3800


def to_the_login(request: Request) -> Response:
    """It remembers the page that was asked for."""
    response = see("/login")
    wanted = quote(request.url.path) + (f"?{request.url.query}" if request.url.query else "")
    kept = urlsafe_b64encode(wanted.encode()).decode().rstrip("=")
    if request.method == "GET" and request.url.path not in _NOT_PAGES and len(kept) <= _LONGEST_COOKIE:
        response.set_cookie(_WANTED_COOKIE, kept, 600, path="/login", httponly=True, samesite="lax")
    return response


def _page_wanted(request: Request) -> str:
    with suppress(ValueError):
        return urlsafe_b64decode(request.cookies.get(_WANTED_COOKIE, "") + "==").decode()
    return ""


def _on_this_desk(address: str) -> str:
    """So that a link to the login cannot lead to another site."""
    return address if re.fullmatch(r"/(?![/\\])[!-~]*", address) else "/"


def keep_cookie(response: Response, request: Request, cookie: str, secret: str) -> Response:
    is_tls = request.url.scheme == "https"
    response.set_cookie(cookie, secret, SESSION_S, secure=is_tls, httponly=True, samesite="lax")
    return response


def address_of(request: Request) -> str:
    return request.client.host if request.client else ""


def typed_twice(form: Form) -> str:
    if (password := str(form.get("password", ""))) != str(form.get("again", "")):
        raise InputError(Problem("The two passwords differ.", "Type them again.", field="again"))
    return password


def _before_logging_in(request: Request, template: str, status: int, **context: Any) -> Response:
    secret = request.cookies.get(LOGIN_COOKIE, "")
    secret = secret if secret.isascii() and secret.isalnum() else secrets.token_hex(32)
    return keep_cookie(
        page(request, template, status, csrf=csrf_token(secret), **context), request, LOGIN_COOKIE, secret
    )


def _form(request: Request, desk: Desk, wanted: str, status: int = 200, name: str = "", message: str = "") -> Response:
    errors = {"password": [message]} if message else {}
    return _before_logging_in(
        request,
        "login",
        status,
        no_accounts=not desk.accounts.all(),
        values={"name": name},
        wanted=wanted,
        errors=errors,
    )


@router.get("/login")
def login_page(request: Request, desk: TheDesk) -> Response:
    response = _form(request, desk, _on_this_desk(_page_wanted(request)))
    response.delete_cookie(_WANTED_COOKIE, path="/login")
    return response


@router.post("/login")
def log_in(request: Request, desk: TheDesk, form: Form) -> Response:
    name, password = str(form.get("name", "")), str(form.get("password", ""))
    wanted = _on_this_desk(str(form.get("wanted", "")))
    try:
        secret = desk.accounts.log_in(name, password, address_of(request))
    except ThrottledError as error:
        return _form(request, desk, wanted, 429, name, str(error))
    if secret is None:
        return _form(request, desk, wanted, 422, name, "The name or the password is wrong.")
    return keep_cookie(see(wanted), request, SESSION_COOKIE, secret)


@router.post("/logout")
def log_out(request: Request, desk: TheDesk) -> Response:
    desk.accounts.log_out(request.cookies[SESSION_COOKIE])
    response = see("/login")
    response.delete_cookie(SESSION_COOKIE)
    return response


def _check_welcome(desk: Desk, code: str) -> None:
    """Only whoever started the desk has the code."""
    if desk.accounts.all() or not (
        desk.welcome_code and hmac.compare_digest(code.encode(errors="replace"), desk.welcome_code.encode())
    ):
        raise HTTPException(404, "This link is used up, or is not the one that 'ukc serve' printed.")


@router.get("/welcome")
def welcome_page(request: Request, desk: TheDesk, code: str = "") -> Response:
    _check_welcome(desk, code)
    return _before_logging_in(request, "welcome", 200, values={"code": code})


@router.post("/welcome")
def make_first_account(request: Request, desk: TheDesk, form: Form) -> Response:
    typed = texts(form)
    _check_welcome(desk, typed.get("code", ""))
    try:
        password = typed_twice(form)
        account = desk.accounts.add(typed.get("name", ""), HARBOUR_MASTER, password, only_as_the_first=True)
    except InputError as error:
        errors = by_field(error.problems, ("name", "password", "again"))
        return _before_logging_in(request, "welcome", 422, values=typed, errors=errors)
    secret = desk.accounts.log_in(account.name, password, address_of(request))
    return keep_cookie(see("/port"), request, SESSION_COOKIE, secret or "")
