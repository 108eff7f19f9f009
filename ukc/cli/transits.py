"""check and clear."""

import time
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.flags import ROW_FLAGS, TABLE_FLAGS, flags_for
from ukc.cli.options import EXIT_CODES, examples, new_group
from ukc.cli.output import (
    TONES,
    announce_new_key,
    print_json,
    progress_bar,
    say,
    show_blocks,
    show_table,
    warn,
    warn_of_broken_plugins,
)
from ukc.errors import ArchiveError, bad_input, with_options_called

if TYPE_CHECKING:
    from collections.abc import Iterable

    from ukc.api.offices import Office
    from ukc.api.plans import TransitPlan
    from ukc.api.traffic import RowResult, Traffic

app = new_group()
TransitOrTable = Annotated[
    Path, typer.Argument(metavar="TRANSIT", help="A transit in YAML or JSON, or a CSV or xlsx of many for one port.")
]
_TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xls")


@app.command(
    epilog=examples(
        "check transit.yaml",
        "check transit.yaml --at 2027-01-15T08:00Z --details",
        "check traffic.csv --port port.yaml --csv results.csv",
    )
)
def check(
    transit: TransitOrTable,
    at: o.At = None,
    details: Annotated[bool, typer.Option("--details", help="Show each leg's budget, rules and formulas.")] = False,
    port: o.PortFile = None,
    timezone: o.Timezone = None,
    dates: o.DateOrder = None,
    sheet: o.Sheet = None,
    csv: o.Csv = None,
    json: o.Json = False,
) -> None:
    """Assess a transit. Nothing is signed or stored."""
    warn_of_broken_plugins()
    if transit.suffix.lower() in _TABLES:
        from ukc.api.traffic import check_traffic

        _refuse_unused("a table", at=at, details=details)
        traffic = _traffic(transit, port, timezone, dates, sheet)
        _finish_traffic(check_traffic(traffic), traffic, csv, json)
    from ukc.api.plans import assess, loaded

    _refuse_unused("one transit", timezone=timezone, dates=dates, sheet=sheet, csv=csv)
    plan = loaded(transit, port, at)
    if json:
        print_json(assess(plan).to_json())
    else:
        _show(plan, details)
    raise typer.Exit(EXIT_CODES[assess(plan).verdict])


@app.command(
    epilog=examples(
        'clear transit.yaml --out reports --by "Duty harbour master"',
        'clear transit.yaml --supersedes 20270115-7K2M-Q9XD --reason "Sails on the next tide"',
        "clear traffic.xlsx --port port.yaml --out reports",
    )
)
def clear(
    transit: TransitOrTable,
    out: o.Out = Path("reports"),
    by: Annotated[str | None, typer.Option(help="Who issues it; by default UKC_ISSUER, or your login.")] = None,
    at: o.At = None,
    pdf: o.Pdf = None,
    supersedes: Annotated[str | None, typer.Option(metavar="ID", help="The clearance that this replaces.")] = None,
    reason: Annotated[str | None, typer.Option(help="Why that one is superseded.")] = None,
    port: o.PortFile = None,
    timezone: o.Timezone = None,
    dates: o.DateOrder = None,
    sheet: o.Sheet = None,
    csv: o.Csv = None,
    despite_register: o.DespiteRegister = False,
    json: o.Json = False,
) -> None:
    """Assess, sign and archive a transit, and write its report. A refusal gets one too."""
    from ukc.api.issuing import clear_at, in_todays_weather
    from ukc.api.plans import loaded
    from ukc.api.traffic import clear_traffic

    warn_of_broken_plugins()
    office = o.open_office(pdf)
    try:
        if transit.suffix.lower() in _TABLES:
            _refuse_unused("a table", at=at, supersedes=supersedes, reason=reason)
            traffic = _traffic(transit, port, timezone, dates, sheet)
            _finish_traffic(
                clear_traffic(traffic, office, out, by, despite_register=despite_register), traffic, csv, json
            )
        _refuse_unused("one transit", timezone=timezone, dates=dates, sheet=sheet, csv=csv)
        plan = in_todays_weather(office, loaded(transit, port, at))
        _warn_of_twins(office, plan, supersedes)
        clearance = clear_at(
            office, plan, out, by=by, supersedes=supersedes, reason=reason, despite_register=despite_register
        )
    finally:
        announce_new_key(office)
    if clearance.assessment.departure.timestamp() < time.time() - 86400:
        warn("Warning: this departure is in the past. Check the date.")
    if json:
        print_json(clearance.to_json())
    else:
        _show(plan, details=False)
        say(f"\nSigned and archived as {clearance.id}, entry {clearance.number}.", "bold")
        for file in clearance.files:
            say(f"  {file}")
    raise typer.Exit(EXIT_CODES[clearance.assessment.verdict])


