"""How ukc, or a plugin, declares that an earlier version of it gave a wrong result."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from ukc.errors import PluginError, suggest
from ukc.plugins.formula import FORMULA_ID
from ukc.plugins.hooks import hookimpl

RESULTS = {
    "verdict": "the verdict, and each leg's",
    "holds": "the departures for which an approval holds",
    "contact": "whether she would touch bottom or strike something overhead",
    "margin": "the least margin, and where it is",
    "times": "when she enters and leaves each leg",
    "worst_moment": "the moment at which a leg is shown",
    "speed": "her speeds through the water and over the ground",
    "water_level": "the water level",
    "draught": "her draught on a leg",
    "static_ukc": "the static clearance",
    "squat": "the squat, and what the formulas predict",
    "allowances": "the allowances",
    "dynamic_ukc": "the dynamic clearance",
    "net_ukc": "the net clearance",
    "overhead_clearance": "the clearance overhead",
    "rules": "which rules apply, and their figures and outcomes",
    "quantities": "the quantities that rules and envelopes read",
}
"""What an erratum can name. Each stands for some keys of an assessment."""
FOLLOWS_FROM_A_PLUGIN = (
    *("squat", "dynamic_ukc", "net_ukc", "worst_moment", "quantities"),
    *("rules", "margin", "contact", "holds", "verdict"),
)


def check_erratum(id: str, sentence: str, results: Sequence[str], allowed: Sequence[str]) -> None:
    if not re.fullmatch(FORMULA_ID, id):
        raise PluginError(f"Erratum '{id}': the id must be lower-case words joined by hyphens.")
    if not sentence.strip():
        raise PluginError(f"Erratum '{id}': the sentence is empty. Tell an auditor what was wrong.")
    if isinstance(results, str):
        raise PluginError(f"Erratum '{id}': results must be a list, such as ['{results}'].")
    for name in results:
        if name not in allowed:
            raise PluginError(f"Erratum '{id}': '{name}' is not a result that it can change. {suggest(name, allowed)}")


@dataclass(frozen=True, eq=False, kw_only=True)
class Erratum:
    """Says that some earlier `versions` of the formula or quantity that it `corrects` gave wrong results.

    `sentence` tells an auditor what was wrong. `results` are those that it may change; by default, all that can follow
    from a formula. `affects` narrows it to some records: it is given each as plain data, in the newest format.
    """

    id: str
    sentence: str
    corrects: str
    versions: Sequence[str]
    results: Sequence[str] = FOLLOWS_FROM_A_PLUGIN
    affects: Callable[[Mapping[str, Any]], bool] | None = None

    def __post_init__(self) -> None:
        check_erratum(self.id, self.sentence, self.results, FOLLOWS_FROM_A_PLUGIN)
        if isinstance(self.versions, str) or not self.versions or not all(isinstance(v, str) for v in self.versions):
            raise PluginError(f"Erratum '{self.id}': versions must list those that were wrong, such as ['1.0'].")

    @hookimpl
    def ukc_errata(self) -> list["Erratum"]:
        return [self]
