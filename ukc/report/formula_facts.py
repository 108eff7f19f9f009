"""What formulas and quantities declare, for the terminal, the desk and the reference pages."""

import math
from collections.abc import Collection, Iterable
from typing import Any

from ukc.plugins.formula import Formula
from ukc.plugins.inputs import Parameter
from ukc.plugins.installed import Installed
from ukc.quantities.quantity import Quantity
from ukc.report.layout import Block, Line, Table, facts


def _selection(formula: Formula, default_set: Collection[str]) -> str:
    return "default" if formula.id in default_set else "opt-in"


def formulas_overview(installed: Iterable[Installed[Formula]], default_set: Collection[str]) -> Table:
    lines = [
        Line(
            [
                each.item.id,
                _selection(each.item, default_set),
                ", ".join(each.item.channels),
                "; ".join(map(str, each.item.envelope)),
            ]
        )
        for each in installed
    ]
    return Table(["Formula", "Set", "Channels", "Envelope"], lines)


def _input_in_words(parameter: Parameter) -> str:
    words = f"{parameter.quantity.name} ({parameter.unit})" if parameter.unit else parameter.quantity.name
    return f"{words} if given" if parameter.optional else words


def formula_facts(formula: Formula, default_set: Collection[str]) -> list[tuple[str, str]]:
    return facts(
        ("Gives", formula.description),
        ("Source", formula.source),
        ("Set", _selection(formula, default_set)),
        ("Channels", ", ".join(formula.channels)),
        ("Envelope", "; ".join(map(str, formula.envelope))),
        ("Inputs", ", ".join(map(_input_in_words, formula.parameters))),
        ("Worked examples", "; ".join(f"{each.squat} ({each.source})" for each in formula.examples)),
    )


def formula_blocks(installed: Installed[Formula], default_set: Collection[str]) -> list[Block]:
    formula = installed.item
    code = [("Package", installed.package), ("Version", installed.version), ("Code digest", installed.digest)]
    return [Block(formula.id, [*formula_facts(formula, default_set), *code], list(formula.notes))]


def formula_json(installed: Installed[Formula], default_set: Collection[str]) -> dict[str, Any]:
    formula = installed.item
    return {
        "id": formula.id,
        "description": formula.description,
        "source": formula.source,
        "default": formula.id in default_set,
        "channels": list(formula.channels),
        "envelope": [
            {
                "quantity": each.quantity.name,
                "unit": each.quantity.unit,
                "at_least": each.low if math.isfinite(each.low) else None,
                "at_most": each.high if math.isfinite(each.high) else None,
                "channels": sorted(each.channels),
            }
            for each in formula.envelope
        ],
        "inputs": [{"quantity": e.quantity.name, "unit": e.unit, "optional": e.optional} for e in formula.parameters],
        "notes": list(formula.notes),
        "package": installed.package,
        "version": installed.version,
        "digest": installed.digest,
    }


def quantities_table(quantities: Iterable[Quantity]) -> Table:
    lines = [
        Line(
            [
                each.name,
                each.unit.replace("**", "") or each.kind,
                "rules, formulas" if each.for_formulas else "rules",
                each.severe or "",
                each.description + (f": {', '.join(each.choices)}" if each.choices else ""),
            ]
        )
        for each in quantities
    ]
    return Table(["Quantity", "Unit", "Used by", "Severe side", "Meaning"], lines)
