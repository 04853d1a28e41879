"""Coded flicker on the LEDs: the real activities, decoder, driver and image, in simulated time."""

import numpy as np
import pytest

from lumispell.lab.simulated_eeg import SIMULATED_RATE
from lumispell.lab.users.codes import SimulatedCodeUser
from tests.support.kit import connected_kit
from tests.support.native_box import build_native
from tests.support.native_box_line import rest_then_wake
from tests.support.patient import Patient
from tests.support.ways_in import config_of, simulated_calibration

pytestmark = pytest.mark.slow


class PinWatcher(SimulatedCodeUser):
    """Takes its light from the pin alone, and reports no frames, so the box's must be right."""

    def __init__(self, box, channels):
        super().__init__(channels, SIMULATED_RATE, seed=1)
        self._box = box
        self._has_output = True

    def _eeg(self, times):
        if self.target is None:
            return self._source.generate(np.zeros(len(times)))
        return self._source.generate(1.0 * self._box.levels(f"led{self.target}", times))


def test_a_word_is_spelt_from_the_frames_that_the_box_reports(tmp_path):
    calibration = simulated_calibration("adaptive", "code")
    with connected_kit(tmp_path, clock_error=0.005) as kit:
        person = PinWatcher(kit.box, len(calibration.channels))
        patient = Patient(config_of("adaptive", "code"), person=person, calibration=calibration)
        patient.loop.clock = kit.box
        patient.loop.devices.append(kit.driver)
        patient.write("hi")
        assert kit.box.now() < 40
        assert (person.wrong, kit.driver.status()["shutdowns"]) == (0, 0)


def test_resting_by_codes_leaves_breaks_that_the_box_counts(tmp_path):
    program = build_native(tmp_path, sanitized=False, ceiling=90)
    calibration = simulated_calibration("adaptive", "code")
    rest = rest_then_wake(program, 200, -0.005, calibration, decoder="code")
    assert rest.lit_seconds > 90
    assert rest.shutdowns == 0
