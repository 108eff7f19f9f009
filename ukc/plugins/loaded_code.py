"""A third party's code as it was when it was loaded, and whether it still is."""

import hashlib
import sys
import threading
from pathlib import Path
from typing import Protocol

from ukc.plugins.code_files import file_of, files_under
from ukc.plugins.digest import Source, digest_of, read_source, with_own_imports


class Code(Protocol):
    """What identifies the code behind a formula or a quantity."""

    @property
    def digest(self) -> str: ...

    @property
    def earlier_digests(self) -> frozenset[str]:
        """What earlier releases of ukc called this same code. A pin on one of them holds."""

    def left_out_of(self, digest: str) -> list[str]:
        """The files that an earlier digest does not cover."""

    def changed_files(self) -> list[Path]:
        """Those that could now give another result than the digest stands for."""


class LoadedFiles:
    def __init__(self, roots: dict[str, Path]) -> None:
        self._roots = roots
        self.paths = files_under(roots)
        self._stamps = {name: _stamp(path) for name, path in self.paths.items()}
        self._hashes = {name: _hash(path) for name, path in self.paths.items()}
        self.digest = digest_of(self._hashes)
        self._in_memory = set(filter(self._is_imported, self.paths))
        self._changed: set[Path] = set()
        self._checking = threading.Lock()

    def _is_imported(self, name: str) -> bool:
        return _module_named(name) in sys.modules

    def changed(self) -> list[Path]:
        """A module that is in memory cannot change what runs. Any other file may yet be read, so it must not change.

        A change counts even once it is undone, since the plugin may have kept what it read meanwhile.
        """
        with self._checking:
            for name, path in (self.paths | files_under(self._roots)).items():
                if name in self._in_memory:
                    continue
                if not self._is_as_loaded(name, path):
                    self._changed.add(path)
                elif self._is_imported(name):
                    self._in_memory.add(name)
            return sorted(self._changed)

    def _is_as_loaded(self, name: str, path: Path) -> bool:
        try:
            if (stamp := _stamp(path)) != self._stamps.get(name):
                if _hash(path) != self._hashes.get(name):
                    return False
                self._stamps[name] = stamp
        except OSError:
            return False
        return True


def _module_named(file: str) -> str:
    """Empty for a data file."""
    return file.removesuffix(".py").removesuffix("/__init__").replace("/", ".") if file.endswith(".py") else ""


def _stamp(path: Path) -> tuple[int, int, int]:
    status = path.stat()
    return status.st_mtime_ns, status.st_ctime_ns, status.st_size


def _hash(path: Path) -> bytes:
    if path.suffix == ".py":
        return hashlib.sha256(read_source(path).content).digest()
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").digest()


class PluginCode:
    def __init__(self, module: str, files: LoadedFiles) -> None:
        self._files = files
        self.digest = files.digest
        # ukc 0.1.0 hashed only the modules imported so far, so it gave one digest before a formula ran and one after.
        hashed = [with_own_imports(module, find) for find in (_imported_source, self._any_source)]
        self._modules_in = {digest_of(sources): set(sources) for sources in hashed}
        self.earlier_digests = frozenset(self._modules_in)

    def left_out_of(self, digest: str) -> list[str]:
        if digest not in self._modules_in:
            return []
        # An empty file, as an __init__.py often is, is not worth a warning.
        files = [name for name, path in self._files.paths.items() if path.is_file() and path.stat().st_size]
        return sorted(name for name in files if _module_named(name) not in self._modules_in[digest])

    def _any_source(self, module: str) -> Source | None:
        name = module.replace(".", "/")
        path = self._files.paths.get(f"{name}/__init__.py") or self._files.paths.get(f"{name}.py")
        return read_source(path) if path else _imported_source(module)

    def changed_files(self) -> list[Path]:
        return self._files.changed()


def _imported_source(module: str) -> Source | None:
    path = file_of(module)
    return read_source(path) if path and path.is_file() else None
