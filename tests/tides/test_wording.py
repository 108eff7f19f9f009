"""Other ways in which a file says that its values are not what the user takes them for."""

import io

import openpyxl
import pytest
from openpyxl.comments import Comment

from support import write
from support.agencies import BARE

HEIGHTS = [1.0, 1.2, 1.6, 2.2, 2.8, 3.2, 3.3, 3.1]
AT = "2027-07-14T03:00Z"
TURNS = [("03:10", 5.2), ("09:22", 0.8), ("15:34", 5.2), ("21:46", 0.8)]


def table(title="", heading="Height", beside=None, day=14):
    rows = [f"2027-07-{day} 0{hour}:00,{height}" for hour, height in enumerate(HEIGHTS)]
    if beside:
        rows = [f"{row},{beside[hour == 3]}" for hour, row in enumerate(rows)]
    return "\n".join([f'"{title}"', f"Time,{heading}", *rows, ""])


@pytest.mark.parametrize(
    ("title", "zone", "metres"),
    [
        ("UTC offset: +2", "UTC+02:00", 3.2),
        ("UTC offset: 60 min", "UTC+01:00", 2.8),
        ("Offset from GMT (hours): -2", "UTC-02:00", 1.2),
        ("Times are 2 hours behind UTC", "UTC-02:00", 1.2),
        ("Times are GMT plus one hour", "Europe/London", 2.8),
        ("Time zone -0100 (subtract 1 hour for UT)", "UTC+01:00", 2.8),
        ("Time zone: (UTC+01:00) Amsterdam, Berlin", "Europe/Berlin", 3.2),
        ("Time meridian 30E", "UTC+02:00", 3.2),
        ("Times (Z+1)", "UTC+01:00", 2.8),
        ("Times are not UTC", "Europe/London", 2.8),
    ],
)
def test_an_offset_in_words_is_never_read_as_utc(height, title, zone, metres):
    given = ("--unit", "m", "--datum", "chart")
    assert title in height(table(title), AT, *given)
    assert title in height(table(title), AT, *given, "--timezone", "UTC")
    assert height(table(title), AT, *given, "--timezone", zone) == metres


@pytest.mark.parametrize(
    "title",
    [
        "Datum: LAT - 1.2 m",
        "Heights in metres below chart datum",
        "Heights above old chart datum",
        "Heights are not referred to chart datum",
        "Depth over the cill",
        "Hauteurs en pieds",
        "Storm surge residuals",
        "Scale factor: 0.5",
    ],
)
def test_a_title_that_changes_the_heights_is_quoted(height, title):
    assert title in height(table(title), AT, *BARE)


@pytest.mark.parametrize(
    "title",
    [
        "MHWS 5.2 m  MHWN 4.1 m  MLWS 0.8 m",
        "Office hours 0900-1700 local time",
        "Negative heights are below chart datum",
        "The heights below are predictions",
        "Storm surges are not included",
        "Scale factor: 1.0",
        "UTC offset: 0",
        "Times are GMT, on the 24 hour clock",
    ],
)
def test_a_harmless_title_is_no_error(height, title):
    assert height(table(title), AT, *BARE) == 2.2


@pytest.mark.parametrize("heading", ["Level (m a.s.l.)", "Distance to water (m)", "Level (m below quay)"])
def test_a_heading_that_is_no_tide_above_chart_datum(height, heading):
    assert heading in height(table(heading=heading), AT, *BARE)


@pytest.mark.parametrize(
    ("heading", "beside", "words"),
    [
        ("is_valid", "10", "gap"),
        ("QARTOD", "13", "gap"),
        ("Alarm", "01", "gap"),
        ("Notes", ("", "sensor cleaned"), "gap"),
        ("Güte", ("geprüft", "fehlerhaft"), "gap"),
        ("XK", "04", "quality mark"),
    ],
)
def test_a_mark_under_another_heading(height, heading, beside, words):
    assert words in height(table(heading=f"Height,{heading}", beside=beside), AT, *BARE)


