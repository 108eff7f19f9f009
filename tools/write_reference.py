"""Writes the reference pages that come from the code's own declarations. A test checks that they are current."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

import typer

from ukc.api.corrections import errata
from ukc.cli import build_app
from ukc.model import (
    channels,
    dangers,
    depth_sources,
    depths,
    facts,
    formula_choice,
    leg,
    overheads,
    policy,
    ship,
    tables,
)
from ukc.plugins.catalogue import installed_catalogue
from ukc.plugins.errata import RESULTS
from ukc.plugins.installed import OWN_PACKAGE
from ukc.port import forms, notices
from ukc.port.policies import default_formulas
from ukc.port.policy_tests import Case, PolicyTests
from ukc.quantities.vocabulary import VOCABULARY
from ukc.report.errata_facts import erratum_block
from ukc.report.formula_facts import formula_facts, quantities_table
from ukc.tides import gauge_settings, options

DOCS = Path(__file__).parents[1] / "docs"
_NOTICE = "<!-- Written by `make docs`. Change the declarations, not this page. -->"
_FORMULAS = """\
L is the length between perpendiculars, B the beam, T the mean draught, h the water depth and Cb the block
coefficient; [Quantities](quantities.md) defines the rest. Limits are inclusive. Each formula's equation is in its own
module in `plugins/ukc_squat/`. Those in the default set are used unless a policy lists others.

`slender-body` has [a page of its own](slender-body.md). The others are taken from these papers, with the misprints and
departures noted below:

- Barrass (2004), *Squat formula for ships in rivers*.
- Helmore (2005), *Determination of coefficient K for prediction of ship squat*.
- Hoque and Mahmud (2023), *A comparative analysis for predicting ship squat in shallow water*.
- Serban and Panaitescu, *Comparison between formulas of maximum ship squat*.
- Xia, Zou, Wang and Zou, *Sensitivity analysis for ship squat predictions using Sobol' indices*.

