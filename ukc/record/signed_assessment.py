"""The assessment that a record holds, as the engine gave it, so that it can be shown without being worked again."""

from functools import cache
from typing import Any

from pydantic import TypeAdapter

from ukc.engine.results import Assessment, key_with_unit
from ukc.quantities.times import recorded_moment
from ukc.record.assessment_data import AssessmentData

_MOMENTS = frozenset(("departure", "arrival", "enters", "leaves", "at", "opens", "closes"))


def signed_assessment(data: AssessmentData, zone_name: str) -> Assessment:
    def as_given(value: Any, key: str = "") -> Any:
        if isinstance(value, list):
            return [as_given(each, key) for each in value]
        if key == "rules":
            value = value | {e: value[key_with_unit(e, value["unit"])] for e in ("required", "actual", "margin")}
        if isinstance(value, dict) and key != "quantities":
            return {name: as_given(each, name) for name, each in value.items()}
        return recorded_moment(value, zone_name) if value and key in _MOMENTS else value

    return _reader().validate_python(as_given(data))


@cache
def _reader() -> TypeAdapter[Assessment]:
    return TypeAdapter(Assessment)
