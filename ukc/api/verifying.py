"""Checks one report."""

import os
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from pathlib import Path

from ukc.api.corrections import hindsight_on
from ukc.api.offices import open_office
from ukc.api.plans import PathLike
from ukc.api.rechecks import Recheck, Rechecker, rechecker_for
from ukc.archive.standing import decisions_after
from ukc.archive.store import DISPENSED, STANDING, WITHDRAWN
from ukc.auditing.outcomes import CORRECTED, UNTRUSTED as UNTRUSTED, VERIFIED, outcome_of
from ukc.engine.results import Result
from ukc.errors import ArchiveError, NotFoundError, NotGenuineError
from ukc.office.issuing import Office
from ukc.quantities.times import recorded_moment, written
from ukc.reading.text import read_file
from ukc.record.checkpoints import CompromisedKeyError
from ukc.record.envelopes import LARGEST_REPORT, compromise
from ukc.record.keyring import SHORT_ID, Trust
from ukc.record.records import CLEARANCE, REVOCATION, Record
from ukc.record.reports import open_report
from ukc.report.entry_facts import name_of_entry
from ukc.report.layout import Block, facts

UNKNOWN = "unknown"


@dataclass(frozen=True)
class Verification(Result):
    """What is known of a report. Nothing is taken from one that is not valid."""

    valid: bool
    """A trusted key signed it, and nothing that it shows or records has changed since."""
    summary: str
    status: str | None = None
    """standing, dispensed, revoked or superseded; unknown if the archive is damaged; None where there is none."""
    withdrawn: bool = False
    """It has been revoked or superseded, or the archive that could tell is damaged. Do not rely on it."""
    followed_by: list[str] = field(default_factory=list)
    """The ids of later entries about it."""
    warnings: list[str] = field(default_factory=list)
    id: str | None = None
    kind: str | None = None
    verdict: str | None = None
    ship: str | None = None
    departure: str | None = None
    holds_until: str | None = None
    """The last departure for which an approval holds."""
    issued_by: str | None = None
    issued_at: str | None = None
    key_id: str | None = None
    demonstration: bool = False
    outcome: str = VERIFIED
    """In an audit's words: verified or corrected if it is valid, and otherwise why it is not."""
    corrections: list[str] = field(default_factory=list)
    """The ids of the errata that change its result."""
    verdict_now: str | None = None
    """Known only where an erratum or a changed plugin called for a replay, and that gave another result."""
    not_given_today: str | None = None
    """Set if it lets her sail, and an erratum means that it would not today. It is still genuine."""
    holds_now: bool | None = None
    """Whether she may still sail on it, on the port's data and weather as they are now. None if there is nothing to
    hold, as for a refusal or a passage that is over, or if it is not known."""
    reasons: list[str] = field(default_factory=list)
    """Why it no longer holds, or why that is not known."""
    timezone: str | None = None
    """Her port's."""


def verification_blocks(found: Verification) -> list[Block]:
    def when(moment: str | None) -> str | None:
        return moment and written(recorded_moment(moment, found.timezone or "UTC"))

    about = facts(
        ("Document", found.id and f"{name_of_entry(found.kind or '', found.verdict or '')} {found.id}"),
        ("Ship", found.ship),
        ("Computed verdict", found.verdict),
        ("Verdict today", found.verdict_now),
        ("Departs", when(found.departure)),
        ("Last departure", when(found.holds_until)),
        ("Issued", found.issued_by and f"{when(found.issued_at)} by {found.issued_by}"),
        ("Key", found.key_id and found.key_id[:SHORT_ID]),
    )
    return [Block("What was signed", about), Block("Warnings", points=found.warnings)]


def verify(
    report: PathLike | bytes,
    *,
    trust: Iterable[PathLike] = (),
    home: PathLike | None = None,
    port: PathLike | None = None,
) -> Verification:
    """Checks an HTML or PDF report against the keys under `home`, and any public key files in `trust`.

    Whether it still holds is checked on the port file `port`, or else on the register or the file that it came from.
    """
    content = report if isinstance(report, bytes) else read_file(Path(report), LARGEST_REPORT)
    with closing(open_office(home)) as office:
        return verify_at(office, content, several_paths(trust), rechecker_for(office, Path(port) if port else None))


