"""route survey."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o, survey_options as s
from ukc.cli.options import examples, open_office
from ukc.cli.output import announce_new_key, print_json, progress_bar, say, show_blocks
from ukc.errors import bad_input
from ukc.report.layout import Block

if TYPE_CHECKING:
    from ukc.api.offices import Office
    from ukc.api.rechecks import UpcomingTransit
    from ukc.api.route_surveys import LegProposal, RouteReadings, RouteToSurvey

SURVEY_EXAMPLES = examples(
    'route survey "Main Channel" ENC_ROOT --clearance-level "2.99 m"',
    'route survey "Main Channel" ENC_ROOT --newer bar.bag --by "Harbour master" --reason "Survey of 12 January"',
    'route survey approach.yaml ENC_ROOT --half-width "60 m" --out surveyed.yaml',
)


@dataclass
class _Outcome:
    changes: list[str] = field(default_factory=list)
    advice: list[str] = field(default_factory=list)
    to_confirm: list[str] = field(default_factory=list)
    words_to_confirm: str = ""
    failing: "list[UpcomingTransit] | None" = None
    """None where the route is not known to be a port's."""
    revision: int | None = None


def survey_route(
    route: Annotated[str, typer.Argument(help="A route file, or the name of one of the port's routes.")],
    files: s.Files,
    out: Annotated[Path | None, typer.Option(help="Accept it as this new route file.")] = None,
    by: Annotated[str, typer.Option(help="Who accepts it, or types a depth.")] = "",
    reason: Annotated[str, typer.Option(help="Why. With --by, this accepts it as a revision of the register.")] = "",
    confirm: Annotated[
        list[str] | None,
        typer.Option(metavar="WORDS", help="For a change that needs it, such as 'more water'. Repeatable."),
    ] = None,
    half_width: Annotated[str | None, typer.Option(metavar="LENGTH", help="For the legs that have none.")] = None,
    clearance_level: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTH", help="How far above chart datum the chart measures the clearances of bridges from."
        ),
    ] = None,
    catzoc: Annotated[str | None, typer.Option(help="The zone of confidence, where a file does not say.")] = None,
    leg: Annotated[list[str] | None, typer.Option(metavar="NAME", help="Change only this leg. Repeatable.")] = None,
    split: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Split this leg as offered. Repeatable.")
    ] = None,
    typed: Annotated[
        list[str] | None, typer.Option(metavar="NAME=DEPTH", help="Give a leg this depth, on your word. Repeatable.")
    ] = None,
    newer: s.Newer = None,
    crs: s.Crs = None,
    unit: s.Unit = None,
    positive: s.Positive = None,
    datum: s.Datum = None,
    nodata: s.NoData = None,
    reach: s.Reach = None,
    band: s.Band = None,
    surveyed: s.Surveyed = None,
    port: Annotated[Path | None, typer.Option(help="The route's port file; by default, the register.")] = None,
    json: o.Json = False,
) -> None:
    """Propose each leg's depth from charts and surveys. Nothing is changed without --out, or --by and --reason."""
    from ukc.api.survey_readers import reader_apart

    given = s.stated(crs, unit, positive, datum, nodata, reach, band, surveyed)
    given |= {"half_width": half_width, "clearance_level": clearance_level, "catzoc": catzoc}
    is_a_file = Path(route).suffix.lower() in (".yaml", ".yml", ".json") or Path(route).is_file()
    if reason and (out or port or is_a_file):
        fix = (
            "For a revision, name one of the register's routes, with no --port or --out. For a file, give --out alone."
        )
        raise bad_input("--reason makes a revision of the register, and this is about files.", fix)
    if (reason and not by) or (by and not (reason or out or typed)):
        raise bad_input("A revision needs its author and its reason.", "Give --by and --reason.")
    with s.as_flags():
        with reader_apart() as reader, progress_bar("Reading") as progress:
            from ukc.api import route_surveys as surveys
            from ukc.api.surveys import read_options
            from ukc.quantities.feet import lengths_in

            options = read_options(given)
            office, found = _find(route, port, is_a_file=is_a_file)
            choices = surveys.choices_from(found, options, leg or [], split or [], typed or [], by)
            if out:
                surveys.check_can_write(out)
            readings = surveys.read_for_route(
                reader, found, files, newer or [], options, progress, with_parts=bool(split)
            )
        proposals, outcome = surveys.proposals_of(found, readings, choices), _Outcome()
        if office and (reason or not any(each.wanting for each in proposals)):
            words = " ".join(confirm or ())
            outcome = _try_on_the_port(office, found, proposals, readings, by=by, reason=reason, confirm=words)
        if out:
            outcome.advice, outcome.to_confirm = surveys.write_route(out, found, proposals, readings), []
    with lengths_in(found.units):
        _show(proposals, readings.notes, outcome, out, json=json)


