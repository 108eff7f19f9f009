"""A revision in the making."""

import posixpath
import re
import time
import unicodedata
from collections.abc import Callable
from datetime import datetime
from functools import cached_property
from itertools import count

from ukc.errors import BadValueError, InputError, NotFoundError, Problem, quoted
from ukc.model.fields import read_path, read_text
from ukc.port.editing.long_form import Data, in_long_form
from ukc.port.ports import PORT_FILE, Port
from ukc.reading.stored_files import StoredFolder
from ukc.reading.yaml_files import read_yaml
from ukc.reading.yaml_writing import as_yaml, unshared


class Draft:
    def __init__(self, folder: StoredFolder, read_port: Callable[[], Port] | None) -> None:
        """`read_port` gives what the folder reads as. It is None before the first revision."""
        self.folder, self._read_port, self.now = folder, read_port, time.time()
        self.starts: datetime | None = None
        """When the change takes effect, if that is later."""
        self.author = ""
        self.advice: list[str] = []
        """What its author should know before saving it."""
        self._as_read: dict[str, Data] = {}
        self._documents: dict[str, Data] = {}
        self._files: dict[str, bytes | None] = {}

    @property
    def is_first(self) -> bool:
        return not self.folder.digests

    @cached_property
    def port(self) -> Port:
        """As it was before this change."""
        if self._read_port is None:
            raise NotFoundError(Problem("The port has not been set up.", "Set it up first, under Port."))
        return self._read_port()

    @property
    def port_file(self) -> Data:
        return self.document(PORT_FILE)

    def document(self, name: str) -> Data:
        """To be changed in place. One that is not there yet starts empty."""
        if name not in self._documents:
            path = self.folder / name
            self._as_read[name] = in_long_form(read_yaml(path).data) if path.is_file() else {}
            self._documents[name] = unshared(self._as_read[name])
        return self._documents[name]

    def as_read(self, name: str) -> Data:
        self.document(name)
        return self._as_read[name]

    def put(self, name: str, content: bytes | None) -> None:
        """None removes it."""
        self._documents.pop(name, None)
        self._files[name] = content

    def free_name(self, folder: str, wanted: str, suffix: str = "") -> str:
        """A path that any file system can take, and that nothing has yet."""
        plain = unicodedata.normalize("NFKD", wanted).encode("ascii", "ignore").decode().lower()
        stem = re.sub(r"[^a-z0-9]+", "-", plain)[:60].strip("-")
        stem = f"{stem}-1" if re.fullmatch(r"|con|prn|aux|nul|com\d|lpt\d", stem) else stem  # Windows forbids these
        names = (posixpath.normpath(f"{folder}/{stem}{f'-{n}' if n > 1 else ''}{suffix}") for n in count(1))
        return next(e for e in names if not ((self.folder / e).exists() or e in self._documents or e in self._files))

    def cannot_wait(self, what: str) -> None:
        if self.starts:
            fix = "Leave the date out. To keep ships off a leg until then, post a notice that closes it."
            raise InputError(Problem(f"{what} cannot take effect from a later date.", fix, field="takes_effect"))

    def finished(self) -> StoredFolder:
        changed = {name: as_yaml(data) for name, data in self._documents.items() if data != self._as_read[name]}
        if commented := [name for name in changed if name in self.folder.digests and self._has_comments(name)]:
            files = ", ".join(commented[:3])
            self.advice.append(f"The comments that were imported with {files} stay only in earlier revisions.")
        return self.folder.changed(self._files | changed)

    def _has_comments(self, name: str) -> bool:
        return bool(re.search(rb"(?m)^ *# |  # ", self.folder.read(name)))


def path_of(name: str) -> str:
    """Of a file that the port file names."""
    return posixpath.normpath(read_path(name))


def typed_name(text: str, field: str) -> str:
    try:
        return read_text(text)
    except BadValueError as error:
        raise InputError(error.at(field=field)) from None


def gone(what: str, name: str) -> NotFoundError:
    return NotFoundError(
        Problem(f"The port has no {what} {quoted(name)}.", "It may just have been changed: see History.")
    )
