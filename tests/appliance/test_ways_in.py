"""Every way in is a full citizen: the same loop, bedside, profiles and commands."""

import subprocess
import sys
from dataclasses import replace
from itertools import product
from typing import get_args

import numpy as np
import pytest

from lumispell.activities.calibration.p300 import PACE_SECONDS
from lumispell.appliance.resolved_config import check_outputs, resolve_config
from lumispell.appliance.ways_in import way_in_for
from lumispell.core.errors import InputError
from lumispell.core.question import Arrangement
from lumispell.core.scene import State
from lumispell.core.signals import Samples
from lumispell.core.tick import Onset
from lumispell.devices.device import Device
from lumispell.devices.display import Display
from lumispell.lab.harness import Harness
from lumispell.lab.users.flashes import SimulatedFlashUser
from lumispell.lab.users.goal import Goal
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.calibration_file import read_calibration
from lumispell.storage.config import (
    DecoderName,
    DisplaySettings,
    HexSettings,
    LightSettings,
    SpellerName,
)
from lumispell.storage.people import Store
from tests.support.commands import refusal_of, result_of
from tests.support.data import ROOT
from tests.support.kit import connected_kit
from tests.support.live import Daemon
from tests.support.patient import Patient
from tests.support.simavr import LEDS
from tests.support.ways_in import Trial, config_of, simulated_calibration

SAMPLES = ROOT / "tests/fixtures/v1"
WAYS = {
    ("flash-dp", "auto"): Arrangement.MATRIX,
    ("flash-rc", "swlda"): Arrangement.MATRIX,
    ("adaptive", "lda"): Arrangement.LINE,
    ("hex", "csp"): Arrangement.HEXAGONS,
    ("hex", "switch"): Arrangement.HEXAGONS,
}


class Witness(Device):
    def __init__(self):
        self.arrangements, self.flickered, self.flashed = set(), False, False

    def present(self, tick, scene, events):
        self.arrangements |= {scene.question.arrangement} if scene.question else set()
        self.flickered |= any(scene.lights)
        self.flashed |= scene.flash is not None


def patient_for(speller, decoder, **options):
    calibration = simulated_calibration(speller, decoder)
    return Patient(config_of(speller, decoder), calibration=calibration, **options)


@pytest.mark.parametrize(("speller", "decoder"), WAYS)
@pytest.mark.slow
def test_a_patient_rests_wakes_speaks_answers_and_calls_with_no_steady_flicker(speller, decoder):
    patient, witness = patient_for(speller, decoder), Witness()
    patient.loop.devices.append(witness)
    patient.pursue(Goal(), lambda: patient.state is State.RESTING)
    patient.wake()
    patient.say("hi")
    patient.pursue_until_confirmed(Goal(actions=("no",)))
    patient.pursue(Goal(actions=("rest",)), lambda: patient.state is State.RESTING)
    patient.call()
    message, answer, call = patient.confirmed
    assert (message.text, answer.text, call.kind) == ("hi", "No", "call")
    assert patient.steward.store.person.learning.value.messages == ("hi",)
    assert witness.arrangements == {WAYS[speller, decoder]}
    assert (witness.flickered, witness.flashed) == (False, speller != "hex")


@pytest.mark.parametrize("way", [("flash-dp", "auto"), ("hex", "csp")])
def test_a_fault_darkens_and_a_restart_keeps_the_profile_and_the_text(way, tmp_path):
    store = Store(tmp_path)
    patient = patient_for(*way, store=store)
    patient.write("my")
    patient.run_until(lambda: patient.loop.scene.listening)
    patient.carer.problem = "Check the headset."
    patient.run_until(lambda: False, 5)
    assert (patient.loop.scene.flash, patient.loop.scene.arrow) == (None, None)
    patient.carer.problem = ""
    patient.write("my l")
    store.save()
    config = config_of(*way)
    again = Harness(config, simulated_person(config, 1), store=Store(tmp_path))
    assert again.steward.calibrated
    assert again.session.text == patient.session.text


def test_the_slowest_arrow_still_leaves_time_to_wake():
    config = config_of("hex", hex=HexSettings(turn_seconds=60, grow_seconds=10))
    patient = Patient(config, calibration=simulated_calibration("hex", "csp"))
    patient.command("rest")
    patient.wake()
    assert len(patient.carer.choices) >= 2


def test_a_profile_for_another_way_in_or_other_electrodes_is_not_used():
    flashes = simulated_calibration("flash-dp")
    assert way_in_for(config_of("flash-rc")).usable(flashes) is flashes
    assert way_in_for(config_of("flash-rc", "swlda")).usable(flashes) is None
    assert way_in_for(config_of("flash-rc")).usable(replace(flashes, channels=("Pz",))) is None
    assert way_in_for(config_of("hex")).usable(flashes) is None
    assert way_in_for(config_of("adaptive")).usable(flashes) is not flashes


def test_just_the_pairs_that_work_are_accepted():
    flicker, flashes = ("auto", "spatial", "fbcca", "cca", "psda"), ("auto", "lda", "swlda")
    working = {
        *product(("adaptive", "classic", "menu", "grid"), flicker),
        *product(("adaptive", "flash-dp", "flash-rc", "flash-sc"), flashes),
        *product(("hex",), ("auto", "csp", "switch")),
        *product(("adaptive", "keyboard"), ("auto", "code")),
    }
    for pair in product(get_args(SpellerName), get_args(DecoderName)):
        if pair in working:
            assert way_in_for(config_of(*pair)).flickers is (pair[0] != "hex")
        else:
            with pytest.raises(InputError, match=r"; use the decoder .*, or the speller"):
                way_in_for(config_of(*pair))


