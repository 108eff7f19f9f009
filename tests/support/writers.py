"""Real processes that issue or change the register, noting what was acknowledged: -m support.writers SCENE COUNT

They are forked from one warm process, since starting Python would take most of the time.
"""

import os
import random
import resource
import signal
import sys
import time
from pathlib import Path

import ukc
from support.register import sound

PLAN = ukc.load_transit(Path(__file__).parents[2] / "examples" / "cargo-ship-in-canal.yaml")


def note(name, text):
    with Path(name).open("a") as file:
        file.write(" ".join(text.split()) + "\n")


def clear():
    return ukc.clear(PLAN, "out", pdf=False).id


def enter_a_sounding():
    depth = f"{random.SystemRandom().uniform(7, 8):.4f} m"
    return f"{sound('The Bar', depth)} {float(depth[:-2]):g} m"


def start(times, room=None, job=clear):
    if child := os.fork():
        return child
    try:
        if room:
            resource.setrlimit(resource.RLIMIT_FSIZE, (room, room))
        for _ in range(times):
            try:
                note("acknowledged", job())
            except ukc.UkcError as error:
                note("refused", str(error))
    except BaseException as error:
        note("crashed", repr(error))
    os._exit(0)


def together(count):
    for child in [start(6) for _ in range(count)]:
        os.waitpid(child, 0)


def killed(count, job=clear):
    began = time.monotonic()
    os.waitpid(start(3, job=job), 0)
    one_takes = (time.monotonic() - began) / 3
    chance = random.Random(1)
    for _ in range(count // 2):
        children = [start(10**6, job=job) for _ in range(2)]
        for child in children:
            time.sleep(chance.uniform(0, 1.2 * one_takes))
            os.kill(child, signal.SIGKILL)
            os.waitpid(child, 0)


def killed_while_sounding(count):
    enter_a_sounding()  # so that each child starts warm
    killed(count, enter_a_sounding)


def cramped(count):
    os.waitpid(start(count, room=200_000), 0)


if __name__ == "__main__":
    url = os.environ.pop("UKC_DATABASE_URL", "")
    ukc.clear(PLAN, "warm-up", pdf=False, home="warm-up")
    os.environ["UKC_DATABASE_URL"] = url
    globals()[sys.argv[1]](int(sys.argv[2]))
