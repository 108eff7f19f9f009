"""All that can be found in a policy's rules alone: for 'ukc policy check', and as notes on an assessment."""

import operator
from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np

from ukc.engine.plain_words import when_it_began
from ukc.engine.results import MAY_NOT_BE_MEANT
from ukc.engine.rulebook import Rulebook
from ukc.engine.vetting.bands import gaps, overlaps
from ukc.engine.vetting.findings import PolicyFinding, ScopedRule
from ukc.engine.vetting.lapses import lapsed
from ukc.engine.vetting.names import mixed_up
from ukc.engine.vetting.oddities import oddities
from ukc.engine.vetting.pointless import cannot_both_hold, cannot_fail, made_pointless
from ukc.engine.vetting.signs import one_sided
from ukc.model.policy import Policy
from ukc.model.transit import Transit
from ukc.quantities.quantity import anywhere


def _loopholes(rules: Sequence[ScopedRule], stack: Sequence[ScopedRule]) -> Iterator[PolicyFinding]:
    """The findings that could let a ship through."""
    yield from gaps(rules)
    yield from one_sided(rules, stack)
    yield from cannot_fail(rules)
    yield from oddities(rules)


def findings_in(policy: Policy, rulebook: Rulebook, now: float) -> Iterator[PolicyFinding]:
    """`rulebook` has the policy, and any that are stacked with it."""
    stack = [*map(ScopedRule, rulebook.rules)]
    rules = [each for each in stack if each.ready.policy is policy]
    for doubt in rulebook.with_policies([policy]).doubts:
        yield PolicyFinding(None, f"Every transit is referred, because {doubt}.", "Install it, or correct the policy.")
    for each, where in rulebook.lapses(np.array([now])):
        if each is policy and policy.in_force and policy.in_force.before and anywhere(where):
            cause = (
                f"The policy lapsed {when_it_began(policy.in_force.before)}, and none of its name has taken its place."
            )
            yield PolicyFinding(None, cause, "Add its successor to the port, or mark it 'temporary: true'.")
    yield from lapsed(rules, stack, now, or_will=True)
    yield from _loopholes(rules, stack)
    yield from overlaps(rules)
    yield from made_pointless(rules)
    yield from cannot_both_hold(rules)
    read = {quantity.name for each in rules for quantity in each.ready.reads}
    read |= {quantity.name for each, test in rulebook.lock_squats if each is policy for quantity in test.reads}
    for kind, names in (("fact", policy.facts), ("table", policy.tables)):
        for name in (each for each in names if each not in read):
            yield PolicyFinding(
                None, f"No rule uses the {kind} {name}.", "Write the rule that it is for, or remove it."
            )


def notes_on_policies(rulebook: Rulebook, start: float, end: float) -> Iterator[str]:
    """For a passage or a search in this period."""
    stack = [*map(ScopedRule, rulebook.binding)]
    for policy in rulebook.policies:
        if anywhere(rulebook.in_force(partial(operator.is_, policy), np.array([start, end]))):
            rules = [each for each in stack if each.ready.policy is policy]
            in_force = [each for each in rules if each.ready.starts <= end and start < each.ready.ends]
            ended = [each for time in (start, end) for each in lapsed(rules, stack, time, or_will=False)]
            for finding in dict.fromkeys([*ended, *_loopholes(in_force, stack)]):
                yield f"The policy {policy.title} {MAY_NOT_BE_MEANT}. {finding.cause} {finding.fix}"


def notes_on_her_own_names(transit: Transit) -> Iterator[str]:
    """A port knows all its names, so with one, a wrong name is an error."""
    zones, legs = [leg.zone for leg in transit.legs if leg.zone], [leg.name for leg in transit.legs]
    for policy in () if transit.port else transit.policies:
        yield from (f"The policy {policy.title} {MAY_NOT_BE_MEANT}. {each}" for each in mixed_up(policy, zones, legs))
    declared = {name for policy in transit.policies for name in policy.facts}
    for name in (each for each in transit.all_facts if each not in declared):
        yield f"No policy asks for her fact {name}, so it was passed over."
