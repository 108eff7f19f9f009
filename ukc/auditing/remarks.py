"""What an auditor should know of genuine records, though it is no finding."""

import json
from collections.abc import Iterable
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from ukc.auditing.outcomes import AuditEntry, add_remark
from ukc.engine.plain_words import listed
from ukc.engine.vetting.names import ZONE, Names
from ukc.engine.vetting.slips import slips_in
from ukc.engine.vetting.unreadable import unreadable_parts
from ukc.errors import BadValueError, InputError
from ukc.model.policy import Policy
from ukc.model.validation import validated
from ukc.plugins.catalogue import Catalogue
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


def slips_in_its_policies(record: ClearanceRecord, catalogue: Catalogue) -> str | None:
    """Older releases accepted them, and a replay applies them as they were written."""
    zones = tuple(dict.fromkeys(leg["zone"] for leg in record.transit["legs"] if "zone" in leg))
    # A port's zones were checked against its policies, and the record does not hold them all.
    return _slips(json.dumps(record.transit["policies"]), None if "port" in record.transit else zones, catalogue)


@lru_cache(maxsize=256)
def _slips(written: str, zones: tuple[str, ...] | None, catalogue: Catalogue) -> str | None:
    # Reading a policy's time zone would look up its rules, which no slip depends on.
    policies = [validated(Policy, {k: v for k, v in each.items() if k != "timezone"}) for each in json.loads(written)]
    names = Names(ZONE, policies, None, zones or ())
    for policy in (each for each in policies if not unreadable_parts(each, catalogue)):
        for slip in (*slips_in(policy, catalogue), *(() if zones is None else names.slips_in(policy))):
            rule = next((f" In rule {policy.rules[each].id}:" for each in slip.path if isinstance(each, int)), "")
            return f"Its policy {policy.title} would now be an error.{rule} {slip.cause}"
    try:
        for zone in zones or ():
            names.check_on_a_leg(zone)
    except BadValueError as error:
        return f"Its transit would now be an error. {error.cause}"
    return None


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
