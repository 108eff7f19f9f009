"""A port whose tide never runs out."""

from contextlib import contextmanager
from pathlib import Path

import pytest

import ukc
from support import edit, series
from support.desk import CALL
from support.forms import ChangeForm, words_of
from support.harmonics import TABLE, by_hand, with_constants
from support.register import call_file, imported
from ukc.model import endless_tides
from ukc.tides.harmonics.prediction import HarmonicConstants

YEARS_ON = {"departure": "2035-06-01T10:00Z"}


@pytest.fixture
def port(port):
    edit(port / "port.yaml", "current: The Narrows", "current: 0.5 kn")
    return port


@pytest.fixture
def another_predictor():
    """It gives 5 cm more water, for as long as it is used."""

    @contextmanager
    def patched():
        true = HarmonicConstants.heights_at
        endless_tides._blocks.cache_clear()
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(HarmonicConstants, "heights_at", lambda self, times: true(self, times) + 0.05)
            yield
        endless_tides._blocks.cache_clear()

    return patched


def upload(master, content, **typed):
    return ChangeForm(master, "tide", of="Exemplar Bar").preview(typed, file=("upload.csv", content))


def confirmed(form):
    return {name: "more water" for name in form.values if name == "confirm"}


def test_constants_replace_a_table_that_runs_out(master, verdict):
    assert verdict(**YEARS_ON) == "referred"
    assert "mean level" in upload(master, TABLE).errors["mean_level"]
    form = upload(master, TABLE, mean_level="2.8 m")
    assert "never runs out" in form.text
    assert "it now covers all times" in form.save(**confirmed(form))[0]
    assert (verdict(**YEARS_ON), verdict(departure="2035-06-01T04:00Z")) == ("approved", "refused")
    for path in ("/", "/tides", "/planning", "/port/history"):
        assert "The tide at Exemplar Bar runs out" not in words_of(page := master.get(path))
        assert page.status_code == 200
    assert master.post("/api/v1/clearances", json=CALL | YEARS_ON, headers={"Idempotency-Key": "a"}).status_code == 201
    assert ukc.audit().counts == {"reproduced": 1}


def test_a_table_replaces_constants_only_for_its_own_period(master, verdict):
    form = upload(master, TABLE, mean_level="2.8 m")
    form.save(**confirmed(form))
    lower = [round(by_hand(step * 600) - 1.5, 3) for step in range(145)]
    assert "fall by up to 1.50" in upload(master, Path(series("low.csv", lower, minutes=10)).read_bytes()).save()[0]
    assert (verdict(departure="2027-01-15T10:00Z"), verdict(departure="2027-01-16T10:00Z"), verdict(**YEARS_ON)) == (
        "refused",
        *["approved"] * 2,
    )


class TestFromTheStart:
    @pytest.fixture
    def port(self, port):
        edit(port / "port.yaml", "current: 0.5 kn", "current: The Narrows")
        return with_constants(port)

    def test_a_replay_does_not_depend_on_the_predictor(self, run, port, another_predictor):
        call = call_file(**YEARS_ON)
        issued = run("clear", call, "--port", port / "port.yaml", "--no-pdf", "--json").json
        assert issued["verdict"] == "approved"
        with another_predictor():
            assert run("replay", issued["files"][0]).code == 0
            assert ukc.audit().counts == {"reproduced": 1}

    def test_an_audit_sees_heights_that_the_constants_do_not_give(self, run, port, another_predictor):
        imported(run, port)
        with another_predictor():
            run("clear", call_file(**YEARS_ON), "--no-pdf")
        assert "the tide at Exemplar Bar" in run("audit", "--json").out

    def test_windows_and_draughts_are_found_far_ahead(self, run, port):
        imported(run, port)
        period = ("2090-01-01T02:00Z", "2090-03-02T02:00Z")
        assert len(ukc.find_windows(CALL, *period)) == 120
        limits = ukc.max_draught_by_tide(CALL, period[0], "2090-01-02T02:00Z")
        assert [each.high_water.hour for each in limits] == [11, 23]

    def test_the_constants_can_be_withdrawn(self, master, verdict):
        ChangeForm(master, "removal", what="tide", of="Exemplar Bar", within="constants.csv").preview().save()
        assert verdict() == "referred"
