"""What a port says of a station's live gauge."""

import re
from typing import Annotated, Any

from pydantic import Field

from ukc.errors import BadValueError, Conflict, quoted
from ukc.model.base import Conflicts, Model
from ukc.model.fields import Level, Name, ReadBy, measure, read_text
from ukc.plugins.gauge_source import OWN_GAUGE, SIMULATED
from ukc.quantities.measures import DURATION

_AGENCIES = {"noaa": "NOAA", "kartverket": "Kartverket"}
_STRING = {"type": ["string", "integer"]}


def _read_id(text: Any) -> str:
    """It goes into a request, so it must not be able to stand for an address."""
    if not re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9._-]{0,59}", word := read_text(text)):
        raise BadValueError(f"{quoted(word)} is not an id.", "Use letters, digits, dots and dashes, as in 8443970.")
    return word


def _read_source(text: Any) -> str:
    return _read_id(text).lower()


class GaugeSettings(Model):
    source: Annotated[str, ReadBy(_read_source, _STRING)] = Field(
        description="noaa, kartverket, own for one that posts its readings, or a plugin's source"
    )
    station: Annotated[str, ReadBy(_read_id, _STRING)] | None = Field(
        None, description="the source's id for the gauge, such as 8443970 or BGO"
    )
    datum: Name | None = Field(None, description="what its readings are above, if not the port's chart datum")
    datum_offset: Level | None = Field(None, description="the height of that datum above chart datum")
    stale_after: Annotated[float, measure(DURATION, 5 * 60, 3 * 3600)] = Field(
        1800.0, description="it is lost once its last good reading is older than this; 30 min if left out"
    )

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """Such as "noaa 8443970"."""
        return dict(zip(("source", "station"), value.split(None, 1), strict=False)) if isinstance(value, str) else value

    def check_station(self) -> Conflicts:
        if self.station is None and self.source not in (OWN_GAUGE, SIMULATED):
            yield Conflict(("station",), "This gauge needs its id at its source.", "Give it, such as 8443970 or BGO.")

    @property
    def in_words(self) -> str:
        if self.source in (OWN_GAUGE, SIMULATED):
            return "the port's own" if self.source == OWN_GAUGE else "SIMULATED, not real water"
        return f"{_AGENCIES.get(self.source, self.source)} {self.station}"
