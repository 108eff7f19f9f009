"""Finds the installed plugins. One that is broken is set aside with its reason, and never stops the others."""

import sys
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager, redirect_stdout
from dataclasses import dataclass, field
from functools import cache, partial
from importlib.metadata import entry_points
from types import ModuleType
from typing import Any

import pluggy

from ukc.errors import PluginError
from ukc.plugins import hooks
from ukc.plugins.errata import Erratum
from ukc.plugins.formula import Formula
from ukc.plugins.gauge_source import GaugeSource
from ukc.plugins.installed import OWN_PACKAGE, Identifier, Installed, Item, LoadedPlugin, Plugin
from ukc.plugins.on_demand import OnDemand
from ukc.plugins.tide_reader import TideReader
from ukc.quantities.quantity import Quantity
from ukc.quantities.vocabulary import LATER_NAMES, OTHER_NAMES, VOCABULARY


@dataclass(eq=False)
class Catalogue:
    formulas: Mapping[str, Installed[Formula]] = field(default_factory=dict)
    quantities: dict[str, Installed[Quantity]] = field(default_factory=dict)
    tide_readers: dict[str, Installed[TideReader]] = field(default_factory=dict)
    gauge_sources: dict[str, Installed[GaugeSource]] = field(default_factory=dict)
    errata: dict[str, Erratum] = field(default_factory=dict)
    broken: dict[str, str] = field(default_factory=dict)
    """Why each entry point, formula or quantity was set aside, by its name."""

    def load_everything(self) -> "Catalogue":
        """Until then, `errata` and `broken` say nothing of a formula that is loaded on demand."""
        len(self.formulas)
        return self

    def provider_of(self, name: str) -> Installed[Any] | None:
        return self.formulas.get(name) or self.quantities.get(name)

    def errata_of(self, name: str) -> list[Erratum]:
        return [each for each in self.errata.values() if each.corrects == name]

    def errata_set_aside(self, package: str) -> list[str]:
        """Their names in `broken`."""
        return [name for name in self.broken if name.startswith("erratum ") and name.endswith(f" of {package}")]

    @property
    def vocabulary(self) -> dict[str, Quantity]:
        """The quantities that policies can use."""
        return VOCABULARY | {name: each.item for name, each in self.quantities.items()}

    @property
    def own_inputs(self) -> Iterator[Quantity]:
        """What plugins ask transit files to give under `inputs`."""
        for formula in self.formulas.values():
            yield from (each for each in formula.item.quantities if each.supplied)
        for quantity in self.quantities.values():
            yield from (each for each in quantity.item.rests_on if each.supplied)


@cache
def installed_catalogue() -> Catalogue:
    packages: dict[Any, tuple[str, str]] = {}  # reading a package's metadata is slow, so do it once for each
    plugins = []
    installed = entry_points()
    for entry in (*installed.select(group=hooks.ENTRY_POINT_GROUP), *installed.select(group=hooks.ON_DEMAND_GROUP)):
        if entry.dist not in packages:
            about = entry.dist.metadata if entry.dist else None
            packages[entry.dist] = (about["Name"], about["Version"]) if about else ("unknown", "0")
        on_demand = entry.group == hooks.ON_DEMAND_GROUP
        plugins.append(Plugin(entry.name, entry.load, *packages[entry.dist], entry.dist, on_demand))
    return load_catalogue(plugins)


