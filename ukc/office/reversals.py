"""Finds that an import would reverse what someone else has saved, as a stale copy of the port's files does."""

import time
from collections.abc import Iterator
from contextlib import suppress

from ukc.errors import NotGenuineError
from ukc.model.fields import plain_label
from ukc.office.register import Proposal, Register
from ukc.plugins.catalogue import installed_catalogue
from ukc.port.changes.ports import changes_between
from ukc.port.changes.sentences import UNDO_THEIRS, Change
from ukc.port.ports import Port
from ukc.port.stations import PortError

MOST_LOOKED_BACK = 100


def reversals(register: Register, proposal: Proposal, by: str) -> Iterator[Change]:
    """A value is reversed if it differs from the newest revision just as it did before someone changed it."""
    now, newest = time.time(), proposal.follows

    def to_the_newest(port: Port) -> set[str]:
        changes = changes_between(port, register.port_at(newest), now, installed_catalogue())
        return {each.sentence for each in changes if not each.is_cosmetic}

    with suppress(PortError, NotGenuineError):  # a revision that cannot be read is queried as a whole
        recent = [each for each, _ in register.revisions(max(2, newest - MOST_LOOKED_BACK + 1), newest)]
        lacking = to_the_newest(proposal.port) if recent else set()
        while lacking and any(plain_label(each.by) != plain_label(by) for each in recent):
            revision = recent.pop()
            reversed_here = lacking & to_the_newest(register.port_at(revision.number - 1))
            lacking -= reversed_here
            if reversed_here and plain_label(revision.by) != plain_label(by):
                sentence = f"This reverses a change by {revision.by} in revision {revision.number}."
                warning = f"These files may be a stale copy. They lack this, from {revision.by}: {min(reversed_here)}"
                yield Change(sentence, UNDO_THEIRS, warning)
