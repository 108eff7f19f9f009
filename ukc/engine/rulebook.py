"""Stacked policies as one: every rule, every selected formula, and the greatest of each allowance."""

import math
from collections.abc import Sequence
from datetime import tzinfo
from typing import Any

from ukc.engine.rules import Midnights, ReadyRule, ready_rules
from ukc.errors import suggest
from ukc.model.policy import Allowances, FormulaChoice, Policy
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.formula import Formula
from ukc.plugins.installed import Installed
from ukc.quantities.quantity import Quantity
from ukc.quantities.vocabulary import SWELL_HEIGHT


def pinned_digest(choice: FormulaChoice) -> str | None:
    """As ukc writes digests, however it was typed."""
    return choice.digest and f"sha256:{choice.digest.lower().removeprefix('sha256:')}"


class Rulebook:
    def __init__(
        self, policies: Sequence[Policy], zone: tzinfo, catalogue: Catalogue, midnights: Midnights | None = None
    ) -> None:
        self.policies = policies
        self.catalogue = catalogue
        self.doubts: list[str] = []
        """What is wrong with the plugins that it needs. Any of these refers every transit."""
        self.rules: list[ReadyRule] = []
        self.formulas: dict[str, Installed[Formula]] = {}
        for policy in policies:
            for each in ready_rules(policy, zone, catalogue, midnights):
                if isinstance(each, ReadyRule):
                    self.rules.append(each)
                else:
                    self.doubts.append(f"rule {each[0].id} cannot be applied. {each[1].removesuffix('.')}")
            for choice in policy.formulas or ():
                if doubt := self._select(choice):
                    self.doubts.append(f"{policy.name} selects the formula {choice.id}, {doubt}")
        self.required = {name for policy in policies for name in policy.allowances.require}
        self.allowances: dict[str, float] = {
            name: max(given)
            for name in Allowances.model_fields.keys() - {"require"}
            if (given := [value for each in policies if (value := getattr(each.allowances, name)) is not None])
        }
        self.limited = list(dict.fromkeys(r.quantity for each in self.formulas.values() for r in each.item.envelope))
        """The quantities that the formulas' envelopes limit."""
        self.has_rule_on_swell = any(SWELL_HEIGHT in each.reads for each in self.rules if not each.rule.advisory)
        self.date_edges = sorted({t for each in self.rules for t in (each.starts, each.ends) if math.isfinite(t)})

    def _select(self, choice: FormulaChoice) -> str | None:
        installed = self.catalogue.formulas.get(choice.id)
        if installed is None:
            if why := self.catalogue.broken.get(choice.id):
                return f"which cannot be used. {why.removesuffix('.')}"
            hint = suggest(choice.id, self.catalogue.formulas)
            others = "".join(f". {why.removesuffix('.')}" for why in self.catalogue.broken.values())
            return f"which is not installed{f' ({hint.lower()})' if hint.startswith('Did') else others}"
        if choice.version not in (None, installed.version):
            return f"pinned to version {choice.version}, but version {installed.version} is installed"
        if (pinned := pinned_digest(choice)) and not installed.is_known_as(pinned):
            return f"pinned to another code digest than the installed one, {installed.digest}"
        self.formulas[choice.id] = installed
        return None

    @property
    def plugins(self) -> list[Installed[Any]]:
        return [*self.formulas.values(), *self.plugin_quantities.values()]

    @property
    def plugin_quantities(self) -> dict[str, Installed[Quantity]]:
        """The third-party quantities that its rules use."""
        used = {each.name for rule in self.rules for read in rule.reads for each in read.rests_on}
        return {name: each for name, each in self.catalogue.quantities.items() if name in used}
