"""At 50.10 N 5.05 W on 21 December 2027, PyEphem has sunrise at 08:16:24 and sunset at 16:19:51 UTC.

Civil twilight runs from 07:37:45 to 16:58:30. The leg takes her 15 minutes.
"""

import pytest

import ukc
from support import NET_RULE, assess, edit, problems, transit, write
from ukc.engine.results import Edge

BY_DAY = {"id": "by-day", "quantity": "daylight", "is": True}
FALMOUTH = {"position": "50.10 -5.05"}
LONDON = {"timezone": "Europe/London"}


def by_day(at, rule=BY_DAY, **changes):
    return transit(rules=[NET_RULE, rule], departure=f"2027-12-21T{at}Z", **FALMOUTH | changes)


def verdict(rule, departure, policy=LONDON):
    return assess(rules=[NET_RULE, {"id": "clock", **rule}], policy=policy, departure=departure).verdict


@pytest.mark.parametrize(
    ("policy", "times"),
    [
        ({}, ("08:16", "08:17", "16:03", "16:05")),
        ({"daylight": "civil twilight"}, ("07:37", "07:38", "16:42", "16:44")),
    ],
)
def test_all_of_her_passage_must_be_in_daylight(policy, times):
    found = [ukc.assess(by_day(at, policy=policy)).verdict for at in times]
    assert found == ["refused", "approved", "approved", "refused"]


def test_a_refusal_says_when_it_is_dark_and_offers_the_morning():
    found = ukc.assess(by_day("20:00"))
    assert "dark from sunset at 16:19 until sunrise at 08:17, and rule by-day requires daylight" in found.summary
    assert f"{found.alternatives.next_window.opens:%d %H:%M}" == "22 08:17"


def test_a_night_in_the_middle_of_a_long_leg_is_met():
    assert ukc.assess(by_day("12:00", leg={"distance": "192 NM"})).verdict == "refused"


def test_with_no_position_she_is_referred():
    found = assess(rules=[NET_RULE, BY_DAY])
    assert found.verdict == "referred" and "'position' is not given" in found.summary


@pytest.mark.parametrize(("day", "expected"), [("06-21T23:00", "approved"), ("12-21T11:00", "refused")])
def test_polar_day_and_night(day, expected):
    found = assess(rules=[NET_RULE, BY_DAY], departure=f"2027-{day}Z", position="69.65 18.96")
    assert found.verdict == expected and ("polar night" in found.summary) == (expected == "refused")


@pytest.mark.parametrize(
    "rule", [BY_DAY, {"id": "by-day", "when": {"daylight": False}, "quantity": "tugs", "at_least": 2}]
)
def test_a_window_that_darkness_closes_says_so(run, rule):
    write("t.json", by_day("12:00", rule, tugs=1))
    period = ("--from", "2027-12-21T00:00Z", "--to", "2027-12-21T23:00Z")
    (window,) = run("windows", "t.json", *period, "--json").json["windows"]
    assert window["closed_by"] == {"leg": "Canal", "rule": "by-day", "because": "darkness"}
    assert (window["opens"][11:16], window["closes"][11:16]) == ("08:17", "16:03")
    shown = " ".join(run("windows", "t.json", *period).out.split())
    assert "daylight (by-day on Canal) darkness (by-day on Canal)" in shown
    assert "darkness would fall before she is clear of Canal" in " ".join(run("check", "t.json").out.split())


def test_the_gate_ends_at_dusk_and_the_report_replays():
    clearance = ukc.clear(by_day("12:00", policy=LONDON), "out", pdf=False)
    gate = clearance.assessment.legs[0].gate
    assert (f"{gate.opens:%H:%M}", f"{gate.closes:%H:%M}") == ("08:17", "16:18")
    assert clearance.assessment.holds.closed_by == Edge("Canal", "by-day", "darkness")
    assert [each.outcome for each in ukc.audit(clearance.files[0]).entries] == ["reproduced"]


def test_two_policies_each_keep_their_own_daylight():
    write("other.json", {"name": "Other", "daylight": "civil twilight", "rules": [BY_DAY | {"id": "twilight"}]})
    found = ukc.assess(by_day("07:50") | {"policy": ["policy.json", "other.json"]})
    assert {rule.id: rule.passed for rule in found.legs[0].rules} == {"net": True, "by-day": False, "twilight": True}


@pytest.mark.parametrize("hours", ["22:00 to 06:00", "2200-0600", "10 pm – 6 am", "between 22.00 and 06.00 hrs"])
def test_hours_that_span_midnight_follow_summer_time(hours):
    closed = {"quantity": "time_of_day", "is_not": hours}
    times = ("07-01T20:44", "07-01T20:45", "07-02T04:59", "07-02T05:00", "01-15T21:44", "01-15T05:59")
    found = [verdict(closed, f"2027-{each}Z") for each in times]
    assert found == ["approved", "refused", "refused", "approved", "approved", "refused"]


def test_hours_on_the_nights_that_the_clocks_change():
    closed = transit(
        rules=[NET_RULE, {"id": "c", "quantity": "time_of_day", "is_not": "01:30 to 01:40"}], policy=LONDON
    )
    assert len(ukc.find_windows(closed, "2027-03-28T00:00Z", "2027-03-28T03:00Z")) == 1  # that hour never comes
    autumn = ukc.find_windows(closed, "2027-10-31T00:00Z", "2027-10-31T03:00Z")
    assert [f"{each.opens:%H:%M}" for each in autumn] == ["00:00", "00:40", "01:40"]


