"""The port's SMTP server, and the addresses that mail may go to."""

import os
import re
import smtplib
import ssl
from contextlib import suppress
from dataclasses import dataclass, field
from email.message import EmailMessage
from urllib.parse import unquote, urlsplit

from ukc.errors import InputError, Problem, bad_input, quoted

SMTP_URL, MAIL_FROM = "UKC_SMTP_URL", "UKC_MAIL_FROM"
MOST_ADDRESSES = 10
_ADDRESS = re.compile(
    r"[\w'+-]+(\.[\w'+-]+)*@[a-z0-9]([a-z0-9-]*[a-z0-9])?(\.[a-z0-9]([a-z0-9-]*[a-z0-9])?)+", re.A | re.I
)
_LONGEST_ADDRESS = 254
_THIS_COMPUTER = ("localhost", "127.0.0.1", "::1")
_PATIENCE_S = 20


def _is_an_address(text: str) -> bool:
    return len(text) <= _LONGEST_ADDRESS and bool(_ADDRESS.fullmatch(text))


def read_addresses(text: str, field: str) -> list[str]:
    """Only a bare address can reach a header. A name before one, as a mail program copies it, is dropped."""
    found = {}
    for part in re.split(r"[,;\r\n]", re.sub(r'"[^"@\r\n]*"', "", text[:5000])):
        named = re.fullmatch(r"[^<>@]*<([^<>]*)>\s*", part)
        for word in [named[1]] if named else part.split():
            if not _is_an_address(word):
                fix = "Write addresses like pilot@example.org, with commas between them."
                raise InputError(Problem(f"{quoted(word)} is not an email address.", fix, field=field))
            found[word.lower()] = word
    if len(found) > MOST_ADDRESSES or len(text) > 5000:
        raise InputError(Problem("These are too many addresses.", f"Give at most {MOST_ADDRESSES}.", field=field))
    return list(found.values())


@dataclass(frozen=True)
class MailServer:
    host: str
    port: int
    is_tls_from_the_start: bool
    sender: str
    user: str
    password: str = field(repr=False)

    def send(self, message: EmailMessage, address: str) -> None:
        """It raises an OSError, which smtplib's own errors are. Mail leaves this computer only under TLS."""
        where = (self.host, self.port, self.sender.partition("@")[2])
        if self.is_tls_from_the_start:
            link: smtplib.SMTP = smtplib.SMTP_SSL(*where, timeout=_PATIENCE_S, context=ssl.create_default_context())
        else:
            link = smtplib.SMTP(*where, timeout=_PATIENCE_S)
        try:
            if not self.is_tls_from_the_start and self.host not in _THIS_COMPUTER:
                link.starttls(context=ssl.create_default_context())
            if self.user:
                link.login(self.user, self.password)
            link.send_message(message, self.sender, [address])
            with suppress(OSError):  # it has been taken, and must not be sent again
                link.quit()
        finally:
            link.close()


def mail_server() -> MailServer | None:
    """None if the port has set none."""
    if not (given := os.environ.get(SMTP_URL, "").strip()):
        return None
    try:
        url = urlsplit(given)
        port = url.port or {"smtp": 587, "smtps": 465}.get(url.scheme)
    except ValueError:
        port = None
    if not (port and url.scheme in ("smtp", "smtps") and url.hostname and unquote(given).isascii()):
        raise bad_input(f"{SMTP_URL} cannot be read.", "Write it like smtp://user:password@mail.example.org:587.")
    if not _is_an_address(sender := os.environ.get(MAIL_FROM, "").strip()):
        raise bad_input(f"{MAIL_FROM} is not an email address.", "Set it to one such as desk@example.org.")
    return MailServer(
        url.hostname, port, url.scheme == "smtps", sender, unquote(url.username or ""), unquote(url.password or "")
    )
