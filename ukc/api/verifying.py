"""Checks one report, or audits many."""

import os
from collections.abc import Iterable
from contextlib import closing, suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path

from ukc.api.plans import PathLike
from ukc.archive.standing import decisions_after
from ukc.archive.store import DISPENSED, STANDING, WITHDRAWN
from ukc.auditing.audit import Audit, run_audit
from ukc.auditing.evidence import at_path, of_archive
from ukc.auditing.examination import Examiner
from ukc.engine.results import Result
from ukc.engine.windows import Progress
from ukc.errors import ArchiveError, BadValueError, InputError, NotFoundError, NotGenuineError
from ukc.model.policy import Policy
from ukc.office.home import home_folder
from ukc.office.issuing import Office
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.policies import find_policy, read_policy
from ukc.quantities.times import written
from ukc.reading.text import MEGABYTE, read_file
from ukc.record.keyring import SHORT_ID, Trust
from ukc.record.records import LARGEST_REPORT, REVOCATION, Record, compromise, facts_of
from ukc.record.reports import open_report
from ukc.report.layout import Block, facts

MOST_PROCESSES = 4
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

    def _blocks(self) -> list[Block]:
        def when(moment: str | None) -> str | None:
            return moment and written(datetime.fromisoformat(moment))

        about = facts(
            ("Document", self.id and f"{self.kind} {self.id}"),
            ("Ship", self.ship),
            ("Computed verdict", self.verdict),
            ("Departs", when(self.departure)),
            ("Last departure", when(self.holds_until)),
            ("Issued", self.issued_by and f"{when(self.issued_at)} by {self.issued_by}"),
            ("Key", self.key_id and self.key_id[:SHORT_ID]),
        )
        return [Block("What was signed", about), Block("Warnings", points=self.warnings)]


def verify(report: PathLike | bytes, *, trust: Iterable[PathLike] = (), home: PathLike | None = None) -> Verification:
    """Checks an HTML or PDF report against the keys under `home`, and any public key files in `trust`."""
    content = report if isinstance(report, bytes) else read_file(Path(report), LARGEST_REPORT)
    with closing(Office(home_folder(home))) as office:
        return verify_at(office, content, office.keyring.trust(_several(trust)))


def _several(paths: Iterable[PathLike] | PathLike) -> list[PathLike]:
    return [paths] if isinstance(paths, str | os.PathLike) else list(paths)


def verify_at(office: Office, content: bytes, trust: Trust) -> Verification:
    try:
        record, digest = open_report(content, trust)
        too_late, warning = compromise(record, trust)
        if too_late:
            raise NotGenuineError(warning)
        about = facts_of(record)
    except NotGenuineError as error:
        return Verification(False, f"Not valid. {error}")
    except (KeyError, TypeError, ValueError):
        return Verification(False, "Not valid. It is signed, but is not a whole record.")
    status, followers, standing = _standing(office, record, digest, trust)
    return Verification(
        valid=True,
        summary=f"Genuine: signed by a trusted key, and unchanged. {standing}",
        status=status,
        withdrawn=status in (*WITHDRAWN, UNKNOWN),
        followed_by=followers,
        warnings=[*filter(None, [warning]), *["It is a demonstration, not for navigation."] * record["demonstration"]],
        holds_until=(record.get("assessment", {}).get("holds") or {}).get("closes"),
        verdict=None if record["kind"] == REVOCATION else about["verdict"],
        **{key: about[key] for key in ("ship", "departure")},
        **{key: record[key] for key in ("id", "kind", "issued_by", "issued_at", "key_id", "demonstration")},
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
    status, followers = decisions.status(record["id"]), [each.id for each in decisions.about(record["id"])]
    if status == STANDING:
        return (
            status,
            followers,
            f"It has not been revoked or superseded{', but its dispensation has' * bool(followers)}.",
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
        return bool(office.archive.fetch(record["id"]))
    return office.archive.has_entries_by(record["key_id"], record["number"])


def audit(
    source: PathLike | None = None,
    *,
    trust: Iterable[PathLike] = (),
    checkpoints: Iterable[PathLike] = (),
    policies: Iterable[PathLike] = (),
    replay: bool = True,
    selection: bool = False,
    processes: int = 1,
    home: PathLike | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Verifies and replays the archive, or else the bundle, SQLite file, folder or report at `source`.

    `policies` are proposed ones, to try on every past transit. `selection` says that a folder holds only some of the
    reports, so gaps are no finding. More than one process needs the caller's `if __name__ == "__main__"` guard.
    """
    with closing(Office(home_folder(home))) as office:
        examiner = Examiner(office.keyring.trust(_several(trust)), replay, [_policy(p) for p in _several(policies)])
        kept = [(str(path), read_file(Path(path), MEGABYTE)) for path in _several(checkpoints)]
        evidence = of_archive(office.archive) if source is None else at_path(Path(source))
        gaps_are_expected = not evidence.is_whole and (selection or Path(source or "").is_file())
        processes = min(processes, MOST_PROCESSES)
        return run_audit(evidence, examiner, kept, selection=gaps_are_expected, processes=processes, progress=progress)


def _policy(name: PathLike) -> Policy:
    try:
        return read_policy(find_policy(str(name), Path()), installed_catalogue()).policy
    except BadValueError as error:
        raise InputError(error.at(field="policy")) from None
