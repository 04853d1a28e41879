"""Faults done to the real `lumispell run`, with the emulated Cyton and the LED box in simavr.

Each strikes during a spelling question that the simulated person is not answering, so any change
of the text is false.
"""

import os
import resource
import struct
import subprocess
import time
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path

from lumispell.core.symbols import END
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import LightSettings
from lumispell.storage.people import Draft, Store
from tests.support.emulated_cyton import RESET_SECONDS, EmulatedCyton
from tests.support.live import Daemon, Viewer
from tests.support.patient import calibration_for
from tests.support.processes import cpu_seconds
from tests.support.simavr import EmulatedBox

DARK_SECONDS, BACK_SECONDS = 1.5, 10.0
DRAFT = "thank yo"
YEAR = 365 * 86400
_LOOKING_AWAY = Goal(actions=("carry-on",))
"""Looking away opens the menu in the end, and they close it again."""


@dataclass
class Recovery:
    dark: float
    """Seconds from the fault until the last light on any LED pin."""
    back: float
    """Seconds from the device's return until the pins flicker for a question again."""
    cpu: float
    """The daemon's share of a core during the fault."""
    problem: str
    texts: set[str]
    """All that were on show, from just before the fault until after the return."""


@contextmanager
def _set(thing, name, value):
    before = getattr(thing, name)
    setattr(thing, name, value)
    yield
    setattr(thing, name, before)


@contextmanager
def _between(begin, end):
    begin()
    yield
    end()


KILLED = "daemon killed, board left streaming"
DEVICE_FAULTS = {
    "headset silent": lambda rig: _set(rig.cyton, "silent", True),
    "headset switched off": lambda rig: _between(rig.cyton.switch_off, rig.cyton.switch_on),
    "dongle unplugged": lambda rig: _between(rig.cyton.unplug, rig.cyton.plug),
    "headset sending garbage": lambda rig: _set(rig.cyton, "garbage", True),
    "60% of packets dropped": lambda rig: _set(rig.cyton, "drop", 0.6),
    "LED box unplugged": lambda rig: _between(rig.box.unplug, rig.box.plug),
    "LED box silent": lambda rig: _set(rig.box, "mute", True),
    KILLED: lambda rig: _between(rig.daemon.process.kill, rig.restart),
}


def seat_a_person(folder, draft=""):
    """Stores a calibration for the simulated person, made on the virtual clock."""
    store = Store(folder / "data")
    store.person.calibration.set(calibration_for(LightSettings(), seed=1))
    store.person.draft.set(Draft(draft))
    store.save()


class Rig:
    def __init__(self, folder, stack, driver, leds, clock_error):
        seat_a_person(folder, DRAFT)
        self.daemon = Daemon(
            folder,
            headset={"driver": driver},
            leds={"enabled": leds, "port": str(folder / "box")},
            bedside={"rest_after_seconds": 3600},
        )
        self.lag = 0.0
        """The slowest answer to a status request, which shows how busy this machine is."""
        self._shift = folder / "shift"
        self._shift.write_bytes(bytes(8))
        shim, source = folder / "shifted_clock.so", Path(__file__).with_name("shifted_clock.c")
        subprocess.run(["cc", "-shared", "-fPIC", "-Wall", "-o", shim, source], check=True)
        self._environment = os.environ | {"LD_PRELOAD": str(shim), "SHIFT_FILE": str(self._shift)}
        self.box = stack.enter_context(EmulatedBox(folder / "box")) if leds else None
        self.viewer = stack.enter_context(Viewer(self.daemon))
        self.viewer.wish = _LOOKING_AWAY
        cyton = EmulatedCyton(self.viewer.eeg, folder / "cyton", clock_error=clock_error)
        self.cyton = stack.enter_context(cyton)
        self.cyton.reset_seconds = RESET_SECONDS
        self.daemon.start(env=self._environment)
        stack.enter_context(self.daemon).ask("acknowledge-warning")

    def restart(self):
        self.daemon.process.kill()
        self.daemon.process.wait()
        self.daemon.start(env=self._environment)

    def status(self):
        asked = time.monotonic()
        status = self.daemon.ask("status")
        self.lag = max(self.lag, time.monotonic() - asked)
        return status

    def pursue(self, wish, done):
        self.viewer.wish = wish
        status = self.daemon.wait_for(done, seconds=200)
        self.viewer.wish = _LOOKING_AWAY
        return status

    def write(self, text):
        self.pursue(Goal(text), lambda status: status["text"].startswith(text))

    def say(self, text):
        wish = Goal(text + END, confirm=text)
        self.pursue(wish, lambda _: self.daemon.ask("transcript")["messages"])

    def await_flicker(self, states=("spelling",)):
        def flickering(status):
            lit = not self.box or self.box.last_lit() > time.monotonic() - 0.2 - self.lag
            return status["state"] in states and status["listening"] is not None and lit

        return self.daemon.wait_for(flickering)

    def suffer(self, name, seconds=4.0):
        """Four seconds are enough for the daemon to give up the connection."""
        seen = [self.await_flicker()]
        pid = self.daemon.process.pid
        began, used = time.monotonic(), cpu_seconds(pid)
        with DEVICE_FAULTS[name](self):
            if name == KILLED:
                time.sleep(seconds)
            else:
                seen += self.watch(seconds + self.lag)
            cpu = (cpu_seconds(pid) - used) / (time.monotonic() - began)
            self.box.sleep_until(time.monotonic())
            dark, problem = max(0.0, self.box.last_lit() - began), seen[-1]["problem"]
            returned = time.monotonic()
        seen.append(self.await_flicker(("spelling", "menu")))
        back = time.monotonic() - returned
        seen += self.watch(1.0)
        return Recovery(dark, back, cpu, problem, {status["text"] for status in seen})

    def watch(self, seconds):
        """Every status over that time."""
        deadline, seen = time.monotonic() + seconds, []
        while time.monotonic() < deadline:
            seen.append(self.status())
            time.sleep(0.2)
        return seen

    def write_through_clock_jumps(self, text):
        """Thirty years back, and then to a year ahead. Gives the problems that were on show."""
        self.viewer.wish, seen = Goal(text), []
        for seconds in (-30 * YEAR, YEAR):
            with self._shift.open("r+b") as file:
                file.write(struct.pack("q", seconds))
            seen += self.watch(1.5)
        self.write(text)
        return {status["problem"] for status in seen}

    @contextmanager
    def full_disk(self):
        """No file can grow. Sockets and serial ports are not affected."""
        pid = self.daemon.process.pid
        before = resource.prlimit(pid, resource.RLIMIT_FSIZE)
        resource.prlimit(pid, resource.RLIMIT_FSIZE, (0, before[1]))
        yield
        resource.prlimit(pid, resource.RLIMIT_FSIZE, before)


@contextmanager
def fault_rig(folder, driver="brainflow", leds=True, clock_error=0.0):
    with ExitStack() as stack:
        yield Rig(folder, stack, driver, leds, clock_error)
