from pathlib import Path

import pytest

import ukc
from support import NET_RULE, assess, on_tide, problems, series, transit, write

BY_BEAM = {"by": "beam", "rows": {"10 m": "9 m", "16 m": "8.5 m", "18 m": "7.5 m", "20 m": "7 m"}}
BY_TWO = {
    "by": ["beam", "speed"],
    "columns": ["6 kn", "10 kn"],
    "rows": [["16 m", "9 m", "8 m"], ["18 m", "8 m", "6 m"]],
}
IN_THE_TABLE = {"id": "table", "quantity": "draught", "at_most": "limits"}


def required(table, ship=None, leg=None, rule=IN_THE_TABLE):
    found = assess(ship, leg, [NET_RULE, rule], {"tables": {"limits": table}})
    return found.legs[0].rules[1].required


@pytest.mark.parametrize(
    ("beam", "stricter", "interpolated"),
    [("10 m", 9, 9), ("16 m", 8.5, 8.5), ("16.01 m", 7.5, 8.495), ("17.1 m", 7.5, 7.95), ("20 m", 7, 7)],
)
def test_between_rows_the_stricter_counts_unless_it_is_interpolated(beam, stricter, interpolated):
    assert required(BY_BEAM, {"beam": beam}) == stricter
    assert required(BY_BEAM | {"interpolate": True}, {"beam": beam}) == pytest.approx(interpolated)


@pytest.mark.parametrize(
    ("rule", "expected"),
    [
        ({"at_least": "limits"}, 8.5),
        ({"at_most": "table limits + 0.5 m"}, 8),
        ({"at_most": "20 m - limits"}, 11.5),
        ({"above": ["50% of limits", "1 m"]}, 4.25),
    ],
)
def test_which_neighbour_is_the_stricter_depends_on_the_rule(rule, expected):
    assert required(BY_BEAM, rule={"id": "table", "quantity": "draught", **rule}) == expected


def test_a_table_by_two_quantities():
    assert required(BY_TWO) == 6 and required(BY_TWO, leg={"speed": "6 kn"}) == 8
    # At 8 kn the rows give 8.5 m and 7 m, and 17.1 m is 55% of the way from one to the other.
    assert required(BY_TWO | {"interpolate": True}) == pytest.approx(7.675)


@pytest.mark.parametrize(
    ("table", "ship", "words"),
    [
        (BY_BEAM, {"beam": "20.01 m"}, "the beam is 20.01 m, for which the table limits of rule table has no bound"),
        (BY_BEAM, {"beam": "9.99 m"}, "has no bound"),
        (BY_BEAM | {"interpolate": True}, {"beam": "20.01 m"}, "has no bound"),
        ({"by": "beam", "rows": {"10 m": "9 m", "18 m": "-"}}, {}, "has no bound"),
        ({"by": "loading", "rows": {"laden": "9 m"}}, {"loading": "ballast"}, "the loading is ballast"),
        ({"by": "loading", "rows": {"laden": "9 m"}}, {}, "needs the loading"),
        ({"by": "ship_type", "rows": {"gas carrier": "9 m", "LNG": "7 m"}}, {"type": "gas carrier"}, "has no bound"),
    ],
)
def test_outside_the_table_she_is_referred(table, ship, words):
    found = assess(ship, rules=[NET_RULE, IN_THE_TABLE], policy={"tables": {"limits": table}})
    assert found.verdict == "referred" and words in found.summary


def test_cells_can_be_shares_of_a_quantity():
    rule = {"id": "table", "quantity": "static_ukc", "at_least": "limits"}
    typed = {"by": "speed", "rows": {"0 kn": "10% of draught", "6 kn": "10% of draught", "10 kn": "20 % of draught"}}
    write("limits.csv", "speed (kn),static clearance (% of draught)\n0,10\n6,10\n10,20\n")
    for table in (typed, {"by": "speed", "file": "limits.csv"}):
        assert required(table, rule=rule) == pytest.approx(0.2 * 7.76)
        assert required(table | {"interpolate": True}, rule=rule) == pytest.approx(0.15 * 7.76)
    assert "mixes amounts and shares" in str(
        problems(required, typed | {"rows": typed["rows"] | {"12 kn": "2 m"}}, rule=rule)
    )


