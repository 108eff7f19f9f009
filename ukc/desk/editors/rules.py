"""One rule of a policy, in a form that is read back in plain words."""

import re
from dataclasses import replace
from datetime import UTC

from ukc.api.catalogue import installed_catalogue
from ukc.api.editing import Data, policies
from ukc.desk.editors.base import Typed, address
from ukc.desk.editors.policies import OfAPolicy
from ukc.desk.fields import YES_NO, Field, Section, as_a_list, shown, values_in, with_what_was_typed
from ukc.errors import InputError, Problem
from ukc.quantities.measures import with_unit

_COMPARISONS = ("at_least", "at_most", "above", "below", "is", "is_not")
_USUAL = ("net_ukc", "static_ukc", "dynamic_ukc", "overhead_clearance", "speed", "draught", "loa", "zone", "leg")
_OUTCOMES = {"refuse": "she is refused", "refer": "she is referred to you", "advise": "it is only advice"}
_FIELDS = (
    Field("id", "A short name for it", hint="under-way"),
    Field("source", "Where it comes from", hint="Direction 4.3"),
    Field("in_force.from", "In force from", hint="2027-03-01"),
    Field("in_force.before", "In force before", hint="2027-10-01"),
    Field("temporary", "No other rule need take its place", choices=YES_NO),
    Field("as_meant", "What the check need not point out", kind="list", hint="gap; overlap"),
)
_PARTS = ("quantity", "comparison", "bound")
_BOUNDS = (
    "Give a figure with its unit, or a share such as “10% of draught”. Put semicolons between several: all must be met."
)
_SPARE_CONDITIONS = 2


def _tests_of(quantity: str, comparisons: Data) -> list[tuple[str, str, str]]:
    as_text = Field("bound", "")
    return [(quantity, key, shown(bound, as_text, UTC)) for key, bound in comparisons.items() if key in _COMPARISONS]


