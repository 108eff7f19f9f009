"""The mail and the gauges are attended to in the background, so that no request waits for another server."""

import logging
import threading
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager

from fastapi import FastAPI

from ukc.api.gauges import poll_gauges
from ukc.api.mail import attend_to_the_mail
from ukc.desk.state import Desk
from ukc.errors import UkcError

_PAUSE_S = 5


def _keep_at(name: str, job: Callable[[], None], due: threading.Event, stopping: threading.Event) -> None:
    last_fault = ""
    while not stopping.is_set():
        due.clear()
        try:
            job()
            last_fault = ""
        except Exception as error:  # the thread must outlive any fault, or nobody would be told of a revocation
            if str(error) != last_fault:
                log = logging.getLogger(f"ukc.{name}")
                log.error("The %s cannot be attended to. %s", name, error, exc_info=not isinstance(error, UkcError))
            last_fault = str(error)
        due.wait(_PAUSE_S)


@asynccontextmanager
async def in_the_background(app: FastAPI) -> AsyncIterator[None]:
    desk: Desk = app.state.desk

    def mail() -> None:
        attend_to_the_mail(desk.office, desk.rechecker)

    def gauges() -> None:
        if poll_gauges(desk.office, desk.last_port):
            desk.mail_is_due.set()

    stopping, jobs = threading.Event(), ((mail, desk.mail_is_due), (gauges, threading.Event()))
    for job, due in jobs:
        threading.Thread(
            target=_keep_at, args=(job.__name__, job, due, stopping), name=job.__name__, daemon=True
        ).start()
    yield
    stopping.set()
    for _, due in jobs:
        due.set()
