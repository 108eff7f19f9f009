"""What the desk's requests share: the office, the accounts, and the port as its files stand now."""

import asyncio
from collections.abc import AsyncIterator
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, Request

from ukc.api.accounts import accounts_of
from ukc.api.offices import Office
from ukc.api.plans import TransitPlan, load_request
from ukc.api.ports import Port, WatchedPort

_LONG_JOBS_AT_ONCE = 2


class Desk:
    def __init__(self, office: Office, port_file: Path | None) -> None:
        self.office = office
        self.accounts = accounts_of(office)
        self.long_jobs = asyncio.Semaphore(_LONG_JOBS_AT_ONCE)
        self._watched = WatchedPort(port_file) if port_file else None

    @property
    def port(self) -> Port | None:
        return self._watched.current() if self._watched else None

    @property
    def last_port(self) -> Port | None:
        return self._watched.last_readable() if self._watched else None

    @property
    def zone(self) -> tzinfo:
        return port.time_zone if (port := self.last_port) else UTC

    def plan(self, data: Any, *, timed: bool = True) -> TransitPlan:
        return load_request(data, self.port, timed=timed)


async def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


TheDesk = Annotated[Desk, Depends(_desk)]


async def _waiting_its_turn(desk: TheDesk) -> AsyncIterator[None]:
    async with desk.long_jobs:
        yield


LONG_JOB = [Depends(_waiting_its_turn)]
"""So that long searches cannot take every thread."""