A formula with no worked example here is tested against its equation worked separately, or against a paper's table of
coefficients, and not against a published squat.
"""
_GROUPS = {
    "Transit": forms.TransitForm,
    "Ship": ship.Ship,
    "Leg": forms.LegForm,
    "A leg's `channel`": channels.Channel,
    "A leg's `overhead`": overheads.Overhead,
    "A leg's `depth_source`": depth_sources.DepthSource,
    "One of a depth source's `files`": depth_sources.SourceFile,
    "One of a leg's `dangers`": dangers.Danger,
    "One of a leg's `later_depths`": depths.LaterDepth,
    "A leg's `allowances`": policy.FixedAllowances,
    "A transit's `weather`": leg.Weather,
    "A transit's `observed`": forms.Observation,
    "Port": forms.PortForm,
    "A route": forms.RouteForm,
    "One of a port's `notices`": notices.Notice,
    "A leg's `tide`": forms.TideForm,
    "A port's tide station": forms.PortsTide,
    "A tide station's `gauge`": gauge_settings.GaugeSettings,
    "A port's current station": forms.PortsCurrent,
    "`high_water` and `low_water`": options.Differences,
    "A leg's `current` or `cross_current`": forms.CurrentForm,
    "Policy": policy.Policy,
    "Rule": policy.Rule,
    "One of a policy's `facts`": facts.Fact,
    "One of a policy's `tables`": tables.Table,
    "`in_force`": policy.InForce,
    "A policy's `allowances`": policy.Allowances,
    "An item of `formulas` or `fallback`": formula_choice.FormulaChoice,
    "A formula's `calibration`": formula_choice.Calibration,
    "One of a calibration's `ranges`": formula_choice.Span,
    "Policy tests": PolicyTests,
    "A test case": Case,
}


def _table(head: list[str], rows: list[list[str]]) -> str:
    lines = [head, ["---"] * len(head), *rows]
    return "".join("| " + " | ".join(cell.replace("|", "\\|") for cell in line) + " |\n" for line in lines)


def commands(group: Any = None, path: str = "ukc") -> Iterator[tuple[str, Any]]:
    for name, command in (group or typer.main.get_command(build_app())).commands.items():
        is_a_group = hasattr(command, "commands")
        if not is_a_group or command.invoke_without_command:
            yield f"{path} {name}", command
        if is_a_group:
            yield from commands(command, f"{path} {name}")


def _command_sections() -> Iterator[str]:
    yield (
        "Every command takes `--help`, and `--json`, which prints only JSON on standard output, with SI values in\n"
        "keys that end in their unit. Bad input then prints `errors`, each with file, line, field, cause and fix.\n"
        "`ukc --install-completion` sets up your shell. [Settings and limits](settings.md) has the exit codes.\n"
    )
    for path, command in commands():
        rows = [
            [
                f"`{' / '.join(each.opts + each.secondary_opts) if each.opts[0][0] == '-' else each.name.upper()}`",
                each.help,
            ]
            for each in command.params
            if each.name != "json"
        ]
        examples = "\n".join(line.strip() for line in command.epilog.splitlines()[2:])
        section = f"## {path}\n\n{command.help}\n\n```text\n{examples}\n```\n"
        yield f"{section}\n{_table(['', ''], rows)}" if rows else section


def _formula_sections() -> Iterator[str]:
    yield _FORMULAS
    for name, each in installed_catalogue().formulas.items():
        if each.package == OWN_PACKAGE:
            notes = "".join(f"- {note}\n" for note in each.item.notes)
            table = _table(["", ""], [*map(list, formula_facts(each.item, default_formulas()))])
            yield f"## {name}\n\n{table}\n{notes}" if notes else f"## {name}\n\n{table}"


def _erratum_sections() -> Iterator[str]:
    yield (
        "An erratum is a fault in an earlier release that has been corrected. This page tells an auditor which\n"
        "records each one may affect. `ukc errata` prints the same list, with the errata of any installed plugins.\n"
        "The [auditor's guide](auditor.md#corrected-results) says how an audit uses them.\n"
    )
    for block in (erratum_block(each) for each in errata() if each.package == OWN_PACKAGE):
        section = f"## {block.heading}\n\n{_table(['', ''], [*map(list, block.facts)])}"
        layouts = "".join(f"- {each}\n" for each in block.points)
        yield f"{section}\n{layouts}" if layouts else section
    rows = [[f"`{name}`", meaning] for name, meaning in RESULTS.items()]
    yield f"## The results that an erratum can name\n\n{_table(['Name', 'Stands for'], rows)}"


def _key_sections() -> Iterator[str]:
    yield "Keys in bold are required. [Files](files.md) and [Policies](policies.md) show them in use.\n"
    for title, model in _GROUPS.items():
        rows = [
            [f"**`{name}`**" if field.is_required() else f"`{field.alias or name}`", field.description or ""]
            for name, field in model.model_fields.items()
        ]
        yield f"## {title}\n\n{_table(['Key', 'Meaning'], rows)}"


def pages() -> dict[str, str]:
    table = quantities_table(each for _, each in sorted(VOCABULARY.items()))
    about = (
        "The names that rules and formulas can use. Formulas get them in the unit that they declare, and rules can\n"
        "give bounds in any unit of the same kind. The severe side of a limit is where squat gets worse.\n"
    )
    sections = {
        "Commands": _command_sections(),
        "Errata": _erratum_sections(),
        "Formulas": _formula_sections(),
        "Keys": _key_sections(),
        "Quantities": [about, _table(table.head, [[f"`{line.cells[0]}`", *line.cells[1:]] for line in table.lines])],
    }
    return {
        f"{title.lower()}.md": "\n".join([f"# {title}\n", f"{_NOTICE}\n", *parts]) for title, parts in sections.items()
    }


if __name__ == "__main__":
    for name, text in pages().items():
        (DOCS / name).write_bytes(text.encode())
