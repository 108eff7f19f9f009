"""Lists of movements as ports keep them. The port keeps London's time, which in July is an hour ahead of UTC."""

import io
from datetime import UTC, datetime, time
from pathlib import Path

import openpyxl
import pytest
from openpyxl.comments import Comment

import ukc
from support import write
from support.saving import workbook
from ukc.api.traffic import load_traffic

SHIP = {"lpp": "183 m", "beam": "32.2 m", "draught": "10.5 m", "block_coefficient": 0.8}
LEG = {"name": "Bar", "distance": "1 NM", "depth": "14 m", "channel": "unrestricted", "speed": "6 kn"}
HEAD, ROW = "Vessel,Draft (m),Route,Direction,Departure", "Bulker,10.5,Main,in,2027-07-15 12:00"
IN_UTC = HEAD + " (UTC)"


@pytest.fixture(autouse=True)
def port():
    write("ships/bulker.json", SHIP | {"name": "Bulker"})
    write("ships/total.json", SHIP | {"name": "Total"})
    routes = {"Main": [LEG | {"water_level": "0 m"}]}
    form = {"name": "Port", "timezone": "Europe/London", "chart_datum": "LAT", "policies": "static-1.0m"}
    return write("port.json", form | {"ships": "ships", "routes": routes})


def read(*lines, timezone=None, dates=None):
    content = lines[0] if isinstance(lines[0], bytes) else "\n".join(lines)
    return load_traffic(write("day.csv", content), Path("port.json"), timezone, dates, None)


def transit(*lines, **options):
    (row,) = read(*lines, **options).rows
    if row.problems:
        raise ukc.InputError(*row.problems)
    return row.transit


def starts(*lines, **options):
    return f"{transit(*lines, **options).departure.astimezone(UTC):%Y-%m-%d %H:%M}"


def error(*lines, **options):
    with pytest.raises(ukc.InputError) as raised:
        transit(*lines, **options)
    assert all(each.file == "day.csv" and each.line and each.fix for each in raised.value.problems)
    return str(raised.value)


def timed(headings, direction, cells):
    return f"Vessel,Draft (m),Route,Direction,{headings}", f"Bulker,10.5,Main,{direction},{cells}"


EARLY, LATE = "2027-07-15 09:30", "2027-07-16 18:00"


@pytest.mark.parametrize(
    ("headings", "direction", "cells", "expected"),
    [
        ("ETA,ETD", "in", f"{EARLY},{LATE}", EARLY),
        ("ETA,ETD", "out", f"{EARLY},{LATE}", LATE),
        ("ETA,ETD", "out", f"{LATE},{EARLY}", EARLY),
        ("ETA,ETD", "in", f"{EARLY},TBA", EARLY),
        ("E.T.A.,E.T.D.", "out", f"-,{LATE}", LATE),
        ("Arrival,Departure", "in", f"{EARLY},{LATE}", EARLY),
        ("Arrival,Departure", "out", f"{EARLY},{LATE}", LATE),
        ("Estimated time of arrival", "in", EARLY, EARLY),
        ("EST. ARRIVAL,Est departure", "in", f"{EARLY},{LATE}", EARLY),
        ("ETA/ETD", "in", EARLY, EARLY),
        ("ETA / ETD", "out", EARLY, EARLY),
        ("Arrival/Departure", "out", EARLY, EARLY),
        ("ETA date,ETA time,ETD date,ETD time", "in", "15/07/2027,0930,16/07/2027,1800", EARLY),
        ("ETA date,ETA time,ETD date,ETD time", "out", "15/07/2027,0930,16/07/2027,1800", LATE),
        ("Date,ETA,ETD", "out", "16/07/2027,,18:00", LATE),
        ("Date,ETA", "in", f"15/07/2027,{EARLY}", EARLY),
        ("ETA,ATA", "in", f"{EARLY},", EARLY),
        ("ATA,ATD", "in", f"{EARLY},", EARLY),
        ("departure,ETA", "out", f"{EARLY},{LATE}", EARLY),
        ("departure,#ETA", "in", f"{EARLY},{LATE}", EARLY),
        ("departure", "in", EARLY, EARLY),
        ("departure date,time", "in", "2027-07-15,09:30", EARLY),
        ("date,departure", "in", "2027-07-15,09:30", EARLY),
        ("date", "in", EARLY, EARLY),
        ("Date/Time", "in", EARLY, EARLY),
        ("Date,Time,AM/PM", "in", "2027-07-16,6:00,PM", LATE),
        ("ETA,am/pm,ETD,am/pm", "out", "2027-07-15 9:30,am,2027-07-16 6:00,p.m.", LATE),
        ("Date (dd/mm/yy),Time", "in", "15/07/27,09:30", EARLY),
        ("Date,Time", "in", "15-Jul-27,09:30", EARLY),
    ],
)
def test_which_time_is_hers(headings, direction, cells, expected):
    assert starts(*timed(headings, direction, cells), timezone="UTC") == expected


