"""The formulas, quantities and policies that can be used here."""

import time
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ukc.errors import BadValueError, InputError, bad_input, quoted, suggest
from ukc.model.fields import plain_label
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
from ukc.port.policy_fit import read_policy_alone
from ukc.reading.stored_files import AnyPath

if TYPE_CHECKING:
    from ukc.engine.vetting.findings import PolicyFinding
    from ukc.port.policy_tests import CaseResult
    from ukc.port.ports import Port


def installed_formulas(only: str | None = None) -> list[Installed[Formula]]:
    formulas = installed_catalogue().formulas
    if only and only not in formulas:
        raise bad_input(f"There is no formula {quoted(only)}.", suggest(only, formulas))
    return [formulas[only]] if only else list(formulas.values())


def _policy_file(name: str, field: str | None = None) -> AnyPath:
    try:
        return find_policy(name.replace(TESTS_SUFFIX, ".yaml"), Path())
    except BadValueError as error:
        for each in port.policies if (port := _port_in_the_register()) else ():
            if plain_label(name) in map(plain_label, (each.policy.title, each.policy.name, str(each.path))):
                return each.path
        raise InputError(error.at(field=field)) from None


def _port_in_the_register() -> "Port | None":
    from ukc.api.plans import port_in_the_register

    return port_in_the_register()[0]


def load_policy(name: str, field: str | None = None) -> Policy:
    """From a file, or by the name of a shipped policy or of one in the register. An error names `field`."""
    return read_policy_alone(_policy_file(name, field), installed_catalogue()).policy


def load_shipped_policies() -> dict[str, Policy]:
    return {name: read_policy(path, installed_catalogue()).policy for name, path in shipped_policies().items()}


def run_tests_of_policies(names: Sequence[str]) -> list["CaseResult"]:
    """With no names, those of every shipped policy."""
    from ukc.port.policy_tests import tried_cases

    paths = dict.fromkeys(map(_policy_file, names) if names else shipped_policies().values())
    catalogue = installed_catalogue()
    return [case.result for path in paths for case in tried_cases(read_policy_alone(path, catalogue), catalogue)]


def check_policy(name: str, port: Path | None = None) -> list["PolicyFinding"]:
    from ukc.port import policy_check
    from ukc.port.ports import read_port

    catalogue, path = installed_catalogue(), _policy_file(name)
    is_shipped = path in shipped_policies().values()
    against = read_port(port, catalogue) if port else None if is_shipped else _port_in_the_register()
    return policy_check.check_policy(path, against, catalogue, time.time())
