"""The transit that a record holds, as the engine takes it."""

import json
from functools import lru_cache

from ukc.model.policy import Policy
from ukc.model.transit import Transit
from ukc.model.validation import validated
from ukc.record.records import Record


def recorded_transit(record: Record) -> Transit:
    given = record["transit"]
    policies = [_policy(json.dumps(each)) for each in given["policies"]]
    return validated(Transit, given | {"policies": policies})


@lru_cache(maxsize=64)
def _policy(written: str) -> Policy:
    """A year of records has only a few."""
    return validated(Policy, json.loads(written))
