"""What an auditor should know of genuine records, though it is no finding."""

import json
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from ukc.auditing.outcomes import AuditEntry, add_remark
from ukc.engine.plain_words import listed
from ukc.errors import InputError
from ukc.quantities.times import written
from ukc.record.local_times import IF_YET_TO_SAIL, moved_local_time
from ukc.record.records import ClearanceRecord
from ukc.record.signing import sha256
from ukc.record.transit_data import PolicyData

_PARTS_IN_WORDS = {"in_force": "dates of effect", "timezone": "time zone"}


class PolicyUsed(NamedTuple):
    title: str
    parts: dict[str, str]
    """The digest of each of its parts."""


def policy_used(policy: PolicyData) -> PolicyUsed:
    return _policy_used(json.dumps(policy, sort_keys=True))


@lru_cache(maxsize=64)
def _policy_used(text: str) -> PolicyUsed:
    policy = json.loads(text)
    title = f"{policy['name']}, version {policy['version']}" if "version" in policy else policy["name"]
    return PolicyUsed(title, {key: sha256(json.dumps(part).encode()) for key, part in policy.items() if part})


def issued_after_departure(record: ClearanceRecord) -> str | None:
    departs = datetime.fromisoformat(record.assessment["departure"])
    issued = datetime.fromisoformat(record.issued_at).astimezone(departs.tzinfo)
    if issued <= departs:
        return None
    remark = f"It was issued on {written(issued)}, after its own departure on {written(departs)}"
    if (holds := record.assessment["holds"]) and issued <= datetime.fromisoformat(holds["closes"]):
        return f"{remark}, though within the span for which it holds."
    return f"{remark}."


def changed_zone_rules(record: ClearanceRecord) -> str | None:
    try:
        moved = moved_local_time(record.local_times)
    except InputError as error:
        return f"Its local times cannot be checked. {' '.join(str(error).split())}"
    return moved and f"{moved} {IF_YET_TO_SAIL}"


def remark_on_changed_policies(in_order: Iterable[tuple[AuditEntry, list[PolicyUsed]]]) -> None:
    last_used: dict[str, tuple[AuditEntry, list[PolicyUsed]]] = {}
    for entry, policies in in_order:
        # Two of a transit's policies may share a title, so they are compared together.
        for title in dict.fromkeys(each.title for each in policies):
            now = [each for each in policies if each.title == title]
            earlier, then = last_used.get(title, (entry, now))
            if now != then:
                pairs = zip(then, now, strict=False)
                keys = {k for old, new in pairs for k in old.parts | new.parts if old.parts.get(k) != new.parts.get(k)}
                parts = listed(_PARTS_IN_WORDS.get(key, key) for key in sorted(keys)) or "rules"
                add_remark(
                    entry,
                    f"The policy {title} has changed since entry {earlier.number} under the same name and version. "
                    f"The change is in its {parts}.",
                )
            last_used[title] = entry, now
