"""Makes a change again on a document that has had other changes since."""

from collections.abc import Mapping
from typing import Any

from ukc.errors import ConflictError, InputError, Problem
from ukc.port.editing.long_form import in_long_form
from ukc.reading.stored_files import StoredFolder
from ukc.reading.yaml_files import read_yaml
from ukc.reading.yaml_writing import as_yaml


class ChangedSinceError(Exception):
    """Its arguments are the keys that lead to the value."""


def merged(old: Any, new: Any, other: Any) -> Any:
    """`other`, with the change from `old` to `new`. None stands for a value that is not there."""
    if old == new or other == new:
        return other
    if other == old:
        return new
    if all(isinstance(each, dict | None) for each in (old, new, other)):
        is_whole_part = any(each and ("name" in each or "id" in each or "file" in each) for each in (old, new, other))
        if not (is_whole_part and None in (old, new, other)):
            return _merged_keys(old or {}, new or {}, other or {}) or None
    elif all(isinstance(each, list | None) for each in (old, new, other)):
        before, after, others = (_by_name(each or []) for each in (old, new, other))
        return list(_merged_keys(before, after, others).values())
    raise ChangedSinceError


def _by_name(items: list[Any]) -> dict[str, Any]:
    def name_of(item: Any) -> str:
        if not isinstance(item, dict):
            return str(item)
        return " ".join(str(item[key]) for key in ("name", "id", "title", "leg") if key in item) or str(
            item.get("from")
        )

    found = {name_of(each): each for each in items}
    if len(found) < len(items):
        raise ChangedSinceError
    return found


def _merged_keys(old: Mapping[str, Any], new: Mapping[str, Any], other: Mapping[str, Any]) -> dict[str, Any]:
    order = list(other)
    if [each for each in old if each in new] != [each for each in new if each in old]:  # the change is to their order
        order = [*new, *(each for each in other if each not in new)]
    for place, key in enumerate(new):
        if key not in order:
            earlier = [each for each in list(new)[:place] if each in order]
            order.insert(order.index(earlier[-1]) + 1 if earlier else 0, key)
    found = {}
    for key in order:
        try:
            found[key] = merged(old.get(key), new.get(key), other.get(key))
        except ChangedSinceError as error:
            raise ChangedSinceError(key, *error.args) from None
    return {key: value for key, value in found.items() if value is not None}


def undone(before: StoredFolder, after: StoredFolder, now: StoredFolder) -> StoredFolder:
    """`now`, without the change from `before` to `after`. Every other change stays."""
    contents: dict[str, bytes | None] = {}
    for name in {*before.digests, *after.digests}:
        was, became, is_now = (each.digests.get(name) for each in (before, after, now))
        if was in (became, is_now):
            continue
        if is_now == became:
            contents[name] = before.read(name) if was else None
            continue
        try:
            if not (was and became and is_now and name.lower().endswith((".yaml", ".yml", ".json"))):
                raise ChangedSinceError
            old, new, other = (in_long_form(read_yaml(each / name).data) for each in (after, before, now))
            contents[name] = as_yaml(merged(old, new, other))
        except (ChangedSinceError, InputError, AttributeError, TypeError) as error:
            keys = error.args if isinstance(error, ChangedSinceError) else ()
            what = ", ".join(each for each in keys if each not in ("routes", "legs")).replace("_", " ") or name
            cause = f"This cannot be undone, since a later revision changed the same thing: {what}."
            raise ConflictError(Problem(cause, "Undo the later one first, or make the change by hand.")) from None
    return now.changed(contents)
