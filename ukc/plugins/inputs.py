"""How a plugin's function asks for quantities: by parameter name, with the pint unit as its annotation."""

import inspect
import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeAlias, get_args, get_origin

import numpy as np

from ukc.errors import PluginError, suggest
from ukc.quantities.quantity import UNKNOWN, Array, Quantity, Side, Value
from ukc.quantities.units import factor
from ukc.quantities.vocabulary import LATER_NAMES, OF_THE_ALMANAC, VOCABULARY


@dataclass(frozen=True)
class Unit:
    """Marks a parameter with the pint unit it arrives in: `Annotated[Array, Unit("foot")]`."""

    name: str


Metres: TypeAlias = Annotated[Array, Unit("m")]
CubicMetres: TypeAlias = Annotated[Array, Unit("m**3")]
MetresPerSecond: TypeAlias = Annotated[Array, Unit("m/s")]
Knots: TypeAlias = Annotated[Array, Unit("knot")]
Ratio: TypeAlias = Annotated[Array, Unit("")]
"""A plain number: a ratio, a count, or 1 for yes and 0 for no."""

_PLAIN_POWER = re.compile(r"\b(mm|cm|dm|m|km|ft|s)([23])\b")
_A_MILE = "Write 'nautical_mile'."
_A_TONNE = "Write 'tonne', or else 'long_ton' or 'short_ton'."
# pint does not read these as a mariner means them.
_MISLEADING = {
    "nm": f"a nanometre. {_A_MILE}",
    "Nm": f"a count of yarn. {_A_MILE}",
    "NM": f"nothing. {_A_MILE}",
    "ton": f"a short ton of 907 kg. {_A_TONNE}",
    "tons": f"short tons of 907 kg. {_A_TONNE}",
    "mt": f"a thousandth of a tonne. {_A_TONNE}",
    "Mt": f"a million tonnes. {_A_TONNE}",
    "MT": f"a megatesla. {_A_TONNE}",
}


@dataclass(frozen=True)
class Parameter:
    quantity: Quantity
    unit: str
    scale: float
    optional: bool
    """Annotated `| None`: the function gets None where the transit does not give it."""

    def argument(self, value: Value, size: int) -> Array:
        """The value as the function receives it. It is a copy, so that a plugin cannot spoil another's inputs."""
        array = np.empty(size)
        array[:] = value if self.scale == 1 else value * self.scale
        return array


def own_input(name: str, *, unit: str, description: str, severe: Side | None = None) -> Quantity:
    """Declares an input that ukc does not know, which transit files then give under `inputs`."""
    unit = _for_pint(unit, f"Input '{name}'")
    _check_declaration(name, unit, severe)
    if name not in LATER_NAMES and (known := VOCABULARY.get(name)):
        _scale(f"Input '{name}'", known, unit)
        return known
    return Quantity(name, unit, description, severe=severe, supplied=True)


def quantity(
    *, unit: str = "", symbol: str = "", severe: Side | None = None, inputs: Sequence[Quantity] = ()
) -> Callable[[Callable[..., Value]], Quantity]:
    """Declares a quantity worked out from others, for an envelope's limit or a policy's rules.

    The function gives the name and, in its docstring, the description. `severe` is the side of a limit on which
    squat gets worse.
    """

    def declare(function: Callable[..., Value]) -> Quantity:
        name = function.__name__
        its_unit = _for_pint(unit, f"Quantity '{name}'")
        _check_declaration(name, its_unit, severe)
        parameters = read_parameters(function, inputs, f"Quantity '{name}'")

        def derive(*values: Value) -> Value:
            size = max((np.size(value) for value in values), default=1)
            arguments = {p.quantity.name: p.argument(v, size) for p, v in zip(parameters, values, strict=True)}
            try:
                result = np.broadcast_to(np.asarray(function(**arguments), dtype=float), (size,))
            except (Exception, SystemExit):
                return UNKNOWN  # whatever needs it is then referred
            # Comparisons inside the function would otherwise turn an unknown input into a confident answer.
            for parameter, value in zip(parameters, values, strict=True):
                result = result if parameter.optional else np.where(np.isnan(value), UNKNOWN, result)
            return np.where(np.isfinite(result), result, UNKNOWN)

        derive.__module__ = function.__module__
        needs = tuple(parameter.quantity for parameter in parameters)
        description = (inspect.getdoc(function) or name).splitlines()[0]
        for_formulas = all(need.for_formulas for need in needs)
        return Quantity(
            name, its_unit, description, symbol, severe, for_formulas=for_formulas, needs=needs, derive=derive
        )

    return declare


