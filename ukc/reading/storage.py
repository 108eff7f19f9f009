"""Writes a file so that a crash leaves the old one or the new."""

import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from ukc.errors import bad_input


@contextmanager
def writing(path: Path, *, private: bool = False) -> Iterator[BinaryIO]:
    draft = path.parent / f".ukc-{secrets.token_hex(6)}.part"
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600 if private else 0o666)) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        draft.replace(path)
    except OSError as error:
        fix = "Check the path, its permissions and the free space."
        raise bad_input(f"This cannot be written: {error.strerror or error}.", fix, path) from None
    finally:
        with suppress(OSError):
            draft.unlink()
    # So that the new name outlives a power cut. Windows cannot open a folder, and needs no such step.
    with suppress(OSError):
        folder = os.open(path.parent, os.O_RDONLY)
        try:
            os.fsync(folder)
        finally:
            os.close(folder)


def write_file(path: Path, content: bytes | str, *, private: bool = False) -> Path:
    with writing(path, private=private) as file:
        file.write(content.encode() if isinstance(content, str) else content)
    return path


def check_absent(paths: Iterable[Path]) -> None:
    for path in paths:
        if os.path.lexists(path):
            raise bad_input("This exists already, and was left as it is.", "Choose another place, or move it.", path)


def check_writable(folder: Path) -> None:
    """So that a bad folder is found before anything is signed."""
    write_file(folder / f".ukc-{secrets.token_hex(6)}.test", b"").unlink()
