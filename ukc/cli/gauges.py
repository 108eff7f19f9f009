"""gauge, and the commands under it."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group, open_office
from ukc.cli.output import print_json, say, show_blocks, warn_of_broken_plugins

if TYPE_CHECKING:
    from ukc.api.gauges import GaugeStatus
    from ukc.api.ports import Port

app = new_group()
gauge = new_group("Poll the live gauges once, and show them. It exits 1 unless each is good and every clearance holds.")
app.add_typer(
    gauge,
    name="gauge",
    invoke_without_command=True,
    no_args_is_help=False,
    epilog=examples("gauge", "gauge --port port.yaml --no-poll"),
)
Station = Annotated[str | None, typer.Argument(help="The port's tide station, if several have a gauge.")]


@gauge.callback()
def poll(
    context: typer.Context,
    port: o.PortFile = None,
    asks: Annotated[
        bool, typer.Option("--poll/--no-poll", help="Ask each source, or only show what is stored.")
    ] = True,
    json: o.Json = False,
) -> None:
    if context.invoked_subcommand:
        if port or json:
            raise typer.BadParameter(f"Put the options after '{context.invoked_subcommand}'.")
        return
    from ukc.api import gauges
    from ukc.api.rechecks import Rechecker, rechecks_as_json
    from ukc.report.layout import Block

    warn_of_broken_plugins()
    office = open_office()
    its_port = gauges.port_with_gauges(office, port)
    if asks:
        gauges.poll_gauges(office, its_port, at_once=True)
    statuses = gauges.gauge_statuses(office, its_port)
    upcoming = Rechecker(office, its_port, looks_for_ports=True).still_to_be_sailed()
    flagged = [each for each in upcoming if each.recheck.holds_now is False]
    if json:
        print_json({"gauges": [each.to_json() for each in statuses]} | rechecks_as_json(upcoming))
    else:
        _show(its_port, statuses)
        failing = [f"{each.listing.id}, {each.listing.ship}. {' '.join(each.recheck.reasons)}" for each in flagged]
        show_blocks([Block("These clearances NO LONGER HOLD", points=failing)])
    raise typer.Exit(o.FAILED if flagged or not all(each.is_sound for each in statuses) else 0)


@gauge.command(
    epilog=examples('gauge clear-doubt --by "Duty harbour master" --reason "The tide board reads as predicted."')
)
def clear_doubt(
    by: Annotated[str, typer.Option(help="Who vouches for the water.")],
    reason: Annotated[str, typer.Option(help="How the water was checked.")],
    station: Station = None,
    gauge_is_right: Annotated[
        bool,
        typer.Option("--gauge-is-right", help="Its level has changed and is right, so count its readings from now."),
    ] = False,
    port: o.PortFile = None,
    json: o.Json = False,
) -> None:
    """Clear the doubt left by a gauge that is lost or has jumped."""
    from ukc.api import gauges

    office = open_office()
    its_port = gauges.port_with_gauges(office, port)
    status = gauges.clear_doubt(office, its_port, station, by=by, reason=reason, gauge_is_right=gauge_is_right)
    if json:
        print_json(status.to_json())
    else:
        _show(its_port, [status])


def _show(port: "Port", statuses: "Sequence[GaugeStatus]") -> None:
    from ukc.quantities.feet import lengths_in
    from ukc.report.layout import Block

    with lengths_in(port.form.units):
        show_blocks(
            [Block(f"{each.station} ({each.source}): {each.state}", points=each.sentences()) for each in statuses]
        )


@gauge.command(epilog=examples('gauge token "Town Quay"', "gauge token --revoke"))
def token(
    station: Station = None,
    revoke: Annotated[bool, typer.Option("--revoke", help="End its token, and make no other.")] = False,
    port: o.PortFile = None,
    json: o.Json = False,
) -> None:
    """Make the token with which the port's own gauge posts its readings. It replaces any earlier one."""
    from ukc.api import gauges

    office = open_office()
    secret = gauges.set_gauge_token(office, gauges.port_with_gauges(office, port), station, revoke=revoke)
    made = f"It is shown only once. Post to /api/v1/gauge-readings with:\nAuthorization: Bearer {secret}"
    print_json({"ok": True, "token": secret or None}) if json else say("The token is revoked." if revoke else made)
