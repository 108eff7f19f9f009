import subprocess
import sys

import pytest

import ukc
from support import edit, formula_source

EXAMPLE = (
    "examples=[Example({'lpp': '200 m', 'beam': '32 m', 'draught': '10 m', 'block_coefficient': 0.7, "
    "'water_depth': '12 m', 'speed': '8 kn'}, squat='0.427 m')]"
)


def test_every_built_in_passes_and_none_is_far_from_the_others(run):
    result = run("plugin", "check", "--json")
    assert (result.code, len(result.json["formulas"])) == (0, 19)
    assert all("no worked example" in warning for each in result.json["formulas"] for warning in each["warnings"])


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (formula_source(parameters="speed: MetresPerSecond", declared=EXAMPLE), "should give 0.427 m"),
        (formula_source("Squat(bow=speed**2 / 150 + 0.01)"), "zero at rest"),
        (formula_source("Squat(bow=speed**2 / 150 * (10 - speed))"), "non-negative"),
        (formula_source("Squat(bow=np.sqrt(speed * (5.5 - speed)))"), "speed 6 kn"),
        (formula_source("Squat(bow=speed / (1 + speed**2))"), "grow with speed"),
        (formula_source("Squat(bow=np.minimum(speed**2 / 150, 0.3))"), "grow with speed"),
        (formula_source("Squat(bow=speed * 0)"), "grow with speed"),
        (formula_source("Squat(bow=speed * speed.max() / 150)"), "single value"),
        (formula_source("Squat(bow=speed**2 / np.random.default_rng().uniform(149, 151))"), "second call"),
        (formula_source("Squat(bow=np.square(speed, out=speed) / 150)"), "changes its inputs"),
        (formula_source("Squat(bow=speed if speed > 1 else 0)"), "np.where"),
        (formula_source(declared="envelope=[Limit('blockage', at_least=5)]"), "Check the limits"),
        (formula_source(parameters="speed: Metres"), "wrong dimension"),
    ],
)
def test_it_catches_a_wrong_plugin(install, run, source, words):
    install("mine", source)
    result = run("plugin", "check", "mine")
    assert result.code == 1 and words in result.out


def test_knots_taken_for_metres_a_second_are_noticed_even_with_no_example(install, run):
    body = "Squat(bow=0.015 * speed**2)"
    for unit, is_slip in (("MetresPerSecond", False), ("Knots", True)):
        install("mine", formula_source(body, parameters=f"speed: {unit}"))
        assert ("slip of unit" in run("plugin", "check", "mine").out) == is_slip


def test_an_input_of_its_own_is_tried_over_its_limits():
    rake = ukc.own_input("rake", unit="", description="the rake of the stem")

    @ukc.formula(
        id="raked",
        source="A test",
        channels=[ukc.CANAL],
        inputs=[rake],
        envelope=[ukc.Limit("rake", at_least=0, at_most=2)],
    )
    def raked(rake: ukc.Ratio, speed: ukc.Knots):
        return ukc.Squat(bow=(1.5 - rake) * speed**2 / 100)

    assert "rake 2" in ukc.check_formula(raked).failures[0]


def test_a_new_package_passes_as_it_is_and_fails_once_it_is_wrong(run, tmp_path):
    def exit_code(*arguments):
        return subprocess.run(
            [sys.executable, "-B", "-m", *arguments], cwd="smith-2027", capture_output=True
        ).returncode

    assert [run("plugin", "new", name).code for name in ("smith-2027", "smith-2027", "../Up", "norrbin")] == [
        0,
        2,
        2,
        2,
    ]
    assert (exit_code("pytest"), exit_code("ukc", "plugin", "check", ".")) == (0, 0)
    edit(next(tmp_path.glob("smith-2027/src/*/__init__.py")), "speed: Knots", "speed: Ratio")
    assert exit_code("ukc", "plugin", "check", ".") == 1
