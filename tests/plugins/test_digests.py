"""A digest says what code ran. These use new processes, since what Python has imported is the point."""

import hashlib
import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from support import ROOT, edit, formula_source, transit, write

LAZY = """import json
from pathlib import Path
from ukc import *


def scale():
    from {helper} import DIVISOR

    return json.loads(Path(__file__).with_name("fit.json").read_text()) / DIVISOR


""" + formula_source("Squat(bow=speed**2 * scale())")
LAYOUTS = {
    "package": ("mine/__init__.py", "mine/late.py", "mine/fit.json", "mine.late"),
    "package and a module beside it": ("mine/__init__.py", "mine_late.py", "mine/fit.json", "mine_late"),
    "two packages": ("mine/__init__.py", "fitted/late.py", "mine/fit.json", "fitted.late"),
    "lone module": ("mine.py", "mine_late.py", "fit.json", "mine_late"),
}


class Plugin:
    """At 8 kn it gives 64 * 1 / 100 m."""

    def __init__(self, layout="package", listed=False):
        *names, helper = LAYOUTS[layout]
        texts = (LAZY.format(helper=helper), "DIVISOR = 100\n", "1")
        self.module, self.late, self.data = (write(f"site/{n}", text) for n, text in zip(names, texts, strict=True))
        write("site/own-1.0.dist-info/METADATA", "Metadata-Version: 2.1\nName: own\nVersion: 1.0\n")
        write("site/own-1.0.dist-info/entry_points.txt", "[ukc]\nmine = mine\n")
        if listed:
            write("site/own-1.0.dist-info/RECORD", "".join(f"{name},,\n" for name in names))


def python(script, path="site"):
    search = os.pathsep.join(filter(None, (str(Path(path).resolve()), os.environ.get("PYTHONPATH"))))
    command = [sys.executable, "-B", "-c", f"import json, ukc\nfrom pathlib import Path\n{script}"]
    done = subprocess.run(command, env=os.environ | {"PYTHONPATH": search}, capture_output=True, encoding="utf-8")
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def listed(formula="mine", path="site"):
    script = f"import sys\nfrom ukc.cli import main\nsys.argv[1:] = ['formulas', '{formula}', '--json']\nmain()"
    return python(script, path)["formulas"][0]


def verdict(choice, path="site"):
    write("t.json", transit(policy={"formulas": [choice]}))
    return python("print(json.dumps(ukc.assess('t.json').verdict))", path)


SIGN = """
import base64, re
def sign():
    try:
        cleared = ukc.clear("t.json", "out", pdf=False)
    except ukc.PluginError as error:
        return str(error)
    record = json.loads(base64.b64decode(re.search('"payload":"(.*?)"', cleared.files[0].read_text())[1]))
    return [record["formulas"][0]["digest"], cleared.assessment.legs[0].squat.value_m]
"""


@pytest.mark.parametrize("layout", [*((each, False) for each in LAYOUTS), ("lone module", True)])
def test_it_covers_late_imports_and_data_and_is_the_same_in_every_command(layout):
    plugin = Plugin(*layout)
    write("t.json", transit(policy={"formulas": ["mine"]}))
    digests = [listed()["digest"]]
    assert python(SIGN + "print(json.dumps(sign()))") == [digests[0], pytest.approx(0.64)]
    edit(plugin.late, "100", "200")
    digests.append(listed()["digest"])
    write(plugin.data, "2")
    digests.append(listed()["digest"])
    assert len(set(digests)) == 3


def test_line_ends_and_what_tools_leave_about_do_not_count():
    plugin = Plugin()
    before = listed()["digest"]
    write(plugin.module, plugin.module.read_bytes().replace(b"\n", b"\r\n"))
    for litter in ("__pycache__/late.cpython-311.pyc", ".DS_Store", "late.py~", ".late.py.swp", ".git/HEAD"):
        write(plugin.module.parent / litter, "litter")
    assert listed()["digest"] == before


