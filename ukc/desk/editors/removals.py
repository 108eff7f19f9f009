"""Changes that have nothing to fill in: removing something, and undoing a revision."""

from collections.abc import Callable
from typing import NamedTuple

from ukc.api import editing, register
from ukc.api.editing import Draft, details, notices, policies, routes, ships, stations
from ukc.api.register import Proposal
from ukc.desk.editors.base import Editor, Typed
from ukc.errors import NotFoundError, Problem


class _Kind(NamedTuple):
    title: str
    back: str
    remove: Callable[[Draft, str, str], None]
    """Given the draft, what is removed, and what that belongs to."""
    can_wait: bool = False


_KINDS = {
    "logo": _Kind("Remove the logo", "/port", lambda draft, *_: details.remove_logo(draft)),
    "route": _Kind("Remove the route {}", "/port", lambda draft, name, _: routes.remove_route(draft, name)),
    "later depths": _Kind(
        "Cancel the later depths of {}", "/port", lambda d, leg, _: routes.cancel_later_depths(d, leg)
    ),
    "notice": _Kind("Take down the notice {}", "/port", notices.remove_notice),
    "ended notices": _Kind(
        "Take down the notices that have ended", "/port", lambda d, *_: notices.remove_ended_notices(d)
    ),
    "ship": _Kind("Remove the ship {}", "/ships", lambda draft, name, _: ships.remove_ship(draft, name)),
    "policy": _Kind("Remove the policy {}", "/policy", lambda d, _, path: policies.remove_policy(d, path), True),
    "rule": _Kind("Remove rule {}", "/policy", lambda d, rule, path: policies.remove_rule(d, path, rule), True),
    "case": _Kind("Remove the test case “{}”", "/policy", lambda d, title, path: policies.remove_case(d, path, title)),
    "tide": _Kind(
        "Withdraw a tide at {}", "/tides", lambda d, name, path: stations.withdraw(d, stations.TIDE, name, path)
    ),
    "current": _Kind(
        "Withdraw a current at {}", "/tides", lambda d, name, path: stations.withdraw(d, stations.CURRENT, name, path)
    ),
    "tide station": _Kind(
        "Remove the tide station {}", "/tides", lambda d, name, _: stations.remove_station(d, stations.TIDE, name)
    ),
    "current station": _Kind(
        "Remove the current station {}", "/tides", lambda d, name, _: stations.remove_station(d, stations.CURRENT, name)
    ),
}


class Removal(Editor):
    def prepare(self) -> None:
        super().prepare()
        if (kind := _KINDS.get(self.what)) is None:
            raise NotFoundError(Problem("It is not said what to remove.", "Use the link on its own page."))
        self.title, self.back, self.can_wait = kind.title.format(self.of), kind.back, kind.can_wait

    def apply(self, typed: Typed) -> None:
        _KINDS[self.what].remove(self.draft, self.of, self.within)


class Undoing(Editor):
    about = "This makes a new revision that reverses it. Every other change stays, and so does the history."
    back = "/port/history"

    def prepare(self) -> None:
        self._number = int(self.of) if self.of.isdecimal() and len(self.of) < 10 else 0
        if not register.history(self.office, self._number, self._number):
            raise NotFoundError(Problem("There is no such revision.", "Choose one under History."))
        self.title = f"Undo revision {self._number}"

    def propose(self, typed: Typed) -> Proposal:
        return editing.propose_undoing(self.office, self._number, self.revision)
