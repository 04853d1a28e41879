"""The daemon's memory and CPU with a display, the size of its labels, and the page's memory."""

import tempfile
import time
from contextlib import ExitStack
from pathlib import Path

import numpy as np
import pygame

from lumispell.devices.display.painter import paint
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import LightSettings
from lumispell.storage.people import Store
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import Daemon, Viewer
from tests.support.pages import Site
from tests.support.patient import calibration_for
from tests.support.processes import cpu_seconds, megabytes
from tests.support.scenes import lit
from tests.support.screens import XServer

SIZES = ((480, 320), (800, 480), (1920, 1080))
SECONDS = 40
LABELS = ("E", "A–F", "OTHER", "THE␣", "WATER␣", "W–Z", "T", "N")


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


def smallest_label(size, count, vertical):
    """The height of its ink, in pixels."""
    canvas = pygame.Surface(size, depth=32)
    cards = paint(canvas, lit(*LABELS[:count]), vertical, lamps=True).targets.values()
    inks = (pygame.surfarray.array_red(canvas.subsurface(card)).max(axis=0) > 200 for card in cards)
    return min(np.ptp(np.flatnonzero(ink)) + 1 for ink in inks)


def main():
    print("Smallest label in pixels, with 2 to 8 targets")
    for size in SIZES:
        for layout in ("horizontal", "vertical"):
            heights = (smallest_label(size, count, layout == "vertical") for count in range(2, 9))
            print(f"{size[0]}x{size[1]} {layout}:", *heights)
    print(f"{SECONDS} s of spelling on Xvfb: simulated person, emulated Cyton, BrainFlow")
    for size in SIZES:
        spell_on(size)


if __name__ == "__main__":
    main()
