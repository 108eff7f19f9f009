"""A policy's own test cases: sentences that an official can read, tried with the rules that judge transits."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, tzinfo
from typing import Annotated, Any

import numpy as np
from pydantic import BeforeValidator, Field

from ukc.engine.amounts import find_quantity, read_value
from ukc.engine.lookups import NamedTable
from ukc.engine.place import Place
from ukc.engine.results import AFLOAT, APPROVED, REFERRED, REFUSED
from ukc.engine.rulebook import Rulebook
from ukc.engine.terms import Terms
from ukc.engine.trials import Trial, rule_findings, try_rules
from ukc.errors import BadValueError, KeyPath, bad_input, quoted, suggest
from ukc.model.base import Model, with_plain_keys
from ukc.model.fields import LatitudeAndLongitude, Moment, Name, OneOrMany, Prose, Word, one_of
from ukc.model.validation import attempt
from ukc.plugins.catalogue import Catalogue
from ukc.port.forms import PolicyNames
from ukc.port.policies import TESTS_SUFFIX, PolicyFile
from ukc.port.sources import Sources
from ukc.quantities import vocabulary as q
from ukc.quantities.quantity import Quantity, Values
from ukc.quantities.units import TOLERANCE
from ukc.reading.stored_files import AnyPath
from ukc.reading.yaml_files import read_yaml

Given = Annotated[dict[str, Word], BeforeValidator(with_plain_keys)]
RuleIds = Annotated[list[Name], OneOrMany]


class Case(Model):
    title: Prose = Field(description="a sentence that says what the case shows")
    given: Given = Field({}, description="quantities by name, such as static_ukc: 1.0 m")
    at: Moment | None = Field(None, description="when, for dates of effect, the clock and daylight")
    verdict: Annotated[str, one_of((APPROVED, REFUSED, REFERRED))] = Field(description="approved, refused or referred")
    fails: RuleIds | None = Field(None, description="exactly the rules that should fail, advisory ones included")


class PolicyTests(Model):
    stacked_on: PolicyNames = Field([], description="other policies that apply in every case")
    position: LatitudeAndLongitude | None = Field(None, description="where the cases are, so that 'at' gives daylight")
    given: Given = Field({}, description="quantities that every case starts from")
    cases: list[Case] = Field(min_length=1, max_length=2000, description="the list of cases")


@dataclass(frozen=True)
class CaseResult:
    policy: str
    title: str
    passed: bool
    why: str


def tests_of(policy: AnyPath) -> AnyPath:
    return policy.with_name(policy.stem + TESTS_SUFFIX)


@dataclass(frozen=True)
class TriedCase:
    result: CaseResult
    trials: list[Trial]
    """One for each rule, the policy's own first."""


def tried_cases(own: PolicyFile, catalogue: Catalogue) -> list[TriedCase]:
    path = own.path
    if not tests_of(path).exists():
        raise bad_input("This policy has no test cases.", f"Write them in {tests_of(path).name}, beside it.", path)
    sources = Sources(read_yaml(tests_of(path)), path.parent, catalogue)
    tests, conflicts = attempt(PolicyTests, sources.document.data)
    sources.report(conflicts)
    sources.finish()
    policies = [own.policy, *(each.policy for each in sources.policies("stacked_on", tests.stacked_on))]
    ids = [rule.id for each in policies for rule in each.rules] + [AFLOAT]
    vocabulary = {
        name: e for each in reversed(policies) for name, e in Terms.of(each, Place(), catalogue).vocabulary.items()
    }
    common = _quantities(tests.given, ("given",), sources, vocabulary)
    givens = [
        common | _quantities(e.given, ("cases", i, "given"), sources, vocabulary) for i, e in enumerate(tests.cases)
    ]
    for index, case in enumerate(tests.cases):
        for name in set(case.fails or ()) - set(ids):
            sources.fault(("cases", index, "fails"), f"There is no rule {quoted(name)}.", suggest(name, ids))
    sources.finish()

    tried = []
    rulebooks: dict[tzinfo, Rulebook] = {}
    for case, given in zip(tests.cases, givens, strict=True):
        if (zone := (case.at and case.at.tzinfo) or UTC) not in rulebooks:
            rulebooks[zone] = Rulebook(policies, Place(zone, tests.position), catalogue)
        with np.errstate(all="ignore"):
            values = _values(case, given, rulebooks[zone])
            trials = try_rules(rulebooks[zone].rules, values)
            tried.append(TriedCase(CaseResult(own.policy.name, case.title, *_try(case, trials, values)), trials))
    return tried


def _quantities(
    given: dict[str, str], path: KeyPath, sources: Sources, vocabulary: Mapping[str, Quantity]
) -> dict[str, Any]:
    """By their names, since each policy has its own copy of some."""
    values: dict[str, Any] = {}
    for name, text in given.items():
        with sources.at(*path, name):
            quantity = find_quantity(name, vocabulary)
            if isinstance(quantity, NamedTable):
                raise BadValueError(f"{name} is a table.", "Give the quantities that it goes by.")
            values[quantity.name] = read_value(text, quantity)
    return values


def _values(case: Case, given: Mapping[str, Any], rulebook: Rulebook) -> Values:
    known = [*rulebook.catalogue.vocabulary.values(), *(each for read in rulebook.read for each in read.rests_on)]
    ends = dict.fromkeys((q.FORWARD_DRAUGHT, q.AFT_DRAUGHT), given.get(q.DRAUGHT.name))
    stated = {each: given[each.name] for each in known if each.name in given}
    return Values({q.BERTH: 0.0, q.TIME: case.at and case.at.timestamp()} | ends | stated)


def _try(case: Case, trials: list[Trial], values: Values) -> tuple[bool, str]:
    findings = [each for each in rule_findings(trials) if each.where]
    aground = any(values[each] <= TOLERANCE for each in q.CLEARANCES)
    verdict = REFUSED if aground else findings[0].verdict if findings else APPROVED
    failing = sorted({trial.ready.rule.id for trial in trials if trial.fails} | ({AFLOAT} if aground else set()))
    if verdict == case.verdict and failing == sorted(failing if case.fails is None else case.fails):
        return True, ""
    expected = case.verdict + (f", failing {', '.join(case.fails) or 'nothing'}" if case.fails is not None else "")
    reasons = "".join(f"; {each.explain(0)}" for each in findings)
    return False, f"Expected {expected}; found {verdict}, failing {', '.join(failing) or 'nothing'}{reasons}."
