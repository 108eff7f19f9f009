"""Accounts and tokens, for a harbour master; and one's own password, for anyone."""

from dataclasses import replace

from fastapi import APIRouter, Request, Response

from ukc.api.accounts import ROLES, ThrottledError
from ukc.desk.access import SESSION_COOKIE, Form, Who
from ukc.desk.login_pages import address_of, keep_cookie, typed_twice
from ukc.desk.rendering import by_field, page, see, texts
from ukc.desk.state import Desk, TheDesk
from ukc.errors import InputError, Problem

router = APIRouter()
_FIELDS = ("name", "role", "password", "account", "new_role", "new_password", "holder", "label")


def _accounts(request: Request, desk: Desk, status: int = 200, **form: object) -> Response:
    shown = {"people": desk.accounts.all(), "tokens": desk.accounts.tokens(), "roles": ROLES, "done": "", "secret": ""}
    return page(request, "accounts", status, **shown | form)


def _check_is_anothers(desk: Desk, name: str, own_name: str) -> None:
    """So the desk always keeps a harbour master, and a stolen session cannot take its own account over."""
    if not name:
        raise InputError(Problem("This is missing.", "Choose an account.", field="account"))
    if desk.accounts.are_one(name, own_name):
        fix = "Your own password is changed under your name, at the top of the page."
        raise InputError(Problem("Your own account cannot be changed here.", fix))


@router.get("/accounts")
def accounts_page(request: Request, desk: TheDesk) -> Response:
    return _accounts(request, desk)


@router.post("/accounts")
def change_accounts(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    typed, accounts = texts(form), desk.accounts
    step, name, secret = typed.get("step"), typed.get("account", ""), ""
    try:
        if step in ("role", "password", "remove"):
            _check_is_anothers(desk, name, account.name)
        if step == "add":
            added = accounts.add(typed.get("name", ""), typed.get("role", ""), str(form.get("password", "")))
            done = f"{added.name} can now log in, as {added.role}."
        elif step == "role":
            accounts.change(name, role=typed.get("new_role", ""))
            done = f"{name} is now {typed['new_role']}, and must log in again."
        elif step == "password":
            accounts.change(name, password=str(form.get("new_password", "")))
            done = f"{name} has a new password, and must log in again."
        elif step == "remove":
            accounts.remove(name)
            done = f"{name} is removed, with every session and token. What was signed in that name stands."
        elif step == "token":
            token_id, secret = accounts.new_token(typed.get("holder", ""), typed.get("label", ""))
            done = f"The token {token_id} is made. Copy it now, since it cannot be shown again."
        else:
            accounts.revoke_token(typed.get("token", ""))
            done = "The token is revoked."
    except InputError as error:
        prefix = "new_" if step in ("role", "password") else ""
        problems = [
            replace(e, field=prefix + e.field) if e.field in ("role", "password") else e for e in error.problems
        ]
        return _accounts(request, desk, 422, values=typed, errors=by_field(problems, _FIELDS))
    return _accounts(request, desk, done=done, secret=secret)


@router.get("/password")
def password_page(request: Request, changed: bool = False) -> Response:
    return page(request, "password", changed=changed)


@router.post("/password")
def change_password(request: Request, desk: TheDesk, form: Form, account: Who) -> Response:
    try:
        new = typed_twice(form)
        if (proof := desk.accounts.log_in(account.name, str(form.get("current", "")), address_of(request))) is None:
            raise InputError(Problem("This is not your password.", "Type it again.", field="current"))
        desk.accounts.log_out(proof)
        desk.accounts.change(account.name, password=new)
    except ThrottledError as error:
        return page(request, "password", 429, changed=False, errors={"current": [str(error)]})
    except InputError as error:
        errors = by_field(error.problems, ("current", "password", "again"))
        return page(request, "password", 422, changed=False, errors=errors)
    secret = desk.accounts.log_in(account.name, new, address_of(request))
    return keep_cookie(see("/password?changed=true"), request, SESSION_COOKIE, secret or "")