@pytest.mark.parametrize("days", ["Friday to Monday", "fri-mon", ["Friday", "weekends", "Mondays"]])
def test_days_of_the_week_are_the_ports(days):
    closed, auckland = {"quantity": "day_of_week", "is_not": days}, {"timezone": "Pacific/Auckland"}
    times = ("14T10:44", "14T10:45", "18T10:59", "18T11:00")  # Friday 15 January begins there at 11:00 UTC
    assert [verdict(closed, f"2027-01-{each}Z", auckland) for each in times] == [
        "approved",
        "refused",
        "refused",
        "approved",
    ]


@pytest.mark.parametrize("season", ["1 Nov to 29 Feb", "November to February", "Nov 1st - Feb 29"])
def test_a_season_that_spans_new_year(season):
    slow = {"when": {"season": season}, "quantity": "speed", "at_most": "5 kn"}
    days = ("2027-10-31", "2027-11-01", "2027-12-31", "2028-01-01", "2028-02-29", "2028-03-01", "2029-03-01")
    assert [verdict(slow, f"{each}T12:00Z") for each in days] == ["approved", *["refused"] * 4, "approved", "approved"]


@pytest.mark.parametrize(
    "dates",
    [
        {"from": "2027-07-01 13:00", "before": "1 July 2027 17:00"},
        {"from": "2027-07-01T12:00Z", "before": "2027-07-01T16:00Z"},
    ],
)
def test_a_notice_closes_a_reach_for_an_afternoon(dates):
    notice = {"quantity": "leg", "is_not": "canal", "in_force": dates}
    times = ("11:44", "11:45", "15:59", "16:00")
    assert [verdict(notice, f"2027-07-01T{each}Z") for each in times] == ["approved", "refused", "refused", "approved"]
    closed = transit(rules=[NET_RULE, {"id": "notice", **notice}], policy=LONDON, departure="2027-07-01T13:00Z")
    found = ukc.clear(closed, "out", pdf=False).assessment
    assert "closes Canal to her from 1 Jul 2027" in found.summary
    assert f"{found.alternatives.next_window.opens:%H:%M}" == "16:00" and ukc.audit().counts == {"reproduced": 1}


@pytest.mark.parametrize(
    ("rule", "policy", "words"),
    [
        ({"quantity": "time_of_day", "is": "06:00 to 18:00"}, {}, "nothing says which that is"),
        (NET_RULE | {"in_force": {"from": "2027-07-01 13:00"}}, {}, "nothing says which that is"),
        (NET_RULE | {"in_force": {"from": "2027-10-31 01:30"}}, LONDON, "came twice"),
        (NET_RULE | {"in_force": {"from": "2027-07-01", "before": "2027-07-02T10:00Z"}}, LONDON, "Only one of these"),
        ({"quantity": "time_of_day", "at_least": "06:00"}, LONDON, "such as '22:00 to 06:00'"),
        ({"quantity": "time_of_day", "is": "06:00"}, LONDON, "is one moment"),
        ({"quantity": "time_of_day", "is": "9:00 to 5:00"}, LONDON, "is ambiguous"),
        ({"quantity": "time_of_day", "is": "6 to 18"}, LONDON, "cannot be read"),
        ({"quantity": "season", "is": "1/11 to 3/3"}, LONDON, "1 Nov to 31 Mar"),
        ({"quantity": "season", "is": "1 Nov to 31 Apr"}, LONDON, "cannot be read"),
    ],
)
def test_a_time_that_is_in_doubt_is_an_error(rule, policy, words):
    (problem,) = problems(assess, rules=[rule | {"id": "clock"}], policy=policy)
    assert words in str(problem)


def test_a_replay_takes_the_ports_clock_from_the_record(monkeypatch):
    closed = {"id": "night", "quantity": "time_of_day", "is_not": "22:00 to 06:00"}
    ukc.clear(transit(rules=[NET_RULE, closed], policy=LONDON, departure="2027-03-28T05:10Z"), "out", pdf=False)
    # By other rules for the zone, she would have left at 05:10 on the port's clock.
    monkeypatch.setattr("ukc.engine.almanac.offsets_between", lambda zone, start, end: [(start, 0.0)])
    assert ukc.audit().counts == {"reproduced": 1}


def test_a_port_gives_its_position_and_warns_of_one_far_from_its_clock(port):
    edit(port / "policy.yaml", "rules:\n", "rules:\n  - {id: by-day, quantity: daylight, is: true}\n")
    edit(port / "port.yaml", "chart_datum:", "position: 50 06.0 N 005 03.0 W\nchart_datum:")
    assert ukc.assess(port / "transit.yaml").verdict == "approved"
    edit(port / "port.yaml", "005 03.0 W", "105 03.0 W")
    with pytest.warns(ukc.InputWarning, match="far from the time zone Europe/London"):
        assert ukc.assess(port / "transit.yaml").verdict == "refused"


def test_a_transits_own_position_is_compared_with_the_ports_clock(port):
    edit(port / "transit.yaml", "departure:", "position: -5.05 105.1\ndeparture:")
    with pytest.warns(ukc.InputWarning, match="transit.yaml: the position 5.05° S, 105.10° E is far from"):
        ukc.load_transit(port / "transit.yaml")


def test_with_no_port_her_position_is_compared_with_the_policys_clock():
    with pytest.warns(ukc.InputWarning, match="50.10° S, 5.05° W is far from the time zone Europe/London"):
        ukc.assess(by_day("12:00", position="-50.10 -5.05", policy=LONDON))


def test_a_southern_port_with_a_northern_latitude_is_warned_of(port):
    edit(port / "port.yaml", "timezone: Europe/London", "position: 33.86 151.2\ntimezone: Australia/Sydney")
    with pytest.warns(ukc.InputWarning, match="33.86° N, 151.20° E is far from"):
        ukc.load_transit(port / "transit.yaml")
