"""formulas, quantities, policies and policy."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say, show_blocks, show_table, warn_of_broken_plugins
from ukc.errors import BadValueError, InputError, bad_input, quoted, suggest

app = new_group()
policy = new_group("Read and test a policy.")
app.add_typer(policy, name="policy")


@app.command(epilog=examples("formulas", "formulas huuska-guliev"))
def formulas(
    id: Annotated[str | None, typer.Argument(help="Show this one in full.")] = None, json: o.Json = False
) -> None:
    """List the installed squat formulas."""
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.report.formula_facts import formula_blocks, formula_json, formulas_overview

    warn_of_broken_plugins()
    catalogue = installed_catalogue()
    if id and id not in catalogue.formulas:
        raise bad_input(f"There is no formula {quoted(id)}.", suggest(id, catalogue.formulas))
    chosen = [catalogue.formulas[id]] if id else list(catalogue.formulas.values())
    if json:
        print_json({"formulas": [formula_json(each) for each in chosen], "broken": catalogue.broken})
    elif id:
        show_blocks(formula_blocks(chosen[0]))
    else:
        show_table(formulas_overview(chosen))


@app.command(epilog=examples("quantities"))
def quantities(json: o.Json = False) -> None:
    """List the quantities that rules and formulas can use."""
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.report.formula_facts import quantities_table

    warn_of_broken_plugins()
    known = [each for _, each in sorted(installed_catalogue().vocabulary.items())]
    if json:
        keys = ("name", "unit", "description", "kind", "choices", "severe", "for_formulas")
        print_json({"quantities": [{key: getattr(each, key) for key in keys} for each in known]})
    else:
        show_table(quantities_table(known))


@app.command(epilog=examples("policies"))
def policies(json: o.Json = False) -> None:
    """List the shipped policies, which a transit or port can name."""
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.port.policies import read_policy, shipped_policies
    from ukc.report.layout import Line, Table

    found = {name: read_policy(path, installed_catalogue()).policy for name, path in shipped_policies().items()}
    if json:
        about = [{"id": name, "name": each.name, "description": each.description} for name, each in found.items()]
        print_json({"policies": about})
        return
    show_table(Table(["Policy", "Name"], [Line([name, each.name]) for name, each in found.items()]))
    say("\nThe examples come from public pages of varying age. None is a port's rule in force.")


def _find(name: str) -> Path:
    from ukc.port.policies import TESTS_SUFFIX, find_policy

    try:
        return find_policy(name.replace(TESTS_SUFFIX, ".yaml"), Path())
    except BadValueError as error:
        raise InputError(error.at()) from None


@policy.command(epilog=examples("policy show policy.yaml", "policy show example-torres-strait"))
def show(
    name: Annotated[str, typer.Argument(metavar="POLICY", help="A file, or a shipped policy's name.")],
    json: o.Json = False,
) -> None:
    """Print a policy in plain words."""
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.port.policies import read_policy
    from ukc.report.policy_words import policy_blocks, rule_sentences

    found = read_policy(_find(name), installed_catalogue()).policy
    if json:
        rules = [{"id": rule.id, "text": text} for rule, text in rule_sentences(found, installed_catalogue())]
        print_json({"name": found.name, "version": found.version, "rules": rules, "policy": found.as_written()})
    else:
        show_blocks(policy_blocks(found, installed_catalogue()))


@policy.command(epilog=examples("policy test policy.yaml", "policy test"))
def test(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[POLICY]...", help="Files or names; by default, all shipped.")
    ] = None,
    json: o.Json = False,
) -> None:
    """Run a policy's test cases, from NAME.tests.yaml beside it."""
    from ukc.plugins.catalogue import installed_catalogue
    from ukc.port.policies import shipped_policies
    from ukc.port.policy_tests import run_policy_tests

    paths = dict.fromkeys(map(_find, names) if names else shipped_policies().values())
    cases = [case for path in paths for case in run_policy_tests(path, installed_catalogue())]
    failed = sum(not case.passed for case in cases)
    if json:
        print_json({"ok": not failed, "cases": [asdict(case) for case in cases]})
    else:
        for index, case in enumerate(cases):
            if not index or case.policy != cases[index - 1].policy:
                say(case.policy, "bold")
            say(f"  pass  {case.title}" if case.passed else f"  FAIL  {case.title}\n        {case.why}")
        say(f"\n{len(cases) - failed} passed, {failed} failed.", "bold red" if failed else "bold green")
    raise typer.Exit(o.FAILED if failed else 0)
