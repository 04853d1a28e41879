import os
import subprocess
import sys
import time

import pytest

from lumispell.appliance.crash_alarm import after_failure
from lumispell.devices import sound_cards
from lumispell.devices.speech import alarm_wave_file
from lumispell.storage.people import PersistentState, Store
from tests.support.loudspeaker import HDMI, SPEAKER, loudspeaker_in, plug_in

ROUND = alarm_wave_file()[44:]


@pytest.fixture
def rounds_heard(tmp_path, monkeypatch):
    for name, value in loudspeaker_in(tmp_path).items():
        monkeypatch.setenv(name, value)
    monkeypatch.setattr(sound_cards, "ASOUND", tmp_path / "asound")
    (heard := tmp_path / "heard").touch()
    return lambda: heard.read_bytes().count(ROUND)


@pytest.mark.parametrize(
    ("times", "rounds"),
    [
        ([0], 0),
        ([0, 100], 0),
        ([0, 4, 8, 12], 0),
        ([0, 400, 800, 1200], 0),
        (range(0, 40, 4), 2),
        ([90, 183, 276], 1),
        ([0, 20, 40, 1000], 1),
    ],
)
def test_it_sounds_once_failures_have_gone_on(times, rounds, rounds_heard, tmp_path):
    for now in times:
        after_failure(tmp_path, tmp_path, now)
    assert rounds_heard() == rounds


def test_it_sounds_on_every_card_even_if_the_stored_files_are_damaged(rounds_heard, tmp_path):
    plug_in(tmp_path / "asound", HDMI, SPEAKER)
    for name in ("failures", "standing.json", "kit-settings.json"):
        (tmp_path / name).write_bytes(b"\xff{")
    for now in (0, 20, 40):
        after_failure(tmp_path, tmp_path, now)
    assert rounds_heard() == 2


def test_it_wakes_nobody_while_the_speller_is_out_of_use_on_purpose(rounds_heard, tmp_path):
    store = Store(tmp_path)
    store.standing.set(PersistentState(headset_off=True))
    store.save()
    for now in (0, 20, 40):
        after_failure(tmp_path, tmp_path, now)
    assert rounds_heard() == 0


@pytest.mark.parametrize("result", ["success", "exit-code", "watchdog"])
def test_as_systemd_runs_it(result, rounds_heard, tmp_path):
    (tmp_path / "failures").write_text(f"{time.monotonic() - 40} {time.monotonic() - 20}")
    folders = dict.fromkeys(("RUNTIME_DIRECTORY", "STATE_DIRECTORY"), str(tmp_path))
    words = [sys.executable, "-I", "-m", "lumispell.appliance.crash_alarm"]
    subprocess.run(words, env=os.environ | folders | {"SERVICE_RESULT": result}, check=True)
    assert bool(rounds_heard()) == (result != "success")
