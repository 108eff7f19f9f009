"""The process that reads the files. It takes requests and gives answers as lines of JSON."""

import gc
import json
import os
import sys
import time
import traceback
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from tempfile import mkdtemp
from typing import TextIO

from ukc.errors import InputError, Problem

MOST_MEMORY = 4 * 2**30
_PAUSE_BETWEEN_REPORTS_S = 0.2
_IF_IT_IS_SOUND = "Fetch or export it again. If it is sound, this is a fault in ukc: report it, with UKC_DEBUG=1."


class _Channel:
    def __init__(self, stream: TextIO) -> None:
        self._stream, self._last_report = stream, 0.0
        self.file: str | None = None

    def send(self, **message: object) -> None:
        print(json.dumps(message), file=self._stream, flush=True)

    def report(self, file: str, share: float) -> None:
        if file != self.file or time.monotonic() - self._last_report > _PAUSE_BETWEEN_REPORTS_S:
            self.file, self._last_report = file, time.monotonic()
            self.send(file=file, share=share)


def _keep_within_limits() -> None:
    if sys.platform != "win32":
        import resource

        with suppress(ValueError, OSError):  # a lower limit is in force already
            resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
        os.nice(5)  # the desk comes first


def main() -> None:
    _keep_within_limits()
    gc.set_threshold(200_000)
    channel = _Channel(os.fdopen(os.dup(1), "w"))
    os.dup2(2, 1)  # whatever a library prints must not be taken for an answer
    sys.modules |= dict.fromkeys(("pandas", "geopandas"))  # type: ignore[arg-type]  # pyogrio would load them in vain
    from ukc.surveys.request import Request
    from ukc.surveys.surveying import survey

    for line in sys.stdin:
        try:
            findings = survey(Request.from_json(json.loads(line)), Path(mkdtemp(dir=Path.cwd())), channel.report)
            channel.send(findings=asdict(findings))
        except InputError as error:
            channel.send(problems=[asdict(each) for each in error.problems])
        except Exception as error:  # each library has errors of its own for a damaged file
            traceback.print_exc()
            why = f"it needs more than {MOST_MEMORY // 2**30} GB of memory" if isinstance(error, MemoryError) else error
            cause = f"This file cannot be read: {str(why)[:300].rstrip('.')}."
            channel.send(problems=[asdict(Problem(cause, _IF_IT_IS_SOUND, channel.file))])


if __name__ == "__main__":
    main()
