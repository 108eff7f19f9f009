"""Reads policies, a port's own or the shipped ones."""

import warnings
from contextlib import suppress
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import ukc_rules
from ukc.engine.rulebook import pinned_digest
from ukc.engine.vetting.slips import slips_in
from ukc.engine.vetting.unreadable import unreadable_parts
from ukc.errors import BadValueError, Conflict, InputError, InputWarning, quoted, suggest
from ukc.model.formula_choice import FormulaChoice
from ukc.model.policy import Policy
from ukc.model.validation import attempt
from ukc.plugins.catalogue import Catalogue
from ukc.plugins.formula import DEFAULT_SET
from ukc.quantities.spelling import plain_key
from ukc.quantities.vocabulary import SQUAT
from ukc.reading.stored_files import AnyPath
from ukc.reading.yaml_files import ParsedFile, read_yaml

SHIPPED = Path(ukc_rules.__file__).parent
TESTS_SUFFIX = ".tests.yaml"


@dataclass(frozen=True)
class PolicyFile:
    policy: Policy
    path: AnyPath
    document: ParsedFile
    table_files: list[AnyPath]


@cache
def shipped_policies() -> dict[str, Path]:
    files = sorted((SHIPPED / "policies").glob("*.yaml"))
    return {path.stem: path for path in files if not path.name.endswith(TESTS_SUFFIX)}


@cache
def default_formulas() -> tuple[str, ...]:
    return tuple(read_yaml(SHIPPED / "default-formulas.yaml").data)


def find_policy(name: str, folder: AnyPath | None) -> AnyPath:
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


def read_policy(path: AnyPath, catalogue: Catalogue) -> PolicyFile:
    """The zones, legs and routes that it names are checked by whoever knows what it is used with."""
    document = read_yaml(path)
    policy, conflicts = attempt(Policy, document.data)
    table_files: list[AnyPath] = []
    if not any(each.path[:1] in (("tables",), ("facts",)) for each in conflicts):
        policy, table_files = _with_its_tables(policy, path, document)
        conflicts += unreadable_parts(policy, catalogue)
    # Where a rule's conditions as a whole are miswritten, whatever else is wrong in them follows from that.
    miswritten = {each.path for each in conflicts if each.path[-1:] == ("when",)}
    conflicts = [each for each in conflicts if not (each.path[3:] and each.path[:3] in miswritten)]
    if problems := [*document.problems, *document.located(conflicts or slips_in(policy, catalogue))]:
        raise InputError(*problems)
    _warn_of_partial_pins(policy, path, catalogue)
    formulas = _spelled_out(policy.formulas or [FormulaChoice.model_construct(id=DEFAULT_SET)])
    fallback = policy.fallback and _spelled_out(policy.fallback)
    return PolicyFile(
        policy.model_copy(update={"formulas": formulas, "fallback": fallback}), path, document, table_files
    )


def _spelled_out(given: list[FormulaChoice]) -> list[FormulaChoice]:
    """With the ids of the default set, so that a record means the same when a later release changes that set."""
    named = {choice.id for choice in given}
    formulas = []
    for choice in given:
        if choice.id == DEFAULT_SET:
            formulas += [choice.model_copy(update={"id": each}) for each in default_formulas() if each not in named]
        else:
            formulas.append(choice)
    return formulas


def _with_its_tables(policy: Policy, path: AnyPath, document: ParsedFile) -> tuple[Policy, list[AnyPath]]:
    tables, files = dict(getattr(policy, "tables", {})), []
    for name, table in tables.items():
        if table.file is None:
            continue
        from ukc.port.table_files import read_table_file  # most policies need not wait for the readers of tables

        if table.rows or table.columns:
            conflict = Conflict(("tables", name), "This table has both a file and rows or columns.", "Remove one.")
            raise InputError(document.problem(conflict))
        files.append(path.parent / table.file)
        tables[name] = read_table_file(table, files[-1], _limited_by(name, policy))
    return policy.model_copy(update={"tables": tables}) if files else policy, files


def _limited_by(table: str, policy: Policy) -> list[str]:
    """The quantities whose bound is the table alone. The policy may have been read only in part."""

    def names_it(bounds: list[str]) -> bool:
        return any(plain_key(each).removeprefix("table_") == table for each in bounds)

    limited = []
    for rule in getattr(policy, "rules", ()):
        with suppress(AttributeError):
            if any(names_it(bounds) for _, bounds in rule.comparisons):
                limited.append(rule.quantity)
    with suppress(AttributeError):
        if names_it(policy.allowances.lock_squat or []):
            limited.append(SQUAT.name)
    return limited


def _warn_of_partial_pins(policy: Policy, path: AnyPath, catalogue: Catalogue) -> None:
    for choice in policy.formula_choices:
        installed, pin = catalogue.formulas.get(choice.id), pinned_digest(choice)
        if installed and pin and (left_out := installed.code.left_out_of(pin)):
            warnings.warn(
                f"{path}: the pin on {choice.id} holds, but it is of an older kind that would not notice a change to "
                f"{left_out[0]}. If the plugin is as you approved it, pin {installed.digest} instead.",
                InputWarning,
                stacklevel=2,
            )
