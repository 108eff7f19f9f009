from datetime import datetime, timedelta

import pytest

from support import SAMPLES, assess, on_tide, problems, read_csv, series, write
from support.agencies import BARE, LAYOUTS
from support.saving import REPEATED_ROWS, TABLES, workbook

HEIGHTS = [1.0, 1.2, 1.6, 2.2, 2.8, 3.2, 3.3, 3.1]
CLEAN = "time (UTC),height (m chart datum)\n" + "".join(
    f"2027-01-15 0{hour}:00,{h}\n" for hour, h in enumerate(HEIGHTS)
)
WAYS = (
    TABLES
    | REPEATED_ROWS
    | {
        "day first": lambda text: text.replace("2027-01-15", "15/01/2027").encode(),
        "month first": lambda text: text.replace("2027-01-15", "1/15/2027").encode(),
        "month's name": lambda text: text.replace("2027-01-15", "15-Jan-2027").encode(),
        "exponent": lambda text: text.replace(",1.2\n", ",1.20E+00\n").encode(),
        "full width": lambda text: (
            text.replace("(", "\uff08").replace(")", "\uff09").replace("1.2", "\uff11.2").encode()
        ),
        "24:00": lambda text: text.replace("2027-01-15 00:00", "2027-01-14 24:00").encode(),
        "date apart": lambda text: text.replace("time", "date,time").replace("-15 ", "-15,").encode(),
        "excel dates": lambda text: workbook(
            [
                text.split("\n")[0].split(","),
                *([datetime.fromisoformat(f"2027-01-15 0{h}:00"), v] for h, v in enumerate(HEIGHTS)),
            ]
        ),
        "excel serials": lambda text: "\n".join(
            [text.split("\n")[0], *(f"{46402 + h / 24:.5f},{v}" for h, v in enumerate(HEIGHTS))]
        ).encode(),
    }
)


@pytest.mark.parametrize("way", WAYS)
def test_a_table_however_it_is_saved(height, way):
    assert [height(WAYS[way](CLEAN), f"2027-01-15T{at}Z") for at in ("00:30", "06:45")] == pytest.approx([1.1, 3.15])


@pytest.mark.parametrize("way", TABLES | REPEATED_ROWS)
def test_a_current_however_it_is_saved(way):
    text = CLEAN.replace("height (m chart datum)", "current (kn)")
    clean = assess(leg={"current": str(write("current.csv", text))})
    assert assess(leg={"current": str(write("current.csv", WAYS[way](text)))}) == clean


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (" (UTC)", "", "--timezone"),
        ("(m chart", "(chart", "--unit"),
        (" chart datum", "", "--datum"),
        ("chart datum", "MSL", "--datum-offset"),
        ("2027-01-15", "03/04/2027", "--dates"),
        ("03:00,2.2", "02:00,2.2", "line 5"),
        ("03:00,2.2", "03:00,6.2", "spike"),
        ("03:00,2.2", "03:00,220", "centimetres"),
        ("03:00,2.2", "03:00,2,2", "line 5"),
        ("03:00,2.2", "03:00,two", "line 5"),
        ("03:00,2.2", "03:61,2.2", "line 5"),
    ],
)
def test_nothing_is_guessed_and_no_row_is_dropped(height, old, new, words):
    assert words in height(CLEAN.replace(old, new), "2027-01-15T00:30Z")


@pytest.mark.parametrize("options", [("--unit", "ft"), ("--timezone", "UTC+01:00"), ("--datum", "MLLW")])
def test_a_conflict_between_the_file_and_the_user_is_an_error(height, options):
    assert "Fix:" in height(CLEAN.replace("chart datum", "LAT"), "2027-01-15T00:30Z", *options)


def test_options_settle_what_is_ambiguous(height):
    assert height(CLEAN.replace("2027-01-15", "03/04/2027"), "2027-04-03T01:00Z", "--dates", "day-first") == 1.2
    assert height(CLEAN.replace("chart datum", "MSL"), "2027-01-15T01:00Z", "--datum-offset", "2 m") == 3.2


def test_high_and_low_waters_are_joined_by_a_cosine_and_a_missing_one_is_a_gap(height):
    table = "2027-01-15 00:00,1.0,L\n2027-01-15 06:00,5.0,H\n2027-01-15 18:20,5.1,H\n2027-01-16 00:30,0.9,L\n"
    assert height(table, "2027-01-15T02:00Z", *BARE) == pytest.approx(2.0)  # 1 + 4 (1 - cos 60°) / 2
    assert "gap" in height(table, "2027-01-15T12:00Z", *BARE)
    assert "outside" in height(table, "2027-01-16T00:31Z", *BARE)
    file = {"file": "tide.dat", "unit": "m", "timezone": "UTC", "datum": "chart"}
    assert "approximate" in assess(leg=on_tide(file), departure="2027-01-15T03:00Z").notes[0]


