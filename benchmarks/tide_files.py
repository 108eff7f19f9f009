"""The time to read ten times the rows of a tide file, over that for the usual number, in each layout."""

import json
import math
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import partial
from itertools import groupby

from measuring import START, in_turns, show

from ukc.plugins.catalogue import installed_catalogue
from ukc.tides.curve_files import read_tide
from ukc.tides.options import TideOptions

Tide = list[tuple[datetime, int]]
USUAL_READINGS = 8760


def hourly(count: int) -> Tide:
    return [(START + timedelta(hours=n), round(300 + 200 * math.sin(n * math.tau / 12.42))) for n in range(count)]


def by_day(tide: Tide) -> Iterator[Tide]:
    return (list(day) for _, day in groupby(tide, lambda reading: reading[0].date()))


def plain(tide: Tide) -> list[str]:
    return ["time,height", *(f"{time:%Y-%m-%d %H:%M},{height}" for time, height in tide)]


def spaced(tide: Tide) -> list[str]:
    return ["Date  Time  Height  Flag", *(f"{time:%d/%m/%Y  %H:%M}  {height:4}  0" for time, height in tide)]


def split_dates(tide: Tide) -> list[str]:
    return ["Year,Month,Day,Hour,Minute,Height", *(f"{time:%Y,%m,%d,%H,%M},{height}" for time, height in tide)]


def hours_across(tide: Tide) -> list[str]:
    rows = (f"{day[0][0]:%Y-%m-%d}," + ",".join(str(height) for _, height in day) for day in by_day(tide))
    return ["Date," + ",".join(map(str, range(24))), *rows]


def day_to_a_row(tide: Tide) -> list[str]:
    rows = (f"{day[0][0]:%Y-%m-%d}" + "".join(f",{t:%H:%M},{height}" for t, height in day) for day in by_day(tide))
    return ["Date" + ",Time,Height" * 24, *rows]


def date_on_its_own_line(tide: Tide) -> list[str]:
    days = ([f"{day[0][0]:%d %B %Y}", *(f"{time:%H:%M},{height}" for time, height in day)] for day in by_day(tide))
    return ["Time,Height", *(line for day in days for line in day)]


def two_stations(tide: Tide) -> list[str]:
    return ["station,time,height", *(f"{name},{row}" for name in ("Bar", "Quay") for row in plain(tide)[1:])]


def noaa_json(tide: Tide) -> list[str]:
    readings = [{"t": f"{time:%Y-%m-%d %H:%M}", "v": str(height), "f": "0,0,0,0"} for time, height in tide]
    return [json.dumps({"metadata": {"name": "Quay"}, "data": readings})]


def kartverket_xml(tide: Tide) -> list[str]:
    levels = (f'<waterlevel value="{height}" time="{time.isoformat()}"/>' for time, height in tide)
    return ['<tide><data type="prediction">', *levels, "</data></tide>"]


def dia(tide: Tide) -> list[str]:
    period = f"TYD;{tide[0][0]:%Y%m%d;%H%M};{tide[-1][0]:%Y%m%d;%H%M};60;min"
    return ["[IDT;*DIF*]", "[W3H]", "TYP;TE", period, "[WRD]", *(f"{height}/0:" for _, height in tide)]


def reading(layout: Callable[[Tide], list[str]], count: int) -> Callable[[], object]:
    options = TideOptions(unit="cm", timezone="UTC", datum="chart", station="Quay" if layout is two_stations else None)
    return partial(read_tide, "\n".join(layout(hourly(count))).encode(), "tide", options, installed_catalogue())


LAYOUTS = (plain, spaced, split_dates, hours_across, day_to_a_row, date_on_its_own_line, two_stations)
for each in (*LAYOUTS, noaa_json, kartverket_xml, dia):
    usual, large = in_turns(reading(each, USUAL_READINGS), reading(each, 10 * USUAL_READINGS), rounds=3)
    show(f"{each.__name__}: ten years over one, which took {usual:.2f} s", large / usual, "about 10 or less")
