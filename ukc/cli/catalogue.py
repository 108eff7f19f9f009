"""formulas, quantities, policies and policy."""

from dataclasses import asdict
from pathlib import Path
from typing import Annotated

import typer

from ukc.cli import options as o
from ukc.cli.options import examples, new_group
from ukc.cli.output import print_json, say, show_blocks, show_table, warn_of_broken_plugins

app = new_group()
policy = new_group("Read, check and test a policy.")
app.add_typer(policy, name="policy")


@app.command(epilog=examples("formulas", "formulas huuska-guliev"))
def formulas(
    id: Annotated[str | None, typer.Argument(help="Show this one in full.")] = None, json: o.Json = False
) -> None:
    """List the installed squat formulas."""
    from ukc.api.catalogue import default_formulas, installed_catalogue, installed_formulas
    from ukc.report.formula_facts import formula_blocks, formula_json, formulas_overview

    installed_catalogue().load_everything()
    warn_of_broken_plugins()
    chosen, default_set = installed_formulas(id), default_formulas()
    if json:
        described = [formula_json(each, default_set) for each in chosen]
        print_json({"formulas": described, "broken": installed_catalogue().broken})
    elif id:
        show_blocks(formula_blocks(chosen[0], default_set))
    else:
        show_table(formulas_overview(chosen, default_set))


@app.command(epilog=examples("quantities"))
def quantities(json: o.Json = False) -> None:
    """List the quantities that rules and formulas can use."""
    from ukc.api.catalogue import installed_catalogue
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
    from ukc.api.catalogue import load_shipped_policies
    from ukc.report.layout import Line, Table

    found = load_shipped_policies()
    if json:
        about = [{"id": name, "name": each.name, "description": each.description} for name, each in found.items()]
        print_json({"policies": about})
        return
    show_table(Table(["Policy", "Name"], [Line([name, each.name]) for name, each in found.items()]))
    say("\nThe examples come from public pages of varying age. None is a port's rule in force.")


@policy.command(epilog=examples("policy show policy.yaml", "policy show example-torres-strait"))
def show(
    name: Annotated[str, typer.Argument(metavar="POLICY", help="A file, or a shipped policy's name.")],
    json: o.Json = False,
) -> None:
    """Print a policy in plain words."""
    from ukc.api.catalogue import installed_catalogue, load_policy
    from ukc.report.policy_words import policy_blocks, rule_sentences

    found = load_policy(name)
    if json:
        rules = [{"id": rule.id, "text": text} for rule, text in rule_sentences(found, installed_catalogue())]
        print_json({"name": found.name, "version": found.version, "rules": rules, "policy": found.as_written()})
    else:
        show_blocks(policy_blocks(found, installed_catalogue()))


@policy.command(epilog=examples("policy check policy.yaml", "policy check policy.yaml --port port.yaml"))
def check(
    name: Annotated[str, typer.Argument(metavar="POLICY", help="A file, or a shipped policy's name.")],
    port: Annotated[
        Path | None,
        typer.Option(help="Check it against this port too; by default, the register."),
    ] = None,
    json: o.Json = False,
) -> None:
    """Look for rules that say something else than was meant."""
    from ukc.api.catalogue import check_policy

    warn_of_broken_plugins()
    findings = check_policy(name, port)
    if json:
        print_json({"ok": not findings, "findings": [asdict(each) for each in findings]})
    else:
        for each in findings:
            say(f"{each.cause}\n  Fix: {each.fix}\n")
        count = f"{len(findings)} finding{'' if len(findings) == 1 else 's'}."
        say(count if findings else "Nothing was found.", "bold red" if findings else "bold green")
    raise typer.Exit(o.FAILED if findings else 0)


@policy.command(epilog=examples("policy test policy.yaml", "policy test"))
def test(
    names: Annotated[
        list[str] | None, typer.Argument(metavar="[POLICY]...", help="Files or names; by default, all shipped.")
    ] = None,
    json: o.Json = False,
) -> None:
    """Run a policy's test cases, from NAME.tests.yaml beside it."""
    from ukc.api.catalogue import run_tests_of_policies

    cases = run_tests_of_policies(names or ())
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
