"""What the desk's requests share: the office, the accounts, and the port as it stands now."""

import asyncio
import threading
from collections.abc import AsyncIterator
from dataclasses import dataclass
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, Request

from ukc.api.accounts import accounts_of
from ukc.api.offices import Office
from ukc.api.plans import TransitPlan, load_request
from ukc.api.ports import Port, WatchedPort
from ukc.api.rechecks import Rechecker
from ukc.api.register import basis_of
from ukc.api.weather import DaysWeather, counting_the_days_weather, last_weather
from ukc.errors import ConflictError, UkcError, with_options_called
from ukc.quantities.feet import METRES, lengths_in

_LONG_JOBS_AT_ONCE = 2
OPTIONS_OF_THE_DESK = {"despite_register": "'ukc serve' its option despite-register"}


@dataclass(frozen=True)
class Today:
    """The port and its weather, read once for a request."""

    port: Port | None
    fault: str
    weather: DaysWeather | None

    @property
    def zone(self) -> tzinfo:
        return self.port.time_zone if self.port else UTC

    @property
    def units(self) -> str:
        return self.port.form.units if self.port else METRES


class Desk:
    def __init__(self, office: Office, port_file: Path | None, *, despite_register: bool = False) -> None:
        """With no port file, the port is the register's."""
        self.office, self.port_file, self.despite_register = office, port_file, despite_register
        self.accounts = accounts_of(office)
        self.long_jobs = asyncio.Semaphore(_LONG_JOBS_AT_ONCE)
        self.welcome_code = ""
        """Lets its holder make the first account."""
        self.issuing = threading.Lock()
        self.mail_is_due = threading.Event()
        """Wakes the thread that sends it."""
        self._read_port = WatchedPort(port_file).current if port_file else office.register.current
        self._last_readable: Port | None = None

    @property
    def port(self) -> Port | None:
        """It raises while the port cannot be read."""
        with lengths_in(METRES):  # its files' notes go into records, so they must not depend on who asked first
            self._last_readable = port = self._read_port()
        return port

    def port_and_fault(self) -> tuple[Port | None, str]:
        """For what must go on working while the port is broken: the last that could be read, and why this cannot."""
        try:
            return self.port, ""
        except UkcError as error:
            return self._last_readable, str(error)

    @property
    def last_port(self) -> Port | None:
        return self.port_and_fault()[0]

    @property
    def zone(self) -> tzinfo:
        return port.time_zone if (port := self.last_port) else UTC

    @property
    def units(self) -> str:
        return port.form.units if (port := self.last_port) else METRES

    def why_nothing_can_be_issued(self, port: Port | None) -> str:
        """Empty unless its port file differs from the register."""
        try:
            basis_of(self.office.register, port, despite_register=self.despite_register)
        except ConflictError as error:
            return f"{error.problems[0].cause} {with_options_called(error.problems[0].fix, OPTIONS_OF_THE_DESK)}"
        return ""

    def plan(self, data: Any, *, timed: bool = True) -> TransitPlan:
        return counting_the_days_weather(self.office, load_request(data, self.port, timed=timed))

    def today(self) -> Today:
        port, fault = self.port_and_fault()
        return Today(port, fault, last_weather(self.office, port))

    def rechecker(self) -> Rechecker:
        return Rechecker(self.office, *self.port_and_fault())


async def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


TheDesk = Annotated[Desk, Depends(_desk)]


async def _waiting_its_turn(desk: TheDesk) -> AsyncIterator[None]:
    async with desk.long_jobs:
        yield


LONG_JOB = [Depends(_waiting_its_turn)]
"""So that long searches cannot take every thread."""
