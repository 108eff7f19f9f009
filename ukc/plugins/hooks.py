"""The hooks that a plugin can implement. A plugin is a module named in the `ukc` entry point group.

Whatever `@formula`, `@tide_reader`, `@gauge_source` or `Erratum` makes at the top of that module needs no hook.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from ukc.plugins.errata import Erratum
    from ukc.plugins.formula import Formula
    from ukc.plugins.gauge_source import GaugeSource
    from ukc.plugins.tide_reader import TideReader
    from ukc.quantities.quantity import Quantity

INTERFACE_VERSION = 1
ENTRY_POINT_GROUP = "ukc"
ON_DEMAND_GROUP = "ukc.on_demand"
"""Each entry point here is named for one formula, and is imported only when that formula is asked for."""

hookspec = pluggy.HookspecMarker("ukc")
hookimpl = pluggy.HookimplMarker("ukc")


@hookspec
def ukc_formulas() -> "Iterable[Formula]":
    """Squat formulas, each made with `@formula`."""
    return ()


@hookspec
def ukc_quantities() -> "Iterable[Quantity]":
    """Quantities for policies to use, each made with `@quantity` or `own_input`."""
    return ()


@hookspec
def ukc_tide_readers() -> "Iterable[TideReader]":
    """Readers of tide files, each made with `@tide_reader`."""
    return ()


@hookspec
def ukc_gauge_sources() -> "Iterable[GaugeSource]":
    """Sources of live gauge readings, each made with `@gauge_source`."""
    return ()


@hookspec
def ukc_errata() -> "Iterable[Erratum]":
    """What earlier versions of this package's own formulas and quantities got wrong."""
    return ()
