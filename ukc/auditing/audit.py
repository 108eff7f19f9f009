"""Examines every entry, then the chain that links them."""

import gc
import multiprocessing
from collections import Counter, deque
from collections.abc import Iterator, Sequence
from concurrent.futures import Future, ProcessPoolExecutor
from dataclasses import asdict, dataclass
from itertools import pairwise
from typing import Any

from ukc.archive.standing import Decision, Decisions
from ukc.auditing.evidence import Evidence
from ukc.auditing.examination import ALTERED, COMPROMISED, MISSING, VERIFIED, AuditEntry, Examined, Examiner
from ukc.auditing.replay import REPRODUCED
from ukc.engine.windows import Progress
from ukc.errors import NotGenuineError
from ukc.record.checkpoints import CompromisedKeyError, open_checkpoint
from ukc.record.keyring import SHORT_ID
from ukc.record.records import DISPENSATION

SOUND = (REPRODUCED, VERIFIED)
_WORTH_MORE_PROCESSES = 300
_MOST_MISSING_LISTED = 20


@dataclass(frozen=True)
class Audit:
    source: str
    records: int
    """How many were there to examine."""
    entries: list[AuditEntry]
    """In order, with one more for whatever is missing."""
    notes: list[str]

    @property
    def findings(self) -> list[AuditEntry]:
        return [each for each in self.entries if each.outcome not in SOUND]

    @property
    def ok(self) -> bool:
        return not self.findings

    @property
    def counts(self) -> dict[str, int]:
        return dict(Counter(each.outcome for each in self.entries))

    def to_json(self) -> dict[str, Any]:
        groups = {
            "findings": self.findings,
            "remarks": [each for each in self.entries if each.outcome in SOUND and each.detail],
            "dispensations": [each for each in self.entries if each.kind == DISPENSATION],
            "withdrawals": [each for each in self.entries if each.subject and each.kind != DISPENSATION],
            "policy_changes": [each for each in self.entries if each.proposed_verdict],
        }
        summary = {
            "ok": self.ok,
            "records": self.records,
            "source": self.source,
            "counts": self.counts,
            "notes": self.notes,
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
    chain = _Chain()
    done = 0
    for batch in _examined(evidence, examiner, processes if evidence.size >= _WORTH_MORE_PROCESSES else 1):
        for each in batch:
            chain.add(each)
        done += len(batch)
        if progress:
            progress(done, max(evidence.size, done))
    records = len(chain.links) + len(chain.loose)

    notes = [*evidence.notes]
    last = max(evidence.last_number, *chain.links, 0)
    for name, content in (*evidence.checkpoints, *checkpoints):
        try:
            checkpoint = open_checkpoint(content, name, examiner.trust)
        except NotGenuineError as error:
            outcome = COMPROMISED if isinstance(error, CompromisedKeyError) else ALTERED
            chain.loose.append(AuditEntry(None, outcome, f"This checkpoint cannot be relied on. {error}", name))
            continue
        last = max(last, checkpoint.number)
        link = chain.links.get(checkpoint.number)
        if link and link.digest not in (None, checkpoint.record_sha256):
            _fault(link, f"It is not the entry that {name} vouches for: history up to here has been rewritten.")
        notes.append(f"Checked against {name}, made at {checkpoint.issued_at} after entry {checkpoint.number}.")
        notes += [f"Of {name}: {checkpoint.warning}"] if checkpoint.warning else []
    if not checkpoints:
        notes.append(
            "No checkpoint from elsewhere was given. Without one, an audit cannot tell if the newest entries were "
            "cut off, or if someone with a trusted key rewrote the history."
        )
    if newest := chain.links.get(max(chain.links, default=0)):
        notes.append(f"The last entry is number {newest.entry.number}, with the digest {newest.digest or 'not known'}.")
    notes.append(f"Keys trusted: {', '.join(key[:SHORT_ID] for key in examiner.trust) or 'none'}.")
    if not records:
        notes.insert(0, f"Nothing has been stored at {evidence.name}. If something should be there, check UKC_HOME.")
    chain.check_links()
    chain.mark_standing()
    missing = [] if selection else chain.missing(last)
    if selection:
        notes.append("This is only a selection, so gaps were ignored. A revocation may be among what is not here.")
    entries = sorted((*(each.entry for each in chain.links.values()), *missing), key=lambda each: each.number or 0)
    return Audit(evidence.name, records, [*entries, *chain.loose], notes)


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


def _fault(link: Examined, detail: str) -> None:
    link.entry.outcome, link.entry.detail = ALTERED, f"{detail} {link.entry.detail}".strip()


class _Chain:
    def __init__(self) -> None:
        self.links: dict[int, Examined] = {}
        self.loose: list[AuditEntry] = []
        """Those with no place in the chain."""

    def add(self, examined: Examined) -> None:
        number = examined.entry.number
        first = examined if number is None else self.links.setdefault(number, examined)
        if first.digest != examined.digest:
            _fault(examined, f"Another record, {first.entry.id}, has the same number: the chain has forked.")
        if number is None or first.digest != examined.digest:  # the HTML and the PDF of one record count once
            self.loose.append(examined.entry)

    def check_links(self) -> None:
        by_id = {link.entry.id: link for link in self.links.values() if link.digest}
        for number, link in self.links.items():
            before = self.links.get(number - 1)
            if link.digest and before and before.digest not in (None, link.previous):
                _fault(link, f"It does not follow entry {number - 1}: one of the two has been replaced.")
            if subject := by_id.get(link.entry.subject):
                if subject.digest != link.subject_digest:
                    _fault(link, f"It is about another record than the {subject.entry.id} that is here.")
                elif link.entry.kind == DISPENSATION and not subject.may_be_dispensed:
                    _fault(link, f"No dispensation can be given for {subject.entry.id}.")

    def mark_standing(self) -> None:
        entries = [link.entry for link in self.links.values()]
        counted = (each for each in entries if each.kind != DISPENSATION or each.outcome in SOUND)
        decisions = Decisions(Decision(e.id, e.kind, e.subject) for e in counted if e.id and e.kind and e.subject)
        for each in entries:
            each.status = each.id and decisions.status(each.id)

    def missing(self, last: int) -> list[AuditEntry]:
        present = [0, *sorted(number for number in self.links if 1 <= number <= last), last + 1]
        found = []
        for before, after in pairwise(present):
            if after - before - 1 > _MOST_MISSING_LISTED:
                found.append(AuditEntry(before + 1, MISSING, f"Entries {before + 1} to {after - 1} are not here."))
            else:
                found += [AuditEntry(number, MISSING, "This entry is not here.") for number in range(before + 1, after)]
        return found
