"""The units that a plugin can declare."""

from typing import Annotated

import pytest

import ukc
from support import assess, formula_source

VOLUME = 0.667 * 118 * 17.1 * 7.76


@pytest.mark.parametrize(
    ("annotation", "scale"),
    [("CubicMetres", 1), ('Annotated[Array, Unit("m3")]', 1), ('Annotated[Array, Unit("ft3")]', 0.3048**-3)],
)
def test_a_volume_can_be_declared_as_the_docs_write_it(install, annotation, scale):
    source = formula_source("Squat(bow=displaced_volume / 1e6)", parameters=f"displaced_volume: {annotation}")
    install("mine", f"from typing import Annotated\n{source}")
    assert assess(policy={"formulas": "mine"}).legs[0].squat.value_m == pytest.approx(VOLUME * scale / 1e6)


def test_an_input_in_square_metres_is_read_in_them(install):
    parameters = 'skeg: Annotated[Array, Unit("m2")], water_density: Annotated[Array, Unit("t/m3")]'
    install(
        "mine",
        'from typing import Annotated\nSKEG = own_input("skeg", unit="m2", description="its area")\n'
        + formula_source("Squat(bow=skeg / 100, stern=water_density)", parameters=parameters, declared="inputs=[SKEG]"),
    )
    found = assess({"inputs": {"skeg": "40 m2"}}, {"water_density": "1.025 t/m3"}, policy={"formulas": "mine"})
    (prediction,) = found.legs[0].squat.predictions
    assert (prediction.bow_m, prediction.stern_m) == pytest.approx((0.4, 1.025))


@pytest.mark.parametrize(
    ("unit", "fix"),
    [
        ("nm", "'nautical_mile'"),
        ("NM", "'nautical_mile'"),
        ("nm/hour", "'nautical_mile'"),
        ("ton", "'tonne'"),
        ("tons/m3", "'tonne'"),
        ("mt", "'tonne'"),
    ],
)
def test_a_unit_that_pint_would_misread_is_refused_with_the_fix(unit, fix):
    def squat(lpp: Annotated[ukc.Array, ukc.Unit(unit)]):
        return ukc.Squat(bow=lpp)

    def reach(lpp: ukc.Metres):
        return lpp

    for declare in (
        lambda: ukc.formula(id="mine", source="A test", channels=[ukc.CANAL])(squat),
        lambda: ukc.own_input("reach", unit=unit, description="its length"),
        lambda: ukc.quantity(unit=unit)(reach),
    ):
        with pytest.raises(ukc.PluginError, match=fix):
            declare()


@pytest.mark.parametrize("unit", ["nautical_mile", "tonne", "long_ton", "short_ton", "metric_ton", "newton"])
def test_the_units_that_say_what_they_mean_are_accepted(unit):
    assert ukc.own_input("reach", unit=unit, description="a test").unit == unit