def load_catalogue(plugins: Iterable[Plugin]) -> Catalogue:
    catalogue, identifier = Catalogue(), Identifier()
    loaded, waiting = _load_those_needed_now(sorted(plugins, key=lambda each: each.name), catalogue.broken)
    formulas: list[tuple[str, Installed[Formula]]] = []
    quantities: list[tuple[str, Installed[Quantity]]] = []
    readers: list[tuple[str, Installed[TideReader]]] = []
    sources: list[tuple[str, Installed[GaugeSource]]] = []
    for each in loaded:
        with _set_aside_if_it_fails(each.plugin, catalogue.broken):
            own_quantities = [*_own_quantities(each, catalogue.broken)]
            formulas += [(formula.id, identifier.formula(formula, each)) for formula in each.formulas]
            quantities += [(quantity.name, identifier.quantity(quantity, each)) for quantity in own_quantities]
            readers += [(reader.id, identifier.reader(reader, each)) for reader in each.tide_readers]
            sources += [(source.id, identifier.reader(source, each)) for source in each.gauge_sources]
    by_id = _without_duplicates(formulas, "formula id", catalogue.broken)
    loaders: dict[str, Callable[[], None]] = {e.name: partial(_load_on_demand, e, by_id, catalogue) for e in waiting}
    catalogue.formulas = OnDemand(by_id, loaders)
    catalogue.quantities = _without_duplicates(quantities, "quantity", catalogue.broken)
    catalogue.tide_readers = _without_duplicates(readers, "tide reader", catalogue.broken)
    catalogue.gauge_sources = _without_duplicates(sources, "gauge source", catalogue.broken)
    for each in loaded:
        for erratum in each.errata:
            _add_erratum(erratum, each.plugin.package, catalogue)
    return catalogue


def _load_those_needed_now(plugins: list[Plugin], broken: dict[str, str]) -> tuple[list[LoadedPlugin], list[Plugin]]:
    """With them come those that can wait. One whose id another claims cannot, since the clash must be settled."""
    loaded = []

    def load(plugin: Plugin) -> None:
        with _set_aside_if_it_fails(plugin, broken):
            loaded.append(_load(plugin))

    for plugin in (each for each in plugins if not each.on_demand):
        load(plugin)
    on_demand = [each for each in plugins if each.on_demand]
    claims = Counter([*(each.name for each in on_demand), *(f.id for each in loaded for f in each.formulas)])
    for plugin in (each for each in on_demand if claims[each.name] > 1):
        load(plugin)
    return loaded, [each for each in on_demand if claims[each.name] == 1]


def _load_on_demand(plugin: Plugin, formulas: dict[str, Installed[Formula]], catalogue: Catalogue) -> None:
    with _set_aside_if_it_fails(plugin, catalogue.broken):
        loaded = _load(plugin)
        # Its files are read now, so that the digest is that of the code which was imported.
        formulas[plugin.name] = Identifier().formula(loaded.formulas[0], loaded)
        for erratum in loaded.errata:
            _add_erratum(erratum, plugin.package, catalogue)


def _add_erratum(erratum: Erratum, package: str, catalogue: Catalogue) -> None:
    """One that is set aside excuses nothing, so the records that it was meant for audit as different."""
    corrected = catalogue.provider_of(erratum.corrects)
    if corrected is None or corrected.package != package:
        why = (
            f"'{erratum.corrects}' is no formula of that package, nor a quantity that it offers to policies. "
            "For a quantity that only a formula uses, name the formula"
        )
    elif corrected.version in erratum.versions:
        why = f"it names the installed version, {corrected.version}. Give the corrected code a new version"
    elif catalogue.errata.setdefault(erratum.id, erratum) is not erratum:
        why = "another erratum has that id"
    else:
        return
    catalogue.broken[f"erratum {erratum.id} of {package}"] = (
        f"Erratum '{erratum.id}' of package {package} is set aside: {why}."
    )


@contextmanager
def _set_aside_if_it_fails(plugin: Plugin, broken: dict[str, str]) -> Iterator[None]:
    try:
        yield
    except (Exception, SystemExit) as error:
        why = str(error) if isinstance(error, PluginError) else f"{type(error).__name__}: {error}"
        broken[plugin.name] = f"Plugin '{plugin.name}' of package {plugin.package} failed to load. {why}"


