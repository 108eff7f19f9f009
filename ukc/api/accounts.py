"""The desk's accounts, sessions and tokens."""

from ukc.office.accounts import (
    AUDITOR,
    HARBOUR_MASTER,
    OFFICER,
    ROLES,
    SESSION,
    SESSION_S,
    TOKEN,
    Account,
    Accounts,
    ThrottledError,
)
from ukc.office.issuing import Office

__all__ = [
    "AUDITOR",
    "HARBOUR_MASTER",
    "OFFICER",
    "ROLES",
    "SESSION",
    "SESSION_S",
    "TOKEN",
    "Account",
    "Accounts",
    "ThrottledError",
    "accounts_of",
]


def accounts_of(office: Office) -> Accounts:
    return Accounts(office.archive.database)
