"""Which files on disk make up a third party's plugin."""

import ast
import os
import re
import sys
from collections.abc import Iterable, Iterator
from importlib.metadata import Distribution
from pathlib import Path

_NOT_CODE = re.compile(r"\..*|.*~|__pycache__|__editable__.*|.*\.(pth|dist-info|egg-info)|Thumbs\.db|desktop\.ini")
_PLAIN_NAME = re.compile(r"\w[\w .-]{0,100}")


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
    roots = dict(root for module in modules if (root := root_of(module)))
    installed = dict(_installed_files(distribution))
    # An editable install has no list of its files, so a lone module's own words must show what lies beside it.
    waiting = [path for path in roots.values() if path.suffix == ".py" and path not in installed.values()]
    for source in waiting:
        for path in _named_beside(source):
            if path not in roots.values():
                roots[path.name] = path
                if path.suffix == ".py":
                    waiting.append(path)
    return roots | installed


def _installed_files(distribution: Distribution | None) -> Iterator[tuple[str, Path]]:
    if distribution is None or distribution.read_text("RECORD") is None:
        return
    for file in distribution.files or ():
        if not any(_NOT_CODE.fullmatch(part) for part in file.parts):
            yield file.as_posix(), Path(str(file.locate()))


def _named_beside(source: Path) -> Iterator[Path]:
    names = set()
    for node in ast.walk(ast.parse(source.read_bytes())):
        if isinstance(node, ast.Import):
            names |= {alias.name.partition(".")[0] for alias in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            names.add(node.module.partition(".")[0])
        elif isinstance(node, ast.Constant) and isinstance(node.value, str):
            names.add(node.value.partition("/")[0])
    beside = {path.name: path for path in source.parent.iterdir()}
    packages = {each.partition("-")[0].lower() for each in beside if each.endswith(".dist-info")}
    for name in filter(_PLAIN_NAME.fullmatch, names):
        if name.lower() not in packages:
            yield from (beside[each] for each in (name, f"{name}.py") if each in beside)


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
