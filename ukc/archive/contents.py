"""The list of a revision's documents. It is a document itself, so that one signed digest vouches for them all.

Ships are listed apart, in up to 16 groups, so that a revision stores anew only the group that it changes.
"""

import json
from collections.abc import Callable, Iterator
from typing import Any

from ukc.errors import NotGenuineError
from ukc.reading.stored_files import Label, StoredFolder
from ukc.record.signing import sha256

Fetch = Callable[[str], bytes]


def _written(data: object) -> bytes:
    return json.dumps(data, sort_keys=True, separators=(",", ":")).encode()


def lists_of(folder: StoredFolder) -> tuple[str, dict[str, bytes]]:
    """The digest of the main list, and every list by its digest."""
    files: dict[str, str] = {}
    groups: dict[str, dict[str, list[str | None]]] = {}
    for name, digest in folder.digests.items():
        if label := folder.labels.get(name):
            groups.setdefault(sha256(name.encode())[0], {})[name] = [digest, *label]
        else:
            files[name] = digest
    lists = {sha256(written): written for written in map(_written, groups.values())}
    main = _written({"files": files, "ships": sorted(lists)})
    return sha256(main), lists | {sha256(main): main}


def _read(digest: str, fetch: Fetch) -> Any:
    try:
        return json.loads(fetch(digest))
    except ValueError:
        raise NotGenuineError("The list of its documents is damaged.") from None


def folder_listed_in(main_list: str, fetch: Fetch) -> StoredFolder:
    main = _read(main_list, fetch)
    digests: dict[str, str] = main["files"]
    labels: dict[str, Label] = {}
    for group in main["ships"]:
        for name, (digest, ship, imo) in _read(group, fetch).items():
            digests[name], labels[name] = digest, (ship, imo)
    return StoredFolder(digests, fetch, labels)


def documents_not_yet_seen(main_list: str, fetch: Fetch, seen: set[str]) -> Iterator[tuple[str, bytes]]:
    """Those of one revision, with its lists. Each is added to `seen`, so a whole history is read only once."""
    if main_list in seen:
        return
    main = _read(main_list, fetch)
    groups = [each for each in main["ships"] if each not in seen]
    ships = [digest for group in groups for digest, *_ in _read(group, fetch).values()]
    for digest in (*main["files"].values(), *ships, *groups, main_list):
        if digest not in seen:
            yield digest, fetch(digest)
            seen.add(digest)
