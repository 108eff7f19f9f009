"""A policy's own test cases: sentences that an official can read, tried with the rules that judge transits."""

from dataclasses import dataclass
from datetime import UTC
from pathlib import Path
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from ukc.engine.bounds import find_quantity
from ukc.engine.results import AFLOAT, APPROVED, REFERRED, REFUSED
from ukc.engine.rulebook import Rulebook
from ukc.engine.trials import rule_findings, try_rules
from ukc.errors import BadValueError, bad_input, quoted, suggest
from ukc.model.base import Model, with_plain_keys
from ukc.model.fields import Moment, Name, OneOrMany, Prose, one_of, read_choice
from ukc.model.validation import attempt
from ukc.plugins.catalogue import Catalogue
from ukc.port.forms import PolicyNames
from ukc.port.policies import TESTS_SUFFIX, read_policy
from ukc.port.sources import Sources
from ukc.quantities import vocabulary as q
from ukc.quantities.measures import read_in_unit, read_yes_no
from ukc.quantities.quantity import Quantity, Values
from ukc.quantities.units import TOLERANCE
from ukc.reading.yaml_files import read_yaml

Given = Annotated[dict[str, Name], BeforeValidator(with_plain_keys)]
RuleIds = Annotated[list[Name], OneOrMany]


class Case(Model):
    title: Prose = Field(description="a sentence that says what the case shows")
    given: Given = Field({}, description="quantities by name, such as static_ukc: 1.0 m")
    at: Moment | None = Field(None, description="when, for rules with dates of effect")
    verdict: Annotated[str, one_of((APPROVED, REFUSED, REFERRED))] = Field(description="approved, refused or referred")
    fails: RuleIds | None = Field(None, description="exactly the rules that should fail, advisory ones included")


class PolicyTests(Model):
    stacked_on: PolicyNames = Field([], description="other policies that apply in every case")
    given: Given = Field({}, description="quantities that every case starts from")
    cases: list[Case] = Field(min_length=1, max_length=2000, description="the list of cases")


@dataclass(frozen=True)
class CaseResult:
    policy: str
    title: str
    passed: bool
    why: str


def tests_of(policy: Path) -> Path:
    return policy.with_name(policy.stem + TESTS_SUFFIX)


def run_policy_tests(path: Path, catalogue: Catalogue) -> list[CaseResult]:
    policy = read_policy(path, catalogue).policy
    if not tests_of(path).exists():
        raise bad_input("This policy has no test cases.", f"Write them in {tests_of(path).name}, beside it.", path)
    sources = Sources(read_yaml(tests_of(path)), path.parent, catalogue)
    tests, conflicts = attempt(PolicyTests, sources.document.data)
    sources.report(conflicts)
    sources.finish()
    policies = [policy, *(each.policy for each in sources.policies("stacked_on", tests.stacked_on))]
    ids = [rule.id for each in policies for rule in each.rules] + [AFLOAT]
    common = _quantities(tests.given, ("given",), sources)
    givens = [common | _quantities(case.given, ("cases", i, "given"), sources) for i, case in enumerate(tests.cases)]
    for index, case in enumerate(tests.cases):
        for name in set(case.fails or ()) - set(ids):
            sources.fault(("cases", index, "fails"), f"There is no rule {quoted(name)}.", suggest(name, ids))
    sources.finish()

    results = []
    for case, given in zip(tests.cases, givens, strict=True):
        rulebook = Rulebook(policies, (case.at and case.at.tzinfo) or UTC, catalogue)
        ends = dict.fromkeys((q.FORWARD_DRAUGHT, q.AFT_DRAUGHT), given.get(q.DRAUGHT))
        with np.errstate(all="ignore"):
            passed, why = _try(
                case, rulebook, Values({q.BERTH: 0.0, q.TIME: case.at and case.at.timestamp()} | ends | given)
            )
        results.append(CaseResult(policy.name, case.title, passed, why))
    return results


def _quantities(given: dict[str, str], path: tuple[str | int, ...], sources: Sources) -> dict[Quantity, Any]:
    values: dict[Quantity, Any] = {}
    for name, text in given.items():
        try:
            quantity = find_quantity(name, sources.catalogue.vocabulary)
            if quantity.kind == "label":
                values[quantity] = read_choice(text, quantity.choices) if quantity.choices else text
            else:
                values[quantity] = read_yes_no(text) if quantity.kind == "yes/no" else read_in_unit(text, quantity.unit)
        except BadValueError as error:
            sources.fault((*path, name), error.cause, error.fix)
    return values


def _try(case: Case, rulebook: Rulebook, values: Values) -> tuple[bool, str]:
    trials = try_rules(rulebook.rules, values)
    findings = [each for each in rule_findings(trials) if each.where]
    aground = any(values[each] <= TOLERANCE for each in q.CLEARANCES)
    verdict = REFUSED if aground else findings[0].verdict if findings else APPROVED
    failing = sorted({trial.ready.rule.id for trial in trials if trial.fails} | ({AFLOAT} if aground else set()))
    if verdict == case.verdict and failing == sorted(failing if case.fails is None else case.fails):
        return True, ""
    expected = case.verdict + (f", failing {', '.join(case.fails) or 'nothing'}" if case.fails is not None else "")
    reasons = "".join(f"; {each.explain(0)}" for each in findings)
    return False, f"Expected {expected}; found {verdict}, failing {', '.join(failing) or 'nothing'}{reasons}."
