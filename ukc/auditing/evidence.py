"""What can be audited: an archive, a bundle, or reports in a folder."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import islice
from pathlib import Path

from ukc.archive.bundled_register import BundledRegister
from ukc.archive.bundles import CHECKPOINT, Bundle
from ukc.archive.database import Database, sqlite_url
from ukc.archive.entries import Entry
from ukc.archive.register_store import RegisterStore
from ukc.archive.store import Archive
from ukc.auditing.examination import Exhibit
from ukc.errors import NotGenuineError, bad_input
from ukc.reading.zipped import is_zip

_AT_ONCE = 50


@dataclass
class Evidence:
    name: str
    size: int
    batches: Iterator[list[Exhibit]]
    is_whole: bool = True
    """It should hold every entry from the first."""
    last_number: int = 0
    checkpoints: list[tuple[str, bytes]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    register: RegisterStore | BundledRegister | None = None
    """None where only reports are given."""
    bundle: Bundle | None = None

    def close(self) -> None:
        if self.bundle:
            self.bundle.close()


def _batched(exhibits: Iterator[Exhibit]) -> Iterator[list[Exhibit]]:
    while batch := list(islice(exhibits, _AT_ONCE)):
        yield batch


def of_archive(archive: Archive) -> Evidence:
    def batches() -> Iterator[list[Exhibit]]:
        for rows in archive.batches():
            yield [Exhibit("", row, row["number"]) for row in rows]

    return Evidence(archive.database.name, archive.head()[0], batches(), register=RegisterStore(archive.database))


def at_path(path: Path) -> Evidence:
    if path.is_dir():
        files = sorted(
            each for each in path.rglob("*") if each.suffix.lower() in (".html", ".htm", ".pdf") and each.is_file()
        )
        if not files:
            raise bad_input(
                "This folder has no HTML or PDF reports.", "Name a folder of reports, a bundle or an archive.", path
            )
        return Evidence(str(path), len(files), _batched(Exhibit(str(f.relative_to(path)), f) for f in files), False)
    try:
        with path.open("rb") as file:
            start = file.read(16)
    except OSError as error:
        raise bad_input(f"This cannot be read: {error.strerror}.", "Check its name and permissions.", path) from None
    if start.startswith(b"SQLite format"):
        return of_archive(Archive(Database(sqlite_url(path), upgrade=False)))
    if is_zip(start):
        return _of_bundle(Bundle(path))
    return Evidence(str(path), 1, iter([[Exhibit(path.name, path)]]), False)


def _of_bundle(bundle: Bundle) -> Evidence:
    def content(name: str) -> Entry | NotGenuineError:
        try:
            return bundle.entry(name)
        except NotGenuineError as error:
            return error

    def exhibits() -> Iterator[Exhibit]:
        yield from (Exhibit(name, content(name), int(Path(name).stem)) for name in bundle)
        yield from (Exhibit(name, NotGenuineError("This does not belong in a bundle.")) for name in bundle.strays)

    try:
        checkpoint = bundle.read(CHECKPOINT)
    except NotGenuineError:
        checkpoint = b""
    own = [] if checkpoint is None else [(f"the bundle's {CHECKPOINT}", checkpoint)]
    notes = [] if own else ["The bundle has no checkpoint of its own, which one made with the port's key would have."]
    found = Evidence(str(bundle.path), len(bundle.reports), _batched(exhibits()), True, bundle.last_number, own, notes)
    found.register, found.bundle = bundle.register, bundle
    return found
