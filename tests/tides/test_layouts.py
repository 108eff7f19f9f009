"""The files in tests/faults/tides, which 0.1.0 misread or refused, and others of their kinds."""

import shlex

import pytest

from support import ROOT, SAMPLES, assess, edit, on_tide, transit, write
from support.agencies import BARE

FAULTS = ROOT / "tests" / "faults" / "tides"
GIVEN = "--unit m --datum chart --timezone UTC"
TURNS = "14/07/2027,03:10,5.37\n14/07/2027,09:22,0.92\n14/07/2027,15:34,4.99\n14/07/2027,21:46,0.76\n"


@pytest.mark.parametrize(
    ("file", "options", "at", "expected"),
    [
        ("title_gmt_bst.txt", "--timezone Europe/London", "07-14T02:10", 5.37),
        ("title_gmt_bst.txt", "", "07-14T02:10", "UT(GMT)/BST"),
        ("title_all_times_bst.csv", "--timezone UTC", "07-14T02:10", "All times are BST"),
        ("title_all_times_bst.csv", "--timezone Europe/London", "07-14T02:10", 5.37),
        ("heading_cet_cest.csv", "--timezone Europe/Paris", "07-14T01:10", 5.37),
        ("high_waters_only.csv", "--kind high-low", "07-14T09:22", "high waters alone"),
        ("high_waters_only.csv", "--kind series", "07-14T09:22", "high waters alone"),
        ("double_high_water.csv", "", "07-14T09:50", 4.5),
        ("two_stations_highlow.csv", "", "07-14T03:10", "several stations: 'Little Creek'"),
        ("two_stations_highlow.csv", "--station 'little creek'", "07-14T03:10", 3.17),
        ("two_stations_highlow.csv", "--station Elsewhere", "07-14T03:10", "no station 'Elsewhere'"),
        ("am_pm_column.csv", "--timezone UTC", "07-14T15:34", 4.99),
        ("erddap_highlow_od.csv", "--datum chart", "07-14T03:10", "Water_Level_ODMalin"),
        ("erddap_highlow_od.csv", "--datum-offset '2.7 m'", "07-14T03:10", 5.37),
        ("sentinel_999_run.csv", "", "01-14T09:15", "gap"),
        ("sentinel_minus9999.csv", GIVEN, "01-14T01:00", 4.066),
        ("sentinel_minus9999.csv", GIVEN, "01-14T05:30", "gap"),
        ("numbered_rows_flags.txt", f"{GIVEN} --column ASLVZZ01", "01-14T01:00", 4.066),
        ("numbered_rows_flags.txt", f"{GIVEN} --column ASLVZZ01", "01-14T02:15", "gap"),
        ("numbered_rows_flags.txt", f"{GIVEN} --column ASLVZZ01", "01-14T03:00", "gap"),
        ("noaa-flagged.csv", GIVEN, "01-15T06:15", "gap"),
        ("compact_timestamp.noos", "--unit m --datum-offset '3 m'", "01-14T01:00", 4.0664),
        ("day_per_row.csv", GIVEN, "07-14T09:22", 0.92),
        ("day_per_row_no_year.csv", GIVEN, "07-14T09:22", "--year"),
        ("day_per_row_no_year.csv", f"{GIVEN} --year 2027", "07-14T09:22", 0.92),
        ("day_per_row.csv", f"{GIVEN} --year 2026", "07-14T09:22", "the year 2026 was given"),
        ("hours_across.csv", "--unit cm --datum chart --timezone UTC", "01-14T01:00", 4.07),
        ("date_once_per_day.csv", "", "07-14T09:22", 0.92),
        ("split_date_columns.csv", GIVEN, "07-14T09:22", 0.92),
        ("single_space_columns.txt", f"{GIVEN} --column 'column 3'", "01-14T01:00", 4.0664),
        ("kartverket_text.txt", "--datum chart --column 'column 3'", "01-14T00:00", 1.291),
        ("kartverket-station-CD.xml", "", "01-15T00:00", 2.9),
        ("kartverket-station-MSL.xml", "--datum chart", "01-15T00:00", "above MSL"),
        ("noaa_style.xml", "--timezone America/Los_Angeles", "07-14T10:10", 5.37 * 0.3048),
        ("rws_style.dia", "--timezone UTC+01:00 --datum-offset '3 m'", "01-14T00:00", 4.07),
        ("ukho-summer.json", "--datum chart", "07-15T00:00", 4.6),
        ("ukho-summer.json", "--datum chart --timezone Europe/London", "07-15T00:00", "Europe/London"),
        ("noaa_error.json", "", "07-15T00:00", "Nothing to send for this station."),
    ],
)
def test_a_file_as_a_port_has_it(height, file, options, at, expected):
    found = height((FAULTS / file).read_bytes(), f"2027-{at}Z", *shlex.split(options))
    assert expected in str(found) if isinstance(expected, str) else found == pytest.approx(expected)