def test_target_counts_and_outputs_that_cannot_work_are_refused():
    with pytest.raises(InputError, match="five targets"):
        way_in_for(config_of("grid", lights=LightSettings(frequencies=(7.0, 9.0, 11.0))))
    for speller in ("flash-dp", "hex"):
        with pytest.raises(InputError, match="needs the display"):
            check_outputs(
                resolve_config(config_of(speller, display=DisplaySettings(enabled=False))), 6
            )


class Uninformative(SimulatedFlashUser):
    """Leaves it to the output to say when each flash appeared."""

    def __init__(self):
        super().__init__(8, 250.0, PACE_SECONDS, seed=1)

    def poll(self, now):
        return [report for report in super().poll(now) if not isinstance(report, Onset)]


def unreported_trial(speller, person):
    return Trial(config_of(speller, "lda"), simulated_calibration("flash-dp"), person)


def test_flashes_that_no_output_showed_choose_nothing():
    trial = unreported_trial("flash-dp", Uninformative())
    trial.person.wish = Goal("hello")
    while trial.loop.clock.now() < 30:
        trial.loop.turn()
    assert trial.selections == 0


def test_the_real_display_times_the_flashes():
    trial = unreported_trial("flash-dp", Uninformative())
    settings = DisplaySettings(fullscreen=False, width=320, height=240)
    trial.loop.devices.append(Display(settings, True, trial.loop.clock.now))
    try:
        assert trial.spell(["yes"]).finished
    finally:
        trial.loop.close()


@pytest.mark.slow
def test_the_real_firmware_asks_by_flashing_one_led_at_a_time(tmp_path):
    with connected_kit(tmp_path, clock_error=0.005) as kit:

        class PinCounter(Uninformative):
            """Responds to the pin of the wanted light, and to nothing else."""

            def _see(self, now, attended):
                pass

            def _eeg(self, times):
                if self.target is not None:
                    for rise in kit.box.edges(LEDS[self.target])[::2]:
                        if rise > max(self._counted, default=times[0] - 0.2):
                            self._counted.append(rise)
                return super()._eeg(times)

        trial = unreported_trial("adaptive", PinCounter())
        trial.loop.clock = kit.box
        trial.loop.devices.append(kit.driver)
        assert trial.spell(["yes"]).finished
        rises = np.sort(np.concatenate([kit.box.edges(led)[::2] for led in LEDS]))
        assert np.median(np.diff(rises)) == pytest.approx(PACE_SECONDS, abs=0.01)
        assert len(kit.box.edges("sync")) > 20


@pytest.mark.parametrize(("speller", "decoder"), [("flash-dp", "lda"), ("hex", "csp")])
def test_a_version_1_profile_still_spells(speller, decoder):
    calibration = read_calibration(SAMPLES / f"profile-{decoder}.json")
    config = config_of(speller)
    config = replace(config, headset=replace(config.headset, channels=calibration.channels))
    assert Trial(config, calibration, simulated_person(config, 1)).spell(["no"]).finished


@pytest.mark.parametrize(("speller", "decoder"), [("flash-dp", "lda"), ("hex", "csp")])
def test_a_damaged_profile_is_refused_at_once_or_runs(speller, decoder):
    whole = read_calibration(SAMPLES / f"profile-{decoder}.json")
    way_in, model = way_in_for(config_of(speller)), resolve_config(config_of(speller)).model
    eeg = np.random.default_rng(0).normal(0, 10, (len(whole.channels), 250))
    refused = 0
    for name, values in whole.parameters.items():
        for spoilt in (None, values[:0], values[None], values[..., 1:], 0 * values, -values):
            parameters = {**whole.parameters, name: spoilt}
            calibration = replace(whole, parameters=parameters)
            try:
                way_in.means(calibration, whole, model)
            except InputError:
                refused += 1
                continue
            person = Device()
            person.target = None
            person.poll = lambda now: [
                Samples(eeg, round(250 * now), now - 1, 250.0),
                Onset(round(now), now),
            ]
            person.period = 1.0
            trial = Trial(config_of(speller), calibration, person)
            trial.period = 1.0
            trial.idle(6)
    assert refused > 3 * len(whole.parameters)


def test_running_needs_no_scipy():
    script = (
        "import sys, pathlib\n"
        "from lumispell.storage.calibration_file import read_profile\n"
        "from tests.support.ways_in import *\n"
        "for speller, decoder in ('flash-dp', 'lda'), ('hex', 'csp'):\n"
        f"    profile = read_profile(pathlib.Path('{SAMPLES}') / f'profile-{{decoder}}.json')\n"
        "    config = config_of(speller)\n"
        "    config = replace(config, headset=replace(config.headset, channels=profile.channels))\n"
        "    Trial(config, profile, simulated_person(config, 1)).spell(['a'])\n"
        "sys.exit('scipy' in sys.modules)\n"
    )
    assert subprocess.run([sys.executable, "-c", script], cwd=ROOT, check=False).returncode == 0


@pytest.mark.parametrize("flags", ["--speller flash-sc", "--speller hex --decoder switch"])
@pytest.mark.slow
def test_the_demo_writes_and_confirms(flags):
    result = result_of("demo", "--headless", "--text", "hi", *flags.split())
    assert result["text"] == "hi"
    assert result["cpm"] > 1


def test_the_daemon_runs_on_a_switch_with_no_headset_warning_or_calibration(tmp_path):
    sections = {
        "spelling": {"speller": "hex", "decoder": "switch"},
        "display": {"enabled": True, "fullscreen": False, "width": 320, "height": 240},
    }
    with Daemon(tmp_path, **sections) as daemon:
        status = daemon.wait_for(lambda status: status["state"] == "spelling")
        assert status["options"][0]["label"] == "A B C D E"
        assert "needs no calibration" in refusal_of("ctl", "calibrate", "--config", daemon.config)