@pytest.mark.parametrize(
    ("headings", "direction", "cells", "words"),
    [
        ("ETA,ETD", "in", f",{LATE}", "timed by 'ETA', but has only 'ETD'"),
        ("ETA,ETD", "out", f"{EARLY},", "timed by 'ETD', but has only 'ETA'"),
        ("ETD", "in", LATE, "timed by an ETA"),
        ("ETA", "out", LATE, "timed by an ETD"),
        ("ETA,ETD", "in", f"{LATE},{EARLY}", "not clear when she starts"),
        ("Departure,Arrival", "in", f"{EARLY},{LATE}", "not clear when she starts"),
        ("departure,ETA", "in", f"{LATE},{EARLY}", "either could time"),
        ("departure,ETA", "in", f"{LATE},", "timed by 'ETA'"),
        ("Date,Time,ETA", "in", "2027-07-15,09:30,10:30", "either could time"),
        ("ETA,ATA", "in", f"{EARLY},{LATE}", "either could time"),
        ("Date,ETA,ETD", "out", "2027-07-15,16:00,10:30", "which of them the date is for"),
        ("Date,ETA", "in", f"2027-07-14,{EARLY}", "line 2"),
        ("ETA,Revised ETA", "in", f"{EARLY},{LATE}", "Revised ETA"),
        ("ETA,New time", "in", f"{EARLY},{LATE}", "New time"),
        ("Date,Time", "in", "2027-07-15,0.25", "share of a day"),
        ("Date,Time,AM/PM", "in", "2027-07-15,18:00,AM", "not a date and time"),
        ("Date,Time", "in", "07/15/27,09:30", "the option 'dates'"),
        ("Date (yy/mm/dd),Time", "in", "27/07/15,09:30", "year of two digits first"),
        ("ETA", "Shift", EARLY, "move within the port"),
        ("ETA", "S", EARLY, "not a direction"),
        ("ETA,Movement", "in", f"{EARLY},DEP", "both 'in' and 'DEP'"),
    ],
)
def test_a_time_that_is_not_clear(headings, direction, cells, words):
    assert words in error(*timed(headings, direction, cells), timezone="UTC")


def test_a_year_of_two_digits_needs_the_order_from_the_user():
    assert starts(*timed("Date,Time", "in", "07/15/27,09:30"), timezone="UTC", dates="month-first") == EARLY
    rows = read(IN_UTC, "Bulker,10.5,Main,in,15/07/2027 09:30", "Bulker,10.5,Main,in,27/07/15 09:30").rows
    assert [bool(each.problems) for each in rows] == [False, True]


def test_times_as_a_spreadsheet_stores_them():
    day = datetime(2027, 7, 15)  # noqa: DTZ001
    head = ["Vessel", "Draft (m)", "Route", "Arr/Dep", "Date", "ETA (UTC)", "ETD (UTC)"]
    assert starts(workbook([head, ["Bulker", 10.5, "Main", "ARR", day, time(9, 30), time(18)]])) == EARLY


