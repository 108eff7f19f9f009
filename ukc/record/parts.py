"""What the parts of a record have in common."""

from datetime import date, datetime
from typing import Annotated, Literal, TypeAlias

from pydantic import AfterValidator, ConfigDict, Field

EXACT = ConfigDict(strict=True, extra="forbid", allow_inf_nan=False)
"""Nothing is converted or passed over, so a part of the live model that a format lacks cannot slip into a record."""


def _with_offset(text: str) -> str:
    if datetime.fromisoformat(text).tzinfo is None:
        raise ValueError("a time needs its offset")
    return text


def _a_day(text: str) -> str:
    date.fromisoformat(text)
    return text


def _a_day_or_time(text: str) -> str:
    datetime.fromisoformat(text)
    return text


Instant: TypeAlias = Annotated[str, AfterValidator(_with_offset), Field(json_schema_extra={"format": "date-time"})]
Day: TypeAlias = Annotated[str, AfterValidator(_a_day), Field(json_schema_extra={"format": "date"})]
DayOrTime: TypeAlias = Annotated[
    str, AfterValidator(_a_day_or_time), Field(description="A day, or a day and time with or without its offset.")
]
Measure: TypeAlias = Annotated[str, Field(description="A number and its SI unit, such as '8.2 m'.")]
Verdict: TypeAlias = Literal["approved", "refused", "referred"]
