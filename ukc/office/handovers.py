"""Assessments that an officer has handed to the harbour master. Nothing is signed, and each is assessed anew."""

import json
import time
from dataclasses import asdict, dataclass

import sqlalchemy as sa

from ukc.archive.database import Database
from ukc.archive.entries import plain_ship_name
from ukc.archive.schema import handovers
from ukc.engine.passage import DAY
from ukc.engine.windows import HOLDS_AT_MOST

_KEPT_S = DAY
"""After her departure."""


@dataclass(frozen=True)
class Handover:
    id: str
    by: str
    at: int
    note: str
    query: str
    """What was typed, as in the address of its assessment."""
    ship: str
    route: str | None
    direction: str | None
    draught_m: float
    departure: int
    verdict: str
    margin: str

    def is_near(self, ship: str, departure: float) -> bool:
        return plain_ship_name(ship) == plain_ship_name(self.ship) and abs(departure - self.departure) <= HOLDS_AT_MOST


def keep(database: Database, handover: Handover, replacing: str = "") -> None:
    is_stale = handovers.c.departure < int(time.time() - _KEPT_S)
    # One for a time that has passed must be seen too.
    departure = max(handover.departure, handover.at)
    with database.writing() as connection:
        connection.execute(handovers.delete().where(is_stale | handovers.c.id.in_([handover.id, replacing])))
        connection.execute(
            handovers.insert(), {"id": handover.id, "departure": departure, "content": json.dumps(asdict(handover))}
        )


def waiting(database: Database) -> list[Handover]:
    if not database.exists():
        return []
    query = sa.select(handovers.c.content).where(handovers.c.departure >= int(time.time() - _KEPT_S))
    with database.reading() as connection:
        return [Handover(**json.loads(each)) for each in connection.scalars(query.order_by(handovers.c.departure))]


def close(database: Database, handover: str) -> None:
    with database.writing() as connection:
        connection.execute(handovers.delete().where(handovers.c.id == handover))
