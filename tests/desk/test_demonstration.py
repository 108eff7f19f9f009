import os
import socket
from contextlib import closing

import pytest

from ukc.api.board import movement_board
from ukc.api.gauges import gauge_statuses
from ukc.api.handovers import waiting_handovers
from ukc.api.offices import open_office
from ukc.desk.serving import set_up_demo
from ukc.desk.state import Desk


@pytest.mark.parametrize("now", ["2027-01-06T02:10Z", "2027-01-13T17:50Z"], ids=["neaps", "springs"])
def test_the_day_is_busy_on_any_tide_and_uses_no_network(clock, monkeypatch, tmp_path, now):
    clock.set(now)
    monkeypatch.setattr(os, "environ", {"UKC_SMTP_URL": "smtp://mail.example.org"})
    monkeypatch.setattr(socket.socket, "connect", None)
    set_up_demo(tmp_path / "demo", "http://127.0.0.1:8000")
    with closing(open_office()) as office:
        board = movement_board(Desk(office, None).rechecker())
        (gauge,) = gauge_statuses(office, office.register.current())
        assert (gauge.state, gauge.source) == ("good", "SIMULATED, not real water")
        assert [each.listing.ship for each in board.to_decide if each.was_allowed] == ["Example Bulker"]
        assert (
            len(board.coming) >= 4
            and board.set_aside
            and waiting_handovers(office)
            and "UKC_SMTP_URL" not in os.environ
        )
