"""Changes to the ships that a port knows."""

import hashlib
from collections.abc import Iterator
from typing import Any

from ukc.engine.plain_words import listed
from ukc.errors import InputError
from ukc.port.changes.sentences import SMALLER_SHIP, Change, Wording
from ukc.port.fleet import Fleet
from ukc.port.ports import Port
from ukc.reading.stored_files import AnyPath, StoredPath
from ukc.reading.text import read_file
from ukc.reading.yaml_files import LARGEST_DOCUMENT

_MOST_DESCRIBED = 20
_SIZES = ("lpp", "loa", "beam", "air draught", "block coefficient", "displacement", "deadweight")
_MUCH_SMALLER = 0.9


def ship_changes(old: Port | None, new: Port) -> Iterator[Change]:
    words, before, after = Wording.of(new), old.ships if old else Fleet(None), new.ships
    gone = {str(path): name for name, path in before.files.items() if name not in after}
    added = []
    for name, path in after.files.items():
        was = name if name in before else gone.pop(str(path), None)
        if was is None:
            added.append(name)
        elif _digest(before.files[was]) != _digest(path):
            yield from _particulars_changed(was, _particulars(before, was), _particulars(after, name), words)
    if len(added) > _MOST_DESCRIBED:
        yield Change(f"{len(added):,} ships are added: {_some_of(added)}.")
    else:
        for name in added:
            about = {key: value for key, value in _particulars(after, name).items() if key != "name"}
            yield Change(f"The ship {name} is added, with {words.summary(about)}.")
    if len(gone) > _MOST_DESCRIBED:
        yield Change(f"{len(gone):,} ships are removed: {_some_of([*gone.values()])}.")
    else:
        yield from (Change(f"The ship {name} is removed.") for name in gone.values())


def _some_of(names: list[str]) -> str:
    return listed([*names[:_MOST_DESCRIBED], f"{len(names) - _MOST_DESCRIBED:,} more"])


def _digest(path: AnyPath) -> str:
    if isinstance(path, StoredPath):
        return path.folder.digests[path.path]
    return hashlib.sha256(read_file(path, LARGEST_DOCUMENT)).hexdigest()


def _particulars(fleet: Fleet, name: str) -> dict[str, Any]:
    try:
        return fleet[name]
    except InputError:
        return {"name": name, "file": "that cannot be read"}


def _particulars_changed(name: str, old: dict[str, Any], new: dict[str, Any], words: Wording) -> Iterator[Change]:
    for key, clause in words.differences(old, new):
        was, now = (_amount(each.get(key.replace(" ", "_"))) if key in _SIZES else 0.0 for each in (old, new))
        if 0 < now < was * _MUCH_SMALLER:
            yield Change(f"{name}: {clause}.", SMALLER_SHIP, f"{name} becomes much smaller: {clause}.")
        else:
            yield Change(f"{name}: {clause}.")


def _amount(in_si: object) -> float:
    return float(str(in_si or 0).partition(" ")[0])
