"""What the desk's requests share: the office, the accounts, and the port as its files stand now."""

import asyncio
import threading
from collections.abc import AsyncIterator
from contextlib import suppress
from datetime import UTC, tzinfo
from pathlib import Path
from typing import Annotated, Any

from fastapi import Depends, Request

from ukc.api.plans import TransitPlan
from ukc.errors import InputError, UkcError
from ukc.office.accounts import Accounts
from ukc.office.issuing import Office
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port, read_port
from ukc.port.transits import read_transit
from ukc.quantities.times import read_zone
from ukc.reading.yaml_files import ParsedFile
from ukc.tides.accepted import FOLDER

_LONG_JOBS_AT_ONCE = 2


class PortError(UkcError):
    """The port's own files are at fault, not the request."""


class Desk:
    def __init__(self, office: Office, port_file: Path | None) -> None:
        self.office = office
        self.accounts = Accounts(office.archive.database)
        self.long_jobs = asyncio.Semaphore(_LONG_JOBS_AT_ONCE)
        self._port_file = port_file
        self._port: Port | None = None
        self._read_at: list[object] = []
        self._reading = threading.Lock()

    @property
    def port(self) -> Port | None:
        """Read again whenever one of its files has changed. If it then cannot be, nothing is assessed."""
        with self._reading:
            # The stamps are taken first, so that a change during the reading is seen too.
            while self._port_file and (stamps := self._stamps()) != self._read_at:
                try:
                    port = read_port(self._port_file, installed_catalogue())
                    _ = port.ships
                except InputError as error:
                    raise PortError(f"The port's files cannot be read, so nothing can be assessed.\n{error}") from None
                self._port, self._read_at = port, stamps
            return self._port

    def _stamps(self) -> list[object]:
        assert self._port_file
        files = [self._port_file, *(self._port_file.parent / FOLDER).glob("*/*.json")]
        if self._port:
            files += [*self._port.files, *(self._port.ships_folder.glob("*") if self._port.ships_folder else ())]
        stamps: list[object] = []
        for path in sorted(files):
            with suppress(OSError):
                status = path.stat()
                stamps.append((path, status.st_mtime_ns, status.st_ctime_ns, status.st_size))
        return stamps

    @property
    def last_port(self) -> Port | None:
        """For what must go on working while the port's files are broken, such as a revocation."""
        with suppress(PortError):
            return self.port
        return self._port

    @property
    def zone(self) -> tzinfo:
        return read_zone(port.form.timezone) if (port := self.last_port) else UTC

    def plan(self, data: Any, *, timed: bool = True) -> TransitPlan:
        # With no folder, a transit can name no file.
        return TransitPlan(*read_transit(ParsedFile(None, data), None, installed_catalogue(), self.port, timed=timed))


async def _desk(request: Request) -> Desk:
    desk: Desk = request.app.state.desk
    return desk


TheDesk = Annotated[Desk, Depends(_desk)]


async def _waiting_its_turn(desk: TheDesk) -> AsyncIterator[None]:
    async with desk.long_jobs:
        yield


LONG_JOB = [Depends(_waiting_its_turn)]
"""So that long searches cannot take every thread."""
