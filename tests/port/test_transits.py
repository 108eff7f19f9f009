import json

import jsonschema
import pytest
from ruamel.yaml import YAML

import ukc
from support import APPROVED, EXAMPLE_PORT, REFERRED, REFUSED, SHIP, assess, edit, problems, transit, write
from support.saving import ENCODINGS
from ukc.port.policies import shipped_policies


@pytest.mark.parametrize(
    ("file", "verdict", "code"), [(APPROVED, "approved", 0), (REFUSED, "refused", 3), (REFERRED, "referred", 4)]
)
def test_the_examples_and_their_exit_codes(run, home, file, verdict, code):
    result = run("check", file, "--json")
    assert (result.code, result.json["verdict"], bool(result.json["reasons"])) == (code, verdict, code != 0)
    assert run("check", file, "--details").out.startswith(verdict.title())
    assert not home.exists()


def test_every_error_comes_at_once_with_file_line_cause_and_fix(run):
    text = """\
ship:
  name: Slips
  lpp: 118
  beam: 17.1 m
  beam: 17.2 m
  draught: 7.76 m
  blok_coefficient: 0.667
policy: net-1.0
departure: 2027-01-15T06:30
legs:
  - name: Canal
    distance: 2 NM
    depth: 1,250 m
    water_level: 0 m
    speed: 8 kn
    channel: {type: canal, width: 15 m}
"""
    result = run("check", write("slips.yaml", text), "--json")
    found = {
        each["line"]: f"{each['cause']} {each['fix']}" for each in result.json["errors"] if each["file"] == "slips.yaml"
    }
    expected = {3: "'118 m'", 5: "duplicate", 7: "Did you mean 'block_coefficient'?", 8: "net-1.0m", 9: "no time zone"}
    expected |= {13: "1250 or 1.250", 16: "does not fit"}
    assert result.code == 2 and found.keys() == expected.keys()
    assert all(words in found[line] for line, words in expected.items())
    assert "slips.yaml, line 3, ship.lpp" in result.err and "Traceback" not in result.err


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"ship": {"block_coefficient": None, "displacement": "20000 t"}}, "above 1"),
        ({"ship": {"displacement": "9000 t"}}, "not deadweight"),
        ({"ship": {"block_coefficient": None}}, "how full"),
        ({"ship": {"draught": "776 m"}}, "not between"),
        ({"ship": {"draft": "7 m"}}, "same key"),
        ({"ship": {"imo": "1234568"}}, "check digit"),
        ({"ship": {"name": "A\u202eB"}}, "control character"),
        ({"leg": {"water_level": None}}, "no water level"),
        ({"leg": {"speed": "-8 kn"}}, "not between"),
        ({"leg": {"channel": {"type": "restricted", "width": "100 m"}}}, "trench height"),
        ({"leg": {"water_level": None, "tide": "nowhere.csv"}}, "no file"),
        ({"departure": None}, "missing"),
    ],
)
def test_impossible_input(changes, words):
    assert words in " ".join(map(str, problems(assess, **changes)))


@pytest.mark.parametrize(
    "content",
    [b"", b"[1, 2]", b"ship: [", b"\x00\x01\x02\xff" * 9, b"ship: !!python/object:os.system x", b"a:\n\tb: 1"],
)
def test_what_is_no_transit_is_bad_input(run, content):
    result = run("check", write("transit.yaml", content))
    assert result.code == 2 and "transit.yaml" in result.err and "Fix:" in result.err


def test_displacement_gives_the_block_coefficient():
    by_mass = assess({"block_coefficient": None, "displacement": "10 705,1 t"})
    assert by_mass.legs[0].net_ukc_m == pytest.approx(assess().legs[0].net_ukc_m, abs=1e-5)


def test_other_spellings_of_keys():
    other = {
        "lpp": None,
        "LBP": "118 m",
        "draught": None,
        "Draft": "7.76 m",
        "block_coefficient": None,
        "Block Coefficient": "0,667",
    }
    assert assess(other) == assess()


