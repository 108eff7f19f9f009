"""Reads policies, a port's own or the shipped ones."""

import warnings
from collections.abc import Collection, Iterable
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from pathlib import Path

import ukc_rules
from ukc.engine.bounds import find_quantity
from ukc.engine.rulebook import pinned_digest
from ukc.engine.rules import unreadable_rules
from ukc.errors import BadValueError, Conflict, InputError, InputWarning, KeyPath, Problem, quoted, suggest
from ukc.model.fields import plain_label
from ukc.model.policy import FormulaChoice, Policy
from ukc.model.validation import attempt
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.formula import DEFAULT_SET
from ukc.quantities.vocabulary import VOCABULARY, ZONE
from ukc.reading.yaml_files import ParsedFile, read_yaml

SHIPPED = Path(ukc_rules.__file__).parent
TESTS_SUFFIX = ".tests.yaml"


@dataclass(frozen=True)
class PolicyFile:
    policy: Policy
    path: Path
    document: ParsedFile

    def zones(self) -> list[tuple[str, KeyPath]]:
        """Each zone that a rule names, and where."""

        def is_zone(name: str) -> bool:
            try:
                return find_quantity(name, VOCABULARY) is ZONE
            except BadValueError:
                return False

        return [
            (label, ("rules", index, *place))
            for index, rule in enumerate(self.policy.rules)
            for name, compared, place in [
                (rule.quantity, rule, ()),
                *((n, c, ("when", n)) for n, c in rule.when.items()),
            ]
            if is_zone(name)
            for _, labels in compared.comparisons
            for label in labels
        ]

    def zones_missing_from(self, zones: Collection[str]) -> list[Problem]:
        known = set(map(plain_label, zones))
        elsewhere = "A zone that no route passes through goes under 'zones' in the port file."
        return self.document.located(
            Conflict(
                path,
                f"The port has no zone {quoted(label)}, so this rule would never apply as meant.",
                f"{suggest(label, zones)} {elsewhere}" if zones else elsewhere,
            )
            for label, path in self.zones()
            if plain_label(label) not in known
        )


def zone_meant(zone: str, policies: Iterable[PolicyFile]) -> str | None:
    """The policies' zone of which `zone` looks like a misspelling, which would switch its rules off."""
    named = {plain_label(label): label for each in policies for label, _ in each.zones()}
    close = [] if plain_label(zone) in named else get_close_matches(plain_label(zone), named, 1, 0.75)
    # "Reach 2" is not a slip for "Reach 1".
    return named[close[0]] if close and zone[-1:].isalpha() and " " not in zone[-2:] else None


@cache
def shipped_policies() -> dict[str, Path]:
    files = sorted((SHIPPED / "policies").glob("*.yaml"))
    return {path.stem: path for path in files if not path.name.endswith(TESTS_SUFFIX)}


@cache
def default_formulas() -> tuple[str, ...]:
    return tuple(read_yaml(SHIPPED / "default-formulas.yaml").data)


def find_policy(name: str, folder: Path | None) -> Path:
    """A path from `folder`, or else a shipped policy. With no folder, only the shipped ones can be named."""
    try:
        if folder is not None and (folder / name).is_file():
            return folder / name
    except OSError:
        pass  # such as a name too long to be a file's
    if name in shipped_policies():
        return shipped_policies()[name]
    hint = suggest(name, shipped_policies())
    raise BadValueError(
        f"{quoted(name)} is {'neither a file nor' if folder else 'not'} a shipped policy.",
        hint if hint.startswith("Did") else "Check the name; 'ukc policies' lists the shipped ones.",
    )


def read_policy(path: Path, catalogue: Catalogue) -> PolicyFile:
    document = read_yaml(path)
    policy, conflicts = attempt(Policy, document.data)
    if problems := [*document.problems, *document.located([*conflicts, *unreadable_rules(policy, catalogue)])]:
        raise InputError(*problems)
    _warn_of_partial_pins(policy, path, catalogue)
    # The default set is spelled out, so that a record means the same when a later release changes that set.
    given = policy.formulas or [FormulaChoice.model_construct(id=DEFAULT_SET)]
    named = {choice.id for choice in given}
    formulas = []
    for choice in given:
        if choice.id == DEFAULT_SET:
            formulas += [choice.model_copy(update={"id": each}) for each in default_formulas() if each not in named]
        else:
            formulas.append(choice)
    return PolicyFile(policy.model_copy(update={"formulas": formulas}), path, document)


def _warn_of_partial_pins(policy: Policy, path: Path, catalogue: Catalogue) -> None:
    for choice in policy.formulas or ():
        installed, pin = catalogue.formulas.get(choice.id), pinned_digest(choice)
        if installed and pin and (left_out := installed.code.left_out_of(pin)):
            warnings.warn(
                f"{path}: the pin on {choice.id} holds, but it is of an older kind that would not notice a change to "
                f"{left_out[0]}. If the plugin is as you approved it, pin {installed.digest} instead.",
                InputWarning,
                stacklevel=2,
            )
