"""Reads charts in a process of their own, so that a damaged file cannot crash, hang or fill up the caller."""

import json
import os
import queue
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, TypeAlias

from ukc.errors import InputError, Problem, bad_input
from ukc.extras import need_extra

if TYPE_CHECKING:
    from ukc.surveys.findings import Findings
    from ukc.surveys.request import Request

Progress: TypeAlias = Callable[[int, int], None]
LONGEST_READING_S, LONGEST_SILENCE_S = 3600.0, 120.0
_STEPS = 1000
# The libraries obey scores of settings, and some turn off updates or hide dredged areas. So only these are passed on.
_PASSED_ON = ("PATH", "SYSTEMROOT", "LD_LIBRARY_PATH", "LANG", "LC_ALL", "LC_CTYPE", "PYTHONUTF8", "UKC_DEBUG")
_SETTINGS = {
    "GDAL_CONFIG_FILE": os.devnull,
    "GDAL_PAM_ENABLED": "NO",
    "GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR",
    "GDAL_CACHEMAX": "128",
    "GTIFF_REPORT_COMPD_CS": "YES",
    "PROJ_NETWORK": "OFF",
    "HDF5_PLUGIN_PRELOAD": "::",
    "HDF5_USE_FILE_LOCKING": "FALSE",
    "OPENBLAS_NUM_THREADS": "1",
}
_TRY_ANOTHER_COPY = "Fetch or export it again. If it is very large, export only the part around the route."


class Reader:
    def __init__(self, process: "subprocess.Popen[bytes]") -> None:
        self._process = process
        self._lines: queue.Queue[bytes] = queue.Queue()
        self.listener = threading.Thread(target=self._listen, daemon=True)
        self.listener.start()

    def _listen(self) -> None:
        for line in self._process.stdout or ():
            self._lines.put(line)
        self._lines.put(b"")

    def read(self, request: "Request", progress: Progress | None = None) -> "Findings":
        assert self._process.stdin
        with suppress(OSError):  # if it has ended, that is reported below
            self._process.stdin.write(json.dumps(asdict(request)).encode() + b"\n")
            self._process.stdin.flush()
        from pydantic import TypeAdapter

        from ukc.surveys.findings import Findings

        findings, file, deadline = TypeAdapter(Findings), None, time.monotonic() + LONGEST_READING_S
        while True:
            try:
                line = self._lines.get(timeout=max(min(LONGEST_SILENCE_S, deadline - time.monotonic()), 0))
            except queue.Empty:
                line = None
            if line is None or time.monotonic() > deadline:
                limits = f"{LONGEST_READING_S / 60:g} minutes in all, or {LONGEST_SILENCE_S:g} seconds for one step"
                raise bad_input(f"Reading this took longer than the limit of {limits}.", _TRY_ANOTHER_COPY, file)
            if not line.endswith(b"\n"):
                cause = "The reading stopped without a result. The file is damaged, or needs too much memory."
                raise bad_input(cause, _TRY_ANOTHER_COPY, file)
            message = json.loads(line)
            if "problems" in message:
                raise InputError(*(Problem(**each) for each in message["problems"]))
            if "findings" in message:
                return findings.validate_python(message["findings"])
            file = message["file"]
            if progress:
                progress(round(message["share"] * _STEPS), _STEPS)


@contextmanager
def reader_apart() -> Iterator[Reader]:
    """It loads its libraries while the caller is still getting ready."""
    need_extra("charts", "Reading charts and surveys")
    with tempfile.TemporaryDirectory(prefix="ukc-") as scratch:
        settings = {name: os.environ[name] for name in _PASSED_ON if name in os.environ} | _SETTINGS
        settings["PYTHONPATH"] = os.pathsep.join(str(Path(each).absolute()) for each in sys.path if each)
        process = subprocess.Popen(
            [sys.executable, "-P", "-m", "ukc.surveys.worker"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=None if "UKC_DEBUG" in settings else subprocess.DEVNULL,
            cwd=scratch,  # GDAL looks for its tables of S-57 classes in the current folder
            env=settings,
        )
        reader = Reader(process)
        with suppress(BrokenPipeError), process:
            try:
                yield reader
            finally:
                process.kill()
                reader.listener.join()
