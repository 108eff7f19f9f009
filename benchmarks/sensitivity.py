"""2^14 base samples for the six formulas of Xia et al., without the bootstrap."""

from functools import partial

from measuring import ROOT, in_turns, show

import ukc

study = partial(ukc.sensitivity, ROOT / "examples" / "studies" / "xia-canal.yaml", samples=2**14, resamples=0)
show("sampling, all six formulas and their indices, s", in_turns(study, rounds=3)[0], "under 5")
