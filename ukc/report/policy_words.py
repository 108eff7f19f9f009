"""A policy in plain words."""

from collections.abc import Iterator, Sequence

from ukc.engine.gauge_words import age_in_words
from ukc.engine.place import Place
from ukc.engine.plain_words import listed, period, rule_in_words
from ukc.engine.rulebook import Rulebook
from ukc.engine.rules import ReadyRule, ready_rules
from ukc.model.facts import YES_OR_NO, Fact
from ukc.model.formula_choice import FormulaChoice
from ukc.model.policy import Policy, Rule
from ukc.plugins.catalogue import Catalogue
from ukc.quantities.figures import figure
from ukc.quantities.measures import with_unit
from ukc.report.layout import Block, Line, Table, facts

_NAMES = {"survey_d": "survey in CATZOC D", "survey_u": "survey in CATZOC U"}
_ALWAYS = "Whatever the policy says, the net clearance must be above zero."


def rule_sentences(policy: Policy, catalogue: Catalogue) -> list[tuple[Rule, str]]:
    return [
        (each.rule, rule_in_words(each)) if isinstance(each, ReadyRule) else (each[0], f"Cannot be applied. {each[1]}")
        for each in ready_rules(policy, Place(), catalogue)
    ]


def _fact_in_words(name: str, fact: Fact) -> str:
    answer = listed(fact.choices, "or") or ("yes or no" if fact.kind == YES_OR_NO else f"a {fact.kind}")
    return f"{name}: {answer}.{f' {fact.description}' if fact.description else ''}"


def table_blocks(policy: Policy) -> list[Block]:
    blocks = []
    for name, table in policy.tables.items():
        head = [f"{table.by[1]} {each}" for each in table.columns] or ["bound"]
        lines = [Line([first, *(with_unit(each, table.unit or "") for each in cells)]) for first, *cells in table.rows]
        between = "Between rows it is interpolated." if table.interpolate else "Between rows the stricter one counts."
        note = f"{between} Outside it she is referred.{f' It was read from {table.file}.' if table.file else ''}"
        blocks.append(
            Block(f"Table {name}", table=Table([table.by[0], *head], lines, tuple(range(1, len(head) + 1))), note=note)
        )
    return blocks


def _formulas_in_words(choices: Sequence[FormulaChoice]) -> str:
    return listed(f"{each.id} (pinned)" if each.version or each.digest else each.id for each in choices)


def lock_squat_in_words(policy: Policy) -> str:
    if not (terms := policy.allowances.lock_squat):
        return ""
    return f"In a lock, {policy.title} takes her squat as {'the greatest of ' if terms[1:] else ''}{listed(terms)}."


def calibration_sentences(policy: Policy) -> Iterator[str]:
    for choice in policy.formula_choices:
        if (calibration := choice.calibration) is None:
            continue
        evidence = f", from {calibration.transits} measured transits" if calibration.transits else ""
        evidence += f" in the file with digest {calibration.data}" if calibration.data else ""
        covered = [f"the channel is {listed(calibration.channels, 'or')}"] if calibration.channels else []
        for name, span in calibration.ranges.items():
            ends = (f"{word} {end}" for word, end in (("at least", span.at_least), ("at most", span.at_most)) if end)
            covered.append(f"{name} is {span.at_least if span.at_least == span.at_most else ' and '.join(ends)}")
        reach = "It applies wherever that formula is used."
        if calibration.factor < 1:
            reach = f"It lapses unless all of these hold: {'; '.join(covered)}."
        yield f"{policy.title} multiplies {choice.id} by {calibration.factor:g}{evidence}. {reach}"


def policy_blocks(policy: Policy, catalogue: Catalogue) -> list[Block]:
    rulebook = Rulebook([policy], Place(), catalogue)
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
    if policy.fresh_reading:
        oldest = age_in_words(policy.fresh_reading)
        allowances.append(f"A transit is referred unless each of its tides has a gauge reading no older than {oldest}.")
    squat = [
        f"The largest eligible prediction governs, of {_formulas_in_words(policy.formulas or ())}.",
        policy.fallback and f"Where none of those is eligible, it falls back on {_formulas_in_words(policy.fallback)}.",
        *calibration_sentences(policy),
        lock_squat_in_words(policy),
    ]
    return [
        Block(
            policy.title,
            facts(
                ("About", policy.description),
                ("In force", period(policy.in_force)),
                ("Clock", policy.timezone),
                ("Zones", ", ".join(policy.zones)),
                ("Temporary", policy.temporary and "yes: nothing need take its place"),
            ),
        ),
        Block(f"Rules of {policy.title}", table=Table(["", ""], rules) if rules else None, note=_ALWAYS),
        Block("What it asks of each ship", points=[_fact_in_words(name, fact) for name, fact in policy.facts.items()]),
        *table_blocks(policy),
        Block("Allowances", points=allowances),
        Block("Squat", points=[each for each in squat if each]),
        Block("Every transit is referred, because", points=[f"{each}." for each in rulebook.doubts]),
    ]
