"""Attends to the mail in the background, so that no request waits for a mail server."""

import logging
import threading
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager

from fastapi import FastAPI

from ukc.api.mail import attend_to_the_mail
from ukc.desk.state import Desk
from ukc.errors import UkcError

_PAUSE_S = 5
_log = logging.getLogger("ukc.mail")


def _attend(desk: Desk, stopping: threading.Event) -> None:
    last_fault = ""
    while not stopping.is_set():
        desk.mail_is_due.clear()
        try:
            attend_to_the_mail(desk.office, desk.rechecker)
            last_fault = ""
        except Exception as error:  # the thread must outlive any fault, or nobody would be told of a revocation
            if str(error) != last_fault:
                _log.error("The mail is held up. %s", error, exc_info=not isinstance(error, UkcError))
            last_fault = str(error)
        desk.mail_is_due.wait(_PAUSE_S)


@asynccontextmanager
async def sending_mail(app: FastAPI) -> AsyncIterator[None]:
    desk, stopping = app.state.desk, threading.Event()
    threading.Thread(target=_attend, args=(desk, stopping), name="mail", daemon=True).start()
    yield
    stopping.set()
    desk.mail_is_due.set()
