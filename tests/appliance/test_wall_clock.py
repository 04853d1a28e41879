import time

import pytest

from lumispell.appliance.wall_clock import clock_is_trusted
from lumispell.storage.config import BedsideSettings, Config
from tests.support.patient import Patient


@pytest.mark.parametrize(
    ("file", "content", "trusted"),
    [
        ("run/other", "", False),
        ("run/systemd/timesync/synchronized", "", True),
        ("run/lumispell-system/time-set", "", True),
        ("sys/class/rtc/rtc0/since_epoch", "{now}", True),
        ("sys/class/rtc/rtc0/since_epoch", "42", False),
    ],
)
def test_a_booted_system_is_believed_only_once_its_clock_was_set(tmp_path, file, content, trusted):
    (tmp_path / "run/systemd/system").mkdir(parents=True)
    (tmp_path / file).parent.mkdir(parents=True, exist_ok=True)
    (tmp_path / file).write_text(content.format(now=int(time.time())))
    assert clock_is_trusted(tmp_path) is trusted


def test_quiet_hours_leave_the_wake_light_on_while_the_clock_is_in_doubt(monkeypatch):
    monkeypatch.setattr("lumispell.appliance.session_manager.clock_is_trusted", lambda: False)
    hours = "-".join(f"{(time.localtime().tm_hour + offset) % 24}:00" for offset in (-1, 2))
    patient = Patient(Config(bedside=BedsideSettings(quiet_hours=hours)))
    patient.command("rest")
    assert patient.run_until(lambda: patient.loop.scene.lights, 20)
    assert not patient.steward.status()["clock_trusted"]
