"""A port for a process that runs for months: its files may change, and its tides run out."""

import threading
from contextlib import suppress
from datetime import UTC
from pathlib import Path

import numpy as np

from ukc.engine.passage import DAY
from ukc.errors import InputError
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.ports import Port, read_port
from ukc.port.stations import PortError
from ukc.quantities.times import moment_at, written
from ukc.quantities.zones import name_of_zone, old_rules_warning
from ukc.tides.accepted import FOLDER

WARNING_DAYS = 14


class WatchedPort:
    def __init__(self, port_file: Path) -> None:
        self._port_file = port_file
        self._port: Port | None = None
        self._read_at: list[object] | None = None
        self._reading = threading.Lock()

    def current(self) -> Port:
        """Read again whenever one of its files has changed. If its own file or a policy is broken, it raises."""
        with self._reading:
            if self._port and self._port.broken_parts:  # a file that is missing has no stamp to change
                self._read_at = None
            # The stamps are taken first, so that a change during the reading is seen too.
            while (stamps := self._stamps()) != self._read_at:
                try:
                    self._port = read_port(self._port_file, installed_catalogue(), in_part=True)
                except InputError as error:
                    raise PortError(f"The port's files cannot be read, so nothing can be assessed.\n{error}") from None
                _ = self._port.ships  # now, while the stamps are those of their files
                self._read_at = stamps
            assert self._port is not None
            return self._port

    def _stamps(self) -> list[object]:
        files = [self._port_file, *(self._port_file.parent / FOLDER).glob("*/*.json")]
        if port := self._port:
            files += [Path(str(each)) for each in port.files]
            files += Path(str(port.ships_folder)).glob("*") if port.ships_folder else ()
        stamps: list[object] = []
        for path in sorted(files):
            with suppress(OSError):
                status = path.stat()
                stamps.append((path, status.st_mtime_ns, status.st_ctime_ns, status.st_size))
        return stamps


def zone_warning(port: Port, now: float) -> str | None:
    return old_rules_warning(moment_at(now, UTC).year) if name_of_zone(port.time_zone) else None


def tide_warnings(port: Port, now: float) -> list[str]:
    warnings, until = [], now + WARNING_DAYS * DAY
    for kind, curves in (("tide", port.stations.tides), ("current", port.stations.currents)):
        for name, curve in curves.items():
            if curve is None:  # its file cannot be read, which is said elsewhere
                continue
            ahead = np.concatenate(([now], curve.knots_between(now, until), [until]))
            unknown = np.flatnonzero(np.isnan(curve.at(ahead)))
            if unknown.size and unknown[0] == 0:
                warnings.append(f"The {kind} at {name} is not known at this hour.")
            elif unknown.size:
                last = written(moment_at(ahead[unknown[0] - 1], port.time_zone))
                warnings.append(f"The {kind} at {name} runs out at {last}.")
    return warnings
