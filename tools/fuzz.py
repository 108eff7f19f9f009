"""Fuzzes one of ukc's own parsers with atheris: fuzz.py TARGET [-max_total_time=SECONDS]

Keep whatever it finds as a test in tests/reading/test_fuzzed.py.
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import atheris

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
with atheris.instrument_imports(include=["ukc", "ukc_tides"]):
    from support.fuzz_targets import SEEDS, survives

target = sys.argv.pop(1)
with TemporaryDirectory() as corpus:
    for number, seed in enumerate(SEEDS[target]):
        (Path(corpus) / str(number)).write_bytes(seed)
    atheris.Setup([*sys.argv, "-timeout=10", corpus], lambda data: survives(target, data))
    atheris.Fuzz()
