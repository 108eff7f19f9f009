import pytest

from support.desk import CALL
from support.gauges import HOUR, READINGS, Kartverket, Noaa, posted, surge, with_gauge


@pytest.fixture(autouse=True)
def before_the_surge(clock):
    clock.set("2027-01-15T00:30:05Z")


@pytest.fixture(params=[Noaa, Kartverket])
def agency(request, port, monkeypatch):
    agency = request.param()
    monkeypatch.setenv(agency.setting, agency.url)
    with_gauge(port, agency.gauge)
    yield agency
    agency.stop()


@pytest.fixture
def master(before_the_surge, visitor):
    return visitor("harbour-master")


@pytest.fixture
def assess(master):
    def assess(**changes):
        response = master.post("/api/v1/assessments", json=CALL | changes)
        assert response.status_code == 200, response.text
        return response.json()

    return assess


@pytest.fixture
def issue(master):
    def issue(**changes):
        response = master.post("/api/v1/clearances", json=CALL | changes, headers={"Idempotency-Key": str(changes)})
        assert response.status_code == 201, response.text
        return response.json()

    return issue


@pytest.fixture
def gauge(run, port, visitor):
    client = visitor()
    client.headers["Authorization"] = (
        "Bearer " + run("gauge", "token", "--port", port / "port.yaml", "--json").json["token"]
    )
    return client


@pytest.fixture
def read(gauge, clock):
    """Moves the clock on to that time, and posts the readings of the two hours before it."""

    def read(until, residual=surge, hours=2):
        clock.go_on(until + 5 - clock.now())
        response = gauge.post(READINGS, json=posted(until - hours * HOUR, until, residual))
        assert response.status_code == 200, response.text
        return response.json()

    return read