@pytest.mark.skipif(not SAMPLES.exists(), reason="the agencies' own files are not here")
@pytest.mark.parametrize(
    ("file", "options", "at", "metres"),
    [
        ("tide/noaa_hilo_sf_2022.xml", "--timezone America/Los_Angeles", "2022-01-02T00:25Z", -1.61 * 0.3048),
        ("tide/noaa_text_mayport.txt", f"{GIVEN} --column WL", "2000-01-02T01:00Z", 0.517),
        ("water/noaa_seattle_observed_2015_01.json", GIVEN, "2015-01-01T00:06Z", 1.718),
        ("water/vlissingen_observed_2018q1.noos", "--unit m --datum-offset '2.5 m'", "2018-01-01T00:10Z", 4.96),
        ("water/vlissingen_predictions_2019.dia", "--timezone UTC+1 --datum-offset '2.5 m'", "2018-12-31T23:10Z", 3.4),
    ],
)
def test_an_agencys_own_file(height, file, options, at, metres):
    assert height((SAMPLES / file).read_bytes(), at, *shlex.split(options)) == pytest.approx(metres)


@pytest.mark.parametrize("kind", [(), ("--kind", "series"), ("--kind", "high-low")])
def test_high_waters_alone_are_refused_even_with_no_word_to_say_so(height, kind):
    highs = "14/07/2027,03:10,5.37\n14/07/2027,15:34,4.99\n15/07/2027,03:58,5.29\n15/07/2027,16:22,4.91\n"
    assert "high waters alone" in height(highs, "2027-07-14T09:22Z", *BARE, *kind)


def test_standard_time_is_that_of_the_rows_year(height):
    # Almaty went from UTC+6 to UTC+5 in 2024.
    table, options = "Local standard time\n" + TURNS, ("--unit", "m", "--datum", "chart", "--timezone", "Asia/Almaty")
    assert height(table, "2027-07-14T04:22Z", *options) == 0.92
    assert height(table.replace("2027", "2022"), "2022-07-14T03:22Z", *options) == 0.92


def test_the_year_moves_on_where_january_follows_december(height):
    table = "31 Dec,15:34,4.99\n31 Dec,21:46,0.76\n1 Jan,03:58,5.29\n1 Jan,10:10,1.00\n"
    assert height(table, "2028-01-01T03:58Z", *BARE, "--year", 2027) == 5.29


def test_what_was_passed_over_is_shown_and_signed(run):
    rows = "".join(f"2027-01-15 0{hour}:00,1.{hour},Ann\n" for hour in range(9))
    write("tide.csv", f"Kept by the <b>Harbour</b> Office\ntime (UTC),height (m CD),Observer\n{rows}")
    listed = ["The column 'Observer': 'Ann'", "Line 1: 'Kept by the <b>Harbour</b> Office'"]
    assert run("tide", "tide.csv", "--json").json["passed_over"] == listed
    assert all(each in run("tide", "tide.csv").out for each in listed)
    run("clear", write("transit.json", transit(leg=on_tide("tide.csv"))), "--out", "out", "--by", "HM", "--no-pdf")
    (report,) = write("out/x", "").parent.glob("*.html")
    assert "Kept by the &lt;b&gt;Harbour&lt;/b&gt; Office" in report.read_text(encoding="utf-8")
    assert run("replay", report).code == 0


def test_a_transit_names_a_station_in_its_file():
    path = write("tide.csv", (FAULTS / "two_stations_highlow.csv").read_bytes())
    edit(path, "station,", "site,")
    leg = on_tide({"file": "tide.csv", "station": "Little Creek"})
    assert "The tide at Little Creek" in assess(leg=leg, departure="2027-07-14T05:00Z").notes[0]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("Date," + ",".join(map(str, range(24))) + "\n" + ("2027-01-14" + ",1" * 24 + "\n") * 5, "limit of 100 rows"),
        ("2027-01-14" + "  03:10  5.37  09:22  0.92\n2027-01-14" * 60, "limit of 100 rows"),
        ("2027-01-14  03:10" + "  1.0" * 300, "200 columns"),
        (TURNS + "".join(f"Remark {'x' * n}\n" for n in range(1500, 2100, 100)), "2,000 characters"),
        (TURNS + "".join(f"Remark number {n},\n" for n in range(2001)), "2,000 lines"),
    ],
    ids=["hours across", "a day to a row", "spaces", "long title", "many titles"],
)
def test_the_limits_hold_in_every_layout(height, monkeypatch, content, words):
    for module in ("readings", "table.across"):
        monkeypatch.setattr(f"ukc.tides.{module}.MOST_ROWS", 100)
    assert words in height(content, "2027-01-14T03:10Z", *BARE)
