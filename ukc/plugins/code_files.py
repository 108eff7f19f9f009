"""Which files on disk make up a third party's plugin."""

import ast
import os
import re
import sys
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution
from importlib.util import find_spec
from pathlib import Path, PurePosixPath

_LITTER = (
    *(r"\.\.", "__pycache__", "__editable__.*", r".*\.(pth|dist-info|egg-info)"),  # of Python and its installers
    *(r"\.(git|hg|svn).*", r"\.\w+_cache", r"\.(venv|tox|nox|hypothesis|coverage.*|ipynb_checkpoints)"),  # of tools
    *(".*~", r"\..*\.sw.", r"\.?#.*", r"\.(idea|vscode|~lock.*)"),  # of editors
    *(r"\.DS_Store", r"\._.*", r"\.directory", r"\.nfs.*", r"Thumbs\.db", r"desktop\.ini"),  # of file managers
)
_NOT_CODE = re.compile("|".join(_LITTER))
_PLAIN_NAME = re.compile(r"\.?\w[\w .-]{0,100}")


def file_of(module: str) -> Path | None:
    file = getattr(sys.modules.get(module), "__file__", None)
    return Path(file) if file else None


def root_of(module: str) -> tuple[str, Path] | None:
    """The folder of the outermost package round a loaded module, or its own file, with its name as a path."""
    parts = module.split(".")
    for size in range(1, len(parts) + 1):
        name = ".".join(parts[:size])
        if file := file_of(name):  # a namespace package has none, and is shared with others
            if archive := getattr(sys.modules[name].__loader__, "archive", None):
                return Path(archive).name, Path(archive)
            root = file.parent if file.name.startswith("__init__.") else file
            return "/".join([*parts[: size - 1], root.name]), root
    return None


def plugin_roots(modules: Iterable[str], distribution: Distribution | None) -> dict[str, Path]:
    """The files and folders of a plugin, by names that are the same wherever it is installed."""
    roots = dict(filter(None, map(root_of, modules)))
    installed = {file.as_posix(): path for file, path in _listed_files(distribution)}
    # An editable install has no list of its files, so the plugin's own words must show what lies beside it.
    waiting = [root for root in roots.values() if not any(each.is_relative_to(root) for each in installed.values())]
    for root in waiting:
        for path in _named_beside(root):
            if path not in roots.values():
                roots[path.name] = path
                waiting.append(path)
    return roots | installed


def _listed_files(distribution: Distribution | None) -> Iterator[tuple[PurePosixPath, Path]]:
    if distribution is None or distribution.read_text("RECORD") is None:
        return
    for file in distribution.files or ():
        if not any(_NOT_CODE.fullmatch(part) for part in file.parts):
            yield file, Path(str(file.locate()))


def _named_beside(root: Path) -> list[Path]:
    """The modules and packages beside it that it imports. For a lone module, also the files that it names."""
    names: set[str] = set()
    for source in (each for each in files_under({root.name: root}).values() if each.suffix == ".py"):
        imported, texts = _names_in(source)
        names |= {each for each in imported if _is_imported_from(root.parent, each)}
        if source == root:
            names |= texts
    beside = {path.name: path for path in root.parent.iterdir()}
    found = [beside[each] for name in sorted(names) for each in (name, f"{name}.py") if each in beside]
    found = [each for each in found if _PLAIN_NAME.fullmatch(each.name) and not _NOT_CODE.fullmatch(each.name)]
    others = _installed_in(root.parent) if set(found) - {root} else set()
    return [each for each in found if each.name not in others]


def _is_imported_from(folder: Path, module: str) -> bool:
    try:
        spec = find_spec(module) if module.isidentifier() and module != "ukc" else None
    except (ImportError, ValueError):
        return False
    places = [spec.origin, *(spec.submodule_search_locations or ())] if spec else []
    return any(Path(each).parent == folder for each in places if each)


def _names_in(source: Path) -> tuple[set[str], set[str]]:
    """The top-level modules that it imports, and the first part of each text that might be a path."""
    try:
        nodes = list(ast.walk(ast.parse(source.read_bytes())))
    except (SyntaxError, ValueError):  # such a module imports nothing
        return set(), set()
    modules = [alias.name for node in nodes if isinstance(node, ast.Import) for alias in node.names]
    modules += [node.module for node in nodes if isinstance(node, ast.ImportFrom) and node.module and not node.level]
    modules += filter(None, map(_imported_by_call, nodes))
    texts = [node.value for node in nodes if isinstance(node, ast.Constant) and isinstance(node.value, str)]
    return {each.partition(".")[0] for each in modules}, {each.partition("/")[0] for each in texts}


def _imported_by_call(node: ast.AST) -> str | None:
    match node:
        case ast.Call(func=ast.Name(id=name) | ast.Attribute(attr=name), args=[ast.Constant(value=str(module)), *_]):
            return module if name in ("import_module", "__import__", "files") else None
    return None


def _installed_in(folder: Path) -> set[str]:
    """What distributions have listed as theirs in a folder such as site-packages."""
    return {file.parts[0] for each in Distribution.discover(path=[str(folder)]) for file, _ in _listed_files(each)}


def files_under(roots: dict[str, Path]) -> dict[str, Path]:
    """Every file, without those that Python, editors and file managers leave about."""
    files = {}
    for name, root in roots.items():
        if root.is_file():
            files[name] = root
        visited = set()
        for folder, subfolders, file_names in os.walk(root, followlinks=True):
            visited.add(os.path.realpath(folder))
            subfolders[:] = [
                each
                for each in subfolders
                if not _NOT_CODE.fullmatch(each) and os.path.realpath(Path(folder, each)) not in visited
            ]
            for path in (Path(folder, each) for each in file_names if not _NOT_CODE.fullmatch(each)):
                if path.is_file():
                    files[f"{name}/{path.relative_to(root).as_posix()}"] = path
    return files
