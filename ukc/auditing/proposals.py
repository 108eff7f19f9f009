"""Tries proposed policies on past transits, and says which of their rules were never put to the test."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime
from difflib import get_close_matches

from ukc.engine.assess import assess_departure
from ukc.engine.place import Place
from ukc.engine.plain_words import period
from ukc.engine.results import Assessment
from ukc.engine.rulebook import Rulebook
from ukc.engine.rules import ReadyRule
from ukc.errors import quoted
from ukc.model.fields import plain_label
from ukc.model.policy import Policy, Rule, on_the_clock
from ukc.plugins.catalogue import Catalogue, check_unchanged
from ukc.quantities.vocabulary import ZONE
from ukc.record.records import ClearanceRecord
from ukc.record.replayable import recorded_transit


@dataclass(slots=True)
class Coverage:
    """How far some past transits put a proposal to the test. A rule is known by its policy's name and its id."""

    in_force: set[tuple[str, str]] = field(default_factory=set)
    undecided: set[tuple[str, str]] = field(default_factory=set)
    applied: set[tuple[str, str]] = field(default_factory=set)
    zones: set[str] = field(default_factory=set)
    transits: int = 0

    def add(self, other: "Coverage") -> None:
        self.in_force |= other.in_force
        self.undecided |= other.undecided
        self.applied |= other.applied
        self.zones |= other.zones
        self.transits += other.transits


def under_policies(
    record: ClearanceRecord, policies: Sequence[Policy], catalogue: Catalogue
) -> tuple[Assessment, Coverage]:
    transit = recorded_transit(record)
    rulebook = Rulebook(policies, Place.of(transit), catalogue)
    check_unchanged(rulebook.plugins)
    found = assess_departure(transit, rulebook, worded=False)
    departs, arrives = found.departure.timestamp(), (found.arrival or found.departure).timestamp()
    tried = [rule for leg in found.legs for rule in leg.rules]
    return found, Coverage(
        in_force={(e.policy.name, e.rule.id) for e in rulebook.rules if e.starts <= arrives and departs < e.ends},
        undecided={(rule.policy, rule.id) for rule in tried if rule.passed is None},
        applied={(rule.policy, rule.id) for rule in tried if rule.passed is not None},
        zones={leg.zone for leg in transit.legs if leg.zone},
        transits=1,
    )


def as_if_always_in_force(policies: Sequence[Policy]) -> tuple[list[Policy], list[str]]:
    """Without their dates of effect, and a warning of each rule that is left out since a later one takes over."""
    every_rule = [(policy, rule) for policy in policies for rule in policy.rules]
    undated, left_out = [], []
    for policy in policies:
        rules = []
        for rule in policy.rules:
            if successor := next((r for p, r in every_rule if _takes_over((p, r), (policy, rule))), None):
                left_out.append(f"Rule {rule.id} of {policy.name} was left out, since {successor.id} takes over.")
            else:
                rules.append(rule.model_copy(update={"in_force": None}))
        undated.append(policy.model_copy(update={"in_force": None, "rules": rules}))
    return undated, left_out


def _takes_over(later: tuple[Policy, Rule], earlier: tuple[Policy, Rule]) -> bool:
    starts = [_roughly(each.in_force.from_) for each in later if each.in_force and each.in_force.from_]
    ends = [_roughly(each.in_force.before) for each in earlier if each.in_force and each.in_force.before]
    new, old = later[1], earlier[1]
    is_on_the_same = (new.quantity, new.when, new.advisory) == (old.quantity, old.when, old.advisory)
    return new is not old and is_on_the_same and bool(starts and ends) and max(starts) >= min(ends)


def _roughly(when: date) -> datetime:
    """Dates of effect may state a zone or not, and only their order matters here."""
    return on_the_clock(when).replace(tzinfo=None)


def never_applied(rulebook: Rulebook, coverage: Coverage) -> Iterator[str]:
    """A rule that never applied changes no verdict, which would otherwise look like a harmless proposal."""
    for doubt in rulebook.doubts:
        yield f"The proposal would refer every transit: {doubt}."
    if not coverage.applied:
        yield "The proposed rules never applied to any record, so this audit does not show what they would change."
    for ready in rulebook.rules if coverage.transits else ():
        name = f"Rule {ready.rule.id} of {ready.policy.name}"
        if (ready.policy.name, ready.rule.id) not in coverage.applied:
            yield f"{name} never applied to any record. {_why_not(ready, coverage)}"
        elif unknown := _unknown_zones(ready, coverage):
            yield f"{name} never applied in one of its zones. {unknown}"


def _why_not(ready: ReadyRule, coverage: Coverage) -> str:
    key, reasons = (ready.policy.name, ready.rule.id), []
    if key not in coverage.in_force:
        dates = " and ".join(filter(None, (period(ready.policy.in_force), period(ready.rule.in_force))))
        reasons.append(f"It is in force only {dates}. To judge it all the same, give the option 'as_if_in_force'.")
    if unknown := _unknown_zones(ready, coverage):
        reasons.append(unknown)
    if not reasons and key in coverage.undecided:
        reasons.append("Wherever it might have, the record does not give something that it needs.")
    return " ".join(reasons) or "No transit met its conditions."


def _unknown_zones(ready: ReadyRule, coverage: Coverage) -> str:
    sailed = {plain_label(zone): zone for zone in coverage.zones}
    sentences = []
    for label in (label for test in ready.conditions if test.quantity is ZONE for label in test.labels):
        if plain_label(label) not in sailed:
            sentences.append(f"No record has a leg in the zone {quoted(label)}.")
            sentences += [
                f"Did you mean {quoted(sailed[e])}?" for e in get_close_matches(plain_label(label), sailed, 1)
            ]
    return " ".join(sentences)
