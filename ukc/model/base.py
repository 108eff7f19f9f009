"""The base of every model: forgiving about how keys are spelled, strict about which there are."""

from collections.abc import Iterator, Mapping
from typing import Any, ClassVar, TypeAlias

from pydantic import BaseModel, ConfigDict, model_validator

from ukc.errors import BadValueError, Conflict, quoted
from ukc.quantities.spelling import plain_key


def with_plain_keys(data: Any) -> Any:
    if not isinstance(data, Mapping):
        return data
    written: dict[str, Any] = {}
    for key in data:
        if (first := written.setdefault(plain_key(key), key)) != key:
            raise BadValueError(f"{quoted(first)} and {quoted(key)} are the same key.", "Keep one of them.")
    return {plain: data[key] for plain, key in written.items()}


Conflicts: TypeAlias = Iterator[Conflict]


class Model(BaseModel):
    """Methods named `check_...` yield conflicts between fields.

    They are not pydantic validators, which are skipped once any field has failed: ukc.model.validation runs them on
    whatever could be read, so that all errors come at once.
    """

    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True, serialize_by_alias=True)
    checks: ClassVar[tuple[str, ...]] = ()

    @classmethod
    def __pydantic_init_subclass__(cls, **kwargs: Any) -> None:
        cls.checks = (*cls.checks, *(name for name in vars(cls) if name.startswith("check_")))

    @classmethod
    def from_shorthand(cls, value: Any) -> Any:
        """The mapping that a single value stands for, where the model has such a short form."""
        return value

    @model_validator(mode="before")
    @classmethod
    def _spell_keys(cls, data: Any) -> Any:
        if not isinstance(data, dict):
            return cls.from_shorthand(data)
        return data if data.keys() <= cls.__pydantic_fields__.keys() else with_plain_keys(data)

    def as_written(self) -> dict[str, Any]:
        """Plain data that reads back as exactly this model."""
        return self.model_dump(mode="json", exclude_defaults=True)

    @classmethod
    def build_all(cls) -> None:
        """Models are built when first used, for a quick start. A server builds them first, since threads would race."""
        for kind in cls.__subclasses__():
            kind.model_rebuild()
            kind.build_all()
