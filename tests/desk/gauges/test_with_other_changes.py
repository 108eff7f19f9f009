"""A clearance is rechecked on the port's data, the day's weather and the gauges. A small fault hides no greater one.

At her planned time she has 0.56 m in hand on The Bar, and at the ends of her window 0.02 m.
"""

import pytest

from support import edit
from support.desk import FORM, flagged_on_the_board, reference_of
from support.forms import words_of
from support.gauges import at, steady, with_gauge
from ukc.api.mail import attend_to_the_mail


@pytest.fixture
def port(port):
    return with_gauge(port, "own")


@pytest.fixture
def reference(master, mailbox):
    return reference_of(master.submit(master.get("/assessment", params=FORM), "/clearances", email="pilot@example.org"))


@pytest.fixture
def board(master, desk, reference):
    """Sends what mail is due, and gives the words of the board, on which she must be flagged."""

    def board():
        attend_to_the_mail(desk.office, desk.rechecker)
        assert flagged_on_the_board(master) == [reference]
        return words_of(master.get("/"))

    return board


@pytest.fixture
def enter(master):
    return lambda **weather: master.submit(master.get("/weather"), "/weather", hours="12", **weather)


def ask_for_more(port):
    edit(port / "policy.yaml", "at_least: 0.3 m", "at_least: 0.5 m")


@pytest.mark.parametrize("first", ["surge", "waves", "policy"])
def test_the_loss_of_her_windows_ends_does_not_hide_a_deficit(first, port, enter, read, board, mailbox):
    if first == "policy":
        ask_for_more(port)
    else:
        enter(**{"surge": {"surge": "-0.2"}, "waves": {"wave_height": "1.2"}}[first])
    assert "Her planned time holds" in board()
    read(at("04:00"), steady(-0.9))
    shown = board()
    assert "She would now be refused" in shown and "Her planned time holds" not in shown
    assert mailbox.statuses("pilot@example.org")[1:] == ["NO LONGER HOLDS"] * 2


def test_nor_does_it_hide_the_days_weather(port, enter, board, mailbox):
    ask_for_more(port)
    assert "Her planned time holds" in board()
    enter(surge="-0.9")
    assert "The day's weather is worse than she was cleared for. She would now be refused" in board()
    assert mailbox.statuses("pilot@example.org")[1:] == ["NO LONGER HOLDS"] * 2


def test_waves_and_a_deficit_that_she_could_bear_singly_fail_her_together(enter, read, board):
    read(at("04:00"), steady(-0.4))
    assert "Her planned time holds" in board()
    enter(wave_height="1.4")  # half of the 0.6 m by which they have grown is taken off
    assert "She would now be refused" in board()


def test_weather_and_a_gauge_that_change_nothing_are_not_blamed(port, enter, read, board, mailbox):
    ask_for_more(port)
    board()
    enter(wave_height="0.5")
    read(at("04:00"), steady(0))
    shown = board()
    assert "Her planned time holds" in shown and "weather is worse" not in shown
    assert mailbox.statuses("pilot@example.org")[1:] == ["NO LONGER HOLDS"]
