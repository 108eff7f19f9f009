"""Mail waits in the archive's database until the server takes it. So none is lost, though one may be sent twice."""

import smtplib
import time
from dataclasses import asdict, dataclass, fields
from datetime import UTC, datetime
from email.message import EmailMessage
from email.utils import format_datetime

import sqlalchemy as sa

from ukc.archive.database import Database
from ukc.archive.schema import outbox
from ukc.engine.passage import DAY
from ukc.errors import NotFoundError, NotGenuineError
from ukc.model.fields import printable
from ukc.office.issuing import Office
from ukc.office.mail_server import MailServer

WAITING, SENT, REJECTED = "waiting", "sent", "rejected"
_PAUSES_S = (5, 15, 30, 60, 120)
"""Before each new attempt. The last is repeated for as long as it takes."""
_CLAIM_S = 120
_LATE_AFTER_S = 120
_TRIED_FOR_S = 3 * DAY
"""While a server that answers keeps putting one message off."""
_KEPT_S = 90 * DAY
_MEDIA_TYPES = {"html": ("text", "html"), "pdf": ("application", "pdf")}


@dataclass(frozen=True)
class Letter:
    subject: str
    """Only ukc's own words, and a reference."""
    body: str
    attached: str | None
    """The entry whose signed files go with it."""


@dataclass(frozen=True)
class Mail:
    number: int
    reference: str
    address: str
    subject: str
    body: str
    attached: str | None
    queued: int
    state: str
    attempts: int
    fault: str | None


_MAIL = sa.select(*(outbox.c[each.name] for each in fields(Mail))).order_by(outbox.c.number)


def post(connection: sa.Connection, reference: str, address: str, letter: Letter) -> None:
    now, last = int(time.time()), connection.scalar(sa.select(sa.func.max(outbox.c.number))) or 0
    connection.execute(outbox.delete().where(outbox.c.state != WAITING, outbox.c.queued < now - _KEPT_S))
    row = {"number": last + 1, "reference": reference, "address": address, "queued": now, "next_attempt": now}
    connection.execute(outbox.insert(), row | asdict(letter) | {"state": WAITING, "attempts": 0})


def _found(database: Database, query: sa.Select[tuple[object, ...]]) -> list[Mail]:
    if not database.exists():
        return []
    with database.reading() as connection:
        return [Mail(**each) for each in connection.execute(query).mappings()]


def mail_about(database: Database, reference: str) -> list[Mail]:
    return _found(database, _MAIL.where(outbox.c.reference == reference))


def mail_in_trouble(database: Database) -> list[Mail]:
    """What has failed or waited long, and what was rejected within a day."""
    now = int(time.time())
    is_stuck = (outbox.c.state == WAITING) & (outbox.c.fault.is_not(None) | (outbox.c.queued < now - _LATE_AFTER_S))
    return _found(
        database, _MAIL.where(is_stuck | ((outbox.c.state == REJECTED) & (outbox.c.next_attempt > now - DAY)))
    )


def deliver(office: Office, server: MailServer) -> None:
    """Sends all that is due. Each address gets its mail in order, so that an approval never follows its revocation."""
    database = office.archive.database
    while mail := _claim_next(database):
        state, fault, is_down = SENT, None, False
        try:
            server.send(_message(office, mail, server.sender), mail.address)
        except smtplib.SMTPRecipientsRefused as error:
            code, said = error.recipients[mail.address]
            state, fault = _outcome(mail, code, said)
        except smtplib.SMTPDataError as error:
            state, fault = _outcome(mail, error.smtp_code, error.smtp_error)
        except OSError as error:
            state, fault, is_down = WAITING, f"The mail server cannot be used: {printable(str(error))}", True
        except (NotFoundError, NotGenuineError) as error:
            state, fault = REJECTED, printable(str(error))
        again = int(time.time()) + _PAUSES_S[min(mail.attempts, len(_PAUSES_S) - 1)]
        with database.writing() as connection:
            this = outbox.update().where(outbox.c.number == mail.number)
            connection.execute(this.values(state=state, fault=fault, next_attempt=again))
        if is_down:
            return


def _outcome(mail: Mail, code: int, said: bytes | str) -> tuple[str, str]:
    words = said.decode(errors="replace") if isinstance(said, bytes) else said
    # A refusal to relay, or for want of a login, is a fault in the server's settings, which someone may put right.
    is_of_the_server = code in (530, 535) or words.startswith(("5.7.", "5.3.0")) or "relay" in words.lower()
    is_final = (code >= 500 and not is_of_the_server) or time.time() - mail.queued > _TRIED_FOR_S
    return REJECTED if is_final else WAITING, f"The mail server said: {code} {printable(words)}"


def _claim_next(database: Database) -> Mail | None:
    """No other desk takes it for a while. If this one dies meanwhile, another then does."""
    now, earlier = int(time.time()), outbox.alias()
    is_behind = sa.exists().where(
        sa.func.lower(earlier.c.address) == sa.func.lower(outbox.c.address),
        earlier.c.state == WAITING,
        earlier.c.number < outbox.c.number,
    )
    due = _MAIL.where(outbox.c.state == WAITING, outbox.c.next_attempt <= now, ~is_behind).limit(1)
    if not _found(database, due):  # so that an idle desk never takes the writers' lock
        return None
    with database.writing() as connection:
        if (row := connection.execute(due).mappings().first()) is None:
            return None
        this = outbox.update().where(outbox.c.number == row["number"])
        connection.execute(this.values(attempts=row["attempts"] + 1, next_attempt=now + _CLAIM_S))
    return Mail(**row)


def _message(office: Office, mail: Mail, sender: str) -> EmailMessage:
    message = EmailMessage()
    message["From"], message["To"], message["Subject"] = sender, mail.address, mail.subject
    message["Date"] = format_datetime(datetime.fromtimestamp(mail.queued, UTC))
    message["Message-ID"] = f"<{mail.reference}.{mail.number}.{mail.queued}@{sender.partition('@')[2]}>"
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(mail.body, cte="quoted-printable")
    if mail.attached:
        stored = office.fetch(mail.attached)[1]
        for suffix, content in reversed(stored.reports.items()):
            # As bytes, so that no line ending changes and the signature still holds.
            main, sub = _MEDIA_TYPES[suffix]
            message.add_attachment(content, main, sub, filename=f"{stored.file_name}.{suffix}")
    return message
