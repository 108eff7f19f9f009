"""Files that are held in a database or in memory, with paths that the readers can follow as they do those on a disk."""

import hashlib
import posixpath
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path, PurePosixPath
from typing import TypeAlias

Label: TypeAlias = tuple[str, str | None]
"""What a file is about, such as a name and a number, so that it can be found without reading them all."""


def _nowhere(digest: str) -> bytes:
    raise KeyError(digest)


@dataclass(frozen=True, eq=False)
class StoredFolder:
    """It never changes, and none of its paths can lead to the disk."""

    digests: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each file, by its path."""
    fetch: Callable[[str], bytes] = _nowhere
    """Gives the content that has a digest."""
    labels: Mapping[str, Label] = field(default_factory=dict)

    def __truediv__(self, name: str) -> "StoredPath":
        return StoredPath(self, ".") / name

    def read(self, name: str) -> bytes:
        return self.fetch(self.digests[name])

    def changed(self, contents: Mapping[str, bytes | None]) -> "StoredFolder":
        """None removes a file."""
        digests, new = dict(self.digests), {}
        for name, content in contents.items():
            if content is None:
                digests.pop(name, None)
            else:
                digests[name] = hashlib.sha256(content).hexdigest()
                new[digests[name]] = content
        labels = {name: each for name, each in self.labels.items() if digests.get(name) == self.digests[name]}
        return StoredFolder(digests, lambda digest: new[digest] if digest in new else self.fetch(digest), labels)

    @cached_property
    def members(self) -> dict[str, set[str]]:
        """The paths in each folder."""
        found: dict[str, set[str]] = {".": set()}
        for name in self.digests:
            while name != ".":
                folder = name.rpartition("/")[0] or "."
                found.setdefault(folder, set()).add(name)
                name = folder
        return found


@dataclass(frozen=True)
class StoredPath:
    """As much of a `Path` as the readers use."""

    folder: StoredFolder
    path: str

    def __str__(self) -> str:
        return self.path

    def __truediv__(self, name: str) -> "StoredPath":
        return StoredPath(self.folder, posixpath.normpath(posixpath.join(self.path, name)))

    @property
    def parent(self) -> "StoredPath":
        return self / ".."

    @property
    def name(self) -> str:
        return self.path.rpartition("/")[2]

    @property
    def stem(self) -> str:
        return PurePosixPath(self.path).stem

    @property
    def suffix(self) -> str:
        return PurePosixPath(self.path).suffix

    def with_name(self, name: str) -> "StoredPath":
        return self.parent / name

    def is_file(self) -> bool:
        return self.path in self.folder.digests

    def is_dir(self) -> bool:
        return self.path in self.folder.members

    def exists(self) -> bool:
        return self.is_file() or self.is_dir()

    def iterdir(self) -> Iterator["StoredPath"]:
        return (StoredPath(self.folder, each) for each in self.folder.members.get(self.path, ()))


AnyPath: TypeAlias = Path | StoredPath


def files_in(folder: AnyPath) -> list[AnyPath]:
    """In order of name, without hidden files or folders. A folder that is not there has none."""
    members: list[AnyPath] = [*folder.iterdir()] if folder.is_dir() else []
    return sorted((each for each in members if not each.name.startswith(".")), key=str)


def is_same_file(one: AnyPath, other: AnyPath) -> bool:
    return one.samefile(other) if isinstance(one, Path) and isinstance(other, Path) else one == other
