"""Remembers which port file a refusal or a referral came from, so that a dispensation can read it again.

A path is of one computer only, so it is kept in the home folder, and not in the signed record.
"""

import os
from contextlib import suppress
from pathlib import Path

from ukc.errors import InputError
from ukc.reading.storage import write_file

_FOLDER = "port-files"


def remember_port_file(home: Path, reference: str, port_file: Path) -> None:
    with suppress(InputError):  # a dispensation then asks for the file
        write_file(home / _FOLDER / reference, os.fsencode(port_file.absolute()))


def remembered_port_file(home: Path, reference: str) -> Path | None:
    with suppress(OSError):
        return Path(os.fsdecode((home / _FOLDER / reference).read_bytes()))
    return None