@pytest.mark.parametrize(
    ("direction", "words"),
    [("inbound", "IN ARR Arr. Arrival Inward Inwards I/B"), ("outbound", "OUT DEP Departure Sailing Sail Outward O/B")],
)
def test_directions(direction, words):
    assert {transit(*timed("departure (UTC)", word, EARLY)).direction for word in words.split()} == {direction}


@pytest.mark.parametrize(
    ("lines", "timezone", "hour"),
    [
        (("Movements - all times UTC", HEAD, ROW), None, "12"),
        (("All times local", HEAD, ROW), None, "11"),
        (("Times are BST", HEAD, ROW), None, "11"),
        (("Times are BST", HEAD + " (local)", ROW), "Europe/London", "11"),
        ((HEAD, ROW, "* All times are UTC+2, draughts in metres"), None, "10"),
        ((HEAD, "# times in GMT", ROW), None, "12"),
        ((HEAD, ",,,,UTC", ROW), None, "12"),
        ((HEAD + ",Time zone", ROW + ",BST"), None, "11"),
        (("Ft Pierce: list of deep draught ships, 15.07.27", "," + HEAD, "1," + ROW), "UTC", "12"),
        (("Subject to change. " * 40 + "All times UTC.", HEAD, ROW), None, "12"),
        (("Printed 14 Jul 2027 08:00 UTC", HEAD + " (local)", ROW), None, "11"),
        ((HEAD + " (Europe/Oslo)", ROW), None, "10"),
        ((HEAD + " (EST)", ROW), "UTC-05:00", "17"),
        ((HEAD + " (+02:00)", ROW), None, "10"),
        ((HEAD + " (Etc/GMT-2)", ROW), None, "10"),
        ((HEAD + " (local clock time)", ROW), None, "11"),
        ((HEAD + " UTC+02:00", ROW), None, "10"),
        ((IN_UTC, ROW + "+02:00"), None, "10"),
    ],
)
def test_the_zone_is_used_wherever_it_is_stated(lines, timezone, hour):
    assert starts(*lines, timezone=timezone) == f"2027-07-15 {hour}:00"


@pytest.mark.parametrize(
    ("lines", "timezone", "words"),
    [
        (("Movements - all times UTC", HEAD, ROW), "Europe/Oslo", "all times UTC"),
        (("Movements - all times UTC", HEAD + " (local)", ROW), None, "all times UTC"),
        (("Movements - all times UTC", HEAD + " (local)", ROW), "UTC", "all times UTC"),
        (("All times local", HEAD, ROW), "Europe/Oslo", "All times local"),
        (("All times local", IN_UTC, ROW), None, "All times local"),
        (("Times are CET", IN_UTC, ROW), None, "Times are CET"),
        ((IN_UTC + ",Zone", ROW + ",BST"), None, "BST"),
        ((HEAD + " (local),Remarks", ROW + ",time is UTC"), None, "time is UTC"),
        ((HEAD + ",Remarks", ROW + ",time is UTC"), None, "no time zone"),
        (("Printed 14 Jul 2027 08:00 UTC", HEAD, ROW), None, "no time zone"),
    ],
)
def test_zones_that_disagree(lines, timezone, words):
    assert words in error(*lines, timezone=timezone)


BARE, IN_FEET = IN_UTC.replace(" (m)", ""), ROW.replace("10.5", "35")


@pytest.mark.parametrize(
    "lines",
    [
        ("Draughts in feet", BARE, IN_FEET),
        ("Waves in metres; drafts (ft)", BARE, IN_FEET),
        (BARE, IN_FEET, "All draughts are in feet"),
        (BARE, ",ft,,,", IN_FEET),
        (BARE.replace("Draft", "Draft,Unit"), IN_FEET.replace("35", "35,ft")),
        (BARE + ",Draught unit", IN_FEET + ",feet"),
    ],
)
def test_the_unit_is_used_wherever_it_is_stated(lines):
    assert transit(*lines).ship.draught.deepest == pytest.approx(10.668)


