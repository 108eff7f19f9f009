"""The command line. Each command imports what it needs when it runs, so that `ukc check` starts quickly."""

import atexit
import gc
import os
import sys
import warnings
from dataclasses import asdict
from importlib import import_module
from typing import Annotated

import typer

from ukc.cli.flags import as_printed, with_flags
from ukc.cli.options import BAD_INPUT, FAILED, new_group
from ukc.cli.output import prepare_streams, print_json, warn
from ukc.errors import InputError, InputWarning, NotGenuineError, Problem, UkcError

INTERNAL_ERROR = 70

COMMANDS = {
    "transits": ("check", "clear"),
    "planning": ("windows", "max-draught", "max-speed"),
    "port_files": ("init", "schema", "tide"),
    "gauges": ("gauge",),
    "margins": ("margins",),
    "register": ("port",),
    "routes": ("route",),
    "surveys": ("survey",),
    "catalogue": ("formulas", "quantities", "policies", "policy"),
    "auditing": ("verify", "audit", "replay", "errata"),
    "archive": ("dispense", "revoke", "archive"),
    "rechecks": ("recheck",),
    "keys": ("keys",),
    "authoring": ("plugin",),
    "analysis": ("compare", "sensitivity", "validate", "calibrate", "boundary-layer"),
    "desk": ("serve", "users"),
}
"""By the module that has them."""


def build_app(command: str = "") -> typer.Typer:
    """Setting up every command is slow, so where one is named, only its module is loaded."""
    app = new_group(
        "Under-keel clearance: may this ship make this transit, under this port's rules?\n\n"
        "To begin: 'ukc init', then 'ukc check transit.yaml'.\n\n"
        "Exit codes: 0 approved, 3 refused, 4 referred, 2 bad input, 1 a failed verification, audit or test.",
        completion=True,
    )
    app.callback()(_options)
    for module in [name for name, commands in COMMANDS.items() if command in commands] or COMMANDS:
        app.add_typer(import_module(f"ukc.cli.{module}").app)
    return app


def _print_version(asked: bool) -> None:
    if asked:
        from ukc.api.installation import __version__

        print(f"ukc {__version__}")
        raise typer.Exit


def _options(
    version: Annotated[
        bool, typer.Option("--version", help="Print the version.", callback=_print_version, is_eager=True)
    ] = False,
) -> None:
    pass


def start() -> None:
    """The program. Starting up makes many objects and no garbage, and nothing here needs NumPy's threads."""
    gc.set_threshold(200_000)
    atexit.register(gc.freeze)
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    os.environ.setdefault("PYDANTIC_DISABLE_PLUGINS", "__all__")
    main()


def main() -> None:
    prepare_streams()
    if not os.environ.get("UKC_DEBUG"):
        warnings.simplefilter("ignore")  # libraries' warnings are for programmers
    warnings.simplefilter("default", InputWarning)
    warnings.showwarning = lambda message, *_, **__: warn(f"Warning: {message}")
    try:
        build_app(*sys.argv[1:2])(prog_name="ukc")
    except UkcError as error:
        problems = [*map(with_flags, error.problems)] if isinstance(error, InputError) else [Problem(str(error), "")]
        told = "\n".join(as_printed(each, sys.argv) for each in problems)
        warn(f"Error: {told}" if len(problems) == 1 else f"{len(problems)} errors:\n{told}")
        if "--json" in sys.argv:
            print_json({"errors": [asdict(each) for each in problems]})
        sys.exit(FAILED if isinstance(error, NotGenuineError) else BAD_INPUT)
    except BrokenPipeError:
        sys.exit(FAILED)
    except Exception as error:
        if os.environ.get("UKC_DEBUG"):
            raise
        warn(
            f"ukc has a fault: {type(error).__name__}: {error}\n"
            "Treat nothing as approved. To report it, run again with UKC_DEBUG=1 for the details."
        )
        sys.exit(INTERNAL_ERROR)
