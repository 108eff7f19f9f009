"""An error names an option. Only the command line calls it a flag, and only where that flag would help."""

import ast
import re

import ukc
from support import EXAMPLE_PORT, ROOT, on_tide, problems, transit, write

NO_ZONE = "time,height (m chart datum)\n2027-01-15 00:00,1.0\n2027-01-15 01:00,1.2\n"
TRAFFIC = "ship,draught,route,direction,departure\nExample Bulker,10 m,Main Channel,inbound,2027-01-15 09:30\n"


def test_no_message_outside_the_command_line_has_a_flag():
    for path in set((ROOT / "ukc").rglob("*.py")) - set((ROOT / "ukc" / "cli").glob("*.py")):
        nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
        docstrings = [each.value for each in nodes if isinstance(each, ast.Expr)]
        texts = [each.value for each in nodes if isinstance(each, ast.Constant) and each not in docstrings]
        assert not [each for each in texts if isinstance(each, str) and re.search(r"(^|[ (])--[a-z]", each)], path


def test_the_file_on_the_command_line_gets_flags(run):
    assert "Give --timezone, as in" in run("tide", write("tide.csv", NO_ZONE)).err
    assert "give --timezone" in run("check", write("day.csv", TRAFFIC), "--port", EXAMPLE_PORT / "port.yaml").out
    assert "--supersedes" in run("clear", EXAMPLE_PORT / "transit.yaml", "--reason", "Later").err


def test_a_file_that_another_names_gets_the_key_to_write(run, port):
    call = transit(leg=on_tide(str(write("tide.csv", NO_ZONE))))
    assert "the option 'timezone', as in" in problems(ukc.assess, call)[0].fix
    write(port / "tide.csv", NO_ZONE)
    told = run("check", port / "traffic.csv", "--port", port / "port.yaml").err
    assert "the key 'timezone'" in told and "{file: tide.csv, timezone: ...}" in told and "--timezone" not in told


def test_a_bad_value_is_placed_at_its_flag_and_json_keeps_the_field(run):
    result = run("archive", "search", "--from", "soon", "--json")
    assert result.err.startswith("Error: --from: ") and result.json["errors"][0]["field"] == "from"
    assert run("check", EXAMPLE_PORT / "transit.yaml", "--at=soon").err.startswith("Error: --at: ")
    assert run("clear", EXAMPLE_PORT / "transit.yaml", "--by", "\n" + "x" * 999).err.startswith("Error: --by: ")
    assert "--ship" in run("archive", "search", "feeder").err