def test_a_unit_in_brackets_after_a_columns_figure_is_that_figures():
    write("limits.csv", "beam (m),6 (kn),10 (kn)\n16,9,8\n18,8,6\n")
    assert required({"by": ["beam", "speed"], "file": "limits.csv", "unit": "m"}) == 6


@pytest.mark.parametrize(
    "waived", [{"quantity": "channel", "is": "restricted"}, {"quantity": "static_ukc", "at_least": "3 m"}]
)
def test_a_dispensation_allows_less_wind_as_far_as_a_table_does(run, waived):
    table = {"by": "wind_speed", "rows": {"0 kn": 3, "4 kn": 1, "20 kn": 2}}
    rules = [NET_RULE, {"id": "tugs", "quantity": "tugs", "at_least": "limits"}, {"id": "waived", **waived}]
    ship, day = {"gm": "2 m", "windage_area": "900 m2"}, {"weather": {"wind_speed": "12 kn"}, "tugs": 2}
    ukc.clear(transit(ship, rules=rules, policy={"tables": {"limits": table}}, **day), "out", pdf=False)
    run("dispense", 1, "--by", "HM", "--reason", "Why", "--condition", "Slow", "--no-pdf", "--out", "dispensed")
    (page,) = Path("dispensed").glob("*.html")
    assert "The wind speed is between 4.0 kn and 12.0 kn." in page.read_text(encoding="utf-8")


def test_a_row_for_a_broad_type_covers_the_narrow_ones():
    table = {"by": "ship_type", "rows": {"gas carrier": "9 m", "LNG carrier": "7 m"}}
    assert [required(table, {"type": each}) for each in ("LPG carrier", "LNG carrier")] == [9, 7]


@pytest.mark.parametrize(
    ("content", "keys"),
    [
        ("beam (m),laden (m),ballast (m)\n16,9.5,8\n18,8.25,7\n", {}),
        ("\ufeff# Annex B\r\nBeam [m];Laden;In ballast;# source\r\n18;8,25;7;x\r\n16;9,5;8;y\r\n\r\n", {"unit": "m"}),
        ("beam,laden,ballast\n(m),m,m\n16,9.5,8\n18,8.25,7\n", {}),
        ("ballast\tbreadth\tloaded\n8 m\t16 m\t9.5 m\n7 m\t1800 cm\t825 cm\n", {}),
        ("loading,beam (m),draught (m)\nladen,16,9.5\nladen,18,8.25\nballast,16,8\nballast,18,7\n", {}),
    ],
)
def test_a_file_as_people_save_it(content, keys):
    write("limits.csv", content)
    table = {"by": ["beam", "loading"], "file": "limits.csv", **keys}
    assert [required(table, {"loading": each}) for each in ("laden", "ballast")] == [8.25, 7]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Draughts in feet\nbeam (m),draught (m)\n16,9\n18,8\n", "No column of the header is headed 'beam'"),
        ("beam (m),draught (m)\n16,9\n18,8\nLess 1 m in winter\n", "line 4"),
        ("beam (m),summer (m),winter (m)\n16,9,8\n18,8,7\n", "2 columns of bounds"),
        ("beam (m),draught (m)\n16,9,5\n18,8\n", "decimal comma"),
        ("beam (m),draught\n16,9\n18,8\n", "'9' has no unit"),
        ("beam (m),draught (fresh)\n16,9 m\n18,8 m\n", "is not a unit"),
        ("beam (m),draught (m)\n16,9\n81,8\n20,7\n", "'81 m' and '20 m' are out of order"),
        ("beam (m),draught (m)\n16,9\n16.0,8\n", "comes twice"),
        ("beam,draught (m)\n16-18 m,9\n18-20 m,8\n", "not a band"),
        ("beam (m),Max. fresh water draft (m)\n16,9\n18,8\n", "Did you mean 'quantity: fresh_water_draught'"),
        ("beam (m),Max draught in tropical fresh water (m)\n16,9\n18,8\n", "'quantity: tropical_fresh_water_draught'"),
        ("beam (m),Draught FW (m)\n16,9\n18,8\n", "'quantity: fresh_water_draught'"),
        ("beam (m),Min UKC (m)\n16,9\n18,8\n", "'quantity: static_ukc'"),
        ("beam (m),draught (m)\n", "no header with rows"),
        pytest.param("beam (m),draught (m)\n" + "".join(f"{n},9\n" for n in range(501)), "limit of 500", id="long"),
    ],
)
def test_a_file_that_could_be_misread_is_an_error(content, words):
    write("limits.csv", content)
    (problem,) = problems(required, {"by": "beam", "file": "limits.csv"})
    assert words in str(problem) and "limits.csv" in str(problem)


