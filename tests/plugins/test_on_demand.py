"""A formula in the entry point group ukc.on_demand is imported only when it is asked for."""

import sys

import pytest

import ukc
from support import APPROVED, assess, formula_source, transit, write

GROUP = "ukc.on_demand"
MINE = {"formulas": "mine"}
TELLS = "open('imported', 'w').close()\n"
ERRATUM = 'WRONG = Erratum(id="mine-too-little", sentence="It gave half.", corrects="mine", versions=["1.0"])\n'


def test_it_is_not_imported_until_a_policy_selects_it(install, run, tmp_path):
    install("mine", TELLS + formula_source(), group=GROUP)
    assert run("check", APPROVED).code == 0 and not (tmp_path / "imported").exists()
    assert assess(policy=MINE).legs[0].squat.value_m == pytest.approx(64 / 150)
    assert (tmp_path / "imported").exists()


def test_it_is_listed_and_checked_like_any_other(install, run):
    install("mine", formula_source(), group=GROUP)
    assert "mine" in [each["id"] for each in run("formulas", "--json").json["formulas"]]
    assert run("plugin", "check", "mine").code == 0


@pytest.mark.parametrize(
    ("source", "words"),
    [
        ("import no_such_module", "ModuleNotFoundError"),
        (formula_source(id="another"), "Name it for its formula"),
        (formula_source() + "first = squat\n" + formula_source(id="another"), "provides one formula"),
    ],
)
def test_one_that_is_broken_refers_only_where_it_is_selected(install, run, source, words):
    install("mine", source, group=GROUP)
    assert assess().verdict == "approved"
    selected = assess(policy=MINE)
    assert selected.verdict == "referred" and words in selected.summary
    install("mine", source, group=GROUP)
    assert words in run("formulas").err


def test_it_cannot_take_the_id_of_another_formula(install, run):
    install("barrass-river", formula_source("Squat(bow=speed * 0)", id="barrass-river"), group=GROUP)
    assert "Duplicate" in run("check", APPROVED).err
    assert assess().legs[0].squat.value_m == pytest.approx(0.447, abs=0.001)


def test_its_errata_explain_its_old_records(install, run):
    install("mine", formula_source("Squat(bow=speed**2 / 300)"), group=GROUP)
    clearance = ukc.clear(transit(policy=MINE), "out", pdf=False)
    install("mine", formula_source() + ERRATUM, "2.0", group=GROUP)
    assert "mine-too-little" in run("errata").out
    install("mine", formula_source() + ERRATUM, "2.0", group=GROUP)
    (entry,) = ukc.audit(clearance.files[0]).entries
    assert entry.outcome == "corrected"


def test_a_package_that_is_not_installed_yet_can_be_checked(run, monkeypatch):
    monkeypatch.setattr(sys, "path", list(sys.path))
    write("new/pyproject.toml", f'[project.entry-points."{GROUP}"]\nmine = "waits_to_be_asked"\n')
    write("new/waits_to_be_asked.py", f"from ukc import *\n{formula_source()}")
    assert "mine: passes" in run("plugin", "check", "./new").out
