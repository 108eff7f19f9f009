"""Starts and checks a formula plugin."""

from collections.abc import Sequence
from pathlib import Path

from ukc.authoring.checks import FormulaCheck, check_formula
from ukc.authoring.packages import load_folder, write_package as write_package
from ukc.errors import bad_input, quoted, suggest
from ukc.plugins.catalogue import Catalogue, installed_catalogue


def check_plugins(names: Sequence[str]) -> list[FormulaCheck]:
    """Each name is a formula's id or a package's folder. With none, all that is installed is checked."""
    if not names:
        return _check_all(installed_catalogue())
    results = []
    for name in names:
        # A folder first, before an installed copy of its modules is imported in its place.
        if (Path(name) / "pyproject.toml").is_file():
            results += _check_all(load_folder(Path(name)))
        else:
            results += _check_with_its_errata(name, installed_catalogue())
    return results


def _check_all(catalogue: Catalogue) -> list[FormulaCheck]:
    return [_check_one(name, catalogue) for name in dict.fromkeys([*catalogue.formulas, *catalogue.broken])]


def _check_with_its_errata(name: str, catalogue: Catalogue) -> list[FormulaCheck]:
    installed = catalogue.formulas.get(name)
    set_aside = catalogue.errata_set_aside(installed.package) if installed else []
    return [_check_one(each, catalogue) for each in (name, *set_aside)]


def _check_one(name: str, catalogue: Catalogue) -> FormulaCheck:
    if name in catalogue.load_everything().broken:
        return FormulaCheck(name, False, [catalogue.broken[name]], [])
    if name not in catalogue.formulas:
        raise bad_input(f"{quoted(name)} is no formula or package folder.", suggest(name, catalogue.formulas))
    return check_formula(catalogue.formulas[name].item)
