"""A port's files as the documents of a register: all that it needs, in one folder that needs nothing outside it."""

import os
import posixpath
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from ukc.errors import BadValueError, InputError, bad_input
from ukc.model.base import with_plain_keys
from ukc.model.fields import as_list, read_path
from ukc.plugins.catalogue import Catalogue
from ukc.port.policies import SHIPPED, PolicyFile, find_policy, read_policy, shipped_policies
from ukc.port.policy_tests import tests_of
from ukc.port.ports import PORT_FILE, Port
from ukc.quantities.spelling import plain_key
from ukc.reading.stored_files import AnyPath, StoredFolder, files_in
from ukc.reading.tables import LARGEST_TABLE
from ukc.reading.text import read_file
from ukc.reading.yaml_files import read_yaml
from ukc.reading.yaml_writing import as_yaml
from ukc.tides.accepted import folder_of

KEEPS_A_FOLDER = ".keep"
"""An empty file, since a stored folder is there only while it has a file."""
MOST_DOCUMENTS = 50_000


def policies_with_their_cases(port: Port, catalogue: Catalogue) -> list[PolicyFile]:
    """Its own, and those on which their test cases are stacked."""
    found = list(port.policies)
    for cases in (path for each in port.policies if (path := tests_of(each.path)).is_file()):
        with suppress(InputError, BadValueError, AttributeError, TypeError):  # a check of the policy reports these
            for name in as_list(with_plain_keys(read_yaml(cases).data).get("stacked_on")) or ():
                found.append(read_policy(find_policy(name, cases.parent), catalogue))
    return found


def _everything_in(folder: AnyPath) -> Iterator[AnyPath]:
    for each in files_in(folder):
        yield from _everything_in(each) if each.is_dir() else [each]


def needed_files(port: Port, catalogue: Catalogue) -> list[AnyPath]:
    policies, folder = policies_with_their_cases(port, catalogue), port.path.parent
    accepted = [
        *(folder / folder_of(name) for name in port.form.tide_stations),
        *(folder / folder_of(name, is_current=True) for name in port.form.current_stations),
    ]
    files = [
        *port.files,
        *(path for each in policies for path in (each.path, *each.table_files)),
        *(tests_of(each.path) for each in port.policies),
        *(path for each in (*accepted, port.templates) if each for path in _everything_in(each)),
    ]
    return list(dict.fromkeys([*(each for each in files if each.is_file()), *port.ships.files.values()]))


def with_only_what_is_needed(folder: StoredFolder, port: Port, catalogue: Catalogue) -> StoredFolder:
    """`port` was read from the folder. Each ship's file gets a label, so that she can be found without reading it."""
    kept = {
        *map(str, needed_files(port, catalogue)),
        *(f"{e}/{KEEPS_A_FOLDER}" for e in (port.ships_folder, port.templates)),
    }
    digests = {name: digest for name, digest in folder.digests.items() if name in kept}
    if len(digests) > MOST_DOCUMENTS:
        raise bad_input(f"The port has more than the limit of {MOST_DOCUMENTS:,} files.", "Remove some ships.")
    labels = {str(path): (name, port.ships.imo_numbers[name]) for name, path in port.ships.files.items()}
    return StoredFolder(digests, folder.fetch, labels)


def gathered(port: Port, catalogue: Catalogue) -> StoredFolder:
    """From files on a disk. Those outside the port's folder are brought in, and so are the shipped policies."""
    folders = [_absolute(each) for each in (port.ships_folder, port.templates) if each]
    files = list(dict.fromkeys(map(_absolute, needed_files(port, catalogue))))
    places = _places(_absolute(port.path), folders, files)
    contents = {places[path]: read_file(path, LARGEST_TABLE) for path in files}
    contents |= {posixpath.normpath(f"{places[each]}/{KEEPS_A_FOLDER}"): b"" for each in folders}
    naming_others = [
        port.path,
        *(port.path.parent / route.file for route in port.form.routes.values() if route.file),
        *(each.path for each in policies_with_their_cases(port, catalogue)),
        *(tests_of(each.path) for each in port.policies),
    ]
    for path in (each for each in map(_absolute, naming_others) if each in places):
        with suppress(InputError):  # test cases that cannot be read are kept as they are
            data = read_yaml(path).data
            if (moved := _with_new_paths(data, "", path, places)) != data:
                contents[places[path]] = as_yaml(moved)
    return StoredFolder().changed(contents)


def _absolute(path: AnyPath) -> Path:
    return Path(os.path.abspath(str(path)))  # noqa: PTH100 - a link must keep its own name


def _places(port_file: Path, folders: list[Path], files: list[Path]) -> dict[Path, str]:
    """Each one's path in the register. Files that lay together stay together."""
    home, homes = port_file.parent, dict[Path, str]()
    places = {}
    for path in (*folders, *files):
        inside = next((each for each in folders if each != path and path.is_relative_to(each)), None)
        if path == port_file:
            places[path] = PORT_FILE
        elif path.is_relative_to(home) and path != home / PORT_FILE:
            places[path] = path.relative_to(home).as_posix()
        elif inside:
            places[path] = f"{places[inside]}/{path.relative_to(inside).as_posix()}"
        else:
            if path.parent not in homes:
                wanted = "shipped-policies" if path.is_relative_to(_absolute(SHIPPED)) else "from-elsewhere"
                names = (f"{wanted}-{number}".removesuffix("-1") for number in range(1, MOST_DOCUMENTS))
                homes[path.parent] = next(e for e in names if e not in homes.values() and not (home / e).exists())
            places[path] = f"{homes[path.parent]}/{path.name}"
    return places


def _with_new_paths(value: Any, key: str, file: Path, places: dict[Path, str]) -> Any:
    if isinstance(value, dict):
        return {name: _with_new_paths(each, plain_key(name), file, places) for name, each in value.items()}
    if isinstance(value, list):
        return [_with_new_paths(each, key, file, places) for each in value]
    with suppress(BadValueError, ValueError):
        written = read_path(value)
        target = _absolute(file.parent / written)
        if target not in places and key in ("policies", "stacked_on") and written in shipped_policies():
            target = _absolute(shipped_policies()[written])
        start = posixpath.dirname(places[file]) or "."
        if target in places and posixpath.normpath(posixpath.join(start, written)) != places[target]:
            return posixpath.relpath(places[target], start)
    return value
