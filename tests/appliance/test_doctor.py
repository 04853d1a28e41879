import json
import os
import shutil

import numpy as np
import pytest

from lumispell.appliance.doctor import diagnosis, installation, probes
from lumispell.appliance.doctor.diagnosis import Level
from lumispell.lab.simulated_eeg import SimulatedEeg
from lumispell.storage.config import Config, DisplaySettings, LedSettings
from tests.support.commands import lumispell, refusal_of
from tests.support.emulated_cyton import EmulatedCyton
from tests.support.live import live_speller, write_config
from tests.support.simavr import EmulatedBox


def doctor(config, **options):
    done = lumispell("doctor", "--config", config, "--json", **options)
    result = json.loads(done.stdout)
    assert done.returncode == (0 if result["healthy"] else 1), done.stderr
    assert done.stderr == ""
    assert all(check["remedy"] for check in result["checks"] if check["level"] != "ok")
    return result["healthy"], {check["check"]: check for check in result["checks"]}


@pytest.mark.slow
def test_with_nothing_attached_each_fault_has_a_remedy(tmp_path):
    config = write_config(tmp_path, display={"enabled": True}, bedside={"speech": True})
    bare = os.environ | {"PATH": str(tmp_path), "SDL_VIDEODRIVER": "absent"}
    healthy, checks = doctor(config, env=bare)
    failed = {name for name, check in checks.items() if check["level"] == "failed"}
    assert (healthy, failed) == (False, {"headset", "display", "sound"})
    assert "dongle" in checks["headset"]["remedy"]
    assert "espeak-ng alsa-utils" in checks["sound"]["remedy"]


@pytest.mark.slow
def test_it_names_the_bad_electrode(tmp_path):
    head = SimulatedEeg(8, 250)

    def source(count):
        eeg = head.generate(np.zeros(count))
        eeg[2] = 190_000
        return eeg

    config = write_config(tmp_path, headset={"channels": ["O1", "", "O2"], "driver": "direct"})
    with EmulatedCyton(source, tmp_path / "cyton") as cyton:
        cyton.ohms[0] = 300_000
        healthy, checks = doctor(config)
    assert healthy
    assert checks["electrodes"]["detail"] == "O2: railed."
    assert checks["impedance"]["detail"] == "O1 300 kΩ, O2 no contact"


@pytest.mark.slow
def test_a_running_speller_is_asked_and_not_disturbed(tmp_path):
    with live_speller(tmp_path, headset={"driver": "direct"}) as (daemon, _, cyton):
        daemon.wait_for(lambda status: status["quality"])
        before = cyton.commands
        _, checks = doctor(daemon.config)
        assert cyton.commands == before
    assert "cyton at" in checks["headset"]["detail"]
    assert (checks["speller"]["level"], checks["impedance"]["level"]) == ("ok", "skipped")


def test_a_speller_that_has_not_yet_spoken_is_not_taken_to_have_sound(monkeypatch):
    monkeypatch.setattr(shutil, "which", str)
    assert diagnosis.judge_sound({"fault": ""}).level is Level.OK
    assert diagnosis.judge_sound({"fault": ""}, silent=True).detail == "There is no sound card."


def test_a_missing_config_is_refused(tmp_path):
    assert "absent.toml" in refusal_of("doctor", "--config", tmp_path / "absent.toml")


@pytest.mark.slow
def test_the_box_is_greeted_and_stays_dark(tmp_path):
    with EmulatedBox(tmp_path / "box") as box:
        facts = probes.try_box(LedSettings(True, str(box.link)))
        assert box.last_lit() == -np.inf
    assert diagnosis.judge_box(facts).level is Level.OK
    assert diagnosis.judge_box({**facts, "connected": False}).level is Level.FAILED


def test_the_displays_frames_are_timed():
    facts = probes.try_display(DisplaySettings(fullscreen=False), flicker=True)
    assert facts["frames"] >= 120

    def level(**changes):
        good = {"refresh": 60.0, "steady": True, "vsync": True, "late_frames": 0}
        return diagnosis.judge_display({**facts, **good, **changes}).level

    assert level() is Level.OK
    assert level(vsync=False) is level(late_frames=30) is Level.WARNING
    assert level(steady=False) is level(refresh=5.0) is Level.FAILED


def test_a_library_that_does_not_load_is_named(tmp_path, monkeypatch):
    (tmp_path / "segno.py").write_text("raise ImportError")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    finding = next(installation.check_libraries(Config(), as_service=True))
    assert (finding.level, finding.detail) == (Level.FAILED, "These do not load: segno.")


@pytest.mark.parametrize(
    ("latency", "allowed", "level"),
    [("1", True, Level.OK), ("16", True, Level.WARNING), ("1", False, Level.FAILED)],
)
def test_a_ports_latency_and_permission(latency, allowed, level, tmp_path, monkeypatch):
    (tmp_path / "null").mkdir()
    (tmp_path / "null/latency_timer").write_text(latency)
    # Root may open anything, so a mode would prove nothing.
    monkeypatch.setattr(os, "access", lambda *_: allowed)
    assert installation.check_port("port", os.devnull, True, tmp_path).level is level


def test_a_data_folder_that_cannot_be_made(tmp_path):
    (tmp_path / "file").touch()
    assert installation.check_data_folder(tmp_path / "file/data").level is Level.FAILED
    assert installation.check_data_folder(tmp_path / "new/data").level is not Level.FAILED
