import json
from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.errors import InputError
from lumispell.core.signals import Recording
from lumispell.core.ways_in import WAYS_IN
from lumispell.decoding.registry import fit
from lumispell.lab.harness import Harness
from lumispell.lab.idle_replay import IdleCounts, IdleReplay
from lumispell.lab.users.registry import simulated_person
from lumispell.storage.config import Config, SpellingSettings
from tests.support.commands import lumispell, refusal_of
from tests.support.recording_files import noise, write_edf
from tests.support.ssvep import STANDARD, Subject


def gazing(hertz, seconds):
    person = Subject(STANDARD)
    return Recording(person.looking(hertz, seconds), person.rate, person.channels)


def test_a_gaze_on_a_light_is_counted_and_a_gaze_elsewhere_is_not():
    away, fixed = (
        IdleReplay(gazing(hertz, 20), SpellingSettings(), None).play() for hertz in (None, 8.0)
    )
    assert replace(away, listening_seconds=0) == IdleCounts(seconds=20)
    assert 10 < away.listening_seconds < 20
    assert fixed.selections >= 2
    assert (away + fixed).per_hour == 90 * fixed.selections


def test_a_calibration_finds_its_channels_by_name_and_names_those_that_are_missing():
    calibration, recording = fit(Subject(STANDARD).run(rounds=2)), gazing(9.0, 10)
    turned = replace(recording, eeg=recording.eeg[::-1], channels=recording.channels[::-1])
    counts = IdleReplay(recording, SpellingSettings(), calibration).play()
    assert counts.selections
    assert IdleReplay(turned, SpellingSettings(), calibration).play() == counts
    fewer = replace(recording, eeg=recording.eeg[1:], channels=recording.channels[1:])
    with pytest.raises(InputError, match="uses O1"):
        IdleReplay(fewer, SpellingSettings(), calibration)
    with pytest.raises(InputError, match="--calibration"):
        IdleReplay(recording, SpellingSettings("flash-dp"), calibration)


@pytest.mark.slow
@pytest.mark.parametrize(
    "entry", [entry for entry in WAYS_IN[1:] if entry.trial_label], ids=lambda entry: entry.name
)
def test_every_other_way_in_is_listened_to(entry):
    config = Config(spelling=SpellingSettings(entry.spellers[0], next(iter(entry.decoders))))
    harness = Harness(config, simulated_person(config, 1))
    harness.calibrate()
    calibration = harness.steward.store.person.calibration.value
    counts = IdleReplay(gazing(None, 30), config.spelling, calibration).play()
    assert counts.listening_seconds > 10
    assert (counts.spoken, counts.calls) == (0, 0)


@pytest.mark.slow
def test_the_command_sums_its_recordings_and_refuses_what_it_cannot_play(tmp_path):
    first = write_edf(tmp_path / "a.edf", noise(2, 3000), 250)
    second = write_edf(tmp_path / "b.edf", noise(3, 2560), 128)
    done = lumispell("replay", "--idle", "--recording", first, second, "--json")
    result = json.loads(done.stdout)
    assert [each["seconds"] for each in result["recordings"]] == [12, 20]
    keys = ("seconds", "selections", "characters", "spoken", "calls", "wakes")
    assert [result[key] for key in keys] == [32, 0, 0, 0, 0, 0]
    wide = write_edf(tmp_path / "c.edf", np.tile(noise(1, 500), (17, 1)), 250)
    assert "--channels" in refusal_of("replay", "--idle", "--recording", wide)
    assert "--calibration" in refusal_of("replay", "--recording", first, "--text-file", first)
