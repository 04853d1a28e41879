from statistics import median

import pytest

from tests.support.idling import look_away, recorded_patient, seconds_to_wake
from tests.support.patient import Patient
from tests.support.recording_files import read

pytestmark = pytest.mark.slow


def test_alpha_and_blinks_neither_speak_nor_call_nor_wake():
    idling = look_away(Patient(), 600)
    assert (idling.spoken, idling.wakes) == (0, 0)


@pytest.mark.parametrize("subject", ["s01", "s03", "s05", "s06", "s09", "s10", "s12"])
def test_real_rest_is_silent_and_real_trials_wake_it(data, subject):
    lesson, *played = map(read, sorted(data.glob(f"ssvep/led3/{subject}-*")))
    patient = recorded_patient(lesson, played)
    idling = look_away(patient, 300, roused_every=300)
    assert (idling.spoken, idling.wakes) == (0, 0)
    assert median(seconds_to_wake(patient) for _ in range(3)) < 120
