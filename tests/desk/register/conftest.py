import pytest

from support.desk import CALL
from support.register import imported


@pytest.fixture
def port_file(three_days_before):
    return None


@pytest.fixture
def master(run, port, visitor):
    """At a desk whose register has the example port as its revision 1."""
    imported(run, port)
    return visitor("harbour-master")


@pytest.fixture
def verdict(master):
    """Of the example's call, with changes."""

    def verdict(**changes):
        response = master.post("/api/v1/assessments", json=CALL | changes)
        assert response.status_code == 200, response.text
        return response.json()["verdict"]

    return verdict


@pytest.fixture
def cleared(master):
    """The reference of an approval for the example's call."""
    issued = master.post("/api/v1/clearances", json=CALL, headers={"Idempotency-Key": "one"}).json()
    assert issued["verdict"] == "approved"
    return issued["id"]
