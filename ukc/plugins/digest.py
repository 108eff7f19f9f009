"""A fingerprint of a plugin's code, so that a record can say exactly what computed it."""

import ast
import hashlib
import sys
from functools import cache
from importlib.util import resolve_name
from pathlib import Path


@cache
def code_digest(module_name: str) -> str:
    """SHA-256 over the module and whatever it imports from its own package, the same on every platform."""
    sources: dict[str, bytes] = {}
    waiting = [module_name]
    while waiting:
        name = waiting.pop()
        file = getattr(sys.modules.get(name), "__file__", None)
        if name in sources or not file:
            continue
        sources[name] = Path(file).read_bytes()
        if file.endswith(".py"):
            sources[name] = sources[name].replace(b"\r\n", b"\n")
            waiting += _imports_from_own_package(name, sources[name])
    digest = hashlib.sha256()
    for name, source in sorted(sources.items()):
        digest.update(f"{name} {len(source)}\n".encode() + source)
    return f"sha256:{digest.hexdigest()}"


def _imports_from_own_package(name: str, source: bytes) -> list[str]:
    imported = []
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            imported += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            parent = resolve_name("." * node.level + (node.module or ""), sys.modules[name].__package__)
            imported += [parent, *(f"{parent}.{alias.name}" for alias in node.names)]
    return [other for other in imported if other.partition(".")[0] == name.partition(".")[0]]