def test_a_folder_that_only_shares_the_name_of_an_import_does_not_count():
    Plugin()
    before = listed()["digest"]
    write("site/json/notes.txt", "Notes")
    assert listed()["digest"] == before


def test_a_hidden_data_file_counts_and_another_distribution_does_not():
    Plugin("two packages")
    before = listed()["digest"]
    write("site/mine/.coefficients", "1")
    assert listed()["digest"] != before
    write("site/theirs-1.0.dist-info/RECORD", "fitted/late.py,,\n")
    before = listed()["digest"]
    edit(Path("site/fitted/late.py"), "100", "200")
    assert listed()["digest"] == before


@pytest.mark.parametrize(
    ("first", "file", "signs"),
    [
        ("ukc.load_transit('t.json')", "module", True),
        ("sign()", "late", True),
        ("ukc.load_transit('t.json')", "late", False),
        ("sign()", "data", False),
    ],
)
def test_a_running_process_signs_only_for_the_code_that_ran(first, file, signs):
    path = getattr(Plugin(), file)
    write("t.json", transit(policy={"formulas": ["mine"]}))
    loaded = listed()["digest"]
    changed = path.read_text().replace("speed**2", "speed").replace("1", "3")
    outcome = python(f"{SIGN}{first}\nPath({str(path)!r}).write_text({changed!r})\nprint(json.dumps(sign()))")
    if signs:
        assert outcome == [loaded, pytest.approx(0.64)]
    else:
        assert path.name in outcome and "Start ukc, or the desk, again" in outcome


def test_nothing_is_signed_if_a_file_changed_while_the_plan_was_held():
    Plugin()
    write("t.json", transit(policy={"formulas": ["mine"]}))
    script = """
plan = ukc.load_transit("t.json")
ukc.max_draught(plan)
Path("site/mine/fit.json").write_text("0.1")
try:
    ukc.clear(plan, "out", pdf=False)
except ukc.PluginError:
    print(ukc.audit().records)
"""
    assert python(script) == 0


WARNINGS = """import warnings
with warnings.catch_warnings(record=True) as caught:
    ukc.assess("t.json")
print(json.dumps([str(each.message) for each in caught if each.category is ukc.InputWarning]))
"""


def test_a_pin_made_with_the_first_release_holds_until_the_plugin_changes():
    plugin = Plugin()
    source = plugin.module.read_bytes()
    # That release hashed each imported module's name, length and text.
    pin = {"id": "mine", "digest": "sha256:" + hashlib.sha256(b"mine %d\n%b" % (len(source), source)).hexdigest()}
    assert verdict(pin) == "approved"
    warned = python(WARNINGS)
    assert len(warned) == 1 and "mine/fit.json" in warned[0] and listed()["digest"] in warned[0]
    edit(plugin.module, "speed**2", "speed**1")
    assert verdict(pin) == "referred"


def test_a_pin_made_today_notices_a_data_file():
    plugin = Plugin()
    pin = {"id": "mine", "digest": listed()["digest"]}
    assert verdict(pin) == "approved" and python(WARNINGS) == []
    write(plugin.data, "0.5")
    assert verdict(pin) == "referred"


def test_a_pin_on_a_built_in_outlives_comments_and_new_versions_of_ukc_but_not_another_coefficient():
    released = json.loads((ROOT / "plugins" / "ukc_squat" / "versions.json").read_text())["barrass-river"]["digests"][0]
    pins = [{"digest": released}, {"digest": listed("barrass-river")["digest"]}, {"version": "0.1.0"}]
    module = shutil.copytree(ROOT / "plugins" / "ukc_squat", Path("site/ukc_squat")) / "barrass_river.py"
    edit(module, "@formula(", '# A remark.\n"""And another."""\n\n@formula(  # and a third')
    assert [verdict({"id": "barrass-river", **pin}) for pin in pins] == ["approved"] * 3
    edit(module, "+ 0.4", "+ 0.3")
    assert [verdict({"id": "barrass-river", **pin}) for pin in pins[:2]] == ["referred"] * 2
