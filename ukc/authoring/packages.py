"""Writes a new plugin package, and loads one that is not installed yet."""

import re
import sys
import tomllib
from importlib.metadata import EntryPoint
from pathlib import Path
from string import Template

import ukc_templates
from ukc.errors import bad_input, quoted
from ukc.plugins.catalogue import Catalogue, installed_catalogue, load_catalogue
from ukc.plugins.formula import DEFAULT_SET, FORMULA_ID
from ukc.plugins.hooks import ENTRY_POINT_GROUP, ON_DEMAND_GROUP
from ukc.plugins.installed import Plugin
from ukc.reading.storage import check_absent, write_file
from ukc.reading.text import MEGABYTE, decode, read_file

_TEMPLATES = Path(ukc_templates.__file__).parent / "plugin"


def write_package(name: str, parent: Path) -> list[Path]:
    if not re.fullmatch(FORMULA_ID, name) or name == DEFAULT_SET or len(name) > 60:
        raise bad_input(f"{quoted(name)} cannot be a formula's id.", "Use lower-case words, such as smith-2027.")
    if name in installed_catalogue().formulas:
        raise bad_input(f"The formula {name} is installed already.", "Choose another name.")
    folder, module = parent / name, f"ukc_formula_{name.replace('-', '_')}"
    check_absent([folder])
    places = {
        "pyproject.toml": "pyproject.toml",
        "README.md": "README.md",
        "formula.py": f"src/{module}/__init__.py",
        "test.py": "tests/test_formula.py",
    }
    texts = {place: (_TEMPLATES / f"{source}.in").read_text(encoding="utf-8") for source, place in places.items()}
    return [
        write_file(folder / place, Template(text).substitute(name=name, module=module)) for place, text in texts.items()
    ]


def load_folder(folder: Path) -> Catalogue:
    path = folder / "pyproject.toml"
    try:
        groups = tomllib.loads(decode(read_file(path, MEGABYTE), str(path)))["project"]["entry-points"]
        ours = [each for each in (ENTRY_POINT_GROUP, ON_DEMAND_GROUP) if each in groups] or [ENTRY_POINT_GROUP]
        points = [EntryPoint(name, target, group) for group in ours for name, target in dict(groups[group]).items()]
    except (tomllib.TOMLDecodeError, KeyError, TypeError, ValueError) as error:
        fix = f"Name the formula's module under [project.entry-points.{ENTRY_POINT_GROUP}]."
        raise bad_input(f"No entry point can be read here: {error}.", fix, path) from None
    sys.path[:0] = [str(folder.resolve() / "src"), str(folder.resolve())]
    return load_catalogue(Plugin(each.name, each.load, on_demand=each.group == ON_DEMAND_GROUP) for each in points)