@pytest.mark.parametrize(
    "note",
    [
        *("Draughts in feet", "All figures in feet", "Draughts in feet and inches", "Fresh water draughts"),
        *("All drafts are mean drafts", "Add 0.3 m to all draughts", "Note: Bulker's draught is now 11.2 m"),
        *("All times are PM", "All movements delayed by 2 hours", "Times are alongside the berth"),
        *("A negative surge of 0.5 m is expected", "Draughts in metres or feet", "Times are ETD"),
    ],
)
def test_words_that_could_change_a_figure_are_quoted_wherever_they_stand(note):
    for lines in ((note, IN_UTC, ROW), (IN_UTC, ROW, f"* {note}"), (IN_UTC + ",Remarks", f"{ROW},{note}")):
        assert note in error(*lines)


@pytest.mark.parametrize(
    ("heading", "cell"),
    [
        ("Fresh water draught", "10.7"),
        ("Water", "fresh"),
        ("Sag", "0.2"),
        ("Inches", "6"),
        ("All times local", ""),
        ("Units", "ft"),
        (",x", "10.9,y"),
    ],
)
def test_a_column_that_could_change_a_draught(heading, cell):
    assert "#" in error(f"{IN_UTC},{heading}", f"{ROW},{cell}")


def test_a_unit_that_is_only_mentioned_is_not_used():
    assert "unit" in error("Deep draught ships for Ft Pierce", BARE, ROW)


def test_a_second_header_or_a_merged_one_stops_the_table():
    assert "another row of headings" in error(IN_UTC, ROW, IN_UTC.replace("(m)", "(ft)"), IN_FEET)
    merged = (IN_UTC.replace("(m)", "(m),"), ",Fwd,Aft", ROW.replace("10.5", "9,11"))
    assert "another row of headings" in error(*merged)
    assert "above the header" in error(ROW, IN_UTC, ROW)


@pytest.mark.parametrize("heading", ["Mid (m)", "Draft mid (m)", "Midships draught (m)", "Draught (amidships) (m)"])
def test_three_draughts(heading):
    found = transit(IN_UTC.replace("Draft (m)", f"Fwd (m),{heading},Aft (m)"), ROW.replace("10.5", "10.1,10.4,10.2"))
    assert dict(found.ship.draught) == {"forward": 10.1, "midships": 10.4, "aft": 10.2}


@pytest.mark.parametrize("totals", ["Total,21.0", "TOTAL:,,,2", "Total movements: 2", ",,Grand total,2", "2 vessels"])
def test_a_row_of_totals_is_passed_over(totals):
    write("ships/total.json", SHIP | {"name": "Other"})
    found = read(IN_UTC, ROW, ROW, totals)
    assert (len(found.rows), [(each.line, each.kind) for each in found.passed_over]) == (2, [(4, "totals")])


@pytest.mark.parametrize(
    "row",
    ["Total,10.5", "Total Energy,10.5", "Sum,10.5,Main", "Sum,10.5,,,46583", "Nordic Star", "Bulker", "#REF!,#REF!"],
)
def test_a_ship_is_never_passed_over(row):
    found = read(IN_UTC, ROW, row)
    assert found.rows[1].problems and not found.passed_over


def test_comments_do_not_count_towards_the_limit(monkeypatch):
    monkeypatch.setattr("ukc.port.traffic.MOST_TRANSITS", 2)
    assert len(read(IN_UTC, "# one", "# two", ROW, ROW).rows) == 2
    assert "limit" in error(IN_UTC, "# one", ROW, ROW, ROW)


def test_what_was_passed_over_is_shown(run, port):
    head, row = IN_UTC + ",Agent,Flag,Departure port,#ETA,Remarks", ROW + ",Smith,LT,Riga,soon,Needs fresh water"
    lines = ("Deep draught movements; max draught 12.5 m", head, row, "1 ship", "* Subject to change")
    arguments = ("check", write("day.csv", "\n".join(lines)), "--port", port)
    result = run(*arguments, "--json")
    assert result.code == 0 and [tuple(each.values()) for each in result.json["passed_over"]] == [
        (1, "title", lines[0]),
        *((2, "column", each) for each in ("Agent", "Flag", "Departure port", "#ETA", "Remarks")),
        (4, "totals", "1 ship"),
        (5, "note", "* Subject to change"),
    ]
    shown = " ".join(run(*arguments).out.split())
    assert all(each["text"] in shown for each in result.json["passed_over"])


