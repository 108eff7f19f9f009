"""A policy in plain words."""

from datetime import UTC

from ukc.engine.plain_words import listed, period, rule_in_words
from ukc.engine.rulebook import Rulebook
from ukc.engine.rules import ReadyRule, ready_rules
from ukc.model.policy import Policy, Rule
from ukc.plugins.catalogue import Catalogue
from ukc.quantities.figures import figure
from ukc.report.layout import Block, Line, Table, facts

_NAMES = {"survey_d": "survey in CATZOC D", "survey_u": "survey in CATZOC U"}
_ALWAYS = "Whatever the policy says, the net clearance must be above zero."


def rule_sentences(policy: Policy, catalogue: Catalogue) -> list[tuple[Rule, str]]:
    return [
        (each.rule, rule_in_words(each)) if isinstance(each, ReadyRule) else (each[0], f"Cannot be applied. {each[1]}")
        for each in ready_rules(policy, UTC, catalogue)
    ]


def policy_blocks(policy: Policy, catalogue: Catalogue) -> list[Block]:
    rulebook = Rulebook([policy], UTC, catalogue)
    rules = [
        Line([rule.id, text + (f" ({rule.source})" if rule.source else "")])
        for rule, text in rule_sentences(policy, catalogue)
    ]
    allowances = [
        f"Waves: {value:g} times the significant wave height."
        if name == "wave_factor"
        else f"{_NAMES.get(name, name)}: {figure(value)}."
        for name, value in sorted(vars(policy.allowances).items())
        if isinstance(value, float)
    ]
    allowances = [each[0].upper() + each[1:].replace("_", " ") for each in allowances]
    if policy.allowances.require:
        required = listed(each.replace("_", " ") for each in policy.allowances.require)
        allowances.append(f"A transit is referred unless these are assessed: {required}.")
    formulas = listed(
        f"{each.id} (pinned)" if each.version or each.digest else each.id for each in policy.formulas or ()
    )
    return [
        Block(
            policy.title,
            facts(
                ("About", policy.description),
                ("In force", period(policy.in_force)),
                ("Temporary", policy.temporary and "yes: nothing need take its place"),
            ),
        ),
        Block(f"Rules of {policy.title}", table=Table(["", ""], rules) if rules else None, note=_ALWAYS),
        Block("Allowances", points=allowances),
        Block("Squat", points=[f"The largest eligible prediction governs, of {formulas}."]),
        Block("Every transit is referred, because", points=[f"{each}." for each in rulebook.doubts]),
    ]