def test_missing_rows_of_a_series_are_a_gap(height):
    start = datetime.fromisoformat("2027-01-15 00:00")
    rows = [f"{start + timedelta(minutes=6 * step)},1.0\n" for step in range(100) if not 20 <= step < 70]
    assert "gap" in height("".join(rows), "2027-01-15T04:00Z", *BARE)


def test_clock_changes(height):
    london = ("--unit", "m", "--timezone", "Europe/London", "--datum", "chart")
    spring = "2027-03-28 00:00,1.0\n2027-03-28 02:00,2.0\n2027-03-28 03:00,3.0\n"
    assert height(spring, "2027-03-28T00:30Z", *london) == 1.5
    autumn = "2027-10-31 00:30,1.0\n2027-10-31 01:30,1.5\n2027-10-31 01:30,2.0\n2027-10-31 02:30,2.5\n"
    assert "--repeated-hour" in height(autumn, "2027-10-31T01:00Z", *london)
    assert height(autumn, "2027-10-31T01:00Z", *london, "--repeated-hour", "in-order") == 1.75


def test_a_datum_that_is_not_the_charts_needs_an_offset():
    file = series("tide.csv", [1] * 9, heading="height (m MLLW)")
    assert "MLLW" in problems(assess, leg=on_tide(file), chart_datum="LAT")[0].cause
    assert assess(leg=on_tide({"file": file, "datum_offset": "0.4 m"}), chart_datum="LAT").legs[0].water_level_m == 1.4


@pytest.mark.parametrize("reader", LAYOUTS)
def test_each_agencys_layout(run, reader):
    content, options, (at, metres) = LAYOUTS[reader]
    found = run("tide", write("download", content), "--at", f"2027-01-15T{at}", "--json", *options).json
    assert (found["reader"], found["height_m"]) == (reader, pytest.approx(metres))
    assert "How it was read" in run("tide", "download", *options).out


@pytest.mark.skipif(not SAMPLES.exists(), reason="the agencies' own files are not here")
def test_files_as_the_agencies_publish_them(run):
    for row in read_csv(SAMPLES / "tide" / "expected.csv"):
        options = [part for key in ("unit", "timezone", "datum", "at") if row[key] for part in (f"--{key}", row[key])]
        result = run("tide", SAMPLES / "tide" / row["file"], "--json", *options)
        if row["height_m"] == "error":
            assert result.code == 2
        else:
            assert result.json["height_m"] == pytest.approx(float(row["height_m"]), abs=0.005), row


@pytest.mark.parametrize(
    ("title", "heading", "options", "agreeing"),
    [
        ("Time zone: UT (GMT)", "time,height (m CD)", ("--timezone", "Europe/Oslo"), ()),
        ("Time zone: Greenwich Mean Time", "time,height (m CD)", ("--timezone", "Europe/Oslo"), ()),
        (
            "All times are GMT. Add an hour in summer",
            "time,height (m CD)",
            ("--timezone", "Europe/Oslo"),
            ("--timezone", "UTC"),
        ),
        ("Time zone: the harbour's own", "time,height (m CD)", ("--timezone", "Europe/Oslo"), ("--timezone", "UTC")),
        ("Time zone: UTC+01:00", "time (UTC),height (m CD)", (), None),
        ("Heights in feet", "time (UTC),height (CD)", ("--unit", "m"), None),
        ("Heights in metres", "time (UTC),height (CD)", ("--unit", "ft"), ("--unit", "m")),
        ("Datum: MSL", "time (UTC),height (m LAT)", (), None),
        ("Heights are above mean sea level", "time (UTC),height (m)", ("--datum", "chart"), ("--datum-offset", "0 m")),
        ("A gauge", "time (UTC),level (mAOD)", ("--datum", "chart"), ("--datum-offset", "0 m")),
        ("A gauge", "time (UTC),m above Ordnance Datum", ("--datum", "chart"), None),
    ],
)
def test_what_a_title_says_is_not_overruled(height, title, heading, options, agreeing):
    text = f"{title}\n{heading}\n" + CLEAN.partition("\n")[2]
    assert "Fix:" in height(text, "2027-01-15T01:00Z", *options)
    assert agreeing is None or height(text, "2027-01-15T01:00Z", *agreeing) == 1.2


def test_an_ebb_is_never_taken_for_a_flood():
    def arrival(word, direction="inbound"):
        file = series("current.csv", [f"2,{word}"] * 9, heading="rate (kn),stream")
        return f"{assess(leg={'current': file}, direction=direction).arrival:%H:%M}"

    assert [arrival(word) for word in ("Flood", "Ebb", "ebbing", "Max Ebb")] == ["06:12", *["06:20"] * 3]
    assert "which way" in problems(arrival, "Out")[0].cause
    assert "only inbound" in problems(arrival, "Flood", "outbound")[0].cause
