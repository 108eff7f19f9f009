"""Says whether a record is reproduced, is corrected by errata that it lacks, or differs."""

from dataclasses import dataclass, field, replace
from typing import Any

from ukc.auditing.causes import Names
from ukc.auditing.corrections import errata_it_lacks, errata_unknown_here
from ukc.auditing.differences import Difference
from ukc.auditing.outcomes import CORRECTED, DIFFERS, REPRODUCED, UNREPLAYABLE
from ukc.auditing.recomputing import Recomputed, recompute
from ukc.engine.dispensing import bar_to_dispensing
from ukc.engine.plain_words import listed
from ukc.engine.results import APPROVED
from ukc.errors import BadValueError, InputError, PluginError
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.installed import Installed
from ukc.record.errata import DISPENSED_UNSEEN, ERRATA
from ukc.record.listed_erratum import ListedErratum
from ukc.record.records import ClearanceRecord, PluginUsed


@dataclass(frozen=True)
class Replay:
    outcome: str
    detail: str = ""
    verdict_now: str | None = None
    corrections: list[str] = field(default_factory=list)
    not_given_today: str | None = None
    """For a corrected approval that would not be given today: what would happen, and each erratum's sentence."""
    not_dispensed_today: str | None = None
    """The same for a clearance that could be dispensed then, and cannot now."""
    remark: str | None = None


def _as_installed(record: ClearanceRecord, catalogue: Catalogue) -> list[tuple[PluginUsed, Installed[Any] | None]]:
    return [
        *((each, catalogue.formulas.get(each.id)) for each in record.formulas),
        *((each, catalogue.quantities.get(each.id)) for each in record.quantities),
    ]


def plugins_not_as_recorded(record: ClearanceRecord, catalogue: Catalogue) -> list[str]:
    """Those that are absent, or whose code has changed."""
    return [each.id for each, now in _as_installed(record, catalogue) if not (now and now.is_known_as(each.digest))]


def replay(record: ClearanceRecord, catalogue: Catalogue, *, with_conditions: bool = False) -> Replay:
    installed = _as_installed(record, catalogue)
    if absent := [f"{each.id} ({each.package} {each.version})" for each, now in installed if now is None]:
        return Replay(UNREPLAYABLE, f"It needs {listed(absent)}, which is not installed, or fails to load.")
    try:
        found = recompute(record, catalogue, with_conditions=with_conditions)
    except (InputError, BadValueError, PluginError) as error:
        return Replay(UNREPLAYABLE, f"It cannot be recomputed here. {' '.join(str(error).split())}")

    try:
        judged = _judged(record, found, plugins_not_as_recorded(record, catalogue), catalogue)
    except PluginError as error:
        judged = Replay(UNREPLAYABLE, f"{error} {_verdict_now(record, found)}")
    if judged.outcome in (REPRODUCED, CORRECTED) and not judged.not_dispensed_today:
        judged = replace(judged, not_dispensed_today=_why_not_dispensed(record, found))
    return replace(judged, verdict_now=found.assessment.verdict)


def _why_not_dispensed(record: ClearanceRecord, found: Recomputed) -> str | None:
    """For a clearance from when less stood in the way of a dispensation."""
    if DISPENSED_UNSEEN in record.errata or record.assessment["verdict"] == APPROVED or record.makes_contact:
        return None
    if (bar := bar_to_dispensing(found.transit, found.rulebook)) is None:
        return None
    sentence = next(each.sentence for each in ERRATA if each.id == DISPENSED_UNSEEN)
    return f"No dispensation could be given for it now. {bar.cause} Erratum {DISPENSED_UNSEEN}: {sentence}"


def _judged(record: ClearanceRecord, found: Recomputed, changed: list[str], catalogue: Catalogue) -> Replay:
    if not found.differences:
        remark = f"The code of {listed(changed)} has changed, with the same result." if changed else None
        return Replay(REPRODUCED, remark=remark)
    lacked = errata_it_lacks(record, catalogue)
    excuses = {each: [e for e in lacked if _excuses(e, each, causes)] for each, causes in found.differences.items()}
    unexplained = [each for each, errata in excuses.items() if not errata]
    if not unexplained:
        return _corrected(record, found, [each for each in lacked if any(each in used for used in excuses.values())])
    if newer := errata_unknown_here(record, catalogue):
        why = f"It was made with the erratum {listed(newer)}, which is not known here. Upgrade ukc and its plugins."
        return Replay(UNREPLAYABLE, why)
    if changed and found.only_in_the_conditions:
        return Replay(REPRODUCED, remark=f"The code of {listed(changed)} has changed, and now {unexplained[0].text}.")
    return _differs(record, found, unexplained, changed)


def _excuses(erratum: ListedErratum, difference: Difference, causes: Names) -> bool:
    return difference.result in erratum.results and (erratum.source is None or not causes.isdisjoint(erratum.source))


def _verdict_now(record: ClearanceRecord, found: Recomputed) -> str:
    verdict = found.assessment.verdict
    if found.makes_contact and not record.makes_contact:
        return f"It would now be {verdict}, and she would have no net clearance, or none overhead."
    return "The verdict is the same." if verdict == record.assessment["verdict"] else f"It would now be {verdict}."


def _corrected(record: ClearanceRecord, found: Recomputed, errata: list[ListedErratum]) -> Replay:
    now = found.assessment
    sentences = " ".join(f"Erratum {each.name}: {each.sentence}" for each in errata)
    today = f"Today it would be {now.verdict}: {now.summary.partition(': ')[2]} {sentences}"
    not_given = not_dispensed = None
    if record.assessment["verdict"] != APPROVED:
        if found.makes_contact and not record.makes_contact:
            not_dispensed = f"No dispensation could be given for it now. {today}"
    elif now.verdict != APPROVED:
        not_given = today
    elif span := found.narrowed_span:
        not_given = f"Her planned time would still be approved, but its span is too wide: {span.text}. {sentences}"
    return Replay(
        CORRECTED,
        f"{sentences} The result differs: {next(iter(found.differences)).text}. {_verdict_now(record, found)}",
        corrections=[each.id for each in errata],
        not_given_today=not_given,
        not_dispensed_today=not_dispensed,
    )


def _differs(record: ClearanceRecord, found: Recomputed, unexplained: list[Difference], changed: list[str]) -> Replay:
    if len(unexplained) < len(found.differences):
        cause = "Errata explain some of its differences, but not this one"
    elif blamed := [name for name in changed if any(each.about == name for each in unexplained)] or changed:
        cause = f"The code of {listed(blamed)} has changed, and no erratum explains this difference"
    else:
        cause = (
            f"Its plugins still have the digests that ukc {record.ukc_version} recorded, and no erratum explains this"
        )
    return Replay(DIFFERS, f"{cause}: {unexplained[0].text}. {_verdict_now(record, found)}")
