"""The hooks that a plugin can implement. A plugin is a module named in the `ukc` entry point group.

Formulas made with `@formula` at the top of that module are found without any hook.
"""

from collections.abc import Iterable
from typing import TYPE_CHECKING

import pluggy

if TYPE_CHECKING:
    from ukc.plugins.formula import Formula
    from ukc.quantities.quantity import Quantity

INTERFACE_VERSION = 1
ENTRY_POINT_GROUP = "ukc"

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
