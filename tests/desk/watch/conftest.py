import pytest

from support.desk import FORM


@pytest.fixture(autouse=True)
def early_that_day(clock):
    clock.set("2027-01-15T04:00Z")


@pytest.fixture
def master(early_that_day, visitor):
    return visitor("harbour-master")


@pytest.fixture
def officer(early_that_day, visitor):
    return visitor("officer")


@pytest.fixture
def issue(master):
    """Issues the example's call with changes, and gives the entry's page. `signing` is typed in the last form."""

    def issue(changes=None, **signing):
        return master.submit(master.get("/assessment", params=FORM | (changes or {})), "/clearances", **signing)

    return issue
