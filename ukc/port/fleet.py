"""The ships that a port knows. A slip in one's file stops only her."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import cached_property
from typing import Any

from ukc.errors import BadValueError, InputError, Problem, quoted
from ukc.model.base import with_plain_keys
from ukc.model.fields import plain_label, read_text
from ukc.port.ships import SHIP_SUFFIXES, read_ship_file
from ukc.port.stations import find_named
from ukc.reading.stored_files import AnyPath, Label, StoredPath, files_in
from ukc.reading.yaml_files import read_yaml


class Fleet(Mapping[str, dict[str, Any]]):
    """Each ship's particulars, by her name. In the register, a ship's file is read only when she is asked for."""

    def __init__(self, folder: AnyPath | None) -> None:
        self.files: dict[str, AnyPath] = {}
        self.imo_numbers: dict[str, str | None] = {}
        self.problems: list[Problem] = []
        self._faults: dict[str, list[Problem]] = {}
        self._particulars: dict[AnyPath, dict[str, Any]] = {}
        names: dict[str, str] = {}
        for path in files_in(folder) if folder else ():
            if not (path.name.lower().endswith(SHIP_SUFFIXES) and (label := self._label_of(path))):
                continue
            name, imo = label
            if first := names.get(plain := plain_label(name)):
                twin = Problem(f"Another ship is named {quoted(name)}.", "Add a word to one's name.", str(path))
                self.problems.append(twin)
                self._faults.setdefault(first, []).append(twin)
            else:
                names[plain], self.files[name], self.imo_numbers[name] = name, path, imo

    def _label_of(self, path: AnyPath) -> Label | None:
        if isinstance(path, StoredPath) and (label := path.folder.labels.get(path.path)):
            return label
        try:
            ship = self._particulars[path] = read_ship_file(path)
        except InputError as error:
            self.problems += error.problems
            if name := _name_in_a_broken_file(path):
                self._faults.setdefault(name, []).extend(error.problems)
            return (name, None) if name else None
        return ship["name"], ship.get("imo")

    def __getitem__(self, name: str) -> dict[str, Any]:
        if name in self._faults:
            raise InputError(*self._faults[name])
        if (path := self.files[name]) not in self._particulars:
            self._particulars[path] = read_ship_file(path)
        return self._particulars[path]

    def __iter__(self) -> Iterator[str]:
        return iter(self.files)

    def __len__(self) -> int:
        return len(self.files)

    def __contains__(self, name: object) -> bool:
        return name in self.files

    @cached_property
    def in_order(self) -> list[str]:
        return sorted(self, key=str.casefold)

    def readable(self) -> Iterator[dict[str, Any]]:
        return (self[name] for name in self if name not in self._faults)

    def find(self, name: str) -> dict[str, Any]:
        """By name or IMO number."""
        if name in self:
            return self[name]
        number = name.upper().removeprefix("IMO").strip()
        by_number = [each for each, imo in self.imo_numbers.items() if imo == number]
        try:
            return self[by_number[0] if len(by_number) == 1 else find_named(name, self, "known ship")]
        except BadValueError:
            if self.problems:  # she may be in a file that cannot be read
                raise InputError(*self.problems) from None
            raise


def _name_in_a_broken_file(path: AnyPath) -> str | None:
    with suppress(InputError, BadValueError, KeyError, TypeError, AttributeError):
        data = with_plain_keys(read_yaml(path).data)
        return read_text(with_plain_keys(data.get("ship", data))["name"])
    return None
