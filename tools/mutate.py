"""Mutation testing, in the memory of forked processes. docs/mutation-testing.md has the method and the command."""

import argparse
import ast
import copy
import gc
import json
import os
import re
import signal
import sys
import time
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any, NamedTuple

import pytest

ENGINE = (
    "judgement",
    "assess",
    "margins",
    "sweep",
    "rules",
    "comparisons",
    "rulebook",
    "squat",
    "situation",
    "allowances",
    "bounds",
    "trials",
    "squat_doubts",
    "banks",
    "too_fast",
    "water",
    "dispensing",
)
TARGETS: dict[str, tuple[str, ...]] = {  # the definitions to mutate; all of them if none is named
    **{f"ukc.record.{name}": () for name in ("signing", "envelopes", "reports", "checkpoints", "pdf_checking")},
    "ukc.record.pdf_signing": ("nothing",),  # traced, to tell which tests make a PDF
    "ukc.archive.entries": ("Entry", "pdf_statement", "unpacked"),
    "ukc.api.verifying": ("verify_at", "_standing", "_should_hold"),
    "ukc.archive.standing": (),
    **{f"ukc.engine.{name}": () for name in ENGINE},
}
SWAPS = """
    Lt:LtE,GtE LtE:Lt,Gt Gt:GtE,LtE GtE:Gt,Lt Eq:NotEq NotEq:Eq Is:IsNot IsNot:Is In:NotIn NotIn:In And:Or Or:And
    Add:Sub Sub:Add Mult:Div Div:Mult FloorDiv:Mult Pow:Mult BitAnd:BitOr BitOr:BitAnd min:max max:min any:all all:any
    minimum:maximum maximum:minimum,fmax fmin:fmax,minimum fmax:fmin,maximum floor:ceil abs:positive True_:False_
    False_:True_ logical_and:logical_or logical_or:logical_and yes:no no:yes fullmatch:match REFUSED:REFERRED
    REFERRED:APPROVED _NOWHERE:_EVERYWHERE _EVERYWHERE:_NOWHERE
"""
OTHERS = {old: new.split(",") for old, new in (each.split(":") for each in SWAPS.split())}
OPERATORS = {vars(ast)[old]: [vars(ast)[each]() for each in new] for old, new in OTHERS.items() if old in vars(ast)}


def variants(node: ast.AST) -> Iterator[ast.AST]:
    def changed(**fields: Any) -> ast.AST:
        return type(node)(**dict(ast.iter_fields(node)) | fields)

    match node:
        case ast.Compare(ops=ops):
            for i, op in enumerate(ops):
                yield from (changed(ops=[*ops[:i], new, *ops[i + 1 :]]) for new in OPERATORS.get(type(op), ()))
        case ast.BinOp(op=op) | ast.BoolOp(op=op) | ast.AugAssign(op=op):
            yield from (changed(op=new) for new in OPERATORS.get(type(op), ()))
        case ast.Constant(value=bool(value)):
            yield ast.Constant(not value)
        case ast.Constant(value=int(value) | float(value)):
            yield from (ast.Constant(new) for new in ([value + 1, value - 1] if value % 1 == 0 else [value * 0.9]))
        case ast.Name(id=name, ctx=ast.Load()):
            yield from (ast.Name(new, ast.Load()) for new in OTHERS.get(name, ()) if name != "abs")
        case ast.Attribute(attr=name, ctx=ast.Load()):
            yield from (changed(attr=new) for new in OTHERS.get(name, ()))
        case ast.If() | ast.IfExp():
            yield from (changed(test=ast.Constant(value)) for value in (False, True))
        case ast.Expr(value=ast.Yield() | ast.YieldFrom() | ast.Call()) | ast.Raise() | ast.Continue() | ast.Break():
            yield ast.If(ast.Constant(False), [node], [])
    match node:  # leave out an operand
        case ast.BoolOp(values=values):
            yield from values
        case ast.BinOp(op=ast.BitAnd() | ast.BitOr()):
            yield from (node.left, node.right)
        case ast.UnaryOp(operand=operand) | ast.Call(func=ast.Name(id="abs"), args=[operand]):
            yield operand


def nodes(node: ast.AST) -> Iterator[Any]:
    yield node
    for name, value in ast.iter_fields(node):
        for child in value if isinstance(value, list) else [value]:
            if isinstance(child, ast.AST) and name not in ("annotation", "returns", "decorator_list"):
                yield from () if isinstance(child, ast.JoinedStr) else nodes(child)  # not message strings


def define(module: str, statement: ast.stmt) -> None:
    """Runs a top-level statement again, and hands what it defines to every module that had imported it."""
    space = vars(sys.modules[module])
    before = dict(space)
    exec(compile(ast.fix_missing_locations(ast.Module([statement], [])), space["__file__"], "exec"), space)
    names = [name for name in before if space[name] is not before[name]]
    for other in [vars(each) for name, each in sys.modules.items() if name.startswith(("ukc", "test", "support"))]:
        other.update({name: space[name] for name in names if other.get(name) is before[name]})


class Mutant(NamedTuple):
    module: str
    statement: ast.stmt
    old: Any
    new: ast.AST

    def __str__(self) -> str:
        old, new = (ast.unparse(each).splitlines()[0][:110] for each in (self.old, self.new))
        return f"{self.module}:{self.old.lineno}:{self.old.col_offset}  {old}  ->  {new}"


