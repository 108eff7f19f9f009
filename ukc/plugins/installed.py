"""Something that a plugin provides, with the package, version and code that it came from."""

from dataclasses import dataclass
from functools import cache
from importlib.metadata import Distribution
from pathlib import Path
from typing import Any, Generic, TypeVar

from ukc.plugins.built_in_code import BuiltInCode, BuiltInPackage
from ukc.plugins.code_files import plugin_roots
from ukc.plugins.errata import Erratum
from ukc.plugins.formula import Formula
from ukc.plugins.gauge_source import GaugeSource
from ukc.plugins.loaded_code import Code, LoadedFiles, PluginCode
from ukc.plugins.tide_reader import TideReader
from ukc.quantities.quantity import Quantity

OWN_PACKAGE = "ukc"
Item = TypeVar("Item")
Reader = TypeVar("Reader", TideReader, GaugeSource)


@dataclass(frozen=True)
class Plugin:
    """An entry point, and the package it came with."""

    name: str
    load: Any
    package: str = "local"
    version: str = "0"
    distribution: Distribution | None = None
    on_demand: bool = False


@dataclass(frozen=True)
class Installed(Generic[Item]):
    """Something that a plugin provides, and what identifies its code."""

    item: Item
    package: str
    version: str
    module: str
    code: Code

    @property
    def digest(self) -> str:
        return self.code.digest

    def is_known_as(self, digest: str) -> bool:
        return digest == self.digest or digest in self.code.earlier_digests


@dataclass(frozen=True)
class LoadedPlugin:
    plugin: Plugin
    module: str
    formulas: list[Formula]
    quantities: list[Quantity]
    tide_readers: list[TideReader]
    gauge_sources: list[GaugeSource]
    errata: list[Erratum]


class Identifier:
    """Says what code each thing is. A package's files are read once, however much it provides."""

    def __init__(self) -> None:
        self._built_in = cache(BuiltInPackage)
        self._files: dict[frozenset[tuple[str, Path]], LoadedFiles] = {}

    def formula(self, formula: Formula, loaded: LoadedPlugin) -> Installed[Formula]:
        plugin, module = loaded.plugin, formula.function.__module__
        if plugin.package == OWN_PACKAGE:
            code = BuiltInCode(formula.id, module, self._built_in(module.partition(".")[0]))
            return Installed(formula, OWN_PACKAGE, code.version, module, code)
        return Installed(formula, plugin.package, formula.version or plugin.version, module, self._code(module, loaded))

    def quantity(self, quantity: Quantity, loaded: LoadedPlugin) -> Installed[Quantity]:
        module = quantity.derive.__module__ if quantity.derive else ""
        return Installed(quantity, loaded.plugin.package, loaded.plugin.version, module, self._code(module, loaded))

    def reader(self, reader: Reader, loaded: LoadedPlugin) -> Installed[Reader]:
        # A record holds the heights that were read, so it does not name the reader's code.
        code = PluginCode("", LoadedFiles({}))
        return Installed(reader, loaded.plugin.package, loaded.plugin.version, reader.function.__module__, code)

    def _code(self, module: str, loaded: LoadedPlugin) -> PluginCode:
        roots = plugin_roots([loaded.module, module], loaded.plugin.distribution)
        if (key := frozenset(roots.items())) not in self._files:
            self._files[key] = LoadedFiles(roots)
        return PluginCode(module, self._files[key])
