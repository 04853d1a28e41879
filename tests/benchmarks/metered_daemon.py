"""`lumispell`, which saves the CPU time of every turn as `turns.npy` beside its config."""

import sys
import time
from pathlib import Path

from lumispell.appliance.loop import Loop
from lumispell.cli.main import main

if __name__ == "__main__":
    import numpy as np

    turns, turn = [], Loop.turn

    def metered(loop):
        began, used, was_lit = time.monotonic(), time.thread_time(), loop.scene.listening
        scene = turn(loop)
        flickering = was_lit is not None and was_lit == scene.listening
        turns.append((began, time.thread_time() - used, flickering, time.process_time()))
        return scene

    Loop.turn = metered
    status = main()
    np.save(Path(sys.argv[-1]).with_name("turns.npy"), turns)
    sys.exit(status)