@pytest.mark.parametrize(
    ("table", "rule", "words"),
    [
        (BY_BEAM, {"when": {"draught": {"above": "limits"}}, "at_most": "9 m"}, "neither neighbour is the stricter"),
        (BY_BEAM, {"quantity": "speed"}, "not a unit of speed"),
        (BY_BEAM, {"at_most": BY_BEAM}, "Put it under the policy's 'tables:'"),
        (BY_BEAM | {"by": "beem"}, {}, "Did you mean 'beam'?"),
        (BY_BEAM | {"by": "season"}, {}, "cannot go by season"),
        (BY_BEAM | {"file": "limits.csv"}, {}, "both a file and rows"),
        (BY_TWO | {"columns": ["6 kn"]}, {}, "has 2 bounds"),
        ({"by": "beam", "file": "none.csv"}, {}, "none.csv"),
    ],
)
def test_a_bad_table_is_an_error(table, rule, words):
    assert words in str(problems(required, table, rule=IN_THE_TABLE | rule)[0])


def test_a_record_holds_the_table_and_its_report_shows_it():
    table = write("limits.csv", "beam (m),draught (m)\n16,9.5\n18,8.25\n")
    policy = {"tables": {"limits": {"by": "beam", "file": "limits.csv"}}}
    report = ukc.clear(transit(rules=[NET_RULE, IN_THE_TABLE], policy=policy), "out", pdf=False).files[0]
    table.unlink()
    assert "8.25 m" in report.read_text(encoding="utf-8").partition("Table limits")[2]
    assert [each.outcome for each in ukc.audit(report).entries] == ["reproduced"]


def test_the_deepest_draught_is_the_tables():
    limit = ukc.max_draught(transit(rules=[NET_RULE, IN_THE_TABLE], policy={"tables": {"limits": BY_BEAM}}))
    assert (limit.draught_m, limit.limited_by.rule) == (7.5, "table")


def test_conditions_stop_short_of_a_stricter_row_between_two_that_pass():
    rows = {"0 kn": "9 m", "3 kn": "9 m", "4 kn": "7 m", "5 kn": "9 m", "12 kn": "9 m"}
    found = assess(rules=[NET_RULE, IN_THE_TABLE], policy={"tables": {"limits": {"by": "speed", "rows": rows}}})
    (speed,) = (each for each in found.conditions if each.quantity == "speed")
    assert speed.at_least == pytest.approx(5 * 1852 / 3600)


def test_a_gate_stops_short_of_a_stricter_row_in_deeper_water():
    rows = {"0 m": "9 m", "2.52 m": "9 m", "2.55 m": "7 m", "2.58 m": "9 m", "30 m": "9 m"}
    policy = {"tables": {"limits": {"by": "water_level", "rows": rows}}}
    found = assess(leg=on_tide(series("tide.csv", [1] * 30)), rules=[NET_RULE, IN_THE_TABLE], policy=policy)
    gate = found.legs[0].gate
    assert (gate.least_water_level_m, gate.greatest_water_level_m) == pytest.approx((0, 2.52))
