"""The signed record, format 2. docs/record-format.md describes it, and `ukc schema record` prints its schema."""

from typing import Annotated, Any, Final, Literal, TypeAlias

from pydantic import BaseModel, Field, TypeAdapter

from ukc.record.assessment_data import AssessmentData
from ukc.record.parts import EXACT, Instant, Verdict
from ukc.record.transit_data import TransitData

FORMAT: Final = 2
CLEARANCE: Final = "clearance"
DISPENSATION: Final = "dispensation"
REVOCATION: Final = "revocation"
DATE_OF_EFFECT = "date of effect"
ErrataByOwner: TypeAlias = dict[str | None, list[str]]
"""The ids of ukc's own under None, and of a plugin's under its formula or quantity."""


class Part(BaseModel):
    model_config = EXACT | {"frozen": True, "use_attribute_docstrings": True}

    def to_json(self) -> dict[str, Any]:
        return self.model_dump(mode="json", exclude_defaults=True)


class Facts(Part):
    """The transit that an entry is about."""

    ship: str
    imo: str | None
    port: str | None
    timezone: str
    departure: Instant
    verdict: Verdict
    policies: list[str]


class Subject(Facts):
    """The earlier entry that this one dispenses from, revokes or supersedes."""

    id: str
    kind: Literal["clearance", "dispensation"]
    sha256: str


class PluginUsed(Part):
    """A formula or a quantity, and the code that computed it."""

    id: str
    package: str
    version: str
    digest: str
    source: str | None = None
    errata: list[str] = Field(default_factory=list)
    """The plugin's own errata that this version has."""
    pinned_as: list[str] = Field(default_factory=list)
    """Earlier digests of the same code, by which a policy pinned it."""


class LocalTime(Part):
    """An instant that depended on the rules of a named time zone."""

    what: str
    timezone: str
    at: Instant
    """The local time, with the offset that the rules gave it."""


class RevisionNamed(Part):
    """A revision of the port's register."""

    number: int
    sha256: str


class Signed(Part):
    format: Literal[2]
    id: str
    number: int
    previous_sha256: str | None
    """The digest of the record before. It is null for the first."""
    issued_at: Instant
    issued_by: str
    key_id: str
    demonstration: bool
    ukc_version: str
    errata: list[str]
    """The ids of the errata that this ukc had."""
    page_sha256: str
    pdf_certificate_sha256: str | None = None
    request_key: str | None = None
    request_sha256: str | None = None
    card_key: str | None = None
    """The secret part of the link that opens its card with no account."""
    revision: RevisionNamed | None = None
    """The revision that has the port's data on which this was assessed."""
    revision_set_aside: RevisionNamed | None = None
    """The newest revision, where this was assessed on a port file that differed from it."""

    @property
    def made_with(self) -> ErrataByOwner:
        return {None: self.errata}


class ClearanceRecord(Signed):
    """A transit and its assessment, whatever the verdict."""

    kind: Literal["clearance"]
    transit: TransitData
    assessment: AssessmentData
    formulas: list[PluginUsed]
    quantities: list[PluginUsed]
    tzdata_version: str | None
    """The version of the time zone rules, where it is known."""
    local_times: list[LocalTime]
    subject: Subject | None = None
    reason: str | None = None
    from_ship_file: list[str] | None = None
    """In a port that is kept in files: those of her particulars that were as the port's file of her gave them."""

    @property
    def facts(self) -> Facts:
        return Facts(
            ship=self.transit["ship"]["name"],
            imo=self.transit["ship"].get("imo"),
            port=self.transit.get("port"),
            timezone=self.transit["timezone"],
            departure=self.assessment["departure"],
            verdict=self.assessment["verdict"],
            policies=[each["name"] for each in self.transit["policies"]],
        )

    @property
    def plugins(self) -> list[PluginUsed]:
        return [*self.formulas, *self.quantities]

    @property
    def made_with(self) -> ErrataByOwner:
        return super().made_with | {each.id: each.errata for each in self.plugins}

    @property
    def makes_contact(self) -> bool:
        return any(leg["makes_contact"] for leg in self.assessment["legs"])


class Decision(Signed):
    subject: Subject
    reason: str

    @property
    def facts(self) -> Facts:
        return self.subject


class DispensationRecord(Decision):
    """Leave to make a transit that was not approved."""

    kind: Literal["dispensation"]
    conditions: list[str]
    """Those of whoever granted it."""
    transit: TransitData | None = None
    """What it allows, on the port's data at the moment of signing. Format 1 did not say."""
    assessment: AssessmentData | None = None


class RevocationRecord(Decision):
    """The end of a clearance or a dispensation."""

    kind: Literal["revocation"]


Record: TypeAlias = ClearanceRecord | DispensationRecord | RevocationRecord
RECORDS: TypeAdapter[Record] = TypeAdapter(Annotated[Record, Field(discriminator="kind")])


def subject_of(record: Record, digest: str) -> Subject:
    """How a later entry names this one."""
    facts = {name: getattr(record.facts, name) for name in Facts.model_fields}
    return Subject.model_validate(facts | {"id": record.id, "kind": record.kind, "sha256": digest})


def record_schema() -> dict[str, Any]:
    schema = RECORDS.json_schema()
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        "title": f"ukc record, format {FORMAT}",
        **schema,
    }
