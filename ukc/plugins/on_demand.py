"""The installed formulas by id, of which some are imported only when they are asked for."""

from collections.abc import Callable, Iterator, Mapping
from threading import RLock

from ukc.plugins.formula import Formula
from ukc.plugins.installed import Installed


class OnDemand(Mapping[str, Installed[Formula]]):
    """Looking up an id loads that formula alone. Listing or counting them loads them all."""

    def __init__(self, loaded: dict[str, Installed[Formula]], loaders: dict[str, Callable[[], None]]) -> None:
        """A loader adds its formula to `loaded`, unless it fails."""
        self._loaded, self._loaders = loaded, loaders
        self._lock = RLock()  # the desk assesses in several threads

    def _load(self, name: str) -> None:
        with self._lock:
            if loader := self._loaders.pop(name, None):
                loader()

    def __getitem__(self, name: str) -> Installed[Formula]:
        if name not in self._loaded:
            self._load(name)
        return self._loaded[name]

    def __iter__(self) -> Iterator[str]:
        with self._lock:
            for name in list(self._loaders):
                self._load(name)
            return iter(sorted(self._loaded))

    def __len__(self) -> int:
        return sum(1 for _ in self)
