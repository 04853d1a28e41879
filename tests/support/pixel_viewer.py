"""`lumispell run` with the keyboard on an X server, and a person whose EEG follows its pixels."""

import threading
import time
from collections import deque
from contextlib import ExitStack, contextmanager, suppress

import numpy as np
import pygame

from lumispell.appliance.control.client import UnreachableError
from lumispell.core.question import Arrangement, Question
from lumispell.core.scene import Scene, State
from lumispell.devices.display.painter import paint
from lumispell.lab.simulated_eeg import SimulatedEeg
from lumispell.lab.users.codes import drive_of
from lumispell.lab.users.goal import Goal
from lumispell.language.alphabet import alphabet_for
from lumispell.spelling.keyboard.keys import WORD_SLOTS, KeyLayout
from lumispell.storage.people import Store
from tests.support.codes import keyboard_calibration
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import RATE, Daemon, scene_from
from tests.support.screens import XServer

SIZE = WIDTH, HEIGHT = 800, 480
_GAMMA = 2.2
_DARK = 60
"""A pixel value between those of a dark key and a lit one."""


def key_places():
    """A pixel of each key's light that is clear of its label, as (y, x)."""
    options = KeyLayout(alphabet_for("en")).with_words("", ["word"] * WORD_SLOTS)
    question = Question(options, np.ones(len(options)), Arrangement.KEYBOARD)
    pygame.font.init()
    layout = paint(pygame.Surface(SIZE), Scene(State.SPELLING, question=question), False, True)
    return {key: (lamp.place.top + 1, lamp.place.centerx) for key, lamp in layout.lamps.items()}


class PixelViewer:
    """Reads the labels through the control socket while all is dark, and then looks at one key.

    Its EEG comes from that key's pixel alone: it is told no code and no time.
    """

    def __init__(self, daemon, folder):
        self.wish = Goal()
        self.looks = []
        """The labels that were looked at in turn."""
        self._daemon = daemon
        self._head = SimulatedEeg(8, RATE, seed=1)
        self._places = key_places()
        dump = np.memmap(folder / "Xvfb_screen0", np.uint8, "r")
        self._green = np.asarray(dump[-4 * WIDTH * HEIGHT :]).reshape(HEIGHT, WIDTH, 4)[..., 1]
        self._gaze = self._seen_until = None
        self._seen = deque([(-np.inf, 0.0)], maxlen=500)
        self._leaving = threading.Event()
        self._threads = [threading.Thread(target=job) for job in (self._read, self._look)]

    def __enter__(self):
        for thread in self._threads:
            thread.start()
        return self

    def __exit__(self, *_):
        self._leaving.set()
        for thread in self._threads:
            thread.join()

    def eeg(self, count):
        start = self._seen_until or time.monotonic() - count / RATE
        self._seen_until = start + count / RATE
        changes, levels = np.array(self._seen.copy()).T
        times = start + np.arange(count) / RATE
        return self._head.generate(levels[np.searchsorted(changes, times) - 1])

    def _look(self):
        while not self._leaving.wait(0.002):
            value = 0 if (gaze := self._gaze) is None else int(self._green[gaze])
            level = drive_of((value / 255) ** _GAMMA) if value > _DARK else 0.0
            if level != self._seen[-1][1]:
                self._seen.append((time.monotonic(), level))

    def _read(self):
        while not self._leaving.wait(0.1):
            if time.monotonic() - self._seen[-1][0] < 0.1:
                continue
            with suppress(UnreachableError):
                scene = scene_from(self._daemon.ask("status"))
                target = self.wish.target(scene) if scene.state is State.SPELLING else None
                if (gaze := self._places.get(target)) not in (None, self._gaze):
                    self.looks.append(scene.question.options[target].label)
                self._gaze = gaze


@contextmanager
def keyboard_on_x(folder, **start):
    """Gives the daemon and the viewer, who was calibrated on the virtual clock to save minutes."""
    store = Store(folder / "data")
    store.person.calibration.set(keyboard_calibration()[0])
    store.save()
    spelling = {"speller": "keyboard", "reading_seconds": 1.0}
    daemon = Daemon(folder, display={"enabled": True}, spelling=spelling)
    with ExitStack() as stack:
        server = stack.enter_context(XServer(folder, *SIZE))
        viewer = stack.enter_context(PixelViewer(daemon, folder))
        stack.enter_context(EmulatedCyton(viewer.eeg, folder / "cyton"))
        stack.enter_context(daemon.start(env=server.environment, **start))
        daemon.ask("acknowledge-warning")
        yield daemon, viewer
