from contextlib import closing

import numpy as np
import pytest
from hypothesis import given, settings, strategies as st

import ukc
from support import EXAMPLE_PORT, MIDNIGHT, edit
from support.desk import CALL
from support.register import DECIDED, call_file, imported
from ukc.api.offices import open_office
from ukc.engine.water import counted_levels
from ukc.office.weather import DaysWeather, enter_weather, whenever_she_sails

EXAMPLE = ukc.load_transit(CALL, port=EXAMPLE_PORT / "port.yaml").transit
AT_TEN = np.array([MIDNIGHT.timestamp() + 10 * 3600])


@pytest.fixture(autouse=True)
def early_that_day(clock):
    clock.set("2027-01-15T04:00Z")


def enter(**typed):
    with closing(open_office()) as office:
        enter_weather(office.archive.database, "Port Exemplar (fictional)", typed, "The officer")


def levels(transit, surge=None):
    """Above prediction, under the keel and overhead."""
    if surge is not None:
        transit = whenever_she_sails(transit, DaysWeather("A", 0, 0, None, None, None, None, surge))
    tide = transit.tides["Exemplar Bar"]
    found = counted_levels(tide, AT_TEN)
    return [round(float(each[0] - tide.at(AT_TEN)[0]), 6) for each in (found.under_keel, found.overhead)]


def with_corrections(*corrections):
    tide = EXAMPLE.tides["Exemplar Bar"]
    for source, metres in corrections:
        tide = tide.corrected(source, metres)
    return EXAMPLE.changed(tides=EXAMPLE.tides | {"Exemplar Bar": tide})


@pytest.mark.parametrize(
    ("hers", "days", "counted"),
    [
        ([], -0.3, [-0.3, 0]),
        ([], 0.3, [0, 0.3]),
        ([("transit", -0.1)], -0.3, [-0.3, 0]),
        ([("transit", -0.5)], -0.3, [-0.5, 0]),
        ([("transit", 0.4)], -0.3, [-0.3, 0.4]),
        ([("transit", 0.4)], 0.0, [0, 0.4]),
        ([("transit", 0.4)], 0.1, [0.1, 0.4]),
        ([("gauge", -0.2)], -0.3, [-0.3, 0]),
        ([("gauge", -0.4)], -0.3, [-0.4, 0]),
        ([("day", -0.3)], -0.3, [-0.3, 0]),
    ],
)
def test_of_her_surge_and_the_days_the_lowest_counts(hers, days, counted):
    assert levels(with_corrections(*hers), days) == counted


@settings(max_examples=150)
@given(
    st.lists(st.tuples(st.sampled_from(["port", "transit", "gauge", "day"]), st.floats(-1, 1)), max_size=3),
    st.floats(-1, 1),
)
def test_the_days_surge_never_helps_and_always_counts(hers, days):
    (keel_before, over_before), (keel, over) = levels(with_corrections(*hers)), levels(with_corrections(*hers), days)
    assert keel <= min(keel_before, days) + 2e-6 and over >= max(over_before, days) - 2e-6


def test_it_counts_in_the_commands_until_it_lapses_and_is_signed(run, port):
    imported(run, port)
    enter(surge="-0.7 m", hours="12")
    assert [run("check", call_file(), "--at", f"2027-01-{each}Z").code for each in ("15T09:30", "15T22:30")] == [3, 0]
    assert run("clear", port / "transit.yaml", "--no-pdf").code == 3
    assert run("clear", port / "traffic.csv", "--no-pdf", "--json").json["transits"][0]["verdict"] == "refused"
    signed = run("archive", "show", 1, "--json").json["record"]["transit"]
    assert signed["days_weather"] == "entered by The officer at 15 Jan 2027 04:00 GMT" and ukc.audit().ok


