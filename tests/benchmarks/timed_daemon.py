"""`lumispell`, which on leaving writes the CPU seconds of each lit turn to a file.

Run it with `python -m`, and name the file in TURNS.
"""

import os
import sys
import time
from array import array
from pathlib import Path

from lumispell.appliance.loop import Loop
from lumispell.cli.main import main

spent = array("d")
turn = Loop.turn


def timed_turn(loop):
    began = time.thread_time()
    scene = turn(loop)
    if scene.code_flicker or any(scene.lights):
        spent.append(time.thread_time() - began)
    return scene


if __name__ == "__main__":
    Loop.turn = timed_turn
    try:
        sys.exit(main())
    finally:
        Path(os.environ["TURNS"]).write_bytes(spent.tobytes())