@pytest.mark.parametrize("words", [("Høyvann", "Lavvann"), ("PM", "BM"), ("HW", "NW"), ("Llanw", "Trai")])
def test_high_and_low_in_any_language_are_not_stations(height, words):
    rows = "".join(f"2027-07-{d} {t},{h},{words[n % 2]}\n" for d in (14, 15) for n, (t, h) in enumerate(TURNS))
    assert height(f"Time,Height,Type\n{rows}", "2027-07-14T21:46Z", *BARE) == 0.8


def test_equal_high_waters_alone_are_refused(height):
    assert "high waters alone" in height(
        "2027-07-14 03:10,5.2\n2027-07-14 15:34,5.2\n2027-07-15 03:58,5.2\n", AT, *BARE
    )


@pytest.mark.parametrize("title", ["Tide table for {}", "{}"])
def test_parts_for_two_places_are_not_joined(height, title):
    both = table(title.format("Dover")) + table(title.format("Ramsgate"), day=15)
    assert "several stations" in height(both, AT, *BARE)
    assert height(both, AT, *BARE, "--station", "Dover") == 2.2
    assert "outside" in height(both, "2027-07-15T03:00Z", *BARE, "--station", "Dover")


def test_parts_for_two_days_are_joined(height):
    assert height(table("Dover, 14 July, page 1") + table("Dover, 15 July, page 2", day=15), AT, *BARE) == 2.2


@pytest.mark.parametrize("title", ["Tides at Ramsgate, based on Dover", "Station: Ramsgate  Standard port: Dover"])
def test_a_standard_port_is_not_the_station(height, title):
    assert "'Dover'" in height(table(title), AT, *BARE, "--station", "Dover")


def test_a_change_of_the_clocks_between_rows_needs_a_named_zone(height):
    text = table().replace("2027-07-14 04", "BST begins\n2027-07-14 04")
    assert "BST begins" in height(text, AT, *BARE)
    assert height(text, AT, "--unit", "m", "--datum", "chart", "--timezone", "Europe/London") == 2.8


@pytest.mark.parametrize(
    "text",
    [
        "Date,Time,Height\n" + "".join(f"14/07/2027,{t.replace(':', '.')},{h}\n" for t, h in TURNS),
        "Date,Time,Height\n7/14/2027,3:10a,5.2\n7/14/2027,9:22a,0.8\n7/14/2027,3:34p,5.2\n7/14/2027,9:46p,0.8\n",
        "Time,Height\n14/07/2027\n" + "".join(f"{t.replace(':', '')},{h}\n" for t, h in TURNS),
        "Date,HW1 time,HW1 m,HW2 time,HW2 m,LW1 time,LW1 m,LW2 time,LW2 m\n"
        "14/07/2027,03:10,5.2,15:34,5.2,09:22,0.8,21:46,0.8\n",
    ],
)
def test_other_ways_of_writing_the_times(height, text):
    assert height(text, "2027-07-14T21:46Z", *BARE) == 0.8


@pytest.mark.parametrize("place", ["name", "comment", "page header", "notes", "format"])
def test_what_a_workbook_says_outside_its_cells(height, place):
    book, words = openpyxl.Workbook(), "Heights in feet"
    sheet = book.active
    for row in [("Time", "Height"), *((f"2027-07-14 0{hour}:00", each) for hour, each in enumerate(HEIGHTS))]:
        sheet.append(row)
    if place == "name":
        sheet.title = words
    elif place == "comment":
        sheet["B1"].comment = Comment(words, "")
    elif place == "page header":
        sheet.oddHeader.center.text = words
    elif place == "notes":
        book.create_sheet("Notes").append([words])
    else:
        for cell in sheet["B"]:
            cell.number_format = '0.0 "ft"'
    book.save(saved := io.BytesIO())
    assert "Fix:" in height(saved.getvalue(), AT, *BARE)
    assert height(saved.getvalue(), AT, *BARE[2:]) == pytest.approx(2.2 * 0.3048)


