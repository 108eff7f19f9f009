"""The versions and digests of ukc's own formulas, which change with their results and not with ukc.

Beside their modules, versions.json gives each one's version, and every digest under which those results were released.
"""

import ast
import io
import json
import tokenize
from functools import cache, cached_property
from pathlib import Path

from ukc.plugins.code_files import file_of
from ukc.plugins.digest import Source, digest_of, read_source, with_own_imports

VERSIONS_FILE = "versions.json"


class BuiltInPackage:
    """Its sources are read as it is loaded, and only hashed if a digest is needed."""

    def __init__(self, package: str) -> None:
        file = file_of(package)
        assert file is not None
        self.sources: dict[str, Source] = {
            f"{package}.{path.stem}".removesuffix(".__init__"): read_source(path) for path in file.parent.glob("*.py")
        }
        self.versions = json.loads((file.parent / VERSIONS_FILE).read_bytes())


class BuiltInCode:
    def __init__(self, formula_id: str, module: str, package: BuiltInPackage) -> None:
        self._module, self._package = module, package
        self.version: str = package.versions[formula_id]["version"]
        self._same_results = frozenset(package.versions[formula_id]["digests"])

    @cached_property
    def digest(self) -> str:
        sources = with_own_imports(self._module, self._package.sources.get)
        return digest_of({name: _without_comments(source) for name, source in sources.items()})

    @property
    def earlier_digests(self) -> frozenset[str]:
        # Code that was edited after it was released is not vouched for.
        return self._same_results if self.digest in self._same_results else frozenset()

    def left_out_of(self, digest: str) -> list[str]:
        return []

    def changed_files(self) -> list[Path]:
        return []  # they read no file and import nothing late, so all that runs is in memory


@cache
def _without_comments(source: bytes) -> bytes:
    """Without docstrings or blank lines either. It stays text, since a syntax tree differs between Pythons."""
    text = source.decode()
    lines = text.split("\n")
    for token in tokenize.generate_tokens(io.StringIO(text).readline):
        if token.type == tokenize.COMMENT:
            row, column = token.start
            lines[row - 1] = lines[row - 1][:column]
    for node in ast.walk(ast.parse(text)):
        if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            rows = slice(node.lineno - 1, node.end_lineno)
            has_its_lines_to_itself = "\n".join(lines[rows]).strip() == ast.get_source_segment(text, node)
            if has_its_lines_to_itself:
                lines[rows] = [""] * len(lines[rows])
    return "\n".join(line.rstrip() for line in lines if line.strip()).encode()
