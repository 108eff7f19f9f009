"""A cold `ukc check` against importing its four main libraries."""

import compileall
import subprocess
import sys
from functools import partial

from measuring import ROOT, UKC, in_turns, peak_megabytes, show

CHECK = (*UKC, "check", ROOT / "examples" / "cargo-ship-in-canal.yaml")
IMPORTS = (sys.executable, "-c", "import numpy, pint, pydantic, pluggy")

# As pip does when it installs a wheel, and has done for the four libraries.
for package in ("ukc", "plugins", "rules"):
    compileall.compile_dir(ROOT / package, quiet=1)
check, imports = in_turns(
    *(partial(subprocess.run, each, stdout=subprocess.DEVNULL, check=True) for each in (CHECK, IMPORTS)), rounds=21
)
show("cold check, s", check)
show("over importing numpy, pint, pydantic and pluggy", check / imports, "at most 2")
show("peak memory, MB", peak_megabytes(*CHECK), "under 150")