def columns(headings, cells):
    rows = (f"2027-07-14 0{hour}:00,{cells(each)}" for hour, each in enumerate(HEIGHTS))
    return "\n".join([f"Time,{headings}", *rows, ""])


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        ("Residual,Battery", lambda each: f"{each / 10:.2f},{12 + each / 10}"),
        ("Depth (m),Vb", lambda each: f"{each + 8},{12 + each / 10}"),
        ("Level (m),Vb", lambda each: f",{12 + each / 10}"),
        ("Air Gap,Sigma,O", lambda each: f"{50 - each},0.01,{round(each * 3)}"),
        ("Water level surge (m)", lambda each: each),
    ],
)
def test_the_last_column_left_is_not_taken_for_the_tide(height, headings, cells):
    assert "headed as a tide" in height(columns(headings, cells), AT, *BARE)


def test_an_unknown_heading_over_the_only_numbers_is_listed(run):
    found = run("tide", write("tide.csv", table(heading="Llanw")), "--json", *BARE).json
    assert found["passed_over"] == ["The heading 'Llanw', whose column is used"]


@pytest.mark.parametrize("title", ["Unit : waterlevel_surge", "Parameter: Wind speed", "Product = residual"])
def test_a_key_that_names_another_measure(height, title):
    assert title in height(table(title), AT, *BARE)


def test_the_datum_of_the_same_tide_in_another_column_is_not_ours(height):
    beside_od = columns("Water_Level,Water_Level_ODMalin", lambda each: f"{each},{each - 2.4:.2f}")
    assert height(beside_od, AT, *BARE, "--column", "Water_Level") == 2.2
    beside_cd = columns("Level,Level (m CD)", lambda each: f"{each},{each - 0.4:.2f}")
    assert "another datum than CD" in height(beside_cd, AT, *BARE, "--column", "Level")
    assert height(beside_cd, AT, *BARE[:4], "--column", "Level", "--datum-offset=-0.4 m") == pytest.approx(1.8)


def test_the_datum_of_an_observation_beside_the_prediction_is_checked(height):
    text = columns("Predicted,Observed (m MSL)", lambda each: f"{each},{each * 1.1:.2f}")
    assert "Observed (m MSL)" in height(text, AT, *BARE)


def test_a_reference_datum_is_that_of_its_column(height):
    heading = "water_surface_height_above_reference_datum (m)"
    assert height(table(heading=heading), AT, *BARE) == 2.2
    text = columns(f"{heading},datum_id", lambda each: f"{each},urn:ioos:def:datum:noaa::MSL")
    assert "above MSL" in height(text, AT, *BARE)


@pytest.mark.parametrize(
    "title",
    ["Sunrise and sunset are in local time", "Times of sunrise/sunset are BST.", "The office is open 0900-1700 BST"],
)
def test_the_zone_of_other_times_is_not_the_tables(height, title):
    assert height(table(title), AT, *BARE) == 2.2


@pytest.mark.parametrize(
    "title",
    [
        "Tides, sunrise and sunset are in local time",
        "Sunrise is in BST, as are the tides",
        "Sunrise 05:12 Times are BST",
        "Office hours 0900-1700. All times are BST",
    ],
)
def test_a_zone_that_may_be_the_tables_too_is_checked(height, title):
    assert "Fix:" in height(table(title), AT, *BARE)


def almanac(*rows):
    return "\n".join(["Date,Time,Height,Event", *rows, ""])


@pytest.mark.parametrize(
    "text",
    [
        almanac("14/07/2027,03:10,5.2,", "Wed,09:22,0.8,", ",15:34,5.2,", ",21:46,0.8,"),
        almanac("14 Jul 2027,03:10,5.2,", "WED,09:22,0.8,", "15 Jul 2027,03:58,5.2,", "THU,10:10,0.8,"),
        almanac("14/07/2027,03:10,5.2,High", "14/07/2027,05:00,,Sunrise", "14/07/2027,09:22,0.8,Low"),
        "Dover,2027-07-14,3:10 AM UTC,5.20 m,High Tide\nDover,2027-07-14,5:00 AM UTC,,Sunrise\n"
        "Dover,2027-07-14,9:22 AM UTC,0.80 m,Low Tide\n",
        "Date,1st,2nd,3rd,4th\n14/07/2027," + ",".join(f"{time} {each}m" for time, each in TURNS),
        "Time,Height\n" + "".join(f"2027-07-14 {t},{h}m {'H' if h > 3 else 'L'}\n" for t, h in TURNS),
        "time,sea_level,last_rq_date\n" + "".join(f"2027-07-14 {t},{h},2025-12-31 23:00\n" for t, h in TURNS),
    ],
)
def test_half_way_from_high_to_low_water_in_an_almanac(height, text):
    assert height(text, "2027-07-14T06:16Z", *BARE) == pytest.approx(3.0)


