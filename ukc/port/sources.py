"""Follows the names in one file to other files, gathering every problem on the way."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager

from ukc.errors import BadValueError, Conflict, InputError, KeyPath, Problem
from ukc.plugins.catalogue import Catalogue
from ukc.port.policies import PolicyFile, find_policy, read_policy
from ukc.reading.stored_files import AnyPath
from ukc.reading.yaml_files import ParsedFile


class Sources:
    def __init__(self, document: ParsedFile, folder: AnyPath | None, catalogue: Catalogue) -> None:
        """`folder` is where paths start from. None forbids them: the document came from someone else's computer."""
        self.document, self.folder, self.catalogue = document, folder, catalogue
        self.problems: list[Problem] = [*document.problems]
        self.files: list[AnyPath] = []

    def report(self, conflicts: Iterable[Conflict], under: KeyPath = ()) -> None:
        self.problems += self.document.located(conflicts, under)

    def fault(self, path: KeyPath, cause: str, fix: str) -> None:
        self.report([Conflict(path, cause, fix)])

    @contextmanager
    def at(self, *path: str | int) -> Iterator[None]:
        """Notes whatever goes wrong inside, and carries on after."""
        try:
            yield
        except BadValueError as error:
            self.fault(path, error.cause, error.fix)
        except InputError as error:
            self.problems += error.problems

    def path(self, name: str) -> AnyPath:
        if self.folder is None:
            raise BadValueError("A file cannot be named here.", "Give the values themselves, or one of the port's own.")
        path = self.folder / name
        try:
            exists = path.exists()
        except OSError:
            exists = False
        if not exists:
            raise BadValueError(f"There is no file {path}.", "Check the path, which starts from this file's folder.")
        self.files.append(path)
        return path

    def policies(self, key: str, names: Iterable[str]) -> list[PolicyFile]:
        found = []
        for index, name in enumerate(names):
            place = (key, index) if isinstance(self.document.data.get(key), list) else (key,)
            with self.at(*place):
                self.files.append(find_policy(name, self.folder))
                found.append(read_policy(self.files[-1], self.catalogue))
                self.files += found[-1].table_files
        return found

    def finish(self) -> None:
        if self.problems:
            files = list(dict.fromkeys([self.document.name, *(each.file for each in self.problems)]))
            raise InputError(*sorted(self.problems, key=lambda each: (files.index(each.file), each.line or 0)))