def _load(plugin: Plugin) -> LoadedPlugin:
    with redirect_stdout(sys.stderr):  # or a stray print would spoil --json
        entry = plugin.load()
        manager = _register(entry)
    loaded = LoadedPlugin(
        plugin,
        entry.__name__ if isinstance(entry, ModuleType) else "",
        _provided(manager.hook.ukc_formulas, Formula),
        _provided(manager.hook.ukc_quantities, Quantity),
        _provided(manager.hook.ukc_tide_readers, TideReader),
        _provided(manager.hook.ukc_gauge_sources, GaugeSource),
        _provided(manager.hook.ukc_errata, Erratum),
    )
    is_one_formula = [each.id for each in loaded.formulas] == [plugin.name]
    if plugin.on_demand and (not is_one_formula or loaded.quantities or loaded.tide_readers or loaded.gauge_sources):
        raise PluginError(
            f"An entry point in {hooks.ON_DEMAND_GROUP} provides one formula, whose id is its name, and that formula's "
            f"errata. Name it for its formula, or move it to the group {hooks.ENTRY_POINT_GROUP}."
        )
    return loaded


def _own_quantities(loaded: LoadedPlugin, broken: dict[str, str]) -> Iterator[Quantity]:
    for quantity in loaded.quantities:
        if quantity.name in LATER_NAMES or (quantity.name not in VOCABULARY and quantity.name not in OTHER_NAMES):
            yield quantity
        elif VOCABULARY.get(quantity.name) is not quantity:
            broken[quantity.name] = f"Quantity '{quantity.name}' of {loaded.plugin.package} is ukc's own name."


def check_unchanged(plugins: Iterable[Installed[Any]]) -> None:
    """Before their code runs, and again before anything is signed for it."""
    for each in plugins:
        if changed := each.code.changed_files():
            raise PluginError(
                f"The file {changed[0]} of the plugin {each.package} has changed since ukc loaded it, so ukc cannot "
                "say what code would run. Start ukc, or the desk, again."
            )


def _register(plugin: object) -> pluggy.PluginManager:
    # A manager for each entry point, so that one plugin's failing hook cannot hide another's results.
    manager = pluggy.PluginManager("ukc")
    manager.add_hookspecs(hooks)
    manager.register(plugin, "entry point")
    if isinstance(plugin, ModuleType):
        declared = (each for each in vars(plugin).values() if isinstance(each, Formula | TideReader | GaugeSource))
        for found in dict.fromkeys(declared):
            # A formula imported from another package, to build on it, is that package's to provide.
            if found.function.__module__.partition(".")[0] == plugin.__name__.partition(".")[0]:
                manager.register(found)
        for erratum in dict.fromkeys(each for each in vars(plugin).values() if isinstance(each, Erratum)):
            manager.register(erratum)
    manager.check_pending()
    if not any(manager.get_hookcallers(each) for each in manager.get_plugins()):
        raise PluginError("It has no @formula and implements no hook.")
    return manager


def _provided(hook: pluggy.HookCaller, kind: type[Item]) -> list[Item]:
    items = [item for result in hook() for item in result]
    if wrong := [item for item in items if not isinstance(item, kind)]:
        raise PluginError(f"{hook.name} returned {wrong[0]!r}, which is not a {kind.__name__}.")
    return items


def _without_duplicates(
    found: list[tuple[str, Installed[Item]]], what: str, broken: dict[str, str]
) -> dict[str, Installed[Item]]:
    """Of two with one name, neither is used, unless one is ukc's own: installing a plugin must not displace that."""
    claims: dict[str, dict[int, Installed[Item]]] = {}
    for name, each in found:
        claims.setdefault(name, {}).setdefault(id(each.item), each)
    kept = {}
    for name, by_identity in sorted(claims.items()):
        rivals = list(by_identity.values())
        usable = rivals if len(rivals) == 1 else [each for each in rivals if each.package == OWN_PACKAGE]
        if len(usable) == 1:
            kept[name] = usable[0]
        if len(rivals) > 1:
            owners = " and ".join(f"{each.package} ({each.module})" for each in rivals)
            outcome = "Only ukc's own is used" if name in kept else "Neither is used"
            broken[name] = f"Duplicate {what} '{name}', declared by {owners}. {outcome}: rename or uninstall one."
    return kept
