"""The formulas, quantities and policies that can be used here."""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ukc.errors import BadValueError, InputError, bad_input, quoted, suggest
from ukc.model.policy import Policy
from ukc.plugins.catalogue import installed_catalogue as installed_catalogue
from ukc.plugins.formula import Formula
from ukc.plugins.installed import Installed
from ukc.port.policies import (
    TESTS_SUFFIX,
    default_formulas as default_formulas,
    find_policy,
    read_policy,
    shipped_policies as shipped_policies,
)

if TYPE_CHECKING:
    from ukc.port.policy_tests import CaseResult


def installed_formulas(only: str | None = None) -> list[Installed[Formula]]:
    formulas = installed_catalogue().formulas
    if only and only not in formulas:
        raise bad_input(f"There is no formula {quoted(only)}.", suggest(only, formulas))
    return [formulas[only]] if only else list(formulas.values())


def _policy_file(name: str, field: str | None = None) -> Path:
    try:
        return find_policy(name.replace(TESTS_SUFFIX, ".yaml"), Path())
    except BadValueError as error:
        raise InputError(error.at(field=field)) from None


def load_policy(name: str, field: str | None = None) -> Policy:
    """From a file, or by a shipped policy's name. An error names `field`."""
    return read_policy(_policy_file(name, field), installed_catalogue()).policy


def load_shipped_policies() -> dict[str, Policy]:
    return {name: read_policy(path, installed_catalogue()).policy for name, path in shipped_policies().items()}


def run_tests_of_policies(names: Sequence[str]) -> list["CaseResult"]:
    """With no names, those of every shipped policy."""
    from ukc.port.policy_tests import run_policy_tests

    paths = dict.fromkeys(map(_policy_file, names) if names else shipped_policies().values())
    return [case for path in paths for case in run_policy_tests(path, installed_catalogue())]
