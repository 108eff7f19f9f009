"""The errata, and what they mean for one report."""

from contextlib import suppress
from dataclasses import dataclass, field

from ukc.auditing.corrections import errata_it_lacks, known_errata
from ukc.auditing.outcomes import CORRECTED, REPRODUCED
from ukc.auditing.remarks import changed_zone_rules
from ukc.auditing.replay import plugins_not_as_recorded, replay
from ukc.engine.plain_words import listed
from ukc.errors import PluginError, UkcError
from ukc.office.issuing import Office
from ukc.plugins.catalogue import installed_catalogue
from ukc.record.listed_erratum import ListedErratum
from ukc.record.records import CLEARANCE, DISPENSATION, ClearanceRecord, Record


def errata() -> list[ListedErratum]:
    return known_errata(installed_catalogue())


@dataclass(frozen=True)
class Hindsight:
    """What has been learnt, since a genuine report was signed, that bears on it."""

    corrections: list[str] = field(default_factory=list)
    verdict_now: str | None = None
    not_given_today: str | None = None
    warnings: list[str] = field(default_factory=list)


def hindsight_on(record: Record, office: Office) -> Hindsight:
    if record.kind == CLEARANCE:
        return _on_clearance(record, dispensed=False)
    if record.kind == DISPENSATION:
        with suppress(UkcError):  # where there is no archive, or a damaged one, verifying says so
            stored = office.fetch(record.subject.id)[1]
            if stored.record.kind == CLEARANCE and stored.entry.digest == record.subject.sha256:
                return _on_clearance(stored.record, dispensed=True)
    return Hindsight()


def _on_clearance(record: ClearanceRecord, *, dispensed: bool) -> Hindsight:
    warnings = [moved] if (moved := changed_zone_rules(record)) else []
    if named := record.revision_set_aside:
        warnings.append(f"It was issued from a port file that differed from revision {named.number} of the register.")
    try:
        lacked = errata_it_lacks(record, installed_catalogue())
    except PluginError as error:
        return Hindsight(warnings=[str(error), *warnings])
    in_doubt = lacked or dispensed or plugins_not_as_recorded(record, installed_catalogue())
    found = replay(record, installed_catalogue()) if in_doubt else None
    if found is None:
        return Hindsight(warnings=warnings)
    if found.outcome == REPRODUCED:
        return Hindsight(not_given_today=found.not_dispensed_today if dispensed else None, warnings=warnings)
    if found.outcome != CORRECTED:
        unsure = f"Its result cannot be confirmed here. {found.detail}"
        if lacked:
            unsure += f" The erratum {listed(each.name for each in lacked)} may affect it."
        return Hindsight(verdict_now=found.verdict_now, warnings=[unsure, *warnings])
    not_given = found.not_dispensed_today if dispensed else found.not_given_today
    if not_given is None:
        warnings.insert(0, f"Its result has since been corrected. {found.not_dispensed_today or found.detail}")
    return Hindsight(found.corrections, found.verdict_now, not_given, warnings)
