"""Checks the entries against one another."""

from collections import defaultdict
from itertools import pairwise

from ukc.archive.standing import Decision, Decisions
from ukc.auditing.examination import Examined
from ukc.auditing.outcomes import ALTERED, MISSING, OUTDATED, SOUND, AuditEntry, add_finding, add_remark
from ukc.auditing.remarks import remark_on_changed_policies
from ukc.engine.plain_words import listed
from ukc.record.records import DISPENSATION

_MOST_MISSING_LISTED = 20


class Chain:
    def __init__(self) -> None:
        self.links: dict[int, Examined] = {}
        self.loose: list[AuditEntry] = []
        """Those with no place in the chain."""

    def add(self, examined: Examined) -> None:
        number = examined.entry.number
        first = examined if number is None else self.links.setdefault(number, examined)
        if first.digest != examined.digest:
            fork = f"Another record, {first.entry.id}, has the same number: the chain has forked."
            add_finding(examined.entry, ALTERED, fork)
        if number is None or first.digest != examined.digest:  # the HTML and the PDF of one record count once
            self.loose.append(examined.entry)

    def check(self) -> None:
        genuine = [link for _, link in sorted(self.links.items()) if link.digest]
        self._check_links()
        _check_subjects(genuine)
        self._mark_standing()
        _check_errata_are_kept(genuine)
        remark_on_changed_policies((link.entry, link.policies) for link in genuine)
        if not all(link.demonstration for link in genuine):
            for link in (each for each in genuine if each.demonstration):
                add_remark(link.entry, "It is a demonstration, not for navigation, among real records.")

    def _check_links(self) -> None:
        for number, link in self.links.items():
            before = self.links.get(number - 1)
            if link.digest and before and before.digest not in (None, link.previous):
                broken = f"It does not follow entry {number - 1}: one of the two has been replaced."
                add_finding(link.entry, ALTERED, broken)

    def _mark_standing(self) -> None:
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


def _check_subjects(in_order: list[Examined]) -> None:
    by_id = {link.entry.id: link for link in in_order}
    for link in in_order:
        entry, subject = link.entry, by_id.get(link.entry.subject)
        if subject is None:
            continue
        if subject.digest != link.subject_digest:
            add_finding(entry, ALTERED, f"It is about another record than the {subject.entry.id} that is here.")
        elif entry.kind == DISPENSATION and not subject.may_be_dispensed:
            add_finding(entry, ALTERED, f"No dispensation can be given for {subject.entry.id}.")
        elif entry.kind == DISPENSATION:
            entry.not_given_today = subject.not_dispensed_today
        if entry.policy is None:  # a decision has no transit of its own
            entry.draught_m, entry.route, entry.policy = (
                subject.entry.draught_m,
                subject.entry.route,
                subject.entry.policy,
            )


def _check_errata_are_kept(in_order: list[Examined]) -> None:
    """Otherwise a forger could pass a wrong result off as an old one, by leaving an erratum out."""
    first_had: dict[tuple[str | None, str | None], dict[str, int | None]] = defaultdict(dict)
    for link in in_order:
        lacking: dict[str, int | None] = {}
        for owner, errata in link.errata.items():
            if not errata and (link.key_id, owner) not in first_had:  # as for most formulas, in most records
                continue
            had = first_had[link.key_id, owner]
            lacking |= {erratum: number for erratum, number in had.items() if erratum not in errata}
            for erratum in errata:
                had.setdefault(erratum, link.entry.number)
        if lacking:
            which = listed(f"{erratum}, which entry {number} has" for erratum, number in lacking.items())
            sentence = f"It lacks the erratum {which} from the same key. Older code made it, or it only claims so."
            add_finding(link.entry, OUTDATED if link.entry.outcome in SOUND else link.entry.outcome, sentence)
