"""plugin new and plugin check."""

from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say
from ukc.errors import bad_input, quoted, suggest

app = new_group()
plugin = new_group("Write and check a formula plugin.")
app.add_typer(plugin, name="plugin")


@plugin.command(epilog=examples("plugin new smith-2027"))
def new(name: Annotated[str, typer.Argument(help="The formula's id, and its folder.")], json: o.Json = False) -> None:
    """Write a package with one formula, a worked example and a test."""
    from ukc.authoring.packages import write_package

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
    from ukc.authoring.checks import FormulaCheck, check_formula
    from ukc.authoring.packages import load_folder
    from ukc.plugins.catalogue import installed_catalogue

    results = []
    for name in names or [None]:  # type: ignore[list-item]
        # A folder first, before an installed copy of its modules is imported in its place.
        is_folder = name is not None and (Path(name) / "pyproject.toml").is_file()
        catalogue = load_folder(Path(name)) if is_folder else installed_catalogue()
        wanted = [*dict.fromkeys([*catalogue.formulas, *catalogue.broken])] if is_folder or not name else [name]
        for each in wanted:
            if each in catalogue.broken:
                results.append(FormulaCheck(each, False, [catalogue.broken[each]], []))
            elif each in catalogue.formulas:
                results.append(check_formula(catalogue.formulas[each].item))
            else:
                raise bad_input(f"{quoted(each)} is no formula or package folder.", suggest(each, catalogue.formulas))
    ok = bool(results) and all(each.ok for each in results)
    if json:
        print_json({"ok": ok, "formulas": [each.to_json() for each in results]})
    else:
        for result in results:
            say(str(result), "" if result.ok else "red")
    raise typer.Exit(0 if ok else o.FAILED)
