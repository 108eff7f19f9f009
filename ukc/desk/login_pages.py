"""Logging in and out, and making the first account."""

import hmac
import secrets
from typing import Any

from fastapi import APIRouter, HTTPException, Request, Response

from ukc.api.accounts import HARBOUR_MASTER, SESSION_S, ThrottledError
from ukc.desk.access import LOGIN_COOKIE, SESSION_COOKIE, Form, csrf_token
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.errors import InputError, Problem

router = APIRouter()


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


def _form(request: Request, desk: Desk, status: int = 200, name: str = "", message: str = "") -> Response:
    errors = {"password": [message]} if message else {}
    return _before_logging_in(
        request, "login", status, no_accounts=not desk.accounts.all(), values={"name": name}, errors=errors
    )


@router.get("/login")
def login_page(request: Request, desk: TheDesk) -> Response:
    return _form(request, desk)


@router.post("/login")
def log_in(request: Request, desk: TheDesk, form: Form) -> Response:
    name, password = str(form.get("name", "")), str(form.get("password", ""))
    try:
        secret = desk.accounts.log_in(name, password, address_of(request))
    except ThrottledError as error:
        return _form(request, desk, 429, name, str(error))
    if secret is None:
        return _form(request, desk, 422, name, "The name or the password is wrong.")
    return keep_cookie(see("/"), request, SESSION_COOKIE, secret)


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
