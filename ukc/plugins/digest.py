"""SHA-256 digests of code, the same on every platform."""

import ast
import hashlib
from collections.abc import Callable, Mapping
from functools import lru_cache
from importlib.util import resolve_name
from pathlib import Path
from typing import NamedTuple


class Source(NamedTuple):
    path: Path
    content: bytes


def read_source(path: Path) -> Source:
    content = path.read_bytes()
    return Source(path, content.replace(b"\r\n", b"\n") if path.suffix == ".py" else content)


def digest_of(parts: Mapping[str, bytes]) -> str:
    digest = hashlib.sha256()
    for name, content in sorted(parts.items()):
        digest.update(f"{name} {len(content)}\n".encode(errors="replace") + content)
    return f"sha256:{digest.hexdigest()}"


def with_own_imports(module: str, find: Callable[[str], Source | None]) -> dict[str, bytes]:
    """A module and whatever it imports from its own package, as far as `find` knows them."""
    sources: dict[str, bytes] = {}
    waiting = [module]
    for name in waiting:
        if name not in sources and (source := find(name)):
            sources[name] = source.content
            if source.path.suffix == ".py":
                package = name if source.path.stem == "__init__" else name.rpartition(".")[0]
                imported = _imports(source.content, package)
                waiting += [each for each in imported if each.partition(".")[0] == module.partition(".")[0]]
    return sources


@lru_cache(maxsize=256)
def _imports(source: bytes, package: str) -> list[str]:
    try:
        tree = ast.parse(source)
    except (SyntaxError, ValueError):  # such a module fails when it is imported, and the transit is referred
        return []
    imported = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imported += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and node.level <= len(package.split(".") if package else ()):
            parent = resolve_name("." * node.level + (node.module or ""), package)
            imported += [parent, *(f"{parent}.{alias.name}" for alias in node.names)]
    return imported
