"""The real driver and the firmware's logic on the virtual clock, where a night takes a minute."""

from typing import NamedTuple
from unittest.mock import patch

from lumispell.activities.session import Session
from lumispell.activities.study import Study
from lumispell.appliance.loop import Loop
from lumispell.core.clock import VirtualClock
from lumispell.devices.leds import LedBox
from lumispell.lab.users.goal import Goal
from lumispell.storage.config import Config, LedSettings, SpellingSettings
from tests.support.native_box import BLOCK_SECONDS, native_box
from tests.support.patient import Patient
from tests.support.study_rig import Volunteer


def driver_on(line, clock):
    with patch("lumispell.devices.leds.link.SerialLine", return_value=line):
        return LedBox(LedSettings(True, line.name), clock)


class NativeLine:
    """Stands in for the serial line. The box catches up with the clock whenever it is read."""

    name, trouble, is_open = "native", "", True

    def __init__(self, native, clock, clock_error=0.0):
        self.write = native.write
        self.lit_seconds = 0.0
        """How long the sync line has been high."""
        self._native = native
        self._clock = clock
        self._block_seconds = BLOCK_SECONDS / (1 + clock_error)
        self._blocks = 0

    def read(self):
        due = int(self._clock.now() / self._block_seconds) - self._blocks
        self._blocks += due
        self.lit_seconds += self._native.run(due * BLOCK_SECONDS).sync * self._block_seconds / 8
        return self._native.read()

    def close(self):
        pass


class Endured(NamedTuple):
    seconds: float
    lit_seconds: float
    shutdowns: int


def _endured(clock, line, driver):
    return Endured(clock.now(), line.lit_seconds, driver.status()["shutdowns"])


def rest_then_wake(program, seconds, clock_error=0.0, calibration=None, **spelling):
    """A simulated patient looks away from the wake target, and at the end wakes it by gaze."""
    patient = Patient(Config(spelling=SpellingSettings(**spelling)), calibration=calibration)
    clock = patient.loop.clock
    with native_box(program) as native:
        line = NativeLine(native, clock, clock_error)
        patient.loop.devices.insert(0, driver := driver_on(line, clock))
        patient.run_until(lambda: not driver.problem)
        patient.command("rest")
        patient.person.wish = Goal()
        patient.run_until(lambda: False, seconds)
        endured = _endured(clock, line, driver)
        patient.wake()
        return endured


def run_protocol(program, protocol, clock_error=0.0):
    session, clock = Session(), VirtualClock()
    session.warning_acknowledged, session.task = True, Study(protocol)
    with native_box(program) as native:
        line = NativeLine(native, clock, clock_error)
        driver = driver_on(line, clock)
        Loop(clock, session, [driver, Volunteer()]).run(until=lambda: session.task is None)
        return _endured(clock, line, driver)
