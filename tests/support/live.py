"""The real `lumispell run` process, an emulated Cyton, and a simulated person between them."""

import json
import subprocess
import threading
import time
from contextlib import ExitStack, contextmanager, suppress

import numpy as np

from lumispell.appliance.control.client import UnreachableError, request
from lumispell.core.question import Meaning, Option, Question
from lumispell.core.scene import Light, Scene, State
from lumispell.lab.simulated_eeg import SimulatedEeg
from lumispell.lab.users.flicker import luminance
from lumispell.lab.users.goal import Goal
from tests.support.commands import LUMISPELL
from tests.support.emulated_cyton import EmulatedCyton

RATE = 250


def write_config(folder, **sections):
    """A config with no outputs and everything inside `folder`. Each keyword updates a section."""
    tables = {
        "headset": {"port": str(folder / "cyton")},
        "display": {"enabled": False},
        "bedside": {"speech": False},
        "storage": {"directory": str(folder / "data"), "socket": str(folder / "control.sock")},
    }
    for name, keys in sections.items():
        tables[name] = tables.get(name, {}) | keys
    lines = []
    for name, keys in tables.items():
        lines += [f"[{name}]", *(f"{key} = {json.dumps(value)}" for key, value in keys.items())]
    path = folder / "config.toml"
    path.write_text("\n".join(lines) + "\n")
    return path


def scene_from(status):
    options = tuple(
        Option(option["label"], Meaning(option["meaning"]), tuple(option["continuations"]))
        for option in status["options"]
    )
    return Scene(
        State(status["state"]),
        status["text"],
        status["prompt"],
        Question(options, np.zeros(len(options))) if options else None,
        tuple(hertz and Light(hertz) for hertz in status["lights"]),
        listening=status["listening"],
        cue=status["cue"],
    )


class Daemon:
    """`lumispell run` on a config made by `write_config`. Its stderr is kept in `log`."""

    def __init__(self, folder, **sections):
        self.folder = folder
        self.config = write_config(folder, **sections)
        self.socket = folder / "control.sock"
        self.log = folder / "daemon.log"
        self.process = None

    def __enter__(self):
        return self if self.process else self.start()

    def __exit__(self, *_):
        self.stop()

    def start(self, command=("run",), launcher=LUMISPELL, **options):
        with self.log.open("ab") as log:
            words = [*launcher, *command, "--config", self.config]
            self.process = subprocess.Popen(words, stdin=subprocess.DEVNULL, stderr=log, **options)
        try:
            self.wait_for(lambda status: True)
        except AssertionError:
            self.process.kill()
            raise
        return self

    def stop(self):
        self.process.terminate()
        try:
            return self.process.wait(30)
        finally:
            self.process.kill()

    def ask(self, command, value=None):
        return request(self.socket, command, value)

    def wait_for(self, condition, seconds=90):
        """The first status that meets the condition."""
        deadline, status = time.monotonic() + seconds, None
        while time.monotonic() < deadline:
            assert self.process.poll() is None, self.log.read_text()
            with suppress(UnreachableError):
                status = self.ask("status")
                if condition(status):
                    return status
            time.sleep(0.02)
        raise AssertionError(f"gave up waiting; last status: {status}\n{self.log.read_text()}")


class Viewer:
    """Reads the screen through the control socket and pursues `wish`. `eeg` feeds the Cyton."""

    def __init__(self, daemon, channels=8, rate=RATE, seed=1):
        self.wish = Goal()
        self.target = None
        self.light = None
        self.head = SimulatedEeg(channels, rate, seed)
        self._daemon = daemon
        self._made = 0
        self._leaving = threading.Event()
        self._thread = threading.Thread(target=self._watch, daemon=True)

    def __enter__(self):
        self._thread.start()
        return self

    def __exit__(self, *_):
        self._leaving.set()
        self._thread.join()

    def eeg(self, count):
        times = (self._made + np.arange(count)) / self.head.rate
        self._made += count
        return self.head.generate(luminance(self.light, times))

    def _watch(self):
        while not self._leaving.wait(0.05):
            try:
                scene = scene_from(self._daemon.ask("status"))
            except UnreachableError:
                scene = Scene(State.WAITING)
            target = self.target = self.wish.target(scene) if scene.lights else None
            self.light = None if target is None else scene.lights[target]


@contextmanager
def live_speller(folder, **sections):
    """Gives the daemon, the viewer and the Cyton, with the seizure warning acknowledged."""
    daemon = Daemon(folder, **sections)
    with ExitStack() as stack:
        viewer = stack.enter_context(Viewer(daemon))
        cyton = stack.enter_context(EmulatedCyton(viewer.eeg, folder / "cyton"))
        stack.enter_context(daemon).ask("acknowledge-warning")
        yield daemon, viewer, cyton
