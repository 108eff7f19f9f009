"""Makes new records. The office fills in what ties one to its page and its place in the archive."""

import secrets
from datetime import UTC, datetime
from typing import Any

from ukc.engine.advice import AssessedTransit
from ukc.engine.rulebook import Rulebook, pinned_digest
from ukc.plugins.installed import Installed
from ukc.quantities.zones import rules_version
from ukc.record.errata import ERRATA
from ukc.record.local_times import local_times_of
from ukc.record.records import (
    CLEARANCE,
    DISPENSATION,
    FORMAT,
    REVOCATION,
    ClearanceRecord,
    DispensationRecord,
    PluginUsed,
    RevocationRecord,
    Subject,
)
from ukc.version import __version__

_ID_LETTERS = "23456789ABCDEFGHJKMNPQRSTVWXYZ"  # none that look alike, since ids are read out over the radio


class Composer:
    def __init__(self, issued_by: str, key_id: str, *, demonstration: bool) -> None:
        now = datetime.now(UTC).replace(microsecond=0)
        letters = ["".join(secrets.choice(_ID_LETTERS) for _ in range(4)) for _ in range(2)]
        self._heading: dict[str, Any] = {
            "format": FORMAT,
            "id": f"{now:%Y%m%d}-{letters[0]}-{letters[1]}",
            "issued_at": now.isoformat(),
            "issued_by": issued_by,
            "key_id": key_id,
            "demonstration": demonstration,
            "ukc_version": __version__,
            "errata": [each.id for each in ERRATA],
            "number": 0,
            "previous_sha256": None,
            "page_sha256": "",
        }

    def clearance(self, assessed: AssessedTransit) -> ClearanceRecord:
        heading: dict[str, Any] = self._heading | {"card_key": _new_card_key(), "tzdata_version": rules_version()}
        return ClearanceRecord(kind=CLEARANCE, **heading, **calculation(assessed))

    def dispensation(
        self, subject: Subject, reason: str, conditions: list[str], today: AssessedTransit
    ) -> DispensationRecord:
        allowed: dict[str, Any] = {"transit": today.transit.as_written(), "assessment": today.assessment.to_json()}
        allowed["card_key"] = _new_card_key()
        return DispensationRecord(
            kind=DISPENSATION, subject=subject, reason=reason, conditions=conditions, **allowed, **self._heading
        )

    def revocation(self, subject: Subject, reason: str) -> RevocationRecord:
        return RevocationRecord(kind=REVOCATION, subject=subject, reason=reason, **self._heading)


def _new_card_key() -> str:
    return secrets.token_hex(16)


def calculation(assessed: AssessedTransit) -> dict[str, Any]:
    """The inputs, code and results, as plain data: everything that a replay needs."""
    rulebook = assessed.rulebook
    return {
        "transit": assessed.transit.as_written(),
        "formulas": [_used(name, each, rulebook, each.item.source) for name, each in rulebook.formulas.items()],
        "quantities": [_used(name, each, rulebook) for name, each in rulebook.plugin_quantities.items()],
        "local_times": [each.to_json() for each in local_times_of(assessed.transit, assessed.assessment, rulebook)],
        "assessment": assessed.assessment.to_json(),
    }


def _used(name: str, plugin: Installed[Any], rulebook: Rulebook, source: str | None = None) -> dict[str, Any]:
    pins = {pinned_digest(each) for policy in rulebook.policies for each in policy.formula_choices if each.id == name}
    return PluginUsed(
        id=name,
        package=plugin.package,
        version=plugin.version,
        digest=plugin.digest,
        source=source,
        errata=[each.id for each in rulebook.catalogue.errata_of(name)],
        pinned_as=sorted(pin for pin in pins if pin and pin != plugin.digest and plugin.is_known_as(pin)),
    ).to_json()
