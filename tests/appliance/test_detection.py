import pytest

from lumispell.appliance import detection
from lumispell.appliance.hardware import resolve_for_hardware
from lumispell.core.scene import Scene, State
from lumispell.core.tick import Tick
from lumispell.storage.config import Config
from lumispell.storage.settings import with_settings


@pytest.fixture
def kit(tmp_path, monkeypatch):
    """The config, the display's connector and the box's port. Nothing is plugged in."""
    monkeypatch.setattr(detection, "CONNECTORS", tmp_path)
    monkeypatch.setattr(detection, "_found", set())
    monkeypatch.setenv("RUNTIME_DIRECTORY", str(tmp_path))
    connector, box = tmp_path / "card0-HDMI-A-1/status", tmp_path / "box"
    connector.parent.mkdir()
    connector.write_text("disconnected\n")
    return with_settings(Config(), {"devices.detect": True, "leds.port": str(box)}), connector, box


def set_up(config):
    found = resolve_for_hardware(config).config
    return found.display.enabled, found.leds.enabled, found.spelling.speller


def test_it_uses_what_is_plugged_in_and_misses_it_when_it_goes(kit):
    config, connector, box = kit
    assert set_up(config) == (False, True, "menu")
    connector.write_text("connected\n")
    assert set_up(config) == (True, False, "adaptive")
    box.touch()
    assert set_up(config) == (True, True, "adaptive")
    box.unlink()
    connector.write_text("disconnected\n")
    detection._found.clear()  # as when the service restarts
    assert set_up(config) == (True, True, "adaptive")


def test_a_speller_that_needs_a_display_waits_for_one(kit):
    assert set_up(with_settings(kit[0], {"spelling.speller": "hex"})) == (True, False, "hex")


def test_a_new_output_asks_for_one_reload_between_questions(kit):
    config, connector, _ = kit
    reloads = []
    watcher = detection.OutputWatcher(config, lambda: reloads.append(True))
    connector.write_text("connected\n")
    watcher.present(Tick(10), Scene(State.SPELLING, listening=1), ())
    assert not reloads
    for now in (20, 30):
        watcher.present(Tick(now), Scene(State.SPELLING), ())
    assert len(reloads) == 1
