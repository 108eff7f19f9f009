"""What a check of a policy finds, and the rules in the form that each check takes."""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from functools import cached_property

from ukc.engine.rules import ReadyRule
from ukc.engine.vetting.scopes import Scope


@dataclass(frozen=True)
class PolicyFinding:
    rule: str | None
    """None where it is about the whole policy."""
    cause: str
    fix: str


@dataclass(frozen=True, eq=False)
class ScopedRule:
    ready: ReadyRule

    @cached_property
    def scope(self) -> Scope:
        return Scope.of(self.ready)

    @property
    def id(self) -> str:
        return self.ready.rule.id

    @cached_property
    def family(self) -> Hashable:
        """Rules of one family limit the same thing from the same side."""
        test = self.ready.test
        subject = "clearance" if self.ready.is_clearance_minimum else test.quantity.name
        return subject, "match" if test.is_match else test.is_minimum

    def means(self, kind: str) -> bool:
        return kind in self.ready.rule.as_meant

    def finding(self, cause: str, fix: str, unless_meant: str | None = None) -> PolicyFinding:
        if unless_meant:
            fix += f" If it is right as it stands, add 'as_meant: {unless_meant}' to rule {self.id}."
        return PolicyFinding(self.id, cause, fix)


def families(rules: Iterable[ScopedRule]) -> list[list[ScopedRule]]:
    found: dict[Hashable, list[ScopedRule]] = {}
    for each in rules:
        found.setdefault(each.family, []).append(each)
    return list(found.values())
