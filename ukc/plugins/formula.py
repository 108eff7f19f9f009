"""How a squat formula declares itself."""

import inspect
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import KW_ONLY, dataclass, field
from typing import Any

from numpy.typing import ArrayLike

from ukc.errors import PluginError
from ukc.plugins.hooks import INTERFACE_VERSION, hookimpl
from ukc.plugins.inputs import Parameter, find_quantity, read_parameters
from ukc.quantities.quantity import Quantity
from ukc.quantities.vocabulary import CHANNELS, DEPTH_FROUDE

FASTEST_DEPTH_FROUDE = 0.7
"""No empirical formula holds beyond this, so it is part of every envelope."""
FORMULA_ID = r"[a-z][a-z0-9]*([-_][a-z0-9]+)*"
DEFAULT_SET = "default"
"""In a policy's list of formulas, this stands for the default set."""


@dataclass(frozen=True, kw_only=True)
class Squat:
    """A prediction in metres, downward. Give the places that the formula has.

    `maximum` is for a formula that gives the greatest squat without saying where. For a place that it knows at some
    points only, use a masked array (`numpy.ma`) and give `maximum` too. NaN always means a fault.
    """

    bow: ArrayLike | None = None
    stern: ArrayLike | None = None
    mean: ArrayLike | None = None
    maximum: ArrayLike | None = None
    note: str = ""
    """Printed beside the value, to say what was assumed."""


@dataclass(frozen=True)
class Limit:
    """One inclusive limit of an envelope, in the quantity's own unit. `channels` confines it to some channel types."""

    quantity: str | Quantity
    _: KW_ONLY
    at_least: float | None = None
    at_most: float | None = None
    channels: Sequence[str] = CHANNELS


@dataclass(frozen=True)
class Example:
    """A worked example from the source: quantities as a mariner would type them, and the greatest squat."""

    given: Mapping[str, str | float | bool]
    _: KW_ONLY
    squat: str
    within: str = "0.005 m"
    source: str = ""


@dataclass(frozen=True)
class Range:
    """A limit, checked and with its quantity looked up."""

    quantity: Quantity
    low: float
    high: float
    channels: frozenset[str]

    def __str__(self) -> str:
        unit = f" {self.quantity.unit}".rstrip()
        if math.isinf(self.low) or math.isinf(self.high):
            span = f"at most {self.high:g}" if math.isinf(self.low) else f"at least {self.low:g}"
        else:
            span = f"{self.low:g} to {self.high:g}"
        where = "" if self.channels == set(CHANNELS) else f" ({', '.join(sorted(self.channels))} only)"
        return f"{self.quantity.label} {span}{unit}{where}"


@dataclass(frozen=True, eq=False)
class Formula:
    """A declared formula. It is a pluggy plugin, and can be called like the function it was made from."""

    id: str
    source: str
    description: str
    channels: tuple[str, ...]
    envelope: tuple[Range, ...] = field(repr=False)
    parameters: tuple[Parameter, ...] = field(repr=False)
    notes: tuple[str, ...] = field(repr=False)
    examples: tuple[Example, ...] = field(repr=False)
    version: str | None
    function: Callable[..., Squat] = field(repr=False)

    def __call__(self, *args: Any, **kwargs: Any) -> Squat:
        return self.function(*args, **kwargs)

    @property
    def quantities(self) -> frozenset[Quantity]:
        """Everything that its inputs and its envelope rest on."""
        used = [each.quantity for each in self.parameters] + [each.quantity for each in self.envelope]
        return frozenset().union(*(each.rests_on for each in used))

    @hookimpl
    def ukc_formulas(self) -> list["Formula"]:
        return [self]


def formula(
    *,
    id: str,
    source: str,
    channels: Sequence[str],
    envelope: Sequence[Limit] = (),
    inputs: Sequence[Quantity] = (),
    notes: Sequence[str] = (),
    examples: Sequence[Example] = (),
    version: str | None = None,
    interface: int = 1,
) -> Callable[[Callable[..., Squat]], Formula]:
    """Declares a squat formula. Its parameters name the quantities it needs, and their annotations give the units.

    `inputs` are quantities of the plugin's own. `notes` are caveats and departures from the source. `version`
    defaults to the package's. `interface` is the version of this plugin interface that it was written for.
    """

    def declare(function: Callable[..., Squat]) -> Formula:
        owner = f"Formula '{id}'"
        if interface != INTERFACE_VERSION:
            raise PluginError(
                f"{owner} is written for plugin interface {interface}; this ukc has {INTERFACE_VERSION}. Upgrade ukc."
            )
        if not re.fullmatch(FORMULA_ID, id) or id == DEFAULT_SET:
            raise PluginError(f"{owner}: the id must be lower-case words joined by hyphens, such as 'smith-2027'.")
        if not source.strip():
            raise PluginError(f"{owner}: the source is empty. Name the author, year and equation.")
        _check_channels(channels, owner)
        ranges = [_range(limit, inputs, owner) for limit in envelope]
        everywhere = frozenset(CHANNELS)
        if not any(
            each.quantity is DEPTH_FROUDE and each.high <= FASTEST_DEPTH_FROUDE and each.channels == everywhere
            for each in ranges
        ):
            ranges.append(Range(DEPTH_FROUDE, -math.inf, FASTEST_DEPTH_FROUDE, everywhere))
        declared = Formula(
            id=id,
            source=source,
            description=(inspect.getdoc(function) or "").split("\n\n")[0].replace("\n", " "),
            channels=tuple(channels),
            envelope=tuple(ranges),
            parameters=read_parameters(function, inputs, owner),
            notes=(notes,) if isinstance(notes, str) else tuple(notes),
            examples=tuple(examples),
            version=version,
            function=function,
        )
        if barred := sorted(each.name for each in declared.quantities if not each.for_formulas):
            raise PluginError(f"{owner}: {', '.join(barred)} can be used by rules, but not by a formula.")
        return declared

    return declare


def _check_channels(channels: Sequence[str], owner: str) -> None:
    if not channels or not set(channels) <= set(CHANNELS):
        raise PluginError(f"{owner}: channels is {channels!r}. List one or more of UNRESTRICTED, RESTRICTED, CANAL.")


def _range(limit: Limit, own: Sequence[Quantity], owner: str) -> Range:
    found = find_quantity(limit.quantity, own, owner) if isinstance(limit.quantity, str) else limit.quantity
    _check_channels(limit.channels, owner)
    low = -math.inf if limit.at_least is None else limit.at_least
    high = math.inf if limit.at_most is None else limit.at_most
    numeric = isinstance(low, int | float) and isinstance(high, int | float)
    if not numeric or not low <= high or (math.isinf(low) and math.isinf(high)):
        raise PluginError(f"{owner}: the limit on '{found.name}' needs a number at_least, at_most, or both in order.")
    return Range(found, low, high, frozenset(limit.channels))
