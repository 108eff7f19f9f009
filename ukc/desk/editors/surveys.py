"""What charts and surveys propose for a route, to be looked over and signed."""

from dataclasses import replace
from hashlib import sha256
from urllib.parse import urlencode

from ukc.api import route_surveys as surveys
from ukc.api.register import Proposal
from ukc.api.route_surveys import Choices
from ukc.api.survey_jobs import job_of
from ukc.api.survey_views import NEEDED, WARNINGS, offer_in_words, proposal_blocks, proposal_map
from ukc.api.surveys import read_options
from ukc.desk.editors.base import Editor, Typed
from ukc.desk.fields import Field, Section
from ukc.errors import NotFoundError, Problem, option_named_in, with_options_called
from ukc.quantities.feet import lengths_in
from ukc.quantities.measures import with_unit
from ukc.quantities.vocabulary import CATZOCS

SURVEY = "/port/survey"
READING_FIELDS = [
    Field("half_width", "Half-width, for the legs that have none", "m"),
    Field("crs", "Coordinate system", hint="EPSG:32630"),
    Field("unit", "Unit of the depths", choices=("m", "cm", "ft", "fathoms")),
    Field("positive", "Values are positive", choices=("down", "up")),
    Field("datum", "Vertical datum", hint="LAT"),
    Field("reach", "Reach of one sounding", "m"),
    Field("nodata", "Value for no data", hint="-9999"),
    Field("band", "Band of a GeoTIFF"),
    Field("surveyed", "Surveyed on", kind="date"),
]
_LEVEL = Field("clearance_level", "Level that bridges are charted from, above chart datum")
_CATZOC = Field("catzoc", "CATZOC of a survey that states none", choices=CATZOCS)
_LEAVE, _SPLIT = "Leave it as it is", "Split it"


def with_fields_named(text: str) -> str:
    names = {each.name: f"the field “{each.label}”" for each in (*READING_FIELDS, _LEVEL, _CATZOC)}
    return with_options_called(text, names | {"split": "the choices below"})


def _as_on_this_page(text: str) -> str:
    is_of_the_reading = any(each.name == option_named_in(text) for each in READING_FIELDS)
    return with_fields_named(text) + (" The link at the foot leads back to it." if is_of_the_reading else "")


def _key(leg: str) -> str:
    """By its name, since another person may move it meanwhile."""
    return sha256(leg.encode()).hexdigest()[:8]


class SurveyEditor(Editor):
    about = (
        "Each leg takes what is proposed, unless you choose otherwise here. A depth that you type goes in your name."
    )
    opens_with_a_preview = True

    def prepare(self) -> None:
        self._route = surveys.route_in_a_draft(self.draft, self.of)
        self.title = f"Depths from charts for {self._route.name}"
        if (readings := job_of(self.office.home, self.within).readings) is None:
            raise NotFoundError(Problem("These surveys have not been read.", "Send them again."))
        self._readings = readings
        self._as_offered = [each for each in self._proposals(Choices()) if not each.elsewhere]

    def _proposals(self, choices: Choices) -> list[surveys.LegProposal]:
        self._shown = proposals = surveys.proposals_of(self._route, self._readings, choices)
        with lengths_in(self._route.units):
            blocks = proposal_blocks(proposals, self._readings.notes)
            drawing = proposal_map(proposals, surveys.new_outline(self._readings, self._route.outline))
        self.findings = []
        for block in (each for each in blocks if each.heading != NEEDED):  # those are shown as errors
            self.findings.append(replace(block, points=[*map(_as_on_this_page, block.points)]))
            self.findings += [drawing] if block.heading == WARNINGS else []
        return proposals

    def sections(self, typed: Typed) -> list[Section]:
        found = self._readings.by_corridor.values()
        general = [replace(_LEVEL, unit=self.length_unit)] if any(each.overhead for each in found) else []
        general += [] if all(each.is_all_zoned for each in found) else [_CATZOC]
        sections = [Section("", general, columns="wide")] if general else []
        for each in self._as_offered:
            name = each.leg.name
            with lengths_in(self._route.units):
                choices = {_LEAVE: _LEAVE} | ({_SPLIT: f"Split it into {offer_in_words(each)}"} if each.offer else {})
            fields = [
                Field(f"choice-{_key(name)}", "Instead", choices=tuple(choices), labels=tuple(choices.values())),
                Field(f"typed-{_key(name)}", "Or type its depth", self.length_unit),
            ]
            sections.append(Section(name, fields, columns="wide"))
        return sections

    def links(self) -> dict[str, str]:
        again = urlencode({"of": self.of, "job": self.within, "again": "yes"})
        return {f"{SURVEY}?{again}": "Read the files again, with other options"}

    def apply(self, typed: Typed) -> None:
        level = with_unit(typed.get(_LEVEL.name, ""), self.length_unit) if typed.get(_LEVEL.name) else ""
        options = read_options({_LEVEL.name: level, _CATZOC.name: typed.get(_CATZOC.name)})
        names = [each.name for each in self._route.legs]
        depths = {
            name: surveys.typed_depth(with_unit(text, self.length_unit), f"typed-{_key(name)}")
            for name in names
            if (text := typed.get(f"typed-{_key(name)}"))
        }
        choices = Choices(
            left_out=[name for name in names if typed.get(f"choice-{_key(name)}") == _LEAVE],
            split=[name for name in names if typed.get(f"choice-{_key(name)}") == _SPLIT],
            typed=depths,
            by=self.by,
            clearance_level=options.get(_LEVEL.name),
            catzoc=options.get(_CATZOC.name),
        )
        surveys.accept_into(self.draft, self._route.name, self._proposals(choices), self._readings)

    def propose(self, typed: Typed) -> Proposal:
        return surveys.with_their_doubts(super().propose(typed), self._shown)

    def placed(self, problem: Problem, typed: Typed) -> Problem:
        return replace(problem, field=problem.field or option_named_in(problem.fix))
