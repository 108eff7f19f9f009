"""Under-keel clearance compliance for ships. The names in `__all__` are the public API; all else is private."""

from importlib import import_module
from typing import TYPE_CHECKING

from ukc.errors import ArchiveError, InputError, InputWarning, PluginError, Problem, UkcError
from ukc.version import __version__

if TYPE_CHECKING:
    from ukc.analysis.calibration import CalibrationStudy
    from ukc.analysis.study import Study
    from ukc.api.auditing import audit
    from ukc.api.issuing import Clearance, clear
    from ukc.api.plans import (
        TransitPlan,
        assess,
        find_windows,
        load_transit,
        max_draught,
        max_draught_by_tide,
        max_speed,
    )
    from ukc.api.studies import boundary_layer, calibrate, compare, sensitivity, transit_sensitivity, validate
    from ukc.api.verifying import Verification, verify
    from ukc.auditing.audit import Audit
    from ukc.auditing.outcomes import AuditEntry
    from ukc.authoring.checks import FormulaCheck, check_formula
    from ukc.engine.results import Assessment, DraughtLimit, SpeedLimit, Window
    from ukc.plugins.errata import Erratum
    from ukc.plugins.formula import Example, Formula, Limit, Squat, formula
    from ukc.plugins.gauge_source import GaugeReading, GaugeReply, GaugeRequest, gauge_source
    from ukc.plugins.hooks import INTERFACE_VERSION, hookimpl
    from ukc.plugins.inputs import CubicMetres, Knots, Metres, MetresPerSecond, Ratio, Unit, own_input, quantity
    from ukc.plugins.tide_reader import TideFile, TideRow, TideTable, tide_reader
    from ukc.quantities.quantity import Array
    from ukc.quantities.units import GRAVITY
    from ukc.quantities.vocabulary import CANAL, RESTRICTED, UNRESTRICTED

__all__ = [
    "CANAL",
    "GRAVITY",
    "INTERFACE_VERSION",
    "RESTRICTED",
    "UNRESTRICTED",
    "ArchiveError",
    "Array",
    "Assessment",
    "Audit",
    "AuditEntry",
    "CalibrationStudy",
    "Clearance",
    "CubicMetres",
    "DraughtLimit",
    "Erratum",
    "Example",
    "Formula",
    "FormulaCheck",
    "GaugeReading",
    "GaugeReply",
    "GaugeRequest",
    "InputError",
    "InputWarning",
    "Knots",
    "Limit",
    "Metres",
    "MetresPerSecond",
    "PluginError",
    "Problem",
    "Ratio",
    "SpeedLimit",
    "Squat",
    "Study",
    "TideFile",
    "TideRow",
    "TideTable",
    "TransitPlan",
    "UkcError",
    "Unit",
    "Verification",
    "Window",
    "__version__",
    "assess",
    "audit",
    "boundary_layer",
    "calibrate",
    "check_formula",
    "clear",
    "compare",
    "find_windows",
    "formula",
    "gauge_source",
    "hookimpl",
    "load_transit",
    "max_draught",
    "max_draught_by_tide",
    "max_speed",
    "own_input",
    "quantity",
    "sensitivity",
    "tide_reader",
    "transit_sensitivity",
    "validate",
    "verify",
]

# Imported when first used, so that a command waits only for what it needs.
_LATER = {
    "ukc.plugins.formula": ("Example", "Formula", "Limit", "Squat", "formula"),
    "ukc.plugins.errata": ("Erratum",),
    "ukc.plugins.hooks": ("INTERFACE_VERSION", "hookimpl"),
    "ukc.plugins.inputs": (
        "CubicMetres",
        "Knots",
        "Metres",
        "MetresPerSecond",
        "Ratio",
        "Unit",
        "own_input",
        "quantity",
    ),
    "ukc.plugins.gauge_source": ("GaugeReading", "GaugeReply", "GaugeRequest", "gauge_source"),
    "ukc.plugins.tide_reader": ("TideFile", "TideRow", "TideTable", "tide_reader"),
    "ukc.quantities.quantity": ("Array",),
    "ukc.quantities.units": ("GRAVITY",),
    "ukc.quantities.vocabulary": ("CANAL", "RESTRICTED", "UNRESTRICTED"),
    "ukc.api.plans": (
        "TransitPlan",
        "assess",
        "find_windows",
        "load_transit",
        "max_draught",
        "max_draught_by_tide",
        "max_speed",
    ),
    "ukc.api.issuing": ("Clearance", "clear"),
    "ukc.api.verifying": ("Verification", "verify"),
    "ukc.api.auditing": ("audit",),
    "ukc.auditing.audit": ("Audit",),
    "ukc.auditing.outcomes": ("AuditEntry",),
    "ukc.engine.results": ("Assessment", "DraughtLimit", "SpeedLimit", "Window"),
    "ukc.api.studies": ("boundary_layer", "calibrate", "compare", "sensitivity", "transit_sensitivity", "validate"),
    "ukc.analysis.study": ("Study",),
    "ukc.analysis.calibration": ("CalibrationStudy",),
    "ukc.authoring.checks": ("FormulaCheck", "check_formula"),
}

if not TYPE_CHECKING:  # or a misspelt name would pass a type check

    def __getattr__(name: str) -> object:
        for module, names in _LATER.items():
            if name in names:
                return getattr(import_module(module), name)
        raise AttributeError(f"module 'ukc' has no attribute '{name}'")

    def __dir__() -> list[str]:
        return __all__
