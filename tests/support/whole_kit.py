"""`lumispell run` with the emulated box and Cyton, and a person whose EEG follows the LED pins."""

import time
from contextlib import ExitStack, contextmanager

import numpy as np

from lumispell.appliance.doctor.timing import try_sync
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import Config, HeadsetSettings, LedSettings, LightSettings
from lumispell.storage.people import Store
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import RATE, Daemon, Viewer
from tests.support.patient import calibration_for
from tests.support.simavr import EmulatedBox

_GLANCES_A_SAMPLE = 4


class PinViewer(Viewer):
    """Reads which target to look at from the labels, but takes its light from the pin alone."""

    def __init__(self, daemon, box):
        super().__init__(daemon)
        self._box = box
        self._seen_until = None
        self.looks = []
        """The lights that were looked at in turn, counted from 1."""

    def eeg(self, count):
        start = self._seen_until or time.monotonic() - count / RATE
        self._seen_until = start + count / RATE
        target = self.target
        if target is None:
            return self.head.generate(np.zeros(count))
        if self.looks[-1:] != [target + 1]:
            self.looks.append(target + 1)
        self._box.sleep_until(self._seen_until)
        times = np.linspace(start, self._seen_until, count * _GLANCES_A_SAMPLE, endpoint=False)
        lit = self._box.levels(f"led{target}", times)
        return self.head.generate(lit.reshape(count, -1).mean(axis=1))


@contextmanager
def whole_kit(folder, calibrated=True, **sections):
    """Gives the daemon, the viewer and the box. The box's clock is 0.5% fast."""
    if calibrated:  # on the virtual clock, to save three minutes
        store = Store(folder / "data")
        store.person.calibration.set(calibration_for(LightSettings(), seed=1))
        store.save()
    daemon = Daemon(folder, leds={"enabled": True, "port": str(folder / "box")}, **sections)
    with ExitStack() as stack:
        box = stack.enter_context(EmulatedBox(folder / "box", clock_error=0.005))
        viewer = stack.enter_context(PinViewer(daemon, box))
        stack.enter_context(EmulatedCyton(viewer.eeg, folder / "cyton"))
        stack.enter_context(daemon)
        yield daemon, viewer, box


def measured_sync(folder, radio_seconds):
    """What `doctor` finds of a Cyton whose samples come this late, and when an LED was last lit."""
    headset = HeadsetSettings(port=str(folder / "cyton"), driver="direct", sync=True)
    noise = np.random.default_rng(0)

    def eeg(count):
        return noise.normal(0, 10, (8, count))

    def d12(times):
        box.sleep_until(times[-1] - radio_seconds)
        return box.levels("sync", times - radio_seconds)

    with EmulatedBox(folder / "box") as box, EmulatedCyton(eeg, folder / "cyton", sync=d12):
        sync = try_sync(Config(headset=headset, leds=LedSettings(True, str(box.link))))
        return sync, box.last_lit()


def acknowledge_warning(daemon, box):
    """On the box, as a carer would."""
    daemon.wait_for(lambda status: status["devices"]["leds"]["connected"])
    assert box.last_lit() == -np.inf
    daemon.wait_for(lambda status: status["warning_acknowledged"] or hold_ok(box))


def hold_ok(box):
    box.press("ok", 2.1)
    box.sleep(0.3)


def spell(daemon, viewer, word):
    """Returns the seconds that it took."""
    viewer.wish = Goal(word)
    daemon.wait_for(lambda status: status["state"] == "spelling")
    start = time.monotonic()
    daemon.wait_for(lambda status: status["text"].startswith(word), seconds=300)
    return time.monotonic() - start


def wait_at(box, condition):
    for _ in range(100):
        if condition():
            return
        box.sleep(0.1)
    raise AssertionError("not within 10 s of the box's time")
