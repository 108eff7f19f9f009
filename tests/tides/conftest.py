import pytest

from support import write


@pytest.fixture
def height(run):
    """The height at a time, or else the error."""

    def height(content, at, *options):
        result = run("tide", write("tide.dat", content), "--at", at, "--json", *options)
        return result.json["height_m"] if result.code == 0 else result.err

    return height
