"""Accounts, and the sessions and API tokens that stand for them. No secret is stored as it is."""

import hashlib
import secrets
import threading
import time
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import sqlalchemy as sa
from argon2 import PasswordHasher
from argon2.exceptions import InvalidHashError, VerificationError

from ukc.archive.database import Database
from ukc.archive.schema import accounts, credentials, login_attempts
from ukc.errors import BadValueError, InputError, Problem, UkcError, bad_input, quoted
from ukc.model.fields import read_choice, read_text

OFFICER, HARBOUR_MASTER, AUDITOR = ROLES = ("officer", "harbour-master", "auditor")
SESSION, TOKEN = "session", "token"
SESSION_S = 12 * 3600
SHORTEST_PASSWORD = 12
THROTTLE_S = 15 * 60
# Failures in that time. Few from one address, but many in all, so that a stranger cannot easily lock someone out.
_MOST_FOR_LOGIN_AND_ADDRESS, _MOST_FOR_ADDRESS, _MOST_FOR_LOGIN = 5, 30, 50
_SHORT_ID = 12
_hasher = PasswordHasher()
_hashing = threading.Semaphore(2)  # each takes 64 MB
_HOLDER = (
    sa.select(accounts.c.name, accounts.c.role)
    .join_from(credentials, accounts, credentials.c.login == accounts.c.login)
    .where(credentials.c.sha256 == sa.bindparam("digest"), credentials.c.kind == sa.bindparam("kind"))
    .where(sa.or_(credentials.c.expires.is_(None), credentials.c.expires > sa.bindparam("now")))
)


class ThrottledError(UkcError):
    pass


@dataclass(frozen=True)
class Account:
    name: str
    role: str


@dataclass(frozen=True)
class Token:
    id: str
    account: str
    label: str


def _digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def _login(name: str) -> str:
    # A digest, since what is typed for a name is sometimes a password.
    return _digest(unicodedata.normalize("NFKC", " ".join(name.split())).casefold())


def _hashed(password: str) -> str:
    if not SHORTEST_PASSWORD <= len(password) <= 1000:
        cause = f"A password needs {SHORTEST_PASSWORD} to 1000 characters."
        raise InputError(Problem(cause, "A few unrelated words do well.", field="password"))
    return _hasher.hash(unicodedata.normalize("NFKC", password))


def _typed(text: str | None, field: str, read: Callable[[Any, Any], str], limit: object) -> str:
    try:
        return read(text or "", limit)
    except BadValueError as error:
        raise InputError(error.at(field=field)) from None


@cache
def _decoy() -> str:
    """Checked for a name that has no account, so that the time taken does not tell."""
    return _hasher.hash(secrets.token_hex())


