"""Promise 6: however a tide is laid out, ukc reads its heights or says why not, and never ignores a contradiction."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

from support import problems
from support.tide_layouts import CLOCKS, DATES, LAYOUTS, PLACES, Layout, readings, written
from ukc import InputError
from ukc.plugins.catalogue import installed_catalogue
from ukc.tides.curve_files import read_tide
from ukc.tides.options import TideOptions

# The user says metres or centimetres above LAT at North Quay, in a zone that is not UTC+3.
CONTRADICTIONS = [
    *({"title": each} for each in ("All times are UTC+3", "TZ: MSK", "Time zone: Europe/Moscow", "Times in UTC+03:00")),
    *({"title": each} for each in ("Heights above mean sea level", "Datum: NAP", "Levels relative to Ordnance Datum")),
    *({"title": each} for each in ("Heights in feet", "Units: ft", "High waters only", "Station: West Quay")),
    *({"column": each} for each in (("Datum", "MSL"), ("Unit", "ft"), ("Zone", "UTC+03:00"), ("Site", "West Quay"))),
    *({"column": ("Remarks", each)} for each in ("above MSL", "feet", "UTC+03:00")),
]


def read(content, options):
    return read_tide(content, "tide", TideOptions(**options), installed_catalogue()).curve


def check_heights(layout):
    curve = read(written(layout), layout.options)
    times, heights = zip(*((time.timestamp(), height) for time, height in readings(layout)), strict=True)
    assert curve.times == list(times)
    assert curve.at(np.array(times)) == pytest.approx(heights, abs=0.002)


@settings(max_examples=400)
@given(LAYOUTS)
def test_any_layout_gives_the_same_heights_or_a_clear_error(layout):
    try:
        check_heights(layout)
    except InputError as error:
        assert all(each.file == "tide" and each.cause and each.fix for each in error.problems)


@pytest.mark.parametrize(
    "change",
    [
        *({"date": each} for each in DATES),
        *({"clock": each} for each in CLOCKS),
        *({where: each} for where in ("zone_in", "unit_in", "datum_in") for each in PLACES),
        *({"separator": each} for each in (";", "\t", "  ", "workbook")),
        {"has_another_station": True},
    ],
    ids=str,
)
@pytest.mark.parametrize("shape", ["a row each", "date once a day", "a day to a row", "hours across"])
def test_each_feature_is_read_in_each_shape(shape, change):
    check_heights(Layout(shape=shape, hours_ahead=1, unit="cm", **change))


@settings(max_examples=400)
@given(LAYOUTS, st.sampled_from(CONTRADICTIONS))
def test_a_title_or_column_that_contradicts_the_user_is_an_error(layout, contradiction):
    layout = replace(layout, unit=layout.unit.replace("ft", "m"))
    options = layout.options | {"timezone": layout.zone, "unit": layout.unit, "datum": "LAT"}
    if "West Quay" in str(contradiction):
        layout, options = replace(layout, has_another_station=False), options | {"station": "North Quay"}
    assert problems(read, written(layout, **contradiction), options)
