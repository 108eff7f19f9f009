"""Remembers which files a clearance came from, so that a recheck or a dispensation can look at them again.

A path is of one computer only, so this is kept in the home folder, and not in the signed record.
"""

import hashlib
import json
from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from ukc.errors import InputError
from ukc.reading.storage import write_file

_FOLDER = "origins"


@dataclass(frozen=True)
class Origin:
    port_file: Path | None
    """None if the port came from the register."""
    digests: dict[str, str | None]
    """Of each other file, such as her ship's file or a policy of the transit's own, by its path."""

    def changed_files(self) -> list[str]:
        """One that has gone has nothing new to say."""
        return [path for path, digest in self.digests.items() if _digest(Path(path)) not in (None, digest)]


def _digest(path: Path) -> str | None:
    with suppress(OSError), path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
    return None


def remember_origin(home: Path, reference: str, port_file: Path | None, others: Iterable[Path]) -> None:
    stored = {
        "port": port_file and str(port_file.absolute()),
        "digests": {str(each.absolute()): _digest(each) for each in others},
    }
    with suppress(InputError):  # a recheck or a dispensation then asks for the port file
        write_file(home / _FOLDER / f"{reference}.json", json.dumps(stored))


def origin_of(home: Path, reference: str) -> Origin | None:
    with suppress(OSError, ValueError, KeyError, TypeError):
        stored = json.loads((home / _FOLDER / f"{reference}.json").read_bytes())
        return Origin(stored["port"] and Path(stored["port"]), dict(stored["digests"]))
    return None
