"""What a port says of a station's live gauge."""

import re
from typing import Annotated, Any

from pydantic import Field

from ukc.errors import BadValueError, Conflict, quoted
from ukc.model.base import Conflicts, Model
from ukc.model.fields import Level, Name, ReadBy, measure, read_text
from ukc.plugins.gauge_source import OWN_GAUGE, SIMULATED
from ukc.quantities.measures import DURATION
from ukc.tides.datum_words import CHART, is_chart_datum_somewhere, one_datum, plain_datum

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

    def check_offset(self) -> Conflicts:
        if self.datum_offset is not None and plain_datum(self.datum or CHART) == CHART:
            yield Conflict(("datum",), "An offset needs the name of the gauge's own datum.", "Give it, such as MSL.")

    def require_datum(self, chart_datum: str) -> None:
        if self.datum is None or self.datum_offset is not None or plain_datum(self.datum) == CHART:
            return
        is_unnamed = plain_datum(chart_datum) == CHART and is_chart_datum_somewhere(self.datum)
        if not (is_unnamed or one_datum(self.datum, chart_datum)):
            cause = f"The gauge reads above {self.datum}, but chart datum here is {chart_datum}."
            raise BadValueError(cause, "Give the height of its datum above chart datum, as its 'datum_offset'.")

    def accepts(self, stated: str, chart_datum: str) -> bool:
        """Whether readings that are said to be above that datum are above this gauge's."""
        is_the_charts = self.datum_offset is None and (plain_datum(stated) == CHART or one_datum(stated, chart_datum))
        return is_the_charts or one_datum(stated, self.datum or chart_datum)

    @property
    def in_words(self) -> str:
        if self.source in (OWN_GAUGE, SIMULATED):
            return "the port's own" if self.source == OWN_GAUGE else "SIMULATED, not real water"
        return f"{_AGENCIES.get(self.source, self.source)} {self.station}"
