"""Changes to a port's policies and their rules."""

import math
from collections.abc import Iterator
from typing import Any

from ukc.engine.gauge_words import age_in_words
from ukc.engine.place import Place
from ukc.engine.plain_words import period, rule_in_words
from ukc.engine.rules import ReadyRule, ready_rules
from ukc.model.fields import plain_label
from ukc.model.policy import Policy
from ukc.plugins.catalogue import Catalogue
from ukc.port.changes.laxness import allowance_is_much_laxer, drops_a_formula, is_much_laxer
from ukc.port.changes.sentences import LAXER_RULES, Change, Wording
from ukc.port.policies import PolicyFile
from ukc.port.ports import Port

_MAY_BE_LAXER = ("tables", "facts", "timezone", "daylight")


def policy_changes(old: Port | None, new: Port, now: float, catalogue: Catalogue) -> Iterator[Change]:
    before, place = old.policies if old else [], Place(new.time_zone)
    comparison = _Comparison(Wording.of(new), place, now, catalogue)
    pairs = _paired(before, new.policies)
    for was, policy in pairs:
        versions = [e.policy for e in before if plain_label(e.policy.name) == plain_label(policy.name)]
        replaced = [each for each in versions if each is not was and comparison.overlap(each, policy)]
        label = f"{(was or policy).name}, {period(policy.in_force)}".strip(", ")
        if was:
            yield from comparison.of_dates(was, policy, [each.policy for each in new.policies])
            yield from comparison.of_contents(was, policy, label)
            for other in (each for each in replaced if not comparison.overlap(each, was)):
                yield from (each for each in comparison.of_contents(other, policy, label) if each.gives)
        elif versions:
            yield Change(f"{policy.title} is added, in force {period(policy.in_force) or 'at all times'}.")
            for forerunner in replaced or versions[-1:]:
                yield from comparison.of_contents(forerunner, policy, label)
        else:
            dates = f", in force {period(policy.in_force)}" if policy.in_force else ""
            yield Change(f"The policy {policy.title} is added{dates}.")
            yield from comparison.of_contents(Policy.model_construct(name=policy.name, rules=[]), policy, policy.name)
    for gone in (each.policy for each in before if not any(each.policy is was for was, _ in pairs)):
        matters = (
            bool(gone.rules or gone.allowances.as_written()) and place.period_in_force([gone.in_force], gone)[1] > now
        )
        warning = f"The rules of {gone.title} no longer apply." if matters else ""
        yield Change(f"The policy {gone.title} is removed.", LAXER_RULES if matters else None, warning)


def _paired(old: list[PolicyFile], new: list[PolicyFile]) -> list[tuple[Policy | None, Policy]]:
    """Each with what it was: the same policy, or else the one in its file, or else one of its name."""
    left, found = list(old), dict[int, Policy]()
    for key in (lambda e: e.policy, lambda e: str(e.path), lambda e: plain_label(e.policy.name)):
        for index, policy in enumerate(new):
            if index not in found and (same := [each for each in left if key(each) == key(policy)]):
                found[index] = same[0].policy
                left.remove(same[0])
    return [(found.get(index), each.policy) for index, each in enumerate(new)]


