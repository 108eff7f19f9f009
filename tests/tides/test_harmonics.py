"""Tides from harmonic constants."""

import csv
import json
from datetime import datetime
from pathlib import Path

import numpy as np
import openpyxl
import pytest

from support import SAMPLES, edit, problems, read_csv, write
from support.harmonics import HARCON, STATION, TABLE, by_hand, with_constants
from ukc.api.tides import read_tide_file
from ukc.tides.harmonics.astronomy import node_effects
from ukc.tides.harmonics.constituents import CONSTITUENTS

LEVEL = {"mean_level": "2.8 m"}


def seconds(text):
    return datetime.fromisoformat(text.replace("/", "-") + "Z").timestamp()


def read(content, **options):
    return read_tide_file(write("constants", content), options)


def error(content, **options):
    return " ".join(map(str, problems(read, content, **options)))


def noaas_own(name):
    text = (SAMPLES / name).read_text()
    if name.endswith(".json"):
        return [(seconds(each["t"]), float(each["v"]) * 0.3048) for each in json.loads(text)["predictions"]]
    rows = list(csv.reader(text.splitlines()))[1:]
    return [(seconds(" ".join(r[:2])), float(r[2])) if r[2:] else (seconds(r[0]), float(r[1])) for r in rows]


@pytest.mark.skipif(not SAMPLES.exists(), reason="the agencies' files are not at hand")
class TestAgainstNoaa:
    @pytest.mark.parametrize(
        ("constants", "options", "predictions", "within"),
        [
            ("honolulu_1612340.json", {}, "tide/noaa_api_6min_honolulu.csv", 0.002),
            ("boston_8443970.json", {}, "tide/noaa_api_hilo_boston.json", 0.002),
            ("mayport_8720218.json", {"mean_level": "0 m"}, "water/mayport_predicted_observed_msl.csv", 0.002),
            ("noaa_harcon_honolulu_ft.json", {"mean_level": "0.251 m"}, "tide/noaa_api_6min_honolulu.csv", 0.0125),
        ],
    )
    def test_the_heights_agree(self, constants, options, predictions, within):
        times, heights = np.array(noaas_own(predictions)).T
        curve = read_tide_file(SAMPLES / "water" / constants, options).curve
        assert curve.at(times) == pytest.approx(heights, abs=within)

    def test_the_high_and_low_waters_come_at_its_times(self):
        times = np.array(noaas_own("tide/noaa_api_hilo_boston.json"))[:, 0]
        curve = read_tide_file(SAMPLES / "water/boston_8443970.json", {}).curve
        assert curve.turns_between(times[0] - 600, times[-1] + 600) == pytest.approx(times, abs=60)

    def test_the_speeds_agree(self):
        reply = json.loads((SAMPLES / "water/noaa_harcon_honolulu_ft.json").read_text())
        speeds = {each["name"]: each["speed"] for each in reply["HarmonicConstituents"]}
        assert {name: each.speed for name, each in CONSTITUENTS.items()} == pytest.approx(speeds, abs=1e-5)

    def test_a_subordinate_station_is_refused(self):
        assert "subordinate" in error((SAMPLES / "water/noaa_harcon_empty.json").read_bytes(), **LEVEL)


@pytest.mark.parametrize(
    ("day", "factors"),
    [("2006-06-20", {"M2": 0.963, "K1": 1.113, "O1": 1.183}), ("2015-10-10", {"M2": 1.038, "K1": 0.882, "O1": 0.806})],
)
def test_the_node_factors_reach_their_published_extremes_at_the_lunar_standstills(day, factors):
    effects = node_effects(seconds(f"{day} 00:00"))
    assert {name: effects[name].factor for name in factors} == pytest.approx(factors, abs=0.001)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (TABLE, LEVEL),
        (STATION, {}),
        (STATION, {"station": "1234567", "datum": "LAT", **LEVEL}),
        (HARCON, LEVEL),
        (TABLE.replace(",", ";").replace(".", ","), LEVEL),
        (TABLE.replace("Greenwich phase", "phase"), {"timezone": "UTC", **LEVEL}),
        (TABLE + "Z0,2.8\n", {"datum": "chart"}),
        ("name,amplitude,Greenwich phase\n,cm,deg\nS2,200,330\nS4,10,0\n", LEVEL),
        ("name,amplitude,Greenwich phase\nS2,200,330\nS4,10,0\nAmplitudes in centimetres\n", LEVEL),
        ("name,amplitude,Greenwich phase\nS2,2 m,330°\nS4,0.1 m,0 deg\n", LEVEL),
        ("name,A (m),A_ci,g (GMT),g_ci\nS2,2,0.01,330,1\nS4,0.1,0.01,0,9\n", LEVEL),
        ("Supplied by the local harbour authority\nMean level 2.8 m\n" + TABLE, LEVEL),
        (TABLE + "Z0,1.8\n", {"datum_offset": "1 m"}),
        ("constituent\tphase_local\tphase_GMT\tamplitude_cm\ns2\t30\t330\t200\nS₄\t120\t0\t10\n", LEVEL),
        (
            "Amplitudes are in meters. Phases are in degrees, referenced to GMT.\n"
            "Constituent #,Name,Amplitude,Phase,Speed,Description\n2,S2,2.0,330,30.0,Solar\n9,S4,0.1,0,60.0,Overtide\n",
            LEVEL,
        ),
    ],
)
def test_each_layout_gives_the_tide_in_any_year(content, options):
    curve = read(content, **options).curve
    for start in ("1950-03-01 00:00", "2027-12-31 12:00", "2150-07-01 00:07"):
        times = seconds(start) + np.arange(0, 86400, 1234)
        assert curve.at(times) == pytest.approx([*map(by_hand, times)], abs=0.001)


