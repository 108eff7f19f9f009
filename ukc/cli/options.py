"""Options and exit codes that several commands share."""

import sys
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from ukc.api.offices import Office

FAILED, BAD_INPUT = 1, 2
EXIT_CODES = {"approved": 0, "refused": 3, "referred": 4}


class Dates(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


Json = Annotated[bool, typer.Option("--json", help="Print only JSON, with SI values.")]
TransitFile = Annotated[Path, typer.Argument(metavar="TRANSIT", help="A transit, in YAML or JSON.")]
PortFile = Annotated[
    Path | None, typer.Option("--port", help="A port file, for input that names none; by default, the register.")
]
PortNow = Annotated[
    Path | None,
    typer.Option("--port", help="The port file to check against; by default the register, or the file it came from."),
]
DespiteRegister = Annotated[
    bool, typer.Option("--despite-register", help="Issue from a port file although it differs from the register.")
]
At = Annotated[str | None, typer.Option("--at", metavar="TIME", help="Depart at this time instead, with its zone.")]
Out = Annotated[Path, typer.Option("--out", help="The folder to write into.")]
Csv = Annotated[Path | None, typer.Option("--csv", help="Also write the results to this CSV file.")]
Pdf = Annotated[bool | None, typer.Option("--pdf/--no-pdf", help="By default, a PDF if the extra 'pdf' is installed.")]
Trust = Annotated[list[Path] | None, typer.Option("--trust", help="A public key to trust as well. Repeatable.")]
Sheet = Annotated[str | None, typer.Option(help="The sheet to read, where a workbook has several.")]
Timezone = Annotated[str | None, typer.Option(help="The zone of the table's times, where it does not say.")]
Unit = Annotated[str | None, typer.Option(help="The unit of its heights, where it does not say.")]
Datum = Annotated[str | None, typer.Option(help="What its heights are above: 'chart', or a name.")]
DatumOffset = Annotated[str | None, typer.Option(help="The height of its zero above chart datum.")]
MeanLevel = Annotated[str | None, typer.Option(help="For harmonic constants: mean sea level above chart datum.")]
StationInFile = Annotated[str | None, typer.Option(help="The name or id of the station, among several.")]
DateOrder = Annotated[Dates | None, typer.Option("--dates", help="How to read a date such as 03/04/2027.")]


def new_group(about: str = "", *, completion: bool = False) -> typer.Typer:
    return typer.Typer(
        help=about or None,
        no_args_is_help=True,
        add_completion=completion,
        rich_markup_mode=None,
        pretty_exceptions_enable=False,
        context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 110},
    )


def examples(*commands: str) -> str:
    """For the end of a command's help. The mark keeps the lines from being rewrapped."""
    return "\b\nExamples:\n" + "\n".join(f"  ukc {each}" for each in commands)


def open_office(pdf: bool | None = None) -> "Office":
    from ukc.api import offices

    def ask() -> str | None:
        return typer.prompt("The key's passphrase", hide_input=True, err=True) if sys.stdin.isatty() else None

    return offices.open_office(pdf=pdf, passphrase=ask)
