"""The tide tables that NOAA CO-OPS publishes for people, as text and as XML.

Source: the downloads of NOAA Tide Predictions, at tidesandcurrents.noaa.gov, which describe themselves in their
headers. The time zones LST and LST/LDT are defined at api.tidesandcurrents.noaa.gov/api/prod.
"""

import re

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import Account, Turn, bad_download, check_size, text_of, turn_called

TURNS: dict[str, Turn | None] = {"H": "high", "HH": "high", "L": "low", "LL": "low", "-": None}
_UNITS = {"feet": "ft", "english": "ft", "meters": "m", "metric": "m"}
_ROW = re.compile(r"(\S+)\s+[A-Za-z]{3}\s+([0-9:]+(?: ?[AP]M)?)\s+(\S+)(?:\s+(-?[0-9]+))?(?:\s+([HL]{1,2}|-))?", re.I)
_HEADER = re.compile(r"(?i)\s*date\s+day\s+time\s")
_USUAL_HEADINGS = re.compile(r"(?i)date\s+day\s+time\s+pred(?:\((?P<unit>ft|m)\)\s+pred\(cm\))?(?:\s+high/low)?")
_CHANGES_NOTHING = re.compile(
    r"(?i)(?:origin: )?NOAA/NOS/CO-OPS|state: \w\w|(?:prediction ?|station)type: (?:harmonic|subordinate)"
    r"|(?:from|begindate|enddate): [-0-9: ]+(?:[AP]M[-0-9: ]*)*|datarange: \w+|interval ?type: (?:high/low|[0-9]+ ?\w*)"
    r"(?: tide predictions)?|(?:product ?type: )?(?:(?:daily|weekly|monthly|annual) )?tide predictions?"
    r"|(?:disclaimer: )+These data are based upon the latest information [\w ,]+ published tide tables\."
)
_ITEM_KEYS = frozenset(("date", "day", "time", "pred", "pred_in_ft", "pred_in_cm", "highlow"))


@tide_reader(id="noaa-text")
def noaa_text(file: TideFile) -> TideTable | None:
    """The daily, monthly and annual tables. The annual one gives each height in centimetres too."""
    if "NOAA/NOS/CO-OPS" not in file.text[:500]:
        return None
    check_size(file, "\n")
    lines = [line.strip() for line in file.text.split("\n")]
    header = next((index for index, line in enumerate(lines) if _HEADER.match(line)), None)
    if header is None:
        return None
    titles = [(number, line) for number, line in enumerate(lines[:header], 1) if line]
    headings = _USUAL_HEADINGS.fullmatch(lines[header])
    if headings is None:
        titles.append((header + 1, f"Heights: {lines[header]}"))
    elif headings["unit"]:
        titles.append((header + 1, f"Units: {headings['unit']}"))
    rows = []
    for number, line in enumerate(lines[header + 1 :], header + 2):
        if cells := _ROW.fullmatch(line):
            rows.append(TideRow(number, f"{cells[1]} {cells[2]}", cells[3], TURNS.get((cells[5] or "").upper())))
        elif line:
            fix = "Each row has a date, a day, a time and a height."
            raise InputError(Problem("This is not a row of NOAA's table.", fix, file.name, number))
    return _table(rows, titles, None)


@tide_reader(id="noaa-xml")
def noaa_xml(file: TideFile) -> TideTable | None:
    """The same tables, with an element for each line of the header and an item for each row."""
    if not re.search(r"<datainfo[\s>]", file.text[:2000]):
        return None
    root, account = file.xml_elements()[0], Account(file)
    rows, is_in_feet = [], False
    for part in root.children:
        account.keep_other_keys(part.line, part.attributes, ())
        if part.text:
            account.keep_text(part.line, f"{part.name}: {' '.join(part.text.split())}")
        for item in part.children:
            keys = {**item.attributes, **{each.name: each.text for each in item.children}}
            if item.name != "item" or len(keys) < len(item.children):
                raise bad_download(file, item.line, "This is not an item of NOAA's table.")
            account.keep_other_keys(item.line, keys, _ITEM_KEYS)
            is_in_feet |= "pred_in_ft" in keys
            time = f"{text_of(keys, 'date')} {text_of(keys, 'time')}".strip()
            turn = turn_called(text_of(keys, "highlow"), TURNS, file, item.line)
            rows.append(TideRow(item.line, time, text_of(keys, "pred_in_ft") or text_of(keys, "pred"), turn))
    return _table(rows, account.other_text(), "ft" if is_in_feet else None)


def _table(rows: list[TideRow], titles: list[tuple[int, str]], unit: str | None) -> TideTable:
    """ukc itself reads such lines as "Datum: MLLW". Of the units that a header names, the first is that of `pred`."""
    units = (re.match(r"(?i)(?:data)?units: *([a-z]+)", text) for _, text in titles)
    return TideTable(
        rows=rows,
        unit=unit or next((_UNITS.get(found[1].lower()) for found in units if found), None),
        values="predicted",
        other_text=[(line, text) for line, text in titles if not _CHANGES_NOTHING.fullmatch(text)],
    )
