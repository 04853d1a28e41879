"""The size of the display's letters, its time for a frame, and the daemon's memory and CPU."""

import os
import tempfile
import time
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import numpy as np
import pygame

from lumispell.core.symbols import MENU
from lumispell.devices.display import palette
from lumispell.devices.display.painter import paint
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import LightSettings
from lumispell.storage.people import Store
from tests.benchmarks.tables import head, row
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import Daemon, Viewer
from tests.support.pages import Site
from tests.support.patient import calibration_for
from tests.support.processes import cpu_seconds, megabytes
from tests.support.scenes import SCENES, spelling
from tests.support.screens import Rig, XServer

SIZES = ((480, 320), (800, 480), (1920, 1080))
SECONDS = 40
FRAMES = 3000


def spell_on(size):
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        store = Store(folder / "data")
        store.person.calibration.set(calibration_for(LightSettings(), seed=1))
        store.save()
        server = stack.enter_context(XServer(folder, *size))
        window = {"enabled": True, "fullscreen": False, "width": size[0], "height": size[1]}
        daemon = Daemon(folder, display=window, page={"port": 0})
        viewer = stack.enter_context(Viewer(daemon))
        stack.enter_context(EmulatedCyton(viewer.eeg, folder / "cyton"))
        stack.enter_context(daemon.start(env=server.environment)).ask("acknowledge-warning")
        site = stack.enter_context(Site(daemon.config))
        viewer.wish = Goal("could you open the window and turn the radio on")
        daemon.wait_for(lambda status: status["lights"])
        before = cpu_seconds(daemon.process.pid)
        time.sleep(SECONDS)
        share = (cpu_seconds(daemon.process.pid) - before) / SECONDS
        status = site.get("/api/status").fields
        facts = status["devices"]["display"]
        print(
            f"{size[0]}x{size[1]}: daemon {megabytes(daemon.process.pid, 'VmHWM'):.1f} MB, "
            f"{share:.0%} of a core, {facts['late_frames']} of {facts['frames']} frames late, "
            f"{len(status['text'])} characters; page {megabytes(site.process.pid, 'VmHWM'):.1f} MB"
        )


def letter_heights(size, vertical):
    """In pixels: the ink of a capital in the row, and of one on a card."""
    canvas = pygame.Surface(size, depth=32)
    layout = paint(canvas, spelling(*"defg", MENU), vertical, lamps=True)
    keys = canvas.subsurface(layout.keys)
    marks = pygame.mask.from_threshold(keys, palette.TEXT, (90, 90, 90)).get_bounding_rects()
    card = pygame.surfarray.array_red(canvas.subsurface(layout.targets[1])).max(axis=0) > 200
    return round(median(mark.height for mark in marks)), np.ptp(np.flatnonzero(card)) + 1


def frame_times(size):
    """Milliseconds of this thread's CPU: for a lit frame, and for painting a new question."""

    def timed(scene):
        start = time.thread_time()
        rig.turn(scene)
        return 1e3 * (time.thread_time() - start)

    with Rig(*size) as rig:
        rig.show(SCENES["ranges"], 1)
        lit = [timed(SCENES["ranges"]) for _ in range(FRAMES)]
        new = [timed(SCENES[name]) for name in ("picks", "ranges") * 20]
    return *np.percentile(lit, [50, 99]), median(new)


def main():
    head("Screen", "Row, px", "Card, px", "Row when vertical", "Card when vertical")
    for size in SIZES:
        row(size, *letter_heights(size, False), *letter_heights(size, True))
    head("Screen", "Lit frame, median ms", "99th percentile", "New question, median ms")
    os.environ["SDL_VIDEODRIVER"] = "dummy"
    for size in SIZES:
        row(size, *frame_times(size))
    print(f"{SECONDS} s of spelling on Xvfb: simulated person, emulated Cyton, BrainFlow")
    for size in SIZES:
        spell_on(size)


if __name__ == "__main__":
    main()