def test_a_weekday_under_another_days_date_is_an_error(height):
    assert "another day of the week" in height(almanac("14/07/2027,03:10,5.2,", "Thu,09:22,0.8,"), AT, *BARE)


def month(title, *days):
    rows = (f"{day},{','.join(f'{time},{each}' for time, each in TURNS)}" for day in days)
    return "\n".join([title, "Date" + ",Time,Height" * 4, *rows, ""])


@pytest.mark.parametrize("title", ["July 2027", "Dover tide table July 2027", "Tides for Jul 2027"])
@pytest.mark.parametrize("day", ["14", "14th", "14.", "14.0", "Wed 14", "14 Wednesday"])
def test_days_under_a_month(height, title, day):
    assert height(month(title, day), "2027-07-14T06:16Z", *BARE) == pytest.approx(3.0)


def two_months(first, second):
    return month(first, 13) + month(second, 14)


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("Tides for December 2026", "January 2027 (provisional)"),
        ("Tides for December 2026", "Tides for Jan. 2027 (provisional)"),
        ("December 2026", "January"),
        ("January 2027", "Printed in May 2026"),
        ("January 2027", "Full moon on 22 January"),
    ],
)
def test_the_month_of_rows_under_a_second_title(height, first, second):
    assert height(two_months(first, second), "2027-01-14T06:16Z", *BARE) == pytest.approx(3.0)


@pytest.mark.parametrize(
    "table",
    [
        "Day,Time,Height\n14,0310,5.2\nWed,0922,0.8\n,1534,5.2\n,2146,0.8\n",
        "Day,High,Height,High,Height,Low,Height,Low,Height\n14,03:10,5.2,15:34,5.2,09:22,0.8,21:46,0.8\n",
        "Day,High AM,High PM,Low AM,Low PM\n14,3:10 5.2,3:34 5.2,9:22 0.8,9:46 0.8\n",
    ],
)
def test_printed_tables_under_a_month(height, table):
    assert height(f"July 2027\n{table}", "2027-07-14T12:28Z", *BARE) == pytest.approx(3.0)


def test_a_title_whose_month_is_used_is_not_listed_as_wholly_passed_over(run):
    text = month("Tides for July 2027\nTide table printed May 2027", 14)
    assert run("tide", write("tide.csv", text), "--json", *BARE).json["passed_over"] == [
        "Line 1, apart from its month: 'Tides for July 2027'",
        "Line 2: 'Tide table printed May 2027'",
    ]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (month("Tide table printed July 2027", 14), "No column holds dates"),
        (month("Tides for June and July 2027", 14), "No column holds dates"),
        (month("Tides for June 2027\nJuly 2027", 14), "which month"),
        (two_months("July 2027", "August, subject to change"), "which month"),
        ("July 2027\nDay,Time,Height\n14,03:10,5.2\nWed,09:22,0.8\nFull Moon,15:34,5.2\n", "Full Moon"),
        (two_months("July 2027", "Août 2027"), "which month"),
        (two_months("July 2027", "October"), "The year of 'October'"),
        ("Date,Tide,Tide\n14/07/2027,03:10 - 5.2m,09:22 - 0.8m\n", "'03:10 - 5.2m' could be a minus sign"),
        ("Date,High,m,Low,m,High,m,Low,m\n14/07/2027,05:55,5,12:10,1,18:20,5,00:35,1\n", "do not follow"),
        ("Date,Note,Time,m,Note,Time,m\n14/07/2027,,18:10,5.2,,00:22,0.8\n", "do not follow"),
        (month("July 2027", 31, 1), "which month"),
        (month("July 2027", "Thu 14"), "Thu"),
        ("Date,Time,Height\n14/07/2027,3.1,5.2\n14/07/2027,9.22,0.8\n", "decimal hours"),
    ],
)
def test_a_month_or_a_time_that_is_not_clear(height, text, words):
    assert words in height(text, AT, *BARE)