class _Comparison:
    def __init__(self, words: Wording, place: Place, now: float, catalogue: Catalogue) -> None:
        self._words, self._place, self._now, self._catalogue = words, place, now, catalogue

    def _period(self, policy: Policy) -> tuple[float, float]:
        starts, ends = self._place.period_in_force([policy.in_force], policy)
        return max(starts, self._now), ends

    def overlap(self, one: Policy, other: Policy) -> bool:
        starts, ends = zip(self._period(one), self._period(other), strict=True)
        return max(starts) < min(ends)

    def of_dates(self, old: Policy, new: Policy, stack: list[Policy]) -> Iterator[Change]:
        if (old.in_force, old.temporary) == (new.in_force, new.temporary):
            return
        (was_from, was_until), (starts, ends) = self._period(old), self._period(new)
        others = [self._period(each) for each in stack if each is not new and each.name == new.name]
        # One that lapses with no successor refers every ship, unless it is temporary.
        leaves_a_gap = (starts > was_from and not any(until == starts for _, until in others)) or (
            new.temporary and math.isfinite(ends) and (ends < was_until or not old.temporary)
        )
        sentence = f"{old.title} is now in force {period(new.in_force) or 'at all times'}"
        sentence += ", and nothing need take its place." if new.temporary else "."
        warning = f"There is now a time at which {new.title} does not apply." if leaves_a_gap else ""
        yield Change(sentence, LAXER_RULES if warning else None, warning)

    def of_contents(self, old: Policy, new: Policy, name: str) -> Iterator[Change]:
        yield from self._of_rules(old, new, name)
        is_first = old.formulas is None

        def change(clause: str, is_laxer: bool) -> Change:
            is_laxer = is_laxer and not is_first
            warning = f"In {name}, the {clause}, which may be much laxer." if is_laxer else ""
            return Change(f"{name}: {clause}.", LAXER_RULES if is_laxer else None, warning)

        for key, clause in self._words.differences(old.allowances.as_written(), new.allowances.as_written()):
            yield change(
                f"allowance {clause}", allowance_is_much_laxer(key.replace(" ", "_"), old.allowances, new.allowances)
            )
        if not is_first:
            for _, clause in self._words.differences(_formulas(old), _formulas(new)):
                yield change(clause, drops_a_formula(old, new))
        if old.fresh_reading != new.fresh_reading:
            was, now = (each.fresh_reading or math.inf for each in (old, new))
            needed = "need not be fresh" if math.isinf(now) else f"must be no older than {age_in_words(now)}"
            yield change(f"gauge reading {needed}", now > was)
        for key, clause in self._words.differences(_other_parts(old), _other_parts(new)):
            is_new = f"{clause} ".startswith(f"{key} is set to ")
            if not (is_first and key in ("version", "description")):
                yield change(
                    clause, key.startswith(_MAY_BE_LAXER) and not (is_new and key.startswith(("tables", "facts")))
                )

    def _of_rules(self, old: Policy, new: Policy, name: str) -> Iterator[Change]:
        before, after = self._rules(old), self._rules(new)
        starts, ends = self._place.period_in_force([new.in_force], new)
        for key, was in before.items():
            if (now := after.get(key)) is None:
                if was.rule.in_force and (was.ends <= starts or was.starts >= ends):
                    continue  # its dates belong to another version
                is_kept = any(not is_much_laxer(was, each, self._now) for k, each in after.items() if k not in before)
                matters = not (was.rule.advisory or was.ends <= self._now or is_kept)
                warning = f"Rule {key} no longer applies: {rule_in_words(was)}" if matters else ""
                yield Change(
                    f"{name}: rule {key} is removed. {rule_in_words(was)}", LAXER_RULES if matters else None, warning
                )
            elif now.rule != was.rule:
                then, today = rule_in_words(was), rule_in_words(now)
                sentence = f"{name}: rule {key} said “{then}” It now says “{today}”"
                if then == today:
                    clauses = (
                        each for _, each in self._words.differences(was.rule.as_written(), now.rule.as_written())
                    )
                    sentence = f"{name}: in rule {key}, {'; '.join(clauses)}."
                if is_much_laxer(was, now, self._now):
                    yield Change(sentence, LAXER_RULES, f"Rule {key} may be much laxer, or apply to fewer ships.")
                else:
                    yield Change(sentence)
        for key in (each for each in after if each not in before):
            yield Change(f"{name}: rule {key} is added. {rule_in_words(after[key])}")

    def _rules(self, policy: Policy) -> dict[str, ReadyRule]:
        ready = ready_rules(policy, self._place, self._catalogue)
        return {each.rule.id: each for each in ready if isinstance(each, ReadyRule)}


def _formulas(policy: Policy) -> dict[str, Any]:
    chosen = {"formulas": policy.formulas, "fallback": policy.fallback}
    return {
        key: [each.id if each.as_written().keys() == {"id"} else each.as_written() for each in choices]
        for key, choices in chosen.items()
        if choices
    }


def _other_parts(policy: Policy) -> dict[str, Any]:
    told_apart = ("rules", "allowances", "formulas", "fallback", "in_force", "temporary", "fresh_reading")
    parts = {key: value for key, value in policy.as_written().items() if key not in told_apart}
    for table in parts.get("tables", {}).values():
        table.pop("file", None)
    return parts
