"""A desk on loopback, for the benchmarks that need one."""

import socket
import subprocess
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

import httpx
from measuring import UKC

PASSWORD = "only for this benchmark"
CALL = {
    "ship": {"known": "Example Feeder", "draught": "9 m"},
    "route": "Main Channel",
    "direction": "inbound",
    "departure": "2027-01-15T09:30Z",
    "weather": {"wave_height": "0.8 m"},
}


@contextmanager
def running_desk(folder: Path) -> Iterator[httpx.Client]:
    """`ukc serve` in that folder, with the home that is in use."""
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    server = subprocess.Popen([*UKC, "serve", "--port", str(port)], cwd=folder, stdout=subprocess.DEVNULL)
    try:
        with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=300, trust_env=False) as client:
            while server.poll() is None:
                with suppress(httpx.ConnectError):
                    client.get("/login")
                    break
                time.sleep(0.2)
            yield client
    finally:
        server.terminate()
        server.wait()
