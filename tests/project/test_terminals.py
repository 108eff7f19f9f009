import json
import os
import runpy
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, edit, transit, write

COMMANDS = dict(runpy.run_path(str(ROOT / "tools" / "write_reference.py"))["commands"]())


def in_a_process(*arguments, **environment):
    return subprocess.run(
        [Path(sys.executable).with_name("ukc"), *arguments], capture_output=True, env=os.environ | environment
    )


@pytest.mark.parametrize("command", COMMANDS)
def test_every_command_has_json_and_an_example(run, command):
    text = run(*command.split()[1:], "--help").out
    assert "--json" in text and f"Examples:\n    {command}" in text


def test_nothing_assumes_a_utf8_locale(port):
    plain = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONWARNDEFAULTENCODING": "1"}
    plain |= {"UKC_DEBUG": "1", "PYTHONWARNINGS": "default::EncodingWarning"}
    edit(port / "port.yaml", "The Narrows\n      zone", "Залив\n      zone")
    checked = in_a_process("check", port / "transit.yaml", "--details", **plain)
    assert checked.returncode == 0 and b"-10.50 m" in checked.stdout and checked.stdout.isascii()
    cleared = in_a_process("clear", port / "transit.yaml", "--json", **plain)
    assert json.loads(cleared.stdout)["legs"][2]["name"] == "Залив"
    others = [
        in_a_process(*each, **plain)
        for each in (("audit", "--html", "a.html"), ("init", "new"), ("formulas", "romisch"))
    ]
    assert all(each.returncode == 0 and b"EncodingWarning" not in each.stderr for each in (cleared, *others))


def test_a_name_is_not_read_as_markup(run):
    assert "[red]Ship[/red] :smile:" in run("check", write("t.json", transit({"name": "[red]Ship[/red] :smile:"}))).out


def test_shell_completion():
    asked = {"_UKC_COMPLETE": "complete_bash", "COMP_WORDS": "ukc max-", "COMP_CWORD": "1"}
    assert in_a_process(**asked).stdout.split() == [b"max-draught", b"max-speed"]