@pytest.mark.filterwarnings("ignore::ukc.InputWarning")
@pytest.mark.parametrize("way", ENCODINGS)
def test_transit_ship_port_and_policy_however_they_are_saved(port, way):
    edit(port / "port.yaml", "Town Reach", "Ångström Reach")
    clean = ukc.assess(port / "transit.yaml")
    for path in port.rglob("*.yaml"):
        write(path, ENCODINGS[way](path.read_text(encoding="utf-8")))
    assert ukc.assess(port / "transit.yaml") == clean


@pytest.mark.parametrize(("name", "code_page"), [("Канал", "cp1251"), ("恒败", "gbk")])
def test_a_code_page_that_cannot_be_told_is_named_by_a_setting(run, monkeypatch, name, code_page):
    file = write("transit.json", json.dumps(transit(leg={"name": name}), ensure_ascii=False).encode(code_page))
    assert "UKC_ENCODING" in run("check", file).err
    monkeypatch.setenv("UKC_ENCODING", code_page)
    assert run("check", file, "--json").json["legs"][0]["name"] == name


def test_a_ship_in_her_own_file_at_another_draught():
    write("ship.json", SHIP | {"air_draught": "30 m"})
    assert ukc.assess(transit() | {"ship": "ship.json"}).legs[0].draught_m == 7.76
    lighter = ukc.load_transit(transit() | {"ship": {"file": "ship.json", "draught": "6.76 m"}})
    assert (lighter.transit.ship.fullness, lighter.transit.ship.air_draught) == pytest.approx((0.667, 31))


@pytest.mark.parametrize(
    ("file", "old", "new", "words"),
    [
        ("port.yaml", "tide: Town Quay", "tide: Town Key", "Did you mean 'Town Quay'?"),
        ("port.yaml", "chart_datum: LAT", "chart_datum: MLLW", "datum_offset"),
        ("port.yaml", "Europe/London", "Europe/Londn", "Europe/London"),
        ("port.yaml", "depth: 8.2 m", "depth:", "empty"),
        ("transit.yaml", "Main Channel", "Main Chanel", "Did you mean"),
        ("transit.yaml", "The Bar:", "The Barr:", "Did you mean"),
        ("transit.yaml", "Example Bulker", "Example Bulkr", "Did you mean"),
        ("ships/example-bulker.yaml", "32.2 m", "32.2", "no unit"),
    ],
)
def test_slips_in_a_ports_files(port, file, old, new, words):
    edit(port / file, old, new)
    assert all(words in str(each) for each in problems(ukc.assess, port / "transit.yaml"))


@pytest.mark.parametrize("whole_port", [[], ["--port"]])
def test_init_writes_files_that_work_and_overwrites_nothing(run, tmp_path, whole_port):
    assert run("init", *whole_port).code == 0
    assert (run("check", "transit.yaml").code, run("policy", "test", "policy.yaml").code) == (0, 0)
    for path in tmp_path.rglob("*.yaml"):
        schema = path.parent / path.read_text(encoding="utf-8").split("\n")[0].partition("$schema=")[2]
        jsonschema.validate(as_an_editor_reads(path), json.loads(schema.read_text()))
    write("transit.yaml", "mine")
    assert run("init", *whole_port).code == 2 and (tmp_path / "transit.yaml").read_text() == "mine"


def as_an_editor_reads(path):
    return json.loads(json.dumps(YAML(typ="safe").load(path), default=str))


def test_the_schemas_accept_what_is_shipped_and_catch_a_misspelt_key(run):
    schemas = run("schema").json
    for path in shipped_policies().values():
        jsonschema.validate(as_an_editor_reads(path), schemas["policy"])
        jsonschema.validate(as_an_editor_reads(path.with_name(f"{path.stem}.tests.yaml")), schemas["policy-tests"])
    with pytest.raises(jsonschema.ValidationError, match="rout"):
        jsonschema.validate(as_an_editor_reads(EXAMPLE_PORT / "transit.yaml") | {"rout": "x"}, schemas["transit"])
