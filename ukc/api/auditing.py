"""Audits an archive, or replays one report."""

from collections.abc import Iterable, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from ukc.api.catalogue import load_policy
from ukc.api.offices import open_office
from ukc.api.plans import PathLike
from ukc.api.verifying import Verification, several_paths, verify
from ukc.auditing.audit import Audit, run_audit
from ukc.auditing.audit_report import audit_csv as audit_csv, audit_document as audit_document
from ukc.auditing.evidence import at_path, of_archive
from ukc.auditing.examination import Examiner
from ukc.auditing.outcomes import MEANINGS as MEANINGS, AuditEntry
from ukc.auditing.proposals import as_if_always_in_force
from ukc.engine.windows import Progress
from ukc.errors import bad_input
from ukc.office.issuing import Office
from ukc.reading.text import MEGABYTE, read_file

MOST_PROCESSES = 4


def audit(
    source: PathLike | None = None,
    *,
    trust: Iterable[PathLike] = (),
    checkpoints: Iterable[PathLike] = (),
    policies: Iterable[PathLike] = (),
    as_if_in_force: bool = False,
    replay: bool = True,
    selection: bool = False,
    processes: int = 1,
    home: PathLike | None = None,
    progress: Progress | None = None,
) -> Audit:
    """Verifies and replays the archive, or else the bundle, SQLite file, folder or report at `source`.

    `policies` are proposed ones, to try on every past transit; `as_if_in_force` sets their dates of effect aside.
    `selection` says that a folder holds only some of the reports, so gaps are no finding. More than one process needs
    the caller's `if __name__ == "__main__"` guard.
    """
    proposed = [load_policy(str(each), "policy") for each in several_paths(policies)]
    left_out: list[str] = []
    if as_if_in_force:
        if not proposed:
            raise bad_input("There is no proposed policy to judge.", "Name one with the option 'policy'.")
        proposed, left_out = as_if_always_in_force(proposed)
    with closing(open_office(home)) as office:
        examiner = Examiner(office.keyring.trust(several_paths(trust)), replay, proposed)
        kept = [(str(path), read_file(Path(path), MEGABYTE)) for path in several_paths(checkpoints)]
        evidence = of_archive(office.archive) if source is None else at_path(Path(source))
        if as_if_in_force:
            evidence.notes.append("The proposed rules were judged as if they had always been in force.")
        gaps_are_expected = not evidence.is_whole and (selection or Path(source or "").is_file())
        processes = min(processes, MOST_PROCESSES)
        found = run_audit(evidence, examiner, kept, selection=gaps_are_expected, processes=processes, progress=progress)
    return replace(found, warnings=[*left_out, *found.warnings])


def audit_at(office: Office, checkpoint: bytes | None) -> Audit:
    """Audits an open office's own archive."""
    kept = [("the checkpoint given", checkpoint)] if checkpoint else []
    return run_audit(of_archive(office.archive), Examiner(office.keyring.trust()), kept)


@dataclass(frozen=True)
class ReplayedReport:
    ok: bool
    entry: AuditEntry
    verification: Verification | None
    """What the archive here says of it. None if it is not genuine."""


def replay_report(report: Path, trust: Sequence[Path]) -> ReplayedReport:
    found = None if report.is_dir() else audit(report, trust=trust, selection=True)
    if found is None or len(found.entries) != 1:
        raise bad_input("This is not one report.", "Use 'ukc audit' for a folder, bundle or archive.", report)
    (entry,) = found.entries
    verification = verify(report, trust=trust) if entry.id else None
    entry.status = verification.status if verification else None
    return ReplayedReport(found.ok, entry, verification)