def _for_pint(unit: str, owner: str) -> str:
    """A declared unit as pint writes it, so that m3 becomes m**3."""
    for word in re.findall(r"[A-Za-z_]+", unit):
        if word in _MISLEADING:
            raise PluginError(f"{owner}: to pint, '{word}' means {_MISLEADING[word]}")
    return _PLAIN_POWER.sub(r"\1**\2", unit)


def _check_declaration(name: str, unit: str, severe: Side | None) -> None:
    if not (name.isidentifier() and name.islower()):
        raise PluginError(f"'{name}' cannot name a quantity. Use lower-case words joined by underscores.")
    if severe not in (None, "above", "below"):
        raise PluginError(f"Quantity '{name}': severe is {severe!r}. Use 'above', 'below' or None.")
    try:
        factor(unit, f"({unit or 'dimensionless'})")
    except ValueError:
        raise PluginError(f"Quantity '{name}': pint does not know the unit '{unit}'.") from None


def find_quantity(name: str, own: Sequence[Quantity], owner: str) -> Quantity:
    known = {**VOCABULARY, **{each.name: each for each in own}}
    if name not in known:
        raise PluginError(
            f"{owner}: '{name}' is not a known quantity. {suggest(name, known)} "
            "An input of your own is declared with inputs=[own_input(...)]."
        )
    if known[name].kind == "label":
        raise PluginError(f"{owner}: '{name}' is a label, and only numbers can be used here.")
    if known[name] in OF_THE_ALMANAC:
        raise PluginError(f"{owner}: '{name}' depends on a policy's clock and its daylight, so only a rule can use it.")
    return known[name]


def read_parameters(function: Callable[..., Any], own: Sequence[Quantity], owner: str) -> tuple[Parameter, ...]:
    """Each parameter's quantity and unit. One error lists everything that is wrong."""
    try:
        declared = inspect.signature(function, eval_str=True).parameters
    except NameError as error:
        raise PluginError(f"{owner}: an annotation cannot be read: {error}.") from None
    parameters, faults = [], []
    for name, parameter in declared.items():
        try:
            found = find_quantity(name, own, owner)
            unit, optional = _read_annotation(parameter.annotation)
            if unit is None:
                raise PluginError(f"{owner}: '{name}' has no unit. Annotate it with Metres, Knots, Ratio or Unit(...).")
            unit = _for_pint(unit, f"{owner}, in '{name}'")
            parameters.append(Parameter(found, unit, _scale(owner, found, unit), optional))
        except PluginError as error:
            faults.append(str(error))
    if faults:
        raise PluginError("\n".join(faults))
    return tuple(parameters)


def _read_annotation(annotation: Any) -> tuple[str | None, bool]:
    options = (annotation,) if get_origin(annotation) is Annotated else get_args(annotation)
    marks = [mark for option in options for mark in getattr(option, "__metadata__", ()) if isinstance(mark, Unit)]
    return (marks[0].name if marks else None), type(None) in options


def _scale(owner: str, wanted: Quantity, unit: str) -> float:
    try:
        return factor(wanted.unit, unit)
    except ValueError as error:
        raise PluginError(f"{owner}: '{wanted.name}' is declared with the wrong dimension: {error}.") from None