def several_paths(paths: Iterable[PathLike] | PathLike) -> list[PathLike]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def verify_at(
    office: Office, content: bytes, key_files: Iterable[PathLike] = (), rechecker: Rechecker | None = None
) -> Verification:
    trust = office.keyring.trust(key_files)
    try:
        record, digest = open_report(content, trust)
        too_late, lost_key = compromise(record.key_id, record.issued_at, trust)
        if too_late:
            raise CompromisedKeyError(lost_key)
    except NotGenuineError as error:
        outcome = outcome_of(error)
        verdict = "Not valid here: it is untrusted, so it cannot be checked." if outcome == UNTRUSTED else "Not valid."
        return Verification(False, f"{verdict} {error}", outcome=outcome)
    status, followers, standing = _standing(office, record, digest, trust)
    hindsight = hindsight_on(record, office)
    recheck = Recheck.by_status_alone(status)
    if status in (STANDING, DISPENSED):
        recheck = (rechecker or rechecker_for(office)).recheck(office.archive.fetch(record.id)[0])
    summary = f"Genuine: signed by a trusted key, and unchanged. {standing}"
    if recheck.is_unknown:
        summary = f"{summary} It is not known whether it still holds. {' '.join(recheck.reasons)}"
    if recheck.holds_now is False and status not in WITHDRAWN:
        summary = f"Genuine, but it NO LONGER HOLDS. {' '.join(recheck.reasons)} {standing}"
    if hindsight.not_given_today:
        summary = f"Genuine, but it would not be given today. {hindsight.not_given_today} {standing}"
    warnings = [lost_key, *hindsight.warnings] if lost_key else [*hindsight.warnings]
    if record.demonstration:
        warnings.append("It is a demonstration, not for navigation.")
    holds = record.assessment["holds"] if record.kind == CLEARANCE else None
    return Verification(
        valid=True,
        summary=summary,
        status=status,
        withdrawn=status in (*WITHDRAWN, UNKNOWN),
        followed_by=followers,
        warnings=warnings,
        id=record.id,
        kind=record.kind,
        verdict=None if record.kind == REVOCATION else record.facts.verdict,
        ship=record.facts.ship,
        departure=record.facts.departure,
        holds_until=holds["closes"] if holds else None,
        issued_by=record.issued_by,
        issued_at=record.issued_at,
        key_id=record.key_id,
        demonstration=record.demonstration,
        outcome=CORRECTED if hindsight.corrections else VERIFIED,
        corrections=hindsight.corrections,
        verdict_now=hindsight.verdict_now,
        not_given_today=hindsight.not_given_today,
        holds_now=recheck.holds_now,
        reasons=recheck.reasons,
        timezone=record.facts.timezone,
    )


def _standing(office: Office, record: Record, digest: str, trust: Trust) -> tuple[str | None, list[str], str]:
    unknown = "so it is not known whether it has been revoked or superseded."
    try:
        if not _should_hold(office, record):
            return None, [], f"There is no archive here that holds it, {unknown}"
        decisions = decisions_after(office.archive, record, digest, trust)
    except ArchiveError as error:
        return UNKNOWN, [], f"But the archive cannot be consulted, {unknown} {error}"
    except NotGenuineError as error:
        return UNKNOWN, [], f"But the archive fails its check, {unknown} {error} Run 'ukc audit'."
    status, followers = decisions.status(record.id), [each.id for each in decisions.about(record.id)]
    if record.kind == REVOCATION:
        return status, followers, f"It revokes {record.subject.id}."
    if status == STANDING:
        return (
            status,
            followers,
            f"It has not been revoked or superseded{', but its dispensation has' if followers else ''}.",
        )
    outcome = (
        "A dispensation has been granted"
        if status == DISPENSED
        else f"But it has been {status.upper()}, and no longer holds"
    )
    return status, followers, f"{outcome}{f': see {followers[-1]}' if followers else ''}."


def _should_hold(office: Office, record: Record) -> bool:
    """Also where the entry has gone from among others that its key signed."""
    with suppress(NotFoundError):
        return bool(office.archive.fetch(record.id))
    return office.archive.has_entries_by(record.key_id, record.number)
