"""The DIA files of the Dutch Rijkswaterstaat. Its NOOS files are plain tables, which need no reader of their own.

Source: the reader and writer in hatyan, the tidal program that Deltares maintains for Rijkswaterstaat. The agency's
own specification was not to be had. A DIA file states no time zone. Each value is followed by a quality code, which
is 0 for a normal reading and 99 for a gap.
"""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from ukc import InputError, Problem, TideFile, TideRow, TideTable, tide_reader
from ukc_tides._accounts import Account, Turn, bad_download, check_size, turn_called

# 3, 4 and 5 are a first low water, the hump after it, and a second low water.
_TURNS: dict[str, Turn | None] = {"1": "high", "2": "low", "3": "low", "4": "high", "5": "low"}
_READ = ("PAR", "EHD", "HDH", "LOC", "TYP", "TYD")
_OF_THE_HEIGHTS = {"MXP": "PAR", "MXE": "EHD", "MXH": "HDH"}
"""High and low waters have two channels. The first says which each is, and the second holds its height."""
_OF_THE_DATABASE = re.compile(r"WNS|CPM|ORG|SGK|IVS|BT[XN]|ANI|BHI|BMI|OGI|GBD|ANA|BEM|BEW|VAT|PLT|SYS|STA|MUX|MX.|TVL")
_AT_STEPS = re.compile(r"(?P<height>-?[0-9.]+)/(?P<quality>[0-9]+)")
_AT_ITS_TIME = re.compile(
    r"(?P<date>[0-9]{8});(?P<time>[0-9]{4});(?P<first>-?[0-9.]+)/(?P<quality>[0-9]+)(?:;(?P<height>-?[0-9.]+))?"
)


@dataclass
class _Series:
    line: int
    account: Account
    about: dict[str, list[str]] = field(default_factory=dict)
    values: list[tuple[int, str]] = field(default_factory=list)

    def cell(self, code: str, index: int) -> str | None:
        return next(iter(self.about.get(code, [])[index:]), None)


@tide_reader(id="rws-dia")
def rws_dia(file: TideFile) -> list[TideTable] | None:
    """A table for each series, which starts with "[W3H]"."""
    if not re.match(r"\s*\[IDT;", file.text):
        return None
    check_size(file, ":")
    every: list[_Series] = []
    section = ""
    for number, line in enumerate(map(str.strip, file.text.split("\n")), 1):
        if line.startswith("["):
            section = line
            if line == "[W3H]":
                every.append(_Series(number, Account(file)))
        elif line and not every:
            raise bad_download(file, number, "This line stands before the first series.")
        elif line and section == "[WRD]":
            every[-1].values += [(number, value) for value in line.split(":") if value]
        elif line:
            _read_header_line(file, number, line, every[-1])
    return [_table(file, series) for series in every]


def _read_header_line(file: TideFile, number: int, line: str, series: _Series) -> None:
    code, *cells = line.split(";")
    if code in _OF_THE_HEIGHTS and cells[:1] == ["2"]:
        code, cells = _OF_THE_HEIGHTS[code], cells[1:]
    if code in _READ and series.about.setdefault(code, cells) != cells:
        raise bad_download(file, number, f"The line {code} is given twice in this series.")
    if code not in _READ and not _OF_THE_DATABASE.fullmatch(code):
        series.account.keep_text(number, line.replace(";", " "))


def _table(file: TideFile, series: _Series) -> TideTable:
    measure = series.cell("PAR", 0)
    if measure not in (None, "WATHTE", "WATHTBRKD"):
        cause = f"This series is of {(series.cell('PAR', 1) or measure or '')[:60]!r}, and not of water levels."
        raise InputError(Problem(cause, "Download WATHTE or WATHTBRKD.", file.name, series.line))
    rows = list(_at_steps(file, series) if series.cell("TYP", 0) == "TE" else _at_their_times(file, series))
    return TideTable(
        rows=rows,
        station=series.cell("LOC", 1),
        station_id=series.cell("LOC", 0),
        unit=series.cell("EHD", 1),
        datum=series.cell("HDH", 0),
        values=None if measure is None else "observed" if measure == "WATHTE" else "predicted",
        notes=series.account.notes(),
        other_text=series.account.other_text(),
    )


def _at_steps(file: TideFile, series: _Series) -> Iterator[TideRow]:
    try:
        first_date, first_time, last_date, last_time, minutes, unit = series.about.get("TYD", [])
        first, last = (
            datetime.fromisoformat(f"{d}T{t}") for d, t in ((first_date, first_time), (last_date, last_time))
        )
        step = timedelta(minutes=int(minutes))
        count = (last - first) / step + 1
    except (ValueError, ArithmeticError, TypeError):
        raise bad_download(file, series.line, "The line TYD does not give a start, an end and a step.") from None
    # The values have no times, so one that is lost would shift all those after it.
    if unit != "min" or step <= timedelta() or count != len(series.values):
        cause = (
            f"This series has {len(series.values):,} values, which is not one for each step that its line TYD gives."
        )
        raise bad_download(file, series.line, cause)
    for index, (line, value) in enumerate(series.values):
        parts = _parts(file, line, value, _AT_STEPS)
        yield TideRow(line, str(first + index * step), _unless_flagged(parts["height"], parts["quality"], line, series))


def _at_their_times(file: TideFile, series: _Series) -> Iterator[TideRow]:
    for line, value in series.values:
        parts = _parts(file, line, value, _AT_ITS_TIME)
        date, time = parts["date"], parts["time"]
        height = _unless_flagged(parts["height"] or parts["first"], parts["quality"], line, series)
        turn = turn_called(parts["first"], _TURNS, file, line) if parts["height"] else None
        yield TideRow(line, f"{date[:4]}-{date[4:6]}-{date[6:]} {time[:2]}:{time[2:]}", height, turn)


def _parts(file: TideFile, line: int, value: str, layout: re.Pattern[str]) -> re.Match[str]:
    if not (parts := layout.fullmatch(value.strip())):
        raise bad_download(file, line, f"{value[:40]!r} is not a value with its quality code.")
    return parts


def _unless_flagged(height: str, quality: str, line: int, series: _Series) -> str:
    return series.account.set_aside(line, f"quality code {quality}") if quality.strip("0") else height
