"""The errata, and what they mean for one report."""

from contextlib import suppress
from dataclasses import dataclass, field

from ukc.auditing.corrections import errata_it_lacks, known_errata
from ukc.auditing.outcomes import CORRECTED, REPRODUCED
from ukc.auditing.remarks import changed_zone_rules
from ukc.auditing.replay import plugins_not_as_recorded, replay
from ukc.engine.plain_words import listed
from ukc.engine.results import APPROVED
from ukc.errors import PluginError, Problem, UkcError
from ukc.office.issuing import Office
from ukc.plugins.catalogue import installed_catalogue
from ukc.record.errata import ListedErratum
from ukc.record.local_times import moved_local_time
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
    try:
        lacked = errata_it_lacks(record, installed_catalogue())
    except PluginError as error:
        return Hindsight(warnings=[str(error), *warnings])
    in_doubt = lacked or plugins_not_as_recorded(record, installed_catalogue())
    found = replay(record, installed_catalogue()) if in_doubt else None
    if found is None or found.outcome == REPRODUCED:
        return Hindsight(warnings=warnings)
    if found.outcome != CORRECTED:
        unsure = f"Its result cannot be confirmed here. {found.detail}"
        if lacked:
            unsure += f" The erratum {listed(each.name for each in lacked)} may affect it."
        return Hindsight(verdict_now=found.verdict_now, warnings=[unsure, *warnings])
    not_given = found.not_dispensed_today if dispensed else found.not_given_today
    if not_given is None:
        warnings.insert(0, f"Its result has since been corrected. {found.not_dispensed_today or found.detail}")
    return Hindsight(found.corrections, found.verdict_now, not_given, warnings)


def bar_to_dispensation(record: Record) -> Problem | None:
    """Why, by what is known today, nobody may let her sail on this clearance."""
    if record.kind != CLEARANCE or record.makes_contact:
        return None  # the office knows what to say of those
    today = replay(record, installed_catalogue())
    if today.makes_contact_now:
        return Problem(
            "Worked out again today, she would touch bottom or strike something overhead, and no dispensation can "
            "allow that.",
            "Change the time, the draught or the speed, and assess the transit again.",
        )
    if record.assessment["verdict"] == APPROVED:
        if today.verdict_now in (None, APPROVED):
            return None
        return Problem(
            f"{record.id} was approved, but it would now be {today.verdict_now}.",
            "Assess the transit again to supersede it, and grant any dispensation on the new report.",
        )
    selected = {choice["id"] for policy in record.transit["policies"] for choice in policy.get("formulas", ())}
    if not_run := sorted(selected - {each.id for each in record.formulas}):
        return Problem(
            f"The policy selects {listed(not_run)}, which was not run, so it is not known whether she would touch.",
            "Install it, or correct the policy's formulas and their pins. Then assess the transit again.",
        )
    on_a_new_report = "Assess the transit again, and grant the dispensation on the new report."
    if today.verdict_now is None:
        return Problem(f"It cannot be confirmed that she would not touch bottom. {today.detail}", on_a_new_report)
    if moved := moved_local_time(record.local_times):
        return Problem(moved, on_a_new_report)
    return None
