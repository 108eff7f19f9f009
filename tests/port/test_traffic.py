import pytest

import ukc
from support import EXAMPLE_PORT, read_csv, write
from support.saving import TABLES

PORT = ("--port", EXAMPLE_PORT / "port.yaml")
DAY = (EXAMPLE_PORT / "traffic.csv").read_text()


@pytest.fixture
def check(run):
    return lambda content, *options: run("check", write("day.csv", content), *PORT, "--json", *options)


def outcomes(result):
    return sorted((row["departure"], row["verdict"], row["margin_m"]) for row in result.json["transits"])


def test_a_row_is_the_same_transit_as_a_file(check):
    call = {"ship": {"known": "Example Bulker", "draught": "10.5 m"}, "route": "Main Channel", "direction": "inbound"}
    call |= {"weather": {"wave_height": "0.8 m", "wind_speed": "15 kn"}, "departure": "2027-01-15T09:30Z"}
    result = check(DAY)
    assert (
        result.json["transits"][0]["margin_m"] == ukc.assess(ukc.load_transit(call, port=PORT[1])).controlling.margin_m
    )
    assert (result.code, [row["verdict"] for row in result.json["transits"]]) == (
        3,
        ["approved", "approved", "refused", "approved"],
    )


@pytest.mark.parametrize("way", TABLES)
def test_however_it_is_saved(check, way):
    assert outcomes(check(TABLES[way](DAY))) == outcomes(check(DAY))


def test_a_ship_by_her_particulars_with_speeds_by_leg(check):
    head = "Vessel,LBP (m),Beam (m),Cb,Air draft,Draft fwd,Draft aft,Route,"
    head += "Direction,Date,Time (UTC),Speed on Town Reach (kn),Waves (m),GM (m),KG (m),Agent"
    row = "=1+1,118,17.1,0.667,90 ft,6 m,21 ft,main channel,Inward,15/01/2027,09:30,6.5,0,1,6,Anyone"
    result = check(f"{head}\n{row}\n", "--csv", "out.csv")
    assert "harbour-speed" in result.json["transits"][0]["summary"] and "'Agent'" in result.err
    assert read_csv("out.csv")[0]["ship"] == "'=1+1"


def test_a_bad_row_is_numbered_and_does_not_stop_the_others(check):
    result = check(DAY.replace("6.4", "six").replace("Example Feeder,8.8", "Nobody,8.8"))
    rows = result.json["transits"]
    assert (result.code, [row["verdict"] for row in rows]) == (2, ["approved", "error", "refused", "error"])
    assert "line 3" in rows[1]["summary"] and rows[3]["row"] == 5


@pytest.mark.parametrize(
    ("old", "new", "words", "options"),
    [
        (" (local)", "", "--timezone", ("--timezone", "Europe/London")),
        ("2027-01-15", "01/02/2027", "--dates", ("--dates", "day-first")),
        ("draught (m)", "draught (mean)", "Did you mean", None),
        ("wind speed (kn)", "STW (kn)", "start its heading with #", None),
        ("2027-01-15 09:30", "46402", "time of departure is missing", None),
        ("6.4", "0.64", "under a third", None),
        ("wave height", "wave hieght", "Did you mean", None),
        ("wind speed (kn)", "speed_kn", "Did you mean", None),
    ],
)
def test_nothing_is_guessed(check, old, new, words, options):
    text = DAY.replace(old, new)
    assert check(text).code == 2 and words in check(text).out
    assert not options or check(text, *options).code != 2


def test_running_it_again_issues_no_duplicates_and_revives_nothing(run, database):
    def clear(text):
        return run("clear", write("day.csv", text), *PORT, "--no-pdf", "--json").json["transits"]

    first = clear(DAY + DAY.splitlines()[1])
    assert first[4]["id"] == first[0]["id"]
    run("revoke", first[1]["id"], "--by", "HM", "--reason", "Cancelled", "--no-pdf")
    again = clear(DAY.replace("8.8", "11.8").replace("10:00", "10:15"))
    assert [row["already_issued"] for row in again] == [True, True, True, False]
    assert again[1]["status"] == "revoked" and first[3]["id"] in again[3]["summary"]
    assert ukc.audit().records == 6