def _find(route: str, port: Path | None, *, is_a_file: bool) -> "tuple[Office | None, RouteToSurvey]":
    from ukc.api import route_surveys as surveys
    from ukc.api.surveys import ports_datum_and_units

    if is_a_file:
        return None, surveys.route_in_a_file(Path(route), *ports_datum_and_units(port))
    from ukc.api import editing, register

    office = open_office(pdf=False)
    if port:
        return office, surveys.route_in_a_draft(surveys.draft_of_a_port_file(port), route)
    if not (revision := register.last_revision(office)):
        raise bad_input("There is no such file, and no register.", "Name a route file, or give --port.", route)
    return office, surveys.route_in_a_draft(editing.draft_of(office, revision), route)


def _try_on_the_port(
    office: "Office",
    route: "RouteToSurvey",
    proposals: "list[LegProposal]",
    readings: "RouteReadings",
    *,
    by: str,
    reason: str,
    confirm: str,
) -> _Outcome:
    from ukc.api import editing, register, route_surveys as surveys

    draft = route.draft
    assert draft
    surveys.accept_into(draft, route.name, proposals, readings)
    if draft.port.revision is None:
        return _Outcome(failing=surveys.clearances_lost_by(office, draft))
    proposal = surveys.with_their_doubts(editing.propose(office, draft, draft.port.revision.number), proposals)
    changes = [each.sentence for each in proposal.changes]
    failing = register.clearances_that_would_fail(office, proposal)
    outcome = _Outcome(changes, draft.advice, proposal.warnings, proposal.words_to_confirm, failing)
    if reason and changes:
        outcome.revision = register.save(office, proposal, by=by, reason=reason, confirmed=confirm).number
        announce_new_key(office)
    return outcome


def _show(proposals: "list[LegProposal]", notes: list[str], outcome: _Outcome, out: Path | None, *, json: bool) -> None:
    from ukc.api import survey_views

    failing, is_saved = outcome.failing or [], outcome.revision is not None
    if json:
        shown = {
            "legs": [survey_views.proposal_as_json(each) for each in proposals],
            "notes": [*notes, *outcome.advice],
            "changes": outcome.changes,
            "to_confirm": outcome.to_confirm,
            "no_longer_hold": [{"id": each.listing.id, "reasons": each.recheck.reasons} for each in failing],
            "revision": outcome.revision,
            "out": out,
        }
        print_json(s.with_flags_in(shown))
        return
    clearances = [f"{each.listing.id}, {each.listing.ship}. {' '.join(each.recheck.reasons)}" for each in failing]
    if outcome.failing == []:
        clearances = ["None of those that are still to be sailed."]
    blocks = [
        *survey_views.proposal_blocks(proposals, notes),
        Block(
            "Confirmed" if is_saved else f"To be confirmed as “{outcome.words_to_confirm}”", points=outcome.to_confirm
        ),
        Block(f"Clearances that {'' if is_saved else 'would '}no longer hold", points=clearances),
        Block("Still to do" if out else "Good to know", points=outcome.advice),
    ]
    show_blocks(s.with_flags_in(blocks))
    if is_saved:
        say(f"\nSigned and saved as revision {outcome.revision}.", "bold")
    elif out:
        say(f"\nWrote {out}. Once the port uses it, 'ukc recheck' shows which clearances still hold.", "bold")
    elif outcome.changes:
        say("\nNothing was saved. To accept this, give --by and --reason.", "bold")
    else:
        say("\nNothing was changed. --out writes this as a route file.", "bold")