def with_rows(*rows):
    return STATION | {"harmonic_constituents": [*STATION["harmonic_constituents"], *rows]}


@pytest.mark.parametrize(
    ("content", "options", "words"),
    [
        (TABLE + "MKS2,0.1,10\n", LEVEL, "line 4: These constituents are not known: 'MKS2'"),
        (with_rows({"name": "EP2", "amplitude": 0, "phase": 0}), {}, "not known: 'EP2'"),
        (TABLE + "s2,0.1,10\n", LEVEL, "given twice"),
        (TABLE + "M2,0.1\n", LEVEL, "phase is missing"),
        (with_rows({"name": "M2", "amplitude": None, "phase": 3}), {}, "is missing"),
        (TABLE + "M2,-0.1,10\n", LEVEL, "cannot be negative"),
        (TABLE.replace("Greenwich", "local"), {"timezone": "UTC", **LEVEL}, "phases may be local"),
        (TABLE.replace("Greenwich phase", "phase (UTC+1)"), LEVEL, "phases may be local"),
        ("Time zone: EST\n" + TABLE, LEVEL, "phases may be local"),
        (TABLE.replace("Greenwich ", ""), LEVEL, "does not say that its phases are from Greenwich"),
        (TABLE.replace("Greenwich ", ""), {"timezone": "Europe/London", **LEVEL}, "said to be local"),
        (json.dumps(HARCON).replace('"phase_GMT": 0.0, ', ""), LEVEL, "'S4' has only a local phase"),
        *(
            (f"{title}\n{TABLE.replace('Greenwich ', '')}", LEVEL, words)
            for title, words in (
                ("Phases: GMT plus 10 hours", "may be local"),
                ("Phases are not referred to Greenwich", "may be local"),
                ("Phases in MET", "may be local"),
                ("Analysed 2019-03-01 12:00 UTC", "does not say that its phases"),
                ("Longitude 71.05 W of Greenwich", "does not say that its phases"),
                ("Phases in radians", "must be in degrees"),
                ("Tidal current constants", "a current's constants"),
            )
        ),
        (TABLE.replace("Greenwich phase", "phase (MET)"), {"timezone": "UTC", **LEVEL}, "may be local"),
        ("name,amplitude (m),Greenwich phase\nM2,2,2.3\nS2,0.5,3.1\nK1,0.1,6.1\n", LEVEL, "seem to be in radians"),
        ("Mean level 2.1 m above chart datum\n" + TABLE, LEVEL, "is given as 2.800 m"),
        (STATION | {"datums": STATION["datums"] | {"STND": 0}}, {"mean_level": "3.5 m"}, "own mean level"),
        (TABLE, {}, "do not give the mean level"),
        (HARCON, {"datum": "chart"}, "do not give the mean level"),
        (STATION | {"datums": {"LAT": 0.7}}, {}, "do not give the mean level"),
        (TABLE + "Z0,2.8\n", {}, "which datum"),
        (STATION, {"datum": "MLLW"}, "mean sea level is 2.300 m above MLLW"),
        (STATION, {"mean_level": "3.1 m"}, "own mean level is 2.800 m"),
        (STATION, {"mean_level": "2.8 m", "datum": "MLLW"}, "2.300 m above MLLW"),
        (STATION | {"chart_datum": "MSL"}, {}, "not known to be chart datum"),
        (TABLE, {"datum": "NAVD88", **LEVEL}, "not known to be chart datum"),
        (TABLE, {"datum_offset": "1 m", **LEVEL}, "count twice"),
        (TABLE.replace(" (m)", ""), LEVEL, "unit of its amplitudes"),
        (HARCON, {"unit": "m", **LEVEL}, "the unit m was given"),
        (TABLE.replace("2.0", "200"), LEVEL, "which is no tide"),
        (STATION, {"station": "Elsewhere"}, "This file is for 'Exemplar'"),
        (STATION | {"type": "subordinate"}, {}, "subordinate"),
        (STATION | {"offsets": {"height": 1}}, {}, "'offsets' is not known"),
        (with_rows({"name": "SA", "amplitude": 0.1, "phase": 3, "speed": 0.0410667}), {}, "other conventions"),
        (json.dumps(STATION)[:-30], {}, "not whole"),
        ([STATION], {}, "not laid out"),
        ("time (UTC),height (m CD)\n2027-01-15 00:00,1\n2027-01-15 00:10,1.1\n", LEVEL, "this file holds heights"),
    ],
)
def test_what_is_wrong_or_not_said_is_an_error(content, options, words):
    assert words in error(content, **options)


