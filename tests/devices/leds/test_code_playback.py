"""Codes on the emulated box, judged from its pins. Firmware 1 has none, and keeps all the rest."""

from dataclasses import replace

import numpy as np
import pytest

from lumispell.core.scene import CodeFlicker, Flash, Scene, State, dimmed
from lumispell.core.tick import FlickerOnset, Onset, ShownFrames, SyncTiming, Tick
from lumispell.devices.leds.messages import Kind
from tests.support.kit import (
    CODED,
    DARK,
    FLICKER,
    connected_kit,
    frame_errors,
    measure_flicker,
    seconds_to_dark,
)
from tests.support.simavr import LEDS, first_firmware

pytestmark = pytest.mark.slow


@pytest.mark.parametrize("clock_error", [0, 0.005])
def test_every_frame_is_shown_when_it_is_reported(tmp_path, clock_error):
    with connected_kit(tmp_path, clock_error=clock_error) as kit:
        kit.run(6)
        kit.run(2.5, CODED)
        kit.run(2, dimmed(CODED, 0.5))
        kit.run(0.25)
        assert len(kit.box.edges("sync")) == 2, "dimming must not restart the code"
        frames = [frame for report in kit.reported(ShownFrames) for frame in report.frames]
        assert frames == list(range(len(frames)))
        assert len(frames) == pytest.approx(60 * np.ptp(kit.box.edges("sync")), abs=1)
        assert np.abs(frame_errors(kit, CODED.code_flicker)).max() < 1e-3
        assert kit.box.untouched_ram() > 900


def test_frames_do_not_drift_from_a_box_whose_clock_is_not_yet_measured(tmp_path):
    code = CodeFlicker(1, ("110100",), 60)
    with connected_kit(tmp_path, clock_error=0.005) as kit:
        kit.run(8, replace(DARK, code_flicker=code))
        kit.run(0.25)
        assert np.abs(frame_errors(kit, code)[-20:]).max() < 1e-3


def test_each_new_number_starts_at_frame_0_and_a_dark_target_stays_dark(kit):
    codes = [CodeFlicker(7, ("1100", "", "0110")), CodeFlicker(8, ("1100", "", "0110"))]
    for code in (*codes, CodeFlicker(9, ("10100", "", "01011"), 50)):
        kit.run(0.4, replace(DARK, code_flicker=code))
    kit.run(0.25)
    firsts = [report for report in kit.reported(ShownFrames) if report.frames[0] == 0]
    assert [report.number for report in firsts] == [7, 8, 9]
    rises = kit.box.edges("sync")[::2]
    assert [report.times[0] for report in firsts] == pytest.approx(rises, abs=1e-3)
    assert kit.box.levels("led0", rises + 0.008).all()
    assert not len(kit.box.edges("led1"))


def test_a_lost_part_of_a_code_is_sent_again_and_no_wrong_frame_is_shown(kit, monkeypatch):
    link, lost = kit.driver._link, []
    send = link.send

    def lossy(kind, payload):
        (send if kind != Kind.CODE or lost else lambda *_: lost.append(payload))(kind, payload)

    monkeypatch.setattr(link, "send", lossy)
    kit.run(1.5, CODED)
    kit.run(0.25)
    assert lost
    assert np.abs(frame_errors(kit, CODED.code_flicker)).max() < 1e-3


def test_a_box_that_restarts_is_given_the_code_again(kit):
    kit.run(0.5, CODED)
    kit.box.reset()
    kit.run(1.5, CODED)
    assert kit.box.is_on("sync")


def test_a_code_goes_dark_with_a_silent_host_and_with_the_stop_button(kit):
    assert 0.7 < seconds_to_dark(kit, CODED, lambda: kit.box.sleep(1.2)) < 1
    kit.run(1.25)
    assert seconds_to_dark(kit, CODED, lambda: kit.box.press("stop", 0.1)) < 0.02


@pytest.mark.parametrize(
    ("code", "words"),
    [
        (CodeFlicker(1, ("01",) * 7), "only 6 lights"),
        (CodeFlicker(1, ("01" * 65,)), "up to 128 frames"),
        (CodeFlicker(1, ("01",), 240), "2 to 120 a second"),
    ],
)
def test_a_code_that_the_box_cannot_play_is_explained(kit, code, words):
    kit.run(0.3, replace(DARK, code_flicker=code))
    assert words in kit.driver.problem
    assert kit.box.last_lit() < 0


@pytest.mark.parametrize("wired", [False, True])
def test_a_code_on_the_display_pulses_a_wired_sync_line_with_no_light(kit, wired):
    kit.driver.close()
    kit.restart_driver(lights=False)
    kit.connect()
    for _ in range(6):
        kit.driver.poll(kit.box.now())
        kit.driver.present(Tick(kit.box.now(), sync=SyncTiming() if wired else None), CODED, ())
        kit.box.sleep(0.125)
    assert len(kit.box.edges("sync")) == 2 * wired
    assert kit.box.last_lit() < 0


def test_firmware_1_flickers_flashes_and_calls_and_says_that_codes_need_more(tmp_path):
    with connected_kit(tmp_path, image=first_firmware()) as kit:
        assert (kit.driver.status()["firmware"], kit.driver.status()["protocol"]) == ("1.0.0", 1)
        kit.run(0.5, CODED)
        assert "needs new firmware" in kit.driver.problem
        assert not any(len(kit.box.edges(led)) for led in LEDS)
        assert all(timing.jitter < 0.25e-3 for timing in measure_flicker(kit, FLICKER, 1))
        kit.run(0.5, Scene(State.MENU, flash=Flash(5, (0,), 0.1), calling=True))
        onsets = [*kit.reported(FlickerOnset), *kit.reported(Onset)]
        rises = kit.box.edges("sync")[::2]
        assert [onset.time for onset in onsets] == pytest.approx(rises, abs=1e-3)
        assert kit.box.is_on("relay")
        assert kit.driver.status()["lost_frames"] == 0
