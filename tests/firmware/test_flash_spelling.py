"""P300 on the LEDs: the real activities, driver and image, in simulated time."""

import numpy as np
import pytest

from lumispell.core.tick import Onset
from lumispell.devices.device import Device
from tests.support.kit import connected_kit
from tests.support.patient import Patient
from tests.support.simavr import LEDS
from tests.support.ways_in import config_of, simulated_calibration


class Witness(Device):
    def __init__(self):
        self.flashes, self.onsets = {}, []

    def present(self, tick, scene, events):
        self.onsets += tick.onsets
        if scene.flash:
            self.flashes[scene.flash.number] = scene.flash


@pytest.mark.slow
def test_a_word_is_spelt_from_the_onsets_that_the_box_reports(tmp_path):
    calibration = simulated_calibration("adaptive", "lda")
    patient = Patient(config_of("adaptive", "lda"), calibration=calibration)
    with_onsets = patient.person.poll
    patient.person.poll = lambda now: [r for r in with_onsets(now) if not isinstance(r, Onset)]
    with connected_kit(tmp_path, clock_error=0.005) as kit:
        kit.run(6)
        patient.loop.clock = kit.box
        patient.loop.devices += [kit.driver, witness := Witness()]
        patient.write("hi")
        patient.run_until(lambda: False, 0.8)

        assert [onset.number for onset in witness.onsets] == list(witness.flashes)
        rises = [kit.box.edges(led)[::2] for led in LEDS]
        for onset in witness.onsets:
            (target,) = witness.flashes[onset.number].targets
            assert np.abs(rises[target] - onset.time).min() == pytest.approx(0, abs=1e-3)
        glows = sum(map(len, rises)) - len(witness.onsets)
        assert glows == len(patient.carer.choices)
