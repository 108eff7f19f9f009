"""plugin new and plugin check."""

from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say

app = new_group()
plugin = new_group("Write and check a formula plugin.")
app.add_typer(plugin, name="plugin")


@plugin.command(epilog=examples("plugin new smith-2027"))
def new(name: Annotated[str, typer.Argument(help="The formula's id, and its folder.")], json: o.Json = False) -> None:
    """Write a package with one formula, a worked example and a test."""
    from ukc.api.authoring import write_package

    files = write_package(name, Path())
    if json:
        print_json({"files": files})
        return
    for file in files:
        say(f"Wrote {file}")
    say(f"\nEdit {files[2]}, then:\n  ukc plugin check ./{name}\n  python -m pip install ./{name}")


@plugin.command(epilog=examples("plugin check ./smith-2027", "plugin check smith-2027", "plugin check"))
def check(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[ID or FOLDER]...", help="By default, all that are installed.")
    ] = None,
    json: o.Json = False,
) -> None:
    """Check formulas: declaration, worked examples and behaviour. This runs their code."""
    from ukc.api.authoring import check_plugins

    results = check_plugins(names or ())
    ok = bool(results) and all(each.ok for each in results)
    if json:
        print_json({"ok": ok, "formulas": [each.to_json() for each in results]})
    else:
        for result in results:
            say(str(result), "" if result.ok else "red")
    raise typer.Exit(0 if ok else o.FAILED)
