"""What each agency's reader does with flags, several stations, keys that it does not know, and error replies."""

import json

import pytest

from support import write
from support.agencies import BARE, LAYOUTS


def changed(reader, old, new):
    content, options, (at, _) = LAYOUTS[reader]
    content = content if isinstance(content, str) else content.decode("latin-1")
    assert old in content
    return content.replace(old, new, 1), f"2027-01-15T{at}", *options


@pytest.mark.parametrize(
    ("reader", "old", "new", "words"),
    [
        ("noaa-api-xml", 'v="1.2" s="0.01" f="1,0,0,0"', 'v="1.2" s="0.01" f="0,1,0,0"', "gap"),
        ("noaa-api-xml", 'v="1.2" s="0.01" f="1,0,0,0"', 'v="1.2" s="0.01" f="0,0,0,1"', "gap"),
        ("noaa-api-xml", 'v="1.2"', 'v=""', "gap"),
        ("bsh", "7.00 # #", "7.00 #7#", "gap"),
        ("rws-dia", "0910;1/0", "0910;1/99", "gap"),
        ("kartverket", 'value="102"', 'value="102" flag="weather"', "gap"),
        ("kartverket", 'type="prediction"', 'type="prediction" qualityFlag="4" qualityClass="Poor"', "Poor"),
        ("chs-iwls", '"value": 4.0', '"value": 4.0, "datum": "CGVD2013"', "CGVD2013"),
        ("chs-iwls", '"value": 4.0', '"value": 4.0, "value": 5.0', "twice"),
        ("noaa-json", '"v": "4.0"', '"v": "4.0", "suspect": true', "quality mark"),
        ("noaa-json", "{", '{"units": "feet", ', "feet"),
        ("noaa-text", "Datum: MLLW", "Datum: MLLW\nDatum: MSL", "MSL"),
        ("noaa-text", "Pred(Ft)", "Pred(m)", "both"),
        ("noaa-xml", "<data>", "<note>Heights above MSL</note><data>", "MSL"),
        ("linz", "in metres.", "in metres.,Heights above MSL", "MSL"),
        ("bsh", "C03", "X99#Note#Heights in feet#\nC03", "feet"),
        ("bsh", "VB2#X# #H", "VB2#Y# #H", "gauge 'Y'"),
        ("ukho", '"HighWater"', '"Stand"', "'Stand' is not known"),
    ],
)
def test_nothing_in_an_agencys_file_is_ignored(height, reader, old, new, words):
    assert words in str(height(*changed(reader, old, new)))


def test_a_key_that_is_not_known_is_listed(run):
    content, _, *options = changed("ukho", '"Height"', '"Moon": "full", "Height"')
    assert run("tide", write("tide", content), "--json", *options).json["passed_over"] == ["Line 1: 'Moon: full'"]


def test_a_questionable_canadian_reading_is_a_gap(height):
    rows = [{"eventDate": f"2027-01-15T0{n}:00:00Z", "value": n / 2, "qcFlagCode": q} for n, q in enumerate("12311")]
    assert height(json.dumps(rows), "2027-01-15T01:00Z", "--datum", "chart") == 0.5
    assert "gap" in height(json.dumps(rows), "2027-01-15T02:00Z", "--datum", "chart")


def test_the_observed_series_can_be_chosen(height):
    assert height(*changed("kartverket", "", ""), "--column", "observation") == 1.52


def test_a_dia_file_with_a_value_missing_or_two_stations(height):
    def part(name, values):
        period = "TYP;TE\nTYD;20270115;0000;20270115;0020;10;min"
        return f"[W3H]\nEHD;I;cm\nHDH;NAP\nLOC;X{name};{name}\n{period}\n[WRD]\n{values}\n"

    both = "[IDT;*DIF*]\n" + part("Oost", "10/0:20/0:30/0:") + part("West", "40/0:50/0:60/0:")
    options = ("2027-01-15T00:10Z", "--timezone", "UTC", "--datum-offset", "1 m")
    assert "several stations: 'Oost', 'West'" in height(both, *options)
    assert height(both, *options, "--station", "West") == 1.5
    assert "one for each step" in height(both.replace("50/0:", ""), *options, "--station", "West")


def test_noaas_temperatures_are_not_water_levels(height):
    reply = {"metadata": {"id": "1"}, "data": [{"t": "2027-01-15 00:00", "v": "8.1", "f": "0,0,0"}]}
    assert "does not hold water levels" in height(json.dumps(reply), "2027-01-15T00:00Z", *BARE)


@pytest.mark.parametrize(
    "reply",
    [
        '{"error": {"message": "No such station."}}',
        '{"status": "NOT_FOUND", "message": "Failed", "errors": ["No such station."]}',
        '{"statusCode": 404, "message": "No such station."}',
        '<?xml version="1.0"?><data><error>No such station.</error></data>',
        '<tide><locationdata><nodata info="No such station."/></locationdata></tide>',
        "<html><head><title>No such station.</title></head></html>",
        "Date Time, Water Level\nError: No such station.\n",
    ],
)
def test_an_error_reply_is_shown_in_the_agencys_words(height, reply):
    said = height(reply, "2027-01-15T00:00Z")
    assert "error reply" in said and "No such station." in said


@pytest.mark.parametrize(
    ("start", "reading"), [('{"predictions": [', "{},"), ("[IDT;*DIF*]\n[W3H]\n[WRD]\n", "1/0:"), ("I_E#\n", "VB2#\n")]
)
def test_too_many_readings_are_refused_before_they_are_read(height, start, reading):
    assert "limit of 2,000,000 rows" in height(start + reading * 2_001_000, "2027-01-15T00:00Z")