@pytest.mark.parametrize("clock", ["0800-0900", "08:00-09:00"])
def test_a_span_of_time_is_not_read_as_an_offset(clock):
    assert "span of time" in error(*timed("ETA (UTC)", "in", f"2027-07-15 {clock}"))
    assert "span of time" in error(*timed("Date,Time (UTC)", "in", f"2027-07-15,{clock}"))


@pytest.mark.parametrize("time", ["2027-07-15T08:00-09:00", "2027-07-15 08:00:00-09:00", "2027-07-15 08:00 UTC-09:00"])
def test_an_offset_that_cannot_be_a_span(time):
    assert starts(*timed("ETA", "in", time)) == "2027-07-15 17:00"


def test_an_offset_in_a_titles_words_is_not_read_as_utc():
    assert "UTC offset: -4" in error("UTC offset: -4", HEAD, ROW)


@pytest.mark.parametrize(("heading", "cell"), [("POB", "21:30"), ("Deepest", "12.4"), ("Max draft", "12.4")])
def test_another_time_or_draught_is_not_passed_over(heading, cell):
    said = error(f"{IN_UTC},{heading}", f"{ROW},{cell}")
    assert heading in said and "air_draught" not in said


def test_a_workbooks_merged_figures_and_comments():
    def saved():
        book.save(content := io.BytesIO())
        return content.getvalue()

    book = openpyxl.Workbook()
    for row in (f"{IN_UTC},Wind speed (kn)", f"{ROW},30", ROW, ROW):
        book.active.append(row.split(","))
    book.active.merge_cells("F2:F3")
    winds = [row.transit.legs[0].wind_speed for row in read(saved()).rows]
    assert winds == [pytest.approx(30 * 1852 / 3600)] * 2 + [None]
    book.active["B3"].comment = Comment("Draught now 12.4 m", "")
    assert "line 3: 'Draught now 12.4 m'" in error(saved())


def test_a_report_lists_what_was_passed_over_and_a_new_title_does_not_issue_it_again(run):
    def cleared(title):
        write("day.csv", f"{title}\n{IN_UTC},Agent\n{ROW},Smith\n")
        assert run("clear", "day.csv", "--port", "port.json", "--out", "out", "--by", "HM", "--no-pdf").code == 0
        return [each.read_text(encoding="utf-8") for each in Path("out").glob("*.html")]

    (report,) = cleared("Morning list")
    assert "Morning list" in report and "Agent" in report
    assert cleared("Second list") == [report]


@pytest.mark.parametrize("heading", ["Arr/Dep", "A/D", "Arrival / Departure"])
def test_a_and_d_are_read_only_under_a_heading_that_explains_them(heading):
    for letter, direction in (("A", "inbound"), ("D", "outbound")):
        row = f"Bulker,10.5,Main,{letter},{EARLY}"
        assert transit(f"Vessel,Draft (m),Route,{heading},Time (UTC)", row).direction == direction
        assert "not a direction" in error(IN_UTC, row)


@pytest.mark.parametrize("clock", ["12:00 LT", "1200LT", "12:00 local", "1200 hrs (local time)"])
def test_a_time_that_says_it_is_local(clock):
    assert starts(*timed("Date,Time", "in", f"2027-07-15,{clock}")) == "2027-07-15 11:00"
    assert "disagree" in error(*timed("Date,Time (UTC)", "in", f"2027-07-15,{clock}"))


def test_hrs_after_a_time_says_nothing_of_its_zone():
    assert starts(IN_UTC, f"{ROW} hrs") == "2027-07-15 12:00"
    assert "no time zone" in error(HEAD, f"{ROW} hrs")
