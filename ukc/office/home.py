"""Where the keys and the archive are kept."""

import os
from pathlib import Path


def home_folder(home: str | os.PathLike[str] | None = None) -> Path:
    if chosen := home or os.environ.get("UKC_HOME"):
        return Path(chosen).expanduser()
    from platformdirs import user_data_path

    return user_data_path("ukc", appauthor=False)


def may_have_an_archive() -> bool:
    return bool(os.environ.get("UKC_DATABASE_URL")) or home_folder().exists()
