"""Sends reports to pilots and agents, and tells them what becomes of each."""

from collections.abc import Callable, Sequence

from ukc.errors import ConflictError, Problem
from ukc.office import outbox, recipients
from ukc.office.issuing import Office
from ukc.office.mail_server import (
    SMTP_URL as SMTP_URL,
    mail_server as mail_server,
    read_addresses as read_addresses,
)
from ukc.office.outbox import Mail as Mail
from ukc.office.rechecks import Rechecker


def send_report(
    office: Office, rechecker: Rechecker, reference: str, addresses: Sequence[str], *, again: bool = False
) -> str:
    """It only puts the mail in the outbox, and gives the entry that it is about."""
    if not addresses:
        return reference
    if mail_server() is None:
        fix = f"Whoever runs the desk can name one in {SMTP_URL}."
        raise ConflictError(Problem("This desk has no mail server.", fix, field="email"))
    return recipients.send_report(office, rechecker, reference, addresses, again=again)


def attend_to_the_mail(office: Office, new_rechecker: Callable[[], Rechecker]) -> None:
    try:
        recipients.tell_of_changes(office, new_rechecker)
    finally:
        if server := mail_server():
            outbox.deliver(office, server)


def mail_about(office: Office, reference: str) -> list[Mail]:
    return outbox.mail_about(office.archive.database, reference)


def mail_in_trouble(office: Office) -> list[Mail]:
    return outbox.mail_in_trouble(office.archive.database)