def mutants() -> Iterator[Mutant]:
    for module, names in TARGETS.items():
        for top in ast.parse(Path(str(import_module(module).__file__)).read_bytes()).body:
            if not isinstance(top, ast.AnnAssign) and (not names or getattr(top, "name", "") in names):
                yield from (Mutant(module, top, old, new) for old in nodes(top) for new in variants(old))


def run(items: list[pytest.Item], announce: Callable[[str], object]) -> Iterator[tuple[pytest.Item, float]]:
    for item, following in zip(items, [*items[1:], None], strict=False):
        announce(item.nodeid)
        start = time.process_time()
        item.ihook.pytest_runtest_protocol(item=item, nextitem=following)
        sys.modules["ukc.engine.comparisons"].read_test.cache_clear()
        yield item, time.process_time() - start


def forked(job: Callable[[Callable[[str], object]], None]) -> str | None:
    """The test that fails, crashes or hangs, if one does."""
    reading, writing = os.pipe()
    if not (child := os.fork()):
        try:
            job(lambda test: (os.write(writing, f"{test}\n".encode()), signal.alarm(180)))
            os._exit(0)
        finally:
            os._exit(1)
    os.close(writing)
    with os.fdopen(reading) as pipe:
        last = ["import", *pipe.read().splitlines()][-1]
    return {0: None, signal.SIGALRM: f"{last} (hung)"}.get(os.waitpid(child, 0)[1], last)


class Runner:
    """A pytest plugin that takes over once the tests are collected."""

    def __init__(self, file: Path, seconds: float, only: str) -> None:
        self.file, self.seconds, self.only = file.absolute(), seconds, only
        self.tests, self.killers = json.loads(file.read_text()) if file.exists() else ({}, {})

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call: pytest.CallInfo[None]) -> None:
        if call.excinfo and not call.excinfo.errisinstance(pytest.skip.Exception):
            os._exit(1)

    def measure(self, items: list[pytest.Item], announce: Callable[[str], object]) -> None:
        lines: dict[str, set[int]] = {}

        def trace(frame: Any, *_: object) -> Any:
            if (module := frame.f_globals.get("__name__")) in TARGETS:
                lines.setdefault(module, set()).add(frame.f_lineno)
            return trace if module in TARGETS else None

        sys.settrace(trace)
        for item, seconds in run(items, announce):
            self.tests[item.nodeid] = seconds, {module: sorted(lines.pop(module)) for module in list(lines)}
        self.file.write_text(json.dumps([self.tests, self.killers]))

    def attempt(self, mutant: Mutant, items: Sequence[pytest.Item], announce: Callable[[str], object]) -> None:
        span = set(range(mutant.old.lineno, mutant.old.end_lineno + 1))
        ran = {item: self.tests[item.nodeid][1].get(mutant.module, []) for item in items}
        covering = [i for i in items if span.intersection(ran[i])] or [i for i in items if ran[i]]
        promise = dict.fromkeys(self.tests, 1.0)  # a test that has killed a neighbour is likely to kill again
        for name, test in self.killers.items():
            module, line, _ = name.split(":", 2)
            if module == mutant.module and test in promise:
                promise[test] += 20 / (1 + abs(int(line) - mutant.old.lineno)) ** 2
        covering.sort(key=lambda item: self.tests[item.nodeid][0] / promise[item.nodeid])
        swap = {id(mutant.old): ast.copy_location(mutant.new, mutant.old)}
        define(mutant.module, copy.deepcopy(mutant.statement, swap))
        any(time.process_time() > self.seconds for _ in run(covering, announce))  # until the time is up

    def pytest_runtestloop(self, session: pytest.Session) -> bool:
        every = list(mutants())
        for statement, module in {each.statement: each.module for each in every}.items():
            define(module, statement)  # the control: defining things again must not itself fail a test
        if failed := forked(partial(self.measure, [each for each in session.items if each.nodeid not in self.tests])):
            pytest.exit(f"{failed} fails with no mutant.", 1)
        self.tests, _ = json.loads(self.file.read_text())
        # Warm up, but with no PDF: Typst's threads would not survive a fork, and every mutant would seem to hang.
        plain = [each for each in session.items if "ukc.record.pdf_signing" not in self.tests[each.nodeid][1]]
        plain.sort(key=lambda item: (-len(self.tests[item.nodeid][1]), self.tests[item.nodeid][0]))
        list(run(list({item.path: item for item in reversed(plain)}.values()), str))
        gc.freeze()
        for mutant in (each for each in every if re.search(self.only, str(each)) and not self.killers.get(str(each))):
            self.killers[str(mutant)] = forked(partial(self.attempt, mutant, session.items))
            self.file.write_text(json.dumps([self.tests, self.killers]))
        return True


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("file", type=Path, help="the results; a second run tries their survivors again")
    parser.add_argument("--seconds", type=float, default=2, help="start no more tests on a mutant after this long")
    parser.add_argument("--only", default="", help="only the mutants whose description matches this")
    options, tests = parser.parse_known_args()
    runner = Runner(**vars(options))
    failed = pytest.main(["-qq", "--assert=plain", "-p", "no:cacheprovider", *tests], [runner])
    print(*(f"{killer or 'SURVIVED'}  {name}" for name, killer in runner.killers.items()), sep="\n")
    sys.exit(failed)
