"""Under-keel clearance compliance for ships. The names in `__all__` are the public API; all else is private."""

from ukc.errors import InputError, PluginError, Problem, UkcError
from ukc.plugins.formula import Example, Formula, Limit, Squat, formula
from ukc.plugins.hooks import INTERFACE_VERSION, hookimpl
from ukc.plugins.inputs import Knots, Metres, MetresPerSecond, Ratio, Unit, own_input, quantity
from ukc.plugins.tide_reader import TideFile, TideRow, TideTable, tide_reader
from ukc.quantities.quantity import Array
from ukc.quantities.units import GRAVITY
from ukc.quantities.vocabulary import CANAL, RESTRICTED, UNRESTRICTED
from ukc.version import __version__

__all__ = [
    "CANAL",
    "GRAVITY",
    "INTERFACE_VERSION",
    "RESTRICTED",
    "UNRESTRICTED",
    "Array",
    "Example",
    "Formula",
    "InputError",
    "Knots",
    "Limit",
    "Metres",
    "MetresPerSecond",
    "PluginError",
    "Problem",
    "Ratio",
    "Squat",
    "TideFile",
    "TideRow",
    "TideTable",
    "UkcError",
    "Unit",
    "__version__",
    "formula",
    "hookimpl",
    "own_input",
    "quantity",
    "tide_reader",
]