@pytest.mark.parametrize(
    ("sheet", "note", "words"),
    [("Local phases", "", "may be local"), ("Constants", "Amplitudes are in feet", "the unit m was given")],
)
def test_a_workbooks_name_and_notes_are_read(sheet, note, words):
    book = openpyxl.Workbook()
    book.active.title = sheet
    for row in (("name", "amplitude", "phase"), ("S2", 2, 330)):
        book.active.append(row)
    book.create_sheet("Notes").append([note])
    book.save("constants.xlsx")
    assert words in error(Path("constants.xlsx").read_bytes(), unit="m", timezone="UTC", **LEVEL)


@pytest.mark.parametrize("heading", ["name,timestamp (UTC),H (m),moon phase", "name,time (UTC),height (m),amplitude"])
def test_a_tide_table_is_not_taken_for_constants(heading):
    rows = "".join(f"Southampton,2027-01-15 00:{minute}0,1.{minute},\n" for minute in range(4))
    assert read(f"{heading}\n{rows}", datum="chart").curve.values == [1.0, 1.1, 1.2, 1.3]


def test_a_port_with_another_datum_refuses_a_station_file(run, port):
    write(port / "station.json", STATION | {"chart_datum": "MLLW"})
    edit(port / "port.yaml", "tide.csv", "station.json")
    result = run("check", port / "transit.yaml")
    assert result.code == 2
    assert "chart datum is MLLW, but the datum here is LAT" in result.err
    edit(port / "port.yaml", "station.json", "{file: station.json, mean_level: 2.8 m}")
    assert run("check", port / "transit.yaml", "--at", "2027-01-15T10:00Z").code == 0


class TestTheTideTable:
    PERIOD = ("--from", "2040-07-01", "--to", "2040-07-02")

    def test_it_has_high_and_low_waters_on_the_stations_clock(self, run):
        only_s2 = STATION | {"harmonic_constituents": [{"name": "S2", "amplitude": 2, "phase": 331}]}
        result = run("tide", write("station.json", only_s2), *self.PERIOD, "--json").json
        assert result["runs_out"] is False
        assert [(each["at"][11:], each["turn"]) for each in result["table"][:2]] == [
            ("00:02:00+01:00", "high"),
            ("06:02:00+01:00", "low"),
        ]
        assert [each["height_m"] for each in result["table"]] == pytest.approx([4.8, 0.8] * 4, abs=0.0015)

    @pytest.mark.parametrize(("step", "interpolation"), [((), "cosine"), (("--every", "6min"), "linear")])
    def test_it_is_saved_so_that_it_reads_back(self, run, step, interpolation):
        assert run("tide", write("station.json", STATION), *self.PERIOD, *step, "--csv", "table.csv").code == 0
        at = read_csv("table.csv")[3]["time"]
        back = run("tide", "table.csv", "--at", at, "--json").json
        assert (back["interpolation"], back["datum"], back["gaps"]) == (interpolation, "LAT", [])
        assert back["height_m"] == pytest.approx(by_hand(datetime.fromisoformat(at).timestamp()), abs=0.0015)

    def test_a_secondary_port_follows_the_constants(self, run, port):
        file = with_constants(port) / "port.yaml"
        bar, quay = (
            run("tide", file, "--station", name, *self.PERIOD, "--json").json["table"][-4:-2]
            for name in ("exemplar bar", "Town Quay")
        )
        for standard, secondary in zip(bar, quay, strict=True):
            later = datetime.fromisoformat(secondary["at"]) - datetime.fromisoformat(standard["at"])
            minutes, metres = {"high": (20, 0.2), "low": (30, 0)}[standard["turn"]]
            assert later.total_seconds() == minutes * 60
            assert secondary["height_m"] - standard["height_m"] == pytest.approx(metres, abs=0.002)

    @pytest.mark.parametrize(
        "flags",
        [
            ("--from", "2040-07-01"),
            ("--from", "2040-07-01", "--to", "2060-01-01"),
            (*PERIOD, "--every", "10s"),
            (*PERIOD, "--csv", "station.json"),
        ],
    )
    def test_a_bad_request_is_an_error(self, run, flags):
        assert run("tide", write("station.json", STATION), *flags).code == 2
        assert json.loads(Path("station.json").read_text()) == STATION
