"""The United Kingdom Hydrographic Office.

Source: the Admiralty UK Tidal API's reference for TidalEvents and TidalHeights, at
admiraltyapi.portal.azure-api.net. Times are UTC, though they are written with no zone, and heights are in metres.
"""

from ukc import TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import Account, Turn, text_of, turn_called
from ukc_tides._json_events import Events, has_key

_TURNS: dict[str, Turn] = {"HighWater": "high", "LowWater": "low", "0": "high", "1": "low"}
_KEYS = frozenset(("EventType", "DateTime", "Date", "Height", "IsApproximateTime", "IsApproximateHeight", "Filtered"))


@tide_reader(id="ukho")
def ukho(file: TideFile) -> TideTable | None:
    """High and low waters, or heights at intervals. Where a port dries, low waters have no time or height."""
    if not (has_key(file, "EventType") or (has_key(file, "DateTime") and has_key(file, "Height"))):
        return None
    found, account = Events(file), Account(file)
    rows, rough, filtered = [], 0, 0
    for line, event in found:
        account.keep_other_keys(line, event, _KEYS)
        turn = turn_called(text_of(event, "EventType"), _TURNS, file, line)
        rows.append(TideRow(line, text_of(event, "DateTime"), text_of(event, "Height"), turn))
        rough += bool(event.get("IsApproximateTime") or event.get("IsApproximateHeight"))
        filtered += bool(event.get("Filtered"))
    account.keep_other_keys(1, found.around, ())
    notes = []
    if rough:
        notes.append(f"The file marks {rough} of its events as approximate.")
    if filtered:
        notes.append(f"The file says that lesser turns of the tide were left out beside {filtered} of its events.")
    return TideTable(
        rows=rows, unit="m", timezone="UTC", values="predicted", notes=notes, other_text=account.other_text()
    )
