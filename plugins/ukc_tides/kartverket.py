"""The Norwegian Mapping Authority."""

import re
from typing import Literal

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader

_TURNS: dict[str, Literal["high", "low"]] = {"high": "high", "low": "low"}


@tide_reader(id="kartverket")
def kartverket(file: TideFile) -> TideTable | None:
    """The water level API. Of the series that it gives side by side, this takes the prediction."""
    if not re.search(r"<(\w+:)?tide[\s>]", file.text[:2000]):
        return None
    elements = file.xml_elements()
    series = [each for each in elements if each.name == "data" and each.attributes.get("type") == "prediction"]
    if len(series) != 1:
        cause = f"This file has {len(series) or 'no'} series of type 'prediction'."
        raise InputError(Problem(cause, "Download the predictions for one place.", file.name))
    rows = [
        TideRow(each.line, given.get("time", ""), given.get("value", ""), _TURNS.get(given.get("flag", "")))
        for each in series[0].children
        if (given := each.attributes)
    ]
    return TideTable(
        rows=rows,
        station=next((each.attributes.get("name") for each in elements if each.name == "location"), None),
        unit=series[0].attributes.get("unit"),
        datum=next((each.text.strip() for each in elements if each.name == "reflevelcode"), None),
        notes=["The predicted heights are used, not the observed or forecast ones."],
    )
