"""Examines every entry, then the chain that links them."""

import gc
import multiprocessing
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import closing
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from ukc.archive.store import DISPENSED, STANDING
from ukc.auditing.chain import Chain
from ukc.auditing.evidence import Evidence
from ukc.auditing.examination import Examined, Examiner
from ukc.auditing.outcomes import ALTERED, CORRECTED, SOUND, VERIFIED, AuditEntry, add_finding, outcome_of
from ukc.auditing.proposals import Coverage, never_applied
from ukc.auditing.revisions import RegisterAudit
from ukc.engine.place import Place
from ukc.engine.results import APPROVED
from ukc.engine.rulebook import Rulebook
from ukc.engine.windows import Progress
from ukc.errors import NotGenuineError
from ukc.plugins.catalogue import installed_catalogue
from ukc.record.checkpoints import open_checkpoint
from ukc.record.errata import ERRATA
from ukc.record.keyring import SHORT_ID, Trust
from ukc.record.records import CLEARANCE, DISPENSATION

_MOST_WITH_CONDITIONS = 100
"""Judging them again makes a replay several times slower."""
_WORTH_MORE_PROCESSES = 300


@dataclass(frozen=True)
class Audit:
    source: str
    records: int
    """How many were there to examine."""
    entries: list[AuditEntry]
    """In order, with one more for whatever is missing."""
    notes: list[str]
    warnings: list[str] = field(default_factory=list)
    """Why a trial of proposed policies may show less than it seems to."""
    times_in_doubt: list[AuditEntry] = field(default_factory=list)
    """The approved or dispensed clearances whose local times have moved. No replay shows what that changes."""
    revisions: int = 0
    """How many revisions of the port's register were examined. A faulty one is among the entries."""

    @property
    def findings(self) -> list[AuditEntry]:
        return [each for each in self.entries if each.outcome not in SOUND]

    @property
    def corrected(self) -> list[AuditEntry]:
        return [each for each in self.entries if each.outcome == CORRECTED]

    @property
    def not_given_today(self) -> list[AuditEntry]:
        """The approvals and dispensations that errata have overturned."""
        return [each for each in self.entries if each.not_given_today]

    @property
    def remarks(self) -> list[AuditEntry]:
        """The entries that have any. An empty archive gets one with no number."""
        if not (self.entries or self.revisions):
            empty = f"The archive at {self.source} is empty. If something should be there, check UKC_HOME."
            return [AuditEntry(None, VERIFIED, empty, remarks=[empty])]
        return [each for each in self.entries if each.remarks]

    @property
    def ok(self) -> bool:
        return not self.findings

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(each.outcome for each in self.entries))

    def to_json(self) -> dict[str, Any]:
        groups = {
            "not_given_today": self.not_given_today,
            "times_in_doubt": self.times_in_doubt,
            "findings": self.findings,
            "corrected": self.corrected,
            "remarks": self.remarks,
            "dispensations": [each for each in self.entries if each.kind == DISPENSATION],
            "withdrawals": [each for each in self.entries if each.subject and each.kind != DISPENSATION],
            "policy_changes": [each for each in self.entries if each.proposed_verdict],
        }
        summary = {
            "ok": self.ok,
            "records": self.records,
            "revisions": self.revisions,
            "source": self.source,
            "counts": self.counts,
            "notes": self.notes,
            "warnings": self.warnings,
        }
        return summary | {name: [asdict(each) for each in group] for name, group in groups.items()}


