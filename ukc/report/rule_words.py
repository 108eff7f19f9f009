"""Gives a rule by its sentence and source. A record names it by its id, which means nothing to a pilot."""

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import NamedTuple, Self

from ukc.engine.plain_words import rule_in_words
from ukc.engine.results import AFLOAT, Assessment, Edge
from ukc.engine.rulebook import Rulebook
from ukc.record.assessment_data import AssessmentData
from ukc.report.layout import Block


class NamedRule(NamedTuple):
    id: str
    text: str
    source: str | None
    is_kept: bool = True


class RuleWords:
    def __init__(self, rules: Iterable[NamedRule]) -> None:
        self._rules: dict[str, list[NamedRule]] = {}
        for each in dict.fromkeys(rules):
            self._rules.setdefault(each.id, []).append(each)
        ids = "|".join(map(re.escape, sorted(self._rules, key=len, reverse=True)))
        self._mention = re.compile(rf"\b(advisory )?rule ({ids})(?![\w-]|\.\w)")

    @classmethod
    def of(cls, assessment: Assessment) -> Self:
        return cls(NamedRule(e.id, e.text, e.source, bool(e.passed)) for leg in assessment.legs for e in leg.rules)

    @classmethod
    def of_a_record(cls, data: AssessmentData) -> Self:
        rules = (each for leg in data["legs"] for each in leg["rules"])
        return cls(NamedRule(each["id"], each["text"], each["source"], bool(each["passed"])) for each in rules)

    @classmethod
    def of_a_rulebook(cls, rulebook: Rulebook) -> Self:
        return cls(NamedRule(each.rule.id, rule_in_words(each), each.rule.source) for each in rulebook.rules)

    def quoted(self, rule_id: str) -> str:
        """Where policies share an id, it is those that she does not keep that are meant."""
        namesakes = self._rules[rule_id]
        meant = [each for each in namesakes if not each.is_kept] or namesakes
        return " ".join(dict.fromkeys(f"{each.source or 'The rule'}: “{each.text}”" for each in meant))

    def in_text(self, text: str) -> str:
        named = [each[2] for each in self._mention.finditer(text)] if self._rules else []
        if not named:
            return text
        plain = self._mention.sub(lambda each: f"the {each[1] or ''}rule", text)
        return " ".join([plain if plain.endswith(".") else f"{plain}.", *map(self.quoted, dict.fromkeys(named))])

    def in_blocks(self, blocks: Iterable[Block]) -> list[Block]:
        return [
            replace(
                each,
                facts=[(label, self.in_text(text)) for label, text in each.facts],
                points=[*map(self.in_text, each.points)],
                note=self.in_text(each.note),
            )
            for each in blocks
        ]

    def edge(self, edge: Edge | None, otherwise: str = "") -> str:
        """What stops her beyond a window or a limit."""
        if edge is None:
            return otherwise
        what = "no clearance would be left" if edge.rule == AFLOAT else edge.rule
        what = self.quoted(edge.rule) if edge.rule in self._rules else what
        place = ", ".join(filter(None, (edge.leg, edge.because and f"in {edge.because}")))
        return f"{place}. {what[:1].upper()}{what[1:]}" if place else what
