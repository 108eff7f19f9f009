"""The Canadian Hydrographic Service. Its CSV downloads are plain tables, which need no reader of their own."""

from ukc import TideFile, TideRow, TideTable, tide_reader
from ukc_tides._json_events import events, has_key, text_of


@tide_reader(id="chs-iwls")
def chs_iwls(file: TideFile) -> TideTable | None:
    """The Integrated Water Level System's API, which always gives metres."""
    if not has_key(file, "eventDate"):
        return None
    rows = (TideRow(line, text_of(event, "eventDate"), text_of(event, "value")) for line, event in events(file))
    return TideTable(rows=rows, unit="m")