class Accounts:
    def __init__(self, database: Database) -> None:
        self._database = database

    def all(self) -> list[Account]:
        if not self._database.exists():
            return []
        with self._database.reading() as connection:
            return [Account(row.name, row.role) for row in connection.execute(accounts.select().order_by("name"))]

    def add(self, name: str, role: str, password: str, *, only_as_the_first: bool = False) -> Account:
        account = Account(_typed(name, "name", read_text, 100), _typed(role, "role", read_choice, ROLES))
        row = {"login": _login(name), "name": account.name, "role": account.role, "password_hash": _hashed(password)}
        with self._database.writing() as connection:
            if only_as_the_first and connection.execute(accounts.select()).first():
                raise bad_input("The first account has been made already.", "Log in.")
            if connection.execute(accounts.select().where(accounts.c.login == row["login"])).first():
                raise InputError(
                    Problem(f"There is an account {quoted(name)} already.", "Choose another.", field="name")
                )
            connection.execute(accounts.insert(), row)
        return account

    def change(self, name: str, *, role: str | None = None, password: str | None = None) -> None:
        """Either ends her sessions. Her API tokens stay, with the new role."""
        changes = (
            {"role": _typed(role, "role", read_choice, ROLES)}
            if password is None
            else {"password_hash": _hashed(password)}
        )
        with self._database.writing() as connection:
            login = self._existing(connection, name)
            connection.execute(accounts.update().where(accounts.c.login == login).values(changes))
            connection.execute(credentials.delete().where(credentials.c.login == login, credentials.c.kind == SESSION))
            connection.execute(login_attempts.delete().where(login_attempts.c.login == login))

    @staticmethod
    def are_one(name: str, other: str) -> bool:
        return _login(name) == _login(other)

    def remove(self, name: str) -> None:
        with self._database.writing() as connection:
            login = self._existing(connection, name)
            for table in (credentials, accounts):
                connection.execute(table.delete().where(table.c.login == login))

    @staticmethod
    def _existing(connection: sa.Connection, name: str) -> str:
        if not connection.execute(accounts.select().where(accounts.c.login == _login(name))).first():
            raise bad_input(f"There is no account {quoted(name)}.", "See 'ukc users list'.")
        return _login(name)

    def log_in(self, name: str, password: str, address: str) -> str | None:
        """A session's secret, or None for a wrong name or password."""
        login, now = _login(name), int(time.time())
        with self._database.writing() as connection:
            connection.execute(login_attempts.delete().where(login_attempts.c.at <= now - THROTTLE_S))
            connection.execute(credentials.delete().where(credentials.c.expires <= now))
            near = sa.or_(login_attempts.c.login == login, login_attempts.c.address == address)
            tried = [
                (r.login == login, r.address == address)
                for r in connection.execute(login_attempts.select().where(near))
            ]
            if (
                tried.count((True, True)) >= _MOST_FOR_LOGIN_AND_ADDRESS
                or sum(same for same, _ in tried) >= _MOST_FOR_LOGIN
                or sum(same for _, same in tried) >= _MOST_FOR_ADDRESS
            ):
                raise ThrottledError(f"Too many attempts. Try again in {THROTTLE_S // 60} minutes.")
            # Counted before it is checked, so that many at once cannot slip through.
            connection.execute(login_attempts.insert(), {"login": login, "address": address, "at": now})
            stored = connection.scalar(sa.select(accounts.c.password_hash).where(accounts.c.login == login))
        try:
            with _hashing:
                _hasher.verify(stored or _decoy(), unicodedata.normalize("NFKC", password))
        except (VerificationError, InvalidHashError, UnicodeError):
            return None
        with self._database.writing() as connection:
            connection.execute(login_attempts.delete().filter_by(login=login, address=address))
            still = connection.execute(accounts.select().filter_by(login=login, password_hash=stored)).first()
            return self._grant(connection, login, SESSION, "", now + SESSION_S) if still else None

    @staticmethod
    def _grant(connection: sa.Connection, login: str, kind: str, label: str, expires: int | None) -> str:
        secret = f"ukc_{secrets.token_urlsafe(32)}"
        row = {"sha256": _digest(secret), "login": login, "kind": kind, "label": label, "expires": expires}
        connection.execute(credentials.insert(), row)
        return secret

    def log_out(self, secret: str) -> None:
        with self._database.writing() as connection:
            connection.execute(credentials.delete().filter_by(sha256=_digest(secret), kind=SESSION))

    def holder(self, secret: str, kind: str) -> Account | None:
        if not (secret and self._database.exists()):
            return None
        with self._database.reading() as connection:
            row = connection.execute(
                _HOLDER, {"digest": _digest(secret), "kind": kind, "now": int(time.time())}
            ).first()
        return Account(row.name, row.role) if row else None

    def new_token(self, name: str, label: str = "") -> tuple[str, str]:
        """Its id and its secret, which cannot be had again."""
        label = label.strip() and _typed(label, "label", read_text, 200)
        with self._database.writing() as connection:
            secret = self._grant(connection, self._existing(connection, name), TOKEN, label, None)
        return _digest(secret)[:_SHORT_ID], secret

    def tokens(self) -> list[Token]:
        if not self._database.exists():
            return []
        query = sa.select(credentials, accounts.c.name).join_from(
            credentials, accounts, credentials.c.login == accounts.c.login
        )
        with self._database.reading() as connection:
            rows = connection.execute(query.where(credentials.c.kind == TOKEN).order_by(accounts.c.name))
            return [Token(row.sha256[:_SHORT_ID], row.name, row.label) for row in rows]

    def revoke_token(self, token_id: str) -> None:
        if token_id not in [each.id for each in self.tokens()]:
            raise bad_input(f"There is no token {quoted(token_id)}.", "See 'ukc users list'.")
        with self._database.writing() as connection:
            connection.execute(credentials.delete().where(credentials.c.sha256.startswith(token_id)))
