"""A ship that keeps every printed condition is safe under the rules."""

import random

import pytest
from hypothesis import Phase, given, settings, strategies as st

import ukc
from support.letter import PLUGIN, Letter, random_approval, verdict_of


@pytest.fixture(autouse=True)
def with_a_plugin(install):
    install("mine", PLUGIN)


def others_that_keep(letter, rng, attempts):
    return filter(None, (letter.another(rng) for _ in range(attempts)))


@settings(max_examples=20, phases=[Phase.generate])
@given(st.integers(0, 10**6))
def test_a_transit_that_keeps_the_conditions_is_never_refused(seed):
    rng = random.Random(seed)
    for other, found in others_that_keep(Letter(*random_approval(rng)), rng, 12):
        assert found.verdict != "refused", (other, found.reasons)


@pytest.mark.parametrize(
    "kind",
    [
        *("draught", "midships", "trim", "air_draught", "list", "gm", "kg", "windage_area", "speed", "stay", "current"),
        *(
            "water_density",
            "wind_speed",
            "wave_height",
            "swell_height",
            "mud",
            "times",
            "least level",
            "greatest level",
        ),
    ],
)
def test_the_promise_fails_without_any_one_kind_of_condition(kind):
    rng = random.Random(kind)
    letters = (Letter(*random_approval(rng, kind), left_out=kind) for _ in range(80))
    assert any(found.verdict == "refused" for letter in letters for _, found in others_that_keep(letter, rng, 12))


@settings(max_examples=8, phases=[Phase.generate])
@given(st.integers(0, 10**6))
def test_every_departure_in_the_span_keeps_the_gates_and_the_report_replays(seed):
    transit, _ = random_approval(random.Random(seed))
    clearance = ukc.clear(transit, "out", pdf=False)
    approval = clearance.assessment
    for departure in (approval.holds.opens, approval.departure, approval.holds.closes):
        passages = verdict_of(transit | {"departure": departure}).legs
        for gate, passage in zip((leg.gate for leg in approval.legs), passages, strict=True):
            assert gate.opens <= passage.enters and passage.leaves <= gate.closes
            assert passage.water_level_m >= gate.least_water_level_m - 1e-9
    assert [each.outcome for each in ukc.audit(clearance.files[0]).entries] == ["reproduced"]