@pytest.mark.parametrize(
    ("typed", "why"),
    [
        ({"wind_speed": "15 kn", "wave_height": "0.8 m", "swell_height": "0.5 m", "surge": "0.2 m"}, None),
        ({"wind_speed": "F5"}, "worse than she was cleared for"),
        ({"wave_height": "2.5 m"}, "would now be refused"),
        ({"surge": "-0.2 m"}, "not every departure that it allows"),
        ({"surge": "-0.7 m", "hours": "2"}, None),
    ],
)
def test_standing_clearances_are_checked_against_it(run, port, typed, why):
    run("clear", port / "transit.yaml", "--no-pdf")
    enter(**typed)
    (found,) = run("recheck", "--json").json["clearances"]
    assert why in found["reasons"][0] if why else found["holds_now"], found["reasons"]


def test_a_ship_with_water_to_spare_is_flagged_if_her_paper_does_not_allow_the_wind(run, port):
    run(
        "clear", call_file(ship={"known": "Example Trader", "draught": "4 m"}), "--port", port / "port.yaml", "--no-pdf"
    )
    enter(wind_speed="F5")
    assert run("recheck", "--json").json["clearances"][0]["reasons"] == [
        "The day's wind speed of 21.0 kn is outside her conditions: “The wind speed is at most 15.0 kn.”"
    ]


def test_no_window_reaches_back_into_worse_weather_unflagged(run, port):
    def window():
        return run("clear", port / "transit.yaml", "--no-pdf", "--json").json["holds"]

    assert window()["opens"] < "2027-01-15T09:00"
    enter(wave_height="3 m", surge="-1 m", hours="5")
    assert "not every departure that it allows" in run("recheck", "--json").json["clearances"][0]["reasons"][0]
    assert window()["opens"] == "2027-01-15T09:01:00+00:00"
    assert run("archive", "show", 2, "--json").json["holds_now"] and ukc.audit().counts == {"reproduced": 2}


def test_a_gale_in_the_first_hours_of_a_light_ships_window_flags_her_until_it_has_passed(run, port, clock):
    run(
        "clear", call_file(ship={"known": "Example Trader", "draught": "4 m"}), "--port", port / "port.yaml", "--no-pdf"
    )
    enter(wind_speed="45 kn", hours="1")
    assert run("recheck").code == 1
    clock.set("2027-01-15T07:05Z")
    assert run("recheck").code == 0


@pytest.mark.parametrize("departure", [None, "2027-01-15T09:30Z", "2027-01-15T22:30Z"])
def test_a_search_counts_it_for_each_departure_until_it_lapses(run, port, departure):
    def found():
        plan = ukc.load_transit(CALL | {"departure": departure})
        period = ("2027-01-15T05:00Z", "2027-01-16T02:00Z")
        return ukc.find_windows(plan, *period), [each.draught_m for each in ukc.max_draught_by_tide(plan, *period)]

    imported(run, port)
    (_, evening), (deepest_by_day, deepest_by_night) = found()
    enter(surge="-0.7 m", hours="12")
    windows, (by_day, by_night) = found()
    assert (windows, by_night) == ([evening], deepest_by_night) and 0.6 < deepest_by_day - by_day < 0.8


def test_a_flag_outlasts_the_weathers_lapse_but_not_better_weather(run, port, clock):
    run("clear", port / "transit.yaml", "--no-pdf")
    enter(surge="-0.7 m", hours="6")
    clock.set("2027-01-15T10:30Z")
    assert run("recheck").code == 1
    enter(surge="0 m")
    assert run("recheck").code == 0


def test_a_ship_cleared_in_the_days_weather_holds_in_it(run, port):
    enter(surge="-0.2 m", wind_speed="F6", wave_height="0.9 m")
    assert (run("clear", port / "transit.yaml", "--no-pdf").code, run("recheck").code) == (0, 0)


def test_no_dispensation_ignores_it(run, port):
    edit(port / "transit.yaml", "T09:30", "T11:40")
    run("clear", port / "transit.yaml", "--no-pdf")
    enter(surge="-0.1 m")
    assert "worse than" in run("dispense", 1, *DECIDED, "--condition", "Tugs").err