def _warn_of_twins(office: "Office", plan: "TransitPlan", supersedes: str | None) -> None:
    from ukc.api.rechecks import twins_of

    with suppress(ArchiveError):  # the issuing then fails, and says so
        for twin in twins_of(office, plan):
            if (supersedes or "").strip().upper() not in (twin.id, str(twin.number)):
                warn(f"Warning: {twin.id} already lets her sail at about this time, and will go on standing.")
                warn("Revoke it if it is not wanted. To replace a clearance as you issue, name it with --supersedes.")


def _refuse_unused(what: str, **given: object) -> None:
    if unused := [f"--{name}" for name, value in given.items() if value]:
        raise bad_input(f"{', '.join(unused)} cannot be used with {what}.", "Leave that out.")


def _show(plan: "TransitPlan", details: bool) -> None:
    from ukc.api.plans import units_of
    from ukc.quantities.feet import lengths_in

    with lengths_in(units_of(plan)):
        _show_assessment(plan, details)


def _show_assessment(plan: "TransitPlan", details: bool) -> None:
    from ukc.api.plans import assessed
    from ukc.quantities.times import written
    from ukc.report.front_page import findings, policies_in_words
    from ukc.report.layout import Block
    from ukc.report.tables import leg_tables, legs_block

    transit, assessment = assessed(plan).transit, assessed(plan).assessment
    say(assessment.summary, TONES[assessment.verdict])
    policies = policies_in_words(transit, assessment)
    say(f"{transit.ship.name}, departing {written(assessment.departure)}, under {policies}.")
    front = [legs_block(assessment), *findings(transit, assessment, every_reason=True)]
    show_blocks(front)
    said = {point for block in front for point in block.points}
    show_blocks([Block("Notes", points=[each for each in assessment.notes if each not in said])])
    for number, leg in enumerate(assessment.legs if details else (), 1):
        say(f"\nLeg {number}: {leg.name}", "bold underline")
        show_blocks(leg_tables(leg, assessment, len(transit.policies) > 1, with_ids=True))


def _traffic(
    table: Path, port_file: Path | None, timezone: str | None, dates: o.Dates | None, sheet: str | None
) -> "Traffic":
    from ukc.api.traffic import load_traffic

    with flags_for(table, TABLE_FLAGS):
        return load_traffic(table, port_file, timezone, dates.value if dates else None, sheet)


def _finish_traffic(arriving: "Iterable[RowResult]", traffic: "Traffic", csv: Path | None, json: bool) -> None:
    from collections import Counter
    from dataclasses import asdict, replace

    from ukc.api.installation import write_file
    from ukc.api.traffic import passed_over_in_words
    from ukc.quantities.figures import rounded
    from ukc.quantities.times import written
    from ukc.report.csv_text import as_csv
    from ukc.report.layout import Line, Table

    results = []
    with progress_bar("Assessing") as progress:
        for result in arriving:
            results.append(replace(result, summary=with_options_called(result.summary, ROW_FLAGS)))
            if progress:
                progress(len(results), len(traffic.rows))
    outcomes = ["refused" if each.status in ("revoked", "superseded") else each.verdict for each in results]
    if json:
        for failed in (each for each in results if each.verdict == "error"):
            warn(f"Error in row {failed.row}: {failed.summary}")
        for sentence in passed_over_in_words(traffic.passed_over):
            warn(f"Warning: {sentence}")
        passed_over = [asdict(each) for each in traffic.passed_over]
        print_json({"transits": [each.to_json() for each in results], "passed_over": passed_over})
    else:
        lines = [
            Line(
                [
                    str(each.row),
                    each.ship,
                    written(each.departure) if each.departure else "",
                    f"{each.id} (issued before)" if each.already_issued else each.id or "",
                    each.summary if each.verdict != "error" else f"Error: {each.summary}",
                ],
                "" if outcome == "approved" else "failed",
            )
            for each, outcome in zip(results, outcomes, strict=True)
        ]
        reference = "Reference" if any(each.id for each in results) else ""
        show_table(Table(["Row", "Ship", "Departs", reference, "Result"], lines, (0,)))
        if sentences := passed_over_in_words(traffic.passed_over):
            say("\n" + "\n".join(sentences))
        say("\n" + ", ".join(f"{name}: {count}" for name, count in Counter(outcomes).items()), "bold")
    if csv:
        head = ["row", "ship", "departure", "verdict", "margin_m", "id", "status", "already_issued", "summary"]
        printed = [replace(each, margin_m=each.margin_m and rounded(each.margin_m, "down", 3)) for each in results]
        write_file(csv, as_csv(head, ([getattr(each, key) for key in head] for each in printed)))
    worst = next(each for each in ("error", "refused", "referred", "approved") if each in outcomes)
    raise typer.Exit(EXIT_CODES.get(worst, o.BAD_INPUT))
