"""Reads uploaded surveys in the background. A job is a folder, so that each of the desk's processes can see it."""

import json
import logging
import re
import secrets
import shutil
import threading
import time
from collections.abc import Iterable, Mapping
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from pathlib import Path, PurePosixPath
from typing import BinaryIO, NamedTuple

from pydantic import TypeAdapter

from ukc.api.route_surveys import RouteReadings, RouteToSurvey, check_has_corridors, read_for_route
from ukc.api.surveys import read_options
from ukc.errors import InputError, NotFoundError, Problem, bad_input, quoted
from ukc.extras import need_extra
from ukc.quantities.spelling import printable
from ukc.reading.storage import write_file
from ukc.surveys.apart import LONGEST_SILENCE_S, reader_apart

FILES, NEWER = "files", "newer"
_KEPT_S = 86_400
_WAITING_S = 5.0
_ONE_AT_A_TIME = threading.Lock()
_INTERRUPTED = Problem("The reading was interrupted, perhaps because the desk was restarted.", "Read the files again.")


class Sent(NamedTuple):
    kind: str
    """FILES or NEWER."""
    name: str
    content: BinaryIO


@dataclass(frozen=True)
class SurveyJob:
    folder: Path

    @property
    def ticket(self) -> str:
        return self.folder.name

    @property
    def typed(self) -> dict[str, str]:
        """The options that it was started with."""
        return dict(json.loads((self.folder / "options.json").read_bytes()))

    def names(self, kind: str) -> list[str]:
        return sorted(each.name for each in (self.folder / kind).iterdir())

    @property
    def readings(self) -> RouteReadings | None:
        path = self.folder / "readings.json"
        return TypeAdapter(RouteReadings).validate_json(path.read_bytes()) if path.is_file() else None

    @property
    def is_done(self) -> bool:
        return (self.folder / "readings.json").is_file()

    @property
    def problems(self) -> list[Problem]:
        if (path := self.folder / "problems.json").is_file():
            return [Problem(**each) for each in json.loads(path.read_bytes())]
        return [_INTERRUPTED] if self.silent_for_s > 2 * LONGEST_SILENCE_S and not self.is_done else []

    @property
    def silent_for_s(self) -> float:
        return time.time() - self._progress[1]

    @property
    def percent(self) -> int:
        return int(self._progress[0])

    @property
    def _progress(self) -> list[float]:
        return list(json.loads((self.folder / "progress.json").read_bytes()))

    def report(self, done: int, total: int) -> None:
        write_file(self.folder / "progress.json", json.dumps([100 * done // total, time.time()]))

    def fail(self, problems: Iterable[Problem]) -> None:
        write_file(self.folder / "problems.json", json.dumps([asdict(each) for each in problems]))


def job_of(home: Path, ticket: str) -> SurveyJob:
    if not (re.fullmatch("[0-9a-f]{32}", ticket) and (home / "surveys" / ticket / "options.json").is_file()):
        raise NotFoundError(Problem("These surveys are no longer here. They are kept for a day.", "Send them again."))
    return SurveyJob(home / "surveys" / ticket)


def start_job(
    home: Path, route: RouteToSurvey, typed: Mapping[str, str], sent: list[Sent], earlier: SurveyJob | None
) -> SurveyJob:
    """Where no files of a kind are sent, the earlier job's serve again. Every fault is left in the job."""
    need_extra("charts", "Reading charts and surveys")
    _clear_away_old_jobs(home / "surveys")
    job = SurveyJob(home / "surveys" / secrets.token_hex(16))
    job.report(0, 1)
    write_file(job.folder / "options.json", json.dumps(dict(typed)))
    try:
        _keep_files(job, sent, earlier)
        options = read_options(typed)
        check_has_corridors(route.legs, options.get("half_width"))
    except InputError as error:
        job.fail(error.problems)
        return job
    threading.Thread(target=_run, args=(job, route, options), name="surveys", daemon=True).start()
    return job


def _clear_away_old_jobs(folder: Path) -> None:
    for each in folder.iterdir() if folder.is_dir() else ():
        with suppress(OSError, ValueError):
            if SurveyJob(each).silent_for_s > _KEPT_S:
                shutil.rmtree(each)


def _keep_files(job: SurveyJob, sent: list[Sent], earlier: SurveyJob | None) -> None:
    try:
        for kind in (FILES, NEWER):
            (job.folder / kind).mkdir()
        for kind in (FILES, NEWER):
            for name in earlier.names(kind) if earlier and all(each.kind != kind for each in sent) else ():
                assert earlier
                _link_or_copy(earlier.folder / kind / name, job.folder / kind / name)
        for each in sent:
            name = printable(PurePosixPath(each.name.replace("\\", "/")).name).replace(":", " ").lstrip(".") or "upload"
            if (path := job.folder / each.kind / name).exists():
                raise bad_input(f"Two files are called {quoted(name)}.", "Send them in a ZIP, each in its folder.")
            with path.open("wb") as file:
                shutil.copyfileobj(each.content, file)
            job.report(0, 1)
    except OSError as error:
        raise bad_input(f"The files cannot be kept: {error.strerror}.", "Check the free space on the server.") from None
    if not (job.names(FILES) or job.names(NEWER)):
        raise InputError(Problem("There is no file.", "Choose the charts or surveys.", field=FILES))


def _link_or_copy(source: Path, target: Path) -> None:
    try:
        target.hardlink_to(source)
    except OSError:
        shutil.copyfile(source, target)


def _run(job: SurveyJob, route: RouteToSurvey, options: Mapping[str, object]) -> None:
    while not _ONE_AT_A_TIME.acquire(timeout=_WAITING_S):
        job.report(0, 1)
    try:
        files, newer = ([f"{kind}/{name}" for name in job.names(kind)] for kind in (FILES, NEWER))
        with reader_apart() as reader:
            found = read_for_route(reader, route, files, newer, options, job.report, with_parts=True, folder=job.folder)
        write_file(job.folder / "readings.json", json.dumps(asdict(found)))
    except InputError as error:
        job.fail(replace(each, file=each.file and each.file.partition("/")[2]) for each in error.problems)
    except Exception:
        logging.getLogger("ukc").exception("Reading surveys failed.")
        job.fail([Problem("ukc has a fault, and read nothing.", "The server's log has the details.")])
    finally:
        _ONE_AT_A_TIME.release()
