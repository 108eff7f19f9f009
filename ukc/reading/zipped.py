"""ZIP containers (xlsx, RTZP, bundles), refused before they are unpacked if they would be too large."""

import io
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

from ukc.errors import bad_input
from ukc.reading.text import MEGABYTE

MOST_MEMBERS = 1000
ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, NotImplementedError, RuntimeError)


def is_zip(content: bytes) -> bool:
    return content.startswith(b"PK\x03\x04")


@contextmanager
def opened_zip(content: bytes, file: str, largest: int) -> Iterator[zipfile.ZipFile]:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as container:
            members = container.infolist()
            # zipfile stops reading a member at its stated size, so a false one cannot get round this.
            if len(members) > MOST_MEMBERS or sum(each.file_size for each in members) > largest:
                limits = f"{MOST_MEMBERS} members and {largest / MEGABYTE:g} MB"
                raise bad_input(f"This file unpacks to more than the limit of {limits}.", "Split it.", file)
            yield container
    except ZIP_FAULTS as error:
        raise bad_input(f"This file cannot be unpacked: {error}.", "Save or export it again.", file) from None
