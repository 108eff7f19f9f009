"""Stacked policies pool their formulas, so one of them can undo what another gains by choosing its own."""

from collections.abc import Collection, Iterator

from ukc.engine.plain_words import listed
from ukc.engine.rulebook import Rulebook
from ukc.engine.vetting.findings import PolicyFinding
from ukc.model.policy import Policy


def undone_by_pooling(policy: Policy, rulebook: Rulebook, default_set: Collection[str]) -> Iterator[PolicyFinding]:
    """Whether this policy undoes another's choice, or another undoes its."""
    for other in (each for each in rulebook.policies if each is not policy):
        yield from _undone(policy, other, default_set)
        yield from _undone(other, policy, default_set)
    if policy.fallback and _ids(policy) >= {each.id for each in policy.fallback}:
        cause = "The fallback adds nothing, since all its formulas are among the policy's own."
        yield PolicyFinding(None, cause, "Take them out of 'formulas', or remove 'fallback'.")
    yield from _fallback_not_measured(policy)


def _fallback_not_measured(policy: Policy) -> Iterator[PolicyFinding]:
    if not policy.fallback or any(each.calibration for each in policy.fallback):
        return
    for choice in policy.formulas or ():
        if choice.calibration and choice.calibration.factor > 1:
            yield PolicyFinding(
                None,
                f"Your measurements show that {choice.id} gives too little, but its factor does not raise the "
                "fallback, which may give too little as well.",
                "Run 'ukc calibrate' for a formula of the fallback that covers them, and add its entry to 'fallback'.",
            )


def _ids(policy: Policy) -> set[str]:
    return {each.id for each in policy.formulas or ()}


def _undone(chooser: Policy, other: Policy, default_set: Collection[str]) -> Iterator[PolicyFinding]:
    if _ids(other) >= set(default_set) and not _ids(chooser) >= set(default_set):
        chosen = listed(each.id for each in chooser.formulas or ())
        yield PolicyFinding(
            None,
            f"The policy {other.title} brings the default set of formulas back. Stacked policies pool their formulas "
            f"and the largest squat governs, so {chooser.title} gains nothing by choosing {chosen}.",
            f"Give {other.title} the same 'formulas' and 'fallback'. If it is a shipped policy, use a copy of it. "
            "If it has lapsed, take it off the list.",
        )
    plain = {each.id for each in other.formulas or () if each.calibration is None}
    for choice in chooser.formulas or ():
        if choice.calibration and choice.calibration.factor < 1 and choice.id in plain:
            yield PolicyFinding(
                None,
                f"The policy {other.title} selects {choice.id} without the calibration that {chooser.title} gives it, "
                "and the larger squat governs.",
                f"Give {other.title} the same entry for {choice.id}.",
            )
