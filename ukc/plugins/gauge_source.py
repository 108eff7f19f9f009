"""How a plugin fetches a live gauge's readings. It only fetches them: ukc checks, stores and uses them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import datetime
from typing import NamedTuple

from ukc.errors import PluginError
from ukc.plugins.hooks import hookimpl

OWN_GAUGE, SIMULATED = "own", "simulated"
"""The sources that are no plugin."""


@dataclass(frozen=True, kw_only=True)
class GaugeRequest:
    station: str
    """Its id, of letters, digits, dots, dashes and underscores."""
    datum: str
    start: datetime
    end: datetime
    """In UTC. The end is in the future, so that a clock which is ahead shows."""
    get: Callable[[str, Mapping[str, str]], bytes]
    """Fetches an address with those parameters, within ukc's limits on time and size. It raises UkcError."""


class GaugeReading(NamedTuple):
    at: datetime
    """With its zone."""
    height_m: float | None
    flag: str = ""
    """Why its agency doubts it, if it does."""


@dataclass(frozen=True, kw_only=True)
class GaugeReply:
    """The station and the datum are as the reply states them, so that ukc can check them."""

    station: str
    datum: str
    readings: Sequence[GaugeReading]


@dataclass(frozen=True, eq=False)
class GaugeSource:
    id: str
    function: Callable[[GaugeRequest], GaugeReply]
    every_minutes: float

    def __call__(self, request: GaugeRequest) -> GaugeReply:
        return self.function(request)

    @hookimpl
    def ukc_gauge_sources(self) -> list["GaugeSource"]:
        return [self]


def gauge_source(*, id: str, every_minutes: float = 6) -> Callable[[Callable[[GaugeRequest], GaugeReply]], GaugeSource]:
    """Declares a source, and how often it may be asked for each station. It raises UkcError to say what went wrong."""
    if id in (OWN_GAUGE, SIMULATED) or id != id.lower() or not 1 <= every_minutes <= 60:
        raise PluginError("A gauge source needs an id of its own, in lower case, and is asked every 1 to 60 minutes.")
    return lambda function: GaugeSource(id, function, every_minutes)
