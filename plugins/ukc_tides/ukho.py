"""The United Kingdom Hydrographic Office."""

from typing import Literal

from ukc import TideFile, TideRow, TideTable, tide_reader
from ukc_tides._json_events import events, has_key, text_of

_TURNS: dict[str, Literal["high", "low"]] = {"HighWater": "high", "LowWater": "low", "0": "high", "1": "low"}


@tide_reader(id="ukho")
def ukho(file: TideFile) -> TideTable | None:
    """The Admiralty Tidal API's events, always in metres. Where a port dries, low waters have no time or height."""
    if not has_key(file, "EventType"):
        return None
    found = list(events(file))
    rough = sum(bool(event.get("IsApproximateTime") or event.get("IsApproximateHeight")) for _, event in found)
    return TideTable(
        rows=[
            TideRow(line, text_of(event, "DateTime"), text_of(event, "Height"), _TURNS.get(text_of(event, "EventType")))
            for line, event in found
        ],
        unit="m",
        notes=[f"The file marks {rough} of its events as approximate."] if rough else [],
    )
