"""The Canadian Hydrographic Service. Its CSV downloads are plain tables, which need no reader of their own.

Source: Fisheries and Oceans Canada, the description of the Integrated Water Level System's API, at
api-iwls.dfo-mpo.gc.ca. Heights are in metres. The `qcFlagCode` is 1 for good, 2 for not evaluated, and 3 for
questionable.
"""

from ukc import TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import Account, text_of
from ukc_tides._json_events import Events, has_key

_KEYS = frozenset(("eventDate", "value", "qcFlagCode", "timeSeriesId", "reviewed"))
_GOOD = ("", "1", "2")


@tide_reader(id="chs-iwls")
def chs_iwls(file: TideFile) -> list[TideTable] | None:
    """A table for each series, since the replies for several stations may have been joined."""
    if not has_key(file, "eventDate"):
        return None
    found, account = Events(file), Account(file)
    rows: dict[str, list[TideRow]] = {}
    for line, event in found:
        account.keep_other_keys(line, event, _KEYS)
        flag = text_of(event, "qcFlagCode")
        height = text_of(event, "value") if flag in _GOOD else account.set_aside(line, f"qcFlagCode {flag}")
        rows.setdefault(text_of(event, "timeSeriesId"), []).append(TideRow(line, text_of(event, "eventDate"), height))
    account.keep_other_keys(1, found.around, ())
    notes, other_text = account.notes(), account.other_text()
    return [
        TideTable(rows=each, unit="m", station_id=series or None, notes=notes, other_text=other_text)
        for series, each in rows.items()
    ]