def run_audit(
    evidence: Evidence,
    examiner: Examiner,
    checkpoints: Sequence[tuple[str, bytes]] = (),
    *,
    selection: bool = False,
    processes: int = 1,
    progress: Progress | None = None,
) -> Audit:
    """With `selection`, the reports are known to be only some of those issued, so gaps are no finding."""
    chain, coverage = Chain(), Coverage()
    examiner = replace(examiner, with_conditions=evidence.size <= _MOST_WITH_CONDITIONS)
    done = 0
    with closing(evidence):
        register = RegisterAudit(evidence.register, examiner.trust, compare=examiner.recompute)
        for batch in _examined(evidence, examiner, processes if evidence.size >= _WORTH_MORE_PROCESSES else 1):
            for each in batch:
                chain.add(each)
                if each.port_data:
                    register.check_entry(each.entry, each.port_data)
                if each.coverage:
                    coverage.add(each.coverage)
                each.coverage = each.port_data = None  # a year's would fill memory
            done += len(batch)
            if progress:
                progress(done, max(evidence.size, done))
    records = len(chain.links) + len(chain.loose)

    notes = [*evidence.notes]
    last = max(evidence.last_number, *chain.links, 0)
    for name, content in (*evidence.checkpoints, *checkpoints):
        last = max(last, _check_against(name, content, chain, register, examiner.trust, notes))
    if not checkpoints:
        notes.append(
            "No checkpoint from elsewhere was given. Without one, an audit cannot tell if the newest entries were "
            "cut off, or if someone with a trusted key rewrote the history."
        )
    if not examiner.recompute:
        notes.append("Nothing was recomputed, so this audit cannot show approvals that would not be given today.")
    elif not examiner.with_conditions:
        notes.append(
            f"Gates and conditions are judged again only in an audit of up to {_MOST_WITH_CONDITIONS} entries. "
            "'ukc replay' does so for any one report."
        )
    notes += [*_on_misread_files(chain), *register.notes()]
    if newest := chain.links.get(max(chain.links, default=0)):
        notes.append(f"The last entry is number {newest.entry.number}, with the digest {newest.digest or 'not known'}.")
    notes.append(f"Keys trusted: {', '.join(key[:SHORT_ID] for key in examiner.trust) or 'none'}.")
    if not (records or register.count):
        notes.insert(0, f"Nothing has been stored at {evidence.name}.")
    chain.check()
    missing = [] if selection else chain.missing(last)
    if selection:
        notes.append("This is only a selection, so gaps were ignored. A revocation may be among what is not here.")
    entries = sorted((*(each.entry for each in chain.links.values()), *missing), key=lambda each: each.number or 0)
    warnings = []
    if examiner.proposed:
        warnings = list(never_applied(Rulebook(examiner.proposed, Place(), installed_catalogue()), coverage))
        if not any(each.proposed_verdict for each in (*entries, *chain.loose)):
            notes.insert(0, "The proposed policy would change none of the verdicts that were examined.")
    in_doubt = [link.entry for _, link in sorted(chain.links.items()) if _sails_on_moved_times(link)]
    return Audit(
        evidence.name,
        records,
        [*entries, *chain.loose, *register.findings()],
        notes,
        warnings,
        in_doubt,
        register.count,
    )


def _sails_on_moved_times(link: Examined) -> bool:
    entry = link.entry
    may_sail = entry.status == DISPENSED or (entry.status, entry.verdict) == (STANDING, APPROVED)
    return may_sail and bool(link.changed_zone_rules) and not entry.not_given_today


def _on_misread_files(chain: Chain) -> Iterator[str]:
    clearances = [link for link in chain.links.values() if link.entry.kind == CLEARANCE]
    for erratum in (each for each in ERRATA if each.layouts):
        if earlier := sum(erratum.id not in link.errata[None] for link in clearances):
            yield (
                f"Of the clearances, {earlier:,} came before the erratum {erratum.id}. It concerns misread input, "
                "which a replay cannot find. 'ukc errata' says what to check by hand."
            )


def _check_against(
    name: str, content: bytes, chain: Chain, register: RegisterAudit, trust: Trust, notes: list[str]
) -> int:
    """Gives the last entry that a checkpoint vouches for."""
    try:
        checkpoint = open_checkpoint(content, name, trust)
    except NotGenuineError as error:
        chain.loose.append(AuditEntry(None, outcome_of(error), f"This checkpoint cannot be relied on. {error}", name))
        return 0
    link = chain.links.get(checkpoint.number)
    if link and link.digest not in (None, checkpoint.record_sha256):
        rewritten = f"It is not the entry that {name} vouches for: history up to here has been rewritten."
        add_finding(link.entry, ALTERED, rewritten)
    register.check_against(checkpoint, name)
    revision = f" and revision {checkpoint.revision}" if checkpoint.revision else ""
    notes.append(f"Checked against {name}, made at {checkpoint.issued_at} after entry {checkpoint.number}{revision}.")
    if checkpoint.warning:
        notes.append(f"Of {name}: {checkpoint.warning}")
    return checkpoint.number


def _examined(evidence: Evidence, examiner: Examiner, processes: int) -> Iterator[list[Examined]]:
    if processes < 2:
        yield from map(examiner, evidence.batches)
        return
    # Spawned, as on Windows: a forked process would share the database's connections.
    # Records make much short-lived data, so the workers look for garbage less often.
    with ProcessPoolExecutor(processes, multiprocessing.get_context("spawn"), gc.set_threshold, (50_000,)) as pool:
        waiting: deque[Future[list[Examined]]] = deque()
        for batch in evidence.batches:
            waiting.append(pool.submit(examiner, batch))
            if len(waiting) > processes + 1:  # no further ahead than this, to keep memory flat
                yield waiting.popleft().result()
        yield from (each.result() for each in waiting)