class RuleEditor(OfAPolicy):
    def prepare(self) -> None:
        super().prepare()
        self.title = f"Rule {self.of}" if self.of else "New rule"
        self._rule = policies.rule(self.draft, self.within, self.of) if self.of else {}

    def _own_test(self) -> tuple[str, str, str]:
        return next(iter(_tests_of(self._rule.get("quantity", ""), self._rule)), ("net_ukc", "at_least", ""))

    def _conditions(self) -> list[tuple[str, str, str]]:
        return [test for name, each in self._rule.get("when", {}).items() for test in _tests_of(name, each)]

    def _outcome(self) -> str:
        rule = next((each for each in self.policy.rules if each.id == self.of), None)
        return "refuse" if rule is None else "advise" if rule.advisory else rule.otherwise

    def values(self) -> dict[str, str]:
        found = values_in(self._rule, _FIELDS, self.zone) | dict(zip(_PARTS, self._own_test(), strict=True))
        for number, test in enumerate(self._conditions(), 1):
            found |= {f"when{number}.{part}": text for part, text in zip(_PARTS, test, strict=True)}
        return found | {"outcome": self._outcome()}

    def _typed_conditions(self, typed: Typed) -> dict[int, tuple[str, ...]]:
        numbers = sorted({int(found[1]) for key in typed if (found := re.match(r"when([0-9]{1,2})\.", key))})
        rows = {number: tuple(typed.get(f"when{number}.{part}", "") for part in _PARTS) for number in numbers}
        return {number: row for number, row in rows.items() if any(row)}

    def _test_fields(self, prefix: str, first_label: str, verb: str) -> list[Field]:
        names = tuple(dict.fromkeys([*_USUAL, *self.policy.facts, *sorted(installed_catalogue().vocabulary)]))
        return [
            Field(f"{prefix}quantity", first_label, choices=names, labels=tuple(_in_words(each) for each in names)),
            Field(f"{prefix}comparison", verb, choices=_COMPARISONS, labels=tuple(map(_in_words, _COMPARISONS))),
            Field(f"{prefix}bound", "This value"),
        ]

    def sections(self, typed: Typed) -> list[Section]:
        rows = range(1, max(self._typed_conditions(typed), default=0) + _SPARE_CONDITIONS + 1)
        conditions = [e for n in rows for e in self._test_fields(f"when{n}.", "Where" if n == 1 else "And where", "Is")]
        outcome = Field("outcome", "Otherwise", choices=tuple(_OUTCOMES), labels=tuple(_OUTCOMES.values()))
        return [
            Section("What it demands", self._test_fields("", "Quantity", "Must be"), _BOUNDS, columns="three"),
            Section("Where it applies", conditions, "With no condition, it applies everywhere.", columns="three"),
            Section(
                "", [outcome, *_FIELDS[:2]], more=_FIELDS[2:], more_title="Its own dates of effect", columns="three"
            ),
        ]

    def links(self) -> dict[str, str]:
        return {address("removal", what="rule", of=self.of, within=self.within): "Remove this rule"} if self.of else {}

    def with_others_changes(self, typed: Typed, as_shown: Typed) -> dict[str, str]:
        """The conditions follow the newest only as a whole, since a row may have moved."""
        merged = {
            k: text for k, text in super().with_others_changes(typed, as_shown).items() if not k.startswith("when")
        }
        is_untouched = self._typed_conditions(typed) == self._typed_conditions(as_shown)
        return merged | {
            k: text for k, text in (self.values() if is_untouched else typed).items() if k.startswith("when")
        }

    def apply(self, typed: Typed) -> None:
        rule = with_what_was_typed(self._rule, _FIELDS, typed, self.zone)
        own, conditions = tuple(typed.get(part, "") for part in _PARTS), self._typed_conditions(typed)
        _check_filled_in({"": own} | {f"when{number}.": row for number, row in conditions.items()})
        if own != self._own_test():
            rule = {key: value for key, value in rule.items() if key not in _COMPARISONS}
            rule |= {"quantity": own[0], own[1]: self._bounds(own[0], own[2])}
        if [*conditions.values()] != self._conditions():
            rule["when"] = {}
            for number, (quantity, comparison, bound) in conditions.items():
                if comparison in rule["when"].setdefault(quantity, {}):
                    fix = "For either of two values, put a semicolon between them in one row."
                    raise InputError(Problem("This repeats a condition above.", fix, field=f"when{number}.bound"))
                rule["when"][quantity][comparison] = self._bounds(quantity, bound)
        if (outcome := typed.get("outcome") or "refuse") != self._outcome():
            rule = {key: value for key, value in rule.items() if key not in ("advisory", "otherwise")}
            rule |= {"advisory": "true"} if outcome == "advise" else {"otherwise": outcome}
        rule = {"id": rule.get("id") or self._free_id(own[0])} | {key: value for key, value in rule.items() if value}
        policies.set_rule(self.draft, self.within, self.of or None, rule)

    def _bounds(self, quantity: str, text: str) -> str | list[str]:
        """A length with no unit is in the port's."""
        is_a_length = getattr(installed_catalogue().vocabulary.get(quantity), "unit", "") == "m"
        found = [with_unit(each, self.length_unit if is_a_length else "") for each in as_a_list(text)]
        return found[0] if len(found) == 1 else found

    def _free_id(self, quantity: str) -> str:
        taken, stem = {each.id for each in self.policy.rules}, quantity.replace("_", "-")
        return next(each for each in (stem, *(f"{stem}-{n}" for n in range(2, 999))) if each not in taken)

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        ids = [each.id for each in self.policy.rules]
        own = f"rules[{ids.index(self.of) + 1 if self.of else len(ids) + 1}]."
        if problem.file and not (problem.field or "").startswith(own):
            return problem
        key, *inner = re.sub(r"\[[0-9]+\]", "", (problem.field or "").removeprefix(own)).split(".")
        if key == "when" and inner:
            rows = [n for n, row in self._typed_conditions(typed).items() if row[0] == inner[0]]
            return replace(problem, field=f"when{rows[0]}.bound") if rows else problem
        return replace(problem, field="bound" if key in _COMPARISONS else ".".join([key, *inner]))


def _in_words(name: str) -> str:
    return {"is": "equal to", "is_not": "anything but"}.get(name, name.replace("_ukc", " clearance").replace("_", " "))


def _check_filled_in(rows: dict[str, tuple[str, ...]]) -> None:
    empty = [
        f"{prefix}{part}" for prefix, row in rows.items() for part, text in zip(_PARTS, row, strict=True) if not text
    ]
    if empty:
        raise InputError(*(Problem("This is missing.", "Fill it in.", field=each) for each in empty))
